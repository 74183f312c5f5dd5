// What a path is, and where it leads.
import { realpathSync, type Stats, statSync } from "node:fs";
import { posix, sep } from "node:path";

/** Nothing if the path leads nowhere: it is missing, runs through a file, or is a link to itself. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The path without symbolic links, also if its end does not exist yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path).replaceAll(sep, "/");
  } catch {
    const parent = posix.dirname(path);
    return parent === path || parent === "." ? path : posix.join(realPath(parent), posix.basename(path));
  }
}
