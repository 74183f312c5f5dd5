// Where compiled code is kept between runs. The default folders of Node and jiti are shared by all users, unchecked.
import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Nothing unless only this user can write in it, since the code that is found there is run. */
export function compiledCodeFolder(): string | undefined {
  const folder = join(tmpdir(), `doclet-dts-compile-cache-${process.getuid?.() ?? "user"}`);
  return !process.env.NODE_DISABLE_COMPILE_CACHE && makePrivateFolder(folder) ? folder : undefined;
}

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
