// What the code shows of the types that flow through a slot for which nothing, or only a vague word, is written.
import type { Callee, Passing } from "./call-facts.js";
import type { Range } from "./source.js";
import type { TypeNode } from "./types.js";

/** An expression whose type flows somewhere. */
export interface Value extends Range {
  /** A literal's type, which is not worth a question to the compiler. */
  type?: TypeNode;
  /** `this`; `null` or `undefined`; or an object literal that shows all its keys. */
  form?: "this" | "nothing" | "whole object";
  /** What a variable is given after its first value, which alone decides its type for the compiler. */
  laterValues?: Range[];
  addedKeys?: AddedKey[];
}

/** `variable.name = …` */
export interface AddedKey {
  /** Absent where the key is computed, or up to another function. */
  name?: string;
  /** The object may be handed out without it. */
  isConditional: boolean;
  /** It starts as one kind of value, and may get another. */
  changesKind?: boolean;
  /** Where each assignment to it starts. */
  starts?: number[];
}

/** The kind of value that a vague word stands for. */
export type VagueWord = "object" | "array" | "function";

/** One call of a callback, or one `emit`. */
export interface Delivery {
  receiver?: Value;
  args: Value[];
}

export interface OptionKey {
  name: string;
  /** The type of its default, where the code gives no sign that it takes another. */
  type?: TypeNode;
  mayBeFunction: boolean;
}

/** A function that gets an options object, or a copy of it. */
export interface OptionsPassing extends Passing {
  /** It gets it in every call, with the values that the caller gave. */
  isCertain: boolean;
}

/** A place that an argument is sure to reach. */
export type Destination =
  /** `this.name = x` */
  | { kind: "field"; name: string }
  /** `if (typeof x !== "string") throw …` */
  | { kind: "demand"; type: TypeNode }
  /** `if (!(x instanceof Shape)) throw …` */
  | { kind: "instance"; callee: Callee }
  /** `x.toLowerCase()` */
  | { kind: "string method"; name: string }
  /** `f(x)`. With `mayShift`, a later parameter is passed too, which the callee may take in its stead. */
  | { kind: "argument"; callee?: Callee; position: number; call: Range; mayShift: boolean };

/** The expressions that a result comes from, or with `areItems`, its items. They count where it would be `any`. */
export interface Sources {
  ranges: Range[];
  orUndefined: boolean;
  areItems?: boolean;
}

/** What of an argument decides which `return` is reached: its kind or presence, or its being a function. */
export type Choice = "kind" | "callback";

/** The callee in a function's call of itself. */
export interface Recursion extends Range {
  /** The function returns what that call gives, as it is. */
  isReturned: boolean;
}

/** A call that has this `result` whatever its receiver is: `text.toLowerCase()`. */
export interface KnownCall extends Range {
  /** The name, if it is a method of strings. */
  method?: string;
  result: string;
  /** It counts even where the compiler has a type. */
  overrules?: boolean;
}

export type Flow =
  /** A result or a property under a vague word, and all that the code gives it. */
  | { kind: "given"; word: VagueWord; values: Value[]; orUndefined: boolean; sources?: Sources }
  /** A result that is always `new Promise(…)`, and all that it is resolved with. */
  | { kind: "resolved"; values: Value[]; orUndefined: boolean }
  /** A result that is always the argument at `position`. */
  | { kind: "argument"; position: number; doesNothingElse: boolean }
  /** A result that is written as an instance, and that the code treats as a constructor. */
  | { kind: "class"; isSubclass: boolean }
  /** A parameter that is called, and goes nowhere else. */
  | { kind: "called"; calls: Delivery[]; usesResult: boolean }
  /** A parameter for which a function is one of the choices. With `converts`, the code makes a function of the others. */
  | { kind: "maybe function"; converts: boolean }
  /** A parameter that is written `Function`, and is only passed on. */
  | { kind: "handed on"; passings: Passing[] }
  /** A written parameter that the code sorts by its kind, and that may take more than is written. */
  | { kind: "inspected" }
  /** A setter's parameter that is not stored as it comes. */
  | { kind: "converted" }
  /** An object whose keys are read, here or where it is passed. The code itself gives the `setKeys` a value. */
  | {
      kind: "options";
      keys: OptionKey[];
      passedOn: OptionsPassing[];
      setKeys: string[];
      mayBeNull: boolean;
      mayBeFunction: boolean;
      /** Code that we do not follow may read further keys. */
      isHandedOn: boolean;
    }
  /** A parameter that is sent on, with no test of its kind. */
  | { kind: "sent"; destinations: Destination[]; hasOtherUses: boolean };

/** The signs that a parameter which takes anything may be given a function, or something that holds one. */
export interface FunctionUse {
  /** The code itself shows that. Otherwise the functions that get the argument decide. */
  isShown: boolean;
  /** What it shows is that the value holds functions. */
  isInside?: boolean;
  passedOn: Passing[];
  /** It is given where callbacks usually are, so a function whose code we cannot see may well call it. */
  isLikely?: boolean;
  /** The keys that it is stored under, which code in any file may call. */
  keys?: string[];
  /** It is only handed on, and stands before the last parameter. A callback takes its place if that may be left out. */
  mayShift?: boolean;
}

/** A function that only the compiler finds: the names of its parameters, and which of them may be given a function. */
export interface InnerCallbacks {
  names: string[];
  positions: number[];
}

/** Where a function sends its own `this`. */
export interface Sendings {
  /** That of the code. A member may be declared in another. */
  file: string;
  /** `this.emit("name", …)` */
  events: (Delivery & { name: string; offset: number })[];
  /** `new Part(this)`. `callee` is the dotted name. */
  parts: { callee: string; position: number; offset: number }[];
}

/** How often a file does these things to any object, by name. A rule that has not seen them all does not apply. */
export interface SendingCounts {
  events: Map<string, number>;
  constructions: Map<string, number>;
}
