// `var shape; if (size) shape = make(size);`: a variable that gets its value only in branches which a call skips.
import { ts } from "ts-morph";
import { isAssignment } from "../syntax/nodes.js";
import { changesOf } from "./changes.js";
import { guardsOf } from "./guards.js";
import { holds, within } from "./lists.js";
import { needsValue } from "./needs.js";
import { firstValueOf } from "./origins.js";
import { type Binding, bindingOf, functionAround } from "./scopes.js";
import type { Summary } from "./summary.js";
import { plainValue } from "./trace-objects.js";
import type { TraceRecord } from "./trace-record.js";
import { constant, mayBeNullish, type Value, withValue } from "./trace-values.js";
import { isOptionalUse, useOf } from "./uses.js";

/** Notes a skipped branch, and follows from here on the variables that it would have set, and that nothing else has. */
export function noteSkipped(record: TraceRecord, branch: ts.Node): void {
  record.skipped.push(branch);
  for (const assignment of within(record.summary.lists.assignments, branch)) {
    const variable = isAssignment(assignment) ? bindingOf(assignment.left) : undefined;
    if (!variable || !record.state || record.state.values.has(variable)) continue;
    const value = emptyStartOf(variable);
    if (!value || !isNeededNext(record.summary, variable, branch.parent)) continue;
    if (staysUnset(record, variable, branch.parent)) record.state = withValue(record.state, variable, [], value);
  }
}

/**
 * Whether the first use of a variable after `code` needs a value, under no further condition. A condition may stand
 * for the value in a way that the trace does not see, as a flag does.
 */
export function isNeededNext({ exits }: Summary, variable: Binding, code: ts.Node): boolean {
  const next = variable.references.find(({ pos }) => pos >= code.end);
  const use = next && useOf(next);
  if (!use || needsValue(use) !== "throws" || isOptionalUse(use)) return false;
  if (guardsOf(use.node).some(({ condition }) => condition.pos >= code.end)) return false;
  const isHeldOff = ts.findAncestor(use.node, (each) => each.pos >= code.end && mayNotEnter(each, use.node));
  const leavesBetween = (exit: ts.Node): boolean => exit.pos >= code.end && exit.end <= use.node.pos;
  return !isHeldOff && !exits.some((exit) => !ts.isThrowStatement(exit) && leavesBetween(exit));
}

const mayNotEnter = (around: ts.Node, inner: ts.Node): boolean =>
  ts.isIterationStatement(around, false)
    ? holds(around.statement, inner)
    : ts.isCaseBlock(around) || ts.isTryStatement(around) || ts.isFunctionLike(around);

/** What `var x;` and `let x = null` hold. */
function emptyStartOf(variable: Binding): Value | undefined {
  if ((variable.kind !== "var" && variable.kind !== "let") || variable.declarations.length > 1) return undefined;
  const declaration = variable.declarations[0]!.parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isVariableStatement(declaration.parent.parent)) return undefined;
  const value = declaration.initializer ? plainValue(declaration.initializer) : constant(undefined);
  return mayBeNullish(value) ? value : undefined;
}

/** An inner function may run at any time, so a variable that one names is not followed. */
function staysUnset({ summary, skipped }: TraceRecord, variable: Binding, statement: ts.Node): boolean {
  const isOwn = (name: ts.Node): boolean => functionAround(name) === summary.code;
  if (!variable.declarations.every(isOwn) || !variable.references.every(isOwn)) return false;
  // The trace does not see what a pattern or a loop gives it.
  if (changesOf(variable).some(({ value }) => !value)) return false;
  // In a loop, a later change may have been made in an earlier turn.
  const { end } = ts.findAncestor(statement, (each) => ts.isIterationStatement(each, false)) ?? statement;
  const start = firstValueOf(variable);
  const earlier = changesOf(variable).filter(({ code, value }) => code.pos < end && !(start && value === start));
  return earlier.every(({ code }) => skipped.some((branch) => holds(branch, code)));
}
