// An argument that is only passed on is optional, until the compiler tells that the place where it goes needs one.
import { isKeyword, unionMembers } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { Parameter } from "../model/types.js";

export function requireNeededArguments(declaration: Declaration): void {
  const [signature, overload] = declaration.signatures;
  if (!signature?.code || overload) return;
  const { parameters, code } = signature;
  const isLoosened = (at: number): boolean => parameters[at]!.optional === true && code.omissions[at] !== undefined;
  const lastNeeded = parameters.findLastIndex((each, at) => isLoosened(at) && goesWhereNeeded(each));
  if (lastNeeded < 0) return;
  const isNeeded = (at: number): boolean => at <= lastNeeded && isLoosened(at) && !code.omissions[at]!.test;
  const needed = parameters.map((each, at) => (isNeeded(at) ? { ...each, optional: false } : each));
  declaration.signatures = [{ ...signature, parameters: needed }];
}

function goesWhereNeeded({ type }: Parameter): boolean {
  if (type.kind !== "slot" || type.hole?.kind !== "expected") return false;
  return !unionMembers(type).some((each) => isKeyword(each, "any", "unknown", "undefined", "void"));
}
