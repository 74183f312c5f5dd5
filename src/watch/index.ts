// Builds again when something changes. The session finds out by itself what it can reuse.
import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { conclude, failure } from "../output/conclude.js";
import { Session } from "../session.js";
import { loadRequest, type Request, settingsFor } from "../config/load.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import { CONFIG_NAMES } from "../config/read-config.js";
import type { Settings } from "../model/settings.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import type { BuildResult, Watcher } from "../model/result.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { StageListener } from "../model/generated.js";
import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { pluginFiles } from "../jsdoc/plugins/plugin-files.js";
import { hasOwnMark } from "../project/generated.js";
import { SCRIPT } from "../package/manifest.js";
import { ownFilesIn } from "../project/observations.js";
import { isInside } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { listen } from "./listen.js";
import { refuseFix, started } from "./start.js";
import { WatchedPaths } from "./watched-paths.js";

/** Long enough for an editor to finish one save. */
const SETTLE_MILLISECONDS = 10;

export interface WatchListeners {
  onStart?(): void;
  onStage?: StageListener;
  /** `crash` is what was thrown, if the build ended in a bug of ours. */
  onBuild(result: BuildResult, settings: Settings, crash?: unknown): void;
  /** A build has ended, whether or not it had anything new to report. */
  onEnd?(): void;
}

export async function startWatching(
  options: BuildOptions,
  request: Request,
  listeners: WatchListeners,
  jsdocFlags?: JsdocFlags,
): Promise<Watcher> {
  refuseFix(request.options);
  // The process may change its working folder later.
  const load = (): Promise<Request> => loadRequest({ ...options, cwd: request.options.cwd }, jsdocFlags);
  const loop = new WatchLoop(load, request, await settingsFor(request), listeners);
  return started(loop);
}

class WatchLoop {
  #session = new Session(true);
  #watched?: { paths: WatchedPaths; watcher: Watcher };
  /** With the other files that the last build read. */
  #sources = new Set<string>();
  #changed = new Set<string>();
  #last?: BuildResult;
  #timer?: NodeJS.Timeout;
  #running?: Promise<void>;
  #isClosed = false;
  #hasNewFolder = false;

  constructor(
    readonly load: () => Promise<Request>,
    /** Kept until the config changes, since to load it is to run it. */
    private request: Request | undefined,
    /** The last good ones. */
    private settings: Settings,
    readonly listeners: WatchListeners,
  ) {}

  start(): Promise<void> {
    return this.#run();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#running?.catch(() => {});
    await Promise.all([this.#watched?.watcher.close(), this.#session.close()]);
  }

  #note(file: string): void {
    this.#changed.add(file);
    clearTimeout(this.#timer);
    if (this.#running || this.#isClosed) return;
    this.#timer = setTimeout(() => void this.#run(), SETTLE_MILLISECONDS);
  }

  #run(): Promise<void> {
    this.#running = this.#rebuild().finally(() => {
      this.#running = undefined;
      const [waiting] = this.#changed;
      if (waiting) this.#note(waiting);
    });
    return this.#running;
  }

  async #rebuild(): Promise<void> {
    const changed = [...this.#changed].filter((file) => this.#matters(file));
    this.#changed.clear();
    if (this.#last && changed.length === 0) return;
    const isConfigChanged = changed.some((file) => this.#isConfig(file));
    const isExpected = isConfigChanged || changed.some((file) => this.#sources.has(file));
    // A JSDoc config is read together with the list of its sources.
    if (isConfigChanged || (this.request?.jsdoc && changed.length)) this.request = undefined;

    this.listeners.onStart?.();
    const { result, crash } = await this.#attempt();
    // A file that had no bearing is not worth a report, and it may be the log of these very reports.
    const isNews = isExpected || !isDeepStrictEqual({ ...result, written: 0 }, { ...this.#last, written: 0 });
    this.#last = result;
    this.listeners.onEnd?.();
    if (isNews && !this.#isClosed) this.listeners.onBuild(result, this.settings, crash);
    if (result.files.length > 0 && !this.#isClosed) await this.#session.warmUp(this.settings);
  }

  async #attempt(): Promise<{ result: BuildResult; crash?: unknown }> {
    try {
      this.request ??= await this.load();
      const settings = (this.settings = await settingsFor(this.request));
      await this.#cover(new WatchedPaths(settings, this.#sources));
      const started = Date.now();
      const generated = await this.#session.generate(settings, this.listeners.onStage);
      const { read, absent } = ownFilesIn(this.#session.observed);
      this.#sources = new Set([...generated.sources, ...read, ...pluginFiles(settings)]);
      const awaited = absent.filter((file) => SCRIPT.test(file) && isInside(file, settings.cwd));
      if (await this.#cover(new WatchedPaths(settings, [...this.#sources, ...awaited]))) {
        // A source in a folder that was not watched yet may have changed during the build.
        for (const file of this.#sources)
          if ((statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? started) >= started) this.#note(file);
      }
      const finalSettings = this.#isClosed ? { ...settings, write: false } : settings;
      return { result: conclude(generated, finalSettings, this.listeners.onStage) };
    } catch (error) {
      if (error instanceof UsageError) {
        // The cure may be a folder that does not exist yet.
        await this.#cover(new WatchedPaths(this.settings, this.#sources, true));
        return { result: failure({ code: "invalid-config", ...packageCodes["invalid-config"](error.message) }) };
      }
      // What it remembers may be half made.
      await this.#session.close();
      this.#session = new Session(true);
      return { result: failure(crashDiagnostic(error, this.settings.cwd)), crash: error };
    }
  }

  /** Whether it had to watch more than before. */
  async #cover(paths: WatchedPaths): Promise<boolean> {
    const before = this.#watched;
    if (before?.paths.covers(paths) && !this.#hasNewFolder) return false;
    // chokidar's watchers share what they know of a path, so the deaf one must go first. A build follows in any case.
    if (this.#hasNewFolder) await before?.watcher.close();
    this.#hasNewFolder = false;
    const onNewFolder = (folder: string): void => {
      this.#hasNewFolder = true;
      this.#note(folder);
    };
    let hasFailed = false;
    const onError = (error: unknown): void => {
      if (hasFailed || this.#isClosed) return;
      hasFailed = true;
      const wording = packageCodes["watch-failed"]((error as Error).message);
      this.listeners.onBuild(failure({ code: "watch-failed", ...wording }), this.settings);
    };
    this.#watched = { paths, watcher: await listen(paths, (file) => this.#note(file), onNewFolder, onError) };
    await before?.watcher.close();
    return true;
  }

  #isConfig(file: string): boolean {
    return file === this.settings.configFile || [...CONFIG_NAMES, "package.json"].includes(posix.basename(file));
  }

  /** Whether a change to the file may change the output. One to our own output does not. */
  #matters(file: string): boolean {
    if (this.#sources.has(file) || !/\.d\.[cm]?ts$/.test(file)) return true;
    try {
      return existsSync(file) && !hasOwnMark(file, readText(file), this.settings.owner);
    } catch {
      return false;
    }
  }
}
