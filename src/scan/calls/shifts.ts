// `if (typeof options === "function") { callback = options; options = {}; }`
import { ts } from "ts-morph";
import { type FunctionCode, isAssignment } from "../../syntax/nodes.js";
import { contains, walk } from "../../syntax/walk.js";
import { asCountTest, asNameTest } from "./conditions.js";

/** The argument at `from` is meant for the parameter at `to`. */
interface Move {
  from: number;
  to: number;
}

type Names = (string | undefined)[];

/** For each shorter call that the body's opening tests sort out: the parameter that each argument ends up in. */
export function findShifts({ body }: FunctionCode, names: Names): number[][] {
  const shifts = new Map<string, number[]>();
  const note = (moves: Move[]): void => {
    const positions = positionsAfter(moves);
    if (positions) shifts.set(positions.join(), positions);
  };
  const movesIn = (node: ts.Node): Move[] =>
    (ts.isBlock(node) ? node.statements : [node])
      .filter(ts.isExpressionStatement)
      .flatMap(({ expression }) => movesOf(expression, names));

  walk(body!, false as boolean, (node, isBranch) => {
    if (ts.isIfStatement(node)) {
      if (!asksAboutArguments(node.expression, names)) return isBranch;
      for (const branch of [node.thenStatement, node.elseStatement]) if (branch) note(movesIn(branch));
      return true;
    }
    if (ts.isExpressionStatement(node) && !isBranch) note(chosenMove(node.expression, names));
    return ts.isBlock(node) ? isBranch : undefined;
  });
  return [...shifts.values()];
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

/** `b = a`, `c = b, b = a`, `[a, b] = [undefined, a]` */
function movesOf(node: ts.Expression, names: Names): Move[] {
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right } = node;
  if (!isAssignment(node))
    return node.operatorToken.kind === ts.SyntaxKind.CommaToken
      ? [left, right].flatMap((each) => movesOf(each, names))
      : [];
  if (ts.isArrayLiteralExpression(left) && ts.isArrayLiteralExpression(right))
    return left.elements.flatMap((target, index) => asMove(target, right.elements[index], names));
  return asMove(left, right, names);
}

/** `callback = typeof options === "function" ? options : callback` */
function chosenMove(node: ts.Expression, names: Names): Move[] {
  if (!isAssignment(node) || !ts.isConditionalExpression(node.right)) return [];
  const { condition, whenTrue, whenFalse } = node.right;
  const isOfKind = contains(condition, ts.isTypeOfExpression) && asksAboutArguments(condition, names);
  return isOfKind ? [whenTrue, whenFalse].flatMap((value) => asMove(node.left, value, names)) : [];
}

function asMove(target: ts.Node, value: ts.Node | undefined, names: Names): Move[] {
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
