// Ctrl-C and SIGTERM. Node runs a listener only between tasks, so one would let a long stage run on. Without any, the
// system ends the process at once. But Node drops a signal that it has caught and not yet read when its listener goes,
// so the listeners stay after a write, until there is more to compute and the event loop has just looked for signals.
import { constants } from "node:os";
import { sinceStart } from "./timings.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const WRITING_STAGES = ["fix", "write"];
/** A turn of the event loop that took longer ran some task, during which a signal may have come. */
const EMPTY_TURN_MILLISECONDS = 1;

let nextTurn: NodeJS.Immediate | undefined;

/** The system ends no container's first process for a signal, so that one must always listen. */
export function listenIfFirstProcess(): void {
  if (process.pid === 1) listen();
}

/** A stage that writes is one task. A signal waits for its end, so that all files are replaced or none. */
export function holdSignalsDuring(stage: string): void {
  if (WRITING_STAGES.includes(stage)) {
    listen();
    // A listener keeps no process alive, so without these turns the last write would swallow its signal.
    afterSignalsAreRead(() => {});
  } else if (isListening()) {
    afterSignalsAreRead(releaseSignals);
  }
}

/** Lets a signal end the process at once again. Call it only when the event loop has been idle. */
export function releaseSignals(): void {
  if (process.pid === 1) return;
  for (const signal of SIGNALS) process.off(signal, exitFor);
}

function listen(): void {
  if (isListening()) return;
  for (const signal of SIGNALS) process.on(signal, exitFor);
}

const isListening = (): boolean => process.listeners("SIGINT").includes(exitFor);

function exitFor(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/** Waits for a whole turn of the event loop in which nothing else ran. It cancels an earlier wait. */
function afterSignalsAreRead(then: () => void): void {
  const waitSince = (started: number): void => {
    nextTurn = setImmediate(() => {
      const now = sinceStart();
      if (now - started < EMPTY_TURN_MILLISECONDS) then();
      else waitSince(now);
    });
  };
  clearImmediate(nextTurn);
  // The first turn never counts, since it may be past the point at which signals are read.
  waitSince(-Infinity);
}
