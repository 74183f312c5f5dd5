import specParser from "comment-parser/parser/spec-parser";
import type { Tag } from "./doclet.js";
import { canonicalTag } from "./tags.js";
import { asLines, type TagSpec, TOKENIZERS } from "./tokenizers.js";

const parseSpec = specParser({ tokenizers: TOKENIZERS });

/** Most short tags come again and again: `@private`, `@type {number}`, `@param {Map} map The map.` */
const LONGEST_REMEMBERED = 100;
const MOST_REMEMBERED = 4096;
const remembered = new Map<string, Parsed>();

type Parsed = Omit<TagSpec, "source" | "problems">;

function specOf(text: string): Parsed {
  if (text.length > LONGEST_REMEMBERED) return parseSpec(asLines(text));
  const known = remembered.get(text);
  if (known) return known;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  // V8 keeps a whole string for as long as a slice of it, so the text itself would hold on to its source file.
  const copy = JSON.parse(JSON.stringify(text)) as string;
  const spec = parseSpec(asLines(copy));
  // Its lines are most of its size, and have been read.
  spec.source = [];
  remembered.set(copy, spec);
  return spec;
}

/** Parses the text of one tag, from its `@` on. `offsetOf` gives the place in the source of an index in that text. */
export function parseTag(text: string, offsetOf = (index: number): number => index): Tag {
  const spec = specOf(text);
  const tag: Tag = { name: canonicalTag(spec.tag), written: spec.tag, offset: offsetOf(0), text: spec.description };
  if (spec.type && spec.typeRange) {
    const offset = offsetOf(spec.typeRange[0]);
    tag.type = { text: spec.type, offset, length: offsetOf(spec.typeRange[1]) - offset };
    if (spec.unclosed) tag.type.unclosed = true;
  }
  if (spec.name) tag.subject = spec.name;
  if (spec.nameStart !== undefined) tag.subjectOffset = offsetOf(spec.nameStart);
  if (spec.typeParameters) tag.typeParameters = spec.typeParameters;
  if (spec.optional) tag.optional = true;
  if (spec.default) tag.defaultValue = spec.default;
  return tag;
}
