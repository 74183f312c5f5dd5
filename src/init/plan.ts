// Decides which declaration file each script of package.json is to have, and what the build must be told to write it.
import { posix } from "node:path";
import type { Request } from "../config/load.js";
import { type Config, UsageError } from "../model/options.js";
import { resolveOptions } from "../config/resolve.js";
import { sourceFolder } from "../package/built.js";
import { importableSources } from "../package/deep-imports.js";
import { entriesOf, type Entry, filesOf } from "../package/entries.js";
import { commonestMirror, declarationPath, type Layout, neededFormats, pairsOf } from "../package/layout.js";
import { inFormat, type Manifest } from "../package/manifest.js";
import { noSources, packageLayout } from "../config/package-settings.js";
import { Published } from "../package/published.js";
import { isInside } from "../project/paths.js";
import { isCompiledFileByFile, sourcesOfBuilt } from "./built-from.js";
import { matchSource } from "./match-sources.js";
import { filesIn, publicInputs, sourcesBehind } from "./public-inputs.js";

export interface Plan {
  /** Each with its declaration file, unless no source was found for it. */
  entries: (Entry & { wanted?: string })[];
  /** The folder with the declarations that the entries' own refer to. A bundle has none. */
  outDir?: string;
  /** The folder of sources that `outDir` mirrors. */
  rootDir: string;
  hasMaps: boolean;
  /** The folder whose files consumers may import one by one, with types. */
  deepImports?: string;
  /** The other sources that they may import. */
  untypedFiles: string[];
  /** The options that were worked out here, and that the build cannot work out by itself. */
  options: Config;
}

/** TypeScript does not follow these conditions, so they need no declarations of their own. */
const isForTools = ({ conditions }: Entry): boolean => conditions.some((key) => key === "source" || key === "module");

export function entriesToType(entries: Entry[]): Entry[] {
  const hasExports = entries.some(({ isField }) => !isField);
  const followed = entries.filter((entry) => !isForTools(entry) && !(hasExports && entry.isField));
  // Without `exports` there is one `types` field, and it describes `main`.
  return hasExports ? followed : (followed.length ? followed : entries).slice(0, 1);
}

/** With `isRepublished`, a build would find other entries in package.json than these, and must be told its inputs. */
export async function planFor({ options, home }: Request, manifest: Manifest, isRepublished: boolean): Promise<Plan> {
  const found = await entriesOf(manifest);
  const guessed = options.inputs
    ? undefined
    : (guessInputs(found, manifest, options.outFile !== undefined) ?? (isRepublished ? ownSources(found) : undefined));
  const inputs = options.inputs ?? guessed;
  if (!inputs && !found.some(({ source }) => source)) throw noSources(found, manifest);
  const { entries, layout, added, files } = inputs
    ? fromInputs(found, manifest, { ...options, inputs }, guessed ? manifest.folder : home)
    : { entries: found, layout: packageLayout(found, manifest, options), added: {}, files: undefined };

  const hasExports = entries.some(({ isField }) => !isField);
  const typed = entriesToType(entries);
  const uses = typed.flatMap(({ source, path }) =>
    source ? { source: source.path, format: manifest.formatOf(path) } : [],
  );
  const outFile = options.outFile && manifest.relative(options.outFile);
  const formats = options.formats ?? neededFormats(uses, manifest);
  // Only from package.json does a build learn a format's extension.
  const isFree = !inputs && !outFile;

  function declarationsFor({ source, path, subpath }: Entry): string | undefined {
    if (!source || (outFile && subpath !== ".")) return undefined;
    const base = outFile || declarationPath(source.path, layout, manifest);
    const format = manifest.formatOf(path);
    if (!formats) return isFree && manifest.formatOf(base) !== format ? inFormat(base, format) : base;
    if (base.endsWith("*") || !formats.includes(format)) return undefined;
    return inFormat(base, isFree && format === layout.plainFormat ? undefined : format);
  }

  const [main] = hasExports ? [] : typed;
  const published = await Published.of(manifest);
  const deepImports = main && !outFile && !formats ? deepImportFolder(main, layout, published) : undefined;
  const deepFolder = main && layout.outDir === layout.rootDir ? layout.rootDir : deepImports;
  const deep = deepFolder === undefined || outFile ? [] : sourcesBehind(deepFolder, layout.rootDir, published);
  // These options declare what no entry exports, since a build step joins the sources.
  const declaresAll = options.documented === true || options.ambient === true || options.select !== undefined;
  const narrowed = files && !options.entries && !declaresAll && publicInputs(entries, deep, inputs!, files, manifest);
  const isCovered = (file: string): boolean =>
    found.some(({ path }) => path === file) ||
    (isInside(manifest.absolute(file), manifest.absolute(layout.rootDir)) &&
      (deepImports !== undefined || layout.outDir === layout.rootDir));
  return {
    rootDir: layout.rootDir,
    hasMaps: options.maps === true,
    deepImports,
    untypedFiles: main && !main.built ? importableSources(published).filter((file) => !isCovered(file)) : [],
    entries: typed.map((entry) => ({ ...entry, wanted: declarationsFor(entry) })),
    outDir: outFile ? undefined : layout.outDir,
    options: {
      ...(guessed && { inputs: guessed }),
      ...(narrowed && { entries: narrowed }),
      ...added,
      ...(formats && !options.formats && !isFree && { formats }),
    },
  };
}

/** The folder whose files consumers may import one by one: that of the sources, or of their compiled twins. */
function deepImportFolder(
  { path, source }: Entry,
  { rootDir, outDir }: Layout,
  published: Published,
): string | undefined {
  if (!source) return undefined;
  const { manifest } = published;
  const scripts = rootDir === "." ? importableSources(published) : published.filesUnder(rootDir);
  const isReachable =
    source.path === path
      ? scripts.some((file) => file !== path)
      : posix.dirname(source.path) === rootDir && isCompiledFileByFile(path, source.path, scripts, manifest);
  const folder = source.path === path ? rootDir : posix.dirname(path);
  return isReachable && folder !== outDir ? folder : undefined;
}

function ownSources(entries: Entry[]): string[] | undefined {
  const files = new Set(entries.flatMap(({ source }) => (source ? filesOf(source) : [])));
  return files.size > 0 ? [...files] : undefined;
}

/** The folder of sources, if a subpath is only built and a source there has its name. */
function guessInputs(entries: Entry[], manifest: Manifest, isBundle: boolean): string[] | undefined {
  const folder = sourceFolder(manifest);
  const lacking = entries.filter(({ source, path }) => !source && !path.endsWith("*"));
  if (!folder || lacking.length === 0 || lacking.some(({ path }) => isInside(path, folder))) return undefined;
  const files = filesIn([folder], manifest);
  const [match] = lacking.flatMap((entry) => sourcesOfBuilt(entry, files, [folder], manifest));
  if (!match) return undefined;
  if (isBundle) return [match.path];
  const others = entries
    .flatMap(({ source }) => (source ? filesOf(source) : []))
    .filter((file) => !isInside(file, folder));
  return [folder, ...new Set(others)];
}

/** With named inputs the output mirrors them, and package.json is made to follow. */
function fromInputs(
  found: Entry[],
  manifest: Manifest,
  options: Request["options"],
  home: string,
): { entries: Entry[]; layout: Layout; added: Config; files: string[] } {
  const settings = resolveOptions(options, home);
  const files = settings.inputs.map((file) => manifest.relative(file));
  const rootDir = manifest.relative(settings.rootDir);
  const roots = [rootDir, ...settings.inputFolders.map((folder) => manifest.relative(folder))];
  const entries = found.map((entry): Entry => {
    const isInput = entry.source && filesOf(entry.source).some((file) => files.includes(file));
    const matches =
      isInput || options.outFile
        ? roots.flatMap((root) => matchSource(entry, files, root) ?? [])
        : sourcesOfBuilt(entry, files, roots, manifest);
    const isBundled = options.outFile && entry.subpath === ".";
    const any = isBundled ? { path: files[0]!, stars: [], conditions: [], isStandIn: true } : undefined;
    return { ...entry, source: isInput ? entry.source : (matches[0] ?? any) };
  });
  if (!entries.some(({ source }) => source)) {
    const [entry] = found;
    throw new UsageError(
      entry
        ? `None of the inputs has the name of the entry ${entry.path}. Name the one file that it is built from, or pass --out-file to declare them all in one.`
        : `${manifest.file.name} has no JavaScript entry. Add "exports" or "main".`,
    );
  }
  // Declarations that are published from a folder already stay there.
  const pointed = commonestMirror(pairsOf(entries, manifest))?.outDir ?? "types";
  const isKept = !options.outDir && !options.outFile && !["types", "."].includes(pointed);
  const outDir = isKept ? pointed : manifest.relative(settings.outDir);
  return { entries, layout: { rootDir, outDir, named: new Map() }, added: isKept ? { outDir } : {}, files };
}
