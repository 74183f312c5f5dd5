import { anyType, lostType } from "../model/build-types.js";
import type { MarkedType } from "./closure.js";
import { parseClassic } from "./from-pratt.js";
import { unionOfNames } from "./plain-names.js";
import { parseUnbounded, withinLimit } from "./typescript-parser.js";

// The Pratt parser accepts some of these but binds them otherwise than TypeScript: `typeof a[number]`,
// `function(): A | B`, `?A[]`. A type that has one goes to TypeScript's parser first.
const TYPESCRIPT_DECIDES =
  /=>|[&`\\;{]|\[(?!\])|\b(typeof|keyof|readonly|extends|import|is|asserts|unique)\b|\)\s*:|^[^?!]*[?!].*\[|\d[nxbo_]/s;

/** Reads types in any dialect. The trees are shared between equal texts, so they must not be changed. */
export class TypeReader {
  readonly #known = new Map<string, MarkedType | undefined>();

  read(text: string): MarkedType | undefined {
    if (!this.#known.has(text)) this.#known.set(text, parseType(text));
    return this.#known.get(text);
  }
}

export function parseType(written: string): MarkedType | undefined {
  let text = written.trim();
  const rest = text.startsWith("...") || text.endsWith("...");
  if (rest) text = text.startsWith("...") ? text.slice(3) : text.slice(0, -3);
  const optional = text.endsWith("=");
  if (optional) text = text.slice(0, -1);
  if (text === "") return { type: anyType(), optional, rest };
  const names = unionOfNames(text);
  if (names) return { type: names, optional, rest };

  const type = withinLimit(text, () =>
    TYPESCRIPT_DECIDES.test(text)
      ? (parseUnbounded(text) ?? parseClassic(text)?.type)
      : (parseClassic(text)?.type ?? parseUnbounded(text)),
  );
  return type === "too deep" ? { type: lostType(), optional, rest, tooDeep: true } : type && { type, optional, rest };
}

const CLOSERS = new Map([
  ["<", ">"],
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** What an unreadable type most likely meant: its brackets balanced, and a stray separator or `or` mended. */
export function likelyMeaning(text: string): string {
  const open: string[] = [];
  let mended = "";
  for (const [token] of text.matchAll(/=>|\|\||\sor\s|[^]/g)) {
    if (CLOSERS.has(token)) open.push(CLOSERS.get(token)!);
    else if (">)]}".includes(token)) {
      if (!open.includes(token)) continue;
      while (open.at(-1) !== token) mended += open.pop();
      open.pop();
    }
    const isAlternative = token === "||" || token.length === 4 || (open.length === 0 && token === ",");
    mended += isAlternative ? "|" : token;
  }
  return mended.replace(/[|;.]$/, "") + open.reverse().join("");
}
