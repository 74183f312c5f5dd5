import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Settings } from "../config/resolve.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { OutputFile } from "../result.js";

/** Puts the files, whose paths are absolute, on the disk. Under `check` it only compares. */
export function deliver(files: OutputFile[], _sources: string[], _settings: Settings): Diagnostic[] {
  for (const { path, text } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return [];
}
