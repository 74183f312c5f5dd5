import { readBody } from "./body.js";
import type { Doclet, Tag } from "./doclet.js";
import { readTagHead } from "./read-tag.js";
import { splitSections } from "./sections.js";
import { lineStartTags, nextInlineTag } from "./split.js";

/** Reads the doc comment `comment`, which stands at offset `start` of its file. */
export function readDoclets(comment: string, start: number): Doclet[] {
  const body = readBody(comment, start);
  const { text } = body;
  const starts = text.includes("@") ? lineStartTags(text) : [];
  const tags: Tag[] = [];

  function readTags(from: number, limit: number): void {
    const newline = text.indexOf("\n", from);
    const lineEnd = newline < 0 ? limit : newline;
    for (let index = from; index >= 0;) {
      const { tag, end } = readTagHead(body, index, limit);
      index =
        tag.name === "example" || tag.name === "import" ? -1 : nextInlineTag(text, end, proseEnd(end, limit), lineEnd);
      tag.text = text.slice(end, index < 0 ? limit : index).trimEnd();
      tags.push(tag);
    }
  }

  /** Where to stop looking for tags in mid-line: at the first block of code. */
  function proseEnd(from: number, limit: number): number {
    const code = text.slice(from, limit).search(/```|~~~|<example[\s>]/);
    return code < 0 ? limit : from + code;
  }

  const firstLineTag = starts[0] ?? text.length;
  const inline = nextInlineTag(text, 0, proseEnd(0, firstLineTag), text.includes("\n") ? 0 : firstLineTag);
  if (inline >= 0) readTags(inline, firstLineTag);
  starts.forEach((index, order) => readTags(index, starts[order + 1] ?? text.length));

  // Rules of stars are decoration.
  const description = text.slice(0, inline < 0 ? firstLineTag : inline).replace(/^\*+(?=\s|$)/, "");
  return splitSections({ start, end: start + comment.length, description, tags });
}
