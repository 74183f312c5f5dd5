// Finds the files that an earlier run generated and that nothing generates now.
import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { BUNDLE_MARK } from "../model/mark.js";
import { joinPath } from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { isSystemError } from "../project/system-error.js";
import { SourceFinder } from "./source-finder.js";
import { bytesAt, isMap, isOurs } from "./ownership.js";
import { holdsTests, walk } from "./walk.js";

const GENERATED_NAME = /\.d\.[cm]?ts(\.map)?$/;

/** A map comes before its declaration file, which is what shows it to be ours. */
export function findLeftovers(outputs: ReadonlySet<string>, settings: Settings): string[] {
  const others = candidates(outputs, settings).filter((path) => !outputs.has(path));
  if (others.length === 0) return [];
  const byLooseName = new Map([...outputs].map((path) => [looseName(path), path]));
  let finder: SourceFinder | undefined;

  function isLeftOver(path: string): boolean {
    const bytes = bytesAt(path);
    if (!bytes || !isOurs(path, bytes) || isSameFile(path, byLooseName.get(looseName(path)))) return false;
    if (isMap(path)) {
      const mapped = path.slice(0, -".map".length);
      return outputs.has(mapped) || (existsSync(mapped) && isLeftOver(mapped));
    }
    if (toText(bytes).split("\n", 2)[1] === BUNDLE_MARK) return false;
    finder ??= new SourceFinder(outputs, settings);
    return !finder.mayHaveSource(path);
  }

  return others
    .sort()
    .reverse()
    .filter((path) => {
      try {
        return isLeftOver(path);
      } catch (error) {
        if (isSystemError(error)) return false; // What cannot be read cannot be shown to be ours.
        throw error;
      }
    });
}

function candidates(outputs: ReadonlySet<string>, { rootDir, outDir, outFile }: Settings): string[] {
  // A bundle shares its folder with other files.
  if (outFile) return [...outputs].filter((path) => !isMap(path)).map((path) => `${path}.map`);
  const isOfThisBuild = (folder: string): boolean =>
    !existsSync(`${folder}/package.json`) &&
    (!holdsTests(folder) || existsSync(joinPath(rootDir, posix.relative(outDir, folder))));
  return [...walk(outDir, isOfThisBuild)].flatMap(([folder, entries]) =>
    entries
      .filter((entry) => entry.isFile() && GENERATED_NAME.test(entry.name))
      .map(({ name }) => joinPath(folder, name)),
  );
}

/** On macOS and Windows, `Map.d.ts` is also the file `map.d.ts`. */
const looseName = (path: string): string => path.normalize().toLowerCase();

function isSameFile(path: string, other: string | undefined): boolean {
  const inode = (file: string): bigint | undefined => statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  return other !== undefined && inode(path) === inode(other);
}
