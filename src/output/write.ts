// Replaces files, all or none.
import { chmodSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { absolute, isInside, joinPath } from "../project/paths.js";
import { entriesOf } from "./walk.js";

export interface Change {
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
export function replaceFiles(changes: Change[]): Failure | undefined {
  const temporaries: string[] = [];
  /** Each folder in use, with the topmost one that had to be made for it. */
  const folders = new Map<string, string | undefined>();
  const replaced: Change[] = [];
  let path = "";
  try {
    for (const change of changes) {
      path = change.path;
      const folder = posix.dirname(path);
      if (!folders.has(folder)) folders.set(folder, mkdirSync(folder, { recursive: true }));
      const temporary = temporaryFileIn(folder);
      temporaries.push(temporary);
      writeFileSync(temporary, change.text, { flag: "wx" });
      if (change.before) attempt(() => chmodSync(temporary, statSync(path).mode));
    }
    for (const [index, change] of changes.entries()) {
      path = change.path;
      renameSync(temporaries[index]!, path);
      replaced.push(change);
    }
    return undefined;
  } catch (error) {
    for (const temporary of temporaries) attempt(() => rmSync(temporary));
    for (const change of replaced) attempt(() => undo(change));
    for (const [folder, top] of [...folders].reverse()) if (top) removeEmptyFolders(folder, absolute(top, ".."));
    return { path, error };
  }
}

function temporaryFileIn(folder: string): string {
  return joinPath(folder, `.doclet-dts-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

function undo({ path, before }: Change): void {
  if (!before) return rmSync(path);
  const temporary = temporaryFileIn(posix.dirname(path));
  writeFileSync(temporary, before, { flag: "wx" });
  renameSync(temporary, path);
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
