// Where long lines break. Text may carry markers, which take no room: a file reads the same with and without them.
import { withoutMarks } from "./markers.js";

/** The widest list that stays on its line. It leaves room for what comes before and after in 120 columns. */
const LIST_WIDTH = 80;

/** Whether the items fit side by side. Each counts up to its first line break. */
export function fitsOnLine(items: string[]): boolean {
  let width = 0;
  for (const item of items) {
    const lineEnd = item.indexOf("\n");
    const line = lineEnd < 0 ? item : item.slice(0, lineEnd);
    width += withoutMarks(line).length + 2;
    if (width > LIST_WIDTH) return false;
  }
  return true;
}

export const indented = (text: string): string => text.replaceAll("\n", "\n  ");

/** `name: type`, where a type that starts with a line break needs no space. */
export const annotated = (start: string, type: string): string => `${start}${type.startsWith("\n") ? "" : " "}${type}`;
