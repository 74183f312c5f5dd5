// Which of a package's inputs its consumers can import. Only those, and what their types need, are to be published.
import { posix } from "node:path";
import { findInputs } from "../config/inputs.js";
import { UsageError } from "../model/options.js";
import { deepSources } from "../package/deep-imports.js";
import { type Entry, type EntrySource, filesOf } from "../package/entries.js";
import { type Manifest, SCRIPT } from "../package/manifest.js";
import type { Published } from "../package/published.js";

/** The `entries` option for `inputs`, which give `files`. Nothing if they are all public, and new ones will be too. */
export function publicInputs(
  entries: Entry[],
  deep: string[],
  inputs: string[],
  files: string[],
  manifest: Manifest,
): string[] | undefined {
  const sources = entries.flatMap(({ source }) => source ?? []);
  if (sources.some(({ isStandIn }) => isStandIn)) return undefined;
  const reachable = new Set([...sources.flatMap(filesOf), ...deep]);
  const areAllReachable = files.every((file) => reachable.has(file) || !SCRIPT.test(file));
  const isFixedList = inputs.every((input) => manifest.hasFile(input));
  if (areAllReachable && (deep.length > 0 || isFixedList)) return undefined;
  const named = sources.flatMap((source) => patternFor(source, manifest) ?? filesOf(source));
  return [...new Set([...named, ...deep.filter((file) => files.includes(file))])];
}

/** A glob for a wildcard's sources, which takes in later ones too. Nothing if it would match any other file. */
function patternFor(source: EntrySource, manifest: Manifest): string | undefined {
  if (!source.path.includes("/*")) return undefined;
  const glob = source.path.replace("/*", "/**/*");
  const wanted = filesOf(source);
  const matched = filesIn([glob], manifest).filter((file) => SCRIPT.test(file));
  return matched.length > 0 && matched.every((file) => wanted.includes(file)) ? glob : undefined;
}

/** The sources of the files that are published in `folder`: those files, or the ones that they are compiled from. */
export function sourcesBehind(folder: string, rootDir: string, published: Published): string[] {
  if (folder === rootDir) return deepSources(rootDir, published);
  return published.filesUnder(folder).map((file) => posix.join(rootDir, posix.relative(folder, file)));
}

export function filesIn(inputs: string[], manifest: Manifest): string[] {
  try {
    return findInputs(inputs, manifest.folder, manifest.absolute("types")).files.map((file) => manifest.relative(file));
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}
