// The control characters that stand in a file's text until it is finished.
// `quote` and `commentOf` keep them out of users' text. Wider characters would double each string's size.
import { escaped } from "../../model/quoting.js";

/** A placeholder is `PLACEHOLDER id END`. A marked stretch is `OPEN id END text CLOSE`, and may hold others. */
export const [PLACEHOLDER, OPEN, CLOSE, END] = ["\x01", "\x02", "\x03", "\x04"];

export const isMarker = (char: string): boolean => char >= PLACEHOLDER && char <= END;

export const escapeMarkers = (text: string): string =>
  Array.from(text, (char) => (isMarker(char) ? escaped(char) : char)).join("");

/** `onMarker` gets each marker's offset in the result, with the mark's id if the marker opens one. */
export function withoutMarks(marked: string, onMarker?: (offset: number, id?: number) => void): string {
  let [text, cursor] = ["", 0];
  for (let at = 0; at < marked.length; at++) {
    if (marked[at] !== OPEN && marked[at] !== CLOSE) continue;
    const last = marked[at] === OPEN ? marked.indexOf(END, at) : at;
    text += marked.slice(cursor, at);
    onMarker?.(text.length, last > at ? Number(marked.slice(at + 1, last)) : undefined);
    cursor = last + 1;
  }
  return text + marked.slice(cursor);
}
