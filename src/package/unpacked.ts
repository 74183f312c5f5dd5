// Notices declarations that would be left out of the tarball.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { posix } from "node:path";
import { packageCodes } from "../diagnostics/package-codes.js";
import { stringsIn } from "../model/json.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import { absolute, declarationName, foldersUpFrom, isInside, joinPath } from "../project/paths.js";
import { Manifest, workspaceAround } from "./manifest.js";

const IGNORE_LISTS = [".npmignore", ".gitignore"];

/** `paths` are declaration files, which need not exist yet. `fields` are those of package.json, as they will be. */
export async function unpackedTypes(
  paths: string[],
  manifest: Manifest,
  fields = manifest.fields,
): Promise<Diagnostic[]> {
  const inside = paths
    .filter((path) => !path.startsWith("../"))
    .map((path) => declarationName(path.replaceAll("*", "any")));
  const packed = await packedOf(inside, listsOver(inside, manifest), manifest, fields);
  const lost = inside.find((path) => !packed.has(path));
  return lost
    ? [{ code: "unpacked-types", ...packageCodes["unpacked-types"](lost, await whatDrops(lost, manifest, fields)) }]
    : [];
}

/** For a build that runs inside a package manager's `pack` or `publish`. */
export async function packingNotices(files: OutputFile[], cwd: string): Promise<Diagnostic[]> {
  if (!existsSync(joinPath(cwd, "package.json"))) return [];
  const manifest = new Manifest(cwd, cwd);
  const paths = files.map(({ path }) => manifest.relative(path)).filter((path) => !path.endsWith(".map"));
  return unpackedTypes(paths, manifest);
}

async function whatDrops(path: string, manifest: Manifest, fields: Manifest["fields"]): Promise<string> {
  const lists = listsOver([path], manifest);
  // The lists are taken away one after another, from the nearest, until the file is packed.
  for (const [at, list] of lists.entries())
    if ((await packedOf([path], lists.slice(at + 1), manifest, fields)).has(path)) return manifest.relative(list);
  return '"files" in package.json';
}

/** The ignore lists that govern these files, nearest first. In a workspace, npm reads those of the root too. */
function listsOver(paths: string[], manifest: Manifest): string[] {
  const top = topOf(manifest);
  const folders = new Set(paths.flatMap((path) => foldersUpFrom(posix.dirname(manifest.absolute(path)))));
  return [...folders]
    .filter((folder) => isInside(folder, top))
    .flatMap(
      (folder) => IGNORE_LISTS.map((name) => joinPath(folder, name)).find((list) => manifest.hasFile(list)) ?? [],
    );
}

const topOf = (manifest: Manifest): string => workspaceAround(manifest)?.folder ?? manifest.folder;

/** npm's own library decides, on a copy of the package that holds only these files and lists. */
async function packedOf(
  paths: string[],
  lists: string[],
  manifest: Manifest,
  fields: Manifest["fields"],
): Promise<Set<string>> {
  const { default: packlist } = await import("npm-packlist");
  const [top, prefix] = [topOf(manifest), mkdtempSync(joinPath(absolute(tmpdir()), "doclet-dts-"))];
  const copyOf = (path: string): string => joinPath(prefix, posix.relative(top, path));
  const copy = copyOf(manifest.folder);
  try {
    // The library reads "files" only where it sees a manifest.
    for (const path of ["package.json", ...paths]) {
      mkdirSync(posix.dirname(`${copy}/${path}`), { recursive: true });
      writeFileSync(`${copy}/${path}`, "");
    }
    for (const list of lists) cpSync(list, copyOf(list), { dereference: true });
    // It asks for a tree of the installed packages only to find the bundled ones.
    const tree = {
      path: copy,
      package: { files: Array.isArray(fields.files) ? stringsIn(fields.files) : undefined },
      isProjectRoot: true,
      edgesOut: new Map(),
    };
    const options = top === manifest.folder ? {} : { prefix, workspaces: [copy] };
    return new Set(await packlist(tree as unknown as Parameters<typeof packlist>[0], { path: copy, ...options }));
  } finally {
    rmSync(prefix, { recursive: true, force: true });
  }
}
