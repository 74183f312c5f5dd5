// What the code gives a result or a property.
import { ts } from "ts-morph";
import { callsHelper } from "../../code/helpers.js";
import { functionNamedBy, pathOf, positionIn } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, type UseAs, useOf } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { type FunctionCode, isNullish } from "../../syntax/nodes.js";
import type { CallContext, Subject } from "../calls/subject.js";
import { valueOf } from "./values.js";
import { awaitedWordOf, vagueWordOf } from "./words.js";

export function returnedValues(context: CallContext, code: FunctionCode, slot: Slot): Flow | undefined {
  const summary = summaryOf(code);
  const word = summary.returnsDirectly ? vagueWordOf(slot) : awaitedWordOf(slot);
  if (!word || code.asteriskToken || summary.returns.length === 0) return undefined;
  const values = summary.returns.map(({ value }) => valueOf(context, value));
  return { kind: "given", word, values, orUndefined: summary.hasBareReturn };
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

/** More helpers than an argument is followed through. */
const DEEPEST = 3;

/** Whether the parameter keeps its value, and that value gets no new members. */
function staysAsItIs(summary: Summary, position: number, depth: number): boolean {
  const isNamed = summary.parameters[position] && !summary.code.parameters[position]!.dotDotDotToken;
  if (!isNamed || depth > DEEPEST || summary.readsArguments) return false;
  return summary.usesOfParameter(position).every((use) => leavesAlone(use, depth));
}

function leavesAlone(use: Use, depth: number): boolean {
  if (isWritten(use)) return false;
  if (use.role === "member") return !isWritten(useOf(use.access)) && use.name !== "prototype";
  if (use.role === "stored") return !ts.isIdentifier(use.target);
  return use.role !== "argument" || isOnlyShown(use, depth);
}

const isWritten = (use: Use): boolean => use.role === "changed" || assignmentOf(use) !== undefined;

const CHANGING_GLOBALS = new Set(["Object", "Reflect"]);

/** Passed to a function that adds nothing to it: the platform's, the caller's own, or one whose code shows that. */
function isOnlyShown({ call, position }: UseAs<"argument">, depth: number): boolean {
  const code = functionNamedBy(bindingOf(call.expression));
  if (code) return staysAsItIs(summaryOf(code), position, depth + 1);
  if (callsHelper(call, "assign")) return position > 0;
  const { root, path = [] } = pathOf(call.expression) ?? {};
  if (path.at(-1) === "push" || (root?.kind === "parameter" && path.length === 0)) return true;
  const isPlatforms = root?.kind === "global" && (path.length > 0 || /^[A-Z]/.test(root.name));
  return isPlatforms && (!CHANGING_GLOBALS.has(root.name) || !/^(define|set)/.test(path[0] ?? ""));
}
