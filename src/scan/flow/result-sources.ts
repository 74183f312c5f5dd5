// Where a result comes from, if the compiler loses sight of that: a cache, a parameter that is given a new value, or
// a list that inner functions fill.
import { ts } from "ts-morph";
import { changeBefore, changesOf, valueAt } from "../../code/changes.js";
import type { NodeLists } from "../../code/lists.js";
import { firstValueOf, isSameValue, pathOf } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import type { Sources } from "../../model/flow.js";
import {
  asAccess,
  assignedValue,
  isAssignment,
  isEmptyLiteral,
  isFallback,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import type { CallContext } from "../calls/subject.js";
import { plainType } from "../tags/literals.js";

export function sourcesOfResult(context: CallContext, summary: Summary): Sources | undefined {
  const { returns, hasBareReturn: orUndefined } = summary;
  if (!summary.returnsDirectly || !returns.at(-1)?.isCertain) return undefined;
  const items = itemsOfResult(summary);
  if (items) return { ranges: items.map((each) => context.range(each)), orUndefined, areItems: true };
  const sources = returns.map(({ value }) => sourcesOf(summary, value));
  if (sources.every((each) => each === undefined)) return undefined;
  const values = new Set(sources.flatMap((own, at) => own ?? returns[at]!.value));
  return { ranges: Array.from(values, (each) => context.range(each)), orUndefined };
}

/** Nothing where the expression itself tells as much. */
function sourcesOf(summary: Summary, value: ts.Expression): ts.Expression[] | undefined {
  if (isFallback(value)) return cachedValues(summary, value.left)?.concat(value.right);
  if (!ts.isIdentifier(value)) return cachedValues(summary, value);
  const variable = bindingOf(value);
  if (!variable || !isDeclaredIn(variable, summary.code)) return undefined;
  const changes = changesOf(variable);
  if (changes.some(({ code, value: given }) => !given || functionAround(code) !== summary.code)) return undefined;
  if (variable.kind === "parameter") {
    const last = valueAt(value, changeBefore(value));
    return last && [last];
  }
  const cached = changes.map((each) => cachedValues(summary, each.value!));
  return cached.some(Boolean) ? cached.flatMap((own, at) => own ?? changes[at]!.value!) : undefined;
}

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
function cachedValues(summary: Summary, node: ts.Expression): ts.Expression[] | undefined {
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
function mayGetKeys(value: ts.Expression): boolean {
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

/** Of any table of that name in the file, also under a constant key. */
function countWrites({ assignments, calls }: NodeLists, table: ts.Expression): number {
  const isOfTable = (node: ts.Node): boolean => {
    const filled = asWrite(node)?.table ?? (isAssignment(node) ? asAccess(node.left)?.holder : undefined);
    if (!filled) return false;
    return ts.isIdentifier(table) ? bindingOf(filled) === bindingOf(table) : nameOf(filled) === nameOf(table);
  };
  return assignments.filter(isOfTable).length + calls.filter(isOfTable).length;
}

/** A variable that starts with entries, or is handed out, may hold anything. So may a field that is not private. */
function isOwnTable(table: ts.Expression): boolean {
  if (!ts.isIdentifier(table)) return ts.isPropertyAccessExpression(table) && /^[_#]/.test(table.name.text);
  const variable = bindingOf(table)!;
  const start = firstValueOf(variable);
  if (!start || usesOf(variable).some(({ role }) => role === "stored" || role === "returned" || role === "other"))
    return false;
  if (ts.isObjectLiteralExpression(start)) return start.properties.length === 0;
  if (ts.isNewExpression(start)) return !start.arguments?.length;
  return ts.isCallExpression(start) && asAccess(start.expression)?.name === "create";
}

/** All that is pushed to a `[]` which is returned, if inner functions push some of it. */
function itemsOfResult({ code, returnedBinding: list }: Summary): ts.Expression[] | undefined {
  const start = list && isDeclaredIn(list, code) ? firstValueOf(list) : undefined;
  if (!start || !ts.isArrayLiteralExpression(start) || !usesOf(list).every(addsOnlyByPush)) return undefined;
  const pushed = pushedTo(list!);
  const items = [...start.elements, ...pushed];
  const isSeen = pushed.every((each) => functionAround(each) === code);
  return isSeen || items.some((each) => ts.isSpreadElement(each) || mayGetKeys(each)) ? undefined : items;
}

function addsOnlyByPush(use: Use): boolean {
  if (use.role !== "member") return use.role === "returned";
  const { role } = useOf(use.access);
  if (use.name === "push" || use.name === "unshift") return role === "called";
  return ["length", "sort", "reverse", "indexOf", "includes"].includes(use.name ?? "");
}

function pushedTo(list: Binding): ts.Expression[] {
  return usesOf(list).flatMap((use) => {
    const isPush = use.role === "member" && (use.name === "push" || use.name === "unshift");
    const called = isPush ? useOf(use.access) : undefined;
    return called?.role === "called" ? [...(called.call.arguments ?? [])] : [];
  });
}
