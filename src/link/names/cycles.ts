// Typedefs that are defined as themselves.
import { problem } from "../../diagnostics/catalogue.js";
import { bare, isKeyword, isPlatformType, lostType } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { depthFirst } from "../../model/lists.js";
import type { DeclaredType, TypeNode } from "../../model/types.js";
import { mapChildren, ownTypes, someType } from "../../model/walk.js";
import { recordOf } from "./synonyms.js";

/** Removes each reference that closes a cycle of typedefs. One inside an object, array or function is no cycle. */
export function breakTypedefCycles(typedefs: Declaration[]): void {
  for (const typedef of typedefs) recordsToIndexSignatures(typedef);
  depthFirst(typedefs, namedTypedefs, (typedef, isOpen) => void withoutCycles(typedef.type!, typedef, isOpen));
}

const namedTypedefs = (typedef: Declaration): Declaration[] => typedefsIn(topLevelTypes(typedef.type!));

function topLevelTypes(type: TypeNode): TypeNode[] {
  const inner = bare(type);
  return inner.kind === "union" || inner.kind === "intersection" ? inner.types.flatMap(topLevelTypes) : [inner];
}

const typedefsIn = (types: TypeNode[]): Declaration[] =>
  types.flatMap((each) =>
    each.kind === "declared" && !each.query && each.declaration.kind === "typedef" ? [each.declaration] : [],
  );

/** TypeScript needs the arguments of a `Record` at once, but not the type of an index signature. */
function recordsToIndexSignatures(owner: Declaration): void {
  const leadsBack = (type: TypeNode): boolean => {
    const reached = new Set(typedefsIn([type]));
    for (const each of reached) {
      if (each === owner) return true;
      for (const further of namedTypedefs(each)) reached.add(further);
    }
    return false;
  };
  const opened = (type: TypeNode): TypeNode => {
    if (type.kind === "slot") return Object.assign(type, { type: opened(type.type) });
    if (type.kind === "union" || type.kind === "intersection") return { ...type, types: type.types.map(opened) };
    const [key, value] = type.kind === "library" && isPlatformType(type, "Record") ? type.args : [];
    return key && isKeyword(key, "string", "number") && someType(type, leadsBack) ? recordOf(key, value!) : type;
  };
  opened(owner.type!);
}

function withoutCycles(
  type: TypeNode,
  owner: Declaration,
  isOpen: (typedef: Declaration) => boolean,
): TypeNode | undefined {
  if (type.kind === "slot") return Object.assign(type, { type: withoutCycles(type.type, owner, isOpen) ?? lostType() });
  if (type.kind === "union" || type.kind === "intersection") {
    const types = type.types.flatMap((each) => withoutCycles(each, owner, isOpen) ?? []);
    return types.length > 1 ? { ...type, types } : types[0];
  }
  if (type.kind !== "declared" || type.query || !isOpen(type.declaration)) return type;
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

/** The references by which a declaration's type needs itself, in a cycle that only the compiler has noticed. */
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
