// Parameters that are functions, or may be.
import { ts } from "ts-morph";
import { type Binding, scopeOf } from "../../code/scopes.js";
import { type Use, type UseAs, useOf } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { Delivery, Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { isGuard } from "../../syntax/nodes.js";
import { calleeOf } from "../calls/omissions.js";
import type { CallContext, Subject } from "../calls/subject.js";
import { isAlwaysReached } from "./destinations.js";
import { deliveryOf } from "./values.js";
import { vagueWordOf } from "./words.js";

/** Every call of a callback. Nothing if it is also stored or passed on, and may be called where we cannot see. */
export function callsOfCallback(subject: Subject, position: number, slot: Slot): Flow | undefined {
  const { summary, signature, context } = subject;
  const isCallback = vagueWordOf(slot) === "function" || signature.code?.callbacks.includes(position);
  if (!isCallback) return undefined;
  const self = scopeOf(summary.code).lookUp("this");
  const uses = summary.usesOfParameter(position).filter((use) => !keepsItHere(use));
  const calls = uses.map((use) => asCall(context, use, self));
  if (calls.length === 0 || !calls.every((each) => each !== undefined)) return undefined;
  return { kind: "called", calls, usesResult: usesResult(uses) };
}

/** Beside a call that stands alone, `return done(error)` only ends the function. */
function usesResult(uses: Use[]): boolean {
  const calls = uses.map((use) => (use.role === "member" ? useOf(use.access) : use) as UseAs<"called">);
  const roles = new Set(
    calls.map(({ call }) => useOf(isGuard(call.parent) && call.parent.right === call ? call.parent : call).role),
  );
  if (roles.has("statement")) roles.delete("returned");
  return [...roles].some((role) => role !== "statement");
}

/** `if (done)`, `done = options`, `done = done || noop` */
function keepsItHere(use: Use): boolean {
  if (use.role !== "defaulted") return use.role === "tested" || use.role === "assigned";
  const result = useOf(use.whole);
  if (result.role !== "stored") return result.role === "statement";
  return ts.isIdentifier(result.target) && result.target.text === (use.node as ts.Identifier).text;
}

/** `done(a)`, `done.call(receiver, a)` */
function asCall(context: CallContext, use: Use, self: Binding): Delivery | undefined {
  const isWithReceiver = use.role === "member" && use.name === "call";
  const called = isWithReceiver ? useOf(use.access) : use;
  if (called.role !== "called" || !ts.isCallExpression(called.call)) return undefined;
  const delivery = deliveryOf(context, called.call.arguments, self);
  if (!delivery || !isWithReceiver) return delivery;
  return { receiver: delivery.args[0], args: delivery.args.slice(1) };
}

/** `list.each(visit)`, `test = toFunction(test)`: what such a callback takes is up to the functions that get it. */
export function handedOnCallback(subject: Subject, position: number, slot: Slot): Flow | undefined {
  if (vagueWordOf(slot) !== "function") return undefined;
  const { summary } = subject;
  const all = summary.usesOfParameter(position);
  const replacement = all.find((use) => use.role === "assigned" && isAlwaysReached(summary, use.node));
  const end = replacement?.role === "assigned" ? replacement.assignment.end : Infinity;
  const uses = all.filter((use) => use.node.end <= end && !keepsItHere(use));
  const passings = uses.map((use) => {
    const callee = use.role === "argument" ? calleeOf(subject, use.call.expression) : undefined;
    return callee && { callee, position: (use as UseAs<"argument">).position };
  });
  return passings.length > 0 && passings.every((each) => each !== undefined)
    ? { kind: "handed on", passings }
    : undefined;
}

/** `typeof rule === "function"`, where other kinds of value will do too. */
export function testedAsFunction({ summary, signature }: Subject, position: number, slot: Slot): Flow | undefined {
  if (!isKeyword(slot, "any") || signature.code?.callbacks.includes(position)) return undefined;
  const uses = summary.usesOfParameter(position);
  if (!uses.some((use) => use.role === "tested" && use.test.asks === "function")) return undefined;
  const has = (role: Use["role"]): boolean => uses.some((use) => use.role === role);
  const isKept = has("returned") || uses.some(({ node }) => ts.isConditionalExpression(node.parent));
  const converts = isKept && has("argument") && !summary.exits.some(ts.isThrowStatement);
  return { kind: "maybe function", converts };
}
