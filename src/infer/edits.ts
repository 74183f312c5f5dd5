import { countUpTo } from "../model/lists.js";
import type { Range } from "../model/source.js";

/** Changes to a text, and where its offsets end up. An edit that starts inside an earlier one is dropped. */
export class Edits {
  readonly #edits: (Range & { text: string; order: number })[] = [];
  #shifts: { end: number; by: number }[] = [];

  replace({ start, end }: Range, text: string): void {
    this.#edits.push({ start, end, text, order: Number.MAX_SAFE_INTEGER });
  }

  /** Leaves a range out, with every other edit in it. */
  drop({ start, end }: Range): void {
    this.#edits.push({ start, end, text: "", order: Number.MIN_SAFE_INTEGER });
  }

  /** Puts text around a range. Wider ranges go outside narrower ones, and earlier calls outside later ones. */
  wrap({ start, end }: Range, before: string, after: string): void {
    const depth = (end - start) * 1e4 - (this.#edits.length % 1e4);
    if (before) this.#edits.push({ start, end: start, text: before, order: 1e15 - depth });
    if (after) this.#edits.push({ start: end, end, text: after, order: depth - 1e15 });
  }

  apply(text: string): string {
    const parts: string[] = [];
    let [cursor, by] = [0, 0];
    this.#shifts = [];
    for (const edit of this.#edits.sort((a, b) => a.start - b.start || a.order - b.order)) {
      if (edit.start < cursor) continue;
      parts.push(text.slice(cursor, edit.start), edit.text);
      cursor = edit.end;
      by += edit.text.length - (edit.end - edit.start);
      this.#shifts.push({ end: edit.end, by });
    }
    return parts.join("") + text.slice(cursor);
  }

  /** Where the character at `offset` is after `apply`. */
  moved(offset: number): number {
    return offset + (this.#shifts[countUpTo(this.#shifts, offset, ({ end }) => end) - 1]?.by ?? 0);
  }
}
