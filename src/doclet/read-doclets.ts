import { readBody } from "./body.js";
import type { Doclet, Tag } from "./doclet.js";
import { declareTypeParameters, placeGenerics } from "./generics.js";
import { giveNotesToKeys } from "./notes.js";
import { parseTag } from "./parse-tag.js";
import { splitSections } from "./sections.js";
import { lineStartTags, nextInlineTag } from "./split.js";

// After this many tags in a row, only the start of each goes to the parser, or the time would be quadratic.
const MANY_TAGS = 50;
const SHORT_HEAD = 500;

/** Reads the doc comment `comment`, which stands at offset `start` of its file. */
export function readDoclets(comment: string, start: number): Doclet[] {
  const body = readBody(comment, start);
  const { text } = body;
  const starts = text.includes("@") ? lineStartTags(text) : [];
  const tags: Tag[] = [];
  const inlineTags = new Set<Tag>();

  function readTags(from: number, limit: number): void {
    const newline = text.indexOf("\n", from);
    const lineEnd = newline < 0 ? limit : newline;
    let searchEnd = -1;
    for (let index = from, count = 0; index >= 0; count++) {
      const headLimit = count < MANY_TAGS ? limit : Math.min(limit, index + SHORT_HEAD);
      const tag = parseTag(text.slice(index, headLimit), (inTag) => body.offsetOf(index + inTag));
      const end = headLimit - tag.text.length;
      const mayHaveMore = tag.name !== "example" && tag.name !== "import" && hasAt(end, limit);
      if (mayHaveMore && searchEnd < end) searchEnd = proseEnd(end, limit);
      index = mayHaveMore ? nextInlineTag(text, end, searchEnd, lineEnd) : -1;
      tag.text = text.slice(end, index < 0 ? limit : index).trimEnd();
      tags.push(tag);
      if (count > 0) inlineTags.add(tag);
    }
  }

  function hasAt(from: number, limit: number): boolean {
    const at = text.indexOf("@", from);
    return at >= 0 && at < limit;
  }

  /** Where to stop looking for tags in mid-line: at the first block of code. */
  function proseEnd(from: number, limit: number): number {
    const code = text.slice(from, limit).search(/```|~~~|<example[\s>]/);
    return code < 0 ? limit : from + code;
  }

  const firstLineTag = starts[0] ?? text.length;
  const inline = hasAt(0, firstLineTag)
    ? nextInlineTag(text, 0, proseEnd(0, firstLineTag), text.includes("\n") ? 0 : firstLineTag)
    : -1;
  if (inline >= 0) readTags(inline, firstLineTag);
  starts.forEach((index, order) => readTags(index, starts[order + 1] ?? text.length));

  const description = text.slice(0, inline < 0 ? firstLineTag : inline);
  giveNotesToKeys(tags, inlineTags);
  const doclets = splitSections({ start, end: start + comment.length, description, tags });
  for (const doclet of doclets) {
    declareTypeParameters(doclet);
    placeGenerics(doclet);
  }
  return doclets;
}
