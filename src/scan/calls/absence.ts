// What a function does when its last arguments are left out, one after the other.
import { ts } from "ts-morph";
import type { Known } from "../../code/known.js";
import type { Invocation } from "../../code/lists.js";
import { originOf, pathOf } from "../../code/origins.js";
import { scopeOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Trace, traceCall } from "../../code/trace.js";
import { isCopied, isOptionalUse, type Use } from "../../code/uses.js";
import type { Callee, CallFacts, Passing } from "../../model/call-facts.js";
import { maySplit, splitAt } from "./split-results.js";
import type { Subject } from "./subject.js";

/** Each parameter costs a trace of the body, so only this many of the last are tried. */
const MOST_PARAMETERS = 8;

type Facts = Pick<CallFacts, "absence" | "passedOn" | "split">;

export function absentArguments(subject: Subject, { callbacks }: CallFacts): Facts | undefined {
  const { summary, signature, isChecked } = subject;
  const { parameters } = signature;
  const facts: Facts = { absence: [], passedOn: [] };
  const wholeCount = parameters.at(-1)?.rest ? parameters.length - 1 : parameters.length;
  for (let position = wholeCount - 1; position >= Math.max(0, wholeCount - MOST_PARAMETERS); position--) {
    const { optional } = parameters[position]!;
    if (isChecked && !optional) break;
    // An optional parameter is of interest only for the result that it decides, or as a callback.
    const mayTellMore = maySplit(subject) || callbacks.includes(position);
    if (optional && !(mayTellMore && mayAskAbout(summary, position))) continue;
    const trace = traceWithout(subject, position, wholeCount);
    if (trace.fails && !optional && !summary.readsArguments) break;
    if (!trace.fails) addFacts(facts, subject, position, trace);
  }
  return facts.absence.length > 0 ? facts : undefined;
}

/** Whether the code may ask about the argument at `position`. That is far cheaper to learn than how it does. */
export function mayAskAbout(summary: Summary, position: number): boolean {
  return summary.readsArguments || summary.usesOfParameter(position).some(mayAsk);
}

function mayAsk(use: Use): boolean {
  if (use.role === "tested") return use.test.asks !== "value";
  // It may be tested under its new name.
  if (use.role === "stored") return ts.isVariableDeclaration(use.target.parent);
  if (use.role === "argument" && use.position === 0) return true;
  return use.role === "defaulted" || isOptionalUse(use) || isCopied(use);
}

/** A call with only the arguments before `position`. A parameter with a default value is never absent. */
function traceWithout({ summary, signature }: Subject, position: number, wholeCount: number): Trace {
  const bindings = summary.parameters;
  const known: Known = new Map(
    bindings.flatMap((binding, at) => {
      const isAbsent = binding && at >= position && at < wholeCount && !summary.code.parameters[at]!.initializer;
      return isAbsent ? [[binding, "absent"] as const] : [];
    }),
  );
  const optional = new Set(bindings.filter((_binding, at) => signature.parameters[at]?.optional));
  return traceCall(summary, { known, counts: [position], wholeCount, optional });
}

function addFacts(facts: Facts, subject: Subject, position: number, trace: Trace): void {
  const binding = subject.summary.parameters[position];
  const test = binding && trace.tests.get(binding);
  const calls = (binding && trace.passedOn.get(binding)) ?? [];
  facts.absence[position] = test ?? (trace.asksForCount ? "count" : undefined);
  facts.passedOn[position] = calls.map((each) => passingOf(subject, each.call, each.position));
  if (facts.absence[position] && maySplit(subject)) facts.split ??= splitAt(subject, position, trace);
}

function passingOf(subject: Subject, call: Invocation, position: number): Passing {
  const whole = subject.summary.soleExpression;
  const isWholeBody = whole !== undefined && ts.isCallOrNewExpression(whole);
  return { callee: calleeOf(subject, call.expression), position, isWholeBody };
}

function calleeOf({ summary, context }: Subject, expression: ts.Expression): Callee | undefined {
  const written = pathOf(expression);
  if (!written) return { kind: "base" };
  const { root, path } = written;
  if (root.kind !== "this" && context.isTopLevel(root)) return { kind: "named", names: [root.name, ...path] };
  const origin = originOf(expression)!;
  const isOwnMethod = origin.root === scopeOf(summary.code).lookUp("this") && origin.path.length === 1;
  return isOwnMethod ? { kind: "method", name: origin.path[0]! } : undefined;
}
