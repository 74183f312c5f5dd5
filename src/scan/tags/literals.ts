// Types and values that are plain from the code, so that the compiler need not be asked.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { literalValue } from "../../code/formulas.js";
import {
  anyType,
  arrayOf,
  holeSlot,
  inferredSlot,
  keyword,
  literal,
  platformType,
  unwrittenSlot,
} from "../../model/build-types.js";
import type { Slot, TypeNode } from "../../model/types.js";
import type { CodeContext } from "./context.js";
import { isNullish } from "../../syntax/nodes.js";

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
