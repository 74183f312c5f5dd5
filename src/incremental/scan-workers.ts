// Scans inputs on other cores. The workers start at the end of the list and the build at its start; it takes what they
// have ready and never waits, so a worker that is slow or fails costs nothing but its help.
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { StoredResults } from "./memo.js";

/** With fewer files, a worker costs more to load and to warm up than it saves. */
const FILES_PER_WORKER = 600;
const MOST_WORKERS = 3;

export interface WorkOrder {
  files: string[];
  /** For each file, whether a thread has taken it. */
  taken: Int8Array;
  port: MessagePort;
}

export class ScanWorkers {
  readonly #indexes: Map<string, number>;
  readonly #taken: Int8Array;
  readonly #threads: { worker: Worker; port: MessagePort }[] = [];

  constructor(files: string[]) {
    const count = Math.min(MOST_WORKERS, availableParallelism() - 1, Math.floor(files.length / FILES_PER_WORKER));
    this.#indexes = new Map(files.map((file, index) => [file, index]));
    this.#taken = new Int8Array(new SharedArrayBuffer(files.length));
    try {
      while (this.#threads.length < count) this.#start(files);
    } catch {
      // Threads may be forbidden, as under Node's permission model.
    }
  }

  #start(files: string[]): void {
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(new URL("./scan-worker.js", import.meta.url), {
      workerData: { files, taken: this.#taken, port: port2 } satisfies WorkOrder,
      transferList: [port2],
      execArgv: [],
      // Less than the main thread's, so that a source that is too deep is so whoever scans it.
      resourceLimits: { stackSizeMb: 0.7 },
    });
    worker.on("error", () => {}).unref();
    this.#threads.push({ worker, port: port1 });
  }

  /** Keeps the workers from starting on the file. If one has, it adds the scans that are ready to `scans`. */
  claim(file: string, scans: StoredResults): void {
    const index = this.#indexes.get(file);
    if (index === undefined || Atomics.exchange(this.#taken, index, 1) === 0) return;
    for (const { port } of this.#threads) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port))
        scans.set(...(received.message as [string, Uint8Array]));
    }
  }

  stop(): void {
    for (const { worker, port } of this.#threads.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }
}
