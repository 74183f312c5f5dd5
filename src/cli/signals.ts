// Ctrl-C and SIGTERM. Node runs a listener only between tasks, so one would let a long stage run on. Without any, the
// system ends the process at once.
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const WRITING_STAGES = ["fix", "write"];

function exitFor(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/** The system ends no container's first process for a signal, so that one must listen. */
export function listenIfFirstProcess(): void {
  if (process.pid === 1) for (const signal of SIGNALS) process.on(signal, exitFor);
}

/** A stage that writes is one task. A signal waits for its end, so that all files are replaced or none. */
export function holdSignalsDuring(stage: string): void {
  if (!WRITING_STAGES.includes(stage) || process.listeners("SIGINT").includes(exitFor)) return;
  for (const signal of SIGNALS) process.on(signal, exitFor);
  // Two turns, since the first may come before the event loop looks for signals.
  setImmediate(() => setImmediate(() => SIGNALS.forEach((signal) => process.off(signal, exitFor))));
}
