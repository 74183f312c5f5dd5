// Ties each file to those that its names lead through.
import type { Source } from "../../model/project.js";
import { Tie, tie } from "../../model/record.js";

export class Lookups {
  /** What the present step of linking does with the declarations that it finds. */
  purpose: Tie = Tie.Names;
  /** From then on, a declaration's members may be others than its outline has. */
  isLinked = false;
  /** The file of the name, and those of the aliases that are being followed for it. */
  readonly #readers: Source[] = [];

  by<T>(reader: Source, work: () => T): T {
    if (!reader.record) return work();
    this.#readers.push(reader);
    try {
      return work();
    } finally {
      this.#readers.pop();
    }
  }

  touch(file: string, kind: Tie = Tie.Names): void {
    for (const reader of this.#readers) tie(reader, file, kind | (reader === this.#readers[0] ? this.purpose : 0));
  }

  /** Found or not, since any file may come to have it. */
  seek(key: string): void {
    for (const { record } of this.#readers) record!.sought.add(key);
  }
}
