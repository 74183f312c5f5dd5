// The models of files that were scanned by an earlier build, or by a worker. Linking changes a model, so each is kept as
// bytes.
import { deserialize, serialize } from "node:v8";
import type { Module } from "../model/modules.js";
import { ScanWorkers } from "./scan-workers.js";

export interface StoredScan {
  text: string;
  bytes: Uint8Array;
}

export type StoredScans = Map<string, StoredScan>;

export function storedScan(text: string, module: Module): StoredScan {
  return { text, bytes: serialize(module) };
}

/** Nothing if its declarations form a chain that is too long for the stack. Such a file is scanned each time. */
export function tryStoring(text: string, module: Module): StoredScan | undefined {
  try {
    return storedScan(text, module);
  } catch {
    return undefined;
  }
}

/** A copy of its own for each caller. */
export function moduleIn({ bytes }: StoredScan): Module {
  return deserialize(bytes) as Module;
}

export class Scans {
  /** Those of this build, for the next. */
  readonly used: StoredScans = new Map();
  readonly #workers: ScanWorkers;

  /** The workers start at once on the `inputs` that are new. */
  constructor(
    inputs: string[],
    readonly earlier: StoredScans,
    readonly areKept: boolean,
  ) {
    this.#workers = new ScanWorkers(inputs.filter((file) => !earlier.has(file)));
  }

  moduleOf(file: string, text: string, scan: () => Module): Module {
    const stored = this.earlier.get(file) ?? this.#workers.take(file);
    if (stored?.text === text) {
      this.used.set(file, stored);
      return moduleIn(stored);
    }
    const module = scan();
    const made = this.areKept && tryStoring(text, module);
    if (made) this.used.set(file, made);
    return module;
  }

  stopWorkers(): void {
    this.#workers.stop();
  }
}
