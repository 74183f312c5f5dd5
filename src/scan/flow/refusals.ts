// The conditions on which a function throws before it does its work.
import { ts } from "ts-morph";
import { importNamedBy } from "../../code/modules.js";
import { functionNamedBy, pathOf, positionIn } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf } from "../../code/uses.js";
import { type FunctionCode, isFallback, isGuard, isNegation } from "../../syntax/nodes.js";

/** `if (!path) throw …`, `assert(path !== undefined)`, which let no further kind of value through. */
export function onlyRefusesAbsence(summary: Summary, use: Use): boolean {
  if (use.role !== "tested") return false;
  if (use.test.asks === "truth") return isDemanded(summary, use.node, true);
  const whole = use.test.asks === "absence" ? comparisonAround(use.node) : undefined;
  return whole !== undefined && isDemanded(summary, whole, !use.test.ifAbsent);
}

/** The whole of `typeof x === "string"` or of `Array.isArray(x)`. */
export const comparisonAround = ({ parent }: ts.Node): ts.Node | undefined =>
  ts.findAncestor(parent, (each) => ts.isBinaryExpression(each) || ts.isCallExpression(each));

/** Whether every call throws unless `condition` gives `answer`. */
export function isDemanded(summary: Summary, condition: ts.Node, answer: boolean): boolean {
  const { parent } = condition;
  if (ts.isParenthesizedExpression(parent)) return isDemanded(summary, parent, answer);
  if (isNegation(parent)) return isDemanded(summary, parent, !answer);
  // `a && b` is true only if both are, and `a || b` false only if both are.
  if (answer ? isGuard(parent) : isFallback(parent)) return isDemanded(summary, parent, answer);
  if (ts.isIfStatement(parent)) return !answer && throws(parent.thenStatement) && comesFirst(summary, parent);
  const use = ts.isExpression(condition) ? useOf(condition) : undefined;
  return answer && use !== undefined && isAsserted(use) && comesFirst(summary, parent.parent);
}

function throws(branch: ts.Statement): boolean {
  const statements = ts.isBlock(branch) ? branch.statements : [branch];
  return statements.length === 1 && ts.isThrowStatement(statements[0]!);
}

/** `assert(x)`, `assert.ok(x)` */
function isAsserted(use: Use): boolean {
  const callee = use.role === "argument" && use.position === 0 ? pathOf(use.call.expression) : undefined;
  const [module = "", method = "ok"] = (callee && importNamedBy(callee)) ?? [];
  return /^(node:)?assert(\/strict)?$/.test(module) && method === "ok";
}

/** It is a statement of the body itself, and no `return` comes before it. */
const comesFirst = (summary: Summary, statement: ts.Node): boolean =>
  statement.parent === summary.code.body && !mayReturnBefore(summary, statement);

export const mayReturnBefore = ({ code, exits }: Summary, node: ts.Node): boolean =>
  exits.some((exit) => ts.isReturnStatement(exit) && exit.end <= node.pos && !startsAnew(code, exit));

/** `return new Itself(a, b)`, which runs the same body with the same arguments. */
function startsAnew(code: FunctionCode, { expression }: ts.ReturnStatement): boolean {
  if (!expression || !ts.isNewExpression(expression)) return false;
  const isItself = functionNamedBy(bindingOf(expression.expression)) === code;
  return isItself && (expression.arguments ?? []).every((each, at) => positionIn(code, bindingOf(each)) === at);
}
