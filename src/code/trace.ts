// Follows a function's body for one kind of call, such as one that leaves the last argument out. Nothing is run.
import { ts } from "ts-morph";
import { type FunctionCode, isFunctionCode, isSequence, withoutParentheses } from "../syntax/nodes.js";
import { branchOfFailedCheck } from "./checks.js";
import { reportsError } from "./errors.js";
import { anyWithin } from "./lists.js";
import { type Binding, functionAround } from "./scopes.js";
import { isUndefined, type Summary } from "./summary.js";
import { ExpressionTracer } from "./trace-expressions.js";
import { standIn } from "./trace-objects.js";
import { TraceRecord } from "./trace-record.js";
import { noteResult } from "./trace-results.js";
import { startsOfSwitch } from "./trace-switches.js";
import { type GivenValue, join, objectWith, type State, type Trace, type Value } from "./trace-values.js";
import { noteSkipped } from "./unset.js";

export interface TracedCall extends Pick<GivenValue, "isNoFunction" | "ofKind" | "notOfKind"> {
  /** The positions of the arguments that it leaves out. */
  absent?: number[];
  /** Those have `= {}` as their default, whose missing keys are followed. */
  followsDefault?: boolean;
  /** A function that replaces one of them, as in `x = settle(x)`, gives nothing for it. */
  staysAbsent?: boolean;
  /** A predicate whose body is elsewhere may be true of them. */
  doubtsNames?: boolean;
  /** The key that it leaves out of the argument at a position. */
  absentKey?: { position: number; key: string };
  /** The position of an argument that it is sure to have. */
  given?: number;
  /** The numbers of arguments that it may have, and that a whole call has. */
  counts: number[];
  wholeCount: number;
}

export function traceCall(summary: Summary, call: TracedCall): Trace {
  const record = new TraceRecord(summary, call.counts, call.wholeCount);
  record.staysAbsent = call.staysAbsent === true;
  record.doubtsNames = call.doubtsNames === true;
  new StatementTracer(record).run(call);
  return record.trace;
}

class StatementTracer extends ExpressionTracer {
  /** What holds at the `break`s and `continue`s of the loop or the `switch` at hand. */
  #jumps?: State;

  run({ absent = [], followsDefault, absentKey, given, isNoFunction, ofKind, notOfKind }: TracedCall): void {
    const { record } = this;
    const { parameters, body } = record.summary.code;
    const start = (position: number, value: Value): void => {
      const parameter = parameters[position];
      if (parameter && !parameter.dotDotDotToken) this.bind(parameter.name, value);
    };
    for (const position of absent) {
      const initializer = parameters[position]?.initializer;
      if (!initializer) start(position, record.missing(position));
      else if (followsDefault) start(position, standIn(record.missing(position).lack, objectWith(new Map(), "none")));
    }
    if (given !== undefined) start(given, { kind: "given", isNoFunction, ofKind, notOfKind });
    if (absentKey) {
      const { position, key } = absentKey;
      start(position, objectWith(new Map([[key, record.missing(position, key)]]), "unknown"));
    }
    // The default of one argument may read another.
    for (const { name, initializer } of absent.flatMap((position) => parameters[position] ?? []))
      if (initializer && record.isAffected(initializer)) this.assign(name, initializer);
    if (ts.isBlock(body!)) this.#follow(body);
    else this.#leave(body!);
    if (record.state) noteResult(record);
    // `if (size) return size; throw …`
    if (record.hasAsked && record.trace.returns.size === 0) record.trace.refuses = "always";
  }

  #follow(node: ts.Node | undefined): void {
    const { record } = this;
    if (!node || !record.state) return;
    if (ts.isExpression(node)) return this.consume(node);
    const effects = record.effects;
    const mayLeave = anyWithin(record.summary.lists.exits, node);
    if (mayLeave || record.cause || record.isAffected(node)) this.nested(() => this.#step(node));
    else record.skip(node);
    if (record.effects > effects && isWork(node)) {
      record.hasWorked = true;
      record.trace.doesWork ||= record.hasAsked;
    }
  }

  #step(node: ts.Node): void {
    if (ts.isReturnStatement(node)) this.#return(node);
    else if (ts.isThrowStatement(node)) this.#throw(node);
    else if (ts.isBreakOrContinueStatement(node)) this.#jump();
    else if (ts.isIfStatement(node)) this.#if(node);
    else if (ts.isTryStatement(node)) this.#try(node);
    else if (ts.isSwitchStatement(node)) this.#withJumps(() => this.#switch(node));
    else if (ts.isIterationStatement(node, false)) this.#withJumps(() => this.#loop(node));
    else if (ts.isLabeledStatement(node)) this.#withJumps(() => this.#follow(node.statement));
    else if (ts.isVariableDeclaration(node)) this.#declare(node);
    else if (isFunctionCode(node)) this.innerFunction(node);
    else this.children(node);
  }

  protected children(node: ts.Node): void {
    ts.forEachChild(node, (child) => this.#follow(child));
  }

  /** A function may run later or never, so what it gives a variable is no longer known, but for the keys it lacks. */
  innerFunction({ body }: FunctionCode): void {
    const { record } = this;
    const { state: before, effects, cause } = record;
    const jumps = this.#jumps;
    // Its errors are about its own work.
    record.cause = undefined;
    if (body && record.isAffected(body)) this.#follow(body);
    const after = record.state;
    Object.assign(record, { effects, cause, state: record.trace.fails ? undefined : before });
    this.#jumps = jumps;
    if (!after || !record.state || after.values === before!.values) return;
    const values = new Map<Binding, Value>();
    for (const [binding, value] of before!.values) {
      const later = after.values.get(binding);
      if (later?.kind === value.kind) values.set(binding, value);
      else if (later?.kind === "object") values.set(binding, later);
    }
    record.state = { ...record.state, values };
  }

  #declare({ name, initializer }: ts.VariableDeclaration): void {
    if (initializer) this.assign(name, initializer);
  }

  #throw(statement: ts.ThrowStatement): void {
    this.record.refuse(statement);
    this.record.state = undefined;
  }

  #jump(): void {
    this.#jumps = join(this.#jumps, this.record.state);
    this.record.state = undefined;
  }

  #withJumps(work: () => void): void {
    const outer = this.#jumps;
    this.#jumps = undefined;
    work();
    if (!this.record.trace.fails) this.record.state = join(this.record.state, this.#jumps);
    this.#jumps = outer;
  }

  #if(statement: ts.IfStatement): void {
    const { expression, thenStatement, elseStatement } = statement;
    const { record } = this;
    const failed = branchOfFailedCheck(statement, {
      peek: (code) => this.peek(code),
      hasDefault: (variable) => record.hasDefault(variable),
    });
    if (failed) return this.branching.force(() => this.#follow(failed));
    const skipped = new Set([thenStatement, elseStatement]);
    const taking = (branch: ts.Statement | undefined) => (): void => {
      skipped.delete(branch);
      this.#followBranch(branch);
    };
    this.branching.branch(expression, taking(thenStatement), taking(elseStatement));
    for (const branch of skipped) {
      if (!branch) continue;
      record.hasSkippedReturn ||= anyWithin(record.summary.exits, branch);
      noteSkipped(record, branch);
    }
  }

  /** A branch that reports an absence and then leaves refuses the call. One that goes on has only warned. */
  #followBranch(branch: ts.Statement | undefined): void {
    const { record } = this;
    const before = record.state;
    this.#follow(branch);
    if (!branch || !record.cause || record.state || !reportsError(record.summary, branch)) return;
    record.state = before;
    record.refuse(branch);
    record.state = undefined;
  }

  #try({ tryBlock, catchClause, finallyBlock }: ts.TryStatement): void {
    const { record } = this;
    const before = record.state;
    this.#follow(catchClause?.block);
    const caught = catchClause && record.state;
    if (record.trace.fails) return;
    record.state = before;
    this.#follow(tryBlock);
    if (!record.trace.fails) record.state = join(record.state, caught);
    const goesOn = record.state !== undefined;
    // `finally` also runs after a `return`.
    if (!record.trace.fails) record.state ??= before;
    this.#follow(finallyBlock);
    if (!goesOn) record.state = undefined;
  }

  #loop(loop: ts.IterationStatement): void {
    const turn = (): void => {
      this.#follow(loop.statement);
      if (ts.isForStatement(loop)) this.#follow(loop.incrementor);
    };
    if (ts.isForStatement(loop)) this.#follow(loop.initializer);
    const condition = conditionOfLoop(loop);
    if (condition && !ts.isDoStatement(loop)) {
      this.branching.branch(condition, turn, () => {});
      return;
    }
    if (ts.isForInStatement(loop) && this.#hasNoKeys(loop.expression)) return;
    if (ts.isForOfStatement(loop)) this.consume(loop.expression);
    const { state } = this.record;
    this.branching.follow([
      { state, path: turn },
      { state, path: () => {} },
    ]);
    this.#follow(condition);
  }

  /** A loop over the keys of `undefined`, or of the `{}` in its place, makes no turn. */
  #hasNoKeys(object: ts.Expression): boolean {
    const value = this.value(object);
    if (value?.kind === "missing") value.lack.uses.add(value.isCertain ? "listed" : "kept");
    if (value?.kind === "object")
      return value.keys.size === 0 && typeof value.others === "number" && !value.mayBeOther && !ts.isIdentifier(object);
    return value?.kind === "missing" && value.isCertain;
  }

  #switch(statement: ts.SwitchStatement): void {
    const { record } = this;
    const { clauses } = statement.caseBlock;
    const decided = startsOfSwitch(record, statement, (code) => this.value(code));
    const state = decided && record.state ? { ...record.state, isDueToAbsence: true } : record.state;
    const hasDefault = clauses.some(ts.isDefaultClause);
    const starts = decided ?? [...clauses.keys(), ...(hasDefault ? [] : [clauses.length])];
    const filledFrom = (start: number): ts.CaseOrDefaultClause[] =>
      clauses.slice(start).filter(({ statements }) => statements.length > 0);
    // Of several starts, none is taken to fall through, so that each clause is followed once.
    const firsts = new Set(starts.map((start) => filledFrom(start)[0]));
    const runs = firsts.size === 1 ? [filledFrom(starts[0]!)] : [...firsts].map((first) => (first ? [first] : []));
    this.branching.follow(runs.map((run) => ({ state, path: () => this.#followClauses(run) })));
  }

  #followClauses(clauses: ts.CaseOrDefaultClause[]): void {
    for (const { statements } of clauses) for (const statement of statements) this.#follow(statement);
  }

  /** `return walk(); function walk() { … }`: no path leads to these declarations, but they run. */
  #followHoisted(statement: ts.ReturnStatement): void {
    const { statements } = this.record.summary;
    if (statement !== statements.find(ts.isReturnStatement)) return;
    for (const each of statements.slice(statements.indexOf(statement)))
      if (ts.isFunctionDeclaration(each)) this.#follow(each);
  }

  #return(statement: ts.ReturnStatement): void {
    this.#followHoisted(statement);
    this.record.trace.leavesEarly ||= this.record.cause !== undefined;
    if (statement.expression) this.#leave(statement.expression);
    else if (functionAround(statement) === this.record.summary.code) noteResult(this.record);
    this.record.state = undefined;
  }

  /** `return value`. Each branch of `a ? b : c` is a return of its own. */
  #leave(expression: ts.Expression): void {
    const node = withoutParentheses(expression);
    const leaving = (part: ts.Expression) => (): void => this.nested(() => this.#leave(part));
    if (isSequence(node)) {
      this.consume(node.left);
      leaving(node.right)();
    } else if (ts.isConditionalExpression(node)) {
      this.branching.branch(node.condition, leaving(node.whenTrue), leaving(node.whenFalse));
    } else {
      const value = this.value(node);
      const isOwn = functionAround(node) === this.record.summary.code;
      if (isOwn && this.record.state) noteResult(this.record, isUndefined(node) ? undefined : node, value);
    }
    this.record.state = undefined;
  }
}

/** Whether the calls and assignments in a statement are done for their own sake. */
const isWork = (node: ts.Node): boolean => ts.isExpressionStatement(node) || ts.isIterationStatement(node, false);

function conditionOfLoop(loop: ts.IterationStatement): ts.Expression | undefined {
  if (ts.isForStatement(loop)) return loop.condition;
  return ts.isWhileStatement(loop) || ts.isDoStatement(loop) ? loop.expression : undefined;
}
