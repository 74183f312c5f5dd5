// The keys that the code reads from an object, and the types of their defaults.
import { ts } from "ts-morph";
import { asksForPresence } from "../../code/conditions.js";
import { isSameValue } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { isCopied, type Use, useOf, usesOf, withParentheses } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { OptionKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import type { TypeNode } from "../../model/types.js";
import { isFunctionValue, plainName } from "../../syntax/nodes.js";
import { plainType } from "../tags/literals.js";
import { followed, takesForFunction } from "./object-uses.js";

const { SyntaxKind: Kind } = ts;

/** One read of a key. */
export interface Read {
  name: string;
  /** The access, or the object where a pattern or a copy names the key. */
  node: ts.Expression;
  fallback?: ts.Expression;
  /** `options.key || false` keeps a true value of any kind, and has `false` for none. */
  isNone?: boolean;
  /** Its default is a function. */
  isFunction?: boolean;
  /** What the code goes on to do with the key's value. */
  uses: Use[];
}

export function readsIn(use: Use): Read[] {
  if (use.role === "member")
    return use.name === undefined || useOf(use.access).role === "assigned" ? [] : [readOf(use.name, use.access)];
  if (use.role === "stored" && ts.isObjectBindingPattern(use.target))
    return use.target.elements.flatMap(keyOfPattern).map((read) => ({ ...read, node: use.node }));
  const defaults = propertiesBeside(use).filter(({ end }) => end <= use.node.pos);
  return defaults.flatMap((property) => readByCopy(use.node, property));
}

/** `options.size = 1`, `{ ...options, size: 1 }` */
export function keysSetBy(use: Use): string[] {
  if (use.role === "member") return use.name !== undefined && useOf(use.access).role === "assigned" ? [use.name] : [];
  const later = propertiesBeside(use).filter(({ pos }) => pos >= use.node.end);
  return later.flatMap(({ name }) => plainName(name) ?? []);
}

function readOf(name: string, access: ts.Expression): Read {
  const use = useOf(access);
  const read = { name, node: access };
  if (use.role === "defaulted") {
    const isNone = isOrFalse(use.whole);
    return { ...read, fallback: use.value, isNone, uses: followed(useOf(use.whole)) };
  }
  const fallback = use.role === "tested" ? otherBranch(use.node) : undefined;
  const isNone = use.role === "tested" && use.test.asks === "truth" && fallback?.kind === Kind.FalseKeyword;
  return { ...read, fallback, isNone, uses: followed(use) };
}

function isOrFalse(whole: ts.Expression): boolean {
  if (!ts.isBinaryExpression(whole) || whole.right.kind !== Kind.FalseKeyword) return false;
  return whole.operatorToken.kind === Kind.BarBarToken || whole.operatorToken.kind === Kind.BarBarEqualsToken;
}

/** The `1` of `a.b === undefined ? 1 : a.b` and of `a.b ? a.b : 1`. */
function otherBranch(access: ts.Expression): ts.Expression | undefined {
  const choice = ts.findAncestor(access, (each) => ts.isConditionalExpression(each) || ts.isStatement(each));
  if (!choice || !ts.isConditionalExpression(choice) || access.end > choice.condition.end) return undefined;
  if (isSameValue(choice.whenTrue, access)) return choice.whenFalse;
  return isSameValue(choice.whenFalse, access) ? choice.whenTrue : undefined;
}

/** `const { size = 1 } = options` */
export function keyOfPattern({
  propertyName,
  name,
  initializer,
  dotDotDotToken,
}: ts.BindingElement): Omit<Read, "node">[] {
  const key = dotDotDotToken ? undefined : plainName(propertyName ?? name);
  return key === undefined ? [] : [{ name: key, fallback: initializer, uses: usesOf(bindingOf(name)) }];
}

/** The properties beside `options` in `Object.assign({ size: 1 }, options)` and `{ size: 1, ...options }`. */
function propertiesBeside(use: Use): ts.ObjectLiteralElementLike[] {
  if (!isCopied(use)) return [];
  const { parent } = withParentheses(use.node);
  const literals = ts.isCallExpression(parent) ? parent.arguments : [parent.parent];
  return literals.flatMap((each) => (ts.isObjectLiteralExpression(each) ? each.properties : []));
}

/** The copy's key may be tested anywhere, so its default gives it no type. */
function readByCopy(node: ts.Expression, property: ts.ObjectLiteralElementLike): Read[] {
  const key = plainName(property.name);
  const isFunction = ts.isPropertyAssignment(property)
    ? isFunctionValue(property.initializer)
    : ts.isMethodDeclaration(property);
  return key === undefined ? [] : [{ name: key, node, isFunction, uses: [] }];
}

export function keysOf(reads: Read[]): OptionKey[] {
  const byName = new Map<string, Read[]>();
  // Every object has some names, with types of their own. An instance with a private `_name` would not fit the key.
  for (const read of reads)
    if (!(read.name in Object.prototype) && !read.name.startsWith("_")) append(byName, read.name, read);
  return Array.from(byName, ([name, own]) => ({ name, type: typeOfKey(own), mayBeFunction: own.some(mayBeFunction) }));
}

function mayBeFunction({ isFunction, fallback, uses }: Read): boolean {
  return isFunction || (fallback !== undefined && isFunctionValue(fallback)) || uses.some(takesForFunction);
}

/** The primitive that all defaults of a key agree on. */
function typeOfKey(reads: Read[]): OptionKey["type"] {
  const [first, ...others] = reads.flatMap(({ fallback }) => (fallback ? [plainType(fallback, false)] : []));
  if (!first || !isKeyword(first, "string", "number", "boolean") || reads.some(({ isNone }) => isNone))
    return undefined;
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

export const isKindTest = (use: Use): boolean =>
  use.role === "tested" && use.test.asks !== "null" && (use.test.asks === "function" || !asksForPresence(use.test));
