// What a build has read or looked for, as far as it can be watched.
import { SCRIPT } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import type { Observations } from "../project/observations.js";
import { foldersUpFrom, isInside, joinPath } from "../project/paths.js";

export interface Footprint {
  /** The files that we read, or the compiler did. */
  read: Set<string>;
  /** The files that were looked for in vain. */
  absent: Set<string>;
  /** The names in each folder that was listed. */
  listed: Map<string, Set<string>>;
}

export const emptyFootprint = (): Footprint => ({ read: new Set(), absent: new Set(), listed: new Map() });

/** Installed packages are left out, and so is the search for configs in the folders above the project. */
export function footprintOf(builds: Observations[], cwd: string): Footprint {
  const top = outermostProject(cwd);
  const { read, absent, listed } = emptyFootprint();
  for (const observations of builds) {
    for (const [key, answer] of observations) {
      if (/\/node_modules(\/|$)/.test(key)) continue;
      const space = key.indexOf(" ");
      const [aspect, path] = [key.slice(0, space), key.slice(space + 1)];
      const isNear = isInside(path, top) || isSourceName(path);
      if (aspect === "bytes" || (aspect === "stamp" && answer && isNear)) read.add(path);
      else if (aspect === "listing" && isNear) listed.set(path, new Set(answer.split("/")));
      else if ((aspect === "kind" || aspect === "stamp") && !answer && isNear) absent.add(path);
    }
  }
  return { read, absent, listed };
}

const isSourceName = (path: string): boolean =>
  (SCRIPT.test(path) || /\.[cm]?ts$/.test(path)) && !/\/\.[^/]*$/.test(path);

function outermostProject(cwd: string): string {
  const isProject = (folder: string): boolean =>
    ["package.json", "pnpm-workspace.yaml"].some((name) => statOf(joinPath(folder, name)));
  return foldersUpFrom(cwd).findLast(isProject) ?? cwd;
}
