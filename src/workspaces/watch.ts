// Watches a workspace. After any change all its packages are built in order, and the cache skips those that it leaves alone.
import { isDeepStrictEqual } from "node:util";
import { crashDiagnostic } from "../diagnostics/crash.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { StageListener } from "../model/generated.js";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { BuildResult, Diagnostic, Watcher } from "../model/result.js";
import { failure } from "../output/conclude.js";
import { absolute } from "../project/paths.js";
import { isGenerated } from "../project/generated.js";
import { listen } from "../watch/listen.js";
import { refuseFix, started } from "../watch/start.js";
import { WatchedPaths } from "../watch/watched-paths.js";
import { findWorkspace } from "./find.js";
import { buildMembers, type MemberResult } from "./index.js";
import { sharedOptions } from "./options.js";

const SETTLE_MILLISECONDS = 30;

export interface WorkspaceListeners {
  /** Gets every package's result, and those of them that are new. */
  onRound(all: MemberResult[], changed: MemberResult[]): void;
  onStage?: StageListener;
  /** The fault is the whole workspace's, such as a damaged list of packages. */
  onFault(result: BuildResult): void;
}

export async function watchMembers(options: BuildOptions, listeners: WorkspaceListeners): Promise<Watcher> {
  refuseFix(await sharedOptions(options));
  const loop = new WorkspaceLoop(options, absolute(options.cwd ?? "."), listeners);
  return started(loop);
}

class WorkspaceLoop {
  #last: MemberResult[] = [];
  #lastFault?: Diagnostic;
  #watched?: { paths: WatchedPaths; watcher: Watcher };
  #hasNewFolder = false;
  #isClosed = false;
  #timer?: NodeJS.Timeout;
  #rounds: Promise<void> = Promise.resolve();

  constructor(
    readonly options: BuildOptions,
    readonly cwd: string,
    readonly listeners: WorkspaceListeners,
  ) {}

  start(): Promise<void> {
    return (this.#rounds = this.#round());
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#rounds.catch(() => {});
    await this.#watched?.watcher.close();
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    this.#timer = setTimeout(() => {
      this.#rounds = this.#rounds.then(() => this.#round()).catch((error: unknown) => this.#fail(error));
    }, SETTLE_MILLISECONDS);
  }

  async #round(): Promise<void> {
    if (this.#isClosed) return;
    await this.#listen();
    const all = await buildMembers(this.options, { onStage: this.listeners.onStage });
    const comparable = ({ member, result }: MemberResult): unknown => ({ ...result, written: 0, at: member.folder });
    const before = this.#lastFault ? [] : this.#last.map(comparable);
    const changed = all.filter((each) => !before.some((old) => isDeepStrictEqual(old, comparable(each))));
    [this.#last, this.#lastFault] = [all, undefined];
    if (changed.length > 0 && !this.#isClosed) this.listeners.onRound(all, changed);
  }

  async #listen(): Promise<void> {
    const { root, members, parents } = findWorkspace(this.cwd);
    const inputFolders = [...parents, ...members.map(({ folder }) => folder)];
    const paths = new WatchedPaths({ cwd: root, inputFolders }, [`${root}/pnpm-workspace.yaml`]);
    if (this.#watched?.paths.covers(paths) && !this.#hasNewFolder) return;
    this.#hasNewFolder = false;
    // chokidar's watchers share what they know of a path, so the old one must go first. A build follows in any case.
    await this.#watched?.watcher.close();
    const onChange = (file: string): void => void (isGenerated(file) || this.#schedule());
    const onNewFolder = (): void => {
      this.#hasNewFolder = true;
      this.#schedule();
    };
    const onError = (error: unknown): void =>
      this.#report({ code: "watch-failed", ...packageCodes["watch-failed"]((error as Error).message) });
    this.#watched = { paths, watcher: await listen(paths, onChange, onNewFolder, onError) };
  }

  #fail(error: unknown): void {
    this.#report(
      error instanceof UsageError
        ? { code: "invalid-config", ...packageCodes["invalid-config"](error.message) }
        : crashDiagnostic(error, this.cwd),
    );
  }

  #report(fault: Diagnostic): void {
    // The system's limit on watched files gives an error for each file.
    const isRepeat =
      fault.code === "watch-failed" ? this.#lastFault?.code === fault.code : isDeepStrictEqual(fault, this.#lastFault);
    this.#lastFault = fault;
    if (!isRepeat && !this.#isClosed) this.listeners.onFault(failure(fault));
  }
}
