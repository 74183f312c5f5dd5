// What a function does when its arguments are left out, from the last one back.
import { ts } from "ts-morph";
import { neverReturns } from "../../code/errors.js";
import { isFlagTest } from "../../code/kinds.js";
import { needsValue } from "../../code/needs.js";
import { fewestArguments } from "../../code/own-calls.js";
import { affirmsAbsent, subjectOfPredicate } from "../../code/predicates.js";
import type { Summary } from "../../code/summary.js";
import { traceCall } from "../../code/trace.js";
import { isCopied, isOptionalUse, type Use } from "../../code/uses.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import type { CallFacts, Shift } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { assignedValue, isFallback } from "../../syntax/nodes.js";
import { isUntyped, isVague } from "./callbacks.js";
import { isExtraFlag } from "./flags.js";
import { followDoubts, omissionOf, passingOf } from "./omissions.js";
import { isCalledOptional } from "./optional-words.js";
import { maySplit, splitFacts } from "./split-results.js";
import type { Subject } from "./subject.js";

/** Each parameter costs a trace of the body, so only this many of the last are tried. */
const MOST_PARAMETERS = 8;

type Facts = Pick<CallFacts, "omissions" | "onlyCalls" | "split" | "mayPromiseInstead">;

export function absentArguments(subject: Subject, { shifts }: CallFacts): Facts | undefined {
  const { parameters } = subject.signature;
  const whole = subject.summary.soleExpression;
  const facts: Facts = { omissions: [], onlyCalls: whole !== undefined && ts.isCallOrNewExpression(whole) };
  const wholeCount = parameters.at(-1)?.rest ? parameters.length - 1 : parameters.length;
  // While this holds, the later arguments can be left out too. After that, the argument is given as `undefined`.
  let isLast = true;
  for (let position = wholeCount - 1; position >= Math.max(0, wholeCount - MOST_PARAMETERS); position--) {
    if (isWorthTracing(subject, position, isLast)) addTrace(facts, subject, position, isLast ? wholeCount : undefined);
    const mayEndHere = parameters[position]!.optional === true || facts.omissions[position] !== undefined;
    // A short call may fail by way of a shift, where `undefined` before the later arguments does not.
    if (isLast && !mayEndHere && isSkippedBy(shifts, position)) addTraceBeforeLater(facts, subject, position);
    isLast &&= mayEndHere;
  }
  return facts.omissions.length > 0 ? facts : undefined;
}

const isSkippedBy = (shifts: Shift[], position: number): boolean =>
  shifts.some(({ positions }) => !positions.includes(position) && position < positions.at(-1)!);

function addTraceBeforeLater(facts: Facts, subject: Subject, position: number): void {
  const wholeCount = subject.signature.parameters.length;
  const call = { absent: [position], given: position + 1, counts: [wholeCount], wholeCount };
  const omission = omissionOf(subject, traceCall(subject.summary, call), position);
  if (omission) facts.omissions[position] = { ...omission, needsLater: true };
}

function isWorthTracing(subject: Subject, position: number, isLast: boolean): boolean {
  const { summary, signature, isChecked } = subject;
  const parameter = signature.parameters[position]!;
  // An optional parameter is of interest only for the result that it decides, or as a callback that has no type.
  if (parameter.optional) return isLast && (maySplit(subject) || isOpen(parameter)) && mayAskAbout(summary, position);
  if (summary.isStub) return false;
  if (isChecked) return isLast && isUntyped(parameter) && mayAskAbout(summary, position);
  if (mayAskAbout(summary, position)) return true;
  const uses = summary.usesOfParameter(position);
  if (isVague(parameter) && uses.some((use) => use.role === "iterated" && !needsValue(use))) return true;
  if (uses.some(getsFallback)) return true;
  if (isVague(parameter) && mayBeHeldOff(uses)) return true;
  if (!summary.parameters[position] || uses.some(needsValue)) return false;
  if (isOpen(parameter) || (isLast && isCalledOptional(subject, position))) return true;
  return isLast && (mayBeLeftToCallees(subject, parameter, uses) || fewestArguments(summary) <= position);
}

/** A typed argument that the code never asks for is optional only if each function that gets it says so. */
function mayBeLeftToCallees(subject: Subject, parameter: Parameter, uses: Use[]): boolean {
  const mayBeOptions = isVague(parameter) || unionMembers(parameter.type).some(({ kind }) => kind === "object");
  if (mayBeOptions) return uses.some(({ role }) => role === "argument");
  const hasKnownCallee = (use: Use): boolean =>
    use.role === "argument" && passingOf(subject, use.call, use.position).callee !== undefined;
  return uses.some(hasKnownCallee) && uses.every((use) => use.role === "tested" || hasKnownCallee(use));
}

/** Whether a later use may never meet the missing argument: after `x = parse(x)`, `x |= 0` or `if (isShape(x))`. */
export function mayBeHeldOff(uses: Use[]): boolean {
  const holdsOff = (use: Use): boolean =>
    use.role === "argument"
      ? subjectOfPredicate(use.call) === use.node
      : use.role === "assigned" || use.role === "changed";
  const firstNeed = uses.find(needsValue);
  const first = uses.find(holdsOff);
  return first !== undefined && (!firstNeed || first.node.pos < firstNeed.node.pos);
}

/** `options = copy(options) || {}`, after which the name no longer stands for the argument. */
const getsFallback = (use: Use): boolean => use.role === "assigned" && isFallback(assignedValue(use.assignment));

/** No type is written for it, or only `*`. */
const isOpen = ({ type }: Parameter): boolean => isKeyword(type, "any");

/** Whether the code may ask about the argument at `position`. That is far cheaper to learn than how it does. */
export function mayAskAbout(summary: Summary, position: number): boolean {
  return summary.readsArguments || summary.usesOfParameter(position).some(mayAsk);
}

export function mayAsk(use: Use): boolean {
  if (use.role === "tested") return use.test.asks !== "value" || isFlagTest(use.test);
  // It may be tested under its new name.
  if (use.role === "stored") return ts.isVariableDeclaration(use.target.parent);
  return use.role === "defaulted" || isOptionalUse(use) || isCopied(use);
}

/** With `end`, the call stops before `position`. Without it, only that one argument is `undefined`. */
function addTrace(facts: Facts, subject: Subject, position: number, end: number | undefined): void {
  const wholeCount = end ?? subject.signature.parameters.length;
  const absent = Array.from({ length: (end ?? position + 1) - position }, (_each, at) => position + at);
  const call = { absent, counts: [end === undefined ? wholeCount : position], wholeCount };
  let trace = traceCall(subject.summary, call);
  // `if (data == null && options == null) throw …` is no answer to a call that has `data`.
  if (trace.refuses === "sometimes" && isRequiredAndAskedFor(subject, position - 1)) {
    trace = traceCall(subject.summary, { ...call, given: position - 1, notOfKind: "null" });
  }
  const omission = omissionOf(subject, trace, position);
  if (!omission) return;
  if (trace.asksForCount) omission.isByCount = !takesUndefined(subject, absent, wholeCount);
  followDoubts(subject, omission, call, position);
  if (omission.test === "truth" && isExtraFlag(subject.summary, position)) omission.isExtraFlag = true;
  const followsOptional = omission.test !== undefined && position > 0 && isCalledOptional(subject, position - 1);
  if (followsOptional || isCalledOptional(subject, position)) omission.isCalledOptional = true;
  facts.omissions[position] = omission;
  const mayDecide = end !== undefined && omission.test !== undefined && !facts.split;
  if (mayDecide && maySplit(subject)) Object.assign(facts, splitFacts(subject, position, trace));
}

function isRequiredAndAskedFor({ summary, signature }: Subject, position: number): boolean {
  if (position < 0 || signature.parameters[position]!.optional) return false;
  return summary.usesOfParameter(position).some((use) => use.role === "tested" && use.test.asks === "absence");
}

function takesUndefined({ summary }: Subject, absent: number[], wholeCount: number): boolean {
  const { fails, refuses, lacks, emptyResults, answers } = traceCall(summary, {
    absent,
    counts: [wholeCount],
    wholeCount,
  });
  const isUsed = lacks.some(({ uses, passedOn }) => uses.size + passedOn.length > 0);
  return !fails && !refuses && !isUsed && emptyResults.size + answers.length === 0;
}

/** A function that is there to throw. */
export function refusal({ summary }: Subject): Pick<CallFacts, "neverReturns"> | undefined {
  return neverReturns(summary) ? { neverReturns: true } : undefined;
}

/** A question that a missing value answers with yes. */
export function affirmation({ summary }: Subject): Pick<CallFacts, "affirmsAbsent"> | undefined {
  return affirmsAbsent(summary) ? { affirmsAbsent: true } : undefined;
}
