// The uses that a value must exist for.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { dottedNames, isAssignment } from "../syntax/nodes.js";
import { isNeededByMethod } from "./method-needs.js";
import { type Need, needOfPlatform } from "./platform-needs.js";
import { type Use, useOf, withParentheses } from "./uses.js";

/** What comes of `undefined` at a use: it throws, as in `x.a`, or gives nonsense, as in `x + 1`. */
export function needsValue(use: Use): Need | undefined {
  switch (use.role) {
    case "member":
    case "called":
      return "throws";
    case "iterated":
      return ts.isForOfStatement(use.loop) ? "throws" : undefined;
    case "spread":
      return ts.isObjectLiteralExpression(use.into) ? undefined : "throws";
    case "stored":
      return ts.isObjectBindingPattern(use.target) || ts.isArrayBindingPattern(use.target) ? "throws" : undefined;
    case "argument":
      return isNeededByMethod(use) ? "throws" : needOfPlatform(use);
    case "key":
      return "nonsense";
    case "operand":
      if (isConvertedToInteger(use)) return undefined;
      return needOfOperator(withParentheses(use.node).parent as ts.Expression);
    case "changed":
      return ts.isExpression(use.by) && !isAssignment(use.by) && !asIntegerConversion(use.by) ? "nonsense" : undefined;
    default:
      return NEEDS_OF_PARENTS.get(withParentheses(use.node).parent.kind);
  }
}

const INTEGER_OPERATORS = new Set([Kind.BarToken, Kind.BarEqualsToken, Kind.GreaterThanGreaterThanGreaterThanToken]);

/** The `x` of `~~x`, `x | 0`, `x >>> 0` and `x |= 0`. */
export function asIntegerConversion(node: ts.Node): ts.Expression | undefined {
  if (isInversion(node)) return isInversion(node.operand) ? node.operand.operand : undefined;
  if (!ts.isBinaryExpression(node) || !INTEGER_OPERATORS.has(node.operatorToken.kind)) return undefined;
  return ts.isNumericLiteral(node.right) && node.right.text === "0" ? node.left : undefined;
}

const isInversion = (node: ts.Node): node is ts.PrefixUnaryExpression & { operator: Kind.TildeToken } =>
  ts.isPrefixUnaryExpression(node) && node.operator === Kind.TildeToken;

const isConvertedToInteger = ({ node }: Use): boolean => asIntegerConversion(node.parent.parent) === node;

/** `Object.create(null)` */
export const takesNull = (use: Use): boolean =>
  use.role === "argument" && dottedNames(use.call.expression)?.join(".") === "Object.create";

const NEEDS_OF_PARENTS = new Map<ts.SyntaxKind, Need>([
  // `class extends x {}`
  [Kind.ExpressionWithTypeArguments, "throws"],
  [Kind.TaggedTemplateExpression, "throws"],
  [Kind.TemplateSpan, "nonsense"],
  [Kind.ComputedPropertyName, "nonsense"],
]);

/** `x > 0` is false and `x | 0` is zero, which code may well count on. */
const TOLERANT_OPERATORS = new Set([
  Kind.LessThanToken,
  Kind.LessThanEqualsToken,
  Kind.GreaterThanToken,
  Kind.GreaterThanEqualsToken,
  Kind.BarToken,
  Kind.AmpersandToken,
  Kind.GreaterThanGreaterThanGreaterThanToken,
]);

function needOfOperator(operation: ts.Expression): Need | undefined {
  const operator = ts.isBinaryExpression(operation) ? operation.operatorToken.kind : undefined;
  if (operator === Kind.InKeyword || operator === Kind.InstanceOfKeyword) return "throws";
  // `+x || 1`
  return TOLERANT_OPERATORS.has(operator!) || useOf(operation).role === "defaulted" ? undefined : "nonsense";
}
