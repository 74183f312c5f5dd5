// Code that refuses to go on.
import { ts } from "ts-morph";
import { bindingOf } from "./scopes.js";
import type { Summary } from "./summary.js";

/** `new TypeError(…)`, which is thrown, or handed to a callback. */
export function makesError(node: ts.Node): boolean {
  return ts.isNewExpression(node) && bindingOf(node.expression)?.name.endsWith("Error") === true;
}

/** Whether a part of a function throws, or makes an error. */
export function mayRefuse(summary: Summary, part: ts.Node): boolean {
  const { exits, calls } = summary.lists;
  return summary.own(exits, part).some(ts.isThrowStatement) || summary.own(calls, part).some(makesError);
}
