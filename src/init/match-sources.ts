// Guesses, by name, the source that a built file is made from.
import { posix } from "node:path";
import type { Entry, EntrySource } from "../package/entries.js";
import { SCRIPT } from "../package/manifest.js";
import { starIn } from "../package/wildcards.js";
import { withoutExtension } from "../project/paths.js";

/** What bundlers add to a name: `a.esm.js`, `a-umd.min.js`. */
const BUILD_SUFFIXES = /([.-](esm?|m|cjs|common(js)?|module|modern|umd|iife|min|bundle|browser|node))+$/;

/** `files` are the sources and `root` their folder, all relative to the package. */
export function matchSource({ path, subpath }: Entry, files: string[], root: string): EntrySource | undefined {
  const scripts = files.filter((file) => SCRIPT.test(file));
  const parts = withoutExtension(path).split("/");
  // `dist/esm/shapes/circle.js` may be `shapes/circle.js` or `circle.js` under the root.
  const tails = parts.map((_, index) => parts.slice(index).join("/"));
  const names = [...tails, ...tails.map((tail) => tail.replace(BUILD_SUFFIXES, "")), withoutExtension(subpath)];
  const isNamed = (name: string): boolean =>
    name.includes("*") === path.includes("*") && (subpath === "." || name !== "index");
  const stems = names.filter(isNamed).flatMap((name) => [posix.join(root, name), posix.join(root, name, "index")]);

  for (const stem of stems) {
    for (const source of [".js", ".mjs", ".cjs", ".jsx"].map((extension) => stem + extension)) {
      if (!source.includes("*")) {
        if (scripts.includes(source)) return { path: source, stars: [], conditions: [] };
        continue;
      }
      const stars = scripts.flatMap((file) => starIn(source, file) ?? []);
      // A final `*` takes in the extension.
      if (stars.length) return { path: path.endsWith("*") ? stem : source, stars, conditions: [] };
    }
  }
  return subpath === "." && scripts.length === 1 ? { path: scripts[0]!, stars: [], conditions: [] } : undefined;
}
