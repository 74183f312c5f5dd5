// What pnpm and Yarn do otherwise than npm when they pack.
import { isRecord } from "../model/json.js";
import type { Manifest } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { foldersUpFrom } from "../project/paths.js";

const SIGNS = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  ".yarnrc.yml": "yarn",
  "package-lock.json": "npm",
};

/** By the nearest `packageManager` field or lockfile, which in a workspace is the root's. */
export function packageManagerOf({ folder }: Manifest): string {
  const packages = new Packages();
  for (const each of foldersUpFrom(folder)) {
    const owner = packages.around(each);
    const { packageManager } = (owner?.folder === each ? owner.manifest : {}) as { packageManager?: unknown };
    const found =
      typeof packageManager === "string"
        ? packageManager.split("@")[0]
        : Object.entries(SIGNS).find(([name]) => statOf(`${each}/${name}`))?.[1];
    if (found) return found;
  }
  return "npm";
}

/** pnpm and Yarn put these from `publishConfig` in place of the package's own. */
const ENTRY_FIELDS = ["main", "module", "exports"];
const REPLACED_FIELDS = [...ENTRY_FIELDS, "types", "typings", "typesVersions"];

/** The fields as they are published, if `publishConfig` changes the entries. */
export function publishedFields(manifest: Manifest): Record<string, unknown> | undefined {
  const { publishConfig: given } = manifest.fields;
  if (!isRecord(given) || !ENTRY_FIELDS.some((key) => key in given) || packageManagerOf(manifest) === "npm")
    return undefined;
  return {
    ...manifest.fields,
    ...Object.fromEntries(Object.entries(given).filter(([key]) => REPLACED_FIELDS.includes(key))),
  };
}

/** Puts what has changed in the published fields back where they came from. */
export function withPublishConfig(
  original: Record<string, unknown>,
  published: Record<string, unknown>,
): Record<string, unknown> {
  const given = original.publishConfig as Record<string, unknown>;
  const isReplaced = (key: string): boolean =>
    REPLACED_FIELDS.includes(key) && (key in given || published[key] !== original[key]);
  const entries = Object.entries(published);
  const own = entries.flatMap(([key, value]) =>
    isReplaced(key) ? (key in original ? [[key, original[key]]] : []) : [[key, value]],
  );
  return {
    ...Object.fromEntries(own),
    publishConfig: { ...given, ...Object.fromEntries(entries.filter(([key]) => isReplaced(key))) },
  };
}
