// Finds the files that an earlier build generated and that nothing generates now.
import { statSync } from "node:fs";
import { posix } from "node:path";
import { stringsIn } from "../model/json.js";
import { parseUnnamedMark, withoutMark } from "../model/mark.js";
import type { OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import type { Origin } from "../project/generated.js";
import { Packages } from "../project/packages.js";
import {
  absolute,
  declarationName,
  foldersUpFrom,
  isInside,
  joinPath,
  looseName,
  SOURCE_ENDINGS,
  withoutExtension,
} from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { isSystemError } from "../project/system-error.js";
import { scriptBeside } from "../project/twins.js";
import { type EarlierFile, type EarlierOutput, startOfGlob } from "./earlier.js";
import { bytesAt, isMap, isOurs, withoutMap } from "./ownership.js";
import { reachedFrom } from "./references.js";

/** A map comes before its declaration file, which is what shows it to be ours. */
export function findLeftovers(earlier: EarlierOutput, outputs: OutputFile[], sources: string[]): string[] {
  const { files, current, settings } = earlier;
  const written = new Map([...current.keys()].map((path) => [looseName(path), path]));
  const others = [...files.values()].filter(
    ({ path }) => !current.has(path) && !isSameFile(path, written.get(looseName(path))),
  );
  const isStale = ({ path, text, origin }: EarlierFile): boolean =>
    origin ? earlier.isOwn(origin) || hasLostSource(origin, settings) : isOldLeftover(path, text, earlier, sources);
  const released = releasedImports(earlier, others);
  const stale = others.filter((file) => isStale(file) || released.includes(file) || isRenamed(file, outputs, settings));
  const needed = neededByOtherBuilds(stale, others);
  const unwanted = stale
    .map(({ path }) => path)
    .filter((path) => !needed.has(path) && !sources.includes(path) && !isBaseline(path, settings));

  const maps = new Set(outputs.map(({ path }) => path).filter(isMap));
  const unmapped = [...current.keys()].filter((path) => earlier.maps.has(`${path}.map`) && !maps.has(`${path}.map`));
  const oldMaps = [...unwanted, ...unmapped].map((path) => `${path}.map`).filter((path) => isOurFile(path, settings));
  const orphans = [...earlier.maps].filter((path) => !current.has(withoutMap(path)) && isOrphanMap(path, settings));
  return [...oldMaps, ...orphans, ...unwanted].sort().reverse();
}

/** The files to which package.json still sends consumers. */
export function namedByManifest(paths: string[], { owner }: Settings): string[] {
  const around = paths.length > 0 ? new Packages().around(owner.input) : undefined;
  if (!around) return [];
  const { types, typings, exports } = around.manifest as Record<string, unknown>;
  const named = stringsIn([types, typings, exports]).map((path) => joinPath(around.folder, path));
  return paths.filter((path) => named.includes(path));
}

/** No build can write such a file again, so it does not matter which one did. A bundle's source may be a glob. */
function hasLostSource({ source, home, input, output }: Origin, { owner }: Settings): boolean {
  if (home !== owner.home && output !== owner.output) return false;
  return !statOf(source === input ? startOfGlob(source, home) : source);
}

/**
 * Two commands may bundle the same sources in two ways. So a bundle counts as renamed only if its neighbour now holds
 * the very same declarations, and nothing leads consumers to it.
 */
function isRenamed({ path, text, origin }: EarlierFile, outputs: OutputFile[], settings: Settings): boolean {
  const { owner, outDir, outFile } = settings;
  const isBundle = origin !== undefined && declarationName(origin.output) === origin.output;
  if (!outFile || !isBundle || origin.input !== owner.input || posix.dirname(path) !== outDir) return false;
  const declarationsIn = (each: string): string => withoutMark(each).replace(/^\/\/# sourceMappingURL=.*\n/m, "");
  const hasSuccessor = outputs.some(
    (each) => posix.extname(each.path) === posix.extname(path) && declarationsIn(each.text) === declarationsIn(text),
  );
  return hasSuccessor && !scriptBeside(path) && namedByManifest([path], settings).length === 0;
}

/** What another build imported, and this one needed too until now. That build may have kept it only for this one. */
function releasedImports(earlier: EarlierOutput, others: EarlierFile[]): EarlierFile[] {
  const imports = others.filter(({ origin }) => origin?.isImported && !earlier.isOwn(origin));
  if (imports.length === 0) return [];
  const own = [...earlier.files.values()].filter(({ origin }) => origin && earlier.isOwn(origin));
  const starts = own.map(({ path }) => path);
  const needed = reachedFrom(starts, (path) => earlier.files.get(path)?.text);
  return imports.filter(({ path }) => needed.has(path));
}

/** Two builds may import one source, and share its file. It stays until neither needs it. */
function neededByOtherBuilds(stale: EarlierFile[], all: EarlierFile[]): Set<string> {
  const living = stale.filter(({ origin }) => origin && statOf(origin.source));
  const kept = living.length > 0 ? all.filter((file) => file.origin && !stale.includes(file)) : [];
  if (kept.length === 0) return new Set();
  const texts = new Map([...living, ...kept].map(({ path, text }) => [path, text]));
  const starts = kept.map(({ path }) => path);
  return new Set([...reachedFrom(starts, (path) => texts.get(path))].filter((path) => texts.has(path)));
}

/** What `compare` has read. If it names the output folder itself, the old declarations are meant to be replaced. */
function isBaseline(path: string, { compare, outDir }: Settings): boolean {
  if (!compare) return false;
  const files = compare.entries.map(({ file }) => file);
  const folders = [compare.folder, ...files.map((file) => posix.dirname(file))];
  return (
    files.includes(path) || folders.some((folder) => folder && !isInside(outDir, folder) && isInside(path, folder))
  );
}

/** The old mark names no source, so the file's own path must stand for that. */
function isOldLeftover(path: string, text: string, { current, settings }: EarlierOutput, sources: string[]): boolean {
  const { rootDir, outDir, outFile, owner, inputs, passedOver } = settings;
  if (outFile || !isInside(path, outDir) || parseUnnamedMark(text)!.isBundle) return false;
  const stem = posix.relative(outDir, withoutExtension(path)).replaceAll(/(?<=^|\/)_parent(?=\/)/g, "..");
  const source = SOURCE_ENDINGS.map((ending) => absolute(rootDir, stem + ending)).find(
    (each) => statOf(each) && !parseUnnamedMark(bytesAt(each)?.toString() ?? ""),
  );
  if (source)
    return [sources, inputs, passedOver].some((list) => list.includes(source)) || isInside(source, owner.input);

  // A folder to which this build writes nothing may hold a copy of the output, or that of another build.
  const outputs = [...current.keys()];
  const unused = foldersUpFrom(posix.dirname(path)).filter(
    (folder) => folder !== outDir && isInside(folder, outDir) && !outputs.some((each) => isInside(each, folder)),
  );
  const holdsOutput = (folder: string): boolean =>
    outputs.every((each) => statOf(joinPath(folder, posix.relative(outDir, each))));
  return !unused.some((folder) => isInside(rootDir, outDir) || statOf(`${folder}/package.json`) || holdsOutput(folder));
}

/** With its declaration file gone, a map is known by its keys, which differ from tsc's, and by leading to our sources. */
function isOrphanMap(path: string, settings: Settings): boolean {
  const mapped = withoutMap(path);
  if (declarationName(mapped) !== mapped || statOf(mapped) || !isOurFile(path, settings)) return false;
  const map = JSON.parse(toText(bytesAt(path)!)) as Record<string, unknown>;
  const isSource = (source: string): boolean => isInside(absolute(posix.dirname(path), source), settings.rootDir);
  return Object.keys(map).join() === "version,file,sources,names,mappings" && stringsIn(map.sources).every(isSource);
}

function isOurFile(path: string, { owner }: Settings): boolean {
  try {
    const bytes = statOf(path) && bytesAt(path);
    return bytes !== undefined && isOurs(path, bytes, owner);
  } catch (error) {
    if (isSystemError(error)) return false;
    throw error;
  }
}

function isSameFile(path: string, other: string | undefined): boolean {
  const inode = (file: string): bigint | undefined => statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  return other !== undefined && inode(path) === inode(other);
}
