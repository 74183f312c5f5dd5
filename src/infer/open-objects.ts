import { anySignature, anyType, isKeyword, keyword } from "../model/build-types.js";
import { type Declaration, isValue } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import { extentsOf } from "./holes.js";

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

/** TypeScript has `Object.create` return `any`. These make an instance, or a `const child` that is given members. */
export function prototypeCalls({ module }: Source): Range[] {
  const extents = module.declarations.flatMap(({ kind, type, statics }) =>
    kind === "variable" && type?.hole && statics.some(isValue) ? extentsOf(type.hole) : [],
  );
  const children = module.code.prototypeCalls
    .filter((call) => extents.some(({ start, end }) => start === call.start && end === call.end))
    .map(({ callee }) => callee);
  return [...new Map([...children, ...module.code.instanceCreations].map((each) => [each.start, each])).values()];
}
