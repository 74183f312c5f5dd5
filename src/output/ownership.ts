// Tells the files that we generated from the user's.
import { lstatSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import type { Owner } from "../model/settings.js";
import { hasOwnMark } from "../project/generated.js";
import { toText } from "../project/read-text.js";

export const isMap = (path: string): boolean => path.endsWith(".map");

export const withoutMap = (path: string): string => path.replace(/\.map$/, "");

/** Nothing if there is no such file. Any other failure is thrown. */
export function bytesAt(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return undefined;
    throw error;
  }
}

/** Also one that leads nowhere. */
export function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

export function isOurs(path: string, bytes: Buffer, owner: Owner): boolean {
  // We make no links, so a link is the user's wherever it leads.
  if (isLink(path)) return false;
  return isMap(path) ? isOurMap(path, toText(bytes), owner) : hasOwnMark(path, toText(bytes), owner);
}

/** Whether writing to the path would replace something of the user's. */
export function isForeign(path: string, owner: Owner): boolean {
  const bytes = bytesAt(path);
  return bytes ? !isOurs(path, bytes, owner) : isLink(path);
}

/** JSON cannot open with the mark. A map is ours if it maps the file beside it, and that file is not the user's. */
function isOurMap(path: string, text: string, owner: Owner): boolean {
  const mapped = withoutMap(path);
  try {
    const { file, mappings } = JSON.parse(text) as Record<string, unknown>;
    return file === posix.basename(mapped) && typeof mappings === "string" && !isForeign(mapped, owner);
  } catch {
    return false;
  }
}
