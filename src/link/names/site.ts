import type { Declaration } from "../../model/declarations.js";
import type { Source } from "../../model/project.js";
import type { Position, Problem } from "../../model/source.js";

/** Where a name stands, and how to report on it. */
export interface Site {
  source: Source;
  within?: Declaration;
  /** Where the type is written, which decides between the types of one name in several functions. */
  offset?: number;
  /** The position of `word` in the written type. */
  locate(word: string): Position;
  report(problem: Problem): void;
  /** Under `keyof` or before `[…]`, where a value's name means its own type and no more. */
  isOperand?: boolean;
  role?: "mixin" | "interface" | "result";
  /** The compiler wrote the name, so it follows TypeScript's rules for names rather than JSDoc's. */
  isInferred?: boolean;
}
