// Without `@types/node`, Node's names stay in the output all the same. While we build, empty classes stand in for them.
import { isBuiltin } from "node:module";
import { problem } from "../diagnostics/catalogue.js";
import { isKeyword, isPlatformType } from "../model/build-types.js";
import { type Declaration, isDeclaration } from "../model/declarations.js";
import { type CodeIndex, countNamesBefore, NameRole } from "../model/code-index.js";
import { countUpTo } from "../model/lists.js";
import { isCapitalized, isTypeName } from "../model/names.js";
import type { LibraryQuestion, Project, Selection } from "../model/project.js";
import { quote } from "../model/quoting.js";
import type { Problem, Range } from "../model/source.js";
import type { LibraryType, Slot, TypeNode } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import { NODE_GLOBALS, NODE_TYPES } from "../model/well-known.js";

/** The names below a module, or below the global scope. */
type Tree = Map<string, Tree>;

/** The modules that are a class themselves. */
const CLASS_MODULES = new Set(["events", "stream"]);
const CLASS_BODY = "{ constructor(...args: any[]); }";

/** Declarations for the names of Node that the questions ask about. Nothing if there are none. */
export function nodeStandIn(questions: LibraryQuestion[]): string | undefined {
  const modules: Tree = new Map();
  const globals: Tree = new Map();
  for (const { specifier, path } of questions) {
    if (specifier === undefined ? !NODE_GLOBALS.has(path[0]!) : !isBuiltin(specifier)) continue;
    let tree = specifier === undefined ? globals : modules;
    for (const name of [
      ...(specifier ? [specifier] : []),
      ...path.filter((each) => each !== "default" && isTypeName(each)),
    ]) {
      if (!tree.has(name)) tree.set(name, new Map());
      tree = tree.get(name)!;
    }
  }
  const moduleTexts = [...modules].map(([specifier, tree]) => {
    const value = CLASS_MODULES.has(specifier.replace(/^node:/, ""))
      ? `class Module ${CLASS_BODY}`
      : "function Module(): any;";
    return `declare module ${quote(specifier)} { ${value} namespace Module { ${membersOf(tree, "")} } export = Module; }`;
  });
  return modules.size + globals.size > 0 ? [membersOf(globals, "declare "), ...moduleTexts].join("\n") : undefined;
}

function membersOf(tree: Tree, modifier: string): string {
  const texts = [...tree].map(([name, below]) => {
    const own = isCapitalized(name)
      ? `${modifier}class ${name} ${CLASS_BODY}`
      : below.size
        ? ""
        : `${modifier}const ${name}: any;`;
    return below.size ? `${own} ${modifier}namespace ${name} { ${membersOf(below, "")} }` : own;
  });
  return texts.join(" ");
}

/** One warning, where the first file that needs them imports from Node, or else at the first such type. */
export function missingNodeTypes({ kept, files }: Selection, project: Project): Problem[] {
  const isOfNode = (type: TypeNode): boolean =>
    type.kind === "slot"
      ? isInferredFromNode(type, project)
      : type.kind === "library" && type.name.directive?.value === NODE_TYPES.value;
  const places = [...kept].flatMap((each) =>
    ownTypes(each).flatMap((type) => (someType(type, isOfNode) ? (type.kind === "slot" ? type.at : each.at) : [])),
  );
  for (const { source, exports, assigned, stars } of files.values())
    if ([...exports.map(({ target }) => target), ...stars, ...(assigned ? [assigned] : [])].some(isOfNode))
      places.push({ file: source.file, offset: 0 });
  for (const { source } of files.values())
    if (source.module.handwritten?.implied?.some(({ value }) => value === NODE_TYPES.value))
      places.push({ file: source.file, offset: 0 });
  const [first] = places.sort((a, b) => a.file.localeCompare(b.file) || a.offset - b.offset);
  const imported = first && files.get(first.file)?.source.module.specifiers.find(({ text }) => isBuiltin(text));
  return first ? [problem("missing-node-types", { file: first.file, offset: imported?.start ?? first.offset })] : [];
}

/** The globals of Node that code takes values from. */
const NODE_VALUES = new Set(["Buffer", "process", "__dirname", "__filename"]);

/** An `any` that was inferred from code which names one of Node's globals, or an import of one of its modules. */
function isInferredFromNode({ hole, type, at }: Slot, project: Project): boolean {
  const awaited = isPlatformType(type, "Promise") ? (type as LibraryType).args[0] : type;
  if (!hole || hole.flow || !awaited || !isKeyword(awaited, "any")) return false;
  const { code, declarations } = project.get(at.file)!.module;
  const isNodes = ({ target }: Declaration): boolean =>
    !!target && (isDeclaration(target) ? isNodes(target) : isBuiltin(target.from?.specifier ?? ""));
  const imported = new Set(
    declarations.filter((each) => !each.naming.anonymous && isNodes(each)).map(({ name }) => name),
  );
  const isOfNode = (name: string): boolean =>
    imported.has(name) || (NODE_VALUES.has(name) && !code.declaredNames.has(name));
  if (hole.kind === "result") return [...namesInResult(code, hole.extent)].some(isOfNode);
  return (hole.kind === "values" ? hole.ranges : [hole.extent]).some((range) =>
    variablesIn(code, range).some(isOfNode),
  );
}

/** The variables that a function's result is made of. The function may use Node for something else too. */
function namesInResult(code: CodeIndex, { start, end }: Range): Set<string> {
  const names = new Set(code.results.get(end)?.flatMap((range) => variablesIn(code, range)));
  const startOf = (value: Range): number => value.start;
  const given = code.values.slice(countUpTo(code.values, start, startOf), countUpTo(code.values, end, startOf));
  // A Set's loop sees what is added to it.
  for (const name of names)
    for (const value of given) if (value.name === name) for (const other of variablesIn(code, value)) names.add(other);
  return names;
}

function variablesIn({ names }: CodeIndex, { start, end }: Range): string[] {
  const first = countNamesBefore(names, start);
  const texts = names.texts.slice(first, countNamesBefore(names, end));
  return texts.filter((_, index) => names.roles[first + index] === NameRole.Plain);
}
