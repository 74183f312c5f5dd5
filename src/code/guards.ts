// The conditions that a piece of code depends on.
import { ts } from "ts-morph";
import { isFallback, isGuard } from "../syntax/nodes.js";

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
