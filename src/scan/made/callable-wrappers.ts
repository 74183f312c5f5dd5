// `return new Proxy(Class, { apply(Target, self, args) { return new Target(...args); } })`
import { ts } from "ts-morph";
import { positionIn } from "../../code/origins.js";
import { bindingOf, isGlobal } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import type { Effect } from "../../model/made-members.js";
import { isFunctionCode, plainName, propertyValue } from "../../syntax/nodes.js";

/** A function that gives back the class that it gets, as one that also works without `new`. */
export function asCallableWrapper({ code, onlyReturn }: Summary): Effect | undefined {
  const made = onlyReturn?.value;
  if (!made || !ts.isNewExpression(made) || !isGlobal(made.expression, "Proxy")) return undefined;
  const [wrapped, traps] = made.arguments ?? [];
  const position = positionIn(code, bindingOf(wrapped));
  if (position === undefined || !traps || !ts.isObjectLiteralExpression(traps)) return undefined;
  const property = traps.properties.find(({ name }) => plainName(name) === "apply");
  const trap = property && propertyValue(property);
  if (!trap || !isFunctionCode(trap)) return undefined;
  const { parameters, soleExpression: result } = summaryOf(trap);
  if (!result || !ts.isNewExpression(result)) return undefined;
  const [list, other] = result.arguments ?? [];
  const passesAll = list && !other && ts.isSpreadElement(list) && bindingOf(list.expression) === parameters[2];
  const makesWrapped = [parameters[0], bindingOf(wrapped)].includes(bindingOf(result.expression));
  return passesAll && makesWrapped ? { kind: "callable", target: { position, side: "statics" } } : undefined;
}
