// `if (isVerbose) log(…)`: a flag that only adds something to a job which is done without it too.
import { ts } from "ts-morph";
import { anyWithin } from "../../code/lists.js";
import type { Summary } from "../../code/summary.js";
import { type Use, withParentheses } from "../../code/uses.js";
import { isNegation } from "../../syntax/nodes.js";

/** Whether the code only tests the argument at `position`, and never chooses between two jobs by it. */
export function isExtraFlag(summary: Summary, position: number): boolean {
  const uses = summary.usesOfParameter(position);
  // A function that is given nothing else, and gives nothing, is there to set the flag.
  const hasOtherJob = position > 0 || (summary.returns.length > 0 && !summary.mayReturnThis);
  return hasOtherJob && uses.every((use) => use.role === "tested" && !choosesWay(summary, use));
}

/** Whether the flag alone decides between two ways that each do something. */
function choosesWay({ exits }: Summary, { node }: Use): boolean {
  const { parent } = withParentheses(node);
  const choice = isNegation(parent) ? withParentheses(parent).parent : parent;
  if (ts.isConditionalExpression(choice)) return !isEmptyText(choice.whenTrue) && !isEmptyText(choice.whenFalse);
  if (ts.isIfStatement(choice)) return choice.elseStatement !== undefined || anyWithin(exits, choice);
  // Outside the condition of an `if`, the flag is a value: `!!flag`, `flag && size`.
  if (!ts.isBinaryExpression(choice)) return true;
  const around = ts.findAncestor(choice, (each) => ts.isStatement(each) || ts.isConditionalExpression(each));
  return around?.kind !== ts.SyntaxKind.IfStatement;
}

const isEmptyText = (node: ts.Node): boolean => ts.isStringLiteralLike(node) && node.text === "";
