// The keys that the code reads from an options object, and the types of their defaults.
import { ts } from "ts-morph";
import { asksForPresence } from "../../code/conditions.js";
import { isSameValue } from "../../code/origins.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { isCopied, isOptionalUse, type Use, useOf, usesOf, withParentheses } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { Flow, OptionKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { asAccess, assignedValue, isEmptyLiteral, isFallback, plainName } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";
import { plainType } from "../tags/literals.js";
import { vagueWordOf } from "./words.js";

/** One read of a key. */
interface Read {
  name: string;
  fallback?: ts.Expression;
  /** What the code goes on to do with the key's value. */
  uses: Use[];
}

export function optionKeys({ summary }: Subject, position: number, slot: Slot): Flow | undefined {
  const isWrittenAsObject = vagueWordOf(slot) === "object";
  if (!isWrittenAsObject && slot.origin !== "unwritten") return undefined;
  const uses = summary.usesOfParameter(position).flatMap(withDefaulted);
  if (uses.some(suggestsOtherKind)) return undefined;
  const keys = keysOf(uses.flatMap(readsIn));
  if (keys.length === 0) return undefined;
  const { initializer } = summary.code.parameters[position]!;
  const defaults = [initializer, ...uses.map((use) => (use.role === "defaulted" ? use.value : undefined))];
  const isObject = isWrittenAsObject || defaults.some((each) => each && isEmptyLiteral(each));
  if (!isObject && !keys.some(({ type }) => type)) return undefined;
  const mayBeNull = uses.some((use) => use.role === "tested" || use.role === "defaulted" || isOptionalUse(use));
  return { kind: "options", keys, mayBeNull };
}

/** A use of `options`, and the use of `options || {}` that comes with it. */
const withDefaulted = (use: Use): Use[] => (use.role === "defaulted" ? [use, useOf(use.whole)] : [use]);

/** A string has methods and a length too, and an argument that is replaced or inspected may have been anything. */
function suggestsOtherKind(use: Use): boolean {
  switch (use.role) {
    case "tested":
      return isKindTest(use);
    case "member":
      return use.name === "length" || use.name === "constructor" || useOf(use.access).role === "called";
    case "assigned":
      return !isEmptyLiteral(use.assignment.right) && !isFallback(assignedValue(use.assignment));
    case "argument":
      return decidesBranch(use.call);
    case "stored":
      return ts.isIdentifier(use.target) && bindingOf(use.target) !== bindingOf(use.node) && !isFallback(use.node);
    default:
      return ["called", "changed", "key", "operand"].includes(use.role);
  }
}

const isKindTest = (use: Use): boolean =>
  use.role === "tested" && use.test.asks !== "null" && (use.test.asks === "function" || !asksForPresence(use.test));

/** `if (isPlain(options))` */
const decidesBranch = (call: ts.Expression): boolean => useOf(call).role === "tested";

function readsIn(use: Use): Read[] {
  if (use.role === "member")
    return use.name === undefined || useOf(use.access).role === "assigned" ? [] : [readOf(use.name, use.access)];
  if (use.role === "stored" && ts.isObjectBindingPattern(use.target)) return use.target.elements.flatMap(readByPattern);
  return isCopied(use) ? literalsBefore(use.node).flatMap(readByCopy) : [];
}

function readOf(name: string, access: ts.Expression): Read {
  const use = useOf(access);
  if (use.role === "defaulted") return { name, fallback: use.value, uses: followed(useOf(use.whole)) };
  return { name, fallback: use.role === "tested" ? otherBranch(use.node) : undefined, uses: followed(use) };
}

/** A use, or those of the variable or the field that it stores the value in. */
export function followed(use: Use): Use[] {
  if (use.role !== "stored") return [use];
  const field = asAccess(use.target);
  if (!field) return usesOf(bindingOf(use.target));
  const accesses = scopeOf(use.node).lists.thisKeywords.map(useOf);
  const uses = accesses.flatMap((each) =>
    each.role === "member" && each.name === field.name ? useOf(each.access) : [],
  );
  // A field is set and passed on in the course of any work, which is no sign of another kind.
  return uses.filter(({ role }) => role !== "assigned" && role !== "argument");
}

/** The `1` of `a.b === undefined ? 1 : a.b` and of `a.b ? a.b : 1`. */
function otherBranch(access: ts.Expression): ts.Expression | undefined {
  const choice = ts.findAncestor(access, (each) => ts.isConditionalExpression(each) || ts.isStatement(each));
  if (!choice || !ts.isConditionalExpression(choice) || access.end > choice.condition.end) return undefined;
  if (isSameValue(choice.whenTrue, access)) return choice.whenFalse;
  return isSameValue(choice.whenFalse, access) ? choice.whenTrue : undefined;
}

/** `const { size = 1 } = options` */
function readByPattern({ propertyName, name, initializer, dotDotDotToken }: ts.BindingElement): Read[] {
  const key = dotDotDotToken ? undefined : plainName(propertyName ?? name);
  return key === undefined ? [] : [{ name: key, fallback: initializer, uses: usesOf(bindingOf(name)) }];
}

/** The properties before `options` in `Object.assign({ size: 1 }, options)` and `{ size: 1, ...options }`. */
function literalsBefore(options: ts.Node): ts.ObjectLiteralElementLike[] {
  const { parent } = withParentheses(options);
  const literals = ts.isCallExpression(parent) ? parent.arguments : [parent.parent];
  const properties = literals.flatMap((each) => (ts.isObjectLiteralExpression(each) ? each.properties : []));
  return properties.filter(({ end }) => end <= options.pos);
}

/** The copy's key may be tested anywhere, so its default gives it no type. */
function readByCopy({ name }: ts.ObjectLiteralElementLike): Read[] {
  const key = plainName(name);
  return key === undefined ? [] : [{ name: key, uses: [] }];
}

function keysOf(reads: Read[]): OptionKey[] {
  const byName = new Map<string, Read[]>();
  // Every object has these, with types of their own.
  for (const read of reads) if (!(read.name in Object.prototype)) append(byName, read.name, read);
  return Array.from(byName, ([name, own]) => ({ name, type: typeOfKey(own) }));
}

/** The primitive that all defaults of a key agree on. */
function typeOfKey(reads: Read[]): OptionKey["type"] {
  const [first, ...others] = reads.flatMap(({ fallback }) => (fallback ? [plainType(fallback, false)] : []));
  if (!first || !isKeyword(first, "string", "number", "boolean")) return undefined;
  if (!others.every((each) => each && isSameType(each, first))) return undefined;
  return reads.some(({ uses }) => uses.some((use) => mayTakeOtherKind(use, first))) ? undefined : first;
}

/** A function that gets the value may convert it, as `parse(options.timeout || 0)` does. */
function mayTakeOtherKind(use: Use, type: TypeNode): boolean {
  if (use.role === "argument" || use.role === "assigned" || use.role === "called") return true;
  // `false` often stands for "none", in place of an object.
  if (use.role === "member") return isKeyword(type, "boolean");
  if (use.role !== "tested" || use.test.asks !== "value") return isKindTest(use);
  // `mode === "fast"` asks for no other kind than a string, but `mode === false` does.
  const { left, right } = withParentheses(use.node).parent as ts.BinaryExpression;
  const other = plainType(left, false) ?? plainType(right, false);
  return !other || !isSameType(other, type);
}
