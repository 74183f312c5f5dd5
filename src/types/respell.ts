// Respells what only JSDoc allows, so that TypeScript's parser takes it. `TypeScriptReader` knows the stand-ins.
import { pathOf } from "../model/build-types.js";
import type { NamePath } from "../model/types.js";
import { parseFilePath, parseNamePath } from "./namepath.js";
import { BRACKETS, CLOSERS, tokensOf } from "./tokens.js";

/** TypeScript reads Closure's `T=` only in `function(…)`. Elsewhere it is given `T | __optional`. */
export const OPTIONAL_MARK = "__optional";

/** `function(size?: number)` is given as `function(__label0, number)`: the label is a parameter of its own. */
export interface Label {
  name: string;
  form: "required" | "optional" | "rest";
}

/** What the identifiers that `respell` made up stand for. */
export interface StandIns {
  paths: Map<string, NamePath>;
  labels: Map<string, Label>;
}

/** What may follow the `=` of an optional type. */
const AFTER_OPTIONAL = new Set([",", ";", ")", "}", "]"]);

interface Bracket {
  index: number;
  /** It opens the parameters of a `function(…)`. */
  isClassic: boolean;
  /** Directly inside it stands a `:`, or else something that no parameter's name holds. */
  holds?: "labels" | "types";
}

export function respell(text: string, { paths, labels }: StandIns): string {
  const scanned = tokensOf(text);
  const tokens = scanned.map((token) => token.text);
  const spelled = [...tokens];
  const open: Bracket[] = [];

  function standInFor(path: NamePath): string {
    const name = `__path${paths.size}`;
    paths.set(name, path);
    return name;
  }

  /** `function(T) => R` and `(T[], U) => R` are both `function(…): R`. */
  function closeParameters({ index, isClassic, holds }: Bracket, arrow: number): void {
    if (!isClassic && holds !== "types") return;
    if (!isClassic) spelled[index] = "function(";
    spelled[arrow] = ":";
  }

  /** `name:`, `name?:` or `...name:`, given the place of the colon. */
  function moveLabel(colon: number): void {
    const at = tokens[colon - 1] === "?" ? colon - 2 : colon - 1;
    const start = tokens[at - 1] === "..." ? at - 1 : at;
    const name = tokens[at]!;
    const isLabel = scanned[at]!.kind === "name" && !name.includes(".") && "(,".includes(tokens[start - 1]!);
    if (!isLabel || name === "this" || name === "new") return;
    const standIn = `__label${labels.size}`;
    labels.set(standIn, { name, form: start < at ? "rest" : at < colon - 1 ? "optional" : "required" });
    spelled.fill("", start, colon);
    spelled[colon] = `${standIn},`;
  }

  for (const [index, { kind, text: token }] of scanned.entries()) {
    const [next = "", around] = [tokens[index + 1], open.at(-1)];
    if (around && token === ":") around.holds = "labels";
    else if (around && "<|*".includes(token)) around.holds ??= "types";

    if (BRACKETS.has(token)) {
      if (around && token === "[" && next === "]") around.holds ??= "types";
      open.push({ index, isClassic: token === "(" && spelled[index - 1] === "function" });
    } else if (CLOSERS.has(token)) {
      if (open.pop() && token === ")" && next === "=>") closeParameters(around!, index + 1);
    } else if (token === ":" && around?.isClassic) moveLabel(index);
    else if (token === "=" && AFTER_OPTIONAL.has(next)) spelled[index] = `|${OPTIONAL_MARK}`;
    else if (kind === "comment") spelled[index] = "";
    else if (kind === "file") spelled[index] = standInFor(parseFilePath(token));
    else if (token === "Function" && next === "(") spelled[index] = "function";
    else if (token === "function" && next !== "(" && next !== ":") spelled[index] = standInFor(pathOf(token));
    else if (kind === "namepath") spelled[index] = standInFor(parseNamePath(token));
  }

  // The space between tokens is kept, since a line break may separate two members.
  return scanned.map(({ space }, index) => space + spelled[index]).join("");
}
