// Reads a comment as a project's plugins and its own tags want it read.
import { type Doclet, readDoclets, type Tag } from "../../doclet/index.js";
import type { Range } from "../../model/source.js";

const TITLE = /(?<=[\s*])@([a-zA-Z][\w!-]*)/g;

interface Synonym {
  offset: number;
  written: string;
  meant: string;
}

/** `text` may not be what the source has at `comment`. `synonymOf` gives the tag that a project's own stands for. */
export function readComment(text: string, comment: Range, synonymOf: (title: string) => string | undefined): Doclet[] {
  const synonyms = [...text.matchAll(TITLE)].flatMap(({ 1: written = "", index }) => {
    const meant = synonymOf(written);
    return meant ? [{ offset: comment.start + index, written, meant }] : [];
  });
  if (synonyms.length === 0 && text.length === comment.end - comment.start) return readDoclets(text, comment.start);
  const doclets = readRespelled(text, comment, synonyms);
  // One in prose or in an example is no tag, and keeps its spelling.
  const offsets = new Set(doclets.flatMap(({ tags }) => tags.map(({ offset }) => offset)));
  const tags = synonyms.filter(({ offset }) => offsets.has(offset));
  return tags.length === synonyms.length ? doclets : readRespelled(text, comment, tags);
}

/** The tag that is meant decides whether a type or a name follows, so it is put in before the comment is read. */
function readRespelled(text: string, { start, end }: Range, synonyms: Synonym[]): Doclet[] {
  const swaps: { offset: number; shift: number; written: string }[] = [];
  let [respelled, from] = ["", 0];
  for (const { offset, written, meant } of synonyms) {
    respelled += text.slice(from, offset - start);
    const tagOffset = start + respelled.length;
    respelled += `@${meant}`;
    from = offset - start + 1 + written.length;
    swaps.push({ offset: tagOffset, shift: from - respelled.length, written });
  }
  const locate = (offset: number): number =>
    Math.min(end, offset + (swaps.findLast((swap) => swap.offset < offset)?.shift ?? 0));
  const relocate = (tag: Tag): Tag => ({
    ...tag,
    written: swaps.find(({ offset }) => offset === tag.offset)?.written ?? tag.written,
    offset: locate(tag.offset),
    subjectOffset: tag.subjectOffset === undefined ? undefined : locate(tag.subjectOffset),
    type: tag.type && { ...tag.type, offset: locate(tag.type.offset) },
  });
  return readDoclets(respelled + text.slice(from), start).map(({ description, tags }) => ({
    start,
    end,
    description,
    tags: tags.map(relocate),
  }));
}
