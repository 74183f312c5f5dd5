// Works out, from where package.json points, how the output is laid out.
import { posix } from "node:path";
import { commonFolder, isInside, outputPath, withoutExtension } from "../project/paths.js";
import { type Entry, type EntrySource, describedSource } from "./entries.js";
import { declarationsOf, type Format, inFormat, type Manifest } from "./manifest.js";
import type { Pointer } from "./targets.js";
import { baseOf } from "./wildcards.js";

/** A declaration file that package.json names, and the source that it is to describe. */
export interface Pair {
  source: EntrySource;
  types: Pointer;
}

/** Its paths are relative to the package. */
export interface Layout {
  rootDir: string;
  outDir: string;
  formats?: Format[];
  plainFormat?: Format;
  /** The declaration files that package.json names, by source. */
  named: Map<string, string>;
}

export function pairsOf(entries: Entry[], manifest: Manifest): Pair[] {
  const claims = new Map<string, { types: Pointer; sources: EntrySource[] }>();
  for (const { types: pointers, source } of entries) {
    for (const types of source ? pointers : []) {
      // A `.ts` file there is the author's own.
      if (!/\.d\.[cm]?ts$|\*$/.test(types.path)) continue;
      if (!claims.has(types.path)) claims.set(types.path, { types, sources: [] });
      claims.get(types.path)!.sources.push(source!);
    }
  }
  return [...claims.values()].map(({ types, sources }) => ({
    types,
    source: describedSource(sources, types.path, manifest)!,
  }));
}

/** `given` holds the folders that the user chose, which win over what package.json says. */
export function layoutOf(entries: Entry[], manifest: Manifest, given: { rootDir?: string; outDir?: string }): Layout {
  const pairs = pairsOf(entries, manifest);
  const bases = entries.flatMap(({ source }) => (source ? manifest.absolute(baseOf(source.path)) : []));
  const found = commonestMirror(pairs) ?? { rootDir: manifest.relative(commonFolder(bases)), outDir: "types" };
  const { rootDir = found.rootDir, outDir = found.outDir } = given;
  const isFollowed = outDir === found.outDir;
  const named = new Map(isFollowed ? pairs.toReversed().map(({ source, types }) => [source.path, types.path]) : []);
  return { rootDir, outDir, named, ...formatsOf(pairs, manifest) };
}

/** Where the declarations of a source, or of a pattern of sources, go. */
export function declarationPath(source: string, layout: Layout, manifest: Manifest): string {
  const [file, root] = [manifest.absolute(source), manifest.absolute(layout.rootDir)];
  const mirrored = outputPath(file, isInside(file, root) ? root : manifest.folder, manifest.absolute(layout.outDir));
  const path = manifest.relative(mirrored);
  return layout.named.get(source) ?? (source.endsWith("*") ? withoutExtension(path) : declarationsOf(path));
}

/** `src/a/b.js` with `types/a/b.d.ts` says that `types` mirrors `src`. */
export function commonestMirror(pairs: Pair[]): { rootDir: string; outDir: string } | undefined {
  const mirrors = pairs.map(({ source, types }) => {
    const [from, to] = [baseOf(source.path).split("/"), baseOf(types.path).split("/")];
    while (from.length && from.at(-1) === to.at(-1)) [from.length, to.length] = [from.length - 1, to.length - 1];
    const [rootDir, outDir] = [posix.join(".", ...from), posix.join(".", ...to)];
    // One `index.d.ts` at the top does not mean that every file's declarations go there.
    return { rootDir, outDir: outDir === "." && rootDir !== "." ? "types" : outDir };
  });
  const votes = (mirror: (typeof mirrors)[number]): number =>
    mirrors.filter(({ rootDir, outDir }) => rootDir === mirror.rootDir && outDir === mirror.outDir).length;
  return mirrors.toSorted((a, b) => votes(b) - votes(a))[0];
}

function formatsOf(pairs: Pair[], manifest: Manifest): Pick<Layout, "formats" | "plainFormat"> {
  const uses = pairs.map(({ source, types }) => ({ source: source.path, format: manifest.formatOf(types.path) }));
  const formats = neededFormats(uses, manifest);
  const plain = formats && pairs.find(({ types }) => types.path === inFormat(types.path, undefined));
  return { formats, plainFormat: plain && manifest.formatOf(plain.types.path) };
}

/** The `formats` option for sources that are published in these formats; nothing if each keeps its own. */
export function neededFormats(uses: { source: string; format: Format }[], manifest: Manifest): Format[] | undefined {
  const converted = uses.filter(({ source, format }) => format !== manifest.formatOf(declarationsOf(source)));
  if (converted.length === 0) return undefined;
  return (["esm", "cjs"] as const).filter((format) => uses.some((use) => use.format === format));
}
