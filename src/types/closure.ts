// What Closure's operators mean, whichever parser found them.
import { anyType, arrayOf, keyword, nameType, pathOf, simpleName, unionOf } from "../model/build-types.js";
import { TYPE_KEYWORDS } from "../model/names.js";
import type { NamePath, Parameter, TypeNode } from "../model/types.js";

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

/** The list that `...T` gathers. A tuple is that list already. */
export function restList(element: TypeNode): TypeNode {
  const isList = element.kind === "tuple" || /^(Constructor)?Parameters$/.test(simpleName(element) ?? "");
  return isList ? element : arrayOf(element);
}

export function referenceTo(path: NamePath, args: TypeNode[] = []): TypeNode {
  const name = simpleName(nameType(path)) ?? "";
  if (name === "true" || name === "false") return { kind: "literal", value: name === "true" };
  return TYPE_KEYWORDS.has(name) && args.length === 0 ? keyword(name) : nameType(path, args);
}

/** `function(this:T, string=, ...number): R`. With no parameter list, any function. */
export function closureFunction(given: ClosureParameter[] | undefined, returns?: TypeNode): TypeNode {
  if (!given) return nameType(pathOf("function"));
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
