import { type Dirent, readdirSync } from "node:fs";
import { joinPath } from "../project/paths.js";

/** A folder that cannot be listed has no entries. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The folders from `start` down, with their entries. Links are not followed, and dependencies are not entered. */
export function* walk(start: string, enters: (folder: string) => boolean): Generator<[string, Dirent[]]> {
  const pending = [start];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const entries = entriesOf(folder);
    yield [folder, entries];
    for (const entry of entries) {
      if (!entry.isDirectory() || entry.name === "node_modules" || entry.name.startsWith(".")) continue;
      const path = joinPath(folder, entry.name);
      if (enters(path)) pending.push(path);
    }
  }
}

/** A test folder's files are often named after the sources, or are copies of the output, and are neither. */
export const holdsTests = (folder: string): boolean => /\/(tests?|__tests__|__mocks__|spec|coverage)$/.test(folder);
