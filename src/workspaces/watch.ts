// Watches a workspace. After any change all its packages are built in order, and the cache skips those that it leaves alone.
import { isDeepStrictEqual } from "node:util";
import { crashDiagnostic } from "../diagnostics/crash.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import { pluginFiles } from "../jsdoc/plugins/plugin-files.js";
import type { StageListener } from "../model/generated.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { BuildResult, Diagnostic, Watcher } from "../model/result.js";
import { failure } from "../output/conclude.js";
import { isGenerated } from "../project/generated.js";
import { absolute } from "../project/paths.js";
import { emptyFootprint, footprintOf } from "../watch/footprint.js";
import { type Job, type Loop, refuseFix, runInLoop } from "../watch/loop.js";
import { WatchedPaths } from "../watch/watched-paths.js";
import { findWorkspace, type Workspace } from "./find.js";
import { buildMembers, type MemberResult } from "./index.js";
import { sharedOptions } from "./options.js";

export interface WorkspaceListeners {
  /** Gets every package's result, and those of them that are new. */
  onRound(all: MemberResult[], changed: MemberResult[]): void;
  onStart?(): void;
  onStage?: StageListener;
  /** The fault is the whole workspace's, such as a damaged list of packages. */
  onFault(result: BuildResult): void;
}

export async function watchMembers(options: BuildOptions, listeners: WorkspaceListeners): Promise<Watcher> {
  refuseFix(await sharedOptions(options));
  return runInLoop(new WorkspaceJob(options, absolute(options.cwd ?? "."), listeners));
}

class WorkspaceJob implements Job {
  #last: MemberResult[] = [];
  #lastFault?: Diagnostic;
  #footprint = emptyFootprint();

  constructor(
    readonly options: BuildOptions,
    readonly cwd: string,
    readonly listeners: WorkspaceListeners,
  ) {}

  async run(changed: string[], loop: Loop): Promise<void> {
    try {
      await this.#round(loop);
    } catch (error) {
      if (changed.length === 0) throw error;
      if (loop.isClosed) return;
      this.report(
        error instanceof UsageError
          ? { code: "invalid-config", ...packageCodes["invalid-config"](error.message) }
          : crashDiagnostic(error, this.cwd),
      );
    }
  }

  matters(file: string): boolean {
    return !isGenerated(file);
  }

  report(fault: Diagnostic): void {
    if (!isDeepStrictEqual(fault, this.#lastFault)) this.listeners.onFault(failure(fault));
    this.#lastFault = fault;
  }

  async close(): Promise<void> {}

  async #round(loop: Loop): Promise<void> {
    this.listeners.onStart?.();
    const workspace = findWorkspace(this.cwd);
    await loop.cover(this.#pathsIn(workspace));
    const started = Date.now();
    const all = await buildMembers(this.options, { onStage: this.listeners.onStage });
    const comparable = ({ member, result }: MemberResult): unknown => ({ ...result, written: 0, at: member.folder });
    const before = this.#lastFault ? [] : this.#last.map(comparable);
    const changed = all.filter((each) => !before.some((old) => isDeepStrictEqual(old, comparable(each))));
    [this.#last, this.#lastFault] = [all, undefined];

    this.#footprint = footprintOf(
      all.flatMap(({ observed }) => observed ?? []),
      workspace.root,
    );
    const { config } = this.options;
    const configs = [config && absolute(this.cwd, config), ...all.map(({ settings }) => settings?.configFile)];
    const plugins = all.flatMap(({ settings }) => (settings ? pluginFiles(settings) : []));
    for (const file of [...configs, ...plugins]) if (file) this.#footprint.read.add(file);
    await loop.coverSince(this.#pathsIn(workspace), started);
    if (changed.length > 0 && !loop.isClosed) this.listeners.onRound(all, changed);
  }

  /** A package that is skipped or wrongly set up has read nothing, so each is watched whole. */
  #pathsIn({ root, members, parents }: Workspace): WatchedPaths {
    const ofInputs = this.#last.flatMap(({ settings }) => settings?.inputFolders ?? []);
    const inputFolders = [...new Set([...parents, ...members.map(({ folder }) => folder), ...ofInputs])];
    return new WatchedPaths({ cwd: root, inputFolders, configFile: `${root}/pnpm-workspace.yaml` }, this.#footprint);
  }
}
