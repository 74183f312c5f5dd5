// Runs a job again whenever the part of the disk that it depends on changes.
import { statSync } from "node:fs";
import { packageCodes } from "../diagnostics/package-codes.js";
import { UsageError } from "../model/options.js";
import type { Diagnostic, Watcher } from "../model/result.js";
import { listen } from "./listen.js";
import type { WatchedPaths } from "./watched-paths.js";

/** Long enough for an editor to finish one save. */
const SETTLE_MILLISECONDS = 10;

/** One package's build, or a workspace's. */
export interface Job {
  /** Builds and reports. The first run has no `changed` files, and only it may reject. */
  run(changed: string[], loop: Loop): Promise<void>;
  /** Whether a change to a watched file may change the output. One to our own output does not. */
  matters(file: string): boolean;
  report(fault: Diagnostic): void;
  close(): Promise<void>;
}

export function refuseFix({ fix }: { fix?: boolean }): void {
  if (fix) throw new UsageError("--fix does not go with --watch, since it would edit files as they are typed.");
}

/** Resolves after the first run. A loop that fails to start leaves nothing open. */
export async function runInLoop(job: Job): Promise<Watcher> {
  const loop = new Loop(job);
  try {
    await loop.start();
  } catch (error) {
    await loop.close();
    throw error;
  }
  return { close: () => loop.close() };
}

export class Loop {
  isClosed = false;
  #watched?: { paths: WatchedPaths; watcher: Watcher };
  /** What the job depends on now, which may be less than is watched. */
  #wanted?: WatchedPaths;
  #changed = new Set<string>();
  #timer?: NodeJS.Timeout;
  #running?: Promise<void>;
  #hasNewFolder = false;

  constructor(readonly job: Job) {}

  start(): Promise<void> {
    return this.#run([]);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.#timer);
    await this.#running?.catch(() => {});
    await Promise.all([this.#watched?.watcher.close(), this.job.close()]);
  }

  /** After a build that began at `started`. A file that was not watched yet may have changed since. */
  async coverSince(paths: WatchedPaths, started: number): Promise<void> {
    const before = this.#watched?.paths;
    await this.cover(paths);
    if (this.#watched?.paths === before) return;
    for (const file of paths.read) {
      const changedAt = statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? started;
      if (changedAt >= started) this.#note(file);
    }
  }

  async cover(paths: WatchedPaths): Promise<void> {
    const before = this.#watched;
    this.#wanted = paths;
    if (before?.paths.covers(paths) && !this.#hasNewFolder) return;
    // chokidar's watchers share what they know of a path, so the deaf one must go first. A build follows in any case.
    if (this.#hasNewFolder) await before?.watcher.close();
    this.#hasNewFolder = false;
    const onNewFolder = (folder: string): void => {
      this.#hasNewFolder = true;
      this.#note(folder);
    };
    let hasFailed = false;
    const onError = (error: unknown): void => {
      // The system's limit on watched files gives an error for each file.
      if (hasFailed || this.isClosed) return;
      hasFailed = true;
      this.job.report({ code: "watch-failed", ...packageCodes["watch-failed"]((error as Error).message) });
    };
    this.#watched = { paths, watcher: await listen(paths, (file) => this.#note(file), onNewFolder, onError) };
    await before?.watcher.close();
  }

  #note(file: string): void {
    this.#changed.add(file);
    clearTimeout(this.#timer);
    if (this.#running || this.isClosed) return;
    this.#timer = setTimeout(() => this.#runIfNeeded(), SETTLE_MILLISECONDS);
  }

  #runIfNeeded(): void {
    const isWanted = (path: string): boolean => this.#wanted!.hasFile(path) || this.#wanted!.hasFolder(path);
    const changed = [...this.#changed].filter((path) => isWanted(path) && this.job.matters(path));
    this.#changed.clear();
    if (changed.length > 0) void this.#run(changed);
  }

  #run(changed: string[]): Promise<void> {
    this.#running = this.job.run(changed, this).finally(() => {
      this.#running = undefined;
      const [waiting] = this.#changed;
      if (waiting) this.#note(waiting);
    });
    return this.#running;
  }
}
