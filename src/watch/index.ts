// Builds again when something changes. The session finds out by itself what it can reuse.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { conclude, failure } from "../output/conclude.js";
import { Session } from "../session.js";
import { loadRequest, type Request, settingsFor } from "../config/load.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import { CONFIG_NAMES } from "../config/read-config.js";
import type { Settings } from "../model/settings.js";
import { crashDiagnostic } from "../diagnostics/crash.js";
import type { BuildResult, Diagnostic, Watcher } from "../model/result.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { StageListener } from "../model/generated.js";
import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { pluginFiles } from "../jsdoc/plugins/plugin-files.js";
import { hasOwnMark } from "../project/generated.js";
import { readText } from "../project/read-text.js";
import { emptyFootprint, footprintOf } from "./footprint.js";
import { type Job, type Loop, refuseFix, runInLoop } from "./loop.js";
import { WatchedPaths } from "./watched-paths.js";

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
  return runInLoop(new PackageJob(load, request, await settingsFor(request), listeners));
}

class PackageJob implements Job {
  #session = new Session(true);
  #footprint = emptyFootprint();
  #last?: BuildResult;

  constructor(
    readonly load: () => Promise<Request>,
    /** Kept until the config changes, since to load it is to run it. */
    private request: Request | undefined,
    /** The last good ones. */
    private settings: Settings,
    readonly listeners: WatchListeners,
  ) {}

  close(): Promise<void> {
    return this.#session.close();
  }

  report(fault: Diagnostic): void {
    this.listeners.onBuild(failure(fault), this.settings);
  }

  async run(changed: string[], loop: Loop): Promise<void> {
    const isConfigChanged = changed.some((file) => this.#isConfig(file));
    const isExpected = isConfigChanged || changed.some((file) => this.#footprint.read.has(file));
    // A JSDoc config is read together with the list of its sources.
    if (isConfigChanged || (this.request?.jsdoc && changed.length)) this.request = undefined;

    this.listeners.onStart?.();
    const { result, crash } = await this.#attempt(loop);
    // A file that had no bearing is not worth a report, and it may be the log of these very reports.
    const isNews = isExpected || !isDeepStrictEqual({ ...result, written: 0 }, { ...this.#last, written: 0 });
    this.#last = result;
    this.listeners.onEnd?.();
    if (isNews && !loop.isClosed) this.listeners.onBuild(result, this.settings, crash);
    if (result.files.length > 0 && !loop.isClosed) await this.#session.warmUp(this.settings);
  }

  async #attempt(loop: Loop): Promise<{ result: BuildResult; crash?: unknown }> {
    try {
      this.request ??= await this.load();
      const settings = (this.settings = await settingsFor(this.request));
      await loop.cover(new WatchedPaths(settings, this.#footprint));
      const started = Date.now();
      const generated = await this.#session.generate(settings, this.listeners.onStage);
      this.#footprint = footprintOf([this.#session.observed], settings.cwd);
      for (const file of [...generated.sources, ...pluginFiles(settings)]) this.#footprint.read.add(file);
      await loop.coverSince(new WatchedPaths(settings, this.#footprint), started);
      const finalSettings = loop.isClosed ? { ...settings, write: false } : settings;
      return { result: conclude(generated, finalSettings, this.listeners.onStage) };
    } catch (error) {
      if (error instanceof UsageError) {
        // The cure may be a folder that does not exist yet.
        await loop.cover(new WatchedPaths(this.settings, this.#footprint, true));
        return { result: failure({ code: "invalid-config", ...packageCodes["invalid-config"](error.message) }) };
      }
      // What it remembers may be half made.
      await this.#session.close();
      this.#session = new Session(true);
      return { result: failure(crashDiagnostic(error, this.settings.cwd)), crash: error };
    }
  }

  #isConfig(file: string): boolean {
    return file === this.settings.configFile || [...CONFIG_NAMES, "package.json"].includes(posix.basename(file));
  }

  matters(file: string): boolean {
    if (this.#footprint.read.has(file) || !/\.d\.[cm]?ts$/.test(file)) return true;
    try {
      return existsSync(file) && !hasOwnMark(file, readText(file), this.settings.owner);
    } catch {
      return false;
    }
  }
}
