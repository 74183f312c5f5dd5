// The models of files whose text has not changed. Linking changes a model, so each is kept as bytes.
import { deserialize, serialize } from "node:v8";
import type { Module } from "../model/modules.js";
import { digestOf } from "../project/digest.js";

export type StoredScans = Map<string, { digest: string; bytes: Uint8Array }>;

export class Scans {
  /** Those of this build, for the next. */
  readonly used: StoredScans = new Map();

  constructor(readonly earlier: StoredScans) {}

  moduleOf(file: string, text: string, scan: () => Module): Module {
    const digest = digestOf(text);
    const stored = this.earlier.get(file);
    if (stored?.digest === digest) {
      this.used.set(file, stored);
      return deserialize(stored.bytes) as Module;
    }
    const module = scan();
    try {
      this.used.set(file, { digest, bytes: serialize(module) });
    } catch {
      // Its declarations form a chain that is too long for the stack, so it is scanned each time.
    }
    return module;
  }
}
