// What a function's code shows of the calls that it accepts, beyond what its comment says.
import type { Sendings } from "./flow.js";
import type { Range } from "./source.js";
import type { NamePath } from "./types.js";

export interface CallFacts {
  /** By position, what the code does without the argument. Nothing where it fails, or was not worth following. */
  omissions: (Omission | undefined)[];
  /** By position, what it does with an argument that may be an object of options. */
  objects: (ObjectUse | undefined)[];
  /** The positions of the parameters that can only be functions. */
  callbacks: number[];
  /** By their length, the calls that it has a way of its own for, although a longer one needs more. */
  shortCalls?: ShortCall[];
  shifts: Shift[];
  /** The kinds of argument that it has a way of its own for. */
  kinds?: KindFacts[];
  /** The positions of the parameters that it makes a list of, unless they are one. */
  oneOrMany?: number[];
  forwarding?: Forwarding;
  /** The result is of one kind without the argument at `position`, and of another with it. */
  split?: Split;
  /** Nothing speaks against a promise without the last argument, and none with it. */
  mayPromiseInstead?: boolean;
  /** It returns `this`, provided that these methods of `this` do. */
  returnsThis?: string[];
  /** Its body is one call, and nothing else. */
  onlyCalls?: boolean;
  /** It always throws, so a call of it is a refusal. */
  neverReturns?: boolean;
  /** It is true without its first argument, whatever its name suggests. */
  affirmsAbsent?: boolean;
  /** A call makes the function, so we cannot see its code. */
  isMade?: boolean;
  /** A wrapper lets its arguments be given over several calls. */
  isCurried?: boolean;
  sendings?: Sendings;
}

export const noCallFacts = (): CallFacts => ({ omissions: [], objects: [], callbacks: [], shifts: [] });

export interface ShortCall {
  count: number;
  omission: Omission;
  /** What it returns for such a call. */
  values: Range[];
}

/** A shorter call that the code sorts out. */
export interface Shift {
  /** Those of the parameters that its arguments end up in. */
  positions: number[];
  /** What the code goes on to do without each required argument that it leaves as `undefined` or `null`. */
  cleared: { position: number; omission?: Omission }[];
  /** The code tells it by its length alone, so no other call of that length works. */
  isByLength: boolean;
  /** The code tells it by a function in the place of the first skipped parameter. */
  movesFunction?: boolean;
  /** It may look at `arguments`, so `undefined` does not stand for an argument that is left out. */
  isByCount: boolean;
}

export type ValueKind =
  "string" | "number" | "boolean" | "true" | "false" | "null" | "function" | "array" | "object" | "RegExp" | "Date";

/** What the code does with an argument of one kind. As far as its own body shows, it does its job. */
export interface KindFacts extends Pick<Omission, "answers" | "emptyResults"> {
  position: number;
  kind: ValueKind;
  /** The call gives no later argument. */
  endsCall: boolean;
  /** The code tells that by `arguments.length`. */
  isByCount: boolean;
  /** Code that serves other kinds uses the value too, in a way that may not suit this one. */
  isTakenForAnother: boolean;
  /** Where such code passes it. */
  passedOn: Passing[];
  /** It reaches a `return` that other kinds do not, and whose type we cannot tell. */
  hasOwnResult: boolean;
  /** The code gives the parameter a new value that it makes of this one. */
  isConverted: boolean;
  /** The function calls itself for the items of the array. */
  isListOfUsual: boolean;
}

/** The arguments from some position on go to another function, in their order, and nowhere else. */
export interface Forwarding {
  from: number;
  to: Passing;
  /** They go as a list, so the callee can count them. */
  keepsCount: boolean;
  /** The function asks itself whether the first of them is there. */
  isAskedFor?: boolean;
  /** It gives the callee further arguments after them. */
  addsArguments?: boolean;
  /** What becomes of the callee's result. "same" is one that is dropped, or is an instance whatever the arguments. */
  result: "same" | "returned" | "used";
}

/** What the code does without an argument, or without a key of one. As far as its own body shows, it does not fail. */
export interface Omission {
  test?: AbsenceTest;
  /** It asks what kind of value the argument is. */
  isSorted: boolean;
  /** Its own file calls it without the argument. */
  isPractised: boolean;
  /** The comment calls it optional in words, or does so of the one before, and the code asks for this one. */
  isCalledOptional?: boolean;
  /** Its truth only adds something to the function's job. */
  isExtraFlag?: boolean;
  /** Under some further condition, it answers with an error. */
  mayRefuse: boolean;
  /** The functions that it calls in answer. One of them may throw. */
  answers: Callee[];
  /** What it returns in answer, where that is no real result. */
  emptyResults: ("undefined" | "null" | "false")[];
  /** One of those is `undefined` or `null`, whatever the later arguments are. */
  givesNothing: boolean;
  /** It fails if a callee that is taken to say no says yes. */
  needsNo?: boolean;
  /** It does more than to survive. */
  doesWork: boolean;
  /** It counts its arguments, and `undefined` in place of this one does not do as well. */
  isByCount?: boolean;
  /** This holds only for a call that gives the later arguments. */
  needsLater?: boolean;
  /** It answers with a `return` of its own. */
  leavesEarly: boolean;
  /** What it does with the `undefined` itself. */
  uses: AbsentUse[];
  passedOn: Passing[];
  /** What it does where a function that replaces the argument gives nothing for it. Nothing where it then fails. */
  ifNotReplaced?: Omission;
  /** Where the object goes while it lacks the key, or where the default for the argument goes. */
  handedTo: Passing[];
  /** The keys of the object that is its default. */
  defaultKeys?: string[];
  /** The other keys that it then uses: it makes nonsense of them, or passes them on. */
  reliedKeys: { key: string; isNeeded: boolean; passedOn: Passing[] }[];
}

export type AbsentUse =
  /** `this.x = x`, `[x]` */
  | "kept"
  /** `x === y`, `x > 0` */
  | "compared"
  /** `for (key in x)` */
  | "listed"
  /** `return x` */
  | "returned"
  /** The same, where the function has other results too. */
  | "fallback";

export type AbsenceTest =
  /** `x || 1`, `if (!x) x = 1` */
  | "default"
  /** `x === undefined` */
  | "absence"
  /** `arguments.length` */
  | "count"
  /** `if (x)`, which may as well ask about the value */
  | "truth"
  /** `{ ...defaults, ...x }`, after which the code may still need some key */
  | "copy";

export interface Passing {
  /** Absent for a parameter or a local, which may hold any function. */
  callee?: Callee;
  position: number;
  /** The code has asked for the value on every way to the call. */
  wasAsked?: boolean;
  /** The code goes on to use the result in a way that fails on `undefined`. */
  needsResult?: boolean;
  /** The result takes the place of the argument: `x = settle(x)`. */
  replaces?: boolean;
  /** The callee is named like a question that a missing value answers with no. */
  isTakenForNo?: boolean;
  /** The call has further arguments. */
  hasLater?: boolean;
}

export type Callee =
  /** `super(…)` */
  | { kind: "base" }
  /** `this.name(…)` */
  | { kind: "method"; name: string }
  /** `a.b(…)`, `new A(…)`, by the names that the file's top-level code knows */
  | { kind: "named"; names: string[] }
  /** `new A().name(…)` */
  | { kind: "instance"; names: string[]; name: string }
  /** What a function loads for itself: `var A = require("./a")` */
  | { kind: "loaded"; path: NamePath };

export interface ObjectUse {
  /** The keys that the code names. */
  reads: string[];
  /** Those that it asks for, or gives a default. */
  asks: string[];
  /** Those that it uses without ever asking for them. */
  needs: string[];
  /** It goes through whichever keys there are. */
  listsKeys: boolean;
  /** It takes `{}` where the argument is left out. */
  hasEmptyDefault: boolean;
  /** Its parameter has `= {}`, and yet it fails with that. */
  failsWithDefault?: boolean;
  /** The object, or a copy of it, is stored or returned, so that other code may read any key. */
  escapes: boolean;
  /** Its type is a name, which may have keys that the code does not show. */
  isNamed?: boolean;
  passedOn: Passing[];
  /** What it does without each key that the comment requires, or with no list of keys, that it may spare. Nothing where it fails. */
  omissions: { key: string; omission?: Omission }[];
}

export interface Split {
  position: number;
  absent: Results;
  given: Results;
  /** Where `given` holds only for a function: the results for any other argument. */
  other?: Results;
  /** A false value is taken for none. */
  isByTruth?: boolean;
  /** The code counts its arguments, so `undefined` is not taken for none. */
  isByCount?: boolean;
}

export interface Results {
  kind: "this" | "promise" | "nothing" | "other";
  values: Range[];
  /** One way through the code returns nothing. */
  orUndefined: boolean;
}

export const noObjectUse = (): ObjectUse => ({
  reads: [],
  asks: [],
  needs: [],
  listsKeys: false,
  hasEmptyDefault: false,
  escapes: false,
  passedOn: [],
  omissions: [],
});
