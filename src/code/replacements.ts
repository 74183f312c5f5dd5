// `options = settle(options)`: a variable or a member that is replaced by what a function makes of it.
import { ts } from "ts-morph";
import type { Invocation } from "./lists.js";
import { functionNamedBy, isSameValue } from "./origins.js";
import { bindingOf } from "./scopes.js";
import { summaryOf } from "./summary.js";
import { type Use, useOf } from "./uses.js";

/** The position of the argument that the call's result replaces. */
export function positionReplacedBy(call: Invocation): number | undefined {
  const use = useOf(call);
  const target = use.role === "stored" && ts.isCallExpression(call) ? use.target : undefined;
  const position =
    target && ts.isExpression(target) ? call.arguments!.findIndex((each) => isSameValue(each, target)) : -1;
  return position < 0 ? undefined : position;
}

/** Whether the callee shows that it only asks about an object at `position`, and returns it as it is. */
export function givesBack(call: Invocation, position: number): boolean {
  const callee = functionNamedBy(bindingOf(call.expression));
  const uses = callee ? summaryOf(callee).usesOfParameter(position) : [];
  return uses.some(isResult) && uses.every((use) => use.role === "tested" || isResult(use));
}

/** `return x`, `return x || y`, `return a ? x : y` */
function isResult(use: Use): boolean {
  const { parent } = use.node;
  if (use.role === "defaulted") return isResult(useOf(use.whole));
  return use.role === "other" && ts.isConditionalExpression(parent) ? isResult(useOf(parent)) : use.role === "returned";
}
