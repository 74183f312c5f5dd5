// `callback = options`: the statements that move an argument to a later parameter.
import { ts } from "ts-morph";
import { asTest, isArgumentCount } from "../../code/conditions.js";
import { guardsOf } from "../../code/guards.js";
import { holds } from "../../code/lists.js";
import { firstValueOf, functionNamedBy } from "../../code/origins.js";
import { memberNameOf } from "../../code/own-calls.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, usesOf, valueGivenBy, withParentheses } from "../../code/uses.js";
import type { Parameter } from "../../model/types.js";
import {
  asAccess,
  isAssignment,
  isFallback,
  isGuard,
  isNegation,
  isNullish,
  isSequence,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";

/** The argument at `from` is meant for the parameter at `to`. */
export interface Move {
  from: number;
  to: number;
  /** The kind of that argument tells so, and not only the number of arguments. */
  isByKind?: boolean;
  /** That kind is a function. */
  isFunction?: boolean;
  /** Its own parameter is then set to `undefined` or `null`. */
  isCleared?: boolean;
}

export class MoveFinder {
  constructor(
    readonly summary: Summary,
    readonly parameters: Parameter[],
  ) {}

  /** The moves of each shorter call that a statement sorts out. */
  movesBy(statement: ts.Statement): Move[][] {
    const branches = this.#branchesOf(statement).map((branch) => this.#movesOfBranch(branch, statement));
    if (ts.isVariableStatement(statement)) {
      const { declarations } = statement.declarationList;
      return declarations.flatMap(({ name, initializer }) =>
        initializer ? this.#movesByValue(name, initializer) : [],
      );
    }
    const expression = expressionOf(statement);
    if (expression && ts.isCallExpression(expression)) {
      // `return send(typeof options === "function" ? options : callback)`
      return expression.arguments.map((argument) => this.#chosenMoves(expression, argument));
    }
    if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return branches;
    const { left, operatorToken, right } = statement.expression;
    const isDefault = operatorToken.kind !== ts.SyntaxKind.EqualsToken;
    return [...this.#movesByValue(left, right), isDefault ? this.#pastOptional(this.#move(left, right)) : []];
  }

  /** The branches that the kind or the number of the arguments chooses between. */
  #branchesOf(statement: ts.Statement): (readonly ts.Node[])[] {
    if (ts.isIfStatement(statement) && this.#asksAboutArguments(statement.expression)) {
      const branches = [statement.thenStatement, statement.elseStatement ?? []].flat();
      return branches.map((branch) => (ts.isBlock(branch) ? branch.statements : [branch]));
    }
    if (ts.isSwitchStatement(statement) && isArgumentCount(statement.expression)) {
      return statement.caseBlock.clauses.map(({ statements }) => statements);
    }
    if (!ts.isExpressionStatement(statement) || !isGuard(statement.expression)) return [];
    return this.#asksAboutArguments(statement.expression.left) ? [[statement.expression.right]] : [];
  }

  /** `if (!caption) caption = price` gives a default. A shift shows that the earlier argument was not meant as such. */
  #movesOfBranch(branch: readonly ts.Node[], choice: ts.Statement): Move[] {
    const usesInBranch = (position: number): Use[] => branch.flatMap((each) => this.#usesOf(position, each));
    const usesInChoice = (position: number): Use[] => this.#usesOf(position, choice);
    const isUsedLater = (position: number): boolean =>
      usesOf(this.#nameOf(position)).some(({ node }) => !holds(choice, node));
    const moves = branch.flatMap((each) => this.#movesIn(each));
    const isShift = (move: Move): boolean =>
      usesInBranch(move.from).some(({ role }) => role === "assigned" || role === "changed") ||
      usesInChoice(move.from).some(isAboutArgument) ||
      usesOf(this.#nameOf(move.to)).some(({ role }) => role === "called") ||
      this.#pastOptional([move]).length > 0;
    const calls = branch.flatMap((each) => expressionOf(each) ?? []).filter(ts.isCallExpression);
    if (!calls.some((call) => this.#callsItself(call)) && !moves.some(isShift)) return [];
    return moves.map((move) => ({
      ...move,
      isByKind: usesInChoice(move.from).some(
        (use) => asksForKind(use) || (use.role === "tested" && use.test.asks === "instance"),
      ),
      isFunction: usesInChoice(move.from).some((use) => findsFunction(use, branch[0]!)),
      isCleared: usesInBranch(move.from).some(clears) && isUsedLater(move.from),
    }));
  }

  #usesIn(condition: ts.Expression): Use[] {
    return this.summary.parameters.flatMap((_each, at) => this.#usesOf(at, condition));
  }

  #usesOf(position: number, code: ts.Node): Use[] {
    const name = this.#nameOf(position);
    return name === this.summary.parameters[position]
      ? this.summary.usesOfArgument(position, code)
      : usesOf(name, code);
  }

  /** The parameter, or the variable that stands for it. */
  #nameOf(position: number): Binding | undefined {
    const parameter = this.summary.parameters[position];
    const [first] = this.summary.usesOfParameter(position);
    const variable = first?.role === "stored" ? bindingOf(first.target) : undefined;
    return variable && parameterBehind(variable) === parameter ? variable : parameter;
  }

  #asksAboutArguments(condition: ts.Expression): boolean {
    return this.#countsArguments(condition) || this.#usesIn(condition).some(isAboutArgument);
  }

  #countsArguments(code: ts.Node): boolean {
    return usesOf(this.summary.argumentsObject, code).some((use) => use.role === "member" && use.name === "length");
  }

  /** `b = a`, `c = b, b = a`, `[a, b] = [undefined, a]`, `itself({}, a)` */
  #movesIn(code: ts.Node): Move[] {
    const expression = expressionOf(code);
    const node = expression && withoutParentheses(expression);
    if (!node) return [];
    if (isSequence(node)) return [...this.#movesIn(node.left), ...this.#movesIn(node.right)];
    if (ts.isCallExpression(node) && this.#callsItself(node)) {
      return node.arguments.flatMap((value, at) => this.#move(this.summary.code.parameters[at]!.name, value));
    }
    if (ts.isReturnStatement(code)) return this.#movesInResult(node);
    if (!isAssignment(node)) return [];
    const { left, right } = node;
    if (!ts.isArrayLiteralExpression(left) || !ts.isArrayLiteralExpression(right)) return this.#move(left, right);
    return left.elements.flatMap((target, at) => this.#move(target, right.elements[at]));
  }

  /** `return [{}, options]`, in a helper that ends with `return [options, callback]`. Keys do as well as places. */
  #movesInResult(result: ts.Expression): Move[] {
    const usual = partsOf(this.summary.returns.at(-1)?.value);
    const parts = partsOf(result);
    if ([...parts.values()].some(isNullish)) return [];
    return [...parts].flatMap(([key, value]) => (usual.has(key) ? this.#move(usual.get(key)!, value) : []));
  }

  /** By its own name, or as the member that it is. */
  #callsItself({ expression: callee, arguments: args }: ts.CallExpression): boolean {
    const { code } = this.summary;
    if (args.length !== code.parameters.length) return false;
    const member = asAccess(callee);
    return member ? member.name === memberNameOf(code) : functionNamedBy(bindingOf(callee)) === code;
  }

  #movesByValue(target: ts.Node, written: ts.Expression): Move[][] {
    const value = withoutParentheses(written);
    const fallback = this.#pastOptional(this.#fallbackMove(target, value));
    return [this.#chosenMoves(target, value), fallback, this.#poppedMove(target, value)];
  }

  /** `callback = typeof args[args.length - 1] === "function" ? args.pop() : undefined`, on a list of the arguments */
  #poppedMove(target: ts.Node, value: ts.Expression): Move[] {
    const to = this.#positionOf(target);
    if (to < 1 || !ts.isConditionalExpression(value) || !this.parameters[to - 1]!.optional) return [];
    const method = ts.isCallExpression(value.whenTrue) ? asAccess(value.whenTrue.expression) : undefined;
    const list = method?.name === "pop" ? bindingOf(method.holder) : undefined;
    const start = list && firstValueOf(list);
    const isOfArguments = start !== undefined && usesOf(this.summary.argumentsObject, start).length > 0;
    const asksForFunction = asTest(withoutParentheses(value.condition))?.asks === "function";
    return isOfArguments && asksForFunction ? [{ from: to - 1, to, isByKind: true, isFunction: true }] : [];
  }

  /** `callback = typeof options === "function" ? options : callback`, also into a variable */
  #chosenMoves(target: ts.Node, value: ts.Expression): Move[] {
    if (!ts.isConditionalExpression(value) || !this.#usesIn(value.condition).some(asksForKind)) return [];
    const { whenTrue, whenFalse } = value;
    const isParameter = this.#positionOf(target) >= 0;
    const moves = [
      ...this.#move(isParameter ? target : whenFalse, whenTrue),
      ...this.#move(isParameter ? target : whenTrue, whenFalse),
    ];
    return moves.map((move) => ({ ...move, isByKind: true }));
  }

  /** `callback = callback || options`, `callback = arguments[arguments.length - 1]` */
  #fallbackMove(target: ts.Node, value: ts.Expression): Move[] {
    if (isFallback(value)) return this.#move(value.left, isFallback(value.right) ? value.right.left : value.right);
    const to = this.#positionOf(target);
    const isLast = to > 0 && ts.isElementAccessExpression(value) && this.#countsArguments(value.argumentExpression);
    return isLast ? [{ from: to - 1, to }] : [];
  }

  /** `height = height || width` is a default. With brackets before a required parameter, it can only be a shift. */
  #pastOptional(moves: Move[]): Move[] {
    return moves.filter(({ from, to }) => this.parameters[from]!.optional && !this.parameters[to]!.optional);
  }

  #move(target: ts.Node, value: ts.Node | undefined): Move[] {
    const [from, to] = [this.#positionOf(value), this.#positionOf(target)];
    return from >= 0 && to > from ? [{ from, to }] : [];
  }

  #positionOf(node: ts.Node | undefined): number {
    const binding = parameterBehind(bindingOf(node));
    const position = binding
      ? this.summary.parameters.indexOf(binding)
      : (this.summary.positionInArguments(node) ?? -1);
    return position < this.parameters.length ? position : -1;
  }
}

/** After `var handle = fn`, a variable stands for a parameter that the code names nowhere else. */
function parameterBehind(binding: Binding | undefined): Binding | undefined {
  const first = binding && bindingOf(firstValueOf(binding));
  return first?.kind === "parameter" && first.references.length === 1 ? first : binding;
}

function expressionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(node) || ts.isReturnStatement(node)) return node.expression;
  return ts.isExpression(node) ? node : undefined;
}

function partsOf(literal: ts.Expression | undefined): Map<string | number | undefined, ts.Node> {
  if (literal && ts.isArrayLiteralExpression(literal)) return new Map(literal.elements.entries());
  const properties = literal && ts.isObjectLiteralExpression(literal) ? literal.properties : [];
  return new Map(properties.map((each) => [plainName(each.name), propertyValue(each)]));
}

/** `x = undefined`, `x = null` */
function clears(use: Use): boolean {
  const value = valueGivenBy(use);
  return value !== undefined && isNullish(value);
}

/** Whether `branch` runs only where this use has found its value to be a function. */
function findsFunction(use: Use, branch: ts.Node): boolean {
  if (use.role !== "tested" || use.test.asks !== "function" || use.test.ifAbsent) return false;
  const isRequiredBy = (condition: ts.Expression): boolean => {
    const node = withoutParentheses(condition);
    return isGuard(node) ? isRequiredBy(node.left) || isRequiredBy(node.right) : asTest(node)?.subject === use.node;
  };
  return guardsOf(branch).some(({ condition, holds }) => holds && isRequiredBy(condition));
}

/** `typeof x`, `isOptions(x)` */
function asksForKind({ node }: Use): boolean {
  const { parent } = withParentheses(node);
  if (ts.isCallExpression(parent)) return parent.arguments.length === 1 && parent.expression !== node;
  return ts.isTypeOfExpression(parent);
}

/** Whether a use asks what kind of argument was given, or if one was, rather than about its value. */
function isAboutArgument(use: Use): boolean {
  if (asksForKind(use) || isNegation(withParentheses(use.node).parent)) return true;
  return use.role === "tested" && (use.test.asks === "absence" || use.test.asks === "instance");
}
