// Constants, and lists of names, that the code puts together. Their parts may be another file's, so a formula is kept as
// data, and worked out by `code/constants.ts` once they are known.
import type { Route } from "./branches.js";
import type { Declaration, Place } from "./declarations.js";

export type Scalar = string | number | boolean;

export type Formula =
  | { kind: "value"; value: Scalar }
  | { kind: "list"; items: Formula[] }
  | { kind: "declared"; declaration: Declaration }
  | { kind: "keys"; of?: Place; only?: "functions" }
  /** `a + b`, `-a`, `${a}b`. More than two operands are taken from the left. */
  | { kind: "operation"; operator: string; operands: Formula[] }
  /** `a.slice(1)`. `a[0]` is `at`. */
  | { kind: "method"; name: string; receiver: Formula; args: Formula[] }
  /** `body` for each item of `list`. A loop is told from others by where its body starts. */
  | { kind: "map"; list: Formula; loop: number; body: Formula }
  /** The items of `list` that pass each condition. */
  | ({ kind: "filter"; list: Formula; keepsUndecided?: boolean } & ItemTest)
  | { kind: "item"; loop: number }
  /** What a helper is called with, or the keys of that. */
  | { kind: "argument" | "keys of argument"; position: number };

/** What a loop asks of each of its items. */
export interface ItemTest {
  loop: number;
  conditions: Formula[];
}

/** Which members a copy takes. */
export interface MemberFilter {
  names?: ItemTest;
  /** `fields` are what a constructor sets. `enumerable` leaves out those, and what a `class` body declares. */
  only?: "functions" | "fields" | "enumerable";
  /** Set for a copy that overwrites. It takes the place of these members of its target, and of those of earlier copies. */
  replaces?: Declaration[];
  /** The branches that the copy stands in, where the program may take others. */
  route?: Route;
}

export const ENUMERABLE: MemberFilter = { only: "enumerable" };

/** The value of a declaration that is written as a literal, or that linking has worked out. */
export function literalOf({ value: { formula } }: Declaration): Scalar | undefined {
  return formula?.kind === "value" ? formula.value : undefined;
}

/** Whether a declaration is given a literal, a name or arithmetic on those. */
export function isConstant({ value: { formula } }: Declaration): boolean {
  return formula?.kind === "value" || formula?.kind === "declared" || formula?.kind === "operation";
}
