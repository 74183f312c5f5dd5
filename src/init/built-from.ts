// Finds the source that a built entry is made from. A name alone may mislead: `dist/gauge.js` is often built from
// `src/index.js`, though there is a `src/gauge.js`.

import { ts } from "ts-morph";
import { posix } from "node:path";
import { isValue } from "../model/declarations.js";
import { UsageError } from "../model/options.js";
import type { EntrySource } from "../package/entries.js";
import type { Entry } from "../package/entries.js";
import type { Manifest } from "../package/manifest.js";
import { namesIn } from "../project/disk.js";
import { withoutExtension } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { createScanner } from "../scan/index.js";
import { plainName } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";
import { parseSource } from "../types/index.js";
import { matchSource } from "./match-sources.js";

const BUNDLER_CONFIG = /^(rollup|rolldown|vite|webpack|tsup|tsdown|esbuild)\.config\.[cm]?[jt]s$/;
const ENTRY_KEYS = new Set<string | undefined>(["input", "entry", "entryPoints"]);

/** `files` are the sources, under one of `roots`. It throws where two may be meant and nothing tells which. */
export function sourcesOfBuilt(entry: Entry, files: string[], roots: string[], manifest: Manifest): EntrySource[] {
  const byName = roots.flatMap((root) => matchSource(entry, files, root) ?? []);
  if (entry.path.includes("*")) return byName;
  const index =
    entry.subpath === "."
      ? files.find((file) => roots.some((root) => withoutExtension(file) === posix.join(root, "index")))
      : undefined;
  const candidates = [...new Set([byName[0]?.path, index])].filter((each) => each !== undefined);
  if (candidates.length === 1 && byName.length > 0) return byName;

  const configured = configuredEntries(manifest).filter((file) => files.includes(file));
  const likely =
    configured.length === 1 && entry.subpath === "."
      ? configured
      : candidates.filter((file) => configured.includes(file));
  const found =
    lastOfSourceMap(entry, files, manifest) ??
    only(likely) ??
    only(candidates.filter((file) => hasSameExports(entry.path, file, manifest)));
  if (found) return [{ path: found, stars: [], conditions: [] }];
  if (candidates.length < 2) return byName;
  throw new UsageError(
    `${entry.path} may be built from ${candidates.join(" or from ")}. Say which: "doclet-dts init ${candidates[1]}". Or build it once, and run init again.`,
  );
}

const only = (files: string[]): string | undefined => (files.length === 1 ? files[0] : undefined);

/** A bundler puts a module after those that it imports, so the entry is the last. One that only re-exports is not in the map. */
function lastOfSourceMap({ path }: Entry, files: string[], manifest: Manifest): string | undefined {
  if (!manifest.hasFile(`${path}.map`)) return undefined;
  try {
    const { sources, sourceRoot = "" } = JSON.parse(readText(manifest.absolute(`${path}.map`))) as {
      sources: string[];
      sourceRoot?: string;
    };
    const last = sources
      .map((each) => posix.join(posix.dirname(path), sourceRoot, each))
      .findLast((each) => files.includes(each));
    return last && (!manifest.hasFile(path) || hasSameExports(path, last, manifest)) ? last : undefined;
  } catch {
    return undefined; // A map that cannot be read tells nothing.
  }
}

/** The paths under `input` or `entry` in a bundler's config, which is read and never run. */
function configuredEntries(manifest: Manifest): string[] {
  const paths = new Set<string>();
  for (const name of namesIn(manifest.folder).filter((each) => BUNDLER_CONFIG.test(each))) {
    const syntax = parseSource(name, readText(manifest.absolute(name)), ts.ScriptKind.TS);
    walk(syntax, false as boolean, (node, isEntry) => {
      if (isEntry && ts.isStringLiteralLike(node)) paths.add(posix.join(".", node.text));
      return isEntry || (ts.isPropertyAssignment(node) && ENTRY_KEYS.has(plainName(node.name)));
    });
  }
  return [...paths];
}

function hasSameExports(built: string, source: string, manifest: Manifest): boolean {
  const exportsOf = (path: string): string | undefined => {
    const file = manifest.absolute(path);
    const { exports, assigned, stars } = createScanner()(file, readText(file)).module;
    const names = exports.filter(({ declaration }) => isValue(declaration)).map(({ name }) => name);
    // What `export *` brings is not followed, and may be anything.
    return stars.length ? undefined : [...names, ...(assigned ? ["default"] : [])].sort().join();
  };
  if (!manifest.hasFile(built)) return false;
  const own = exportsOf(source);
  return own === undefined || own === exportsOf(built);
}
