// The keys that the code reads from an options object, and the types of their defaults.
import { ts } from "ts-morph";
import { asksForPresence } from "../../code/conditions.js";
import { callsHelper } from "../../code/helpers.js";
import { isSameValue } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { isCopied, isOptionalUse, type Use, type UseAs, useOf, usesOf, withParentheses } from "../../code/uses.js";
import { isKeyword } from "../../model/build-types.js";
import type { Flow, OptionKey, OptionsPassing } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import type { Slot, TypeNode } from "../../model/types.js";
import {
  assignedValue,
  isEmptyLiteral,
  isFallback,
  isFunctionValue,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import { passingOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { plainType } from "../tags/literals.js";
import { isAlwaysReached } from "./destinations.js";
import { followed, objectUsesOf, takesForFunction, usesAsField } from "./object-uses.js";
import { vagueWordOf } from "./words.js";

const { SyntaxKind: Kind } = ts;

/** One read of a key. */
interface Read {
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

export function optionKeys(subject: Subject, position: number, slot: Slot): Flow | undefined {
  const { summary } = subject;
  const isWrittenAsObject = vagueWordOf(slot) === "object";
  if (!isWrittenAsObject && slot.origin !== "unwritten") return undefined;
  const { own, ofCopies } = objectUsesOf(summary, position);
  const { initializer } = summary.code.parameters[position]!;
  const defaults = [initializer, ...own.map((use) => (use.role === "defaulted" ? use.value : assignedBy(use)))];
  const isObject = isWrittenAsObject || defaults.some((each) => each && isEmptyLiteral(each));
  const uses = [...own, ...ofCopies];
  const reads = uses.flatMap(readsIn);
  if (!isObject && reads.length === 0) return undefined;
  if (own.some((use) => suggestsOtherKind(use, isObject, reads))) return undefined;

  // Other methods may have changed the stored object, so their defaults type no key.
  const stored = isObject ? uses.flatMap(usesAsField).flatMap(readsIn) : [];
  const keys = keysOf([...reads, ...stored.map((read) => ({ ...read, fallback: undefined }))]);
  if (!isObject && !keys.some(({ type }) => type) && !isTakenApart(summary, own, reads)) return undefined;
  const passedOn = uses.flatMap((use) => passingsOf(subject, use));
  if (keys.length === 0 && passedOn.length === 0) return undefined;
  return {
    kind: "options",
    keys,
    passedOn,
    setKeys: uses.flatMap(keySetBy),
    mayBeNull: survivesNull(own),
    mayBeFunction: own.some(takesForFunction),
  };
}

const assignedBy = (use: Use): ts.Expression | undefined =>
  use.role === "assigned" ? use.assignment.right : undefined;

/** The code asks whether it is given, or takes no key from the object itself. */
function survivesNull(uses: Use[]): boolean {
  const asks = (use: Use): boolean => use.role === "tested" || use.role === "defaulted" || isOptionalUse(use);
  const takesKey = (use: Use): boolean =>
    use.role === "member" || (use.role === "stored" && ts.isObjectBindingPattern(use.target));
  return uses.some(asks) || !uses.some(takesKey);
}

/** Every call puts several of its keys to use, which makes no sense for a string or a number. */
function isTakenApart(summary: Summary, uses: Use[], reads: Read[]): boolean {
  if (uses.some(({ role }) => role === "tested" || role === "defaulted" || role === "returned")) return false;
  // The place that it always goes to may have a better type.
  if (uses.some(({ role, node }) => role === "argument" && isAlwaysReached(summary, node))) return false;
  const used = reads.filter(({ node }) => useOf(node).role !== "tested" && isAlwaysReached(summary, node));
  return new Set(used.map(({ name }) => name)).size > 1;
}

function passingsOf(subject: Subject, use: Use): OptionsPassing[] {
  if (use.role !== "argument" || isCopied(use)) return [];
  const passing = passingOf(subject, use.call, use.position);
  return passing.callee ? [{ ...passing, isCertain: isAlwaysReached(subject.summary, use.node) }] : [];
}

const keySetBy = (use: Use): string[] =>
  use.role === "member" && use.name !== undefined && useOf(use.access).role === "assigned" ? [use.name] : [];

/** A string has methods and a length too, and an argument that is replaced or inspected may have been anything. */
function suggestsOtherKind(use: Use, isObject: boolean, reads: Read[]): boolean {
  switch (use.role) {
    case "tested":
      return isKindTest(use) && !(isObject && (use.test.asks === "function" || refusesNonObjects(use)));
    case "member":
      if (use.name === "length" || use.name === "constructor") return true;
      return useOf(use.access).role === "called" && !(isObject && isOptionalHook(use, reads));
    case "assigned":
      return !staysObject(assignedValue(use.assignment), isObject);
    case "argument":
      return decidesBranch(use.call);
    case "stored":
      return mayGetOtherValue(use) && !(isObject && isInFunctionBranch(use));
    default:
      return ["called", "changed", "key", "operand"].includes(use.role);
  }
}

/** `if (typeof options !== "object") throw …` */
function refusesNonObjects({ node }: Use): boolean {
  const comparison = withParentheses(withParentheses(node).parent).parent;
  if (!ts.isBinaryExpression(comparison)) return false;
  const namesObject = [comparison.left, comparison.right].some(
    (each) => ts.isStringLiteral(each) && each.text === "object",
  );
  const { kind } = comparison.operatorToken;
  const isNegated = kind === Kind.ExclamationEqualsEqualsToken || kind === Kind.ExclamationEqualsToken;
  const statement = ts.findAncestor(comparison, ts.isStatement)!;
  if (!namesObject || !isNegated || !ts.isIfStatement(statement)) return false;
  // In `typeof x !== "boolean" && typeof x !== "object"`, the other test speaks for itself.
  const answer = statement.thenStatement;
  return ts.isThrowStatement(ts.isBlock(answer) ? (answer.statements[0] ?? answer) : answer);
}

/** `if (options.onEnd) options.onEnd()`. A method that is called unasked is a sign of an instance. */
function isOptionalHook({ name, access }: UseAs<"member">, reads: Read[]): boolean {
  const isAskedFor = (read: Read): boolean => read.name === name && useOf(read.node).role === "tested";
  return isOptionalUse(useOf(access)) || reads.some(isAskedFor);
}

/** `options = {}`, `options = options || {}`, and for a known object also `null` or a copy. */
function staysObject(value: ts.Expression, isObject: boolean): boolean {
  if (isEmptyLiteral(value) || isFallback(value)) return true;
  const isCopy = ts.isObjectLiteralExpression(value) && value.properties.some(ts.isSpreadAssignment);
  return isObject && (isCopy || isNullish(value) || callsHelper(value, "assign"));
}

/** `other = options`, where `other` is no mere alias. */
function mayGetOtherValue({ node, target }: UseAs<"stored">): boolean {
  return ts.isIdentifier(target) && bindingOf(target) !== bindingOf(node) && !isFallback(node);
}

/** `if (typeof options === "function") done = options` */
function isInFunctionBranch({ node }: Use): boolean {
  const asksForFunction = (use: Use): boolean => use.role === "tested" && use.test.asks === "function";
  const branch = ts.findAncestor(node, ts.isIfStatement);
  return branch !== undefined && usesOf(bindingOf(node), branch.expression).some(asksForFunction);
}

const isKindTest = (use: Use): boolean =>
  use.role === "tested" && use.test.asks !== "null" && (use.test.asks === "function" || !asksForPresence(use.test));

/** `if (isPlain(options))` */
const decidesBranch = (call: ts.Expression): boolean => useOf(call).role === "tested";

function readsIn(use: Use): Read[] {
  if (use.role === "member")
    return use.name === undefined || useOf(use.access).role === "assigned" ? [] : [readOf(use.name, use.access)];
  if (use.role === "stored" && ts.isObjectBindingPattern(use.target))
    return use.target.elements.flatMap((element) => readByPattern(use.node, element));
  return isCopied(use) ? literalsBefore(use.node).flatMap((property) => readByCopy(use.node, property)) : [];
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
function readByPattern(
  node: ts.Expression,
  { propertyName, name, initializer, dotDotDotToken }: ts.BindingElement,
): Read[] {
  const key = dotDotDotToken ? undefined : plainName(propertyName ?? name);
  return key === undefined ? [] : [{ name: key, node, fallback: initializer, uses: usesOf(bindingOf(name)) }];
}

/** The properties before `options` in `Object.assign({ size: 1 }, options)` and `{ size: 1, ...options }`. */
function literalsBefore(options: ts.Node): ts.ObjectLiteralElementLike[] {
  const { parent } = withParentheses(options);
  const literals = ts.isCallExpression(parent) ? parent.arguments : [parent.parent];
  const properties = literals.flatMap((each) => (ts.isObjectLiteralExpression(each) ? each.properties : []));
  return properties.filter(({ end }) => end <= options.pos);
}

/** The copy's key may be tested anywhere, so its default gives it no type. */
function readByCopy(node: ts.Expression, property: ts.ObjectLiteralElementLike): Read[] {
  const key = plainName(property.name);
  const isFunction = ts.isPropertyAssignment(property)
    ? isFunctionValue(property.initializer)
    : ts.isMethodDeclaration(property);
  return key === undefined ? [] : [{ name: key, node, isFunction, uses: [] }];
}

function keysOf(reads: Read[]): OptionKey[] {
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
