// The conditions of a trace. A branch is skipped only where the call decides its condition.
import { ts } from "ts-morph";
import { isFallback, isGuard, isNegation, withoutParentheses } from "../syntax/nodes.js";
import { asCountTest, asksForPresence, asTest, type Test, truthTest } from "./conditions.js";
import { toleratesAbsence } from "./errors.js";
import { asKeyTest, type KeyTest } from "./key-tests.js";
import { isFlagTest } from "./kinds.js";
import type { Invocation } from "./lists.js";
import { pathOf } from "./origins.js";
import { isTrustedByName, subjectOfPredicate } from "./predicates.js";
import { functionAround } from "./scopes.js";
import type { TraceRecord } from "./trace-record.js";
import {
  answerOf,
  constant,
  type GivenValue,
  hasKnownKind,
  join,
  mayBeNullish,
  type State,
  type Value,
  withValue,
} from "./trace-values.js";

interface Evaluator {
  value(expression: ts.Expression): Value | undefined;
  consume(expression: ts.Expression): void;
  peek(code: ts.Node): Value | undefined;
  nested<T>(work: () => T): T | undefined;
}

/** What holds where a condition is true, and where it is false. Nothing for a way that cannot be taken. */
interface Ways {
  yes?: State;
  no?: State;
  /** The value whose truth was asked, where that is the whole condition, or its false end. */
  subject?: Value;
}

type Path<T> = (subject: Value | undefined) => T;

export class Branching {
  constructor(
    readonly record: TraceRecord,
    readonly evaluator: Evaluator,
  ) {}

  /** Follows the branches that may be taken, and returns what each gave that the code gets past. */
  branch<T>(condition: ts.Expression, ifTrue: Path<T>, ifFalse: Path<T>): T[] {
    const { yes, no, subject } = this.#split(condition);
    return this.follow([
      { state: yes, path: () => ifTrue(subject) },
      { state: no, path: () => ifFalse(subject) },
    ]);
  }

  /** `value || other` */
  fallBack(value: ts.Expression, other: Path<Value | undefined>): (Value | undefined)[] {
    if (asTest(withoutParentheses(value))) return this.branch(value, () => constant(true), other);
    return this.branch(value, (subject) => (mayBeNullish(subject) ? undefined : subject), other);
  }

  follow<T>(ways: { state: State | undefined; path: () => T }[]): T[] {
    const { record } = this;
    const { cause: outer, isInBranch } = record;
    const taken = ways.filter(({ state }) => state);
    const results: T[] = [];
    let after: State | undefined;
    for (const { state, path } of taken) {
      const isCertain = taken.length === 1 && outer !== "sometimes";
      const isAnswer = state!.isDueToAbsence || outer !== undefined;
      record.cause = isCertain ? "always" : "sometimes";
      if (!isAnswer) record.cause = undefined;
      record.isInBranch = isInBranch || taken.length > 1;
      record.state = state!.isDueToAbsence ? { ...state!, isDueToAbsence: false } : state;
      const result = path();
      if (record.state) results.push(result);
      after = join(after, record.state);
    }
    record.cause = outer;
    record.isInBranch = isInBranch;
    record.state = record.trace.fails ? undefined : after;
    return results;
  }

  /** Follows the one way that an absence leaves open. */
  force(path: () => void): void {
    this.record.isAtWork = false;
    this.follow([{ state: { ...this.record.state!, isDueToAbsence: true }, path }]);
  }

  /** `assert(x)`, `assert.string(x)` */
  assert(call: Invocation): undefined {
    if (toleratesAbsence(call)) return;
    const { record } = this;
    const refuse = (): void => {
      record.refuse(call);
      record.state = undefined;
    };
    this.branch(call.arguments![0]!, () => {}, refuse);
  }

  #split(condition: ts.Expression, from: State | undefined = this.record.state): Ways {
    const { record } = this;
    record.state = record.trace.fails ? undefined : from;
    if (!record.isAffected(condition)) return { yes: record.state, no: record.state };
    return this.evaluator.nested(() => this.#splitOn(withoutParentheses(condition))) ?? {};
  }

  #splitOn(node: ts.Expression): Ways {
    if (isNegation(node)) {
      const { yes, no } = this.#split(node.operand);
      return { yes: no, no: yes };
    }
    if (isGuard(node)) {
      const left = this.#split(node.left);
      const right = left.yes ? this.#split(node.right, left.yes) : left;
      return { yes: right.yes, no: join(left.no, right.no), subject: right.subject };
    }
    if (isFallback(node)) {
      const left = this.#split(node.left);
      const right = left.no ? this.#split(node.right, left.no) : left;
      return { yes: join(left.yes, right.yes), no: right.no, subject: left.subject ?? right.subject };
    }
    const counted = asCountTest(node);
    if (counted && functionAround(node) === this.record.summary.code) return this.#splitOnCount(counted);
    const keyed = asKeyTest(node);
    if (keyed) return this.#splitOnKey(keyed);
    const test = asTest(node, (side) => this.record.isAffected(side));
    const predicate = test ? undefined : this.#splitOnPredicate(node);
    return predicate ?? this.#splitOnTest(node, test ?? truthTest(node));
  }

  /** `isShape(x)` is false without `x`. The call itself may still fail, which linking tells. */
  #splitOnPredicate(condition: ts.Expression): Ways | undefined {
    const { record } = this;
    const asked = subjectOfPredicate(condition);
    const subject = asked && this.evaluator.peek(asked);
    if (subject?.kind !== "missing" || (record.doubtsNames && isTrustedByName(condition))) return undefined;
    this.evaluator.value(condition);
    if (!record.state) return {};
    subject.lack.isSorted = true;
    record.hasAsked = true;
    record.isAtWork = false;
    const ifGiven = subject.isCertain ? undefined : withoutValue(record.state, asked!);
    return { yes: ifGiven, no: { ...record.state, isDueToAbsence: true } };
  }

  #splitOnKey({ holder, key }: KeyTest): Ways {
    const { record } = this;
    const object = this.evaluator.value(holder);
    if (mayBeNullish(object)) record.fail();
    const value = object?.kind === "object" ? record.keyOf(object, key) : undefined;
    if (value?.kind !== "missing" || !record.state) return { yes: record.state, no: record.state };
    // The object may have the key, and `undefined` under it.
    if (value.lack.isWrittenBack) return { yes: record.state, no: { ...record.state, isDueToAbsence: true } };
    record.noteTest(value.lack, "absence");
    record.hasAsked = true;
    const { root, path = [] } = pathOf(holder) ?? {};
    const ifGiven = root ? withValue(record.state, root, [...path, key], undefined) : record.state;
    return { yes: value.isCertain ? undefined : ifGiven, no: { ...record.state, isDueToAbsence: true } };
  }

  #splitOnCount(holdsFor: (count: number) => boolean): Ways {
    const { record } = this;
    const { counts, wholeCount, state } = record;
    const isTelling = counts.some((count) => holdsFor(count) !== holdsFor(wholeCount));
    record.trace.asksForCount ||= isTelling;
    record.trace.countsNext ||= isTelling && counts.some((count) => holdsFor(count) !== holdsFor(count + 1));
    record.hasAsked ||= isTelling;
    record.isAtWork &&= !isTelling;
    const taken = state && { ...state, isDueToAbsence: state.isDueToAbsence || isTelling };
    return { yes: counts.some(holdsFor) ? taken : undefined, no: counts.every(holdsFor) ? undefined : taken };
  }

  #splitOnTest(condition: ts.Expression, test: Test): Ways {
    const { record } = this;
    const subject = this.evaluator.value(test.subject);
    if (test.other && !isFlagTest(test)) this.#compareWith(test.other, subject);
    if (!subject || !record.state) return { yes: record.state, no: record.state };
    const shown = test.subject === condition ? subject : undefined;
    const answer = answerOf(test, subject);
    if (subject.kind === "given" && test.asks === "truth") record.trace.takesGivenAsTrue = true;
    if (subject.kind === "missing" && asksForPresence(test)) {
      record.noteTest(subject.lack, test.asks === "truth" ? "truth" : "absence");
    }
    if (subject.kind === "missing" && (test.asks === "kind" || test.asks === "instance" || isFlagTest(test)))
      subject.lack.isSorted = true;
    const { state } = record;
    if (hasKnownKind(subject) && answer !== undefined)
      return { ...this.#splitOnKind(test, subject, answer), subject: shown };
    const isAboutAbsence = subject.kind === "missing" || (subject.kind === "constant" && answer !== undefined);
    if (!isAboutAbsence)
      return { yes: answer === false ? undefined : state, no: answer ? undefined : state, subject: shown };

    record.hasAsked = true;
    record.isAtWork = false;
    const ifAbsent = { ...state, isDueToAbsence: true };
    const ifGiven = answer === undefined ? withoutValue(state, test.subject) : undefined;
    const isTrue = answer ?? test.ifAbsent;
    return { yes: isTrue ? ifAbsent : ifGiven, no: isTrue ? ifGiven : ifAbsent, subject: shown };
  }

  /** What follows a test of an argument's kind is the code's answer to that kind, as it would be to an absence. */
  #splitOnKind({ asks }: Test, { ofKind, mayBeReplaced }: GivenValue, answer: boolean): Ways {
    const state = this.record.state!;
    this.record.hasAsked = true;
    const isTelling = (asks !== "truth" && asks !== "absence") || ofKind === "null" || ofKind === "false";
    const taken = isTelling && ofKind ? { ...state, isDueToAbsence: true } : state;
    const other = mayBeReplaced && ofKind ? state : undefined;
    return answer ? { yes: taken, no: other } : { yes: other, no: taken };
  }

  /** The other side of `x === other` or of `x instanceof other`. */
  #compareWith(other: ts.Expression, subject: Value | undefined): void {
    const isEquality =
      ts.isBinaryExpression(other.parent) && other.parent.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword;
    if (!isEquality) return this.evaluator.consume(other);
    for (const value of [subject, this.evaluator.value(other)]) {
      if (value?.kind === "missing" && !ts.isLiteralExpression(other)) value.lack.uses.add("compared");
    }
  }
}

function withoutValue(state: State, code: ts.Expression): State {
  const origin = pathOf(code);
  return origin ? withValue(state, origin.root, origin.path, undefined) : state;
}
