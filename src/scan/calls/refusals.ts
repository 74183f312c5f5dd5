// The errors that a call without an argument may meet, and that are no answer to its absence.
import { ts } from "ts-morph";
import { asTest, truthTest } from "../../code/conditions.js";
import { guardsOf } from "../../code/guards.js";
import { holds, within } from "../../code/lists.js";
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
  const { summary, signature } = subject;
  const parameter = signature.parameters[position]!;
  const isOpen = isUntyped(parameter);
  // A flag that is left out is one that is off, and the errors that it then allows are about the other arguments.
  if (isOpen && excusesInput(summary, position)) return true;
  // A later callback may be given in this place.
  const isCallback =
    isCalled(summary, position) || (isOpen && isAskedIfFunction(summary, signature.parameters.length - 1));
  const names = (condition: ts.Expression, at: number): boolean => summary.usesOfArgument(at, condition).length > 0;
  return refusals.every(({ code, isAfterDefault }) => {
    // The type admits the default too, so to require the argument would prevent nothing.
    if (isAfterDefault && isVague(parameter)) return true;
    // Without its callback, a function throws what it would have handed to that.
    const conditions = isCallback ? guardsOf(code).map(({ condition }) => condition) : [];
    const absent = [...signature.parameters.keys()].slice(position);
    if (conditions.length > 1 && !absent.some((at) => names(conditions[0]!, at))) return true;
    const earlier = [...Array(position).keys()];
    return (
      isOpen &&
      isCalled(summary, position) &&
      conditions.slice(1).some((condition) => earlier.some((at) => names(condition, at)))
    );
  });
}

const isAskedIfFunction = (summary: Summary, position: number): boolean =>
  summary.usesOfParameter(position).some((use) => use.role === "tested" && use.test.asks === "function");

/** By its own name, or by that of a variable which is given it. */
function isCalled(summary: Summary, position: number): boolean {
  const uses = summary.usesOfParameter(position);
  const renamed = uses.flatMap((use) => (use.role === "stored" ? usesOf(bindingOf(use.target)) : []));
  return [...uses, ...renamed].some(({ role }) => role === "called");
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
