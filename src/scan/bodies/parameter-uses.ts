// What one node of a body does with a name, which may be a parameter or `arguments`.
import { ts } from "ts-morph";
import { rolesOfName } from "../../model/well-known.js";
import { calledName, dottedNames, isAssignment, isFallback, isGuard, isNullish } from "../../syntax/nodes.js";
import type { ParameterUse } from "./facts.js";

/** Each gives the part of `node` that is used in its way. */
export const PARAMETER_USES: [ParameterUse, (node: ts.Node) => ts.Node | undefined][] = [
  ["read", (node) => node],
  ["tested", testedPart],
  ["tested", (node) => copiedSources(node).at(-1)],
  ["tested", (node) => copiedSources(node).at(-2)],
  ["spread-into-super", spreadIntoSuper],
  ["names-an-export", exportKey],
];

/** The `x` of `if (x)`, `x ? a : b`, `!x`, `typeof x`, `x?.a`, `x || a`, `x === undefined` and `isList(x)`. */
export function testedPart(node: ts.Node): ts.Node | undefined {
  if (ts.isIfStatement(node))
    return ts.isCallExpression(node.expression) ? node.expression.arguments[0] : node.expression;
  if (ts.isCallExpression(node) && rolesOfName(calledName(node))) return node.arguments[0];
  if (ts.isTypeOfExpression(node) || ts.isOptionalChain(node)) return node.expression;
  if (ts.isConditionalExpression(node)) return node.condition;
  // It may be tested under its new name.
  if (ts.isVariableDeclaration(node)) return node.initializer;
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.ExclamationToken ? node.operand : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  if (isNullish(node.left)) return node.right;
  const { kind } = node.operatorToken;
  const isDefault = isFallback(node) || (isAssignment(node) && kind !== ts.SyntaxKind.EqualsToken);
  return isDefault || isGuard(node) || isNullish(node.right) || kind === ts.SyntaxKind.InstanceOfKeyword
    ? node.left
    : undefined;
}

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

const NONE: readonly ts.Expression[] = [];

/** The `x` of `{ ...x }` and of `extend(defaults, x)`, which may be absent. */
export function copiedSources(node: ts.Node): readonly ts.Expression[] {
  if (ts.isSpreadAssignment(node)) return [node.expression];
  return ts.isCallExpression(node) && rolesOfName(calledName(node))?.includes("assign")
    ? node.arguments.slice(1)
    : NONE;
}
