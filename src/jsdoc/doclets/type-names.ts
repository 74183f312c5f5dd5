import type { ExplainedParameter } from "../../model/explained-doclet.js";

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|=>|\bextends\b|[^]/g;

/**
 * A written type as JSDoc lists it: its alternatives, and Closure's marks as fields. The alternatives keep their text,
 * where JSDoc would reduce a function or a record to one word.
 */
export function typeFields(written: string): ExplainedParameter {
  const fields: ExplainedParameter = {};
  let text = written.replace(/(?<!\s)\s*\n\s*/g, " ").trim();
  if (text.startsWith("...")) [text, fields.variable] = [text.slice(3), true];
  if (text.endsWith("=")) [text, fields.optional] = [text.slice(0, -1), true];
  if (/^[?!][^|]/.test(text)) [text, fields.nullable] = [text.slice(1), text[0] === "?"];
  else if (/[\w>\])][?!]$/.test(text)) [text, fields.nullable] = [text.slice(0, -1), text.endsWith("?")];
  return { type: { names: alternatives(text || "*") }, ...fields };
}

export function typeText({ type, nullable, variable }: ExplainedParameter): string | undefined {
  const names = [type?.names ?? []].flat().map(String);
  if (names.length === 0) return undefined;
  const all = nullable ? [...names, "null"] : names;
  const union = all.map((name) => (all.length > 1 && topLevelBars(name) === undefined ? `(${name})` : name)).join("|");
  return variable ? `...${all.length > 1 ? `(${union})` : union}` : union;
}

function alternatives(written: string): string[] {
  const text = withoutParentheses(written.trim());
  const bars = topLevelBars(text);
  if (!bars?.length) return [text];
  const parts = [-1, ...bars].map((bar, index) => text.slice(bar + 1, bars[index]).trim());
  return parts.filter(Boolean).flatMap(alternatives);
}

/** Nothing for a function or a conditional type, whose last part takes in every `|` after it. */
function topLevelBars(text: string): number[] | undefined {
  const bars: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{<".includes(token)) depth++;
    else if (")]}>".includes(token)) depth--;
    else if (depth === 0 && token === "|") bars.push(index);
    else if (depth === 0 && (token === "=>" || token === "extends")) return undefined;
  }
  return bars;
}

function withoutParentheses(text: string): string {
  if (!text.startsWith("(") || !text.endsWith(")")) return text;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "(") depth++;
    else if (token === ")" && --depth === 0 && index < text.length - 1) return text;
  }
  return text.slice(1, -1).trim();
}
