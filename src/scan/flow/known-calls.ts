// Calls whose form shows their result. The compiler has `any` for them where it does not know the receiver.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { moduleHeldBy } from "../../code/modules.js";
import { bindingOf } from "../../code/scopes.js";
import { useOf } from "../../code/uses.js";
import type { KnownCall } from "../../model/flow.js";
import { PROMISE_PACKAGES } from "../../model/well-known.js";
import { asAccess, isFunctionValue } from "../../syntax/nodes.js";
import type { CallContext } from "../calls/subject.js";
import { isText } from "./conversions.js";
import { mayBeBuilderStep, stringMethodOf } from "./string-methods.js";

/** A result that is used so ends up in no type. */
const PASSING_ROLES = new Set(["statement", "tested", "argument", "key"]);

export function knownCalls(context: CallContext, { calls }: NodeLists): KnownCall[] {
  const found: KnownCall[] = [];
  for (const call of calls) {
    const known = textResultOf(call) ?? promiseResultOf(call);
    if (known && !PASSING_ROLES.has(useOf(call).role)) found.push({ ...context.range(call), ...known });
  }
  return found;
}

type Result = Pick<KnownCall, "method" | "result" | "overrules">;

function textResultOf(call: Invocation): Result | undefined {
  const method = stringMethodOf(call);
  if (!method) return resultAfterSplit(call);
  return mayBeBuilderStep(call) ? undefined : { method: method.name, result: method.result };
}

/** To the compiler, a split's first and last parts may be missing, and all that is joined to it is a string. */
function resultAfterSplit({ expression, arguments: args }: Invocation): Result | undefined {
  if (!ts.isPropertyAccessExpression(expression) || !ts.isCallExpression(expression.expression)) return undefined;
  if (stringMethodOf(expression.expression)?.name !== "split") return undefined;
  const { text: name } = expression.name;
  if (name === "pop" || name === "shift") return { method: "split", result: "string", overrules: true };
  const isMixed = name === "concat" && !args?.every(isText);
  return isMixed ? { method: "split", result: "any[]", overrules: true } : undefined;
}

/** A library's promise has further methods, such as `spread`. */
const OPEN_PROMISE = "globalThis.Promise<any> & Record<string, any>";

/** Only the last call of a chain counts, since the `then` of a typed promise gives the platform's. */
function promiseResultOf(call: Invocation): Result | undefined {
  return makesPromise(call) && useOf(call).role !== "member" ? { result: OPEN_PROMISE } : undefined;
}

const CHAINING_METHODS = new Set(["then", "catch", "finally"]);
const MAKING_METHODS = new Set(["resolve", "reject", "all", "race", "try", "map", "each", "props", "delay"]);

/** `new Bluebird(…)`, `new this.Promise(…)`, `Bluebird.resolve(…)`, `sent.then(() => …)` */
function makesPromise(call: Invocation): boolean {
  const { expression: callee } = call;
  if (ts.isNewExpression(call)) return isPromiseClass(callee);
  if (!ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(call)) return false;
  const { text: method } = callee.name;
  if (method === "then" && call.arguments.some(isFunctionValue)) return true;
  if (CHAINING_METHODS.has(method))
    return ts.isCallOrNewExpression(callee.expression) && makesPromise(callee.expression);
  return MAKING_METHODS.has(method) && isPromiseClass(callee.expression);
}

function isPromiseClass(value: ts.Expression): boolean {
  const variable = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  return variable ? PROMISE_PACKAGES.has(moduleHeldBy(variable) ?? "") : asAccess(value)?.name === "Promise";
}
