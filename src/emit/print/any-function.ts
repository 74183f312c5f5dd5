// The type of a classic `{Function}` parameter is long, so a file declares it once under a name.
import { anySignature, anyType, isPlatformType, keyword } from "../../model/build-types.js";
import { flatMap } from "../../model/lists.js";
import { isSameSignature } from "../../model/same-type.js";
import type { Slot, TypeNode } from "../../model/types.js";

type Bare = Exclude<TypeNode, Slot>;

const ANY_CALL = { ...anySignature(), receiver: anyType() };

export function alternatives(type: TypeNode): TypeNode[] {
  return type.kind === "union" ? flatMap(type.types, alternatives) : [type];
}

export function withAnyFunctionNamed(union: Bare, spelling: { anyFunction?(): string | undefined }): Bare {
  const choices = alternatives(union);
  const plain = choices.find((each) => isPlatformType(each, "Function"));
  const call = plain && choices.find(isAnyCall);
  const name = call && spelling.anyFunction?.();
  if (!name) return union;
  const named = keyword(name) as Bare;
  const types = choices.filter((each) => each !== call).map((each) => (each === plain ? named : each));
  return types.length > 1 ? { kind: "union", types } : named;
}

const isAnyCall = (type: TypeNode): boolean =>
  type.kind === "function" && !type.construct && isSameSignature(type.signature, ANY_CALL);

/** `plain` is how the file spells the platform's `Function`. */
export const anyFunctionAlias = (name: string, plain: string): string =>
  `/** Any function or class. An inline callback needs no annotations. */\ntype ${name} = ${plain} | ((this: any, ...args: any[]) => any);`;
