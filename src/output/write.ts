// Replaces and deletes files, all or none.
import { chmodSync, mkdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { absolute, isInside, joinPath } from "../project/paths.js";
import { bytesAt } from "./ownership.js";
import { rename } from "./rename.js";
import { entriesOf } from "./walk.js";

export interface Replacement {
  path: string;
  text: string | Buffer;
  /** What the file holds now. */
  before?: Buffer;
}

export interface Failure {
  path: string;
  error: unknown;
}

const TEMPORARY_NAME = /^\.doclet-dts-(\d+)-\w+\.tmp$/;

/**
 * Every text is written to a temporary file beside its own before any is renamed, so a full disk changes nothing, and a
 * reader never sees half a file.
 */
export function replaceFiles(replacements: Replacement[], deletions: string[] = []): Failure | undefined {
  const temporaries: string[] = [];
  /** Each folder in use, with the topmost one that had to be made for it. */
  const folders = new Map<string, string | undefined>();
  const done: Pick<Replacement, "path" | "before">[] = [];
  let path = "";
  try {
    for (const replacement of replacements) {
      path = replacement.path;
      const folder = posix.dirname(path);
      if (!folders.has(folder)) folders.set(folder, mkdirSync(folder, { recursive: true }));
      const temporary = temporaryFileIn(folder);
      temporaries.push(temporary);
      writeFileSync(temporary, replacement.text, { flag: "wx" });
      if (replacement.before) attempt(() => chmodSync(temporary, statSync(path).mode));
    }
    // Deletions go first. If the build is killed, the old marks of the other files still show what is left over.
    for (path of deletions) {
      const before = bytesAt(path);
      rmSync(path, { force: true });
      done.push({ path, before });
    }
    for (const [index, replacement] of replacements.entries()) {
      path = replacement.path;
      rename(temporaries[index]!, path);
      done.push(replacement);
    }
    return undefined;
  } catch (error) {
    for (const temporary of temporaries) attempt(() => rmSync(temporary));
    for (const earlier of done) attempt(() => restore(earlier));
    for (const [folder, top] of [...folders].reverse()) if (top) removeEmptyFolders(folder, absolute(top, ".."));
    return { path, error };
  }
}

function temporaryFileIn(folder: string): string {
  return joinPath(folder, `.doclet-dts-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

function restore({ path, before }: Pick<Replacement, "path" | "before">): void {
  if (!before) return rmSync(path);
  const temporary = temporaryFileIn(posix.dirname(path));
  writeFileSync(temporary, before, { flag: "wx" });
  rename(temporary, path);
}

/** From `folder` up to `stop`, which stays. */
export function removeEmptyFolders(folder: string, stop: string): void {
  let each = folder;
  while (each !== stop && isInside(each, stop) && attempt(() => rmdirSync(each))) each = posix.dirname(each);
}

/** The temporary files of a run that was killed. Those of a run that is still going stay. */
export function removeAbandonedTemporaries(folders: Iterable<string>): void {
  for (const folder of folders) {
    for (const { name } of entriesOf(folder)) {
      const pid = TEMPORARY_NAME.exec(name)?.[1];
      if (pid && !isRunning(Number(pid))) attempt(() => rmSync(joinPath(folder, name)));
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only asks.
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** For tidying, whose failure must not hide the outcome of the run. */
function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
