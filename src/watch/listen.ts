// Hears of changes on the disk.
import { watch } from "chokidar";
import { statOf } from "../project/disk.js";
import { absolute, joinPath } from "../project/paths.js";
import type { Watcher } from "../model/result.js";
import type { WatchedPaths } from "./watched-paths.js";

/**
 * Resolves once no change can be missed. One change may be told more than once. chokidar goes deaf to a folder that
 * is deleted and made again, so after `onNewFolder` the caller must listen anew.
 */
export async function listen(
  paths: WatchedPaths,
  onChange: (file: string) => void,
  onNewFolder: (folder: string) => void,
  onError: (error: unknown) => void,
): Promise<Watcher> {
  const watcher = watch(paths.roots, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    // It would hold back each deletion for 100 ms.
    atomic: false,
    ignored: (path, stats) =>
      stats !== undefined &&
      !stats.isSymbolicLink() &&
      !(stats.isDirectory() ? paths.hasFolder(absolute(path)) : paths.hasFile(absolute(path))),
  });
  const tell = (file: string): void => void (paths.hasFile(file) && onChange(file));
  watcher.on("all", (_event, path) => tell(absolute(path)));
  // chokidar drops a change that comes within 50 ms of another, as when a formatter follows a save. Raw events are whole.
  watcher.on("raw", (event, name, details) => {
    const { watchedPath } = details as { watchedPath?: string };
    if (!watchedPath || !name) return;
    const watched = absolute(watchedPath);
    const path = paths.hasFile(watched) ? watched : joinPath(watched, name);
    tell(path);
    if (event === "rename" && paths.hasFolder(path) && statOf(path)?.isDirectory()) onNewFolder(path);
  });
  watcher.on("error", onError);
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return watcher;
}
