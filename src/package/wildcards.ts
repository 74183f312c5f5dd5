// What the `*` of a subpath pattern stands for.
import { posix } from "node:path";
import { bestMatch, starIn } from "../project/patterns.js";
import type { Published } from "./published.js";
import { subpathsOf, type Target } from "./targets.js";

export { starIn };

export const fill = (pattern: string, star: string): string => pattern.split("*").join(star);

/** The folder that a path or a pattern starts from. */
export const baseOf = (pattern: string): string => posix.dirname(pattern.replace(/\*.*/s, "*"));

/** The stars of the scripts that consumers can reach through a target. */
export function starsOf({ path, subpath }: Target, published: Published): string[] {
  const subpaths = [...subpathsOf(published.manifest).keys()];
  return published
    .filesUnder(baseOf(path))
    .flatMap((file) => starIn(path, file) ?? [])
    .filter((star) => bestMatch(fill(subpath, star), subpaths) === subpath)
    .sort();
}
