// `if (typeof options === "function") { callback = options; options = {}; }`
import { ts } from "ts-morph";
import { traceCall } from "../../code/trace.js";
import { type Use, usesOf } from "../../code/uses.js";
import type { CallFacts, Omission, Shift } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { isGuard } from "../../syntax/nodes.js";
import { mayAskAbout } from "./absence.js";
import { type Move, MoveFinder } from "./moves.js";
import { omissionOf } from "./omissions.js";
import type { Subject } from "./subject.js";

export function shifts(subject: Subject): Pick<CallFacts, "shifts"> | undefined {
  const { summary } = subject;
  const { parameters } = subject.signature;
  if (parameters.length < 2) return undefined;
  const isAskedAbout = parameters.some((_each, at) => mayAskAbout(summary, at));
  const found = isAskedAbout ? findShifts(subject) : [];
  const named = summary.code.parameters.filter(({ dotDotDotToken }) => !dotDotDotToken);
  const rest = named.length < summary.parameters.length ? summary.parameters.at(-1) : undefined;
  const takesAnyOrder = [summary.argumentsObject, rest].some((list) => !usesOf(list).every(readsFixedPlace));
  if (takesAnyOrder) found.push(...shiftsOfUnnamed(parameters, named.length));
  return found.length > 0 ? { shifts: found } : undefined;
}

/** `arguments[1]`, `const [a, b] = all`, and the `arguments.length > 1` that transpilers put before a default. */
function readsFixedPlace(use: Use): boolean {
  if (use.role === "stored") return ts.isArrayBindingPattern(use.target);
  if (use.role !== "member") return false;
  const { access } = use;
  if (ts.isElementAccessExpression(access)) return ts.isNumericLiteral(access.argumentExpression);
  const isLowerBound =
    ts.isBinaryExpression(access.parent) && access.parent.operatorToken.kind === ts.SyntaxKind.GreaterThanToken;
  return use.name === "length" && isLowerBound && isGuard(access.parent.parent);
}

/** For each shorter call that the body's opening tests sort out: the parameter that each argument ends up in. */
function findShifts(subject: Subject): Shift[] {
  const { summary, signature } = subject;
  const finder = new MoveFinder(summary, signature.parameters);
  const distinct = new Map<string, Shift>();
  for (const statement of summary.openStatements) {
    for (const moves of finder.movesBy(statement)) {
      const positions = positionsAfter(moves);
      if (!positions) continue;
      const cleared = moves
        .filter((move) => leavesEmpty(subject, move, positions))
        .map((move) => ({ position: move.from, omission: afterMove(subject, move) }));
      const isByLength = !moves.some(({ isByKind }) => isByKind);
      const movesFunction = moves.length === 1 && moves[0]!.isFunction;
      distinct.set(positions.join(), {
        positions,
        cleared,
        isByLength,
        movesFunction,
        isByCount: summary.readsArguments,
      });
    }
  }
  return [...distinct.values()];
}

function leavesEmpty({ signature }: Subject, { from, isCleared }: Move, positions: number[]): boolean {
  return isCleared === true && !positions.includes(from) && !signature.parameters[from]!.optional;
}

/** The code goes on as it does for a whole call that has `undefined` in the skipped place. */
function afterMove(subject: Subject, { from, to }: Move): Omission | undefined {
  const wholeCount = subject.signature.parameters.length;
  const trace = traceCall(subject.summary, { absent: [from], given: to, counts: [wholeCount], wholeCount });
  return omissionOf(subject, trace, from);
}

/** Code that takes them from `arguments` does not fix the places of the parameters that its tags put in brackets. */
export function shiftsOfUnnamed(parameters: Parameter[], namedCount: number): Shift[] {
  const lastRequired = parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const inBrackets = [...parameters.keys()].filter(
    (at) => at >= namedCount && at < lastRequired && parameters[at]!.optional,
  );
  // A call gives the first few of them, as it would at the end of the list.
  return inBrackets.map((_each, count) => {
    const leftOut = inBrackets.slice(count);
    const positions = [...parameters.keys()].filter((at) => !leftOut.includes(at));
    return { positions, cleared: [], isByLength: false, isByCount: true };
  });
}

/** Nothing unless the moved arguments follow each other. */
function positionsAfter(moves: Move[]): number[] | undefined {
  const inOrder = moves.toSorted((a, b) => a.from - b.from);
  const first = inOrder[0]?.from;
  const isGapless = inOrder.every(({ from, to }, at) => from === first! + at && to > (inOrder[at - 1]?.to ?? 0));
  if (first === undefined || !isGapless) return undefined;
  return [...Array(first).keys(), ...inOrder.map(({ to }) => to)];
}
