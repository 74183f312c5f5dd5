// `deprecate(function (a, b) { … }, "…")`: a wrapper that changes neither the arguments nor the result.
import { ts } from "ts-morph";
import { asAccess, type FunctionCode, isFunctionValue, withoutParentheses } from "../syntax/nodes.js";
import { changesOf } from "./changes.js";
import { callsHelper } from "./helpers.js";
import { functionNamedBy } from "./origins.js";
import { type Binding, bindingOf } from "./scopes.js";
import { type Summary, summaryOf } from "./summary.js";

/** The function that takes the calls of what `call` makes. */
export function functionPassedThrough(call: ts.Node): ts.Expression | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const position = call.arguments.findIndex(isFunctionValue);
  if (position < 0 || call.arguments.findLastIndex(isFunctionValue) !== position) return undefined;
  const maker = functionNamedBy(bindingOf(call.expression));
  const isPassed = maker ? passesThrough(summaryOf(maker), position) : callsHelper(call, "deprecate");
  return isPassed ? call.arguments[position] : undefined;
}

function passesThrough(maker: Summary, position: number): boolean {
  const wrapper = functionMadeBy(maker);
  const given = maker.parameters[position];
  if (!wrapper || !given || changesOf(given).length > 0) return false;
  return onlyForwards(summaryOf(wrapper), given);
}

/** Not one that its maker goes on to name, since that may give it members. */
function functionMadeBy(maker: Summary): FunctionCode | undefined {
  const value = onlyResultOf(maker);
  if (!value || isFunctionValue(value)) return value;
  const name = bindingOf(value);
  return name?.references.length === 1 ? functionNamedBy(name) : undefined;
}

/** `return inner.apply(this, arguments)`, `return inner(...args)` */
function onlyForwards(wrapper: Summary, inner: Binding): boolean {
  const call = onlyResultOf(wrapper);
  const [first] = wrapper.code.parameters;
  const list = first?.dotDotDotToken ? wrapper.parameters[0] : wrapper.argumentsObject;
  if (!call || !ts.isCallExpression(call) || list?.references.length !== 1) return false;
  // A wrapper that names an argument may check it or change it.
  if (wrapper.parameters.some((each) => each !== list && each?.references.length !== 0)) return false;
  const [only, second] = call.arguments;
  const method = asAccess(call.expression);
  if (method?.name === "apply") return bindingOf(method.holder) === inner && bindingOf(second) === list;
  const isSpread = only !== undefined && !second && ts.isSpreadElement(only) && bindingOf(only.expression) === list;
  return isSpread && bindingOf(call.expression) === inner;
}

function onlyResultOf({ onlyReturn, returnsDirectly, hasBareReturn }: Summary): ts.Expression | undefined {
  return onlyReturn && returnsDirectly && !hasBareReturn ? withoutParentheses(onlyReturn.value) : undefined;
}
