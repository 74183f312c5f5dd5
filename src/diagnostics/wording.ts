import type { Problem } from "../model/source.js";

export type Wording = Pick<Problem, "severity" | "message" | "fix" | "finding">;

/** An entry takes facts and gives words, so a caller cannot misspell a code or forget a fact. */
export type Catalogue = Record<string, (...facts: never[]) => Wording>;

export const error = (message: string, fix?: string): Wording => ({ severity: "error", message, fix });
export const warning = (message: string, fix?: string): Wording => ({ severity: "warning", message, fix });
export const note = (message: string, fix?: string): Wording => ({ severity: "note", message, fix });

/** A warning about a written name. Only later stages tell what stands in its place, so they may word it again. */
export const lostType = (finding: string, fix: string): Wording => ({
  ...warning(`${finding}, so it is declared as any.`, fix),
  finding,
});
