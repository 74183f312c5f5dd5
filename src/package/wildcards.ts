// What the `*` of a subpath pattern stands for.
import { posix } from "node:path";
import type { Published } from "./published.js";
import { subpathsOf, type Target } from "./targets.js";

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
export function starsOf({ path, subpath }: Target, published: Published): string[] {
  const subpaths = [...subpathsOf(published.manifest).keys()];
  return published
    .filesUnder(baseOf(path))
    .flatMap((file) => starIn(path, file) ?? [])
    .filter((star) => bestMatch(fill(subpath, star), subpaths) === subpath)
    .sort();
}

/** As in Node: the exact key, or else the pattern with the longest text before its `*`. That may be a `null` one. */
function bestMatch(subpath: string, keys: string[]): string | undefined {
  if (keys.includes(subpath)) return subpath;
  return keys
    .filter((key) => key.includes("*") && starIn(key, subpath) !== undefined)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}
