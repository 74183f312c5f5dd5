// What one node of a body does with a name, which may be a parameter or `arguments`.
import { ts } from "ts-morph";
import { rolesOfName } from "../../model/well-known.js";
import { asAccess, calledName, dottedNames, isAssignment, isFallback, isGuard, isNullish } from "../../syntax/nodes.js";
import type { ParameterUse } from "./facts.js";

const { SyntaxKind: Kind } = ts;

interface UseRule {
  use: ParameterUse;
  /** The part of `node` that is used in that way. */
  usedPart: (node: ts.Node) => ts.Node | undefined;
}

const TESTED: UseRule = { use: "tested", usedPart: testedPart };
const COPIED = [-1, -2].map((at): UseRule => ({ use: "tested", usedPart: (node) => copiedSources(node).at(at) }));
const LOOPED_OVER: UseRule = { use: "looped-over", usedPart: loopedOver };
const EXPORT_KEY: UseRule = { use: "names-an-export", usedPart: exportKey };

/** By the kind of node that they apply to. */
export const PARAMETER_USES: ReadonlyMap<ts.SyntaxKind, UseRule[]> = new Map([
  [
    Kind.CallExpression,
    [TESTED, ...COPIED, EXPORT_KEY, LOOPED_OVER, { use: "spread-into-super", usedPart: spreadIntoSuper }],
  ],
  [Kind.ElementAccessExpression, [TESTED, EXPORT_KEY, LOOPED_OVER]],
  [Kind.ForOfStatement, [LOOPED_OVER]],
  [Kind.SpreadAssignment, COPIED],
  ...[
    Kind.BinaryExpression,
    Kind.ConditionalExpression,
    Kind.IfStatement,
    Kind.PrefixUnaryExpression,
    Kind.PropertyAccessExpression,
    Kind.TypeOfExpression,
    Kind.VariableDeclaration,
  ].map((kind): [ts.SyntaxKind, UseRule[]] => [kind, [TESTED]]),
]);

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

const LOOPING_METHODS = new Set(["every", "filter", "flatMap", "forEach", "join", "map", "reduce", "some"]);

function loopedOver(node: ts.Node): ts.Node | undefined {
  if (ts.isForOfStatement(node)) return node.expression;
  if (ts.isElementAccessExpression(node)) return ts.isIdentifier(node.argumentExpression) ? node.expression : undefined;
  const method = asAccess((node as ts.CallExpression).expression);
  return method && LOOPING_METHODS.has(method.name) ? method.holder : undefined;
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
