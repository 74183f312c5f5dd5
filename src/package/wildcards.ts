// What the `*` of a subpath pattern stands for.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type FastGlob from "fast-glob";
import { type Manifest, SCRIPT } from "./manifest.js";
import { subpathsOf, type Target } from "./targets.js";

/** A pattern such as `./*` matches these too, but nobody imports them. */
export const TESTS = ["**/*.{test,spec}.*", "**/__{tests,mocks,fixtures}__/**"];
const TOOLING = ["{test,tests,spec,coverage,example,examples,bench,benchmark,docs,scripts}/**", "*.config.*", "test.*"];

export const fill = (pattern: string, star: string): string => pattern.split("*").join(star);

/** The folder that a path or a pattern starts from. */
export const baseOf = (pattern: string): string => posix.dirname(pattern.replace(/\*.*/s, "*"));

/** What `*` must be for the pattern to give this path. Every `*` of a pattern stands for the same text. */
export function starIn(pattern: string, path: string): string | undefined {
  const parts = pattern.split("*");
  const length = (path.length - parts.join("").length) / (parts.length - 1);
  const star = path.slice(parts[0]!.length, parts[0]!.length + length);
  return length >= 1 && parts.join(star) === path ? star : undefined;
}

/** The stars of the scripts that consumers can reach through a target. */
export function starsOf({ path, subpath }: Target, manifest: Manifest): string[] {
  const subpaths = [...subpathsOf(manifest).keys()];
  return publishedScripts(baseOf(path), manifest)
    .flatMap((file) => starIn(path, file) ?? [])
    .filter((star) => bestMatch(fill(subpath, star), subpaths) === subpath)
    .sort();
}

/** The scripts under a folder of the package, less its tests and tools. */
export function publishedScripts(base: string, manifest: Manifest): string[] {
  if (!manifest.hasFolder(base)) return [];
  const { files } = manifest.fields;
  const isWholePackage = base === ".";
  const published = isWholePackage && Array.isArray(files) ? files.filter((each) => typeof each === "string") : [];
  const glob = createRequire(import.meta.url)("fast-glob") as typeof FastGlob; // Most packages have no pattern, and need not load fast-glob.
  const found = glob.sync(published.length ? published.flatMap(packedGlobs) : "**", {
    cwd: manifest.absolute(base),
    ignore: ["**/node_modules/**", ...TESTS, ...(isWholePackage && !published.length ? TOOLING : [])],
    followSymbolicLinks: false, // npm packs no links.
    suppressErrors: true,
  });
  return found
    .filter((file) => SCRIPT.test(file))
    .map((file) => posix.join(base, file))
    .sort();
}

/** An entry of `files` names a file, a folder or a glob. */
function packedGlobs(entry: string): string[] {
  const glob = entry.replace(/^(!?)\.?\//, "$1").replace(/\/$/, "");
  return glob && !glob.includes("..") ? [glob, `${glob}/**`] : [];
}

/** As in Node: the exact key, or else the pattern with the longest text before its `*`. That may be a `null` one. */
function bestMatch(subpath: string, keys: string[]): string | undefined {
  if (keys.includes(subpath)) return subpath;
  return keys
    .filter((key) => key.includes("*") && starIn(key, subpath) !== undefined)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}
