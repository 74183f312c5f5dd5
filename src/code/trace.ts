// Follows a function's body for one kind of call, such as one that leaves the last argument out. Nothing is run: a
// branch is skipped only where the call decides its condition.
import { ts } from "ts-morph";
import type { AbsenceTest } from "../model/call-facts.js";
import { append } from "../model/lists.js";
import {
  type Assignment,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionCode,
  isGuard,
  isNegation,
  isSequence,
  plainName,
  withoutParentheses,
} from "../syntax/nodes.js";
import { asCountTest, asksForPresence, asTest, isArgumentCount, type Test, truthTest } from "./conditions.js";
import { makesError } from "./errors.js";
import { callsHelper } from "./helpers.js";
import { isAbsent, join, type Known, without } from "./known.js";
import { anyWithin, type Invocation } from "./lists.js";
import { functionNamedBy, pathOf } from "./origins.js";
import { type Binding, bindingOf, functionAround } from "./scopes.js";
import { isUndefined, type Summary } from "./summary.js";
import { isCopied, isOptionalUse, type Use, useOf } from "./uses.js";

export interface TracedCall {
  known: Known;
  /** The numbers of arguments that it may have, and that a whole call has. */
  counts: number[];
  wholeCount: number;
  /** The parameters that the comment lets be absent. */
  optional?: ReadonlySet<Binding | undefined>;
}

export interface Trace {
  /** The values of the `return`s that the call may reach. `undefined` stands for one with no value, and for the end. */
  returns: Set<ts.Expression | undefined>;
  /** How the code asked about each absent argument. */
  tests: Map<Binding, AbsenceTest>;
  /** The calls that each was passed to before that. */
  passedOn: Map<Binding, { call: Invocation; position: number }[]>;
  /** The code tells this call from a whole one by `arguments.length`. */
  asksForCount: boolean;
  /** The code uses an absent argument, or answers its absence with an error. */
  fails: boolean;
}

/** What holds after some code. Nothing if the code does not get that far. */
type After = Known | undefined;
/** What holds where a condition is true, and where it is false. */
type Branches = [After, After];
type Path = (known: Known) => After;

/** Code that is nested deeper is taken to need its arguments. */
const DEEPEST = 80;

export function traceCall(summary: Summary, call: TracedCall): Trace {
  const tracer = new Tracer(summary, call);
  const body = summary.code.body!;
  if (!ts.isBlock(body)) tracer.leave(body, call.known);
  else if (tracer.follow(body, call.known)) tracer.trace.returns.add(undefined);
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
  readonly #aliases = new Map<Binding, Binding>();
  #depth = 0;
  /** Counts the conditions that were about an absent argument. */
  #questions = 0;
  /** The code at hand runs because an argument is absent. */
  #answersAbsence = false;

  constructor(
    readonly summary: Summary,
    readonly call: TracedCall,
  ) {}

  follow(node: ts.Node | undefined, known: After): After {
    if (!node || !known) return known;
    if (ts.isIdentifier(node)) this.#use(useOf(node), known);
    if (ts.isToken(node) || this.#addsNothing(node, known)) return known;
    return this.#nested(known, () => this.#step(node, known));
  }

  /** `return value`. Each branch of `a ? b : c` is a return of its own. */
  leave(value: ts.Expression, known: Known): undefined {
    const node = withoutParentheses(value);
    const leaving = (part: ts.Expression) => (inner: Known) => this.#nested(undefined, () => this.leave(part, inner));
    if (isSequence(node)) {
      const after = this.follow(node.left, known);
      if (after) leaving(node.right)(after);
    } else if (ts.isConditionalExpression(node)) {
      this.#branch(node.condition, known, leaving(node.whenTrue), leaving(node.whenFalse));
    } else if (this.follow(node, known)) {
      this.#noteReturn(node, isUndefined(node) ? undefined : node);
    }
  }

  #noteReturn(code: ts.Node, value: ts.Expression | undefined): undefined {
    if (functionAround(code) === this.summary.code) this.trace.returns.add(value);
  }

  #nested<T>(otherwise: T, work: () => T): T {
    if (this.#depth >= DEEPEST) this.trace.fails = true;
    if (this.trace.fails) return otherwise;
    this.#depth++;
    const result = work();
    this.#depth--;
    return result;
  }

  /** Code that cannot leave, and that names no watched argument, matters only where it may refuse the call. */
  #addsNothing(node: ts.Node, known: Known): boolean {
    const mayLeave = !ts.isExpression(node) && anyWithin(this.summary.lists.exits, node);
    if (this.#answersAbsence || mayLeave) return false;
    for (const { references } of known.keys()) if (anyWithin(references, node)) return false;
    return !anyWithin(this.summary.argumentsObject?.references ?? [], node);
  }

  #step(node: ts.Node, known: Known): After {
    if (ts.isExpression(node)) return this.#expression(node, known);
    if (ts.isReturnStatement(node)) {
      return node.expression ? this.leave(node.expression, known) : this.#noteReturn(node, undefined);
    }
    if (ts.isThrowStatement(node)) return this.#refuse();
    if (ts.isIfStatement(node)) return this.#choose(node.expression, node.thenStatement, node.elseStatement, known);
    if (ts.isTryStatement(node)) return this.#try(node, known);
    if (ts.isSwitchStatement(node) && isArgumentCount(node.expression)) return this.#switchOnCount(node, known);
    if (ts.isVariableDeclaration(node)) return this.#declare(node, known);
    if (isFunctionCode(node)) return this.#innerFunction(node, known);
    const after = this.#children(node, known);
    const maySkip = ts.isIterationStatement(node, false) || ts.isCaseOrDefaultClause(node);
    return maySkip ? join(after, known) : after;
  }

  #expression(node: ts.Expression, known: Known): After {
    if (ts.isConditionalExpression(node)) return this.#choose(node.condition, node.whenTrue, node.whenFalse, known);
    if (isFunctionCode(node)) return this.#innerFunction(node, known);
    if (isAssignment(node)) return this.#assignment(node, known);
    if (isFallback(node)) return this.#fallBack(node.left, known, (inner) => this.follow(node.right, inner));
    if (isNegation(node) || isGuard(node) || asTest(node)) return join(...this.#split(node, known));
    if (makesError(node)) this.#refuse();
    const first = ts.isCallExpression(node) ? node.arguments[0] : undefined;
    if (first && callsHelper(node, "assert")) return this.#assert(first, known);
    if (first && callsHelper(node, "giveDefault")) return this.#fallBack(first, known, (inner) => inner);
    return this.#skipsRest(node, known) ? known : this.#children(node, known);
  }

  /** `x?.a`, `x?.(…)`, where `x` is absent. */
  #skipsRest(node: ts.Expression, known: Known): boolean {
    if (!ts.isOptionalChain(node)) return false;
    const binding = bindingOf(node.expression);
    if (!isAbsent(known, binding) || !isOptionalUse(useOf(node.expression))) return false;
    this.#noteTest(binding, "absence");
    return true;
  }

  #children(node: ts.Node, known: Known): After {
    let after: After = known;
    ts.forEachChild(node, (child) => {
      after = this.follow(child, after);
    });
    return after;
  }

  /** An absent argument that is passed on or stored is relied on, unless the code has asked about it before. */
  #use(use: Use, known: Known): void {
    const binding = bindingOf(use.node);
    if (!isAbsent(known, binding) || ts.isTypeOfExpression(use.node.parent)) return;
    if (isCopied(use)) this.#noteTest(binding, "copy");
    if (needsValue(use)) this.trace.fails = true;
    const parameter = this.#parameterIn(binding);
    if (this.trace.tests.has(parameter) || this.call.optional?.has(parameter)) return;
    if (use.role === "argument" && isPlainArgument(use)) this.#passOn(parameter, use.call, use.position);
    else this.trace.fails = true;
  }

  /** Whether a callee can do without an absent argument is left to linking, which knows the callee. */
  #passOn(parameter: Binding, call: Invocation, position: number): void {
    // `return new Itself(a, b)` leaves the question to the rest of the body.
    const callsItself = functionNamedBy(bindingOf(call.expression)) === this.summary.code;
    if (!callsItself) append(this.trace.passedOn, parameter, { call, position });
  }

  #assert(condition: ts.Expression, known: Known): After {
    const [holds] = this.#split(condition, known);
    this.trace.fails ||= !holds;
    return holds;
  }

  #try({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, known: Known): After {
    const caught = catchClause && this.follow(catchClause.block, known);
    return this.follow(finallyBlock, join(this.follow(tryBlock, known), caught));
  }

  /** A clause is taken to end in a `break`, unless it is empty. */
  #switchOnCount({ caseBlock: { clauses } }: ts.SwitchStatement, known: Known): After {
    const taken = this.call.counts.map((count) => clauseFor(clauses, count));
    this.trace.asksForCount ||= !taken.includes(clauseFor(clauses, this.call.wholeCount));
    const answered = this.#answersAbsence;
    this.#answersAbsence = true;
    let after: After;
    for (const clause of taken) {
      let end: After = known;
      for (const statement of clause?.statements ?? []) end = this.follow(statement, end);
      after = join(after, end);
    }
    this.#answersAbsence = answered;
    return after;
  }

  #refuse(): undefined {
    this.trace.fails ||= this.#answersAbsence;
  }

  #noteTest(binding: Binding, test: AbsenceTest): void {
    const parameter = this.#parameterIn(binding);
    if (this.trace.tests.get(parameter) !== "absence") this.trace.tests.set(parameter, test);
  }

  #parameterIn(binding: Binding): Binding {
    return this.#aliases.get(binding) ?? binding;
  }

  #innerFunction(code: FunctionCode, known: Known): Known {
    const after = this.follow(code.body, known) ?? known;
    // `new Promise((resolve) => { callback = resolve; })` gives the parameter a value.
    const filled = [...known.keys()].filter((binding) => !after.has(binding));
    return without(known, ...filled);
  }

  #declare({ name, initializer }: ts.VariableDeclaration, known: Known): After {
    const [variable, source] = [bindingOf(name), bindingOf(initializer)];
    const state = source && known.get(source);
    if (!variable || !state) return this.#assign(name, initializer, known);
    this.#aliases.set(variable, this.#parameterIn(source));
    return new Map(known).set(variable, state);
  }

  #assignment({ left, operatorToken, right }: Assignment, known: Known): After {
    if (operatorToken.kind === ts.SyntaxKind.EqualsToken) return this.#assign(left, right, known);
    return this.#fallBack(left, known, (inner) => this.#assign(left, right, inner));
  }

  #assign(target: ts.Node, value: ts.Expression | undefined, known: Known): After {
    const binding = bindingOf(target);
    if (!binding) return this.follow(value, ts.isBindingName(target) ? known : this.follow(target, known));
    const after = this.follow(value, known);
    // `if (!size) size = 1` gives a default, whatever the test was.
    if (this.#answersAbsence && known.get(binding) === "absent") this.#noteTest(binding, "absence");
    return after && without(after, binding);
  }

  /** `value || other`, which gives a default. */
  #fallBack(value: ts.Expression, known: Known, other: Path): After {
    const binding = bindingOf(value);
    if (isAbsent(known, binding)) this.#noteTest(binding, "absence");
    return this.#branch(value, known, (inner) => inner, other);
  }

  #choose(condition: ts.Expression, yes: ts.Node, no: ts.Node | undefined, known: Known): After {
    const following = (branch: ts.Node | undefined) => (inner: Known) => this.follow(branch, inner);
    return this.#branch(condition, known, following(yes), following(no));
  }

  #branch(condition: ts.Expression, known: Known, ifTrue: Path, ifFalse: Path): After {
    const asked = this.#questions;
    const answered = this.#answersAbsence;
    const [yes, no] = this.#split(condition, known);
    // In `if (isUnknown && !isQuiet) throw …`, absence alone decides nothing.
    this.#answersAbsence ||= this.#questions > asked && !(yes && no);
    const after = join(yes && ifTrue(yes), no && ifFalse(no));
    this.#answersAbsence = answered;
    return after;
  }

  #split(condition: ts.Expression, known: After): Branches {
    if (!known || this.#addsNothing(condition, known)) return [known, known];
    return this.#nested<Branches>([known, known], () => this.#splitOn(withoutParentheses(condition), known));
  }

  #splitOn(node: ts.Expression, known: Known): Branches {
    if (isNegation(node)) {
      const [yes, no] = this.#split(node.operand, known);
      return [no, yes];
    }
    if (isGuard(node)) {
      const [yes, no] = this.#split(node.left, known);
      const [both, onlyFirst] = this.#split(node.right, yes);
      return [both, join(no, onlyFirst)];
    }
    if (isFallback(node)) {
      const [yes, no] = this.#split(node.left, known);
      const [onlySecond, neither] = this.#split(node.right, no);
      return [join(yes, onlySecond), neither];
    }
    const counted = asCountTest(node);
    if (counted && functionAround(node) === this.summary.code) return this.#splitOnCount(counted, known);
    const isWatched = (side: ts.Expression): boolean => known.has(bindingOf(side)!);
    const test = ts.isIdentifier(node) ? truthTest(node) : asTest(node, isWatched);
    const subject = bindingOf(test?.subject);
    if (subject && known.has(subject)) return this.#splitOnTest(subject, test!, known);
    const after = test ? this.#children(node, known) : this.follow(node, known);
    return [after, after];
  }

  #splitOnCount(holdsFor: (count: number) => boolean, known: Known): Branches {
    const { counts, wholeCount } = this.call;
    this.trace.asksForCount ||= counts.some((count) => holdsFor(count) !== holdsFor(wholeCount));
    this.#questions++;
    return [counts.some(holdsFor) ? known : undefined, counts.every(holdsFor) ? undefined : known];
  }

  #splitOnTest(subject: Binding, test: Test, known: Known): Branches {
    const state = known.get(subject);
    if (state === "given") return [test.ifGiven === false ? undefined : known, test.ifGiven ? undefined : known];
    this.#questions++;
    if (asksForPresence(test)) this.#noteTest(subject, test.asks === "truth" ? "truth" : "absence");
    const ifGiven = state === "absent" ? undefined : without(known, subject);
    return test.ifAbsent ? [known, ifGiven] : [ifGiven, known];
  }
}

/** The uses for which `undefined` throws, or gives nonsense. */
function needsValue(use: Use): boolean {
  switch (use.role) {
    case "member":
    case "called":
    case "operand":
      return true;
    case "changed":
      return !isAssignment(use.by) && ts.isExpression(use.by);
    case "iterated":
      return ts.isForOfStatement(use.loop);
    case "spread":
      return !ts.isObjectLiteralExpression(use.into);
    case "stored":
      return ts.isObjectBindingPattern(use.target) || ts.isArrayBindingPattern(use.target);
    default:
      return false;
  }
}

/** An argument whose position is known, of a callee that has a name. */
function isPlainArgument({ call, position }: Use & { role: "argument" }): boolean {
  const callee = pathOf(call.expression);
  const isMemberOfField = callee?.root.kind === "this" && callee.path.length !== 1;
  const hasName = callee ? !isMemberOfField : call.expression.kind === ts.SyntaxKind.SuperKeyword;
  return hasName && !call.arguments!.slice(0, position).some(ts.isSpreadElement);
}

function clauseFor(clauses: readonly ts.CaseOrDefaultClause[], count: number): ts.CaseOrDefaultClause | undefined {
  const own = clauses.findIndex((each) => ts.isCaseClause(each) && plainName(each.expression) === String(count));
  const first = own < 0 ? clauses.findIndex(ts.isDefaultClause) : own;
  return first < 0 ? undefined : clauses.slice(first).find(({ statements }) => statements.length > 0);
}
