// Typedefs inside a function or a class, which see its type parameters and its variables.
import { ts } from "ts-morph";
import { scopeOf } from "../../code/scopes.js";
import { anyType, holeSlot, simpleName } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import type { Range } from "../../model/source.js";
import type { NameType, TypeNode, TypeParameter } from "../../model/types.js";
import { mapChildren, visitType } from "../../model/walk.js";
import type { Comment } from "../../syntax/comments.js";
import { isAssignment } from "../../syntax/nodes.js";
import { isReadAsWrapper } from "../evaluate/wrappers.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { typeParametersOf } from "../tags/type-parameters.js";

/** The typedefs that stand inside something generic, with the type parameters that each may name. */
const typedefsInGenerics = fileTable(() => new Map<Declaration, TypeParameter[]>());

/** Ties a typedef that was just read to the code around its comment. */
export function placeLocalType(scan: FileScan, { within }: Comment, typedef: Declaration): void {
  const holder = within.findLast((node) => ts.isBlock(node) || ts.isClassLike(node));
  if (!holder) return;
  update(typedef, { naming: { scope: scopeWithComment(holder) } });
  const around = within.flatMap((node) => typeParametersOf(scan, scan.docsOf(node).at(-1)));
  if (around.length > 0) typedefsInGenerics(scan).set(typedef, around);
  if (!within.some((node) => ts.isFunctionLike(node) && !isReadAsWrapper(scan, node))) return;
  update(typedef, { naming: { nested: true } });
  typedef.type!.type = withLocalVariables(scan, typedef.type!.type, holder);
  // It may use the type parameters of what is around it, and so means nothing outside.
  if (around.length > 0) scan.module.exports.pop();
}

/** The comment above a function or a class may name the types inside it. */
function scopeWithComment(holder: ts.Node): Range {
  let node = ts.isFunctionLike(holder.parent) ? holder.parent : holder;
  while (onlyNames(node.parent)) node = node.parent;
  return { start: node.pos, end: holder.end };
}

/** Whether a node only gives a name to the value that it holds. */
function onlyNames(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return node.declarations.length === 1;
  if (ts.isVariableDeclaration(node) || ts.isVariableStatement(node) || ts.isExportAssignment(node)) return true;
  return isAssignment(node) || ts.isExpressionStatement(node) || ts.isPropertyAssignment(node);
}

/** `typeof KINDS`, where that is a variable of a function. The model has none of those, so it is declared here. */
function withLocalVariables(scan: FileScan, type: TypeNode, holder: ts.Node): TypeNode {
  const declaration = type.kind === "name" && declareVariable(scan, type, holder);
  if (!declaration) return mapChildren(type, (child) => withLocalVariables(scan, child, holder));
  const below = type.path.steps.slice(1).map(({ name }) => name);
  return { kind: "declared", declaration, below, query: true, args: [] };
}

function declareVariable(scan: FileScan, { path, query }: NameType, holder: ts.Node): Declaration | undefined {
  const [first] = path.steps;
  if (!query || !first || path.from || path.module !== undefined) return undefined;
  const binding = scopeOf(holder).lookUp(first.name);
  const [name] = binding.declarations;
  if (!name || !ts.isVariableDeclaration(name.parent) || scan.isTopLevel(binding)) return undefined;
  const at = scan.at(name);
  const type = holeSlot(at, { kind: "symbol", offset: at.offset, extent: scan.range(name.parent) });
  const readonly = binding.kind === "const";
  return scan.declare("variable", name.text, name, { naming: { nested: true, anonymous: true }, readonly, type });
}

/** Gives each typedef the type parameters around it that it needs. Where those are out of scope, they are `any`. */
export function captureTypeParameters(scan: FileScan): void {
  for (const [typedef, around] of typedefsInGenerics(scan)) {
    const own = new Set(typedef.typeParameters.map(({ name }) => name));
    // An inner type parameter hides an outer one of its name.
    const visible = new Map(around.filter(({ name }) => !own.has(name)).map((each) => [each.name, each]));
    const needed = namesNeededBy(scan, typedef, visible);
    const captured = [...visible.values()].filter(({ name }) => needed.has(name));
    if (captured.length === 0) continue;
    typedef.typeParameters.push(...captured.map(({ name, constraint }) => ({ name, constraint, default: anyType() })));
    update(typedef, { comment: { capturedTypeParameters: captured.length } });
  }
}

/** The names in a typedef, and those in the local typedefs and the constraints that they lead to. */
function namesNeededBy(scan: FileScan, typedef: Declaration, visible: Map<string, TypeParameter>): Set<string> {
  const names = new Set<string>();
  const addNames = (type: TypeNode): void =>
    visitType(type, (each) => {
      const name = simpleName(each);
      if (name !== undefined) names.add(name);
    });
  addNames(typedef.type!);
  for (const name of names) {
    const constraint = visible.get(name)?.constraint;
    if (constraint) addNames(constraint);
    for (const other of scan.members.all(scan.module.declarations, name))
      if (typedefsInGenerics(scan).has(other)) addNames(other.type!);
  }
  return names;
}
