import { ts } from "ts-morph";
import { originOf } from "../../code/origins.js";
import type { Delivery, Value } from "../../model/flow.js";
import { isNullish, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { CallContext } from "../calls/subject.js";
import { plainType } from "../tags/literals.js";
import { type Binding } from "../../code/scopes.js";

/** `self` is the `this` of the function whose slot the value flows into. */
export function valueOf(context: CallContext, expression: ts.Expression, self?: Binding): Value {
  return { ...context.range(expression), type: plainType(expression, false), form: formOf(expression, self) };
}

function formOf(expression: ts.Expression, self: Binding | undefined): Value["form"] {
  const node = withoutParentheses(expression);
  if (isNullish(node)) return "nothing";
  if (ts.isObjectLiteralExpression(node)) {
    const showsAllKeys = node.properties.every(({ name }) => plainName(name) !== undefined);
    return showsAllKeys && node.properties.length > 0 ? "whole object" : undefined;
  }
  const origin = self && originOf(node);
  return origin && origin.root === self && origin.path.length === 0 ? "this" : undefined;
}

/** Nothing if a spread hides which argument goes where. */
export function deliveryOf(context: CallContext, args: readonly ts.Expression[], self: Binding): Delivery | undefined {
  return args.some(ts.isSpreadElement) ? undefined : { args: args.map((each) => valueOf(context, each, self)) };
}
