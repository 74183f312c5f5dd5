// An `.override.d.ts` file, read into the model like a source. So bundles, maps and repair treat it like the rest.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { pathOf } from "../../model/build-types.js";
import { copyWith, createDeclaration, type Declaration } from "../../model/declarations.js";
import { createModule, type Module, type Override } from "../../model/modules.js";
import type { Position } from "../../model/source.js";
import type { NamePath } from "../../model/types.js";
import { importBindings, importPath } from "../../syntax/imports.js";
import { hasModifier, plainName } from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { parseSource, syntaxErrorsOf } from "../../types/index.js";
import { OverrideReader } from "./reader.js";

export function scanOverrides(file: string, text: string): Module {
  const module: Module = { ...createModule(file), format: "esm", isChecked: true, overrides: [] };
  const source = parseSource(file, text, ts.ScriptKind.TS);
  const [fault] = syntaxErrorsOf(source);
  if (fault) {
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, " ");
    return { ...module, problems: [problem("syntax-error", { file, offset: fault.start }, cause)] };
  }

  const at = (node: ts.Node): Position => ({ file, offset: node.getStart(source) });
  const alias = (name: ts.ModuleExportName, target: NamePath): Declaration => ({
    ...createDeclaration("alias", name.text, at(name)),
    target,
  });
  for (const { name, target } of source.statements.flatMap(bindingsOf))
    module.declarations.push(copyWith(alias(name, target), { comment: { virtual: true } }));
  walk(source, true, (node) => {
    const specifier = specifierIn(node);
    if (specifier !== undefined) module.dependencies.push(specifier);
    return true;
  });

  addLoads(module, source);
  module.umdName = source.statements.find(ts.isNamespaceExportDeclaration)?.name.text;

  const reader = new OverrideReader(source, module.problems);
  const declarations = reader.statements(source.statements.filter((each) => !isOuterBlock(each)));
  const overrides: Override[] = declarations.map((each) => ({ declaration: each, role: roleOf(each.name, source) }));
  for (const { name, body } of source.statements.filter(isOuterBlock)) {
    const place = ts.isStringLiteral(name)
      ? { role: "export" as const, specifier: name.text }
      : { role: "global" as const };
    if (ts.isStringLiteral(name)) module.dependencies.push(name.text);
    overrides.push(...reader.statements(body.statements).map((declaration) => ({ declaration, ...place })));
  }
  for (const statement of source.statements.filter(ts.isExportDeclaration)) {
    const { exportClause: clause, isTypeOnly } = statement;
    const specifier = specifierIn(statement);
    if (!clause) module.stars.push({ specifier: specifier!, at: at(statement) });
    else if (ts.isNamespaceExport(clause))
      module.exports.push({ name: clause.name.text, declaration: alias(clause.name, importPath(specifier!)) });
    else
      for (const { name, propertyName: { text } = name, isTypeOnly: isOnlyType } of clause.elements) {
        const isOwn = specifier === undefined && text === name.text && declarations.some((each) => each.name === text);
        const declaration = alias(name, specifier === undefined ? pathOf(text) : importPath(specifier, text));
        if (!isOwn) module.exports.push({ name: name.text, declaration, typeOnly: isTypeOnly || isOnlyType });
      }
  }
  return { ...module, overrides };
}

/** `declare global { … }`, `declare module "./other.js" { … }` */
function isOuterBlock(node: ts.Statement): node is ts.ModuleDeclaration & { body: ts.ModuleBlock } {
  if (!ts.isModuleDeclaration(node) || !node.body) return false;
  return ts.isStringLiteral(node.name)
    ? node.name.text.startsWith(".")
    : (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

/** `import "./globals.js"`, `/// <reference path="globals.d.ts" />`, `/// <reference lib="dom" />` */
function addLoads(module: Module, source: ts.SourceFile): void {
  const bare = source.statements.filter((each) => ts.isImportDeclaration(each) && !each.importClause);
  const paths = source.referencedFiles.map(({ fileName }) => (fileName.startsWith(".") ? fileName : `./${fileName}`));
  module.dependencies.push(...paths);
  module.loads.push(...bare.map((each) => specifierIn(each)!), ...paths);
  for (const { fileName } of source.libReferenceDirectives) module.directives.push({ kind: "lib", value: fileName });
}

function bindingsOf(statement: ts.Statement): { name: ts.Identifier; target: NamePath }[] {
  if (ts.isImportDeclaration(statement)) return importBindings(statement);
  if (!ts.isImportEqualsDeclaration(statement)) return [];
  const { name, moduleReference: reference } = statement;
  const specifier = specifierIn(reference);
  return specifier === undefined ? [] : [{ name, target: { steps: [], from: { specifier, style: "require" } } }];
}

function specifierIn(node: ts.Node): string | undefined {
  const literal =
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node)
      ? node.moduleSpecifier
      : ts.isExternalModuleReference(node)
        ? node.expression
        : ts.isImportTypeNode(node) && (node.argument as ts.LiteralTypeNode).literal;
  return literal && ts.isStringLiteral(literal) ? literal.text : undefined;
}

/** As in any declaration file, all is exported unless an `export {}` or an `export =` says what is. */
function roleOf(name: string, { statements }: ts.SourceFile): Override["role"] {
  const own = statements.filter((statement) =>
    (ts.isVariableStatement(statement) ? [...statement.declarationList.declarations] : [statement]).some(
      (each) => (plainName((each as ts.NamedDeclaration).name) ?? "default") === name,
    ),
  );
  const isAssigned = statements.some((each) => ts.isExportAssignment(each) && plainName(each.expression) === name);
  if (isAssigned || own.some((each) => hasModifier(each, Kind.DefaultKeyword))) return "whole";

  const isListed = ({ exportClause: clause, moduleSpecifier }: ts.ExportDeclaration): boolean =>
    !moduleSpecifier &&
    !!clause &&
    ts.isNamedExports(clause) &&
    clause.elements.some((each) => !each.propertyName && each.name.text === name);
  const lists = statements.filter(ts.isExportDeclaration);
  const exportsAll = lists.length === 0 && !statements.some(ts.isExportAssignment);
  return exportsAll || lists.some(isListed) || own.some((each) => hasModifier(each, Kind.ExportKeyword))
    ? "export"
    : "local";
}
