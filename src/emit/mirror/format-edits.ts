// The edits that a hand-written file needs in each format.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { isValue } from "../../model/declarations.js";
import { isBindable, uniqueName } from "../../model/names.js";
import type { Project, Source } from "../../model/project.js";
import { hasModifier } from "../../syntax/nodes.js";
import { parseSource } from "../../types/index.js";
import { IMPORT_MODE, specifierBetween } from "../print/file-spelling.js";
import { type Edit, endOfImportCall } from "../print/edits.js";
import type { EmittedFile } from "../print/file.js";
import { emitHandwritten } from "../print/handwritten.js";
import { directiveValue, quote } from "../../model/quoting.js";

export function copyInFormat(source: Source, project: Project, edits: Edit[]): EmittedFile {
  const { output, globalsIn = output } = source;
  const shared = editsForSharedGlobals(source, globalsIn);
  const file = emitHandwritten(source, project, [...shared, ...edits]);
  return shared.length ? { ...file, uses: new Set([...file.uses, globalsIn]) } : file;
}

export const referenceBetween = (from: string, to: string): string =>
  `/// <reference path=${directiveValue(posix.relative(posix.dirname(from), to))} />\n`;

/** A program may load two formats, and must not get the globals twice. So they stay in the file at `holder` alone. */
function editsForSharedGlobals({ module, output }: Source, holder: string): Edit[] {
  const { text, augments } = module.handwritten!;
  if (!augments || holder === output) return [];
  const syntax = parseSource("handwritten.d.ts", text, ts.ScriptKind.TS);
  const blocks = syntax.statements.filter(({ flags }) => flags & ts.NodeFlags.GlobalAugmentation);
  if (blocks.length === 0) return [];
  const top = syntax.statements[0]!;
  // A reference counts only above the first statement, and must not part that from its comment.
  const comment = ts.getLeadingCommentRanges(text, 0)?.findLast(({ pos }) => text.startsWith("/**", pos));
  const start = comment?.pos ?? top.getStart(syntax);
  const reference = referenceBetween(output, holder);
  const removals = blocks.map((block) => ({ start: block.getStart(syntax), end: block.end, text: "" }));
  if (removals[0]!.start !== start) return [{ start, end: start, text: reference }, ...removals];
  return [{ ...removals[0]!, text: reference }, ...removals.slice(1)];
}

/** `export =` has become the default export, here and in the files that it imports. */
export function editsForEsm(source: Source, project: Project): Edit[] {
  const syntax = parseSource("handwritten.d.ts", source.module.handwritten!.text, ts.ScriptKind.TS);
  const edits: Edit[] = [];
  const replace = (node: ts.Node, text: string): number =>
    edits.push({ start: node.getStart(syntax), end: node.end, text });
  /** The quoted specifier of a local module that has an `export =`. */
  const assigning = (specifier: ts.Node): string | undefined => {
    const resolution = ts.isStringLiteral(specifier) ? source.resolutions.get(specifier.text) : undefined;
    const target = resolution?.kind === "file" ? project.get(resolution.file) : undefined;
    return target?.module.assigned && quote(specifierBetween(source.output, target.output));
  };
  const visit = (node: ts.Node): void => {
    if (ts.isExportAssignment(node) && node.isExportEquals && syntax.statements.includes(node)) {
      replace(node, defaultExport(source, node.expression.getText(syntax), syntax));
    } else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
      const [specifier, name] = [assigning(node.moduleReference.expression), node.name.text];
      if (specifier)
        replace(node, `import ${name} from ${specifier};${node.modifiers?.length ? ` export { ${name} };` : ""}`);
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument) && assigning(node.argument.literal)) {
      // What was under `export =` is under the default.
      const end = endOfImportCall(node, syntax);
      if (!node.qualifier || firstName(node.qualifier) !== "default") edits.push({ start: end, end, text: ".default" });
    }
    ts.forEachChild(node, visit);
  };
  visit(syntax);
  return edits;
}

const firstName = (name: ts.EntityName): string => (ts.isIdentifier(name) ? name.text : firstName(name.left));

/** What comes from a dependency that only `import` can find is imported as types, in that mode. */
export function editsForCommonJs({ module }: Source, isImportOnly: (specifier: string) => boolean): Edit[] {
  const { text } = module.handwritten!;
  const ends = new Set(module.specifiers.filter((each) => isImportOnly(each.text)).map(({ end }) => end));
  if (ends.size === 0) return [];
  const syntax = parseSource("handwritten.d.ts", text, ts.ScriptKind.TS);
  const edits: Edit[] = [];
  const insert = (at: number, added: string): number => edits.push({ start: at, end: at, text: added });
  const visit = (node: ts.Node): void => {
    if (ts.isImportTypeNode(node) && ends.has(node.argument.end) && !node.attributes)
      insert(node.argument.end, `, { with: ${IMPORT_MODE} }`);
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) return ts.forEachChild(node, visit);
    if (!node.moduleSpecifier || !ends.has(node.moduleSpecifier.end) || node.attributes) return;
    const from = `from ${node.moduleSpecifier.getText(syntax)} with ${IMPORT_MODE};`;
    const statements = ts.isImportDeclaration(node)
      ? [node.importClause?.name, node.importClause?.namedBindings].flatMap((each) =>
          each ? `import type ${clauseText(each, syntax)} ${from}` : [],
        )
      : [`export type ${node.exportClause ? clauseText(node.exportClause, syntax) : "*"} ${from}`];
    edits.push({ start: node.getStart(syntax), end: node.end, text: statements.join("\n") });
  };
  visit(syntax);
  return edits;
}

/** Without the `type` on single names, which may not follow `import type`. */
function clauseText(clause: ts.Node, syntax: ts.SourceFile): string {
  if (!ts.isNamedImports(clause) && !ts.isNamedExports(clause)) return clause.getText(syntax);
  const entries = clause.elements.map((each) =>
    syntax.text.slice((each.propertyName ?? each.name).getStart(syntax), each.end),
  );
  return `{ ${entries.join(", ")} }`;
}

/** What takes the place of `export = whole`. The types in the namespace of `whole` can still be imported by name. */
function defaultExport({ module }: Source, whole: string, syntax: ts.SourceFile): string {
  const names = syntax.statements.flatMap((each) =>
    ts.isModuleDeclaration(each) && each.name.text === whole && each.body && ts.isModuleBlock(each.body)
      ? exportedBy(each.body)
      : [],
  );
  const values = new Set(module.assigned?.statics.filter(isValue).map(({ name }) => name));
  const taken = new Set(module.declarations.map(({ name }) => name));
  const members = [...new Set(names)].filter(isBindable).map((member) => {
    const local = uniqueName(`_${member}`, (name) => taken.has(name));
    taken.add(local);
    return `\nimport ${local} = ${whole}.${member};\nexport ${values.has(member) ? "type " : ""}{ ${local} as ${member} };`;
  });
  return `export default ${whole};${members.join("")}`;
}

/** Without an export list, a namespace exports all that it declares. */
function exportedBy({ statements }: ts.ModuleBlock): string[] {
  const exportsAll = !statements.some(ts.isExportDeclaration);
  return statements.flatMap((each): string[] => {
    if (ts.isExportDeclaration(each)) {
      const listed =
        each.exportClause && ts.isNamedExports(each.exportClause) && !each.isTypeOnly ? each.exportClause.elements : [];
      return listed.flatMap(({ name, isTypeOnly }) => (isTypeOnly ? [] : name.text));
    }
    if (!hasModifier(each, ts.SyntaxKind.ExportKeyword) && (!exportsAll || ts.isImportEqualsDeclaration(each)))
      return [];
    const declared = ts.isVariableStatement(each)
      ? each.declarationList.declarations
      : [each as ts.DeclarationStatement];
    return declared.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : []));
  });
}
