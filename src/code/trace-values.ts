// What a trace knows of values. It follows only those that depend on what the call left out; any other is `undefined`.
import { ts } from "ts-morph";
import type { AbsenceTest, AbsentUse, ValueKind } from "../model/call-facts.js";
import type { Scalar } from "../model/formula.js";
import type { Test } from "./conditions.js";
import { answerForKind, kindAskedBy } from "./kinds.js";
import type { Invocation } from "./lists.js";
import type { Binding } from "./scopes.js";

/** An argument, or a key of one, that the call left out, and what the code did about it. */
export interface Lack {
  position: number;
  key?: string;
  /** The strongest sign that the code expects it to be absent. */
  test?: AbsenceTest;
  /** The code asks what kind of value it is. */
  isSorted?: boolean;
  /** The keys of the object that it is given as a default. */
  defaultKeys?: string[];
  /** The code makes nonsense of it. Only a key can be so without the trace failing. */
  isNeeded?: boolean;
  /** The code may give the key its own `undefined`, so that the object has it. */
  isWrittenBack?: boolean;
  /** What the code does with the `undefined` itself. */
  uses: Set<AbsentUse>;
  passedOn: { call: Invocation; position: number; wasAsked: boolean }[];
  /** Where the object goes while it lacks this key, or where the default for this argument goes. */
  handedTo: { call: Invocation; position: number }[];
}

export type Value =
  /** `undefined` on some ways through the code, or with `isCertain` on all. */
  | { kind: "missing"; lack: Lack; isCertain: boolean }
  | { kind: "constant"; value: Scalar | null | undefined }
  | ObjectValue
  /** A key that its object has on some ways through the code, and lacks like any other on the rest. */
  | { kind: "sometimes set" }
  /** An argument that the call has. */
  | GivenValue;

export interface GivenValue {
  kind: "given";
  /** It is no function. Otherwise code that asks for one is taken to get one. */
  isNoFunction?: boolean;
  /** What it is, or is not. The trace then lists its mentions. */
  ofKind?: ValueKind;
  notOfKind?: ValueKind;
  /** On some ways through the code, another value has taken its place. */
  mayBeReplaced?: boolean;
}

export const hasKnownKind = (value: Value | undefined): value is GivenValue & { readonly known: true } =>
  value?.kind === "given" && (value.ofKind ?? value.notOfKind) !== undefined;

export interface ObjectValue {
  kind: "object";
  keys: ReadonlyMap<string, Value | undefined>;
  /** The keys that are not listed. A number says that they are missing from the argument at that position. */
  others: "unknown" | "none" | number;
  /** On some ways through the code it is a value that is not followed, which may be a function. */
  mayBeOther?: boolean;
}

/** What holds at one point of the code. */
export interface State {
  values: ReadonlyMap<Binding, Value>;
  /** What the code has asked about on every way here. */
  asked: ReadonlySet<Lack>;
  /** The condition at hand led here because something is absent. */
  isDueToAbsence: boolean;
}

export const constant = (value: Scalar | null | undefined): Value => ({ kind: "constant", value });
export const objectWith = (keys: ObjectValue["keys"], others: ObjectValue["others"]): ObjectValue => ({
  kind: "object",
  keys,
  others,
});

/** Whether reading a member of it throws, on some way through the code. */
export function mayBeNullish(value: Value | undefined): boolean {
  return value?.kind === "missing" || (value?.kind === "constant" && (value.value ?? null) === null);
}

/** What a test gives for a value, if that can be told. */
export function answerOf(test: Test, value: Value): boolean | undefined {
  const { asks, ifAbsent, ifNull, ifGiven } = test;
  if (hasKnownKind(value)) return answerOfKnown(test, value);
  if (value.kind === "given") return value.isNoFunction && asks === "function" ? ifAbsent : ifGiven;
  if (value.kind === "missing") return value.isCertain ? ifAbsent : undefined;
  if (value.kind === "sometimes set") return undefined;
  if (value.kind === "constant" && value.value === undefined) return ifAbsent;
  if (value.kind === "constant" && value.value === null) return ifNull;
  const isWord = value.kind === "constant" && value.value === "undefined" && asks === "value";
  if (isWord && ts.isStringLiteralLike(test.other!)) return (test.other.text === "undefined") !== ifAbsent;
  if (asks === "truth") return value.kind === "object" || Boolean(value.value);
  if (asks === "absence") return ifGiven;
  if (value.kind === "object" && value.mayBeOther && asks === "function") return undefined;
  const isDefault = value.kind === "object" && typeof value.others === "number" && !value.mayBeOther;
  if (isDefault && asks === "kind") return answerForKind(test, "object");
  return asks === "function" || asks === "null" ? ifAbsent : undefined;
}

function answerOfKnown(test: Test, { ofKind, notOfKind }: GivenValue): boolean | undefined {
  if (ofKind) return answerForKind(test, ofKind);
  if (test.asks === "absence") return test.ifGiven;
  return kindAskedBy(test) === notOfKind ? test.ifAbsent : undefined;
}

/** The state after `root.a.b = value`. */
export function withValue(state: State, root: Binding, path: string[], value: Value | undefined): State {
  const changed = withKey(state.values.get(root), path, value);
  if (changed === state.values.get(root)) return state;
  const values = new Map(state.values);
  if (changed) values.set(root, changed);
  else values.delete(root);
  return { ...state, values };
}

function withKey(holder: Value | undefined, [key, ...rest]: string[], value: Value | undefined): Value | undefined {
  if (key === undefined) return value;
  if (holder?.kind === "object") {
    return objectWith(new Map(holder.keys).set(key, withKey(holder.keys.get(key), rest, value)), holder.others);
  }
  const inner = holder ? undefined : withKey(undefined, rest, value);
  return inner ? objectWith(new Map([[key, inner]]), "unknown") : holder;
}

/** What is known where two ways through the code meet. Nothing stands for a way that is not taken. */
export function join(a: State | undefined, b: State | undefined): State | undefined {
  if (!a || !b || a === b) return a ?? b;
  return {
    values: a.values === b.values ? a.values : joinAll(a.values, b.values),
    asked: a.asked === b.asked ? a.asked : new Set([...a.asked].filter((lack) => b.asked.has(lack))),
    isDueToAbsence: a.isDueToAbsence || b.isDueToAbsence,
  };
}

function joinAll(a: State["values"], b: State["values"]): State["values"] {
  const values = new Map<Binding, Value>();
  for (const binding of new Set([...a.keys(), ...b.keys()])) {
    const value = joinValues(a.get(binding), b.get(binding));
    if (value) values.set(binding, value);
  }
  return values;
}

export function joinValues(a: Value | undefined, b: Value | undefined): Value | undefined {
  if (a === b) return a;
  if (a?.kind === "missing") return { ...a, isCertain: a.isCertain && b?.kind === "missing" && b.isCertain };
  if (b?.kind === "missing") return { ...b, isCertain: false };
  const given = [a, b].find(hasKnownKind);
  if (given) return { ...given, mayBeReplaced: true };
  if (a?.kind === "object") return joinObjects(a, b?.kind === "object" ? b : undefined);
  if (b?.kind === "object") return joinObjects(b, undefined);
  return a?.kind === "constant" && b?.kind === "constant" && a.value === b.value ? a : undefined;
}

function joinObjects(a: ObjectValue, b: ObjectValue | undefined): ObjectValue {
  const names = new Set([...a.keys.keys(), ...(b?.keys.keys() ?? [])]);
  const areDefaults = typeof a.others === "number" && a.others === b?.others;
  const joinKey = (name: string): Value | undefined => {
    const value = joinValues(a.keys.get(name), b?.keys.get(name));
    const mayLack = ({ keys }: ObjectValue): boolean => !keys.has(name) || keys.get(name)?.kind === "sometimes set";
    return areDefaults && !value && (mayLack(a) || mayLack(b)) ? { kind: "sometimes set" } : value;
  };
  const keys = new Map([...names].map((name) => [name, joinKey(name)]));
  // What a default lacks is lacking on its way, whatever the other way has.
  const staysLacking = b === undefined && typeof a.others === "number";
  const others = staysLacking || a.others === b?.others ? a.others : "unknown";
  return { ...objectWith(keys, others), mayBeOther: b === undefined || a.mayBeOther || b.mayBeOther };
}

/** A value that a function returns when it has nothing to give. */
export type EmptyResult = "undefined" | "null" | "false";

export interface Refusal {
  code: ts.Node;
  /** The first absent argument has its default by then, so the error is about that value. */
  isAfterDefault: boolean;
}

export interface Trace {
  /** What the call left out: the arguments, and the keys that their defaults lack. */
  lacks: Lack[];
  /** The code uses something absent in a way that throws, or gives nonsense. */
  fails: boolean;
  /** It answers an absence with an error: on every way, or only under some further condition. */
  refuses?: "always" | "sometimes";
  refusals: Refusal[];
  /** The calls that it makes because of an absence. One of them may throw. */
  answers: Invocation[];
  /** The values of the `return`s that the call may reach. `undefined` stands for one with no value, and for the end. */
  returns: Set<ts.Expression | undefined>;
  /** Those that it gives because of an absence. */
  emptyResults: Set<EmptyResult>;
  /** It may give `undefined` or `null` because of an absence, other than as the value of a later argument. */
  givesNothing: boolean;
  /** It does more than to survive: it has an effect, or gives a result of substance. */
  doesWork: boolean;
  /** It comes to a `return` in a branch that an absence has chosen. */
  leavesEarly: boolean;
  /** It tells this call from a whole one by `arguments.length`. */
  asksForCount: boolean;
  /** One argument more would have changed the answer, so the test is about the first that is missing. */
  countsNext: boolean;
  /** It takes a given argument to be true, which `0` or `""` is not. */
  takesGivenAsTrue: boolean;
  /** The names that it reads while they hold an argument of a known kind. */
  mentions: Set<ts.Expression>;
}
