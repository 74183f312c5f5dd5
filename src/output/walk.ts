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

/** Links are not followed, and neither dependencies nor git's own folder are entered. */
export function filesIn(folder: string, isDeep: boolean): string[] {
  return entriesOf(folder).flatMap((entry) => {
    if (entry.isFile()) return joinPath(folder, entry.name);
    const enters = isDeep && entry.isDirectory() && entry.name !== "node_modules" && entry.name !== ".git";
    return enters ? filesIn(joinPath(folder, entry.name), true) : [];
  });
}
