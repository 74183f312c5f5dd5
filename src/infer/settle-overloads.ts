// The code gives a function overloads with an argument and without. Only inference can tell if the results differ.
import type { Declaration } from "../model/declarations.js";
import { isSameType } from "../model/same-type.js";

export function dropAlikeOverloads(declaration: Declaration): void {
  const { signatures } = declaration;
  const derived = signatures.filter(({ derivedFrom }) => derivedFrom === "result");
  if (derived.length === 0) return;
  const first = derived[0]!.returns;
  const last = (derived.length > 1 ? derived : signatures).at(-1)!.returns;
  if (first && last && isSameType(first, last))
    declaration.signatures = signatures.filter((each) => !derived.includes(each));
}
