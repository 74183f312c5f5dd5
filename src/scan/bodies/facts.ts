// What a function's body does, as plain data. A piece of code is given by its range, never by its node.
import type { Range } from "../../model/source.js";

export interface BodyFacts {
  /** The `return`s that give a value, in order. An arrow's expression is one. */
  returns: Return[];
  /** What the body does with each parameter, by position. Its arrows count; other inner functions do not. */
  parameters: Set<ParameterUse>[];
  /** What it does with `arguments`. */
  arguments: Set<ParameterUse>;
  /** What it sets on `this`, on its result and on prototypes, in order. */
  settings: Setting[];
  /** `this.list.push(…)`. A spread has no `values`. */
  pushes: { name: string; values?: Range[] }[];
  /** It returns a class that extends the parameter at this position. */
  mixinBase?: number;
  usesThis: boolean;
  /** It has a `return` with no value. */
  hasBareReturn: boolean;
  /** The body is one `return` and nothing else. */
  onlyReturns: boolean;
  /** The body is empty, or does nothing but throw. */
  isStub: boolean;
  /** A statement of the body itself is a `throw`. */
  alwaysThrows: boolean;
}

export interface Return {
  value: Range;
  /** Absent for an arrow's expression. */
  statement?: Range;
  /** It is in no branch, loop or block. */
  isCertain: boolean;
  /** It is the body's last statement. */
  isLast: boolean;
  /** The value starts with `new`. */
  constructs: boolean;
  /** What the `if`s around it ask. */
  guards: Guard[];
}

/** `called-with-new`: `this instanceof A`, `new.target` */
export type Guard = "called-with-new";

/**
 * `tested`: `if (x)`, `typeof x`, `x ?? 1`. `looped-over`: `for (const each of all)`, `all.forEach(…)`, `all[index]`.
 * `spread-into-super`: `super(...all)`. `names-an-export`: `exports[key]`, `define(exports, key, …)`
 */
export type ParameterUse = "read" | "tested" | "looped-over" | "spread-into-super" | "names-an-export";

/** What a setting changes. The `result` is what the last statement returns. */
export type Target = { kind: "this" } | { kind: "result" } | { kind: "prototype"; of: string };

export type Setting = Change & {
  target: Target;
  /** The statement that consists of it, whose comment describes it. */
  statement?: Range;
  /** It is in a function within the body, which may run later or never. */
  isNested: boolean;
  /** It is in no branch, loop or block. */
  isCertain: boolean;
};

export type Change =
  | MemberChange
  /** `var self = { … }`, `return { … }` */
  | { kind: "literal"; literal: Range }
  /** `helper(this, …)`. The idioms know what a helper does. */
  | { kind: "call"; call: Range };

export interface MemberChange {
  /** `this.x = …`; a target in `[this.x] = pair`; Closure's bare `this.x;` */
  kind: "assignment" | "pattern" | "mention";
  name: string;
  /** For `this.tools.has = …`, the `tools`. */
  within?: string;
  key: Range;
  /** `this[KEY] = …`, whose name only the file's constants can tell. */
  isComputed?: boolean;
  value?: Range;
  /** Written with the function's own `this` and no operator but `=`, which the compiler understands in a class. */
  isDirect: boolean;
}
