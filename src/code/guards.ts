// The conditions that a piece of code depends on.
import { ts } from "ts-morph";
import { type FunctionCode, isFallback, isGuard } from "../syntax/nodes.js";

export interface Guard {
  condition: ts.Expression;
  /** Whether the code runs where the condition is true. */
  holds: boolean;
}

/** The branches that `start` stands in, innermost first, as far as the function around it. */
export function guardsOf(start: ts.Node): Guard[] {
  const guards: Guard[] = [];
  for (let node = start; node.parent && !ts.isFunctionLike(node.parent); node = node.parent) {
    const guard = guardOf(node, node.parent);
    if (guard) guards.push(guard);
  }
  return guards;
}

function guardOf(branch: ts.Node, parent: ts.Node): Guard | undefined {
  if (ts.isIfStatement(parent) && parent.expression !== branch) {
    return { condition: parent.expression, holds: parent.thenStatement === branch };
  }
  if (ts.isConditionalExpression(parent) && parent.condition !== branch) {
    return { condition: parent.condition, holds: parent.whenTrue === branch };
  }
  const isRightSide = (isGuard(parent) || isFallback(parent)) && parent.right === branch;
  return isRightSide ? { condition: parent.left, holds: isGuard(parent) } : undefined;
}

/** Whether only blocks, a `try` with no `catch` and branches whose other way throws lie around a statement. */
export function isAlwaysRun(statement: ts.Node, { body }: FunctionCode): boolean {
  for (let node = statement; node !== body; node = node.parent) if (!alwaysEnters(node.parent, node)) return false;
  return true;
}

function alwaysEnters(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isTryStatement(parent)) return !parent.catchClause || child === parent.finallyBlock;
  if (!ts.isIfStatement(parent)) return ts.isBlock(parent);
  const other = child === parent.thenStatement ? parent.elseStatement : parent.thenStatement;
  return other !== undefined && throwsAtOnce(other);
}

export function throwsAtOnce(branch: ts.Statement): boolean {
  const first = ts.isBlock(branch) ? branch.statements[0] : branch;
  return first !== undefined && ts.isThrowStatement(first);
}
