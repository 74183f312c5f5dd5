// `if (typeof options === "function") { callback = options; options = {}; }`
import { ts } from "ts-morph";
import type { Parameter } from "../../model/types.js";
import {
  calledName,
  type FunctionCode,
  isAssignment,
  isFallback,
  isGuard,
  isSequence,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { contains, walk } from "../../syntax/walk.js";
import { asCountTest, asNameTest, isArgumentCount } from "./conditions.js";

/** The argument at `from` is meant for the parameter at `to`. */
interface Move {
  from: number;
  to: number;
}

type Names = (string | undefined)[];

/** For each shorter call that the body's opening tests sort out: the parameter that each argument ends up in. */
export function findShifts(code: FunctionCode, names: Names, parameters: Parameter[]): number[][] {
  const shifts = new Map<string, number[]>();
  const note = (moves: Move[]): void => {
    const positions = positionsAfter(moves);
    if (positions) shifts.set(positions.join(), positions);
  };
  const noteBranch = (nodes: readonly ts.Node[]): void =>
    note(nodes.flatMap((each) => movesOf(expressionOf(each), names, code)));
  // `height = height || width` is a default. With brackets before a required parameter, it can only be a shift.
  const skipsOptional = ({ from, to }: Move): boolean => !!parameters[from]!.optional && !parameters[to]!.optional;

  walk(code.body!, true, (node) => {
    if (ts.isIfStatement(node)) {
      for (const branch of asksAboutArguments(node.expression, names) ? [node.thenStatement, node.elseStatement] : [])
        if (branch) noteBranch(ts.isBlock(branch) ? branch.statements : [branch]);
    } else if (ts.isSwitchStatement(node) && isArgumentCount(node.expression)) {
      for (const { statements } of node.caseBlock.clauses) noteBranch(statements);
    } else if (ts.isExpressionStatement(node) && isGuard(node.expression)) {
      if (asksAboutArguments(node.expression.left, names)) noteBranch([node.expression.right]);
    } else if (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) {
      for (const [target, value] of settingsOf(node)) {
        note(chosenMove(target, value, names));
        note(fallbackMove(target, value, names).filter(skipsOptional));
      }
      const whole = expressionOf(node);
      if (whole && isAssignment(whole) && whole.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
        note(asMove(whole.left, whole.right, names).filter(skipsOptional));
    }
    // `return send(typeof options === "function" ? options : callback)`
    const call = expressionOf(node);
    if (call && ts.isCallExpression(call)) for (const each of call.arguments) note(chosenMove(call, each, names));
    return ts.isBlock(node) || ts.isIfStatement(node) || undefined;
  });
  return [...shifts.values()];
}

function expressionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(node) || ts.isReturnStatement(node)) return node.expression;
  return ts.isExpression(node) ? node : undefined;
}

/** The names that a statement gives a value, each with that value. */
function settingsOf(statement: ts.ExpressionStatement | ts.VariableStatement): [ts.Node, ts.Expression][] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name, initializer }) =>
      initializer ? [[name, withoutParentheses(initializer)]] : [],
    );
  const { expression } = statement;
  return isAssignment(expression) ? [[expression.left, withoutParentheses(expression.right)]] : [];
}

/** The condition is about the kind or the number of the arguments, and not about their values. */
function asksAboutArguments(condition: ts.Expression, names: Names): boolean {
  const isParameter = (node: ts.Node | undefined): boolean =>
    !!node && ts.isIdentifier(node) && names.includes(node.text);
  return contains(condition, (node) => {
    if (ts.isPrefixUnaryExpression(node)) return isParameter(node.operand);
    if (ts.isCallExpression(node)) return node.arguments.length === 1 && isParameter(node.arguments[0]);
    const test = asNameTest(node);
    const isOfKind = ts.isTypeOfExpression(node) && isParameter(node.expression);
    const isInstanceTest = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    const isOfName = test !== undefined && names.includes(test.name) && (test.asksForAbsence || isInstanceTest);
    return isOfKind || isOfName || asCountTest(node) !== undefined;
  });
}

/** `b = a`, `c = b, b = a`, `[a, b] = [undefined, a]`, `itself({}, a)` */
function movesOf(expression: ts.Expression | undefined, names: Names, code: FunctionCode): Move[] {
  const node = expression && withoutParentheses(expression);
  if (!node) return [];
  if (isSequence(node)) return [node.left, node.right].flatMap((each) => movesOf(each, names, code));
  if (ts.isCallExpression(node) && callsItself(node, code))
    return node.arguments.flatMap((value, at) => asMove(code.parameters[at]?.name, value, names));
  if (!isAssignment(node)) return [];
  const { left, right } = node;
  if (ts.isArrayLiteralExpression(left) && ts.isArrayLiteralExpression(right))
    return left.elements.flatMap((target, index) => asMove(target, right.elements[index], names));
  return asMove(left, right, names);
}

/** A function with no name of its own is taken to be the member that is called with all of its arguments. */
function callsItself(call: ts.CallExpression, { name, parameters }: FunctionCode): boolean {
  return call.arguments.length === parameters.length && (!name || plainName(name) === calledName(call));
}

/** `callback = typeof options === "function" ? options : callback`, also into a variable */
function chosenMove(target: ts.Node, value: ts.Expression, names: Names): Move[] {
  if (!ts.isConditionalExpression(value)) return [];
  const { condition, whenTrue, whenFalse } = value;
  const asksForKind = contains(condition, (node) => ts.isTypeOfExpression(node) || ts.isCallExpression(node));
  if (!asksForKind || !asksAboutArguments(condition, names)) return [];
  const isParameter = names.includes(plainName(target) ?? "?");
  return [
    ...asMove(isParameter ? target : whenFalse, whenTrue, names),
    ...asMove(isParameter ? target : whenTrue, whenFalse, names),
  ];
}

/** `callback = callback || options`, `callback = arguments[arguments.length - 1]` */
function fallbackMove(target: ts.Node, value: ts.Expression, names: Names): Move[] {
  if (isFallback(value)) return asMove(value.left, isFallback(value.right) ? value.right.left : value.right, names);
  const isLast = ts.isElementAccessExpression(value) && contains(value.argumentExpression, isArgumentCount);
  const to = names.indexOf(plainName(target) ?? "?");
  return isLast && to > 0 ? [{ from: to - 1, to }] : [];
}

function asMove(target: ts.Node | undefined, value: ts.Node | undefined, names: Names): Move[] {
  const positionOf = (node: ts.Node | undefined): number =>
    node && ts.isIdentifier(node) ? names.indexOf(node.text) : -1;
  const [from, to] = [positionOf(value), positionOf(target)];
  return from >= 0 && to > from ? [{ from, to }] : [];
}

/** Nothing unless the moved arguments follow each other. */
function positionsAfter(moves: Move[]): number[] | undefined {
  const inOrder = moves.toSorted((a, b) => a.from - b.from);
  const first = inOrder[0]?.from;
  const isGapless = inOrder.every(({ from, to }, at) => from === first! + at && to > (inOrder[at - 1]?.to ?? 0));
  if (first === undefined || !isGapless) return undefined;
  return [...Array(first).keys(), ...inOrder.map(({ to }) => to)];
}
