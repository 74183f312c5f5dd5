// Typedefs that are defined as themselves.
import { problem } from "../diagnostics/catalogue.js";
import { bare, isKeyword, isPlatformType, lostType } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { depthFirst } from "../model/graph.js";
import type { DeclaredType, TypeNode } from "../model/types.js";
import { mapChildren, ownTypes, someType } from "../model/walk.js";
import { recordOf } from "./synonyms.js";

/** Removes each reference that closes a circle of typedefs. One inside an object, array or function is no circle. */
export function breakTypedefCycles(typedefs: Declaration[]): void {
  depthFirst(
    typedefs,
    ({ type }) => typedefsAtTop(type!),
    (typedef, isOpen) => void withoutCycles(typedef.type!, typedef, isOpen),
  );
}

function typedefsAtTop(type: TypeNode): Declaration[] {
  const inner = bare(type);
  if (inner.kind === "union" || inner.kind === "intersection") return inner.types.flatMap(typedefsAtTop);
  return inner.kind === "declared" && !inner.query && inner.declaration.kind === "typedef" ? [inner.declaration] : [];
}

function withoutCycles(
  type: TypeNode,
  owner: Declaration,
  isOpen: (typedef: Declaration) => boolean,
): TypeNode | undefined {
  const closesCircle = (each: TypeNode): boolean => each.kind === "declared" && !each.query && isOpen(each.declaration);
  if (type.kind === "slot") return Object.assign(type, { type: withoutCycles(type.type, owner, isOpen) ?? lostType() });
  if (type.kind === "union" || type.kind === "intersection") {
    const types = type.types.flatMap((each) => withoutCycles(each, owner, isOpen) ?? []);
    return types.length > 1 ? { ...type, types } : types[0];
  }
  const isRecord = type.kind === "library" && isPlatformType(type, "Record");
  if (isRecord && isKeyword(type.args[0]!, "string", "number") && someType(type, closesCircle))
    return recordOf(type.args[0]!, type.args[1]!);
  if (!closesCircle(type)) return type;
  (owner.problems ??= []).push(problem("circular-type", owner.type!.at, owner.name));
  return undefined;
}

/** Generics of the platform that are interfaces, whose arguments TypeScript does not need at once. */
const LAZY_GENERICS = ["Array", "ReadonlyArray", "Promise", "PromiseLike", "Map", "Set", "WeakMap", "Iterable"];

/** The references in a type that TypeScript must follow before it knows the type. */
function eagerReferences(type: TypeNode): DeclaredType[] {
  if (["object", "function", "array", "tuple"].includes(type.kind)) return [];
  const found = type.kind === "declared" ? [type] : [];
  const isLazy =
    type.kind === "declared"
      ? ["class", "interface"].includes(type.declaration.kind)
      : type.kind === "library" && isPlatformType(type, ...LAZY_GENERICS);
  if (!isLazy) mapChildren(type, (child) => (found.push(...eagerReferences(child)), child));
  return found;
}

/** The references by which a declaration's type needs itself, in a circle that only the compiler has noticed. */
export function referencesBackTo(declaration: Declaration): DeclaredType[] {
  const next = ({ kind, type }: Declaration): DeclaredType[] => (type && kind !== "enum" ? eagerReferences(type) : []);
  const leadsBack = (start: DeclaredType): boolean => {
    const reached = new Set([start.declaration]);
    for (const each of reached)
      if (each !== declaration) for (const reference of next(each)) reached.add(reference.declaration);
    return reached.has(declaration);
  };
  return (declaration.kind === "class" ? [] : ownTypes(declaration)).flatMap(eagerReferences).filter(leadsBack);
}
