// The overloads for short calls that the code has a way of its own for, although a longer one needs more.
import { holeSlot, isKeyword } from "../../model/build-types.js";
import type { CallFacts, ShortCall } from "../../model/call-facts.js";
import type { Signature } from "../../model/types.js";
import type { OmissionRules } from "./omissions.js";
import { required, withParameters } from "./signatures.js";

export function shortCalls(rules: OmissionRules, general: Signature, facts: CallFacts): Signature[] {
  const lastRequired = general.parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const isShift = (count: number): boolean => facts.shifts.some(({ positions }) => positions.length === count);
  const isNew = ({ count }: ShortCall): boolean => count <= lastRequired && !isShift(count);
  const working = facts.shortCalls?.filter((call) => isNew(call) && rules.works(call.omission)) ?? [];
  return working.map((call) => overloadFor(general, call));
}

/** A written result most likely describes the whole call, so the code tells this one's. */
function overloadFor(general: Signature, { count, values }: ShortCall): Signature {
  const parameters = general.parameters.slice(0, count).map((each) => required(each, true));
  const overload = withParameters(general, parameters);
  const whole = general.returns;
  if (whole?.kind !== "slot" || (isKeyword(whole, "this") && whole.origin !== "written")) return overload;
  return { ...overload, returns: holeSlot(whole.at, { kind: "values", ranges: values, needsAll: true }) };
}
