// Draws the progress line. It writes to the descriptor, since a thread's `process.stderr` waits for the main thread.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { CELL, type ProgressData, STATE } from "./progress.js";

const QUIET_MILLISECONDS = 1000;
const FRAME_MILLISECONDS = 100;

function draw({ cells, started }: ProgressData, doing: string): void {
  const elapsed = Date.now() - started;
  if (elapsed < QUIET_MILLISECONDS) return;
  if (Atomics.compareExchange(cells, CELL.state, STATE.idle, STATE.drawing) !== STATE.idle) return;
  const line = `${doing} (${(elapsed / 1000).toFixed(1)} s)`.padEnd(Atomics.load(cells, CELL.width));
  try {
    Atomics.store(cells, CELL.width, line.length);
    writeSync(2, `\r${line}`);
  } finally {
    Atomics.compareExchange(cells, CELL.state, STATE.drawing, STATE.idle);
    Atomics.notify(cells, CELL.state);
  }
}

function listen(): void {
  let doing = "";
  parentPort!.on("message", (text: string) => (doing = text));
  setInterval(() => draw(workerData as ProgressData, doing), FRAME_MILLISECONDS);
}

listen();
