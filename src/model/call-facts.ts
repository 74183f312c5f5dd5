// What a function's code shows of the calls that it accepts, beyond what its comment says.
import type { Range } from "./source.js";

export interface CallFacts {
  /** By position, how the code deals with an argument that is left out. Nothing where it needs the argument. */
  absence: (AbsenceTest | undefined)[];
  /** By position, the functions that an absent argument is passed to before the code asks about it. Each must allow that. */
  passedOn: Passing[][];
  /** The positions of the parameters that can only be functions. */
  callbacks: number[];
  /** By position, the keys of an object parameter that the code can do without. */
  unneededKeys: string[][];
  /** Each shorter call that the code sorts out, as the positions of the parameters that its arguments end up in. */
  shifts: number[][];
  /** The result is of one kind without the argument at `position`, and of another with it. */
  split?: { position: number; absent: Results; given: Results };
  /** It returns `this`, provided that these methods of `this` do. */
  returnsThis?: string[];
  /** A wrapper lets its arguments be given over several calls. */
  isCurried?: boolean;
}

export const noCallFacts = (): CallFacts => ({
  absence: [],
  passedOn: [],
  unneededKeys: [],
  callbacks: [],
  shifts: [],
});

export interface Passing {
  /** Absent for a parameter or a local, which may hold any function. */
  callee?: Callee;
  position: number;
  /** That call is all that the body does. */
  isWholeBody: boolean;
}

export type Callee =
  /** `super(…)` */
  | { kind: "base" }
  /** `this.name(…)` */
  | { kind: "method"; name: string }
  /** `a.b(…)`, `new A(…)`, by the names that the file's top-level code knows */
  | { kind: "named"; names: string[] };

export type AbsenceTest =
  /** `x === undefined`, `x || 1` */
  | "absence"
  /** `if (x)`, which may as well ask about the value */
  | "truth"
  /** `{ ...defaults, ...x }`, after which the code may still need some key */
  | "copy"
  /** `arguments.length` */
  | "count";

export interface Results {
  kind: "this" | "promise" | "nothing" | "other";
  values: Range[];
  /** One way through the code returns nothing. */
  orUndefined: boolean;
}
