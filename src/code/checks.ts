// `if (!KINDS.includes(kind)) throw …`: a check of input that never asks for an argument, and fails without it.
import { ts } from "ts-morph";
import type { Scalar } from "../model/formula.js";
import { asAccess, isFallback, isGuard, isNegation, withoutParentheses } from "../syntax/nodes.js";
import { asComparison, asTest } from "./conditions.js";
import { throwsAtOnce } from "./guards.js";
import { functionNamedBy, pathOf } from "./origins.js";
import { isAboutNothing } from "./predicates.js";
import { bindingOf } from "./scopes.js";
import { summaryOf } from "./summary.js";
import type { Value } from "./trace-values.js";

/** More parts than a check is made of. */
const DEEPEST = 20;

/** What a name or a member holds in the call at hand. */
type Peek = (code: ts.Node) => Value | undefined;

/** The branch that throws, if a missing argument or its default is sure to lead there. */
export function branchOfFailedCheck(statement: ts.IfStatement, peek: Peek): ts.Statement | undefined {
  const { expression, thenStatement, elseStatement } = statement;
  if (throwsAtOnce(thenStatement)) return answerOf(expression, peek) === true ? thenStatement : undefined;
  const isCheck = elseStatement !== undefined && throwsAtOnce(elseStatement);
  return isCheck && answerOf(expression, peek) === false ? elseStatement : undefined;
}

function answerOf(condition: ts.Expression, peek: Peek, depth = 0): boolean | undefined {
  if (depth > DEEPEST) return undefined;
  const node = withoutParentheses(condition);
  if (isNegation(node)) {
    const answer = answerOf(node.operand, peek, depth + 1);
    return answer === undefined ? undefined : !answer;
  }
  if (isGuard(node) || isFallback(node)) {
    const decisive = isFallback(node);
    const [left, right] = [node.left, node.right].map((side) => answerOf(side, peek, depth + 1));
    if (left === decisive || right === decisive) return decisive;
    return left === right ? left : undefined;
  }
  const comparison = asComparison(node);
  if (!comparison) return asksAboutMissing(node, peek) && isOpaque(node) ? isAboutNothing(node) : undefined;
  const value = scalarOf(comparison.subject, peek);
  return value === undefined ? undefined : comparison.holdsFor(value);
}

/** A default, or what `list.indexOf(x)` and `toString.call(x)` give without `x`. */
function scalarOf(code: ts.Expression, peek: Peek): Scalar | undefined {
  if (!asksAboutMissing(code, peek)) {
    const value = peek(code);
    return value?.kind === "constant" ? (value.value ?? undefined) : undefined;
  }
  const names = pathOf(code.expression);
  if (asAccess(code.expression)?.name === "indexOf") return -1;
  const isTag = names !== undefined && [names.root.name, ...names.path].slice(-2).join(".") === "toString.call";
  return isTag ? "[object Undefined]" : undefined;
}

function asksAboutMissing(node: ts.Expression, peek: Peek): node is ts.CallExpression {
  const value = ts.isCallExpression(node) && node.arguments.length === 1 ? peek(node.arguments[0]!) : undefined;
  return value?.kind === "missing" && value.isCertain;
}

/** Whether nothing shows that the callee expects an absence. A method of `this` more likely acts than asks. */
function isOpaque(call: ts.CallExpression): boolean {
  const callee = pathOf(call.expression);
  if (asTest(call) || (callee?.root.kind === "this" && callee.path.length === 1)) return false;
  const code = functionNamedBy(bindingOf(call.expression));
  if (!code) return true;
  const uses = summaryOf(code).usesOfParameter(0);
  return !code.parameters[0]?.initializer && uses.every(({ role }) => role === "argument");
}
