// `result.size = 1`: the keys that the code sets on a variable's object before it hands that out.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds } from "../../code/lists.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf, usesOf } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { AddedKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import { type Assignment, isNullish, plainName, propertyValue } from "../../syntax/nodes.js";
import { keyedWriteAt, loopThatGives } from "../idioms/keyed-writes.js";
import { findingOf } from "../idioms/table.js";
import { plainType } from "../tags/literals.js";
import { isCutFromText, isText } from "./conversions.js";
import { mayAddUnknownKeys } from "./unchanged.js";

/** The keys of an object that a function fills and returns. */
export function keysAddedToResult({ code, returnedBinding: variable, returns, returnsDirectly }: Summary): AddedKey[] {
  if (!variable || !returnsDirectly || variable.kind === "parameter" || !isDeclaredIn(variable, code)) return [];
  const keys = keysAddedTo(variable, returns[0]!.value);
  const literal = literalHeldBy(variable);
  if (!literal) return usesOf(variable).some(copiesUnknownKeys) ? [...keys, { isConditional: true }] : keys;
  const byMethods = keysSetByMethods(literal).map((name) => ({ name, isConditional: false }));
  const isOpen = usesOf(variable).some(mayAddUnknownKeys);
  return [...byMethods, ...keys, ...(isOpen ? [{ isConditional: true }] : [])];
}

/** `Object.assign(result, given)`, `for (key in given) result[key] = …` */
function copiesUnknownKeys(use: Use): boolean {
  if (use.role === "argument") {
    const sources = use.position === 0 ? findingOf("copy", use.call)?.sources : undefined;
    return sources?.some((each) => bindingOf(each)?.kind === "parameter") === true;
  }
  const write = keyedWriteAt(use);
  return write !== undefined && loopThatGives(write)?.isOverKeys === true;
}

/** The `{ … }` of `var name = { … }`, or the one value that a variable gets after it starts empty. */
function literalHeldBy(variable: Binding): ts.ObjectLiteralExpression | undefined {
  const [first, other] = changesOf(variable).filter(({ value }) => !value || !isNullish(value));
  const start = first && (!other || ts.isVariableDeclaration(first.code)) ? first.value : undefined;
  return start && ts.isObjectLiteralExpression(start) ? start : undefined;
}

/** The keys that the object's own methods set on `this`. */
function keysSetByMethods({ properties }: ts.ObjectLiteralExpression): string[] {
  const methods = properties
    .map(propertyValue)
    .filter((each) => ts.isFunctionExpression(each) || ts.isMethodDeclaration(each));
  const uses = methods.flatMap((each) => summaryOf(each).thisUses);
  return uses.flatMap((use) => (use.role === "member" && use.name && assignmentOf(useOf(use.access)) ? use.name : []));
}

/** `exit` is the place where the object is first handed out. */
export function keysAddedTo(variable: Binding, exit: ts.Node): AddedKey[] {
  const writes = new Map<string, Assignment[]>();
  for (const use of usesOf(variable)) {
    if (use.role !== "member" || !use.name) continue;
    const write = assignmentOf(useOf(use.access));
    if (write) append(writes, use.name, write);
  }
  if (writes.size === 0) return [];
  // An object from elsewhere may have had the key all along.
  const literal = literalHeldBy(variable);
  const showsAllKeys = literal?.properties.every(({ name }) => plainName(name) !== undefined) === true;
  const present = new Map(literal?.properties.map((each) => [plainName(each.name), each]));
  return Array.from(writes, ([name, own]) => ({
    name,
    isConditional: showsAllKeys && !present.has(name) && own.every((each) => maySkip(each, exit)),
    changesKind: own.some(({ right }) => mayBeOtherKind(right, present.get(name))),
    starts: own.map((each) => each.getStart()),
  }));
}

/** `{ error: "" }` and then `result.error = new Error()`. A `false` often stands for "none", in place of anything. */
function mayBeOtherKind(value: ts.Expression, property: ts.ObjectLiteralElementLike | undefined): boolean {
  const first = property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
  const start = first && plainType(first, false);
  if (first && isCutFromText(first)) return !isText(value);
  if (!start || !isKeyword(start, "string", "number", "boolean")) return false;
  const given = plainType(value, false);
  if (given) return !isSameType(given, start);
  if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value) || ts.isNewExpression(value))
    return true;
  const isVariable = ts.isIdentifier(value) || ts.isElementAccessExpression(value);
  return isNullish(value) || (first.kind === ts.SyntaxKind.FalseKeyword && isVariable);
}

/** The write comes after the exit, or stands under an `if` that has no other branch to set the key. */
function maySkip(write: ts.Node, exit: ts.Node): boolean {
  if (write.pos >= exit.end && functionAround(write) === functionAround(exit)) return true;
  for (let node = write; !holds(node, exit); node = node.parent)
    if (ts.isIfStatement(node) && !node.elseStatement) return true;
  return false;
}
