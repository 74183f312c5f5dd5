// Where a trace stands, and what it has seen so far.
import type { ts } from "ts-morph";
import type { AbsenceTest } from "../model/call-facts.js";
import { relaysError } from "./errors.js";
import { anyWithin } from "./lists.js";
import type { Binding } from "./scopes.js";
import type { Summary } from "./summary.js";
import type { GivenValue, Lack, ObjectValue, State, Trace, Value } from "./trace-values.js";
import { useOf } from "./uses.js";

/** From the weakest sign to the strongest. */
const TESTS: (AbsenceTest | undefined)[] = [undefined, "copy", "truth", "count", "absence", "default"];

/** Every object has these. */
const INHERITED_KEYS = new Set(Object.getOwnPropertyNames(Object.prototype));

export class TraceRecord {
  readonly trace: Trace = {
    lacks: [],
    fails: false,
    refusals: [],
    answers: [],
    returns: new Set(),
    emptyResults: new Set(),
    givesNothing: false,
    doesWork: false,
    leavesEarly: false,
    asksForCount: false,
    countsNext: false,
    takesGivenAsTrue: false,
    mentions: new Set(),
  };
  /** Absent where the code does not get to. */
  state: State | undefined = { values: new Map(), asked: new Set(), isDueToAbsence: false };
  /** The code at hand runs because something is absent: always, or under some further condition. */
  cause?: "always" | "sometimes";
  /** It runs under a condition that the call does not decide. */
  isInBranch = false;
  /** A condition has been decided by an absence. */
  hasAsked = false;
  /** An absence has made the code pass over a `return`, so what it gives instead is its answer to that. */
  hasSkippedReturn = false;
  /** The code has made a call or an assignment for its own sake. */
  hasWorked = false;
  /** The code has used an argument since it last asked for a kind or an absence, so an error is about its value. */
  isAtWork = false;
  /** `x = settle(x)` is taken to leave a missing `x` as it is. */
  staysAbsent = false;
  /** `isShape(x)` may be true without `x`, unless its body is in sight. */
  doubtsNames = false;
  /** The branches that the call is sure to pass over. */
  readonly skipped: ts.Node[] = [];
  /** Counts the calls and assignments that the code has made. */
  effects = 0;

  constructor(
    readonly summary: Summary,
    /** The numbers of arguments that the call may have, and that a whole call has. */
    readonly counts: number[],
    readonly wholeCount: number,
  ) {}

  /** The value of an argument, or of a key of one, that the call leaves out. */
  missing(position: number, key?: string): Value & { kind: "missing" } {
    let lack = this.trace.lacks.find((each) => each.position === position && each.key === key);
    if (!lack) {
      lack = { position, key, uses: new Set(), passedOn: [], handedTo: [] };
      this.trace.lacks.push(lack);
    }
    return { kind: "missing", lack, isCertain: true };
  }

  keyOf({ keys, others }: ObjectValue, name: string): Value | undefined {
    const value = keys.get(name);
    if (value?.kind === "sometimes set") {
      return typeof others === "number" ? { ...this.missing(others, name), isCertain: false } : undefined;
    }
    if (keys.has(name)) return value;
    return typeof others === "number" && !INHERITED_KEYS.has(name) ? this.missing(others, name) : undefined;
  }

  /** Whether a parameter was left out, and the code has given it a default. */
  hasDefault(variable: Binding): boolean {
    const position = this.summary.parameters.indexOf(variable);
    return this.trace.lacks.some((each) => each.position === position && !each.key && each.test === "default");
  }

  noteTest(lack: Lack, test: AbsenceTest): void {
    if (TESTS.indexOf(test) > TESTS.indexOf(lack.test)) lack.test = test;
    if (this.state && !this.state.asked.has(lack)) {
      this.state = { ...this.state, asked: new Set(this.state.asked).add(lack) };
    }
  }

  noteMention(name: ts.Expression, { ofKind }: GivenValue): void {
    this.trace.mentions.add(name);
    if (!ofKind) return;
    const use = useOf(name);
    this.isAtWork = use.role !== "tested" || (this.isAtWork && use.test.asks === "value");
  }

  /** Ends the trace. */
  fail(): undefined {
    this.trace.fails = true;
    this.state = undefined;
  }

  /** Notes an error, which counts only if an absence led to it. */
  refuse(code: ts.Node): void {
    const { cause, trace } = this;
    if (!cause || (cause === "sometimes" && this.isAtWork) || relaysError(this.summary, code)) return;
    if (trace.refuses !== "always") trace.refuses = this.isInBranch ? "sometimes" : cause;
    const held = [...(this.state?.values.values() ?? [])];
    const isAfterDefault = !held.some((each) => each.kind === "missing" && each.lack === trace.lacks[0]);
    trace.refusals.push({ code, isAfterDefault: isAfterDefault && trace.lacks[0]?.test === "default" });
  }

  /** Whether code names a value that is followed, or `arguments`. Other code matters only where it leaves or refuses. */
  isAffected(code: ts.Node): boolean {
    for (const { references } of this.state?.values.keys() ?? []) if (anyWithin(references, code)) return true;
    return anyWithin(this.summary.argumentsObject?.references ?? [], code);
  }

  /** Passes over code that is not affected. */
  skip(code: ts.Node): void {
    const { calls, assignments } = this.summary.lists;
    if (anyWithin(calls, code) || anyWithin(assignments, code)) this.effects++;
  }
}
