// `if (arguments.length === 0) return all`, before code that needs all the arguments.
import { traceCall } from "../../code/trace.js";
import type { Use } from "../../code/uses.js";
import type { CallFacts, ShortCall } from "../../model/call-facts.js";
import { isUntyped } from "./callbacks.js";
import { readsOnlyCount } from "./kinds.js";
import { omissionOf } from "./omissions.js";
import type { Subject } from "./subject.js";

export function shortCalls(subject: Subject): Pick<CallFacts, "shortCalls"> | undefined {
  const { summary, signature, isChecked } = subject;
  const lastRequired = signature.parameters.findLastIndex(({ optional, rest }) => !optional && !rest);
  const returnsEarly = summary.returnsDirectly && summary.returns.some(({ isLast }) => !isLast);
  if (isChecked || lastRequired < 1 || !returnsEarly) return undefined;
  const found = Array.from({ length: lastRequired }, (_each, count) => callOfLength(subject, count) ?? []).flat();
  return found.length > 0 ? { shortCalls: found } : undefined;
}

const asksIfGiven = (use: Use): boolean => use.role === "tested" && ["truth", "absence"].includes(use.test.asks);

function callOfLength(subject: Subject, count: number): ShortCall | undefined {
  const { summary, signature, context } = subject;
  const wholeCount = signature.parameters.length;
  // Code that does without its first argument may merely survive, unless it counts them.
  const isAsked =
    count > 0 && isUntyped(signature.parameters[count]!) && summary.usesOfParameter(count).some(asksIfGiven);
  if (!isAsked && !(summary.readsArguments && readsOnlyCount(summary))) return undefined;
  const absent = [...signature.parameters.keys()].slice(count);
  const trace = traceCall(summary, { absent, counts: [count], wholeCount });
  const hasOwnWay = trace.leavesEarly && trace.doesWork && (isAsked || trace.countsNext);
  const usesAbsent = trace.lacks.some(
    ({ uses, passedOn, handedTo, isNeeded }) => isNeeded || uses.size + passedOn.length + handedTo.length > 0,
  );
  const givesUp = trace.refuses !== undefined || trace.emptyResults.size > 0 || trace.returns.has(undefined);
  if (!hasOwnWay || givesUp || usesAbsent) return undefined;
  const omission = omissionOf(subject, trace, count);
  return omission && { count, omission, values: [...trace.returns].map((value) => context.range(value!)) };
}
