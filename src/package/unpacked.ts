// Notices declarations that npm would leave out of the tarball.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import type { Diagnostic } from "../model/result.js";
import { packageCodes } from "../diagnostics/package-codes.js";
import { isIgnoredBy } from "./built.js";
import { Manifest } from "./manifest.js";

/** Without `files`, npm packs what its ignore list does not name. `output` is the output's folder or its one file. */
export function unpackedTypes(output: string, manifest: Manifest): Diagnostic[] {
  if (Array.isArray(manifest.fields.files)) return [];
  const list = manifest.hasFile(".npmignore") ? ".npmignore" : ".gitignore";
  const line = [output, output.split("/")[0]!, "*.d.ts"].find((each) => isIgnoredBy(list, each, manifest));
  return line ? [{ code: "unpacked-types", ...packageCodes["unpacked-types"](list, line) }] : [];
}

/** For a build that runs inside `npm pack` or `npm publish`. */
export function packingNotices({ cwd, outDir, outFile }: Settings): Diagnostic[] {
  if (!existsSync(posix.join(cwd, "package.json"))) return [];
  const manifest = new Manifest(cwd, cwd);
  return unpackedTypes(manifest.relative(outFile ?? outDir), manifest);
}
