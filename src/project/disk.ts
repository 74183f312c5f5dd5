// What a path is, and where it leads.
import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { posix } from "node:path";
import { observe } from "./observations.js";
import { fromSystem, joinPath, parentOf } from "./paths.js";

/** Nothing if the path leads nowhere: it is missing, runs through a file, or is a link to itself. */
export function statOf(path: string): Stats | undefined {
  const stats = tryStat(path);
  observe("kind", path, () => (stats ? (stats.isFile() ? "file" : "other") : ""));
  return stats;
}

/** For a file that is no source, such as one that the compiler reads. If it changes, the next build is whole. */
export function observeStamp(path: string): void {
  observe("stamp", path, () => {
    const stats = tryStat(path);
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : "";
  });
}

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The names in a folder that start with no dot, in order. None if it cannot be read. */
export function namesIn(folder: string): string[] {
  let names: string[] = [];
  try {
    names = readdirSync(folder)
      .filter((name) => !name.startsWith("."))
      .sort();
  } catch {
    // A folder that cannot be read counts as empty.
  }
  observe("listing", folder, () => names.join("/"));
  return names;
}

/** The path without symbolic links, also if its end does not exist yet. */
export function realPath(path: string): string {
  const real = followLinks(path);
  observe("real", path, () => (real === path ? "" : real));
  return real;
}

function followLinks(path: string): string {
  try {
    return fromSystem(realpathSync.native(path));
  } catch {
    const parent = parentOf(path);
    return parent === undefined || parent === "." ? path : joinPath(followLinks(parent), posix.basename(path));
  }
}
