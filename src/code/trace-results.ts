// What a result tells of a traced call: whether it is empty, and whether the function has done its job.
import { ts } from "ts-morph";
import { plainValue } from "./trace-objects.js";
import type { TraceRecord } from "./trace-record.js";
import type { EmptyResult, Value } from "./trace-values.js";

/** `code` is absent for a bare `return`, and for the end of the body. */
export function noteResult(record: TraceRecord, code?: ts.Expression, value?: Value): void {
  const { trace } = record;
  trace.returns.add(code);
  if (value?.kind === "missing") value.lack.uses.add("returned");
  // With its default, a call goes the way of any other.
  const hasDefault = trace.lacks[0]?.test === "default";
  const dependsOnCall = value !== undefined || record.cause !== undefined || (record.hasSkippedReturn && !hasDefault);
  const isAnswer = dependsOnCall && record.hasAsked;
  const empty = code ? emptyResultOf(value ?? plainValue(code)) : "undefined";
  if (empty && isAnswer) trace.emptyResults.add(empty);
  if (value?.kind === "missing") trace.givesNothing ||= value.lack.position === trace.lacks[0]!.position;
  else trace.givesNothing ||= isAnswer && empty !== undefined && empty !== "false";
  const givesNoValue = !code || code.kind === ts.SyntaxKind.ThisKeyword;
  if (givesNoValue) trace.doesWork ||= record.hasWorked;
  else trace.doesWork ||= record.hasAsked && !isTrivial(code, value);
}

function emptyResultOf(value: Value | undefined): EmptyResult | undefined {
  if (value?.kind === "missing") return "undefined";
  if (value?.kind === "given" && (value.ofKind === "null" || value.ofKind === "false")) return value.ofKind;
  if (value?.kind !== "constant") return undefined;
  if (value.value === undefined) return "undefined";
  if (value.value === null) return "null";
  return value.value === false ? "false" : undefined;
}

const TRIVIAL_VALUES = new Set<unknown>([undefined, null, false, true, 0, -1, ""]);

/** What a function returns when there is nothing to work on: `null`, `0`, `[]`, or the answer to its own question. */
function isTrivial(code: ts.Expression, given: Value | undefined): boolean {
  const value = given ?? plainValue(code);
  if (value?.kind === "constant") return TRIVIAL_VALUES.has(value.value);
  if (value?.kind === "object") return value.keys.size === 0;
  return value?.kind === "missing" || (ts.isArrayLiteralExpression(code) && code.elements.length === 0);
}
