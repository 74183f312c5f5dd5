// Notices declarations that would be left out of the tarball.
import { posix } from "node:path";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { absolute, declarationName, foldersUpFrom, outputPath } from "../project/paths.js";
import { Manifest } from "./manifest.js";

const IGNORE_LISTS = [".npmignore", ".gitignore"];

/** `paths` are declaration files, which need not exist yet. `fields` are those of package.json, as they will be. */
export async function unpackedTypes(
  paths: string[],
  manifest: Manifest,
  fields = manifest.fields,
): Promise<Diagnostic[]> {
  const inside = paths
    .filter((path) => !path.startsWith(".."))
    .map((path) => declarationName(path.replaceAll("*", "any")));
  const packed = await packedOf(inside, manifest, fields);
  const lost = inside.find((path) => !packed.has(path));
  if (!lost) return [];
  const lists = foldersUpFrom(posix.dirname(lost)).flatMap((folder) =>
    IGNORE_LISTS.map((name) => posix.join(folder, name)),
  );
  const list = Array.isArray(fields.files)
    ? lists.find((each) => each.includes("/") && manifest.hasFile(each))
    : lists.find((each) => manifest.hasFile(each));
  return [{ code: "unpacked-types", ...packageCodes["unpacked-types"](lost, list ?? '"files" in package.json') }];
}

/** npm's own library decides, on a copy of the package that holds only these files and the lists that govern them. */
async function packedOf(paths: string[], manifest: Manifest, fields: object): Promise<Set<string>> {
  const { default: packlist } = await import("npm-packlist");
  const copy = mkdtempSync(posix.join(absolute(tmpdir()), "doclet-dts-"));
  try {
    for (const path of paths) {
      mkdirSync(posix.dirname(`${copy}/${path}`), { recursive: true });
      writeFileSync(`${copy}/${path}`, "");
      const lists = foldersUpFrom(posix.dirname(path)).flatMap((folder) =>
        IGNORE_LISTS.map((name) => posix.join(folder, name)),
      );
      for (const list of lists.filter((each) => manifest.hasFile(each)))
        cpSync(manifest.absolute(list), `${copy}/${list}`, { dereference: true });
    }
    // It asks for a tree of the installed packages only to find the bundled ones.
    const tree = {
      path: copy,
      package: { ...fields, bundleDependencies: [] },
      isProjectRoot: true,
      edgesOut: new Map(),
    };
    return new Set(await packlist(tree as unknown as Parameters<typeof packlist>[0]));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** For a build that runs inside a package manager's `pack` or `publish`. */
export async function packingNotices({
  cwd,
  inputs,
  rootDir,
  outDir,
  outFile,
  outputs,
}: Settings): Promise<Diagnostic[]> {
  if (!existsSync(posix.join(cwd, "package.json"))) return [];
  const manifest = new Manifest(cwd, cwd);
  const files = outFile ? [outFile] : inputs.map((file) => outputs[file] ?? outputPath(file, rootDir, outDir));
  return unpackedTypes(
    files.map((file) => manifest.relative(file)),
    manifest,
  );
}
