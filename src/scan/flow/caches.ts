// `cache[key] || (cache[key] = make(key))`: what a function reads from a table that only it fills.
import { ts } from "ts-morph";
import { type Change, changesOf } from "../../code/changes.js";
import { guardsOf } from "../../code/guards.js";
import { type NodeLists, within } from "../../code/lists.js";
import { firstValueOf, isSameValue, pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, isDeclaredIn, scopeOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, usesOf } from "../../code/uses.js";
import {
  asAccess,
  assignedValue,
  isAssignment,
  isEmptyLiteral,
  isFallback,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import { plainType } from "../tags/literals.js";
import { mayAddUnknownKeys } from "./unchanged.js";

interface Entry {
  table: ts.Expression;
  key: ts.Expression;
  value?: ts.Expression;
}

/** `table[key]`, `table.get(key)` */
function asRead(node: ts.Node): Entry | undefined {
  if (ts.isElementAccessExpression(node)) return { table: node.expression, key: node.argumentExpression };
  return asCallOf(node, "get", 1);
}

/** `table[key] = value`, `table.set(key, value)` */
function asWrite(node: ts.Node): Entry | undefined {
  if (!isAssignment(node)) return asCallOf(node, "set", 2);
  const entry = asRead(node.left);
  return entry && { ...entry, value: assignedValue(node) };
}

function asCallOf(node: ts.Node, name: string, count: number): Entry | undefined {
  if (!ts.isCallExpression(node) || node.arguments.length !== count) return undefined;
  const method = asAccess(node.expression);
  return method?.name === name
    ? { table: method.holder, key: node.arguments[0]!, value: node.arguments[1] }
    : undefined;
}

/** For a read of a table that only this function fills, and under the same key, what it fills it with. */
export function cachedValues(summary: Summary, node: ts.Expression): ts.Expression[] | undefined {
  const read = asRead(node);
  const root = read && pathOf(read.table)?.root;
  if (!root || root.kind === "parameter" || root.kind === "global") return undefined;
  const own = writesIn(summary).filter(
    ({ table, key }) => isSameValue(table, read.table) && isSameValue(key, read.key),
  );
  if (own.length === 0 || !isOwnTable(read.table) || own.length < countWrites(summary.lists, read.table))
    return undefined;
  const values = own.map(({ value }) => value!);
  const given = values.flatMap((each) => withoutReads(summary, each, read));
  return given.some(isOnlyStart) ? undefined : given;
}

const isOnlyStart = (value: ts.Expression): boolean =>
  isNullish(value) || !!plainType(value, false) || ts.isObjectLiteralExpression(value) || mayGetKeys(value);

/** `{}`, or a variable that holds an object literal. The compiler knows only the keys that it starts with. */
export function mayGetKeys(value: ts.Expression): boolean {
  const variable = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  if (!variable) return isEmptyLiteral(value);
  return changesOf(variable).some((each) => each.value && ts.isObjectLiteralExpression(each.value));
}

/** What is stored may have been read from the table itself. */
function withoutReads(summary: Summary, value: ts.Expression, read: Entry): ts.Expression[] {
  const isRead = (each: ts.Expression): boolean => isSameValue(asRead(each)?.table ?? each, read.table);
  if (isFallback(value) && isRead(value.left)) return [value.right];
  const variable = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  const isLocal = variable && variable.kind !== "parameter" && isDeclaredIn(variable, summary.code);
  const given = isLocal ? changesOf(variable).map((each) => each.value ?? value) : [];
  return given.some(isRead) ? given.filter((each) => !isRead(each)) : [value];
}

const writesIn = (summary: Summary): Entry[] =>
  [...summary.own(summary.lists.assignments), ...summary.own(summary.lists.calls)].flatMap(
    (each) => asWrite(each) ?? [],
  );

const nameOf = (table: ts.Expression): string | undefined => asAccess(table)?.name ?? plainName(table);

type TableName = Binding | string | undefined;

/** A variable is known by its binding, and a field by its name on any object. */
const tableNameOf = (table: ts.Expression): TableName => (ts.isIdentifier(table) ? bindingOf(table) : nameOf(table));

const writeCounts = new WeakMap<NodeLists, Map<TableName, number>>();

/** In the whole file, also under a constant key. */
function countWrites(lists: NodeLists, table: ts.Expression): number {
  if (!writeCounts.has(lists)) writeCounts.set(lists, countAllWrites(lists));
  return writeCounts.get(lists)!.get(tableNameOf(table)) ?? 0;
}

function countAllWrites({ assignments, calls }: NodeLists): Map<TableName, number> {
  const counts = new Map<TableName, number>();
  for (const node of [...assignments, ...calls]) {
    const table = asWrite(node)?.table ?? (isAssignment(node) ? asAccess(node.left)?.holder : undefined);
    const name = table && tableNameOf(table);
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

/** A variable that starts with entries, or is handed out, may hold anything. So may a field that is not private. */
function isOwnTable(table: ts.Expression): boolean {
  if (!ts.isIdentifier(table)) return ts.isPropertyAccessExpression(table) && /^[_#]/.test(table.name.text);
  const variable = bindingOf(table)!;
  const start = firstValueOf(variable);
  if (!start || usesOf(variable).some(letsOthersFill)) return false;
  if (ts.isObjectLiteralExpression(start)) return start.properties.length === 0;
  if (ts.isNewExpression(start)) return !start.arguments?.length;
  return ts.isCallExpression(start) && asAccess(start.expression)?.name === "create";
}

function letsOthersFill(use: Use): boolean {
  if (use.role === "assigned")
    return !isEmptyLiteral(use.assignment.right) && !ts.isNewExpression(use.assignment.right);
  if (use.role === "argument") return mayAddUnknownKeys(use);
  return use.role === "stored" || use.role === "returned" || use.role === "other";
}

/** The conditions that `code` runs under, and `exit` does not. */
const conditionsBefore = (code: ts.Node, exit: ts.Node): ts.Expression[] =>
  guardsOf(code)
    .map(({ condition }) => condition)
    .filter((condition) => !guardsOf(exit).some((each) => each.condition === condition));

/** Whether `code` runs in every call, or whenever a test of `name` finds nothing. */
const fillsGap = (code: ts.Node, exit: ts.Node, name: string | undefined): boolean =>
  code.end <= exit.pos && conditionsBefore(code, exit).every((condition) => mentions(condition, name));

const isGuardedBy = (exit: ts.Node, name: string | undefined): boolean =>
  guardsOf(exit).some(({ condition }) => mentions(condition, name));

const mentions = (code: ts.Node, name: string | undefined): boolean =>
  within(scopeOf(code).lists.names, code).some((each) => plainName(each) === name);

/** `if (key in table) return table[key]`, `if (!table[key]) table[key] = …; return table[key]` */
export function isEntryThere(summary: Summary, read: ts.Expression): boolean {
  const table = asRead(read)?.table;
  if (!table) return false;
  const name = nameOf(table);
  const fills = (write: Entry): boolean => nameOf(write.table) === name && fillsGap(write.value!, read, name);
  return isGuardedBy(read, name) || writesIn(summary).some(fills);
}

/** `if (found) return found`, `if (!found) found = …; return found` */
export function isSetWhereMissing(result: ts.Identifier, changes: Change[]): boolean {
  const fills = ({ code, value }: Change): boolean => !asRead(value!) && fillsGap(code, result, result.text);
  return isGuardedBy(result, result.text) || changes.slice(1).some(fills);
}
