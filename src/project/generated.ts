// Gives a generated file its mark, and reads from a file's mark where it came from.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { type Mark, parseMark, parseUnnamedMark, printMark } from "../model/mark.js";
import type { Owner } from "../model/settings.js";
import { realPath, statOf } from "./disk.js";
import { observe } from "./observations.js";
import { absolute, foldersUpFrom, isInside, isOverrideFile, joinPath, looseName } from "./paths.js";
import { toText } from "./read-text.js";

/** A mark that stands where it was written. Its paths are absolute, and started from `home`. */
export interface Origin extends Omit<Mark, "file"> {
  home: string;
}

export function markFor(file: string, source: string, isImported: boolean, owner: Owner): string {
  const { home, input, output, outside } = owner;
  const inProject = (path: string): string => posix.relative(home, path) || ".";
  const inOutput = (path: string): string =>
    outside && isInside(path, outside.folder)
      ? posix.join(outside.label, posix.relative(outside.folder, path))
      : inProject(path);
  return printMark({
    source: inProject(source),
    file: inOutput(file),
    isImported,
    input: inProject(input),
    output: inOutput(output),
  });
}

/** Nothing for a copy. A file outside its project is known only to a build of that project, the `reader`. */
export function originOf(file: string, text: string, reader?: Owner): Origin | undefined {
  const mark = parseMark(text);
  if (!mark) return undefined;
  const outside = reader?.outside && isInside(mark.file, reader.outside.label) ? reader.outside : undefined;
  const isAtHome = reader && (outside || file === `${reader.home}/${mark.file}`);
  const home = isAtHome ? reader.home : (homeOf(file, mark) ?? homeOf(realPath(file), mark));
  if (home === undefined) return undefined;
  const inOutput = (path: string): string =>
    outside ? absolute(outside.folder, posix.relative(outside.label, path)) : absolute(home, path);
  if (outside && looseName(inOutput(mark.file)) !== looseName(file)) return undefined;
  const [source, input] = [absolute(home, mark.source), absolute(home, mark.input)];
  return { home, source, input, output: inOutput(mark.output), isImported: mark.isImported };
}

/** The folder from which the mark's path leads to the file. `backup/types/a.d.ts` has none, since `backup` is no package. */
function homeOf(file: string, mark: Mark): string | undefined {
  const folders = foldersUpFrom(posix.dirname(file));
  const home = folders[mark.file.split("/").length - 1];
  if (home === undefined || looseName(joinPath(home, mark.file)) !== looseName(file)) return undefined;
  return (projectAround(home) ?? home) === home ? home : undefined;
}

/** The nearest package or repository. A package.json above a repository, as in a user's home, is the machine's own. */
export function projectAround(folder: string): string | undefined {
  const holds = (each: string, name: string): boolean => statOf(joinPath(each, name)) !== undefined;
  const folders = foldersUpFrom(folder);
  // Outside any package, a copy of the project without its `.git` must give the same marks.
  if (!folders.some((each) => holds(each, "package.json"))) return undefined;
  return folders.find((each) => holds(each, "package.json") || holds(each, ".git"));
}

/** The old mark does not say where it was written, but we never wrote an override. */
export function hasOwnMark(file: string, text: string, reader?: Owner): boolean {
  return parseUnnamedMark(text) ? !isOverrideFile(file) : originOf(file, text, reader) !== undefined;
}

/** Whether a declaration file is one of ours. One that cannot be read is not, and is reported when it is loaded. */
export function isGenerated(file: string): boolean {
  let isMarked = false;
  try {
    isMarked = hasOwnMark(file, toText(readFileSync(file)));
  } catch {
    // An unreadable file is not ours.
  }
  observe("generated", file, () => String(isMarked));
  return isMarked;
}
