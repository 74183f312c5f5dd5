// `result.size = 1`: the keys that the code sets on a variable's object before it hands that out.
import { ts } from "ts-morph";
import { holds } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, functionAround, isDeclaredIn } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { assignmentOf, useOf, usesOf } from "../../code/uses.js";
import type { AddedKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { plainName } from "../../syntax/nodes.js";

/** The keys of an object literal that a function fills and returns. */
export function keysAddedToResult({ code, returnedBinding: variable, returns, returnsDirectly }: Summary): AddedKey[] {
  const start = variable && returnsDirectly && isDeclaredIn(variable, code) ? firstValueOf(variable) : undefined;
  return start && ts.isObjectLiteralExpression(start) ? keysAddedTo(variable!, returns[0]!.value) : [];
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
  for (const { name } of literal?.properties ?? []) writes.delete(plainName(name)!);
  const isConditional = (own: ts.Node[]): boolean => showsAllKeys && own.every((each) => maySkip(each, exit));
  return Array.from(writes, ([name, own]) => ({ name, isConditional: isConditional(own) }));
}

/** The write comes after the exit, or stands under an `if` that has no other branch to set the key. */
function maySkip(write: ts.Node, exit: ts.Node): boolean {
  if (write.pos >= exit.end && functionAround(write) === functionAround(exit)) return true;
  for (let node = write; !holds(node, exit); node = node.parent)
    if (ts.isIfStatement(node) && !node.elseStatement) return true;
  return false;
}
