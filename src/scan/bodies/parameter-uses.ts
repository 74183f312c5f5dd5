// What one node of a body does with a name, which may be a parameter or `arguments`.
import { ts } from "ts-morph";
import { dottedNames } from "../../syntax/nodes.js";
import type { ParameterUse } from "./facts.js";

/** Each gives the part of `node` that is used in its way. */
export const PARAMETER_USES: [ParameterUse, (node: ts.Node) => ts.Node | undefined][] = [
  ["read", (node) => node],
  ["spread-into-super", spreadIntoSuper],
  ["names-an-export", exportKey],
];

/** The `all` of `super(...all)`. */
function spreadIntoSuper(node: ts.Node): ts.Node | undefined {
  if (!ts.isCallExpression(node) || node.expression.kind !== ts.SyntaxKind.SuperKeyword) return undefined;
  const [first, second] = node.arguments;
  return first && !second && ts.isSpreadElement(first) ? first.expression : undefined;
}

/** The `key` of `exports[key]` and of `define(exports, key, …)`. */
function exportKey(node: ts.Node): ts.Node | undefined {
  if (ts.isElementAccessExpression(node)) return isExports(node.expression) ? node.argumentExpression : undefined;
  const key = ts.isCallExpression(node) ? node.arguments[1] : undefined;
  return key && isExports((node as ts.CallExpression).arguments[0]!) ? key : undefined;
}

const isExports = (node: ts.Node): boolean => dottedNames(node)?.at(-1) === "exports";
