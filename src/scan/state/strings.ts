// Names, and lists of names, that the code spells out or puts together from literals.
import { ts } from "ts-morph";
import type { FileScan } from "./file-scan.js";
import { constantName, findPlace } from "./places.js";
import type { Scope } from "./scope.js";
import { asAccess, calleeName, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { objectOfKeys } from "../idioms/loops.js";

/** What a loop's variables hold in one turn. */
export type Turn = ReadonlyMap<string, string>;

/** Deeper than any name is put together, or any list passed on. */
const DEEPEST = 16;

export function stringOf(
  scan: FileScan,
  scope: Scope,
  expression: ts.Expression,
  turn: Turn = new Map(),
  depth = 0,
): string | undefined {
  if (depth > DEEPEST) return undefined;
  const node = withoutParentheses(expression);
  const of = (part: ts.Expression): string | undefined => stringOf(scan, scope, part, turn, depth + 1);
  const joined = (parts: (string | undefined)[]): string | undefined =>
    parts.includes(undefined) ? undefined : parts.join("");
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isIdentifier(node)) return turn.get(node.text) ?? constantName(scan, scope, node);
  if (ts.isTemplateExpression(node))
    return joined([node.head.text, ...node.templateSpans.flatMap((span) => [of(span.expression), span.literal.text])]);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken ? joined([of(node.left), of(node.right)]) : undefined;
  const method = ts.isCallExpression(node) ? asAccess(node.expression) : undefined;
  if (method?.name === "toLowerCase") return of(method.holder)?.toLowerCase();
  return method?.name === "toUpperCase" ? of(method.holder)?.toUpperCase() : undefined;
}

/** `["a", "b"]`, `"a b".split(" ")`, `Object.keys({ a, b })`, or a variable that was declared with one. */
export function stringsOf(scan: FileScan, scope: Scope, expression: ts.Expression, depth = 0): string[] {
  if (depth > DEEPEST) return [];
  const node = withoutParentheses(expression);
  const of = (part: ts.Expression | undefined): string[] => (part ? stringsOf(scan, scope, part, depth + 1) : []);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((each) => (ts.isStringLiteralLike(each) ? each.text : []));
  if (!ts.isCallExpression(node)) return of(initializerOf(scan, scope, node));
  const [first] = node.arguments;
  if (!first) return [];
  if (calleeName(node) === "Object.freeze") return of(first);
  if (objectOfKeys(node)) return keysOf(scan, scope, first);
  const method = asAccess(node.expression);
  if (method?.name === "concat") return [method.holder, ...node.arguments].flatMap(of);
  const text = method?.name === "split" && node.arguments.length === 1 && stringOf(scan, scope, method.holder);
  return text && ts.isStringLiteralLike(first) ? text.split(first.text) : [];
}

export function keysOf(scan: FileScan, scope: Scope, object: ts.Expression): string[] {
  const literal = withoutParentheses(initializerOf(scan, scope, object) ?? object);
  return ts.isObjectLiteralExpression(literal) ? literal.properties.flatMap(({ name }) => plainName(name) ?? []) : [];
}

function initializerOf(scan: FileScan, scope: Scope, name: ts.Expression): ts.Expression | undefined {
  const place = ts.isIdentifier(name) && scope.get(name.text) && findPlace(scan, scope, name);
  return place ? scan.initializers.get(place.declaration) : undefined;
}
