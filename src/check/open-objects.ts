import { anySignature, anyType, isKeyword, keyword } from "../model/build-types.js";
import { type Declaration, isValue } from "../model/declarations.js";

/**
 * `any & { … }` is `any`. So a value of no known type that has members attached gets a type that allows everything
 * else, and lets those members keep theirs.
 */
export function keepMembersOfUnknown(declaration: Declaration): void {
  const { kind, type, statics } = declaration;
  if (kind !== "variable" || !type || !isKeyword(type, "any") || !statics.some(isValue)) return;
  declaration.type = {
    ...type,
    type: {
      kind: "object",
      members: [
        { kind: "call", signature: anySignature() },
        { kind: "construct", signature: anySignature() },
        { kind: "index", name: "key", key: keyword("string"), type: anyType() },
      ],
    },
  };
}
