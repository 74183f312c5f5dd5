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
import { stringMethodOf } from "./string-methods.js";

/** A result that is used so ends up in no type. */
const PASSING_ROLES = new Set(["statement", "tested", "argument", "key"]);

export function knownCalls(context: CallContext, { calls }: NodeLists): KnownCall[] {
  const found: KnownCall[] = [];
  for (const call of calls) {
    const method = stringMethodOf(call);
    const result = method?.result ?? (makesPromise(call) ? "globalThis.Promise<any>" : undefined);
    if (result && !PASSING_ROLES.has(useOf(call).role))
      found.push({ ...context.range(call), method: method?.name, result });
  }
  return found;
}

const MAKING_METHODS = new Set(["resolve", "reject", "all", "race", "try", "map", "each", "props", "delay"]);

/** `new Bluebird(…)`, `new this.Promise(…)`, `Bluebird.resolve(…)`, `sent.then(() => …)` */
function makesPromise(call: Invocation): boolean {
  const { expression: callee } = call;
  if (ts.isNewExpression(call)) return isPromiseClass(callee);
  if (!ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(call)) return false;
  const { text: method } = callee.name;
  if (method === "then") return call.arguments.some(isFunctionValue);
  return MAKING_METHODS.has(method) && isPromiseClass(callee.expression);
}

function isPromiseClass(value: ts.Expression): boolean {
  const variable = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  return variable ? PROMISE_PACKAGES.has(moduleHeldBy(variable) ?? "") : asAccess(value)?.name === "Promise";
}
