// `var list = [1]; list.push(item)`. The compiler types a list by its first items. Only for a variable that starts
// as `[]` does it follow `push`, and then not into inner functions.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import type { NodeLists } from "../../code/lists.js";
import { type Binding, bindingOf, functionAround } from "../../code/scopes.js";
import { bare, simpleName } from "../../model/build-types.js";
import { append } from "../../model/lists.js";
import type { FunctionOutline } from "../../model/modules.js";
import type { TypeNode } from "../../model/types.js";
import { asAccess, dottedNames, isAssignment, isEmptyLiteral, objectOfKeys } from "../../syntax/nodes.js";
import { plainType } from "../tags/literals.js";
import { isText } from "./conversions.js";
import { itemsGivenElsewhere } from "./handed-lists.js";
import { stringMethodOf } from "./string-methods.js";

export interface GrowingList {
  start: ts.Expression;
  /** The variable that it is declared with, if the compiler could follow that from `[]` to each later item. */
  variable?: string;
}

/** The lists that may get an item of another kind than they start with. */
export function growingLists(lists: NodeLists, read: FunctionOutline[]): GrowingList[] {
  const items = laterItems(lists);
  const found: GrowingList[] = [];
  let hasKeys = false;
  for (const [holder, own] of items) {
    if (typeof holder === "string") hasKeys = true;
    else if (changesOf(holder).some(({ value }) => isList(value)))
      found.push(...startsOfVariable(holder, own, itemsGivenElsewhere(holder, items), read));
  }
  for (const name of hasKeys ? lists.names : []) {
    const start = valueUnderKey(name);
    const own = start && items.get((name as ts.Identifier).text);
    if (own && mayOutgrow(start, own, read)) found.push({ start });
  }
  return found;
}

/** An empty list under a key is a list of anything already. */
function mayOutgrow(start: ts.Expression, items: ts.Expression[], read: FunctionOutline[]): boolean {
  if (ts.isArrayLiteralExpression(start))
    return start.elements.length > 0 && !areAlike([...start.elements, ...items], read);
  return isListOfText(start) && !items.every((item) => isText(item) || typeNameOf(item, read) === "string");
}

function areAlike([first, ...others]: ts.Expression[], read: FunctionOutline[]): boolean {
  const name = typeNameOf(first!, read);
  return name !== undefined && others.every((each) => typeNameOf(each, read) === name);
}

/** For each method that adds items, the position of the first. */
const FIRST_ITEM = new Map<string | undefined, number>([
  ["push", 0],
  ["unshift", 0],
  ["splice", 2],
  ["fill", 0],
]);

/** By the variable, or by the key of any object. Each variable that starts with items has an entry. */
function laterItems({ calls, assignments, variables }: NodeLists): Map<Binding | string, ts.Expression[]> {
  const items = new Map<Binding | string, ts.Expression[]>();
  const add = (list: ts.Expression, item: ts.Expression): void => {
    const holder = ts.isPropertyAccessExpression(list) ? list.name.text : bindingOf(list);
    if (holder) append(items, holder, item);
  };
  for (const { name, initializer } of variables) {
    const variable = startsWithItems(initializer) ? bindingOf(name) : undefined;
    if (variable) items.set(variable, []);
  }
  for (const { expression: method, arguments: args } of calls) {
    if (!args || !ts.isPropertyAccessExpression(method)) continue;
    const first = FIRST_ITEM.get(method.name.text);
    if (first !== undefined) for (const item of args.slice(first)) add(method.expression, item);
  }
  for (const each of assignments) {
    const { left, right } = each;
    if (!ts.isElementAccessExpression(left) || !isAssignment(each)) continue;
    // `this.cells[at] = value` replaces an item of a list that has a fixed form.
    const isReplaced = !ts.isIdentifier(left.expression) && asAccess(left.argumentExpression)?.name !== "length";
    if (!isReplaced) add(left.expression, right);
  }
  return items;
}

const isList = (value: ts.Expression | undefined): boolean =>
  value !== undefined && (ts.isArrayLiteralExpression(value) || isListOfText(value));

const startsWithItems = (value: ts.Expression | undefined): boolean => isList(value) && !isEmptyLiteral(value!);

/** `text.split(",")`, `Object.keys(table)` */
function isListOfText(value: ts.Expression): boolean {
  if (!ts.isCallExpression(value)) return false;
  const method = asAccess(value.expression);
  if (method?.name === "slice" || method?.name === "filter") return isListOfText(method.holder);
  return stringMethodOf(value)?.name === "split" || objectOfKeys(value) !== undefined;
}

function startsOfVariable(
  variable: Binding,
  own: ts.Expression[],
  others: ts.Expression[],
  read: FunctionOutline[],
): GrowingList[] {
  const items = [...own, ...others];
  if (items.length === 0) return [];
  return changesOf(variable).flatMap(({ code, value: start }): GrowingList[] => {
    if (!start) return [];
    if (!ts.isArrayLiteralExpression(start)) return mayOutgrow(start, items, read) ? [{ start }] : [];
    if (areAlike([...start.elements, ...items], read)) return [];
    const owner = functionAround(code);
    const followed = own.filter((item) => functionAround(item) === owner && !isSplicedIn(item));
    const isFollowed = followed.length === items.length;
    // With no item in sight, `[]` is a list of anything already.
    if (start.elements.length === 0) return isFollowed || followed.length === 0 ? [] : [{ start }];
    const isLocal = owner !== undefined && ts.isVariableDeclaration(code);
    return [{ start, variable: isFollowed && isLocal ? variable.name : undefined }];
  });
}

/** The compiler follows neither `splice` nor `fill`. */
const isSplicedIn = ({ parent }: ts.Node): boolean =>
  ts.isCallExpression(parent) && ["splice", "fill"].includes(asAccess(parent.expression)?.name ?? "");

/** The `value` of `a.name = value`, of `{ name: value }` and of a class's field. */
function valueUnderKey(name: ts.Node): ts.Expression | undefined {
  const { parent } = name;
  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) return parent.initializer;
  const isKey = ts.isPropertyAccessExpression(parent) && parent.name === name;
  return isKey && isAssignment(parent.parent) ? parent.parent.right : undefined;
}

/** The name of a literal's type, of a new instance's class, or of a parameter's written type. */
function typeNameOf(item: ts.Expression, read: FunctionOutline[]): string | undefined {
  if (ts.isNewExpression(item)) return dottedNames(item.expression)?.join(".");
  const type = plainType(item, false) ?? writtenTypeOf(item, read);
  const inner = type && bare(type);
  if (inner?.kind === "keyword") return inner.name === "any" ? undefined : inner.name;
  return inner && simpleName(inner)?.replace(/^(String|Number|Boolean)$/, (name) => name.toLowerCase());
}

function writtenTypeOf(item: ts.Expression, read: FunctionOutline[]): TypeNode | undefined {
  const variable = ts.isIdentifier(item) ? bindingOf(item) : undefined;
  if (variable?.kind !== "parameter" || changesOf(variable).length > 0) return undefined;
  const code = read.find(({ end }) => end === variable.scope.node.end);
  const parameter = code?.signatures.at(-1)!.parameters[code.names.indexOf(variable.name)];
  return parameter && !parameter.optional && !parameter.rest ? parameter.type : undefined;
}
