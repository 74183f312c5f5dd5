// A line on the terminal that shows a long build to be alive. The stages keep this thread busy for seconds on end, so
// another one draws it.
import { Worker } from "node:worker_threads";
import type { Reporting } from "./arguments.js";

/** What the two threads share: who has the terminal, and how wide the line on it is. */
export const CELL = { state: 0, width: 1 } as const;
export const STATE = { idle: 0, drawing: 1, stopped: 2 } as const;

export interface ProgressData {
  cells: Int32Array;
  /** When the build started, by `Date.now()`. */
  started: number;
}

export class Progress {
  readonly #data: ProgressData;
  readonly #isWanted: boolean;
  #worker?: Worker;

  /** `time` counts from the start of the process. */
  constructor({ quiet }: Reporting, time = performance.now()) {
    this.#isWanted = process.stderr.isTTY === true && process.env.TERM !== "dumb" && !quiet;
    this.#data = { cells: new Int32Array(new SharedArrayBuffer(8)), started: Date.now() - (performance.now() - time) };
  }

  show(stage: string): void {
    // A run that the cache answers is over before a thread could start.
    if (!this.#isWanted || (!this.#worker && stage !== "load" && stage !== "scan")) return;
    if (!this.#worker) {
      this.#worker = new Worker(new URL("./progress-thread.js", import.meta.url), {
        workerData: this.#data,
        execArgv: [],
      });
      this.#worker.on("error", () => {}).unref(); // The build is no worse for going unseen.
    }
    this.#worker.postMessage(stage);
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
