// Overrides that the compiler rejects, though their authors have nothing to correct.
import { isKeyword } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { Slot } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import type { Fault } from "./faults.js";

/** The details that say that a type is wanted which a subtype may narrow: `this`, or a type parameter. */
const WANTS_ANY_SUBTYPE = new Set([5075, 5082]);
/** The details that blame a method's parameters, their number or its `this`, rather than its result. */
const PARAMETERS_DIFFER = new Set([2328, 2685, 2849]);

/** Whether the fault is that the base returns `this`, and the override does not. */
export function wantsThis(base: Declaration | undefined, { details }: Fault): boolean {
  const baseTypes = base ? ownTypes(base) : [];
  // The model has no types for the members of a library or of a hand-written file.
  const mayWantThis =
    baseTypes.length === 0 || baseTypes.some((type) => someType(type, (each) => isKeyword(each, "this")));
  return mayWantThis && WANTS_ANY_SUBTYPE.has(details.at(-1)!);
}

/** Whether two comments disagree. Where either type is inferred or inherited, the author has nothing to correct. */
export function contradicts(member: Declaration, base: Declaration | undefined, { details }: Fault): boolean {
  if (base?.signatures.some(({ derivedFrom }) => derivedFrom)) return false;
  const isMethod = member.kind === "function" && (!base || base.kind === "function");
  const isInResult = isMethod && !details.some((code) => PARAMETERS_DIFFER.has(code));
  const written = (each: Declaration): Slot[] =>
    (isInResult ? each.signatures.flatMap(({ returns }) => returns ?? []) : ownTypes(each)).filter(
      (type): type is Slot => type.kind === "slot" && type.origin === "written",
    );
  const inherited = new Set(base && written(base).map(({ at }) => at));
  return (
    (!base || base.kind === "handwritten" || inherited.size > 0) && written(member).some(({ at }) => !inherited.has(at))
  );
}
