// Finds the declarations that `compare` names.
import { posix } from "node:path";
import { isRecord, stringsIn } from "../model/json.js";
import { UsageError } from "../model/options.js";
import type { OldDeclarations } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { absolute, declarationName, foldersUpFrom, joinPath } from "../project/paths.js";

/** A file or a folder under one of `folders`, or else a package that is installed there. */
export function findOldDeclarations(given: string, folders: string[]): OldDeclarations {
  const path = folders.map((folder) => absolute(folder, given)).find((each) => statOf(each));
  if (path && statOf(path)!.isFile()) {
    if (!/\.[cm]?ts$/.test(path))
      throw new UsageError(`--compare (compare) takes declarations, and ${given} is no .d.ts file.`);
    return { entry: path };
  }
  const installed = foldersUpFrom(folders[0]!).map((each) => joinPath(each, "node_modules", given));
  const folder = path ?? installed.find((each) => statOf(each)?.isDirectory());
  if (!folder)
    throw new UsageError(`--compare (compare) names ${given}, which is no file, folder or installed package.`);
  if (!statOf(`${folder}/package.json`)) return { folder };

  const { types, typings, exports, main } = new Packages().around(folder)!.manifest as Record<string, unknown>;
  const root = isRecord(exports) ? (exports["."] ?? exports) : exports;
  const named = stringsIn([types, typings, root, main, "index.js"]).map((each) => joinPath(folder, each));
  const entry = named
    .flatMap((each) => [declarationName(each), `${each}/index.d.ts`])
    .find((each) => statOf(each)?.isFile());
  if (!entry) throw new UsageError(`--compare (compare) names the package ${given}, which has no declarations.`);
  return { entry, folder: posix.dirname(entry) };
}
