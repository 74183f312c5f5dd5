import { renameSync } from "node:fs";

/** Windows gives these while an editor, an indexer or a virus scanner has the file open. */
const PASSING_FAULTS = new Set<string | undefined>(["EPERM", "EBUSY", "EACCES"]);
const WAITS_IN_MILLISECONDS = [10, 20, 40, 80, 160, 320, 640];

/** It waits without yielding, since no signal may come between the renames of one build. */
export function rename(from: string, to: string): void {
  for (const wait of WAITS_IN_MILLISECONDS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!PASSING_FAULTS.has((error as NodeJS.ErrnoException).code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  renameSync(from, to);
}
