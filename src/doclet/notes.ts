// Tags that are about one property, rather than about all that the comment describes.
import type { Tag } from "./doclet.js";

const NOTES = new Set<string | undefined>(["deprecated", "default", "since", "see"]);

/** A `@property`, or a dotted `@param`. */
const isKey = (tag: Tag | undefined): boolean =>
  tag?.name === "property" || (tag?.name === "param" && /\w\./.test(tag.subject ?? ""));

/**
 * Gives a key the notes that stand on its line, or between it and the next key. `inline` are the tags that do not
 * start a line. The notes stay in the list, since JSDoc's plugins expect them there.
 */
export function giveNotesToKeys(tags: Tag[], inline: Set<Tag>): void {
  let keysHaveDefaults = false;
  for (const [index, key] of tags.entries()) {
    if (!isKey(key)) continue;
    let end = index + 1;
    while (NOTES.has(tags[end]?.name)) end++;
    for (const note of tags.slice(index + 1, end)) {
      const isOnItsLine = inline.has(note) && !inline.has(key);
      // After the last key, a note may as well be about the whole. But a `@default` is like those before it.
      const keepsPattern = keysHaveDefaults && note.name === "default";
      if (!isOnItsLine && !isKey(tags[end]) && !keepsPattern) continue;
      (key.notes ??= []).push({ ...note });
      note.isAboutKey = true;
      keysHaveDefaults ||= note.name === "default";
    }
  }
}
