// Finds the source that a built entry is made from. A name alone may mislead: `dist/gauge.js` is often built from
// `src/index.js`, though there is a `src/gauge.js`.
import { posix } from "node:path";
import { isValue } from "../model/declarations.js";
import { UsageError } from "../model/options.js";
import type { Entry, EntrySource } from "../package/entries.js";
import { type Manifest, SCRIPT } from "../package/manifest.js";
import { Packages } from "../project/packages.js";
import { withoutExtension } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { SpecifierResolver } from "../project/specifiers.js";
import { createScanner } from "../scan/index.js";
import { bundlerEntries } from "./bundler-entries.js";
import { matchSource } from "./match-sources.js";

const MAIN_NAMES = ["index", "main"];

/** `files` are the sources, under one of `roots`. It throws where two may be meant and nothing tells which. */
export function sourcesOfBuilt(entry: Entry, files: string[], roots: string[], manifest: Manifest): EntrySource[] {
  const byName = roots.flatMap((root) => matchSource(entry, files, root) ?? []);
  const scripts = files.filter((file) => SCRIPT.test(file));
  if (entry.path.includes("*") || scripts.length < 2) return byName;

  const stems = entry.subpath === "." ? MAIN_NAMES.flatMap((name) => roots.map((root) => posix.join(root, name))) : [];
  const [main] = stems.flatMap((stem) => scripts.filter((file) => withoutExtension(file) === stem));
  const candidates = [...new Set([main, byName[0]?.path])].filter((each) => each !== undefined);
  const built = exportsOf(entry.path, manifest);
  const hasSameExports = (file: string): boolean => built !== undefined && exportsOf(file, manifest) === built;
  const mapped = lastOfSourceMap(entry, scripts, manifest);
  const found =
    configuredSource(entry, scripts, candidates, manifest) ??
    candidates.find(hasSameExports) ??
    (mapped && (built === undefined || hasSameExports(mapped)) ? mapped : undefined) ??
    // A build that is out of date may lack an export, which is no reason to pass over the folder's index.
    (main && candidates.length === 1 ? main : only(scripts.filter(hasSameExports)));
  if (found) return [{ path: found, stars: [], conditions: [] }];
  if (candidates.length < 2) return byName;
  throw new UsageError(
    `${entry.path} may be built from ${candidates.join(" or from ")}. Say which: "doclet-dts init ${main}". Or build it once, and run init again.`,
  );
}

const only = (files: string[]): string | undefined => (new Set(files).size === 1 ? files[0] : undefined);

function configuredSource(
  { path, subpath }: Entry,
  scripts: string[],
  candidates: string[],
  manifest: Manifest,
): string | undefined {
  const entries = bundlerEntries(manifest).filter((each) => scripts.includes(each.path));
  const paths = entries.map((each) => each.path);
  const namesakes = entries.filter(({ name }) => name && `/${withoutExtension(path)}`.endsWith(`/${name}`));
  // A bundler with one entry may build only a script for browsers, while another tool builds the package's entry.
  const isMirrored = candidates.some((file) => isCompiledFileByFile(path, file, scripts, manifest));
  return (
    only(namesakes.map((each) => each.path)) ??
    only(paths.filter((file) => candidates.includes(file))) ??
    (subpath === "." && !isMirrored ? only(paths) : undefined)
  );
}

/** Whether `built` has the name of `source`, and stands among the twins of the source's neighbours. */
export function isCompiledFileByFile(built: string, source: string, scripts: string[], manifest: Manifest): boolean {
  const twinOf = (file: string): string =>
    posix.join(posix.dirname(built), posix.relative(posix.dirname(source), file));
  const neighbours = scripts.filter((file) => file !== source && twinOf(file) !== file);
  return twinOf(source) === built && neighbours.some((file) => manifest.hasFile(twinOf(file)));
}

/** A bundler puts a module after those that it imports, so the entry is the last. One that only re-exports is not in the map. */
function lastOfSourceMap({ path }: Entry, scripts: string[], manifest: Manifest): string | undefined {
  try {
    const { sources, sourceRoot } = JSON.parse(readText(manifest.absolute(`${path}.map`))) as {
      sources: string[];
      sourceRoot?: string | null;
    };
    return sources
      .map((each) => posix.join(posix.dirname(path), sourceRoot ?? "", each))
      .findLast((each) => scripts.includes(each));
  } catch {
    return undefined; // A map that is missing or cannot be read tells nothing.
  }
}

/** The names of a script's exported values, as one text. Nothing if it is missing or shows none. */
function exportsOf(path: string, manifest: Manifest): string | undefined {
  if (!manifest.hasFile(path)) return undefined;
  const resolver = new SpecifierResolver(new Packages(), manifest.folder);
  const start = manifest.absolute(path);
  const [files, names] = [new Set([start]), new Set<string>()];
  // A Set's loop sees what is added to it.
  for (const file of files) {
    const { exports, assigned, stars } = createScanner()(file, readText(file)).module;
    for (const { name, declaration } of exports)
      if (isValue(declaration) && (file === start || name !== "default")) names.add(name);
    if (assigned && file === start) names.add("default");
    for (const target of stars.map(({ specifier }) => resolver.resolve(specifier, file)))
      if (target.kind === "file") files.add(target.file);
  }
  return [...names].sort().join() || undefined;
}
