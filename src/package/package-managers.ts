// How npm, pnpm and Yarn differ when they pack.
import { isRecord } from "../model/json.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { foldersUpFrom } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { type Manifest, workspaceAround } from "./manifest.js";

const SIGNS = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  ".yarnrc.yml": "yarn",
  "package-lock.json": "npm",
  "bun.lock": "bun",
  "bun.lockb": "bun",
};

export const packageManagerOf = ({ folder }: Manifest): string => packageManagerIn(folder);

/** By the nearest `packageManager` field or lockfile, which in a workspace is the root's. Yarn 1 is "yarn-classic". */
export function packageManagerIn(folder: string): string {
  const packages = new Packages();
  for (const each of foldersUpFrom(folder)) {
    const owner = packages.around(each);
    const { packageManager } = (owner?.folder === each ? owner.manifest : {}) as { packageManager?: unknown };
    if (typeof packageManager === "string")
      return packageManager.startsWith("yarn@1.") ? "yarn-classic" : packageManager.split("@")[0]!;
    const [sign, name] = Object.entries(SIGNS).find(([file]) => statOf(`${each}/${file}`)?.isFile()) ?? [];
    if (sign === "yarn.lock" && readText(`${each}/${sign}`).includes("# yarn lockfile v1")) return "yarn-classic";
    if (name) return name;
  }
  return "npm";
}

function runningManager(): { running?: string; version: string } {
  const [, running, version = ""] = /^(\w+)\/(\S*)/.exec(process.env.npm_config_user_agent ?? "") ?? [];
  return { running: running === "yarn" && version.startsWith("1.") ? "yarn-classic" : running, version };
}

/** The package manager that is packing, or else the project's. `npx` says nothing of how the package will be packed. */
export function packerOf(manifest: Manifest): string {
  const { running } = runningManager();
  return running && process.env.npm_command !== "exec" ? running : packageManagerOf(manifest);
}

/** The outermost folder whose ignore lists count. npm reads those of a workspace's root, and pnpm does from 11.13. */
export function ignoreListsRoot(manifest: Manifest): string {
  const { running, version } = runningManager();
  const manager = packerOf(manifest);
  if (manager === "npm") return workspaceAround(manifest)?.folder ?? manifest.folder;
  const isOldPnpm = running === "pnpm" && version.localeCompare("11.13", "en", { numeric: true }) < 0;
  if (manager !== "pnpm" || isOldPnpm) return manifest.folder;
  return foldersUpFrom(manifest.folder).find((each) => statOf(`${each}/pnpm-workspace.yaml`)) ?? manifest.folder;
}

const ENTRY_FIELDS = ["main", "module", "exports"];
/** The fields that a package manager takes from `publishConfig`, in place of the package's own. */
const REPLACED_FIELDS = new Map([
  ["pnpm", [...ENTRY_FIELDS, "types", "typings", "typesVersions"]],
  ["yarn", [...ENTRY_FIELDS, "types", "typings"]],
]);

export const replacedFields = (manifest: Manifest): string[] => REPLACED_FIELDS.get(packageManagerOf(manifest)) ?? [];

/** The fields as they are published, if `publishConfig` changes the entries. */
export function publishedFields(manifest: Manifest): Record<string, unknown> | undefined {
  const { publishConfig: given } = manifest.fields;
  const replaced = replacedFields(manifest);
  if (!isRecord(given) || !ENTRY_FIELDS.some((key) => key in given && replaced.includes(key))) return undefined;
  return {
    ...manifest.fields,
    ...Object.fromEntries(Object.entries(given).filter(([key]) => replaced.includes(key))),
  };
}
