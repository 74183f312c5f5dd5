// Types and values that are plain from the code, so that the compiler need not be asked.
import { ts } from "ts-morph";
import {
  anyType,
  arrayOf,
  holeSlot,
  inferredSlot,
  keyword,
  literal,
  pathOf,
  platformType,
  unwrittenSlot,
} from "../../model/build-types.js";
import type { Constant } from "../../model/declarations.js";
import type { Slot, TypeNode } from "../../model/types.js";
import type { CodeContext } from "./context.js";
import { dottedNames, isNullish, withoutParentheses } from "../../syntax/nodes.js";

const { SyntaxKind: Kind } = ts;

function literalValue(node: ts.Node): string | number | boolean | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword) return node.kind === Kind.TrueKeyword;
  const isNegative =
    ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken && ts.isNumericLiteral(node.operand);
  const magnitude = isNegative ? literalValue(node.operand) : undefined;
  return magnitude === undefined ? undefined : -magnitude;
}

export function plainType(node: ts.Node, keepsLiteral: boolean): TypeNode | undefined {
  const value = literalValue(node);
  if (value !== undefined) return keepsLiteral ? literal(value) : keyword(typeof value);
  if (ts.isRegularExpressionLiteral(node)) return platformType("RegExp");
  if (ts.isTemplateExpression(node) && !keepsLiteral) return keyword("string");
  return ts.isArrayLiteralExpression(node) && node.elements.length === 0 ? arrayOf(anyType()) : undefined;
}

/** The primitive type of a default value as a tag gives it, `[size=-1]`. Whatever opens with a string is a string. */
export function primitiveOfText(text: string): "string" | "number" | "boolean" | undefined {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  const first = scanner.scan();
  if (first === Kind.StringLiteral) return "string";
  const value = first === Kind.MinusToken ? scanner.scan() : first;
  if (scanner.scan() !== Kind.EndOfFileToken) return undefined;
  if (value === Kind.NumericLiteral) return "number";
  return first === Kind.TrueKeyword || first === Kind.FalseKeyword ? "boolean" : undefined;
}

/** The type of something that starts with this value and may be given another. */
export function slotOfValue(scan: CodeContext, value: ts.Expression): Slot {
  if (isNullish(value)) return unwrittenSlot(scan.at(value));
  const plain = plainType(value, false);
  return plain
    ? inferredSlot(scan.at(value), plain)
    : holeSlot(scan.at(value), { kind: "values", ranges: [scan.range(value)] });
}

/** Deeper sums are no enum's member, and are left to the compiler. */
const DEEPEST_CONSTANT = 32;

/** An expression made of literals, names and arithmetic. */
export function asConstant(expression: ts.Expression, depth = 0): Constant | undefined {
  if (depth > DEEPEST_CONSTANT) return undefined;
  const node = withoutParentheses(expression);
  const value = literalValue(node);
  if (value !== undefined) return { kind: "value", value };
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap(({ expression: hole, literal: { text } }): (Constant | undefined)[] => [
      asConstant(hole, depth + 1),
      { kind: "value", value: text },
    ]);
    if (parts.length > DEEPEST_CONSTANT || !parts.every((each) => each !== undefined)) return undefined;
    return parts.reduce((sum, part) => ({ kind: "operation", operator: "+", operands: [sum, part] }), {
      kind: "value",
      value: node.head.text,
    });
  }
  const names = dottedNames(node);
  if (names) return { kind: "name", path: pathOf(...names) };
  const [operator, operands] = ts.isBinaryExpression(node)
    ? [node.operatorToken.kind, [node.left, node.right]]
    : ts.isPrefixUnaryExpression(node)
      ? [node.operator, [node.operand]]
      : [];
  const constants = operands?.map((operand) => asConstant(operand, depth + 1));
  if (!constants?.every((each) => each !== undefined)) return undefined;
  return { kind: "operation", operator: ts.tokenToString(operator!)!, operands: constants };
}
