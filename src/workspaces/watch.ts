// Watches a workspace. After any change all its packages are built in order, and the cache skips those that it leaves alone.
import { isDeepStrictEqual } from "node:util";
import { type BuildOptions, UsageError } from "../model/options.js";
import type { Watcher } from "../model/result.js";
import { absolute } from "../project/paths.js";
import { isGenerated } from "../project/read-text.js";
import { listen } from "../watch/listen.js";
import { WatchedPaths } from "../watch/watched-paths.js";
import { findWorkspace } from "./find.js";
import { buildMembers, type MemberResult } from "./index.js";

const SETTLE_MILLISECONDS = 30;

/** `onRound` gets every package's result, and those of them that are new. */
export async function watchMembers(
  options: BuildOptions,
  onRound: (all: MemberResult[], changed: MemberResult[]) => void,
): Promise<Watcher> {
  if (options.fix) throw new UsageError("--fix does not go with --watch, since it would edit files as they are typed.");
  const { members } = findWorkspace(absolute(options.cwd ?? "."));
  let last: MemberResult[] = [];
  let watchers: Watcher[] = [];
  let isClosed = false;
  let timer: NodeJS.Timeout | undefined;
  let rounds: Promise<void> = Promise.resolve();

  async function round(): Promise<void> {
    const all = await buildMembers(options);
    const isSame = ({ member, result }: MemberResult): boolean =>
      last.some(
        (each) =>
          each.member.folder === member.folder &&
          isDeepStrictEqual({ ...each.result, written: 0 }, { ...result, written: 0 }),
      );
    const changed = all.filter((each) => !isSame(each));
    last = all;
    if (changed.length > 0 && !isClosed) onRound(all, changed);
  }

  async function listenToAll(): Promise<void> {
    const old = watchers;
    const paths = new WatchedPaths(
      { cwd: absolute(options.cwd ?? "."), inputFolders: members.map(({ folder }) => folder) },
      [],
    );
    const onChange = (file: string): void => void (isGenerated(file) || schedule(false));
    watchers = [
      await listen(
        paths,
        onChange,
        () => schedule(true),
        () => {},
      ),
    ];
    await Promise.all(old.map((each) => each.close()));
  }

  let mustListenAgain = false;
  function schedule(hasNewFolder: boolean): void {
    mustListenAgain ||= hasNewFolder;
    clearTimeout(timer);
    const next = async (): Promise<void> => {
      const isStale = mustListenAgain;
      mustListenAgain = false;
      if (isStale && !isClosed) await listenToAll();
      if (!isClosed) await round();
    };
    // A manifest that is being edited may be broken for a while.
    if (!isClosed) timer = setTimeout(() => void (rounds = rounds.then(next).catch(() => {})), SETTLE_MILLISECONDS);
  }

  async function close(): Promise<void> {
    isClosed = true;
    clearTimeout(timer);
    await rounds.catch(() => {});
    await Promise.all(watchers.map((each) => each.close()));
  }

  await listenToAll();
  await (rounds = round()).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { close };
}
