// Follows a function's body for one kind of call, such as one that leaves the last argument out. Nothing is run: a
// branch is skipped only where the call decides its condition.
import { ts } from "ts-morph";
import type { AbsenceTest, Passing } from "../../model/call-facts.js";
import { hasName, type NameList } from "../../model/code-index.js";
import { append } from "../../model/lists.js";
import { rolesOfName } from "../../model/well-known.js";
import {
  asAccess,
  type Assignment,
  boundNames,
  calledName,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFallback,
  isGuard,
  isNullish,
  isSequence,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { copiedSources } from "../bodies/parameter-uses.js";
import { isAbsent, join, type Known, without } from "./known.js";
import { asCountTest, asNameTest, isArgumentCount, type NameTest } from "./conditions.js";

const { SyntaxKind: Kind } = ts;

export interface Trace {
  /** The values of the `return`s that the call may reach. `undefined` stands for one with no value, and for the end. */
  returns: Set<ts.Expression | undefined>;
  /** How the code asked about each absent argument. */
  tests: Map<string, AbsenceTest>;
  /** Where each went before that. */
  passedOn: Map<string, Omit<Passing, "isWholeBody">[]>;
  /** The code tells this call from a whole one by `arguments.length`. */
  asksForCount: boolean;
  /** The code uses an absent argument, or answers its absence with an error. */
  fails: boolean;
}

/** What holds where a condition is true, and where it is false. Nothing for a branch that cannot be taken. */
type Branches = [Known | undefined, Known | undefined];

/** Code that is nested deeper is taken to need its arguments. */
const DEEPEST = 80;

export interface Call {
  known: Known;
  /** The numbers of arguments that it may have, and that a whole call has. */
  counts: number[];
  wholeCount: number;
  /** The parameters that the comment lets be absent. */
  optional?: ReadonlySet<unknown>;
}

/** `names` are those of the file's code. */
export function traceCall(code: FunctionCode, call: Call, names: NameList): Trace {
  const { known } = call;
  const tracer = new Tracer(call, plainName(code.name), names);
  const body = code.body!;
  if (!ts.isBlock(body)) tracer.leave(body, known);
  else if (tracer.follow(body, known)) tracer.trace.returns.add(undefined);
  return tracer.trace;
}

class Tracer {
  readonly trace: Trace = {
    returns: new Set(),
    tests: new Map(),
    passedOn: new Map(),
    asksForCount: false,
    fails: false,
  };
  /** The parameter that each variable was declared with: `var done = callback`. */
  readonly #aliases = new Map<string, string>();
  #depth = 0;
  #inInnerFunction = false;
  /** Counts the conditions that were about an absent argument. */
  #questions = 0;
  /** The code at hand runs because an argument is absent. */
  #answersAbsence = false;

  constructor(
    readonly call: Call,
    readonly ownName: string | undefined,
    readonly names: NameList,
  ) {}

  /** Returns what is known after `node`, or nothing if the code does not get past it. */
  follow(node: ts.Node | undefined, known: Known | undefined): Known | undefined {
    if (node && known && ts.isToken(node)) return ts.isIdentifier(node) ? this.#pass(node.text, known) : known;
    return node && known ? this.#nested(known, () => this.#step(node, known)) : known;
  }

  /** `return value`. Each branch of `a ? b : c` is a return of its own. */
  leave(value: ts.Expression | undefined, known: Known): undefined {
    const node = value && withoutParentheses(value);
    if (node && isSequence(node)) {
      const after = this.follow(node.left, known);
      if (after) this.#nested(undefined, () => this.leave(node.right, after));
    } else if (node && ts.isConditionalExpression(node)) {
      const leaveWith = (branch: ts.Expression) => (inner: Known) =>
        this.#nested(undefined, () => this.leave(branch, inner));
      this.#branch(node.condition, known, leaveWith(node.whenTrue), leaveWith(node.whenFalse));
    } else if (this.follow(node, known) && !this.#inInnerFunction)
      this.trace.returns.add(node && isUndefined(node) ? undefined : node);
  }

  #nested<T>(otherwise: T, work: () => T): T {
    if (this.#depth >= DEEPEST) this.trace.fails = true;
    if (this.trace.fails) return otherwise;
    this.#depth++;
    const result = work();
    this.#depth--;
    return result;
  }

  #step(node: ts.Node, known: Known): Known | undefined {
    if (this.#addsNothing(node, known)) return known;
    const following = (branch: ts.Node | undefined) => (inner: Known) => this.follow(branch, inner);
    if (ts.isReturnStatement(node)) return this.leave(node.expression, known);
    if (ts.isThrowStatement(node)) return void this.#refuse();
    if (ts.isIfStatement(node))
      return this.#branch(node.expression, known, following(node.thenStatement), following(node.elseStatement));
    if (ts.isConditionalExpression(node))
      return this.#branch(node.condition, known, following(node.whenTrue), following(node.whenFalse));
    if (ts.isFunctionLike(node)) return this.#innerFunction(node, known);
    if (ts.isVariableDeclaration(node)) return this.#declare(node, known);
    if (ts.isPropertyAssignment(node)) return this.follow(node.initializer, known);
    if (ts.isTypeOfExpression(node) && ts.isIdentifier(node.expression)) return known;
    if (isAssignment(node)) return this.#assignment(node, known);
    if (isFallback(node)) return this.#fallBack(node.left, known, following(node.right));
    if (isCondition(node)) return join(...this.#split(node, known));
    if (ts.isNewExpression(node) && plainName(node.expression)?.endsWith("Error")) this.#refuse();
    if (ts.isSwitchStatement(node) && isArgumentCount(node.expression)) return this.#switchOnCount(node, known);
    const first = ts.isCallExpression(node) ? node.arguments[0] : undefined;
    const roles = first && rolesOfName(calledName(node as ts.CallExpression));
    if (roles?.includes("assert")) return this.#assert(first!, known);
    if (roles?.includes("giveDefault")) return this.#fallBack(first!, known, (inner) => inner);

    for (const copied of copiedSources(node).map(plainName))
      if (isAbsent(known, copied)) this.#noteTest(copied!, "copy");
    const chained =
      ts.isOptionalChain(node) && "questionDotToken" in node && node.questionDotToken && plainName(node.expression);
    if (chained && isAbsent(known, chained)) return (this.#noteTest(chained, "absence"), known);
    if (operandsThatMustExist(node).some((each) => isAbsent(known, plainName(withoutParentheses(each)))))
      this.trace.fails = true;
    if (ts.isPropertyAccessExpression(node)) return this.follow(node.expression, known);
    return ts.isCallOrNewExpression(node) ? this.#invocation(node, known) : this.#children(node, known);
  }

  /** A statement that cannot leave, and that names no watched argument, matters only where it may refuse the call. */
  #addsNothing(node: ts.Node, known: Known): boolean {
    if (this.#answersAbsence || !(ts.isExpressionStatement(node) || ts.isVariableStatement(node))) return false;
    return !hasName(this.names, node.pos, node.end, (name) => known.has(name) || name === "arguments");
  }

  /** Whether a callee can do without an absent argument is left to linking, which knows the callee. */
  #invocation({ expression, arguments: given }: ts.CallExpression | ts.NewExpression, known: Known): Known | undefined {
    let after = this.follow(expression, known);
    let hasSpread = false;
    for (const [position, argument] of given?.entries() ?? []) {
      hasSpread ||= ts.isSpreadElement(argument);
      const name =
        after && !hasSpread && ts.isIdentifier(argument) && this.#isReliedOn(argument.text, after) && argument.text;
      const callee = name && calleePath(expression);
      if (!callee) after = this.follow(argument, after);
      // `return new Itself(a, b)` leaves the question to the rest of the body.
      else if (callee.join() !== this.ownName)
        append(this.trace.passedOn, this.#parameterIn(name), { callee, position });
    }
    return after;
  }

  #assert(condition: ts.Expression, known: Known): Known | undefined {
    const [holds] = this.#split(condition, known);
    this.trace.fails ||= !holds;
    return holds;
  }

  /** A clause is taken to end in a `break`, unless it is empty. */
  #switchOnCount({ caseBlock: { clauses } }: ts.SwitchStatement, known: Known): Known | undefined {
    const clauseFor = (count: number): ts.Node | undefined => {
      const own = clauses.findIndex((each) => ts.isCaseClause(each) && plainName(each.expression) === String(count));
      const first = own < 0 ? clauses.findIndex(ts.isDefaultClause) : own;
      return first < 0 ? undefined : clauses.slice(first).find(({ statements }) => statements.length > 0);
    };
    const taken = this.call.counts.map(clauseFor);
    this.trace.asksForCount ||= !taken.includes(clauseFor(this.call.wholeCount));
    const answered = this.#answersAbsence;
    this.#answersAbsence = true;
    const ends = taken.map((clause) =>
      ((clause as ts.CaseClause | undefined)?.statements ?? []).reduce<Known | undefined>(
        (before, statement) => this.follow(statement, before),
        known,
      ),
    );
    this.#answersAbsence = answered;
    return ends.reduce(join, undefined);
  }

  #children(node: ts.Node, known: Known): Known | undefined {
    const maySkip = ts.isIterationStatement(node, false) || ts.isCaseOrDefaultClause(node) || ts.isCatchClause(node);
    let after: Known | undefined = known;
    if (ts.isTryStatement(node)) {
      const caught = node.catchClause && this.follow(node.catchClause.block, known);
      return this.follow(node.finallyBlock, join(this.follow(node.tryBlock, known), caught));
    }
    ts.forEachChild(node, (child) => void (after = this.follow(child, after)));
    return maySkip ? join(after, known) : after;
  }

  /** An absent argument that is passed on or stored is relied on, unless the code has asked about it before. */
  #pass(name: string, known: Known): Known {
    this.trace.fails ||= this.#isReliedOn(name, known);
    return known;
  }

  #isReliedOn(name: string, known: Known): boolean {
    const parameter = this.#parameterIn(name);
    return isAbsent(known, name) && !this.trace.tests.has(parameter) && !this.call.optional?.has(parameter);
  }

  #refuse(): void {
    this.trace.fails ||= this.#answersAbsence;
  }

  #noteTest(name: string, test: AbsenceTest): void {
    const { tests } = this.trace;
    if (tests.get(this.#parameterIn(name)) !== "absence") tests.set(this.#parameterIn(name), test);
  }

  #parameterIn(name: string): string {
    return this.#aliases.get(name) ?? name;
  }

  #innerFunction(code: ts.SignatureDeclaration, known: Known): Known {
    const wasInner = this.#inInnerFunction;
    this.#inInnerFunction = true;
    const hidden = code.parameters.flatMap(({ name }) => boundNames(name).map(({ text }) => text));
    const after = this.follow((code as FunctionCode).body, without(known, ...hidden)) ?? known;
    this.#inInnerFunction = wasInner;
    // `new Promise((resolve) => { callback = resolve; })` gives the parameter a value.
    return without(known, ...[...known.keys()].filter((name) => !after.has(name) && !hidden.includes(name)));
  }

  #declare({ name, initializer }: ts.VariableDeclaration, known: Known): Known | undefined {
    const isAlias = ts.isIdentifier(name) && initializer && ts.isIdentifier(initializer) && known.has(initializer.text);
    if (!isAlias) return this.#assign(name, initializer, known);
    this.#aliases.set(name.text, this.#parameterIn(initializer.text));
    return new Map([...known, [name.text, known.get(initializer.text)!]]);
  }

  #assignment({ left, operatorToken, right }: Assignment, known: Known): Known | undefined {
    if (operatorToken.kind === Kind.EqualsToken) return this.#assign(left, right, known);
    return this.#fallBack(left, known, (inner) => this.#assign(left, right, inner));
  }

  #assign(target: ts.Node, value: ts.Expression | undefined, known: Known): Known | undefined {
    if (ts.isIdentifier(target)) {
      const after = this.follow(value, known);
      // `if (!size) size = 1` gives a default, whatever the test was.
      if (this.#answersAbsence && known.get(target.text) === "absent") this.#noteTest(target.text, "absence");
      return after && without(after, target.text);
    }
    if (!ts.isBindingName(target)) return this.follow(value, this.follow(target, known));
    if (isAbsent(known, plainName(value))) this.trace.fails = true;
    return this.follow(value, known);
  }

  /** `value || other`, which gives a default. */
  #fallBack(value: ts.Expression, known: Known, other: (known: Known) => Known | undefined): Known | undefined {
    const name = plainName(value);
    if (name && isAbsent(known, name)) this.#noteTest(name, "absence");
    return this.#branch(value, known, (inner) => inner, other);
  }

  #branch(
    condition: ts.Expression,
    known: Known,
    ...paths: ((known: Known) => Known | undefined)[]
  ): Known | undefined {
    const [asked, answered] = [this.#questions, this.#answersAbsence];
    const branches = this.#split(condition, known);
    // In `if (isUnknown && !isQuiet) throw …`, absence alone decides nothing.
    this.#answersAbsence ||= this.#questions > asked && branches.includes(undefined);
    const [yes, no] = branches.map((each, index) => each && paths[index]!(each));
    this.#answersAbsence = answered;
    return join(yes, no);
  }

  #split(condition: ts.Expression, known: Known | undefined): Branches {
    if (!known) return [undefined, undefined];
    return this.#nested<Branches>([known, known], () => this.#splitOn(withoutParentheses(condition), known));
  }

  #splitOn(node: ts.Expression, known: Known): Branches {
    if (isNegation(node)) return this.#split(node.operand, known).reverse() as Branches;
    if (isGuard(node)) {
      const [yes, no] = this.#split(node.left, known);
      const [both, second] = this.#split(node.right, yes);
      return [both, join(no, second)];
    }
    if (isFallback(node)) {
      const [yes, no] = this.#split(node.left, known);
      const [second, neither] = this.#split(node.right, no);
      return [join(yes, second), neither];
    }
    const counted = !this.#inInnerFunction && asCountTest(node);
    if (counted) {
      const { counts, wholeCount } = this.call;
      this.trace.asksForCount ||= counts.some((count) => counted(count) !== counted(wholeCount));
      this.#questions++;
      return [counts.some(counted) ? known : undefined, counts.every(counted) ? undefined : known];
    }
    const isBare = ts.isIdentifier(node);
    const test = isBare ? { name: node.text, ifAbsent: false, ifGiven: true, asksForAbsence: true } : asNameTest(node);
    if (test && known.has(test.name)) return this.#splitOnName(test, isBare ? "truth" : "absence", known);
    const after = isCondition(node) ? this.#children(node, known) : this.follow(node, known);
    return [after, after];
  }

  #splitOnName({ name, ifAbsent, ifGiven, asksForAbsence }: NameTest, kind: AbsenceTest, known: Known): Branches {
    const state = known.get(name);
    if (state === "given") return [ifGiven === false ? undefined : known, ifGiven ? undefined : known];
    this.#questions++;
    if (asksForAbsence) this.#noteTest(name, kind);
    const other = state === "absent" ? undefined : without(known, name);
    return ifAbsent ? [known, other] : [other, known];
  }
}

function calleePath(callee: ts.Expression): string[] | undefined {
  if (callee.kind === Kind.SuperKeyword) return ["super"];
  const method = asAccess(callee);
  return method?.holder.kind === Kind.ThisKeyword ? ["this", method.name] : dottedNames(callee);
}

const isUndefined = (node: ts.Node): boolean => isNullish(node) && node.kind !== Kind.NullKeyword;

function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression & { operator: ts.SyntaxKind.ExclamationToken } {
  return ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken;
}

const isCondition = (node: ts.Node): node is ts.Expression & { readonly condition: true } =>
  isNegation(node) || isGuard(node) || asNameTest(node) !== undefined;

/** The operands for which `undefined` throws, or gives nonsense. */
function operandsThatMustExist(node: ts.Node): ts.Expression[] {
  if (ts.isBinaryExpression(node)) return node.operatorToken.kind === Kind.CommaToken ? [] : [node.left, node.right];
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return [node.operand];
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
  return isAccess || isCall || ts.isSpreadElement(node) || ts.isForOfStatement(node) ? [node.expression] : [];
}
