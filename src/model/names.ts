import type { NamePath } from "./types.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

export const TYPE_KEYWORDS: ReadonlySet<string> = new Set(
  "any bigint boolean never null number object string symbol this undefined unknown void".split(" "),
);

const TYPE_OPERATORS = new Set(["infer", "keyof", "readonly", "unique", "globalThis", "as"]);

export const isIdentifier = (name: string): boolean => IDENTIFIER.test(name);

/** Whether a variable or a parameter may have this name in strict code. */
export const isBindable = (name: string): boolean => isIdentifier(name) && !RESERVED_WORDS.has(name);

/** Whether a class or a type may have this name. */
export const isTypeName = (name: string): boolean =>
  isBindable(name) && !TYPE_KEYWORDS.has(name) && !TYPE_OPERATORS.has(name);

/** The nearest name that can be bound: `max-length` gives `maxLength`, `default` gives `_default`. */
export function toBindable(name: string): string {
  if (isBindable(name)) return name;
  const [first = "", ...rest] = name.split(/[^\p{ID_Continue}$]+/u).filter(Boolean);
  const joined = first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return isBindable(joined) ? joined : `_${joined}`;
}

export function uniqueName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 1; isTaken(name); count++) name = `${wanted}_${count}`;
  return name;
}

/** Where `word` first stands by itself in `text`, or -1. */
export function indexOfWord(text: string, word: string, part = /[\p{ID_Continue}$]/u): number {
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + 1))
    if (!part.test(text[at - 1] ?? "") && !part.test(text[at + word.length] ?? "")) return at;
  return -1;
}

/** A name as its author would write it, for messages. */
export function pathText({ steps, module, external, from }: NamePath): string {
  const start = from ? `import("${from.specifier}")` : module === undefined ? "" : `module:${module}`;
  const rest = steps.map(({ name, via }, index) => (index > 0 || start ? via + name : name)).join("");
  return (external ? "external:" : start) + rest;
}

/** By custom, such a name is a constructor's. */
export const isCapitalized = (name: string): boolean => /^\p{Lu}/u.test(name);

/** A name as one word of a generated type's name: `_make-box` gives `MakeBox`. */
export function toTypeWord(name: string): string {
  const word = toBindable(name).replace(/^_+/, "");
  return word.charAt(0).toUpperCase() + word.slice(1);
}
