// The files that a change reaches, by the ties that the last build recorded.
import { append } from "../model/lists.js";
import { type FileRecord, Tie } from "../model/record.js";

export class Reach {
  /** Their declarations may come out otherwise. */
  readonly changed = new Set<string>();
  /** These are built. */
  readonly whole = new Set<string>();
  /** These are at least outlined. */
  readonly loaded = new Set<string>();
  /** Whether the files that are left out cannot see the change: names came or went that none of them uses. */
  isContained = true;
  readonly #readers = new Map<string, [string, Tie][]>();
  #wasSettledAt = "";

  /** `records` has those of the files that are gone too. */
  constructor(readonly records: Map<string, FileRecord>) {
    for (const [file, { ties, isAmbient }] of records) {
      for (const [to, kind] of ties) append(this.#readers, to, [file, kind]);
      if (isAmbient) this.loaded.add(file);
    }
  }

  /** The files that have a tie of some kind to `file`; of any kind, if none is given. */
  readersOf(file: string, kind = ~0): string[] {
    return (this.#readers.get(file) ?? []).filter(([, ties]) => ties & kind).map(([reader]) => reader);
  }

  tiesOf(file: string, kind: Tie): string[] {
    return [...(this.records.get(file)?.ties ?? [])].filter(([, ties]) => ties & kind).map(([to]) => to);
  }

  /** Its declarations may come out otherwise, in ways that any file may see. */
  doubt(file: string): void {
    this.changed.add(file);
    this.isContained = false;
  }

  /** Its output may differ, though its declarations do not. */
  touch(file: string): void {
    if (!this.whole.has(file)) this.isContained = false;
    this.whole.add(file);
  }

  /** It is built for its own edit, for its diagnostics or for another file's sake. Reviews tell what others see of that. */
  include(file: string): void {
    this.whole.add(file);
  }

  /** Follows the ties. Returns whether a build would now be another than at the last call. */
  settle(): boolean {
    const { changed, whole, loaded } = this;
    // A Set's loop sees what is added to it.
    for (const file of changed) {
      whole.add(file);
      for (const other of [...this.readersOf(file, Tie.Inside), ...this.tiesOf(file, Tie.Changes)]) changed.add(other);
    }
    const repaired = [...this.records].filter(([, { isRepaired }]) => isRepaired).map(([file]) => file);
    for (const file of whole) {
      for (const other of [file, ...this.tiesOf(file, Tie.Names)]) loaded.add(other);
      for (const other of [...this.tiesOf(file, Tie.Needs), ...this.readersOf(file, Tie.Feeds)]) whole.add(other);
      // Which faults are mended in a round depends on the others.
      if (this.records.get(file)?.isRepaired) for (const other of repaired.splice(0)) whole.add(other);
    }
    for (const file of loaded)
      for (const other of [...this.tiesOf(file, Tie.Outline), ...this.readersOf(file, Tie.Changes)]) loaded.add(other);

    const before = this.#wasSettledAt;
    this.#wasSettledAt = [whole.size, loaded.size, this.isContained].join();
    return before !== this.#wasSettledAt;
  }
}
