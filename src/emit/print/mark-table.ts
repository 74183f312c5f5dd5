// Finds what stands at a place in an emitted file, without reading the whole table for each place.
import { countUpTo } from "../../model/lists.js";
import type { Position, Range } from "../../model/source.js";
import type { Mark } from "./file-text.js";

export class MarkTable {
  /** The indexes of the names that stand inside no type. */
  readonly #outerNames: number[] = [];

  constructor(
    readonly marks: Mark[],
    readonly text: string,
  ) {
    let reach = 0;
    for (const [index, mark] of marks.entries()) {
      if (mark.start >= reach && !("type" in mark)) this.#outerNames.push(index);
      reach = Math.max(reach, mark.end);
    }
  }

  /** The place in a hand-written file that an offset was copied from, if it was. */
  copiedFrom(offset: number): Position | undefined {
    const mark = this.marks[countUpTo(this.marks, offset, ({ start }) => start) - 1];
    if (!mark || !("copied" in mark)) return undefined;
    // Text that replaces the author's has an empty mark at its start.
    if (mark.start === mark.end) return mark.copied;
    return offset <= mark.end ? { ...mark.copied, offset: mark.copied.offset + offset - mark.start } : undefined;
  }

  /** The marks of the model from the last name above a range to the end of its line. All of them for an import, which any may use. */
  near({ start, end }: Range): Mark[] {
    const lineStart = this.text.lastIndexOf("\n", start) + 1;
    const lineEnd = this.text.indexOf("\n", end);
    const above = countUpTo(this.#outerNames, lineStart - 1, (index) => this.marks[index]!.start);
    const last = (lineEnd >= 0 && countUpTo(this.marks, lineEnd, (mark) => mark.start)) || undefined;
    return this.marks
      .slice(this.#outerNames[above - 1] ?? 0, last)
      .filter((mark) => !("member" in mark) && !("copied" in mark));
  }
}
