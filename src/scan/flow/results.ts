// What the code gives a result or a property.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import type { Invocation } from "../../code/lists.js";
import { firstValueOf, positionIn } from "../../code/origins.js";
import { bindingOf, isGlobal } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { asAccess, type FunctionCode, isFunctionValue, isNullish } from "../../syntax/nodes.js";
import type { CallContext, Subject } from "../calls/subject.js";
import { sourcesOfResult } from "./result-sources.js";
import { staysAsItIs } from "./unchanged.js";
import { valueOf } from "./values.js";
import { awaitedWordOf, vagueWordOf } from "./words.js";

export function returnedValues(context: CallContext, code: FunctionCode, slot: Slot): Flow | undefined {
  const summary = summaryOf(code);
  const word = summary.returnsDirectly ? vagueWordOf(slot) : awaitedWordOf(slot);
  if (!word || code.asteriskToken || summary.returns.length === 0) return undefined;
  const values = summary.returns.map(({ value }) => valueOf(context, value));
  return {
    kind: "given",
    word,
    values,
    orUndefined: summary.hasBareReturn,
    sources: sourcesOfResult(context, summary),
  };
}

/** A getter's `@type`. */
export function noteReturnedValues(context: CallContext, code: FunctionCode, slot: Slot): void {
  slot.flow = returnedValues(context, code, slot);
}

/** A variable's or a property's `@type`. An empty value says nothing of what is put there later. */
export function noteGivenValue(context: CallContext, value: ts.Expression, slot: Slot): void {
  const word = vagueWordOf(slot);
  const isEmptyObject = ts.isObjectLiteralExpression(value) && value.properties.length === 0;
  if (!word || isNullish(value) || isEmptyObject) return;
  // Anyone may add keys to a stored object.
  slot.flow = { kind: "given", word, values: [{ ...valueOf(context, value), form: undefined }], orUndefined: false };
}

/** `function checked(value) { …; return value; }` */
export function returnedArgument({ summary, signature }: Subject, result: Slot): Flow | undefined {
  const { code, returns } = summary;
  const position = positionIn(code, summary.returnedBinding);
  if (position === undefined || !summary.returnsDirectly || ts.isAccessor(code)) return undefined;
  if (!returns.at(-1)!.isCertain || summary.hasBareReturn || code.parameters[position]!.initializer) return undefined;
  const { type, rest } = signature.parameters[position] ?? {};
  if (rest || type?.kind !== "slot" || !saysLittle(type) || !(result.hole || saysLittle(result))) return undefined;
  const doesNothingElse = summary.soleExpression !== undefined;
  return staysAsItIs(summary, position, 0) ? { kind: "argument", position, doesNothingElse } : undefined;
}

const saysLittle = (slot: Slot): boolean => isKeyword(slot, "any") || vagueWordOf(slot) !== undefined;

/** Each `return` gives `new Promise(…)`, `Promise.resolve(…)` or `Promise.reject(…)`, and one gives the first. */
export function resolvedValues({ summary, context }: Subject, result: Slot): Flow | undefined {
  const { code, returns, hasBareReturn } = summary;
  if (!result.hole || code.asteriskToken || hasBareReturn || !returns.at(-1)?.isCertain) return undefined;
  const promises = returns.map(({ value }) => onlyValueOf(value));
  if (!promises.some(ts.isNewExpression)) return undefined;
  const found = promises.map(resolvingCalls);
  if (!found.every((each) => each !== undefined)) return undefined;
  const calls = found.flat();
  const args = calls.flatMap((call) => call.arguments?.[0] ?? []);
  if (calls.length === 0 || args.some(ts.isSpreadElement)) return undefined;
  return {
    kind: "resolved",
    values: args.map((each) => valueOf(context, each)),
    orUndefined: args.length < calls.length,
  };
}

/** What a variable that is never changed starts with, unless it gets members. */
function onlyValueOf(value: ts.Expression): ts.Expression {
  const variable = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  const first = variable && firstValueOf(variable);
  if (!first || !ts.isNewExpression(first) || changesOf(variable).length > 1) return value;
  const getsMember = (use: Use): boolean => use.role === "member" && assignmentOf(useOf(use.access)) !== undefined;
  return usesOf(variable).some(getsMember) ? value : first;
}

/** Nothing for another kind of value, or where `resolve` is handed on. */
function resolvingCalls(promise: ts.Expression): Invocation[] | undefined {
  if (ts.isCallExpression(promise)) {
    const method = asAccess(promise.expression);
    if (!method || !isGlobal(method.holder, "Promise")) return undefined;
    if (method.name === "reject") return [];
    return method.name === "resolve" ? [promise] : undefined;
  }
  if (!ts.isNewExpression(promise) || !isGlobal(promise.expression, "Promise")) return undefined;
  const executor = promise.arguments?.[0];
  if (!executor || !isFunctionValue(executor) || summaryOf(executor).readsArguments) return undefined;
  const uses = summaryOf(executor).usesOfParameter(0);
  const calls = uses.flatMap((use) => (use.role === "called" ? use.call : []));
  return calls.length === uses.length ? calls : undefined;
}
