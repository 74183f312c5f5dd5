// Finds where the tags of a comment start.
import { canonicalTag, TAG_RULES } from "./tags.js";

const TAG_AT_LINE_START = /^[\s*]*@([a-zA-Z][\w!-]*)(?=[\s{:]|$)/;
const TAG_OR_CODE_SPAN = /`[^`\n]*`|\s@([a-zA-Z]+)(?=[\s{]|$)/g;
const FENCE = /^\s*(?:@example\s+)?(```|~~~)(?!.*\1)/;

/** The indexes of the tags that open a line. Text in a fence or in an ngdoc `<example>` holds none. */
export function lineStartTags(text: string): number[] {
  const starts: number[] = [];
  const lastClosers = new Map<string, number>();
  const hasBlocks = /```|~~~|<example/.test(text);
  let closer = "";
  let inExample = false;
  let index = 0;
  for (const line of text.split("\n")) {
    const next = index + line.length + 1;
    if (closer) {
      if (line.includes(closer)) closer = "";
    } else {
      const written = TAG_AT_LINE_START.exec(line)?.[1];
      if (written && !(inExample && looksLikeDecorator(written))) {
        starts.push(index + line.indexOf("@"));
        inExample = canonicalTag(written) === "example";
      }
      if (hasBlocks) closer = FENCE.exec(line)?.[1] ?? (/^\s*<example[\s>]/.test(line) ? "</example>" : "");
      // A block that never ends must not swallow the tags after it.
      if (closer && !lastClosers.has(closer)) lastClosers.set(closer, text.lastIndexOf(closer));
      if (closer && lastClosers.get(closer)! < next) closer = "";
    }
    index = next;
  }
  return starts;
}

function looksLikeDecorator(written: string): boolean {
  return !TAG_RULES.has(canonicalTag(written)) && /^[A-Z]/.test(written);
}

/**
 * The index of the first tag between `from` and `limit` that shares its line with other text, or -1. Prose may mention
 * a tag, so only a known one counts, and only where what follows it fits.
 */
export function nextInlineTag(text: string, from: number, limit: number, tagLineEnd: number): number {
  const part = text.slice(from, limit);
  if (!part.includes("@")) return -1;
  for (const match of part.matchAll(TAG_OR_CODE_SPAN)) {
    const rule = match[1] ? TAG_RULES.get(canonicalTag(match[1])) : undefined;
    if (!rule) continue;
    const index = from + match.index + 1;
    const after = part.slice(match.index + match[0].length, match.index + match[0].length + 80);
    if (rule.type && /^\s*\{(?!@)/.test(after)) return index;
    if (index < tagLineEnd && (!rule.flag || /^[ \t]*(@|\n|$)/.test(after))) return index;
  }
  return -1;
}
