// The places that an untyped argument reaches in every call.
import { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { positionIn } from "../../code/origins.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { assignmentOf, isOptionalUse, type Use, type UseAs, useOf } from "../../code/uses.js";
import type { Destination, Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { asAccess } from "../../syntax/nodes.js";
import { calleeOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { mayReturnBefore, onlyRefusesAbsence } from "./refusals.js";

/** TypeScript's types for these refuse much that they convert, or only look for. */
const TAKES_ANYTHING = new Set<string | undefined>(
  [
    "parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent escape unescape btoa",
    "Error TypeError RangeError SyntaxError test exec indexOf lastIndexOf includes has get delete hasOwnProperty",
    "call apply bind push unshift URLSearchParams",
  ].flatMap((line) => line.split(" ")),
);

export function destinations(subject: Subject, position: number, slot: Slot): Flow | undefined {
  const { summary, signature } = subject;
  if (slot.origin !== "unwritten" || summary.code.parameters[position]!.initializer) return undefined;
  const uses = summary.usesOfParameter(position).filter((use) => !onlyRefusesAbsence(summary, use));
  if (uses.some(asksOrChanges) || signature.code?.callbacks.includes(position)) return undefined;
  const found = uses.flatMap((use) => (isAlwaysReached(summary, use.node) && destinationOf(subject, use)) || []);
  return found.length > 0 ? { kind: "sent", destinations: found, hasOtherUses: uses.length > 1 } : undefined;
}

/** `typeof deep === "boolean"`, or any parameter of a function that reads `arguments`. */
export function inspected({ summary }: Subject, position: number): Flow | undefined {
  const asksForKind = (use: Use): boolean =>
    use.role === "tested" && ["kind", "instance", "function"].includes(use.test.asks);
  return summary.readsArguments || summary.usesOfParameter(position).some(asksForKind)
    ? { kind: "inspected" }
    : undefined;
}

function asksOrChanges(use: Use): boolean {
  if (use.role === "tested" || use.role === "defaulted" || use.role === "changed") return true;
  // `if (!isModel(x))` may ask about its kind, under any name.
  if (use.role === "argument" && useOf(use.call).role === "tested") return true;
  return assignmentOf(use) !== undefined || isOptionalUse(use);
}

/** In a plain statement of the body itself, under no condition, and before any `return`. */
export function isAlwaysReached(summary: Summary, node: ts.Node): boolean {
  const { code } = summary;
  if (functionAround(node) !== code || guardsOf(node).length > 0) return false;
  const statement = ts.findAncestor(node, (each) => each === code.body || each.parent === code.body);
  if (!statement) return false;
  if (!ts.isBlock(code.body!)) return true;
  const isPlain =
    ts.isExpressionStatement(statement) || ts.isVariableStatement(statement) || ts.isReturnStatement(statement);
  return isPlain && !mayReturnBefore(summary, node);
}

function destinationOf(subject: Subject, use: Use): Destination | undefined {
  if (use.role === "argument") return asArgument(subject, use);
  const member =
    use.role === "stored" && ts.isPropertyAccessExpression(use.target) ? calleeOf(subject, use.target) : undefined;
  return member?.kind === "method" ? { kind: "field", name: member.name } : undefined;
}

function asArgument(subject: Subject, { call, position }: UseAs<"argument">): Destination | undefined {
  const args = call.arguments!;
  const isSkipped = ts.isCallExpression(call) && ts.isOptionalChain(call);
  if (isSkipped || args.slice(0, position).some(ts.isSpreadElement)) return undefined;
  const callee = calleeOf(subject, call.expression);
  const binding = bindingOf(call.expression);
  const name = binding?.kind === "global" ? binding.name : asAccess(call.expression)?.name;
  if (TAKES_ANYTHING.has(name) && callee?.kind !== "method") return undefined;
  const mayShift = args
    .slice(position + 1)
    .some((each) => positionIn(subject.summary.code, bindingOf(each)) !== undefined);
  return { kind: "argument", callee, position, call: subject.context.range(call), mayShift };
}
