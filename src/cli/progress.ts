// A line on the terminal that shows a long build to be alive. The stages keep this thread busy for seconds on end, so
// another one draws it.
import { Worker } from "node:worker_threads";
import { counted } from "./terminal.js";
import type { Reporting } from "./arguments.js";
import { sinceStart } from "./timings.js";

/** What the two threads share: who has the terminal, and how wide the line on it is. */
export const CELL = { state: 0, width: 1 } as const;
export const STATE = { idle: 0, drawing: 1, stopped: 2 } as const;

export interface ProgressData {
  cells: Int32Array;
  /** When the build started, by `Date.now()`. */
  started: number;
}

/** What each stage does, for a count such as "12 files". */
const DOINGS: Record<string, (files: string) => string> = {
  load: (files) => `Reading ${files}`,
  scan: (files) => `Reading ${files}`,
  link: (files) => `Looking up the names in ${files}`,
  infer: (files) => `Inferring types in ${files}`,
  "emit and verify": (files) => `Compiling the declarations of ${files}`,
  check: () => "Checking the declarations against their uses",
  fix: () => "Correcting comments",
  compare: () => "Comparing with the files on disk",
  write: () => "Writing the declarations",
};

export class Progress {
  readonly #data: ProgressData;
  readonly #isWanted: boolean;
  #worker?: Worker;
  #files = 0;

  /** `time` counts from the start of the process. */
  constructor({ quiet }: Reporting, time = sinceStart()) {
    this.#isWanted = process.stderr.isTTY === true && process.env.TERM !== "dumb" && !quiet;
    this.#data = { cells: new Int32Array(new SharedArrayBuffer(8)), started: Date.now() - (sinceStart() - time) };
  }

  show(stage: string, files = this.#files): void {
    this.#files = files;
    // A run that the cache answers is over before a thread could start.
    if (!this.#isWanted || (!this.#worker && stage !== "load" && stage !== "scan")) return;
    if (!this.#worker) {
      this.#worker = new Worker(new URL("./progress-thread.js", import.meta.url), {
        workerData: this.#data,
        execArgv: [],
      });
      this.#worker.on("error", () => {}).unref(); // The build is no worse for going unseen.
    }
    this.#worker.postMessage(DOINGS[stage]?.(counted(files, "file")) ?? "Building");
  }

  /** Leaves the line empty. */
  stop(): void {
    if (!this.#worker) return;
    const { cells } = this.#data;
    if (Atomics.exchange(cells, CELL.state, STATE.stopped) === STATE.drawing)
      Atomics.wait(cells, CELL.state, STATE.stopped, 100);
    const width = Atomics.load(cells, CELL.width);
    if (width) process.stderr.write(`\r${" ".repeat(width)}\r`);
    void this.#worker.terminate();
  }
}
