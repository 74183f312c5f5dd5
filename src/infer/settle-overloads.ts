// The code gives a function overloads with an argument and without. Only inference can tell if the results differ.
import type { Declaration } from "../model/declarations.js";
import { isSameType } from "../model/same-type.js";
import type { Signature } from "../model/types.js";

/** Keeps the general signature alone if the results are alike, and otherwise only if it takes a further call. */
export function settleOverloads(declaration: Declaration): void {
  const { signatures } = declaration;
  const derived = signatures.filter(({ derivedFrom }) => derivedFrom === "result");
  if (derived.length === 0) return;
  const first = derived[0]!.returns;
  const others = derived.length > 1 ? derived.slice(1) : signatures.slice(-1);
  if (first && others.every(({ returns }) => returns && isSameType(first, returns)))
    declaration.signatures = signatures.filter((each) => !derived.includes(each));
  else if (signatures.at(-1)!.isSpare) declaration.signatures = withoutLast(signatures);
}

/** What is wrong with the comment is still reported. */
function withoutLast(signatures: Signature[]): Signature[] {
  const [heir, { problems = [], returns }] = signatures.slice(-2) as [Signature, Signature];
  const ofResult = returns?.kind === "slot" ? (returns.problems ?? []) : [];
  return [...signatures.slice(0, -2), { ...heir, problems: [...problems, ...ofResult] }];
}
