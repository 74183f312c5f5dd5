// Whether a parameter is an options object, and where that object goes.
import { ts } from "ts-morph";
import { callsHelper } from "../../code/helpers.js";
import { functionNamedBy, pathOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { isCopied, isOptionalUse, type Use, type UseAs, useOf, usesOf, withParentheses } from "../../code/uses.js";
import type { Flow, OptionsPassing } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { assignedValue, isEmptyLiteral, isFallback, isNullish } from "../../syntax/nodes.js";
import { passingOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { isAlwaysReached } from "./destinations.js";
import { objectUsesOf, takesForFunction, usesAsField } from "./object-uses.js";
import { isKindTest, keysOf, keysSetBy, type Read, readsIn } from "./option-reads.js";
import { mayAddUnknownKeys } from "./unchanged.js";
import { vagueWordOf } from "./words.js";

const { SyntaxKind: Kind } = ts;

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

  const stored = isObject ? uses.flatMap(usesAsField).flatMap(readsIn) : [];
  const isOwnKey = ({ name }: Read): boolean => reads.some((each) => each.name === name);
  const inHelpers = reads.length > 0 ? uses.flatMap(usesInHelper).flatMap(readsIn).filter(isOwnKey) : [];
  // Other code may have changed the object by then, so those defaults type no key.
  const elsewhere = [...stored, ...inHelpers].map((read) => ({ ...read, fallback: undefined }));
  const keys = keysOf([...reads, ...elsewhere]);
  if (!isObject && !keys.some(({ type }) => type) && !isTakenApart(summary, own, reads)) return undefined;
  const passedOn = uses.flatMap((use) => passingsOf(subject, use, uses));
  if (keys.length === 0 && passedOn.length === 0) return undefined;
  return {
    kind: "options",
    keys,
    passedOn,
    setKeys: uses.flatMap(keysSetBy),
    mayBeNull: survivesNull(own),
    mayBeFunction: own.some(takesForFunction),
    isHandedOn: uses.some(showsOtherKeys),
  };
}

/** `options[name]`, `this.options = options`, `connect(options)` */
function showsOtherKeys(use: Use): boolean {
  if (use.role === "member") return use.name === undefined;
  if (use.role === "stored") return ts.isPropertyAccessExpression(use.target);
  return use.role === "argument" && !isCopied(use) && pathOf(use.call.expression)?.root.kind !== "global";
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

/** What a function of the same file does with the object that it is given. */
function usesInHelper(use: Use): Use[] {
  if (use.role !== "argument") return [];
  const helper = functionNamedBy(bindingOf(use.call.expression));
  return helper ? summaryOf(helper).usesOfParameter(use.position) : [];
}

function passingsOf(subject: Subject, use: Use, all: Use[]): OptionsPassing[] {
  if (use.role !== "argument" || isCopied(use)) return [];
  const passing = passingOf(subject, use.call, use.position);
  if (!passing.callee) return [];
  // `normalize(options)` may convert any key on the way.
  const mayConvert = (other: Use): boolean => other.node.end <= use.node.pos && mayAddUnknownKeys(other);
  return [{ ...passing, isCertain: isAlwaysReached(subject.summary, use.node) && !all.some(mayConvert) }];
}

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

/** `if (isPlain(options))` */
const decidesBranch = (call: ts.Expression): boolean => useOf(call).role === "tested";
