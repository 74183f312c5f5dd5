// Builds again when something changes. The builder finds out by itself what it can reuse.
import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { conclude } from "../build.js";
import { Builder } from "../session.js";
import { loadRequest, type Request, settingsFor } from "../config/load.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import { CONFIG_NAMES } from "../config/read-config.js";
import type { Settings } from "../model/settings.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import type { BuildResult, Diagnostic, Watcher } from "../model/result.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { StageListener } from "../pipeline.js";
import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { pluginFiles } from "../jsdoc/plugins/plugin-files.js";
import { GENERATED_MARK } from "../model/mark.js";
import { SCRIPT } from "../package/manifest.js";
import { ownFilesIn } from "../project/observations.js";
import { isInside } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { listen } from "./listen.js";
import { Territory } from "./territory.js";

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
  listeners: WatchListeners,
  jsdocFlags?: JsdocFlags,
): Promise<Watcher> {
  const request = await loadRequest(options, jsdocFlags);
  // The process may change its working folder later.
  const load = (): Promise<Request> => loadRequest({ ...options, cwd: request.options.cwd }, jsdocFlags);
  const session = new Session(load, request, await settingsFor(request), listeners);
  try {
    await session.start();
  } catch (error) {
    await session.close();
    throw error;
  }
  return { close: () => session.close() };
}

class Session {
  #builder = new Builder(true);
  #watched?: { territory: Territory; watcher: Watcher };
  /** With the other files that the last build read. */
  #sources = new Set<string>();
  #changed = new Set<string>();
  #last?: BuildResult;
  #timer?: NodeJS.Timeout;
  #running?: Promise<void>;
  #isClosed = false;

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
    await Promise.all([this.#watched?.watcher.close(), this.#builder.close()]);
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
    const noted = this.#changed;
    this.#changed = new Set();
    const changed = [...noted].filter((file) => this.#matters(file));
    if (this.#last && changed.length === 0) return;
    const isConfigChanged = changed.some((file) => this.#isConfig(file));
    const isExpected = isConfigChanged || changed.some((file) => this.#sources.has(file));
    // A JSDoc config is read together with the list of its sources.
    if (isConfigChanged || (this.request?.jsdoc && changed.length)) this.request = undefined;

    this.listeners.onStart?.();
    // To look at every source takes as long as to build one, so that waits until the output is written.
    const isSave = changed.length > 0 && changed.every((file) => this.#sources.has(file));
    const untouched = isSave ? new Set([...this.#sources].filter((file) => !noted.has(file))) : undefined;
    const { result, crash } = await this.#attempt(untouched);
    // A file that had no bearing is not worth a report, and it may be the log of these very reports.
    const isNews = isExpected || !isDeepStrictEqual(result, this.#last);
    this.#last = result;
    this.listeners.onEnd?.();
    if (isNews && !this.#isClosed) this.listeners.onBuild(result, this.settings, crash);
    for (const file of untouched ? this.#builder.missed() : []) if (untouched!.has(file)) this.#note(file);
    if (result.files.length > 0 && !this.#isClosed) await this.#builder.anticipate(this.settings);
  }

  async #attempt(untouched?: Set<string>): Promise<{ result: BuildResult; crash?: unknown }> {
    try {
      this.request ??= await this.load();
      const settings = (this.settings = await settingsFor(this.request));
      await this.#cover(new Territory(settings, this.#sources));
      const started = Date.now();
      const generated = await this.#builder.generate(settings, this.listeners.onStage, untouched);
      const { read, absent } = ownFilesIn(this.#builder.observed);
      this.#sources = new Set([...generated.sources, ...read, ...pluginFiles(settings)]);
      const awaited = absent.filter((file) => SCRIPT.test(file) && isInside(file, settings.cwd));
      if (await this.#cover(new Territory(settings, [...this.#sources, ...awaited]))) {
        // A source in a folder that was not watched yet may have changed during the build.
        for (const file of this.#sources)
          if ((statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? started) >= started) this.#note(file);
      }
      const finalSettings = this.#isClosed ? { ...settings, write: false } : settings;
      return { result: conclude(generated, finalSettings, this.listeners.onStage) };
    } catch (error) {
      if (error instanceof UsageError) {
        // The cure may be a folder that does not exist yet.
        await this.#cover(new Territory(this.settings, this.#sources, true));
        return { result: failure({ code: "invalid-config", ...packageCodes["invalid-config"](error.message) }) };
      }
      // What it remembers may be half made.
      await this.#builder.close();
      this.#builder = new Builder(true);
      return { result: failure(crashDiagnostic(error, this.settings.cwd)), crash: error };
    }
  }

  /** Whether it had to watch more than before. */
  async #cover(territory: Territory): Promise<boolean> {
    const before = this.#watched;
    if (before?.territory.covers(territory)) return false;
    let hasFailed = false;
    const onError = (error: unknown): void => {
      if (hasFailed || this.#isClosed) return;
      hasFailed = true;
      const wording = packageCodes["watch-failed"]((error as Error).message);
      this.listeners.onBuild(failure({ code: "watch-failed", ...wording }), this.settings);
    };
    this.#watched = { territory, watcher: await listen(territory, (file) => this.#note(file), onError) };
    await before?.watcher.close();
    return true;
  }

  #isConfig(file: string): boolean {
    return file === this.settings.configFile || [...CONFIG_NAMES, "package.json"].includes(posix.basename(file));
  }

  /** Our own output does not. */
  #matters(file: string): boolean {
    if (this.#sources.has(file) || !/\.d\.[cm]?ts$/.test(file)) return true;
    try {
      return existsSync(file) && !readText(file).startsWith(GENERATED_MARK);
    } catch {
      return false;
    }
  }
}

function failure(diagnostic: Diagnostic): BuildResult {
  const coverage = { percent: 0, typed: 0, total: 0, untyped: [] };
  return { ok: false, files: [], diagnostics: [diagnostic], coverage, repairs: {} };
}
