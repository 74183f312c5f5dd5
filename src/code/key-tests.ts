// The ways to ask whether an object has a key.
import { ts } from "ts-morph";
import { asAccess, calleeName } from "../syntax/nodes.js";

export interface KeyTest {
  holder: ts.Expression;
  key: string;
}

export const OWN_KEY_CALLS = new Set<string | undefined>(["Object.hasOwn", "Object.prototype.hasOwnProperty.call"]);

/** `"key" in x`, `x.hasOwnProperty("key")`, `Object.hasOwn(x, "key")` */
export function asKeyTest(node: ts.Node): KeyTest | undefined {
  if (ts.isBinaryExpression(node)) {
    return node.operatorToken.kind === ts.SyntaxKind.InKeyword ? keyTestOf(node.right, node.left) : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const [first, second] = node.arguments;
  const method = asAccess(node.expression);
  if (method?.name === "hasOwnProperty") return keyTestOf(method.holder, first);
  return second && OWN_KEY_CALLS.has(calleeName(node)) ? keyTestOf(first!, second) : undefined;
}

const keyTestOf = (holder: ts.Expression, key: ts.Node | undefined): KeyTest | undefined =>
  key && ts.isStringLiteralLike(key) ? { holder, key: key.text } : undefined;
