// `curry(function (a, b) { … })` may be given `a` now and `b` later.
import type { Signature, TypeNode } from "../../model/types.js";
import { withParameters } from "./signatures.js";

/** Each further parameter doubles the number of signatures. */
const MOST_PARAMETERS = 4;

/** A signature for each number of first arguments, short of all. */
export function partialCalls(whole: Signature): Signature[] {
  const { parameters } = whole;
  if (parameters.length > MOST_PARAMETERS || parameters.some(({ optional, rest }) => optional || rest)) return [];
  return parameters.slice(1).map((_each, at) => {
    const later = {
      ...whole,
      typeParameters: [],
      doc: undefined,
      problems: undefined,
      code: undefined,
      parameters: parameters.slice(at + 1),
    };
    const signatures = [...partialCalls(later), later];
    const returns: TypeNode =
      signatures.length > 1
        ? { kind: "object", members: signatures.map((signature) => ({ kind: "call", signature })) }
        : { kind: "function", signature: later };
    return { ...withParameters(whole, parameters.slice(0, at + 1)), returns };
  });
}
