// Respells what only JSDoc allows, so that TypeScript's parser takes it. `TypeScriptReader` knows the stand-ins.
import { pathOf } from "../model/build-types.js";
import type { NamePath } from "../model/types.js";
import { asFilePath, FILE_PATH } from "./file-paths.js";
import { parseNamePath } from "./namepath.js";

/** TypeScript reads Closure's `T=` only in `function(…)`. Elsewhere it is given `T | __optional`. */
export const OPTIONAL_MARK = "__optional";

/** `function(size?: number)` is given as `function(__optional$size, number)`: the label is a parameter of its own. */
export const LABEL = /^__(required|optional|rest)\$(.+)$/;

const NAME = String.raw`[\p{ID_Continue}$]+`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60[^\x60]*\x60`;
const PREFIXED_PATH = String.raw`(?:module|external):(?:"[^"\n]*"|(?:node:)?[\p{ID_Continue}$@/-]+)(?:[.#~](?:event:)?(?:"[^"\n]*"|[\p{ID_Continue}$/-]+))*`;
const DOTTED_PATH = String.raw`${NAME}(?:[.#~](?:event:)?(?:${NAME}|"[^"\n]*"))*`;
const TOKEN = new RegExp(String.raw`${STRING}|${FILE_PATH}|${PREFIXED_PATH}|${DOTTED_PATH}|//.*|=>|\.\.\.|\S`, "gu");
const IS_NAME = new RegExp(`^${NAME}$`, "u");

interface Bracket {
  index: number;
  /** It opens the parameters of a `function(…)`. */
  isClassic: boolean;
  /** Directly inside it stands a `:`, or else something that no parameter's name holds. */
  holds?: "labels" | "types";
}

export function respell(text: string, standIns: Map<string, NamePath>): string {
  const matches = [...text.matchAll(TOKEN)];
  const tokens = matches.map(([token]) => token);
  const spelled = [...tokens];
  const open: Bracket[] = [];

  function standInFor(path: NamePath): string {
    const name = `__path${standIns.size}`;
    standIns.set(name, path);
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
    if (!IS_NAME.test(name) || name === "this" || name === "new" || !"(,".includes(tokens[start - 1]!)) return;
    spelled.fill("", start, colon);
    spelled[colon] = `__${start < at ? "rest" : at < colon - 1 ? "optional" : "required"}$${name},`;
  }

  for (const [index, token] of tokens.entries()) {
    const [next = "", around] = [tokens[index + 1], open.at(-1)];
    if (around && token === ":") around.holds = "labels";
    else if (around && "<|*".includes(token)) around.holds ??= "types";

    if ("([{<".includes(token)) {
      if (around && token === "[" && next === "]") around.holds ??= "types";
      open.push({ index, isClassic: token === "(" && spelled[index - 1] === "function" });
    } else if (")]}>".includes(token)) {
      if (open.pop() && token === ")" && next === "=>") closeParameters(around!, index + 1);
    } else if (token === ":" && around?.isClassic) moveLabel(index);
    else if (token === "=" && /^[,;)}\]]$/.test(next)) spelled[index] = `|${OPTIONAL_MARK}`;
    else if (token.startsWith("//")) spelled[index] = "";
    else if (/^\.\.?\//.test(token)) spelled[index] = standInFor(asFilePath(token)!);
    else if (token === "Function" && next === "(") spelled[index] = "function";
    else if (token === "function" && next !== "(" && next !== ":") spelled[index] = standInFor(pathOf(token));
    else if (/^[^"'`].*[#~:"]/.test(token)) spelled[index] = standInFor(parseNamePath(token));
  }

  // The space between tokens is kept, since a line break may separate two members.
  const endOf = (index: number): number => (index < 0 ? 0 : matches[index]!.index + tokens[index]!.length);
  return matches.map((match, index) => text.slice(endOf(index - 1), match.index) + spelled[index]).join("");
}
