// Reads a written type: with the Pratt parser, and with TypeScript's where that one rejects or misreads it.
import { anyType, lostType } from "../model/build-types.js";
import type { TypeNode } from "../model/types.js";
import type { MarkedType } from "./forms.js";
import { parseWithPratt } from "./pratt-parser.js";
import { parseWithTypeScript, withinLimit } from "./typescript-parser.js";

/** Reads types in any dialect. The trees are shared between equal texts, so they must not be changed. */
export class TypeReader {
  readonly #known = new Map<string, MarkedType | undefined>();

  read(text: string): MarkedType | undefined {
    if (!this.#known.has(text)) this.#known.set(text, parseType(text));
    return this.#known.get(text);
  }
}

export function parseType(written: string): MarkedType | undefined {
  const { text, ...marks } = withoutMarks(written);
  const type = text === "" ? anyType() : withinLimit(text, () => parseWithEither(text)?.type);
  return type === "too deep" ? { type: lostType(), ...marks, tooDeep: true } : type && { type, ...marks };
}

/** A tag's `...` and `=` apply to its whole type. Both parsers would bind them to a part, or reject them. */
export function withoutMarks(written: string): { text: string; optional: boolean; rest: boolean } {
  let text = written.trim();
  const rest = text.startsWith("...") || text.endsWith("...");
  if (rest) text = text.startsWith("...") ? text.slice(3) : text.slice(0, -3);
  const optional = text.endsWith("=");
  return { text: optional ? text.slice(0, -1) : text, optional, rest };
}

export function parseWithEither(text: string): { type: TypeNode; parser: "pratt" | "typescript" } | undefined {
  const first = parseWithPratt(text);
  const second = !first || first.misread ? parseWithTypeScript(text) : undefined;
  if (second) return { type: second, parser: "typescript" };
  // What TypeScript's parser rejects is JSDoc's alone, so there the Pratt parser's binding holds.
  return first && { type: first.type, parser: "pratt" };
}
