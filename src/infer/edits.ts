// The order of a copy's edits, and where its offsets end up. magic-string applies the edits, but tells neither.
import MagicString from "magic-string";
import { countUpTo } from "../model/lists.js";
import type { Range } from "../model/source.js";

/** Of the edits that start at one offset, these come in this order. */
enum Kind {
  Drop,
  Close,
  Open,
  Replace,
}

export interface Edit extends Range {
  text: string;
  kind: Kind;
  /** Orders the edits of one kind at one offset. */
  rank: number;
  /** Where `text` starts in the result, once it is applied. */
  offset?: number;
}

/** Changes to a text. An edit that starts inside an earlier one is left out. */
export class Edits {
  readonly #edits: Edit[] = [];
  readonly #applied: Edit[] = [];

  replace({ start, end }: Range, text: string): void {
    this.#edits.push({ start, end, text, kind: Kind.Replace, rank: 0 });
  }

  /** Leaves a range out, with every other edit in it. */
  drop({ start, end }: Range): void {
    this.#edits.push({ start, end, text: "", kind: Kind.Drop, rank: 0 });
  }

  /** Puts text around a range, and returns the edit that opens it. Wider ranges go outside narrower ones. */
  wrap({ start, end }: Range, before: string, after: string): Edit {
    const opening = { start, end: start, text: before, kind: Kind.Open, rank: start - end };
    if (before) this.#edits.push(opening);
    // First in the list, so that around one range an earlier call stays outside a later one.
    if (after) this.#edits.unshift({ start: end, end, text: after, kind: Kind.Close, rank: end - start });
    return opening;
  }

  apply(original: string): string {
    const result = new MagicString(original);
    for (const edit of this.#edits.sort((a, b) => a.start - b.start || a.kind - b.kind || a.rank - b.rank)) {
      const last = this.#applied.at(-1);
      if (last && edit.start < last.end) continue;
      if (edit.start === edit.end) result.appendLeft(edit.start, edit.text);
      else result.update(edit.start, edit.end, edit.text);
      edit.offset = edit.start + shiftAfter(last);
      this.#applied.push(edit);
    }
    return result.toString();
  }

  /** Where the character at `offset` is after `apply`. */
  moved(offset: number): number {
    return offset + shiftAfter(this.#applied[countUpTo(this.#applied, offset, ({ end }) => end) - 1]);
  }
}

const shiftAfter = (edit: Edit | undefined): number => (edit ? edit.offset! + edit.text.length - edit.end : 0);
