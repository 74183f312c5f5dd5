// Node 22.1 and later can keep compiled code between runs. Node 20 has no such cache.
import { lstatSync, mkdirSync } from "node:fs";
import Module from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Node's default folder is shared by all users and is not checked, so the command names one of its own. */
export function enableCompileCache(): void {
  const enable = (Module as { enableCompileCache?: (folder: string) => void }).enableCompileCache;
  if (!enable || process.env.NODE_DISABLE_COMPILE_CACHE) return;
  const folder = join(tmpdir(), `doclet-dts-compile-cache-${process.getuid?.() ?? "user"}`);
  if (makePrivateFolder(folder)) enable(folder);
}

/** Returns whether only this user can write in the folder. Node runs the code that it finds there. */
function makePrivateFolder(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    // Windows has no user ids, and gives each user a temporary folder.
    const isPrivate = !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isPrivate;
  } catch {
    return false;
  }
}
