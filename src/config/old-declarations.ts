// Finds the declarations that `compare` names.
import { posix } from "node:path";
import { exports as resolveExports } from "resolve.exports";
import { isRecord, stringsIn } from "../model/json.js";
import { UsageError } from "../model/options.js";
import type { OldDeclarations } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { absolute, declarationName, foldersUpFrom, joinPath } from "../project/paths.js";
import type { Loader } from "../project/source-files.js";

/** A file or a folder under one of `folders`, or else a package that is installed there. `taker` is for messages. */
export function findOldDeclarations(given: string, folders: string[], taker = "--compare (compare)"): OldDeclarations {
  const path = folders.map((folder) => absolute(folder, given)).find((each) => statOf(each));
  if (path && statOf(path)!.isFile()) {
    if (!/\.[cm]?ts$/.test(path)) throw new UsageError(`${taker} takes declarations, and ${given} is no .d.ts file.`);
    return { entries: [{ file: path, subpath: ".", loader: loaderOf(path) }], root: posix.dirname(path) };
  }
  const installed = foldersUpFrom(folders[0]!).map((each) => joinPath(each, "node_modules", given));
  const folder = path ?? installed.find((each) => statOf(each)?.isDirectory());
  if (!folder) throw new UsageError(`${taker} names ${given}, which is no file, folder or installed package.`);
  if (!statOf(`${folder}/package.json`)) return { entries: [], folder, root: folder };

  const entries = entriesOfPackage(folder);
  if (!entries[0]) throw new UsageError(`${taker} names the package ${given}, which has no declarations.`);
  return { entries, folder: posix.dirname(entries[0].file), root: folder };
}

const loaderOf = (file: string): Loader => (new Packages().isEsm(file) ? "import" : "require");

/** The declarations that consumers reach through the manifest, the main ones first. */
function entriesOfPackage(folder: string): OldDeclarations["entries"] {
  const manifest = new Packages().around(folder)!.manifest as Record<string, unknown>;
  const { types, typings, exports, main } = manifest;
  const subpaths = Object.keys(isRecord(exports) ? exports : {}).filter((key) => /^\.\/[^*]*$/.test(key));
  const entries = [".", ...subpaths].flatMap((subpath) =>
    (["require", "import"] as const).flatMap((loader) => {
      const fields = subpath === "." ? stringsIn([types, typings, main, "index.js"]) : [];
      const file = [...targetsOf(manifest, subpath, loader), ...fields]
        .flatMap((each) => [declarationName(each), `${each}/index.d.ts`])
        .map((each) => joinPath(folder, each))
        .find((each) => /\.d\.[cm]?ts$/.test(each) && statOf(each)?.isFile());
      return file ? { file, subpath, loader: loaderOf(file) } : [];
    }),
  );
  return [...new Map(entries.map((entry) => [entry.file, entry])).values()];
}

function targetsOf(manifest: object, subpath: string, loader: Loader): string[] {
  try {
    const conditions = ["types", "node", loader];
    return resolveExports({ name: "", ...manifest }, subpath, { conditions, unsafe: true }) ?? [];
  } catch {
    return []; // Nothing is exported under these conditions.
  }
}
