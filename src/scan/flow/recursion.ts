// A function's calls of itself. The compiler gives up on a result that depends on itself.
import { ts } from "ts-morph";
import { type Invocation, within } from "../../code/lists.js";
import { isSameValue } from "../../code/origins.js";
import { isOwnCall, memberNameOf } from "../../code/own-calls.js";
import type { Summary } from "../../code/summary.js";
import type { Recursion } from "../../model/flow.js";
import { asAccess, isAssignment, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";

export function recursionsOf({ summary, signature, context }: Subject): Recursion[] {
  // Where an argument decides the result, one overload's call may end in the other.
  if (summary.returns.length === 0 || signature.code?.split) return [];
  const calls = callsOfItself(summary);
  if (calls.length === 0) return [];
  const results = summary.returns.flatMap(({ value }) => branchesOf(value));
  if (results.every((each) => calls.includes(each as Invocation))) return [];
  return calls.map((call) => ({ ...context.range(call.expression), isReturned: results.includes(call) }));
}

function callsOfItself(summary: Summary): Invocation[] {
  const { code, lists } = summary;
  const names = [memberNameOf(code), plainName(code.name)];
  const target = isAssignment(code.parent) ? code.parent.left : undefined;
  return within(lists.calls, code.body!).filter((call) => {
    const name = asAccess(call.expression)?.name ?? plainName(call.expression);
    if (name === undefined || !names.includes(name) || !ts.isCallExpression(call)) return false;
    return isOwnCall(summary, call) || (target !== undefined && isSameValue(target, call.expression));
  });
}

function branchesOf(value: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(value);
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [node];
}
