// Notices declarations that would be left out of the tarball.
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { posix } from "node:path";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Diagnostic } from "../model/result.js";
import { absolute, declarationName, foldersUpFrom, isInside, joinPath } from "../project/paths.js";
import type { Manifest } from "./manifest.js";
import { ignoreListsRoot, packerOf } from "./package-managers.js";
import { packedIn } from "./packlist.js";

export interface Unpacked {
  paths: string[];
  /** The list or the field that leaves one of them out. */
  causeOf(path: string): Promise<string>;
  warning(path: string): Promise<Diagnostic>;
}

/** `paths` are declaration files, which need not exist yet. `fields` are those of package.json, as they will be. */
export async function unpackedTypes(paths: string[], manifest: Manifest, fields = manifest.fields): Promise<Unpacked> {
  const named = paths.map((path) => (path.includes("*") ? declarationName(path.replaceAll("*", "any")) : path));
  const inside = named.filter((path) => !path.startsWith("../"));
  const packed = await packedOf(inside, listsOver(inside, manifest), manifest, fields);
  const causeOf = (path: string): Promise<string> => whatDrops(path, manifest, fields);
  return {
    paths: inside.filter((path) => !packed.has(path)),
    causeOf,
    warning: async (path) => ({ code: "unpacked-types", ...packageCodes["unpacked-types"](path, await causeOf(path)) }),
  };
}

async function whatDrops(path: string, manifest: Manifest, fields: Manifest["fields"]): Promise<string> {
  const lists = listsOver([path], manifest);
  // The lists are taken away one after another, from the nearest, until the file is packed.
  for (const [at, list] of lists.entries())
    if ((await packedOf([path], lists.slice(at + 1), manifest, fields)).has(path)) return manifest.relative(list);
  return '"files" in package.json';
}

/** The ignore lists that govern these files, nearest first. */
function listsOver(paths: string[], manifest: Manifest): string[] {
  const top = ignoreListsRoot(manifest);
  const folders = new Set(paths.flatMap((path) => foldersUpFrom(posix.dirname(manifest.absolute(path)))));
  const own = packerOf(manifest) === "yarn-classic" ? [".yarnignore", ".npmignore"] : [".npmignore"];
  const listsIn = (folder: string, names: string[]): string[] =>
    names.map((name) => joinPath(folder, name)).filter((list) => manifest.hasFile(list));
  return [...folders]
    .filter((folder) => isInside(folder, top))
    .flatMap((folder) => (listsIn(folder, own).length ? listsIn(folder, own) : listsIn(folder, [".gitignore"])));
}

/** npm's own library decides, on a copy of the package that holds only these files and lists. */
async function packedOf(
  paths: string[],
  lists: string[],
  manifest: Manifest,
  fields: Manifest["fields"],
): Promise<Set<string>> {
  const [top, prefix] = [ignoreListsRoot(manifest), mkdtempSync(joinPath(absolute(tmpdir()), "doclet-dts-"))];
  const copyOf = (path: string): string => joinPath(prefix, posix.relative(top, path));
  const copy = copyOf(manifest.folder);
  try {
    // The library reads "files" only where it sees a manifest.
    for (const path of ["package.json", ...paths]) {
      mkdirSync(posix.dirname(`${copy}/${path}`), { recursive: true });
      writeFileSync(`${copy}/${path}`, "");
    }
    for (const list of lists)
      appendFileSync(joinPath(copyOf(posix.dirname(list)), ".npmignore"), `${readFileSync(list, "utf8")}\n`);
    return new Set(await packedIn(copy, fields, copyOf(top)));
  } finally {
    rmSync(prefix, { recursive: true, force: true });
  }
}
