import { ts } from "ts-morph";
import { type Change, changesOf } from "../../code/changes.js";
import { originOf } from "../../code/origins.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import type { Delivery, Value } from "../../model/flow.js";
import { isEmptyLiteral, isFallback, isNullish, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { CallContext } from "../calls/subject.js";
import { plainType } from "../tags/literals.js";
import { keysAddedTo } from "./added-keys.js";

/** `self` is the `this` of the function whose slot the value flows into. */
export function valueOf(context: CallContext, expression: ts.Expression, self?: Binding): Value {
  const value = { ...context.range(expression), type: plainType(expression, false), form: formOf(expression, self) };
  const variable = ts.isIdentifier(expression) && !value.form ? bindingOf(expression) : undefined;
  if (!variable || variable.kind === "global") return value;
  const laterValues = laterValuesOf(variable).map((each) => context.range(each));
  return { ...value, laterValues, addedKeys: keysAddedTo(variable, expression) };
}

/** The compiler follows the assignments to a variable that starts empty, and a default is of the variable's kind. */
function laterValuesOf(variable: Binding): ts.Expression[] {
  const changes = changesOf(variable);
  const isLater = ({ code }: Change): boolean => !ts.isVariableDeclaration(code);
  const first = changes.find((each) => !isLater(each))?.value;
  if (variable.kind !== "parameter" && (!first || isNullish(first))) return [];
  const isDefault = (value: ts.Expression): boolean =>
    isEmptyLiteral(value) || (isFallback(value) && bindingOf(value.left) === variable);
  const values = changes.filter(isLater).flatMap(({ value }) => value ?? []);
  return values.filter((value) => !isNullish(value) && !isDefault(value));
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
