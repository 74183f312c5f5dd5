// The conditions by which code asks whether an argument was given.
import { ts } from "ts-morph";
import { type HelperRole, rolesOfName } from "../../model/well-known.js";
import { calledName, isNullish, plainName, withoutParentheses } from "../../syntax/nodes.js";

const { SyntaxKind: Kind } = ts;

/** What a comparison asks about a name, and what it gives where that is `undefined` and where it is not. */
export interface NameTest {
  name: string;
  ifAbsent: boolean;
  ifGiven?: boolean;
  /** Absence is what it is about, rather than the kind of a value. */
  asksForAbsence: boolean;
}

/** `x === undefined`, `null != x`, `typeof x === "function"`, `x instanceof A`, `isDefined(x)` */
export function asNameTest(node: ts.Node): NameTest | undefined {
  if (ts.isCallExpression(node)) return asTestByHelper(node);
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === Kind.InstanceOfKeyword)
    return ts.isIdentifier(left) ? { name: left.text, ifAbsent: false, asksForAbsence: false } : undefined;
  const equality = EQUALITIES.get(operatorToken.kind);
  const test = equality && (asEquality(left, right, equality.isLoose) ?? asEquality(right, left, equality.isLoose));
  if (!test || !equality.isNegated) return test;
  return { ...test, ifAbsent: !test.ifAbsent, ifGiven: test.ifGiven === undefined ? undefined : !test.ifGiven };
}

const HELPER_TESTS: Partial<Record<HelperRole, Omit<NameTest, "name">>> = {
  isGiven: { ifAbsent: false, ifGiven: true, asksForAbsence: true },
  isAbsent: { ifAbsent: true, ifGiven: false, asksForAbsence: true },
  isFunction: { ifAbsent: false, ifGiven: true, asksForAbsence: true },
  isOfKind: { ifAbsent: false, asksForAbsence: false },
};

function asTestByHelper(call: ts.CallExpression): NameTest | undefined {
  const [role] = rolesOfName(calledName(call)) ?? [];
  const [only, other] = call.arguments;
  const test = role && HELPER_TESTS[role];
  return test && only && !other && ts.isIdentifier(only) ? { name: only.text, ...test } : undefined;
}

const EQUALITIES = new Map([
  [Kind.EqualsEqualsEqualsToken, { isLoose: false, isNegated: false }],
  [Kind.EqualsEqualsToken, { isLoose: true, isNegated: false }],
  [Kind.ExclamationEqualsEqualsToken, { isLoose: false, isNegated: true }],
  [Kind.ExclamationEqualsToken, { isLoose: true, isNegated: true }],
]);

function asEquality(subject: ts.Expression, other: ts.Expression, isLoose: boolean): NameTest | undefined {
  const isAbsent = { ifAbsent: true, ifGiven: false, asksForAbsence: true };
  if (ts.isTypeOfExpression(subject)) {
    const operand = withoutParentheses(subject.expression);
    if (!ts.isIdentifier(operand) || !ts.isStringLiteralLike(other)) return undefined;
    if (other.text === "undefined") return { name: operand.text, ...isAbsent };
    // A callback is mostly asked for in this way.
    const isCallback = other.text === "function";
    return { name: operand.text, ifAbsent: false, ifGiven: isCallback || undefined, asksForAbsence: isCallback };
  }
  if (!ts.isIdentifier(subject) || subject.text === "undefined") return undefined;
  if (isNullish(other) && (isLoose || other.kind !== Kind.NullKeyword)) return { name: subject.text, ...isAbsent };
  return { name: subject.text, ifAbsent: false, asksForAbsence: false };
}

const COMPARISONS = new Map<ts.SyntaxKind, (a: number, b: number) => boolean>([
  [Kind.EqualsEqualsEqualsToken, (a, b) => a === b],
  [Kind.EqualsEqualsToken, (a, b) => a === b],
  [Kind.ExclamationEqualsEqualsToken, (a, b) => a !== b],
  [Kind.ExclamationEqualsToken, (a, b) => a !== b],
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
]);

/** `arguments.length`, `arguments.length < 2`, as a function of the number of arguments. */
export function asCountTest(node: ts.Node): ((count: number) => boolean) | undefined {
  if (isArgumentCount(node)) return (count) => count > 0;
  const compare = ts.isBinaryExpression(node) && COMPARISONS.get(node.operatorToken.kind);
  if (!compare) return undefined;
  const { left, right } = node;
  if (isArgumentCount(left) && ts.isNumericLiteral(right)) return (count) => compare(count, Number(right.text));
  if (isArgumentCount(right) && ts.isNumericLiteral(left)) return (count) => compare(Number(left.text), count);
  return undefined;
}

export function isArgumentCount(node: ts.Node): boolean {
  return (
    ts.isPropertyAccessExpression(node) && node.name.text === "length" && plainName(node.expression) === "arguments"
  );
}
