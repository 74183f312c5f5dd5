// `Shape.prototype.width = accessor("width")`, where that call makes a method which may return `this`. The compiler
// cannot write such a result.
import { ts } from "ts-morph";
import { namesCode } from "../../code/modules.js";
import { functionNamedBy } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type FunctionCode, isFunctionValue } from "../../syntax/nodes.js";

export function methodMadeBy(call: ts.Expression): FunctionCode | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const maker = functionNamedBy(bindingOf(call.expression));
  const made = maker && summaryOf(maker).returnsDirectly ? summaryOf(maker).onlyReturn?.value : undefined;
  if (!made || !ts.isFunctionExpression(made) || !summaryOf(made).mayReturnThis) return undefined;
  // A wrapper of another function has rules of its own.
  return call.arguments.some((each) => isFunctionValue(each) || namesCode(each)) ? undefined : made;
}
