// What the bundler must watch besides its modules: what the build read, and what it looked for in vain.
import { posix } from "node:path";
import { statOf } from "../project/disk.js";
import { type Observations, ownFilesIn } from "../project/observations.js";
import { Packages } from "../project/packages.js";
import { isInside } from "../project/paths.js";
import type { Layout } from "./chunks.js";

/**
 * Rolldown cannot watch a file that does not exist, such as an override yet to be written, so the folders of the sources
 * are watched whole. A package's own folder is not, since the bundler's outputs and its dependencies are in it.
 */
export function pathsToWatch(observations: Observations, { folder, chunks }: Layout): string[] {
  const { read, absent } = ownFilesIn(observations);
  const source = chunks[0]!.source;
  const home = new Packages().around(posix.dirname(source))?.folder ?? posix.dirname(source);
  // Each build would start the next.
  const isOutput = (path: string): boolean =>
    isInside(source, folder) ? chunks.some(({ output }) => output === path) : isInside(path, folder);
  const files = read.filter((path) => !isOutput(path));
  const isOfSources = (each: string): boolean =>
    isInside(each, home) && !isInside(folder, each) && !statOf(`${each}/package.json`);
  const folders = [...new Set(files.map((path) => posix.dirname(path)))].filter(isOfSources);
  const isUnseen = (path: string): boolean =>
    isInside(path, home) && !folders.some((each) => isInside(path, each)) && !path.endsWith("/node_modules");
  const awaited = absent.filter((path) => isUnseen(path) && !isOutput(path) && !isInside(folder, path));
  return [...files, ...folders, ...awaited];
}
