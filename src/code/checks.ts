// `if (!KINDS.includes(kind)) throw …`: a check of input that never asks for an argument, and fails without it.
import { ts } from "ts-morph";
import type { Scalar } from "../model/formula.js";
import {
  asAccess,
  isEmptyLiteral,
  isFallback,
  isGuard,
  isNegation,
  objectOfKeys,
  withoutParentheses,
} from "../syntax/nodes.js";
import { itemsListedBy } from "./changes.js";
import { asComparison, asTest } from "./conditions.js";
import { functionNamedBy, pathOf } from "./origins.js";
import { isAboutNothing } from "./predicates.js";
import { type Binding, bindingOf } from "./scopes.js";
import { isUndefined, summaryOf } from "./summary.js";
import type { Value } from "./trace-values.js";
import { assignmentOf, type Use, usesOf } from "./uses.js";

/** More parts than a check is made of. */
const DEEPEST = 20;

/** What is known of the call at hand. */
interface Known {
  /** What a name or a member holds. */
  peek(code: ts.Node): Value | undefined;
  hasDefault(variable: Binding): boolean;
}

/** The branch that throws, if a missing argument or its default is sure to lead there. */
export function branchOfFailedCheck(statement: ts.IfStatement, known: Known): ts.Statement | undefined {
  const { expression, thenStatement, elseStatement } = statement;
  if (endsInThrow(thenStatement)) return answerOf(expression, known) === true ? thenStatement : undefined;
  const isCheck = elseStatement !== undefined && endsInThrow(elseStatement);
  return isCheck && answerOf(expression, known) === false ? elseStatement : undefined;
}

function endsInThrow(branch: ts.Statement): boolean {
  const last = ts.isBlock(branch) ? branch.statements.at(-1) : branch;
  return last !== undefined && ts.isThrowStatement(last);
}

function answerOf(condition: ts.Expression, known: Known, depth = 0): boolean | undefined {
  if (depth > DEEPEST) return undefined;
  const node = withoutParentheses(condition);
  if (isNegation(node)) {
    const answer = answerOf(node.operand, known, depth + 1);
    return answer === undefined ? undefined : !answer;
  }
  if (isGuard(node) || isFallback(node)) {
    const decisive = isFallback(node);
    const [left, right] = [node.left, node.right].map((side) => answerOf(side, known, depth + 1));
    if (left === decisive || right === decisive) return decisive;
    return left === right ? left : undefined;
  }
  const comparison = asComparison(node);
  if (comparison) {
    const value = lengthOf(comparison.subject, known) ?? scalarOf(comparison.subject, known);
    return value === undefined ? undefined : comparison.holdsFor(value);
  }
  const length = lengthOf(node, known);
  if (length !== undefined) return length > 0;
  return asksAboutMissing(node, known) && isOpaque(node) ? isAboutNothing(node) : undefined;
}

/** `x.length` and `Object.keys(x).length` of a default. */
function lengthOf(code: ts.Expression, known: Known): number | undefined {
  const access = asAccess(code);
  if (access?.name !== "length") return undefined;
  const value = known.peek(access.holder);
  if (value?.kind === "constant") return typeof value.value === "string" ? value.value.length : undefined;
  const name = objectOfKeys(access.holder) ?? access.holder;
  const variable = bindingOf(name);
  return variable && known.hasDefault(variable) && isStillEmpty(variable, name) ? 0 : undefined;
}

/** Whether the code before `name` gives its variable only `[]` or `{}`, and does nothing that could fill that. */
function isStillEmpty(variable: Binding, name: ts.Node): boolean {
  const earlier = usesOf(variable).filter(({ node }) => node.end <= name.pos);
  const values = earlier.flatMap((use) => assignmentOf(use)?.right ?? []);
  const isIdle = ({ role }: Use): boolean => role === "tested" || role === "defaulted" || role === "assigned";
  const isEmpty = (value: ts.Expression): boolean => {
    const given = isFallback(value) && bindingOf(value.left) === variable ? value.right : value;
    return ts.isArrayLiteralExpression(given) ? given.elements.length === 0 : isEmptyLiteral(given);
  };
  return values.length > 0 && values.every(isEmpty) && earlier.every(isIdle);
}

/** A default, or what `list.indexOf(x)` and `toString.call(x)` give without `x`. */
function scalarOf(code: ts.Expression, known: Known): Scalar | undefined {
  if (!asksAboutMissing(code, known)) {
    const value = known.peek(code);
    return value?.kind === "constant" ? (value.value ?? undefined) : undefined;
  }
  const names = pathOf(code.expression);
  if (asAccess(code.expression)?.name === "indexOf") return -1;
  const isTag = names !== undefined && [names.root.name, ...names.path].slice(-2).join(".") === "toString.call";
  return isTag ? "[object Undefined]" : undefined;
}

function asksAboutMissing(node: ts.Expression, known: Known): node is ts.CallExpression {
  const value = ts.isCallExpression(node) && node.arguments.length === 1 ? known.peek(node.arguments[0]!) : undefined;
  if (value?.kind !== "missing" || !value.isCertain) return false;
  // `[undefined, "fast"].includes(mode)` expects the absence.
  const list = asAccess((node as ts.CallExpression).expression)?.holder;
  return !(list && itemsListedBy(list)?.some(isUndefined));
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
