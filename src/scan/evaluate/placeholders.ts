// `let current = null`, `static current = null`: a name that gets its real value later, often inside a function.
import { ts } from "ts-morph";
import { append } from "../../model/lists.js";
import { within } from "../../code/lists.js";
import { functionAround, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf } from "../../code/uses.js";
import { holeSlot, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType } from "../../model/declarations.js";
import { assignedValue, type Assignment, isAssignment, isFunctionCode, isNullish } from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { typeTag } from "../tags/tag-types.js";
import { variableOf } from "./variables.js";

export interface Placeholder {
  /** Its `null` or `undefined`. Absent if it starts with nothing. */
  start?: ts.Expression;
}

const placeholders = fileTable(() => new Map<Declaration, Placeholder>());

export function notePlaceholder(scan: FileScan, declaration: Declaration, start: ts.Expression | undefined): void {
  placeholders(scan).set(declaration, { start });
}

export const placeholderOf = (scan: FileScan, declaration: Declaration): Placeholder | undefined =>
  placeholders(scan).get(declaration);

/** Says that another rule has given it its type. */
export function dropPlaceholder(scan: FileScan, declaration: Declaration): void {
  placeholders(scan).delete(declaration);
}

/** Gives each such name the type of all that the file assigns to it. */
export function fillPlaceholders(scan: FileScan): void {
  for (const [declaration, { start }] of placeholders(scan)) {
    const isOpen = scan.pending.has(declaration) && declaration.kind === "variable" && !hasWrittenType(declaration);
    if (!isOpen) continue;
    const assignments = usesOfPlaceholder(scan, declaration).flatMap((use) => assignmentOf(use) ?? []);
    fill(scan, declaration, start, assignments);
  }
}

/** The uses of a variable, or of a class's static field. */
function usesOfPlaceholder(scan: FileScan, declaration: Declaration): Use[] {
  const variable = variableOf(scan, declaration);
  if (variable) return usesOf(variable);
  return usesOfStatics(scan).get(declaration) ?? [];
}

const usesOfStatics = fileTable((scan) => {
  const uses = new Map<Declaration, Use[]>();
  const owners = scan.module.declarations.filter(({ statics }) => statics.some((each) => placeholderOf(scan, each)));
  for (const owner of owners) {
    for (const use of usesOf(variableOf(scan, owner))) {
      if (use.role !== "member" || use.name === undefined) continue;
      const member = scan.members.value(owner.statics, use.name);
      if (member) append(uses, member, useOf(use.access));
    }
  }
  return uses;
});

function fill(scan: FileScan, declaration: Declaration, start: ts.Expression | undefined, found: Assignment[]): void {
  const values = found.map(assignedValue);
  if (values.some((value) => !isNullish(value))) {
    const ranges = [start ?? [], values].flat().map((value) => scan.range(value));
    const orUndefined = !start && found.every((assignment) => functionAround(assignment));
    declaration.type = holeSlot(declaration.at, { kind: "values", ranges, orUndefined });
  } else if (start && declaration.type?.hole?.kind === "symbol") {
    // Nothing here fills it, so it is there for consumers to fill.
    declaration.type = unwrittenSlot(declaration.at);
  }
}

/** `#current = null; get current() { return this.#current; }`. The compiler would keep the field at `null` alone. */
export function fillNullFields(scan: FileScan, code: ts.ClassLikeDeclaration): void {
  const fields = code.members.filter(ts.isPropertyDeclaration).filter((field) => startsAsNull(scan, field));
  if (fields.length === 0) return;
  const values = new Map<string | undefined, ts.Expression[]>();
  for (const { name, initializer } of fields) {
    scan.module.outline.temporaryValues.push(scan.range(initializer!));
    if (!ts.isComputedPropertyName(name)) values.set(name.text, [initializer!]);
  }
  for (const assignment of within(scopeOf(code).lists.assignments, code).filter(isAssignment)) {
    values.get(fieldName(assignment.left))?.push(assignedValue(assignment));
  }
  for (const method of code.members) {
    const result = isFunctionCode(method) ? summaryOf(method).onlyReturn?.value : undefined;
    const given = result && values.get(fieldName(result));
    if (given && given.length > 1) inferResultFrom(scan, method, given);
  }
}

function startsAsNull(scan: FileScan, field: ts.PropertyDeclaration): boolean {
  return field.initializer !== undefined && isNullish(field.initializer) && !typeTag(scan.docsOf(field).at(-1));
}

function inferResultFrom(scan: FileScan, method: ts.Node, values: ts.Expression[]): void {
  const { returns, async } = scan.signatureOf(method) ?? {};
  if (returns?.kind !== "slot" || !returns.hole || async) return;
  returns.hole = { kind: "values", ranges: values.map((each) => scan.range(each)) };
}

/** The `a` of `this.a`, and the `#a` of `this.#a`. */
function fieldName(node: ts.Node): string | undefined {
  const isField = ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
  return isField ? node.name.text : undefined;
}
