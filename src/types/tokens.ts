// A type's text as tokens. TypeScript's scanner would split JSDoc's namepaths and Closure's file paths.
import { ts } from "ts-morph";

export interface Token {
  /** A `name` may be dotted. A `namepath` is one that only JSDoc allows. A `file` is Closure's `./shapes.Circle`. */
  kind: "name" | "namepath" | "file" | "string" | "comment" | "punctuation";
  text: string;
  /** The white space before it. */
  space: string;
}

/** Each opening bracket, with the one that closes it. */
export const BRACKETS = new Map(Object.entries({ "<": ">", "(": ")", "[": "]", "{": "}" }));
export const CLOSERS = new Set(BRACKETS.values());

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0, previousEnd = 0; start < text.length;) {
    if (text[start]!.trim() === "") start++;
    else {
      const [kind, end] = tokenAt(text, start);
      tokens.push({ kind, text: text.slice(start, end), space: text.slice(previousEnd, start) });
      start = previousEnd = end;
    }
  }
  return tokens;
}

function tokenAt(text: string, start: number): [Token["kind"], end: number] {
  const quoted = stringEnd(text, start);
  if (quoted > start) return ["string", quoted];
  const specifier = specifierEnd(text, start);
  if (specifier > start) return ["file", dottedEnd(text, specifier)];
  const root = moduleNameEnd(text, start);
  if (root > start) return ["namepath", stepsEnd(text, root, "/-")];
  const word = wordEnd(text, start);
  if (word > start) {
    const end = stepsEnd(text, word);
    return [end === dottedEnd(text, word) ? "name" : "namepath", end];
  }
  if (text.startsWith("//", start)) {
    const lineEnd = text.indexOf("\n", start);
    return ["comment", lineEnd < 0 ? text.length : lineEnd];
  }
  return ["punctuation", Math.max(skip(text, start, "=>", "...", "||"), start + 1)];
}

// Each function below gives the end of what it names, or `start` if that is not there.

function skip(text: string, start: number, ...choices: string[]): number {
  return start + (choices.find((choice) => text.startsWith(choice, start))?.length ?? 0);
}

function wordEnd(text: string, start: number, alsoAllowed = ""): number {
  let end = start;
  while (end < text.length) {
    const code = text.codePointAt(end)!;
    if (!ts.isIdentifierPart(code, ts.ScriptTarget.Latest) && !alsoAllowed.includes(text[end]!)) break;
    end += code > 0xffff ? 2 : 1;
  }
  return end;
}

function stringEnd(text: string, start: number, quotes = "\"'`"): number {
  const quote = text[start];
  if (!quote || !quotes.includes(quote)) return start;
  for (let at = start + 1; at < text.length && (quote === "`" || text[at] !== "\n"); at++) {
    if (text[at] === quote) return at + 1;
    if (text[at] === "\\") at++;
  }
  return start;
}

/** `.a.b` */
function dottedEnd(text: string, start: number): number {
  let end = start;
  while (text[end] === "." && wordEnd(text, end + 1) > end + 1) end = wordEnd(text, end + 1);
  return end;
}

/** `#a.event:b~"c"` */
function stepsEnd(text: string, start: number, alsoAllowed = ""): number {
  const nameEnd = (at: number): number => Math.max(stringEnd(text, at, '"'), wordEnd(text, at, alsoAllowed));
  let end = start;
  while (skip(text, end, ".", "#", "~") > end) {
    const name = [skip(text, end + 1, "event:"), end + 1].find((at) => nameEnd(at) > at);
    if (name === undefined) break;
    end = nameEnd(name);
  }
  return end;
}

/** `module:@scope/a-b`, `external:"a.b"` */
function moduleNameEnd(text: string, start: number): number {
  const prefix = skip(text, start, "module:", "external:");
  if (prefix === start) return start;
  const end = Math.max(stringEnd(text, prefix, '"'), wordEnd(text, skip(text, prefix, "node:"), "@/-"));
  return end > prefix ? end : start;
}

/** `../a/b.js` */
export function specifierEnd(text: string, start: number): number {
  let name = start;
  while (skip(text, name, "./", "../") > name) name = skip(text, name, "./", "../");
  const end = name > start ? wordEnd(text, name, "/-") : name;
  if (end === name) return start;
  const extension = skip(text, end, ".js", ".cjs", ".mjs");
  return wordEnd(text, extension) === extension ? extension : end;
}
