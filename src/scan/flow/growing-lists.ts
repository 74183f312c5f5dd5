// `var list = [1]; list.push(item)`. The compiler types a list by its first items. Only for a variable that starts
// as `[]` does it follow `push`, and then not into inner functions.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import type { NodeLists } from "../../code/lists.js";
import { type Binding, bindingOf, functionAround } from "../../code/scopes.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import { asAccess, dottedNames, isAssignment } from "../../syntax/nodes.js";
import { plainType } from "../tags/literals.js";

export interface GrowingList {
  start: ts.ArrayLiteralExpression;
  /** The variable that it is declared with, if the compiler could follow that from `[]` to each later item. */
  variable?: string;
}

/** The list literals that may get an item of another kind than they start with. */
export function growingLists(lists: NodeLists): GrowingList[] {
  const items = laterItems(lists);
  const found: GrowingList[] = [];
  let hasKeys = false;
  for (const [holder, own] of items) {
    if (typeof holder === "string") hasKeys = true;
    else found.push(...startsOfVariable(holder, own));
  }
  for (const name of hasKeys ? lists.names : []) {
    const start = listUnderKey(name);
    const own = start?.elements.length ? items.get((name as ts.Identifier).text) : undefined;
    if (own && !areAlike([...start!.elements, ...own])) found.push({ start: start! });
  }
  return found;
}

/** For each method that adds items, the position of the first. */
const FIRST_ITEM = new Map<string | undefined, number>([
  ["push", 0],
  ["unshift", 0],
  ["splice", 2],
]);

/** By the variable, or by the key of any object. */
function laterItems({ calls, assignments }: NodeLists): Map<Binding | string, ts.Expression[]> {
  const items = new Map<Binding | string, ts.Expression[]>();
  const add = (list: ts.Expression, item: ts.Expression): void => {
    const holder = ts.isPropertyAccessExpression(list) ? list.name.text : bindingOf(list);
    if (holder) append(items, holder, item);
  };
  for (const { expression: method, arguments: args } of calls) {
    if (!args || !ts.isPropertyAccessExpression(method)) continue;
    const first = FIRST_ITEM.get(method.name.text);
    if (first !== undefined) for (const item of args.slice(first)) add(method.expression, item);
  }
  for (const each of assignments)
    if (ts.isElementAccessExpression(each.left) && isAssignment(each)) add(each.left.expression, each.right);
  return items;
}

function startsOfVariable(variable: Binding, items: ts.Expression[]): GrowingList[] {
  return changesOf(variable).flatMap(({ code, value: start }): GrowingList[] => {
    if (!start || !ts.isArrayLiteralExpression(start) || areAlike([...start.elements, ...items])) return [];
    const owner = functionAround(code);
    const followed = items.filter((item) => functionAround(item) === owner && !isSplicedIn(item));
    const isFollowed = followed.length === items.length;
    // With no item in sight, `[]` is a list of anything already.
    if (start.elements.length === 0) return isFollowed || followed.length === 0 ? [] : [{ start }];
    const isLocal = owner !== undefined && ts.isVariableDeclaration(code);
    return [{ start, variable: isFollowed && isLocal ? variable.name : undefined }];
  });
}

const isSplicedIn = ({ parent }: ts.Node): boolean =>
  ts.isCallExpression(parent) && asAccess(parent.expression)?.name === "splice";

/** The `[…]` of `a.name = […]`, of `{ name: […] }` and of a class's field. */
function listUnderKey(name: ts.Node): ts.ArrayLiteralExpression | undefined {
  const { parent } = name;
  let value: ts.Expression | undefined;
  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) value = parent.initializer;
  else if (ts.isPropertyAccessExpression(parent) && parent.name === name && isAssignment(parent.parent))
    value = parent.parent.right;
  return value && ts.isArrayLiteralExpression(value) ? value : undefined;
}

/** All are literals of one primitive, or new instances of one class. */
function areAlike(items: ts.Expression[]): boolean {
  const first = items[0]!;
  const type = plainType(first, false);
  if (type) return items.map((each) => plainType(each, false)).every((each) => each && isSameType(each, type));
  const classOf = (item: ts.Expression): string | undefined =>
    ts.isNewExpression(item) ? dottedNames(item.expression)?.join() : undefined;
  return classOf(first) !== undefined && items.every((each) => classOf(each) === classOf(first));
}
