// The clauses of a `switch` that a traced call can take.
import { ts } from "ts-morph";
import { isArgumentCount } from "./conditions.js";
import { literalValue } from "./formulas.js";
import { typeOfKind } from "./kinds.js";
import { isUndefined } from "./summary.js";
import type { TraceRecord } from "./trace-record.js";
import { type GivenValue, hasKnownKind, type Value } from "./trace-values.js";

/** The clauses at which a `switch` starts, if the call decides that. */
export function startsOfSwitch(
  record: TraceRecord,
  { expression: subject, caseBlock: { clauses } }: ts.SwitchStatement,
  valueOf: (code: ts.Expression) => Value | undefined,
): number[] | undefined {
  const startFor = (value: unknown): number => clauseFor(clauses, value);
  if (isArgumentCount(subject)) {
    const starts = record.counts.map(startFor);
    const isTelling = !starts.includes(startFor(record.wholeCount));
    record.trace.asksForCount ||= isTelling;
    record.trace.countsNext ||= isTelling && record.counts.some((count) => startFor(count) !== startFor(count + 1));
    return starts;
  }
  const value = valueOf(ts.isTypeOfExpression(subject) ? subject.expression : subject);
  if (hasKnownKind(value) && ts.isTypeOfExpression(subject)) return startsForKind(record, value, clauses);
  // `const type = typeof x; switch (type)`
  if (value?.kind === "constant" && value.value === "undefined") return [startFor("undefined")];
  if (value?.kind !== "missing" || !value.isCertain) return undefined;
  const start = startFor(ts.isTypeOfExpression(subject) ? "undefined" : undefined);
  const clause = clauses[start];
  if (clause && ts.isCaseClause(clause)) record.noteTest(value.lack, "absence");
  else value.lack.uses.add("compared");
  record.hasAsked = true;
  return [start];
}

function startsForKind(
  record: TraceRecord,
  { ofKind, notOfKind, mayBeReplaced }: GivenValue,
  clauses: readonly ts.CaseOrDefaultClause[],
): number[] | undefined {
  if (mayBeReplaced && ofKind) return undefined;
  const start = clauseFor(clauses, typeOfKind(ofKind ?? notOfKind!));
  record.hasAsked = true;
  if (ofKind) return [start];
  const isOnlyForKind = typeOfKind(notOfKind!) === notOfKind && clauses[start]?.kind === ts.SyntaxKind.CaseClause;
  return isOnlyForKind ? [...clauses.keys(), clauses.length].filter((each) => each !== start) : undefined;
}

/** One past the last clause if none is taken. */
function clauseFor(clauses: readonly ts.CaseOrDefaultClause[], value: unknown): number {
  const matches = (label: ts.Expression): boolean =>
    value === undefined ? isUndefined(label) : literalValue(label) === value;
  const own = clauses.findIndex((each) => ts.isCaseClause(each) && matches(each.expression));
  const start = own < 0 ? clauses.findIndex(ts.isDefaultClause) : own;
  return start < 0 ? clauses.length : start;
}
