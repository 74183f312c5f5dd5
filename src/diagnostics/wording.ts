import type { Problem } from "../model/source.js";

export type Wording = Pick<Problem, "severity" | "message" | "fix">;

/** An entry takes facts and gives words, so a caller cannot misspell a code or forget a fact. */
export type Catalogue = Record<string, (...facts: never[]) => Wording>;

export const error = (message: string, fix?: string): Wording => ({ severity: "error", message, fix });
export const warning = (message: string, fix?: string): Wording => ({ severity: "warning", message, fix });
export const note = (message: string, fix?: string): Wording => ({ severity: "note", message, fix });
