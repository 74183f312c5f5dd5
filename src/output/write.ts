import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function writeFiles(files: { path: string; text: string }[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
