// The code gives a function one overload with an argument and one without. Only inference can tell if the results differ.
import type { Declaration } from "../model/declarations.js";
import { isSameType } from "../model/same-type.js";

export function dropAlikeOverloads(declaration: Declaration): void {
  const [absent, given] = declaration.signatures.filter(({ derivedFrom }) => derivedFrom === "result");
  if (absent?.returns && given?.returns && isSameType(absent.returns, given.returns))
    declaration.signatures = declaration.signatures.filter((each) => each !== absent && each !== given);
}
