// Small constructors and tests for type trees.
import type { Declaration } from "./declarations.js";
import { flatMap } from "./lists.js";
import type { Position } from "./source.js";
import type { DeclaredType, Hole, LibraryType, NamePath, NameType, Signature, Slot, TypeNode } from "./types.js";

export const keyword = (name: string): TypeNode => ({ kind: "keyword", name });
export const anyType = (): TypeNode => keyword("any");
export const lostType = (): TypeNode => ({ kind: "keyword", name: "any", lost: true });
export const literal = (value: string | number | boolean): TypeNode => ({ kind: "literal", value });
export const arrayOf = (element: TypeNode): TypeNode => ({ kind: "array", element });
export const pathOf = (...names: string[]): NamePath => ({ steps: names.map((name) => ({ name, via: "." })) });
export const nameType = (path: NamePath, args: TypeNode[] = []): NameType => ({ kind: "name", path, args });

export function platformType(name: string, ...args: TypeNode[]): LibraryType {
  return { kind: "library", name: { path: [name] }, args };
}

export function declaredType(declaration: Declaration, args: TypeNode[] = []): DeclaredType {
  return { kind: "declared", declaration, args };
}

export function typeOfDeclared(declaration: Declaration): DeclaredType {
  return { kind: "declared", declaration, args: [], query: true };
}

/** A class or an interface, as its own members see it. */
export function selfType(owner: Declaration): DeclaredType {
  return declaredType(
    owner,
    owner.typeParameters.map(({ name }) => ({ kind: "parameter", name })),
  );
}

export function unionOf(types: TypeNode[]): TypeNode {
  const seen = new Set<string>();
  const distinct = flatMap(types, (type) => (type.kind === "union" ? type.types : [type])).filter((type) => {
    const key =
      type.kind === "keyword"
        ? `${type.name} ${type.isObject}`
        : type.kind === "literal"
          ? `= ${JSON.stringify(type.value)}`
          : "";
    return !key || (!seen.has(key) && seen.add(key));
  });
  return distinct.length > 1 ? { kind: "union", types: distinct } : (distinct[0] ?? keyword("never"));
}

export function intersectionOf(types: TypeNode[]): TypeNode {
  return types.length === 1 ? types[0]! : { kind: "intersection", types };
}

/** `(...args: any[]) => any` */
export function anySignature(): Signature {
  return {
    typeParameters: [],
    parameters: [{ name: "args", type: arrayOf(anyType()), rest: true }],
    returns: anyType(),
  };
}

/** `(this: any, ...args: any[]) => any` */
export const anyCall = (): TypeNode => ({ kind: "function", signature: { ...anySignature(), receiver: anyType() } });

/**
 * All that `any` takes. Unlike `any`, it gives the parameters of an inline callback a type. It keeps the `any` that it
 * stands for as the callback's result, where a lost type is still found.
 */
export function anyValue(any = anyType()): TypeNode {
  const call: TypeNode = { kind: "function", signature: { ...anySignature(), receiver: anyType(), returns: any } };
  const types = [call, { kind: "object", members: [] } as TypeNode, keyword("null"), keyword("undefined")];
  return { kind: "union", types };
}

export const unwrittenSlot = (at: Position, type: TypeNode = anyType()): Slot => ({
  kind: "slot",
  type,
  at,
  origin: "unwritten",
});
export const inferredSlot = (at: Position, type: TypeNode): Slot => ({ kind: "slot", type, at, origin: "inferred" });
export const writtenSlot = (at: Position, type: TypeNode): Slot => ({ kind: "slot", type, at, origin: "written" });
export const holeSlot = (at: Position, hole: Hole): Slot => Object.assign(inferredSlot(at, anyType()), { hole });

/** The type inside any slots. */
export function bare(type: TypeNode): Exclude<TypeNode, Slot> {
  return type.kind === "slot" ? bare(type.type) : type;
}

export function isKeyword(type: TypeNode, ...names: string[]): boolean {
  const inner = bare(type);
  return inner.kind === "keyword" && names.includes(inner.name);
}

/** The `any` that `Object` means. */
export function isAnyObject(type: TypeNode): boolean {
  const inner = bare(type);
  return inner.kind === "keyword" && inner.isObject === true;
}

export function unionMembers(type: TypeNode): TypeNode[] {
  const inner = bare(type);
  return inner.kind === "union" ? flatMap(inner.types, unionMembers) : [inner];
}

/** The name, if `type` is a single unqualified name that is not linked yet. */
export function simpleName(type: TypeNode): string | undefined {
  const inner = bare(type);
  if (inner.kind !== "name" || inner.query) return undefined;
  const { steps, from, module } = inner.path;
  return steps.length === 1 && !from && module === undefined ? steps[0]!.name : undefined;
}

export function isPlatformType(type: TypeNode, ...names: string[]): boolean {
  const inner = bare(type);
  return inner.kind === "library" && !inner.query && !inner.name.specifier && names.includes(inner.name.path.join("."));
}

export const tableOf = (value: TypeNode): TypeNode => platformType("Record", keyword("string"), value);

/** `object["a"]["b"]` */
export function indexedBy(object: TypeNode, keys: string[]): TypeNode {
  return keys.reduce<TypeNode>((each, key) => ({ kind: "indexed", object: each, index: literal(key) }), object);
}
