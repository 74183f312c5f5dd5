// `result.size = 1`: the keys that the code sets on a variable's object before it hands that out.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, functionAround, isDeclaredIn } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf } from "../../code/uses.js";
import type { AddedKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { plainName, propertyValue } from "../../syntax/nodes.js";
import { isOnlyShown } from "./unchanged.js";

/** The keys of an object literal that a function fills and returns. */
export function keysAddedToResult({ code, returnedBinding: variable, returns, returnsDirectly }: Summary): AddedKey[] {
  const start = variable && returnsDirectly && isDeclaredIn(variable, code) ? startOf(variable) : undefined;
  if (!start || !ts.isObjectLiteralExpression(start)) return [];
  const uses = usesOf(variable);
  const isOpen = uses.some(mayAddUnknownKeys);
  const byMethods = keysSetByMethods(start).map((name) => ({ name, isConditional: false }));
  return [...byMethods, ...keysAddedTo(variable!, returns[0]!.value), ...(isOpen ? [{ isConditional: true }] : [])];
}

/** `result[key] = …`, `fill(result)` */
function mayAddUnknownKeys(use: Use): boolean {
  if (use.role === "argument") return !isOnlyShown(use, 0);
  return use.role === "member" && use.name === undefined && assignmentOf(useOf(use.access)) !== undefined;
}

/** The keys that the object's own methods set on `this`. */
function keysSetByMethods({ properties }: ts.ObjectLiteralExpression): string[] {
  const methods = properties
    .map(propertyValue)
    .filter((each) => ts.isFunctionExpression(each) || ts.isMethodDeclaration(each));
  const uses = methods.flatMap((each) => summaryOf(each).thisUses);
  return uses.flatMap((use) => (use.role === "member" && use.name && assignmentOf(useOf(use.access)) ? use.name : []));
}

/** The `value` of `var name = value`, and of `var name; name = value`. */
function startOf(variable: Binding): ts.Expression | undefined {
  const [only, other] = changesOf(variable).filter(({ code }) => !ts.isVariableDeclaration(code) || code.initializer);
  return firstValueOf(variable) ?? (other ? undefined : only?.value);
}

/** `exit` is the place where the object is first handed out. */
export function keysAddedTo(variable: Binding, exit: ts.Node): AddedKey[] {
  const writes = new Map<string, ts.Node[]>();
  for (const use of usesOf(variable))
    if (use.role === "member" && use.name && assignmentOf(useOf(use.access))) append(writes, use.name, use.node);
  if (writes.size === 0) return [];
  const start = firstValueOf(variable);
  // An object from elsewhere may have had the key all along.
  const literal = start && ts.isObjectLiteralExpression(start) ? start : undefined;
  const showsAllKeys = literal?.properties.every(({ name }) => plainName(name) !== undefined) === true;
  const present = new Set(literal?.properties.map(({ name }) => plainName(name)));
  return Array.from(writes, ([name, own]) => ({
    name,
    isConditional: showsAllKeys && !present.has(name) && own.every((each) => maySkip(each, exit)),
  }));
}

/** The write comes after the exit, or stands under an `if` that has no other branch to set the key. */
function maySkip(write: ts.Node, exit: ts.Node): boolean {
  if (write.pos >= exit.end && functionAround(write) === functionAround(exit)) return true;
  for (let node = write; !holds(node, exit); node = node.parent)
    if (ts.isIfStatement(node) && !node.elseStatement) return true;
  return false;
}
