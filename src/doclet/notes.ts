// Tags that are about one property, rather than about all that the comment describes.
import type { Tag } from "./doclet.js";

const NOTES = new Set(["deprecated", "default", "since", "see"]);

/** A `@property`, or a dotted `@param`. */
const isKey = (tag: Tag | undefined): tag is Tag =>
  tag?.name === "property" || (tag?.name === "param" && /\w\./.test(tag.subject ?? ""));

/**
 * Gives a key the notes that stand on its line, or between it and the next key. `inline` are the tags that do not
 * start a line.
 */
export function withNotesOnKeys(tags: Tag[], inline: Set<Tag>): Tag[] {
  const kept: Tag[] = [];
  for (const [index, tag] of tags.entries()) {
    const key = kept.at(-1);
    if (!NOTES.has(tag.name) || !isKey(key)) {
      kept.push(tag);
      continue;
    }
    let next = index;
    while (NOTES.has(tags[next]?.name ?? "")) next++;
    const isOnItsLine = inline.has(tag) && !inline.has(key);
    // After the last key, a note may as well be about the whole, but a `@default` follows those before it.
    const keepsPattern =
      tag.name === "default" && kept.some(({ notes }) => notes?.some(({ name }) => name === "default"));
    if (isOnItsLine || isKey(tags[next]) || keepsPattern) (key.notes ??= []).push(tag);
    else kept.push(tag);
  }
  return kept;
}
