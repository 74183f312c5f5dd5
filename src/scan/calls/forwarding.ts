// `return this.request("GET", url, options, done)`: the function that gets the last arguments decides what they may be.
import { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { functionAround } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import type { CallFacts, Forwarding, Passing } from "../../model/call-facts.js";
import { asAccess } from "../../syntax/nodes.js";
import { calleeOf, passingOf } from "./omissions.js";
import type { Subject } from "./subject.js";

export function forwarding(subject: Subject): Pick<CallFacts, "forwarding"> | undefined {
  if (subject.isChecked || subject.signature.parameters.length === 0) return undefined;
  const found = ofList(subject) ?? ofNamed(subject);
  return found && { forwarding: found };
}

/** `other(a, b)`, where nothing else is done with `a` and `b`, and they end both lists. */
function ofNamed(subject: Subject): Forwarding | undefined {
  const { summary, signature } = subject;
  let from = signature.parameters.length - 1;
  const last = summary.readsArguments ? undefined : onlyUse(summary, from);
  if (last?.role !== "argument" || last.position !== last.call.arguments!.length - 1) return undefined;
  const { callee, position } = passingOf(subject, last.call, last.position);
  if (!callee) return undefined;
  let to = position;
  const precedes = (use: Use | undefined): boolean =>
    use?.role === "argument" && use.call === last.call && use.position === last.position - (position - to) - 1;
  while (from > 0 && to > 0 && precedes(onlyUse(summary, from - 1))) {
    from--;
    to--;
  }
  return { from, to: { callee, position: to }, keepsCount: false, result: useOfResult(last.call) };
}

/** The one use of an argument. After a plain `x = …`, its name stands for something else. */
function onlyUse(summary: Summary, position: number): Use | undefined {
  const [first, second] = summary.usesOfParameter(position);
  if (!second || summary.code.parameters[position]!.initializer) return second ? undefined : first;
  if (second.role !== "assigned" || functionAround(second.node) !== summary.code) return undefined;
  const { assignment } = second;
  const later = usesOf(summary.parameters[position]).slice(2);
  const guards = guardsOf(assignment);
  const block = assignment.parent.parent;
  const isCovered = ({ node }: Use): boolean =>
    node.pos >= assignment.end && (guards.length === 0 || node.end <= block.end);
  return ts.isBlock(block) && later.every(isCovered) ? first : undefined;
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
