// Files that are read back only whole, and only by the program that wrote them.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { digestOf } from "./digest.js";

const sealOf = (writer: string, body: Buffer): string => `${digestOf(writer + digestOf(body))}\n`;

export function readSealed(file: string, writer: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const start = bytes.indexOf("\n") + 1;
    const body = bytes.subarray(start);
    return bytes.toString("latin1", 0, start) === sealOf(writer, body) ? body : undefined;
  } catch {
    return undefined;
  }
}

/** A cache is disposable, so a failure is no fault. */
export function writeSealed(file: string, writer: string, body: Buffer): void {
  const draft = `${file}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, Buffer.concat([Buffer.from(sealOf(writer, body)), body]));
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The next run does the work again.
  }
}
