// What a form of type means, whichever parser found it.
import { anyType, arrayOf, keyword, nameType, simpleName, unionOf } from "../model/build-types.js";
import { TYPE_KEYWORDS } from "../model/names.js";
import type { NamePath, Parameter, Signature, TupleElement, TypeNode, TypeParameter } from "../model/types.js";

/** A type with the marks that only a parameter can carry: `T=` and `...T`. */
export interface MarkedType {
  type: TypeNode;
  optional?: boolean;
  rest?: boolean;
  /** It is nested past the limit, and `type` is `any`. */
  tooDeep?: boolean;
}

export interface ClosureParameter extends MarkedType {
  name?: string;
  /** It is written `...name: T[]`, where the type is the whole list. */
  isList?: boolean;
}

export const nullable = (type: TypeNode): TypeNode => unionOf([type, keyword("null")]);

/** A marked type where no parameter is. */
export function unmarked({ type, optional, rest }: MarkedType): TypeNode {
  if (rest) return arrayOf(type);
  return optional ? unionOf([type, keyword("undefined")]) : type;
}

const PARAMETER_LISTS = new Set<unknown>(["Parameters", "ConstructorParameters"]);

/** The list that `...T` gathers. A tuple is that list already. */
export function restList(element: TypeNode): TypeNode {
  const isList = element.kind === "tuple" || PARAMETER_LISTS.has(simpleName(element));
  return isList ? element : arrayOf(element);
}

/** `[...T]`. A keyword is no list, so `[...string]` means `[...string[]]`. */
export function restElement(type: TypeNode): TupleElement {
  return { type: type.kind === "keyword" && type.name !== "any" ? arrayOf(type) : type, rest: true };
}

export function flatIntersection(types: TypeNode[]): TypeNode {
  return { kind: "intersection", types: types.flatMap((each) => (each.kind === "intersection" ? each.types : [each])) };
}

/** `(string, Date) => void` means types, though TypeScript takes them for names. */
export const looksLikeType = (name: string): boolean =>
  (TYPE_KEYWORDS.has(name) && name !== "this") || /^\p{Lu}/u.test(name);

/** A first parameter named `this` is the receiver. */
export function signatureOf(typeParameters: TypeParameter[], all: Parameter[], returns: TypeNode): Signature {
  const receiver = all[0]?.name === "this" ? all[0].type : undefined;
  return { typeParameters, receiver, parameters: receiver ? all.slice(1) : all, returns };
}

export function referenceTo(path: NamePath, args: TypeNode[] = []): TypeNode {
  const name = simpleName(nameType(path)) ?? "";
  if (name === "true" || name === "false") return { kind: "literal", value: name === "true" };
  return TYPE_KEYWORDS.has(name) && args.length === 0 ? keyword(name) : nameType(path, args);
}

/** `function(this:T, string=, ...number): R`. */
export function closureFunction(given: ClosureParameter[], returns?: TypeNode): TypeNode {
  const instance = given.find(({ name }) => name === "new")?.type;
  const receiver = given.find(({ name }) => name === "this")?.type;
  const parameters = given
    .filter(({ name }) => name !== "new" && name !== "this")
    .map(({ name, type, optional, rest, isList }, index): Parameter => {
      if (isList) return { name: name!, type, rest: true };
      return { name: name ?? (rest ? "args" : `arg${index}`), type: rest ? restList(type) : type, optional, rest };
    });
  if (instance)
    return { kind: "function", construct: "new", signature: { typeParameters: [], parameters, returns: instance } };
  return { kind: "function", signature: { typeParameters: [], receiver, parameters, returns: returns ?? anyType() } };
}
