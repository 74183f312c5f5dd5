// What a function does. Each part is worked out when it is first asked for, from the binder's lists.
import { ts } from "ts-morph";
import { type FunctionCode, hasModifier, isNullish, withoutParentheses } from "../syntax/nodes.js";
import { type Exit, type NodeLists, within } from "./lists.js";
import { type Binding, bindingOf, functionAround, type Scope, scopeOf } from "./scopes.js";
import { type Use, useOf, usesOf, usesOfValue } from "./uses.js";

/** A `return` with a value, or an arrow's expression. */
export interface Return {
  /** As it is written, since parentheses may carry a cast. */
  value: ts.Expression;
  statement?: ts.ReturnStatement;
  /** It is in no branch, loop or block. */
  isCertain: boolean;
  /** It is the body's last statement. */
  isLast: boolean;
}

const SUMMARY = Symbol("summary");

export function summaryOf(code: FunctionCode & { [SUMMARY]?: Summary }): Summary {
  return (code[SUMMARY] ??= new Summary(code));
}

export class Summary {
  /** By position. Nothing for a pattern. */
  readonly parameters: (Binding | undefined)[];
  /** Those of the body itself. An arrow's expression is none. */
  readonly statements: readonly ts.Statement[];
  /** Its own `return`, `throw`, `break` and `continue`. */
  readonly exits: Exit[];
  readonly returns: Return[];
  readonly #scope: Scope;
  readonly #parameterUses: Use[][] = [];
  #thisUses?: Use[];

  constructor(readonly code: FunctionCode) {
    const { body } = code;
    this.#scope = scopeOf(code);
    this.parameters = code.parameters.map(({ name }) => bindingOf(name));
    this.statements = body && ts.isBlock(body) ? body.statements : [];
    this.exits = this.own(this.lists.exits);
    this.returns = body && !ts.isBlock(body) ? [{ value: body, isCertain: true, isLast: false }] : this.#findReturns();
  }

  get lists(): NodeLists {
    return this.#scope.lists;
  }

  /** The nodes of one of the lists that are this function's own code, or those in a part of it. */
  own<Node extends ts.Node>(list: Node[], part: ts.Node | undefined = this.code.body): Node[] {
    return part ? within(list, part).filter((node) => functionAround(node) === this.code) : [];
  }

  #findReturns(): Return[] {
    const returns: Return[] = [];
    for (const statement of this.exits) {
      if (!ts.isReturnStatement(statement) || !statement.expression) continue;
      const isCertain = statement.parent === this.code.body;
      returns.push({ value: statement.expression, statement, isCertain, isLast: statement === this.statements.at(-1) });
    }
    return returns;
  }

  usesOfParameter(position: number): Use[] {
    return (this.#parameterUses[position] ??= usesOf(this.parameters[position]));
  }

  /** An arrow has no `arguments` of its own. */
  get argumentsObject(): Binding | undefined {
    const binding = this.#scope.own("arguments");
    return binding?.kind === "arguments" ? binding : undefined;
  }

  /** The `1` of `arguments[1]`. */
  positionInArguments(node: ts.Node | undefined): number | undefined {
    if (!node || !ts.isElementAccessExpression(node) || !ts.isNumericLiteral(node.argumentExpression)) return undefined;
    const list = bindingOf(node.expression);
    return list && list === this.argumentsObject ? Number(node.argumentExpression.text) : undefined;
  }

  /** The uses of an argument inside `code`, by its parameter's name or by its place in `arguments`. */
  usesOfArgument(position: number, code: ts.Node): Use[] {
    const accesses = within(this.argumentsObject?.references ?? [], code).map(({ parent }) => parent as ts.Expression);
    const own = accesses.filter((each) => this.positionInArguments(each) === position);
    return [...usesOf(this.parameters[position], code), ...own.map(useOf)];
  }

  get readsArguments(): boolean {
    return (this.argumentsObject?.references.length ?? 0) > 0;
  }

  /** What it does with `this`, also under another name. An arrow's is that of the code around it. */
  get thisUses(): Use[] {
    return (this.#thisUses ??= usesOfValue(this.#scope.lookUp("this"), this.code));
  }

  get usesThis(): boolean {
    return this.thisUses.length > 0;
  }

  /** Its one `return` with a value, if that is in no branch. */
  get onlyReturn(): Return | undefined {
    const [only] = this.returns;
    return this.returns.length === 1 && only!.isCertain ? only : undefined;
  }

  /** The value of a body that is one `return` and nothing else. */
  get soleExpression(): ts.Expression | undefined {
    return this.statements.length <= 1 ? this.onlyReturn?.value : undefined;
  }

  get hasBareReturn(): boolean {
    return this.exits.some((exit) => ts.isReturnStatement(exit) && !exit.expression);
  }

  /** The body is empty, or does nothing but throw. */
  get isStub(): boolean {
    return this.code.body !== undefined && ts.isBlock(this.code.body) && this.statements.every(ts.isThrowStatement);
  }

  get alwaysThrows(): boolean {
    return this.statements.some(ts.isThrowStatement);
  }

  /** A call gives what the body returns: it is neither `async` nor a generator. */
  get returnsDirectly(): boolean {
    return !this.code.asteriskToken && !hasModifier(this.code, ts.SyntaxKind.AsyncKeyword);
  }

  /** One of its returns is its own `this`. */
  get mayReturnThis(): boolean {
    return !ts.isArrowFunction(this.code) && this.returns.some(({ value }) => value.kind === ts.SyntaxKind.ThisKeyword);
  }

  /** The variable that each of its returns gives. */
  get returnedBinding(): Binding | undefined {
    const [first, ...others] = this.returns.map(({ value }) => (ts.isIdentifier(value) ? bindingOf(value) : undefined));
    return others.every((each) => each === first) ? first : undefined;
  }

  /** The statements that lie in no loop, `try` or inner function, in the order of the text. */
  get openStatements(): ts.Statement[] {
    const found: ts.Statement[] = [];
    const pending = this.statements.toReversed();
    for (let statement = pending.pop(); statement; statement = pending.pop()) {
      found.push(statement);
      if (ts.isBlock(statement)) pending.push(...statement.statements.toReversed());
      if (!ts.isIfStatement(statement)) continue;
      if (statement.elseStatement) pending.push(statement.elseStatement);
      pending.push(statement.thenStatement);
    }
    return found;
  }
}

/** `undefined`, `void 0` */
export function isUndefined(expression: ts.Expression): boolean {
  const node = withoutParentheses(expression);
  return isNullish(node) && node.kind !== ts.SyntaxKind.NullKeyword;
}
