// The one recogniser of conditions: what a piece of code asks, and about which value.
import { SyntaxKind as Kind, ts } from "ts-morph";
import type { Scalar } from "../model/formula.js";
import type { HelperRole } from "../model/well-known.js";
import {
  type FunctionCode,
  hasModifier,
  isFallback,
  isGuard,
  isNegation,
  isNullish,
  withoutParentheses,
} from "../syntax/nodes.js";
import { literalValue } from "./formulas.js";
import { rolesOf } from "./helpers.js";
import { functionNamedBy } from "./origins.js";
import { bindingOf } from "./scopes.js";

export type Question =
  /** `if (x)`, `!x`, `x && y` */
  | "truth"
  /** `x === undefined`, `x == null`, `typeof x === "undefined"`, `isDefined(x)` */
  | "absence"
  /** `typeof x === "function"`, `isFunction(x)` */
  | "function"
  /** `typeof x === "string"`, `isArray(x)` */
  | "kind"
  /** `x instanceof A` */
  | "instance"
  /** `x === null` */
  | "null"
  /** `x === 1` */
  | "value";

export interface Test {
  subject: ts.Expression;
  /** What it is compared with, or the class after `instanceof`. */
  other?: ts.Expression;
  asks: Question;
  /** What the test gives where the subject is `undefined`, and where it is `null`. */
  ifAbsent: boolean;
  ifNull: boolean;
  /** What it gives for an argument of the usual kind, where that can be told. */
  ifGiven?: boolean;
}

type Answers = Omit<Test, "subject" | "other">;

const IS_TRUE: Answers = { asks: "truth", ifAbsent: false, ifNull: false, ifGiven: true };
const IS_UNDEFINED: Answers = { asks: "absence", ifAbsent: true, ifNull: false, ifGiven: false };
const IS_ABSENT: Answers = { asks: "absence", ifAbsent: true, ifNull: true, ifGiven: false };
const IS_GIVEN: Answers = { asks: "absence", ifAbsent: false, ifNull: false, ifGiven: true };
const IS_FUNCTION: Answers = { asks: "function", ifAbsent: false, ifNull: false, ifGiven: true };
const IS_OF_KIND: Answers = { asks: "kind", ifAbsent: false, ifNull: false };
const IS_INSTANCE: Answers = { asks: "instance", ifAbsent: false, ifNull: false };
const IS_NULL: Answers = { asks: "null", ifAbsent: false, ifNull: true };
const IS_VALUE: Answers = { asks: "value", ifAbsent: false, ifNull: false };

function testOf(subject: ts.Expression, { asks, ifAbsent, ifNull, ifGiven }: Answers, other?: ts.Expression): Test {
  return { subject: withoutParentheses(subject), other, asks, ifAbsent, ifNull, ifGiven };
}

export const truthTest = (subject: ts.Expression): Test => testOf(subject, IS_TRUE);

/** `typeof x` where nothing shows which kind is meant, as in a `switch`. */
export const kindTest = (subject: ts.Expression): Test => testOf(subject, IS_OF_KIND);

/** Whether the test is the usual way to learn if an argument was given. A callback is mostly asked for by its kind. */
export const asksForPresence = ({ asks }: Test): boolean =>
  asks === "truth" || asks === "absence" || asks === "function";

/**
 * `x === undefined`, `null != x`, `typeof x === "function"`, `x instanceof A`, `isDefined(x)`. `a === b` asks about
 * either side, so `isOfInterest` may choose the right one.
 */
export function asTest(node: ts.Node, isOfInterest?: (side: ts.Expression) => boolean): Test | undefined {
  if (ts.isCallExpression(node)) return asTestByHelper(node);
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === Kind.InstanceOfKeyword) return testOf(left, IS_INSTANCE, right);
  const equality = EQUALITIES.get(operatorToken.kind);
  if (!equality) return undefined;
  const isAboutRight = isFixed(left) || (!isFixed(right) && isOfInterest?.(withoutParentheses(right)));
  const [subject, other] = isAboutRight ? [right, left] : [left, right];
  const test = asEquality(withoutParentheses(subject), other, equality.isLoose);
  return equality.isNegated ? negated(test) : test;
}

const HELPER_TESTS: Partial<Record<HelperRole, Answers>> = {
  isGiven: IS_GIVEN,
  isAbsent: IS_ABSENT,
  isFunction: IS_FUNCTION,
  isOfKind: IS_OF_KIND,
};

function asTestByHelper({ expression: callee, arguments: args }: ts.CallExpression): Test | undefined {
  if (args.length !== 1) return undefined;
  const role = rolesOf(callee)[0];
  const answers = (role && HELPER_TESTS[role]) ?? absenceTestIn(functionNamedBy(bindingOf(callee)));
  return answers && testOf(args[0]!, answers);
}

/** `(x) => x === undefined`, `function (x) { return x !== null && x !== undefined; }` */
function absenceTestIn(code: FunctionCode | undefined): Answers | undefined {
  const body = code?.parameters.length === 1 ? code.body : undefined;
  const only = body && ts.isBlock(body) ? body.statements[0] : body;
  const result = only && ts.isReturnStatement(only) ? only.expression : only;
  if (!result || !ts.isExpression(result) || hasModifier(code!, Kind.AsyncKeyword)) return undefined;
  const whole = withoutParentheses(result);
  const parts = isGuard(whole) || isFallback(whole) ? [whole.left, whole.right] : [whole];
  // A part that is a call could lead back to this function.
  const tests = parts.map(withoutParentheses).map((part) => (ts.isBinaryExpression(part) ? asTest(part) : undefined));
  const isAboutParameter = (test: Test | undefined): test is Test =>
    (test?.asks === "absence" || test?.asks === "null") &&
    bindingOf(test.subject) === bindingOf(code!.parameters[0]!.name);
  if (!tests.every(isAboutParameter) || !tests.some(({ asks }) => asks === "absence")) return undefined;
  const combined = (answer: (test: Test) => boolean): boolean =>
    isGuard(whole) ? tests.every(answer) : tests.some(answer);
  const ifAbsent = combined((test) => test.ifAbsent);
  const ifGiven = combined((test) => test.ifGiven ?? !test.ifNull);
  return { asks: "absence", ifAbsent, ifNull: combined((test) => test.ifNull), ifGiven };
}

const EQUALITIES = new Map([
  [Kind.EqualsEqualsEqualsToken, { isLoose: false, isNegated: false }],
  [Kind.EqualsEqualsToken, { isLoose: true, isNegated: false }],
  [Kind.ExclamationEqualsEqualsToken, { isLoose: false, isNegated: true }],
  [Kind.ExclamationEqualsToken, { isLoose: true, isNegated: true }],
]);

/** The side of a comparison that is not asked about: the `"string"` of `"string" === typeof x`. */
const isFixed = (node: ts.Expression): boolean =>
  isNullish(node) || ts.isLiteralExpression(node) || node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword;

function asEquality(subject: ts.Expression, other: ts.Expression, isLoose: boolean): Test {
  if (ts.isTypeOfExpression(subject) && ts.isStringLiteralLike(other)) {
    if (other.text === "undefined") return testOf(subject.expression, IS_UNDEFINED);
    return testOf(subject.expression, other.text === "function" ? IS_FUNCTION : IS_OF_KIND);
  }
  if (!isNullish(other)) return testOf(subject, IS_VALUE, other);
  if (isLoose) return testOf(subject, IS_ABSENT);
  return testOf(subject, other.kind === Kind.NullKeyword ? IS_NULL : IS_UNDEFINED);
}

function negated({ subject, other, asks, ifAbsent, ifNull, ifGiven }: Test): Test {
  const opposite = ifGiven === undefined ? undefined : !ifGiven;
  return { subject, other, asks, ifAbsent: !ifAbsent, ifNull: !ifNull, ifGiven: opposite };
}

/** Whether only the truth of `node` matters where it stands: in `if (node)`, `!node`, `node && a`, `if (a || node)`. */
export function standsAsCondition(start: ts.Node): boolean {
  for (let node = start; ; node = node.parent) {
    const { parent } = node;
    if (isNegation(parent) || (isGuard(parent) && parent.left === node)) return true;
    const passesValueOn = ts.isParenthesizedExpression(parent) || isGuard(parent) || isFallback(parent);
    if (!passesValueOn) return conditionOf(parent) === node;
  }
}

function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  return ts.isConditionalExpression(node) || ts.isForStatement(node) ? node.condition : undefined;
}

const COMPARISONS = new Map<ts.SyntaxKind, (a: Scalar, b: Scalar) => boolean>([
  [Kind.EqualsEqualsEqualsToken, (a, b) => a === b],
  [Kind.EqualsEqualsToken, (a, b) => a === b],
  [Kind.ExclamationEqualsEqualsToken, (a, b) => a !== b],
  [Kind.ExclamationEqualsToken, (a, b) => a !== b],
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
]);

interface Comparison {
  subject: ts.Expression;
  /** Nothing for a value of another type than the literal's. */
  holdsFor(value: Scalar): boolean | undefined;
}

/** `size < 1`, `"fast" !== mode` */
export function asComparison(node: ts.Node): Comparison | undefined {
  const compare = ts.isBinaryExpression(node) && COMPARISONS.get(node.operatorToken.kind);
  if (!compare) return undefined;
  const right = literalValue(node.right);
  const fixed = right ?? literalValue(node.left);
  if (fixed === undefined) return undefined;
  const holdsFor = (value: Scalar): boolean | undefined => {
    if (typeof value !== typeof fixed) return undefined;
    return right === undefined ? compare(fixed, value) : compare(value, fixed);
  };
  return { subject: withoutParentheses(right === undefined ? node.right : node.left), holdsFor };
}

/** `arguments.length`, `arguments.length < 2`, as a function of the number of arguments. */
export function asCountTest(node: ts.Node): ((count: number) => boolean) | undefined {
  if (isArgumentCount(node)) return (count) => count > 0;
  const comparison = asComparison(node);
  return comparison && isArgumentCount(comparison.subject) ? (count) => comparison.holdsFor(count) === true : undefined;
}

export function isArgumentCount(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "length") return false;
  return bindingOf(node.expression)?.kind === "arguments";
}
