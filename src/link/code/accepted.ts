// What a function accepts beyond its signature: by its own code, and by that of the function that gets its arguments.
import type { CallFacts, Forwarding, KindFacts, Shift } from "../../model/call-facts.js";
import { type Accepted, NOTHING_MORE } from "./callees.js";
import { mayHaveKind, takesUnwrittenKind } from "./kinds.js";
import type { OmissionRules } from "./omissions.js";
import { needsKeys, survivesShift } from "./options.js";

export function acceptedBy(rules: OmissionRules, facts: CallFacts): Accepted {
  const works = (way: KindFacts): boolean => rules.answersWell(way) && (way.endsCall || takesUnwrittenKind(rules, way));
  const taken = facts.forwarding ? acceptedThrough(rules, facts.forwarding) : NOTHING_MORE;
  const shifts = facts.shifts.filter((shift) => survivesShift(rules, shift));
  const isNew = ({ positions }: Shift): boolean => !shifts.some((each) => each.positions.join() === positions.join());
  return {
    shifts: [...shifts, ...taken.shifts.filter(isNew)],
    kinds: [...(facts.kinds?.filter(works) ?? []), ...taken.kinds],
    oneOrMany: [...(facts.oneOrMany ?? []), ...taken.oneOrMany],
  };
}

/** That of the callee, by the caller's positions. */
function acceptedThrough(rules: OmissionRules, forwarding: Forwarding): Accepted {
  const { from, to, keepsCount, isAskedFor, addsArguments, result } = forwarding;
  const { callees, declaration, signature } = rules;
  const { parameters } = signature;
  const callee = to.callee && callees.find(declaration, to.callee);
  if (!callee) return NOTHING_MORE;
  const { shifts, kinds, oneOrMany } = callees.acceptedBy(callee);
  const ownPosition = (position: number): number => position - to.position + from;
  const isForwarded = (position: number): boolean =>
    position >= to.position && ownPosition(position) < parameters.length;
  // A call that names the arguments always gives the same number of them.
  const isReached = ({ isByCount }: Shift | KindFacts): boolean => keepsCount || !isByCount;

  const ownShift = (shift: Shift): Shift[] => {
    const isKept = shift.positions.slice(0, to.position).every((position, at) => position === at);
    const later = shift.positions.slice(to.position).filter(isForwarded).map(ownPosition);
    const positions = [...Array(from).keys(), ...later];
    const movesAdded = addsArguments && !shift.positions.slice(to.position).every(isForwarded);
    if (!isKept || movesAdded || !isReached(shift) || positions.every((position, at) => position === at)) return [];
    const moved = parameters[positions.find((position, at) => position !== at)!]!;
    if (shift.movesFunction && !mayHaveKind(moved.type, "function")) return [];
    // A callee that hands the arguments back leaves it to the caller to do without the skipped one.
    const skipped = parameters.filter(({ optional }, at) => !optional && !positions.includes(at));
    const isLacking = skipped.some(({ type }) => shift.cleared.length > 0 || needsKeys(type));
    return result === "used" && isLacking ? [] : [{ ...shift, positions, cleared: [] }];
  };
  const ownKind = (way: KindFacts): KindFacts[] => {
    const hasOwnResult = way.hasOwnResult || way.emptyResults.length > 0;
    if (!isForwarded(way.position) || !isReached(way) || (hasOwnResult && result === "used")) return [];
    if ((addsArguments && way.endsCall) || (isAskedFor && way.kind === "null")) return [];
    const isReturned = result === "returned";
    const own = { ...way, position: ownPosition(way.position), passedOn: [], answers: [] };
    own.hasOwnResult &&= isReturned;
    own.isTakenForAnother ||= way.endsCall && way.passedOn.length > 0;
    if (!isReturned) own.emptyResults = [];
    return rules.answersWell(own) ? [own] : [];
  };
  return {
    shifts: shifts.flatMap(ownShift),
    kinds: kinds.flatMap(ownKind),
    oneOrMany: oneOrMany.filter(isForwarded).map(ownPosition),
  };
}
