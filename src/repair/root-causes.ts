// Chooses the faults to mend in one round. The others follow from those, or are found again.
import { baseOf } from "../link/index.js";
import { isKeyword } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { TypeNode } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import { OVERRIDE_DOES_NOT_FIT, STATICS_DO_NOT_FIT, TYPEDEF_IS_CIRCULAR } from "./codes.js";
import type { Traced } from "./faults.js";

const FOLLOWS_FROM_CIRCLE = new Set([2313, 2315, 2502, 2577, 4109, 4110]);
/** The details by which a message goes down from two types to one of their members. */
const MEMBER_DIFFERS = new Set([2200, 2201, 2326]);

/** One fault for each place, since mending the first changes what the others point at. */
export function rootCauses(traced: Traced[]): Traced[] {
  const seen = new Set<unknown>();
  const hasFaultyMember = new Set(traced.map(({ fault }) => fault.declaration?.home.owner));
  const holdsAFault = new Set(traced.flatMap(({ fault }) => fault.types.slice(1)));
  const hasCircle = traced.some(({ fault }) => fault.code === TYPEDEF_IS_CIRCULAR);
  const distinct = traced.filter(({ fault }) => {
    const mayBecomeSound = holdsAFault.has(fault.types[0]!) || (hasCircle && FOLLOWS_FROM_CIRCLE.has(fault.code));
    if (mayBecomeSound) return false;
    const place = fault.types[0] ?? fault.declaration ?? fault;
    // A member that does not fit is reported again at its class.
    const isRepeat = place === fault.declaration && hasFaultyMember.has(place) && fault.code !== STATICS_DO_NOT_FIT;
    return !isRepeat && !seen.has(place) && seen.add(place);
  });
  return withoutConsequences(distinct);
}

/**
 * A member that does not fit its base makes its whole class unfit, and with it every member that returns the class.
 * Those wait for the next round, in which they are mostly sound.
 */
function withoutConsequences(traced: Traced[]): Traced[] {
  const ownerOf = ({ fault }: Traced): Declaration | undefined =>
    fault.code === OVERRIDE_DOES_NOT_FIT ? fault.declaration?.home.owner : undefined;
  const overrides = traced.filter(ownerOf);
  const unfit = new Set(overrides.map(ownerOf));
  const isUnfit = (type: TypeNode): boolean => {
    let each = type.kind === "declared" ? type.declaration : undefined;
    while (each && !unfit.has(each)) each = baseOf(each);
    return each !== undefined || isKeyword(type, "this");
  };
  const isConsequence = ({ fault }: Traced): boolean =>
    fault.details.some((code) => MEMBER_DIFFERS.has(code)) &&
    ownTypes(fault.declaration!).some((type) => someType(type, isUnfit));
  const consequences = new Set(overrides.filter(isConsequence));
  return consequences.size < overrides.length ? traced.filter((each) => !consequences.has(each)) : traced;
}
