// Members that code makes in a loop or through a helper. Their names, or the helper, may come from another file.
import type { Route } from "./branches.js";
import { createDeclaration, type Declaration, type Place, type Side, update } from "./declarations.js";
import type { Formula, MemberFilter } from "./formula.js";
import type { FunctionOutline } from "./modules.js";
import type { Position } from "./source.js";

/** Members that are alike but for their names. */
export interface MadeMembers {
  owner: Place;
  /** A name or a list of them. Absent if only running the code would tell. */
  names?: Formula;
  /** The program adds them as it runs, so no comment could name them, and no warning asks for one. */
  isRegistry?: boolean;
  member: Declaration;
  /** Each is the member of its own name there. */
  copiedFrom?: Place;
  /** Each passes its calls on to its namesake on this field of the owner. */
  forwardsTo?: Formula;
  /** `member` has a signature of its own, which says more than a field of an unknown type would. */
  hasOwnCode?: boolean;
  at: Position;
}

/** What a function does to the objects that it is given. */
export interface Helper {
  effects: Effect[];
  /** The position of the parameter that it returns. */
  returns?: number;
  /** What else it always returns: its `this`, or an object of its file. */
  gives?: Operand;
}

/** The position of a helper's `this`. */
export const RECEIVER = -1;

/**
 * An argument or its prototype, or an object that the helper's own file names. `isRest` takes in all later arguments,
 * and `isItem` stands for each item of a list.
 */
export type Operand = Place | { position: number; side: Side; isRest?: boolean; isItem?: boolean };

export type Effect =
  | { kind: "copy"; target: Operand; source: Operand; filter?: MemberFilter }
  | { kind: "inherit"; target: Operand; base: Operand }
  /** The result is the class that `target` is, and can be called without `new`. */
  | { kind: "callable"; target: Operand }
  /** It sets members in a way that we cannot read. */
  | { kind: "open"; target: Operand }
  | MemberEffect
  | InstallEffect
  | CallEffect;

/** `target.lock = function () {}`: members that the helper names itself. */
export interface InstallEffect {
  kind: "install";
  target: Operand;
  members: Declaration[];
  /** For the members that only some calls set, what the arguments must meet. It is absent where that cannot be read. */
  conditions: { name: string; formula?: Formula }[];
  /** The code of the function itself. */
  installer?: FunctionOutline;
  /** The code of those in which `this` is the target. */
  methods: FunctionOutline[];
}

/** The helper calls another one, or a function that it is given. */
export interface CallEffect extends Pick<HelperCall, "loop"> {
  kind: "call";
  callee: Operand;
  receiver?: Operand;
  args: (HelperArgument & { operand?: Operand; isFunction?: boolean })[];
}

/** Its formulas may name the helper's arguments. */
export interface MemberEffect {
  kind: "define";
  target: Operand;
  names?: Formula;
  /** The position of the argument that is the member's value or its getter, or the helper's own kind of value. */
  value: number | "function" | "unknown";
  /** That argument is a table, and each member comes from its entry. */
  isTable?: boolean;
  role: "value" | "getter" | "getter and setter";
  forwardsTo?: Formula;
}

export interface HelperCall {
  callee?: Declaration;
  /** What the callee's well-known name says that it does. It counts where no body says otherwise. */
  ifUnseen?: Helper;
  /** The `a` of `a.helper()` and of `helper.call(a)`. */
  receiver?: Place;
  args: HelperArgument[];
  /** A member with no value, as the comment above the call describes it. */
  described: Declaration;
  /** The call stands in a loop. */
  loop?: { list?: Formula; id: number };
  /** The variable that takes the call's result. */
  result?: Declaration;
  /** What a callee that we cannot see most likely fills, since the call has no other use. */
  mayFill?: Place;
  /** It is made on the result of the same call, so it counts only if that gives the `receiver` back. */
  isChained?: boolean;
  /** The branches that it stands in, where the program may take others. */
  route?: Route;
  /** The result takes the place of the one argument. */
  replacesArgument?: boolean;
  at: Position;
}

export interface HelperArgument {
  place?: Place;
  /** What it lists, where it is a list that is written out. */
  items?: Place[];
  formula?: Formula;
  /** The member that it would make, with the comment above the call. */
  member?: Declaration;
  /** In a constructor, the name of the parameter that it is. */
  parameter?: string;
}

/** Says that a constructor copies the keys of one of its parameters to `this`. */
export function noteCopiedParameter(owner: Declaration, name: string): void {
  update(owner, { asClass: { copiedParameters: [...(owner.asClass.copiedParameters ?? []), name] } });
}

/** Says that `owner` gets members under unknown names. A registry does so as the program runs, and needs no warning. */
export function unnamedMembers(owner: Place, at: Position, isRegistry: boolean): MadeMembers {
  return { owner, member: createDeclaration("variable", "", at), isRegistry, at };
}
