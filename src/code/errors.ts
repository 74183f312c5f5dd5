// Code that refuses to go on.
import { ts } from "ts-morph";
import { asAccess, calleeName, isFallback, isNullish, plainName } from "../syntax/nodes.js";
import { callsHelper } from "./helpers.js";
import { holds, type Invocation } from "./lists.js";
import { moduleHeldBy } from "./modules.js";
import { firstValueOf, functionNamedBy, pathOf } from "./origins.js";
import { bindingOf, isGlobal } from "./scopes.js";
import { type Summary, summaryOf } from "./summary.js";
import { useOf } from "./uses.js";

/** `new TypeError(…)`, `Promise.reject(…)`, or a call of a function in sight that always throws. */
export function refusesAtOnce(call: Invocation): boolean {
  const name = bindingOf(call.expression)?.name ?? asAccess(call.expression)?.name;
  if (ts.isNewExpression(call)) return name?.endsWith("Error") === true && !isDefault(call);
  if (name?.endsWith("Error") && isGlobal(call.expression, name)) return true;
  if (isRejection(call)) return true;
  const callee = functionNamedBy(bindingOf(call.expression));
  const summary = callee && summaryOf(callee);
  return summary !== undefined && (neverReturns(summary) || (makesError(summary) && !isDefault(call)));
}

/** `reason = reason || timeout()`, `if (!reason) reason = timeout()` */
function isDefault(call: Invocation): boolean {
  const { parent } = call;
  const use = useOf(isFallback(parent) ? parent : call);
  return use.role === "stored" && bindingOf(use.target)?.kind === "parameter";
}

/** `return new Error(…)`, also by way of a variable. */
function makesError({ onlyReturn, returnedBinding }: Summary): boolean {
  const result = returnedBinding ? firstValueOf(returnedBinding) : onlyReturn?.value;
  return result !== undefined && ts.isNewExpression(result) && refusesAtOnce(result);
}

export const neverReturns = (summary: Summary): boolean =>
  summary.alwaysThrows && summary.returns.length === 0 && !summary.hasBareReturn;

const isRejection = (call: Invocation): boolean => calleeName(call) === "Promise.reject" || isRejectOfPromise(call);

/** The `reject(…)` of `new Promise((resolve, reject) => …)`. */
function isRejectOfPromise({ expression }: Invocation): boolean {
  const declaration = bindingOf(expression)?.declarations[0]?.parent;
  if (!declaration || !ts.isParameter(declaration) || declaration.parent.parameters[1] !== declaration) return false;
  const made = declaration.parent.parent;
  return ts.isNewExpression(made) && plainName(made.expression) === "Promise";
}

/** `catch (error) { if (!done) throw error; }`, `(error) => (done ? done(error) : reject(error))`: other code failed. */
export function relaysError({ code: traced }: Summary, code: ts.Node): boolean {
  const around = ts.findAncestor(code, (each) => ts.isCatchClause(each) || ts.isFunctionLike(each));
  if (around && ts.isCatchClause(around)) return true;
  const [argument] = ts.isCallExpression(code) && isRejection(code) ? code.arguments : [];
  const binding = bindingOf(ts.isThrowStatement(code) ? code.expression : argument);
  return binding?.kind === "parameter" && binding.scope.node !== traced && holds(traced, binding.scope.node);
}

/** Whether a call stands for its own sake, and names a function that linking may find to throw. */
export function mayNameRefusal(call: Invocation): boolean {
  const isWhole = ts.isExpressionStatement(call.parent) || ts.isReturnStatement(call.parent);
  return isWhole && pathOf(call.expression) !== undefined;
}

const REPORTING_METHODS = new Set<string | undefined>(["error", "warn", "fatal"]);

/** Whether code logs an error, emits one, or hands one to a callback. */
export function reportsError(summary: Summary, code: ts.Node): boolean {
  return summary.own(summary.lists.calls, code).some(({ expression: callee, arguments: args }) => {
    const method = asAccess(callee)?.name;
    const first = args?.[0];
    if (method === "emit") return first !== undefined && ts.isStringLiteralLike(first) && first.text === "error";
    if (REPORTING_METHODS.has(method)) return true;
    const isMessage =
      first !== undefined && !isNullish(first) && (ts.isStringLiteralLike(first) || ts.isTemplateExpression(first));
    return isMessage && bindingOf(callee)?.kind === "parameter";
  });
}

/** `assert(x)`, `invariant(x)`, `assert.ok(x)`, `assert.string(x)` */
export function isAssertion(call: Invocation): boolean {
  if (callsHelper(call, "assert")) return true;
  const callee = pathOf(call.expression);
  if (!callee || callee.path.length !== 1 || COMPARING_ASSERTIONS.test(callee.path[0]!)) return false;
  return /^(node:)?assert\b/.test(moduleHeldBy(callee.root) ?? callee.root.name);
}

const COMPARING_ASSERTIONS = /equal|ifError/i;

/** `assert.optionalString(x)` */
export const toleratesAbsence = ({ expression }: Invocation): boolean =>
  asAccess(expression)?.name.startsWith("optional") === true;
