// The types that give an inline callback's parameters a type, where `any` and `Function` would leave them without.
import { anySignature, anyType, isKeyword, isPlatformType, unionMembers } from "./build-types.js";
import { isSameSignature } from "./same-type.js";
import type { TypeNode } from "./types.js";

const ANY_CALL = { ...anySignature(), receiver: anyType() };

/** It takes any arguments, and asks for no result. */
export function isAnyCall(type: TypeNode): boolean {
  if (type.kind !== "function" || type.construct) return false;
  const { receiver = anyType(), returns = anyType() } = type.signature;
  const call = { ...type.signature, receiver, returns: isKeyword(returns, "void") ? anyType() : returns };
  return isSameSignature(call, ANY_CALL);
}

const isEmptyObject = (type: TypeNode): boolean => type.kind === "object" && type.members.length === 0;

/** What `anyValue` makes, known by its choices: the compiler spells it out, and it may be joined with `Function`. */
export function takesAnyValue(type: TypeNode): boolean {
  if (type.kind !== "union") return false;
  const choices = unionMembers(type);
  if (!choices.some(isEmptyObject)) return false;
  const others = choices.filter((each) => !isKeyword(each, "null", "undefined") && !isPlatformType(each, "Function"));
  const has = (name: string): boolean => choices.some((each) => isKeyword(each, name));
  return others.length === 2 && others.some(isAnyCall) && has("null") && has("undefined");
}
