// For a build that runs inside a package manager's `pack` or `publish`: whether the tarball's types will lead anywhere.
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Generated } from "../model/generated.js";
import { isRecord } from "../model/json.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { EarlierOutput } from "../output/earlier.js";
import { findLeftovers } from "../output/leftovers.js";
import { isMap } from "../output/ownership.js";
import { reachedFrom } from "../output/references.js";
import { statOf } from "../project/disk.js";
import { declarationName, joinPath } from "../project/paths.js";
import { Manifest } from "./manifest.js";
import { publishedFields } from "./package-managers.js";
import { isLastPackingStep } from "./scripts.js";
import { type Pointer, targetsOf, typesPointers } from "./targets.js";
import { unpackedTypes } from "./unpacked.js";
import { baseOf, starIn } from "./wildcards.js";

export async function packingNotices({ files, sources }: Generated, settings: Settings): Promise<Diagnostic[]> {
  const { cwd } = settings;
  if (files.length === 0 || !settings.write || !statOf(joinPath(cwd, "package.json"))) return [];
  const written = new Manifest(cwd, cwd);
  const { publishConfig, scripts } = written.fields;
  // That folder is packed by a package.json of its own.
  if (isRecord(publishConfig) && publishConfig.directory) return [];
  const manifest = new Manifest(cwd, cwd, publishedFields(written));

  const declarations = files.filter(({ path }) => !isMap(path));
  const texts = new Map(declarations.map(({ path, text }) => [manifest.relative(path), text]));
  const deleted = findLeftovers(new EarlierOutput(files, settings), files, sources);
  const outputsAt = (path: string): string[] =>
    [...texts.keys()].filter((each) => (path.includes("*") ? starIn(path, each) !== undefined : each === path));

  const pointers = typesPointers(manifest);
  const isDeleted = (path: string): boolean => deleted.includes(manifest.absolute(path));
  const exists = (path: string): boolean =>
    path.includes("*") ? manifest.hasFolder(baseOf(path)) : manifest.hasFile(path) && !isDeleted(path);
  const dangling = pointers.filter(({ path }) => outputsAt(path).length === 0 && !exists(path));
  // A later step of the scripts may yet write the file, but nothing brings back one that was ours.
  const isLast = isLastPackingStep(isRecord(scripts) ? scripts : {});
  const lost = dangling.filter(({ path }) => isLast || isDeleted(path));

  // TypeScript also looks beside each script.
  const beside = targetsOf(manifest).flatMap(({ path }) =>
    outputsAt(path.endsWith("*") ? path : declarationName(path)),
  );
  const starts = pointers.flatMap(({ path }) => (!path.includes("*") && exists(path) ? path : outputsAt(path)));
  const unpacked = await unpackedTypes([...starts, ...texts.keys()], manifest);
  const needed = unpacked.paths.length > 0 ? reachedFrom([...starts, ...beside], (path) => texts.get(path)) : new Set();
  const missed = unpacked.paths.find((path) => needed.has(path));

  const notices = lost.map((pointer) => danglingTypes(pointer, manifest));
  if (missed)
    notices.push({ code: "dropped-types", ...packageCodes["dropped-types"](missed, await unpacked.causeOf(missed)) });
  else if (unpacked.paths[0]) notices.push(await unpacked.warning(unpacked.paths[0]));
  return notices;
}

/** A package that its consumers cannot compile is not packed, unless the author has waived that. */
export function whilePacking(diagnostics: Diagnostic[], { ignore }: Settings): Diagnostic[] {
  const isFatal = ({ code }: Diagnostic): boolean => code === "missing-dependency" && !ignore.includes(code);
  return diagnostics.map((each) => (isFatal(each) ? { ...each, severity: "error" } : each));
}

function danglingTypes({ path, at }: Pointer, manifest: Manifest): Diagnostic {
  return { code: "dangling-types", ...manifest.file.placeOf(at), ...packageCodes["dangling-types"](path) };
}
