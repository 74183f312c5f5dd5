// Follows an expression for what it declares, and gives the place that it stands for.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { isGlobal } from "../../code/scopes.js";
import type { Doclet } from "../../doclet/index.js";
import { type Place, update } from "../../model/declarations.js";
import { assign } from "./assignments.js";
import { evaluateCall } from "./calls.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { behindAliases, placeOf } from "../state/binding-places.js";
import { isAssignment, isFallback, isGuard, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { define } from "./values.js";

export function evaluate(scan: FileScan, expression: ts.Expression, docs: Doclet[]): Place | undefined {
  const node = withoutParentheses(expression);
  if (isAssignment(node)) return assign(scan, node, docs);
  if (ts.isCallExpression(node)) return evaluateCall(scan, node, docs) ?? findPlace(scan, node);
  if (ts.isNewExpression(node)) return placeBehindProxy(scan, node);
  if (ts.isConditionalExpression(node)) {
    for (const branch of [node.whenTrue, node.whenFalse])
      if (isAssignment(withoutParentheses(branch))) evaluate(scan, branch, docs);
  }
  // `ns || (ns = {})`
  if (isFallback(node) && isAssignment(withoutParentheses(node.right))) return evaluate(scan, node.right, docs);
  return findPlace(scan, node);
}

/** `new Proxy(Agent, { apply() { … } })` is that class, which can then be called too. Other traps may change anything. */
function placeBehindProxy(scan: FileScan, { expression, arguments: args }: ts.NewExpression): Place | undefined {
  const [target, traps] = args ?? [];
  if (!isGlobal(expression, "Proxy") || !traps || !ts.isObjectLiteralExpression(traps)) return undefined;
  const place =
    traps.properties.length === 1 && plainName(traps.properties[0]!.name) === "apply"
      ? findPlace(scan, target!)
      : undefined;
  if (place?.declaration.asClass.form !== "modern") return undefined;
  update(place.declaration, { asClass: { callable: true } });
  return place;
}

/** An expression that stands as a statement, whose every branch may run. */
export function execute(scan: FileScan, expression: ts.Expression, docs: Doclet[]): void {
  const parts = [expression];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const node = withoutParentheses(part);
    const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
    if (ts.isConditionalExpression(node)) parts.push(node.whenFalse, node.whenTrue);
    else if (ts.isPrefixUnaryExpression(node)) parts.push(node.operand);
    else if (ts.isVoidExpression(node)) parts.push(node.expression);
    else if (operator === Kind.CommaToken || isGuard(node) || isFallback(node)) {
      parts.push((node as ts.BinaryExpression).right, (node as ts.BinaryExpression).left);
    } else if (isAssignment(node) || ts.isCallExpression(node)) evaluate(scan, node, docs);
  }
}

/** The place that `value` stands for, or else a new top-level declaration for it. */
export function placeOrDeclare(scan: FileScan, value: ts.Expression, docs: Doclet[], name: string): Place {
  const node = withoutParentheses(value);
  const known = ts.isIdentifier(node) && scan.places.of(node) ? findPlace(scan, node) : undefined;
  if (known) return known;
  const ownName = ts.isFunctionExpression(node) || ts.isClassExpression(node) ? node.name : undefined;
  const declaration = scan.declare("variable", ownName?.text ?? name, ownName ?? value);
  update(declaration, { naming: { anonymous: !ownName } });
  // A default export cannot change. The text of a template is too long to be a useful type.
  const isConstant = scan.usesEsModules && (ts.isNumericLiteral(node) || ts.isStringLiteral(node));
  define(scan, declaration, { docs, value, isConstant });
  declaration.readonly = true;
  const place = behindAliases(placeOf(declaration));
  // An alias of something outside keeps its own declaration, which has a type to fall back on.
  return place.declaration.kind === "alias" ? placeOf(declaration) : place;
}
