// For a bundler that runs inside a package manager's `pack` or `publish`: whether the tarball will hold the types.
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Chunk } from "../model/bundler.js";
import type { Generated } from "../model/generated.js";
import { isRecord } from "../model/json.js";
import type { Settings } from "../model/settings.js";
import { reachedFrom } from "../output/references.js";
import { Manifest } from "../package/manifest.js";
import { publishedFields } from "../package/package-managers.js";
import { whilePacking } from "../package/tarball.js";
import { targetsOf } from "../package/targets.js";
import { unpackedTypes } from "../package/unpacked.js";
import { starIn } from "../package/wildcards.js";
import { statOf } from "../project/disk.js";
import { declarationName } from "../project/paths.js";

/** The declarations of the chunks that package.json names, by their paths in the package. */
export function namedOutputs(chunks: Chunk[], { owner, cwd }: Pick<Settings, "owner" | "cwd">): string[] {
  if (!statOf(`${owner.home}/package.json`)) return [];
  const manifest = new Manifest(owner.home, cwd, publishedFields(new Manifest(owner.home, cwd)));
  const wanted = targetsOf(manifest).map(({ path }) => (path.endsWith("*") ? path : declarationName(path)));
  const isWanted = (path: string): boolean =>
    wanted.some((each) => (each.includes("*") ? starIn(each, path) !== undefined : each === path));
  return chunks.map(({ output }) => manifest.relative(output)).filter(isWanted);
}

/** Only an output that package.json names is judged. Another may be a demo, which is not meant to be published. */
export async function judgedForPacking(generated: Generated, settings: Settings): Promise<Generated> {
  const entries = namedOutputs(settings.bundler!.chunks, settings);
  if (entries.length === 0) return generated;
  const written = new Manifest(settings.owner.home, settings.cwd);
  const manifest = new Manifest(settings.owner.home, settings.cwd, publishedFields(written));
  const texts = new Map(generated.files.map(({ path, text }) => [manifest.relative(path), text]));

  const diagnostics = whilePacking(generated.diagnostics, settings);
  const { publishConfig } = written.fields;
  // That folder is packed by a package.json of its own.
  if (isRecord(publishConfig) && publishConfig.directory) return { ...generated, diagnostics };
  const needed = [...reachedFrom(entries, (path) => texts.get(path))].filter((path) => texts.has(path));
  const unpacked = await unpackedTypes(needed, manifest);
  const [missed] = unpacked.paths;
  if (missed)
    diagnostics.push({
      code: "dropped-types",
      ...packageCodes["dropped-types"](missed, await unpacked.causeOf(missed)),
    });
  return { ...generated, diagnostics };
}
