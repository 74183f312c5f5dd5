// `return this.request("GET", url, options, done)`: the function that gets the last arguments decides what they may be.
import { ts } from "ts-morph";
import { isOwnCall } from "../../code/own-calls.js";
import { functionAround } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import type { CallFacts, Forwarding, Passing } from "../../model/call-facts.js";
import { asAccess } from "../../syntax/nodes.js";
import { readsOnlyCount } from "./kinds.js";
import { calleeOf, passingOf } from "./omissions.js";
import type { Subject } from "./subject.js";

export function forwarding(subject: Subject): Pick<CallFacts, "forwarding"> | undefined {
  if (subject.isChecked || subject.signature.parameters.length === 0) return undefined;
  const found = ofList(subject) ?? ofNamed(subject);
  return found && { forwarding: found };
}

/** `other(a, b)`, where `a` and `b` end the list of parameters, and nothing else is done with them. */
function ofNamed(subject: Subject): Forwarding | undefined {
  const { summary, signature } = subject;
  const last = signature.parameters.length - 1;
  // Code that counts its arguments may refuse a shorter call.
  if (summary.readsArguments && !(signature.parameters[last]!.optional && readsOnlyCount(summary))) return undefined;
  const [end, other] = usesOfArgument(summary, last);
  if (end?.role !== "argument" || other) return undefined;
  const { callee, position } = passingOf(subject, end.call, end.position);
  if (!callee) return undefined;
  let count = 1;
  let isAskedFor = false;
  while (count <= Math.min(last, position) && !isAskedFor) {
    const uses = usesOfArgument(summary, last - count);
    const [use, another] = uses.filter((each) => each.role !== "tested" || each.test.asks !== "absence");
    if (use?.role !== "argument" || another || use.call !== end.call || use.position !== end.position - count) break;
    // Only the first is there in every shorter call, whatever the code does without it.
    isAskedFor = uses.length > 1;
    count++;
  }
  return {
    from: last - count + 1,
    to: { callee, position: position - count + 1 },
    keepsCount: false,
    isAskedFor,
    addsArguments: end.position < end.call.arguments!.length - 1,
    result: useOfResult(end.call),
  };
}

/** Not those after a plain `x = …`, where the name stands for something else, nor `return new Itself(x)`. */
function usesOfArgument(summary: Summary, position: number): Use[] {
  const isStartedAgain = (use: Use): boolean =>
    use.role === "argument" &&
    use.position === position &&
    ts.isNewExpression(use.call) &&
    isOwnCall(summary, use.call);
  const uses = summary.usesOfParameter(position).filter((use) => !isStartedAgain(use));
  const at = uses.findIndex(({ role }) => role === "assigned");
  const change = uses[at];
  if (change?.role !== "assigned" || functionAround(change.node) !== summary.code) return uses;
  const { assignment } = change;
  const block = assignment.parent.parent;
  const isCovered = ({ node }: Use): boolean => node.pos >= assignment.end && node.end <= block.end;
  return ts.isBlock(block) && uses.slice(at + 1).every(isCovered) ? uses.slice(0, at) : uses;
}

/** `other(...rest)`, `other.apply(this, arguments)` */
function ofList(subject: Subject): Forwarding | undefined {
  const { summary } = subject;
  const hasRest = summary.code.parameters.at(-1)?.dotDotDotToken !== undefined;
  const [use, other] = usesOf(hasRest ? summary.parameters.at(-1) : summary.argumentsObject);
  const from = hasRest ? summary.parameters.length - 1 : 0;
  const usesNamed = !hasRest && summary.parameters.some((each) => !each || each.references.length > 0);
  if (!use || other || usesNamed) return undefined;
  const method = use.role === "argument" && use.position === 1 ? asAccess(use.call.expression) : undefined;
  const found = (call: ts.Expression, to: Passing): Forwarding => ({
    from,
    to,
    keepsCount: true,
    result: useOfResult(call),
  });
  if (use.role === "argument" && method?.name === "apply")
    return found(use.call, { callee: calleeOf(subject, method.holder), position: 0 });
  const call = use.role === "spread" && ts.isCallOrNewExpression(use.into) ? use.into : undefined;
  const position = (call?.arguments?.length ?? 0) - 1;
  return call?.arguments![position] === use.node.parent ? found(call, passingOf(subject, call, position)) : undefined;
}

function useOfResult(call: ts.Expression): Forwarding["result"] {
  const { role } = useOf(call);
  if (role === "statement" || ts.isNewExpression(call)) return "same";
  return role === "returned" ? "returned" : "used";
}
