// The types of the parameters that take any function, or any value, are long. A file declares each once under a name.
import { isAnyCall, takesAnyValue } from "../../model/any-value.js";
import { isPlatformType, keyword } from "../../model/build-types.js";
import { flatMap } from "../../model/lists.js";
import type { Slot, TypeNode } from "../../model/types.js";

type Bare = Exclude<TypeNode, Slot>;

export function alternatives(type: TypeNode): TypeNode[] {
  return type.kind === "union" ? flatMap(type.types, alternatives) : [type];
}

export type HelperType = "AnyFunction" | "AnyValue";

export function withHelpersNamed(union: Bare, spelling: { helperType?(type: HelperType): string | undefined }): Bare {
  const choices = alternatives(union);
  const whole = takesAnyValue(union) ? spelling.helperType?.("AnyValue") : undefined;
  if (whole) return keyword(whole) as Bare;
  const plain = choices.find((each) => isPlatformType(each, "Function"));
  const call = plain && choices.find(isAnyCall);
  const name = call && spelling.helperType?.("AnyFunction");
  if (!name) return union;
  const named = keyword(name) as Bare;
  const types = choices.filter((each) => each !== call).map((each) => (each === plain ? named : each));
  return types.length > 1 ? { kind: "union", types } : named;
}

/** An open object gives the callbacks under its unlisted keys their types once it is joined with `AnyValue`. */
export const takesCallbacks = (type: TypeNode): boolean =>
  type.kind === "object" && type.members.some((each) => each.kind === "index" && each.takesCallbacks);

const CALL = "((this: any, ...args: any[]) => any)";
const HINT = "An inline callback needs no annotations.";

/** `spell` gives the file's spelling of a global. */
export function helperAlias(type: HelperType, name: string, spell: (global: string) => string): string {
  if (type === "AnyValue") {
    // The index signature reaches the callbacks inside an object literal, and those inside an array too.
    const choices = `${CALL} | { [key: string]: (this: any, ...args: any) => any } | {} | null | undefined`;
    return `/** Any value. ${HINT} */\ntype ${name} = ${choices};`;
  }
  return `/** Any function or class. ${HINT} */\ntype ${name} = ${spell("Function")} | ${CALL};`;
}
