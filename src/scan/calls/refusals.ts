// The errors that a call without an argument may meet, and that are no answer to its absence.
import { ts } from "ts-morph";
import { asTest, truthTest } from "../../code/conditions.js";
import { refusesAtOnce } from "../../code/errors.js";
import { guardsOf } from "../../code/guards.js";
import { anyWithin, holds, type Invocation, within } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Trace } from "../../code/trace-values.js";
import { type Use, usesOf } from "../../code/uses.js";
import { isGuard, isNegation, withoutParentheses } from "../../syntax/nodes.js";
import { isUntyped, isVague } from "./callbacks.js";
import type { Subject } from "./subject.js";

/** Whether each error of a call that ends before `position` is about something else. */
export function refusesOtherThings(subject: Subject, { refusals }: Trace, position: number): boolean {
  const parameter = subject.signature.parameters[position]!;
  // A flag that is left out is one that is off, and the errors that it then allows are about the other arguments.
  if (isUntyped(parameter) && excusesInput(subject.summary, position)) return true;
  // A vague type admits the default too, so to require the argument would prevent nothing.
  return refusals.every(
    ({ code, isAfterDefault }) => (isAfterDefault && isVague(parameter)) || isMeantForCallback(subject, code, position),
  );
}

/** Without its callback, a function throws what it would have handed to that. */
function isMeantForCallback({ summary, signature }: Subject, error: ts.Node, position: number): boolean {
  const { parameters } = signature;
  const isOpen = isUntyped(parameters[position]!);
  const calls = callsOf(summary, position);
  // A later callback may be given in this place.
  const isCallback = calls.length > 0 || (isOpen && isAskedIfFunction(summary, parameters.length - 1));
  const [innermost, ...outer] = guardsOf(error).map(({ condition }) => condition);
  if (!isCallback || outer.length === 0) return false;
  const namesAny = (condition: ts.Expression, positions: number[]): boolean =>
    positions.some((at) => summary.usesOfArgument(at, condition).length > 0);
  const positions = [...parameters.keys()];
  // `if (!done) { if (isBad) throw … }`
  if (!namesAny(innermost!, positions.slice(position))) return true;
  // `if (isBad(input)) { if (done) return done(error); else throw error; }`
  const isAboutInput = outer.some((condition) => namesAny(condition, positions.slice(0, position)));
  return isOpen && isAboutInput && calls.some((call) => getsError(call, error));
}

/** `done(new Error(…))`, or `done(error)` beside `throw error`. */
function getsError(call: Invocation, error: ts.Node): boolean {
  const given = call.arguments?.[0];
  if (given && ts.isCallOrNewExpression(given)) return refusesAtOnce(given);
  const variable = bindingOf(given);
  return variable !== undefined && anyWithin(variable.references, ts.findAncestor(error, ts.isStatement) ?? error);
}

const isAskedIfFunction = (summary: Summary, position: number): boolean =>
  summary.usesOfParameter(position).some((use) => use.role === "tested" && use.test.asks === "function");

/** The calls of a parameter, by its own name or by that of a variable which is given it. */
function callsOf(summary: Summary, position: number): Invocation[] {
  const uses = summary.usesOfParameter(position);
  const renamed = uses.flatMap((use) => (use.role === "stored" ? usesOf(bindingOf(use.target)) : []));
  return [...uses, ...renamed].flatMap((use) => (use.role === "called" ? use.call : []));
}

/**
 * `if (unknown.length && !ignoresUnknown) throw …`: the argument at `position` is only ever asked for its truth, beside
 * a question about the earlier ones.
 */
function excusesInput(summary: Summary, position: number): boolean {
  const earlier = summary.parameters.slice(0, position).flatMap((each) => each?.references ?? []);
  const namesEarlier = (code: ts.Node | undefined): boolean =>
    code !== undefined && earlier.some((name) => holds(code, name));
  const isAboutInput = (condition: ts.Expression): boolean =>
    namesEarlier(condition) ||
    within(summary.lists.names, condition).some((name) => {
      const binding = bindingOf(name);
      return binding !== undefined && namesEarlier(firstValueOf(binding));
    });
  // `if (user && !password) throw …` needs the one argument wherever it has the other.
  const holdsForGoodInput = (condition: ts.Expression): boolean => {
    const test = asTest(withoutParentheses(condition)) ?? truthTest(condition);
    return (
      !test.ifAbsent && test.asks !== "null" && test.asks !== "value" && earlier.some((name) => name === test.subject)
    );
  };
  const isBesideInput = ({ node: { parent } }: Use): boolean => {
    const both = parent.parent;
    if (!isNegation(parent) || !isGuard(both)) return false;
    const condition = both.left === parent ? both.right : both.left;
    return isAboutInput(condition) && !holdsForGoodInput(condition);
  };
  const uses = summary.usesOfParameter(position);
  return uses.length > 0 && uses.every(isBesideInput);
}
