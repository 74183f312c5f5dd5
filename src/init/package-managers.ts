// How npm, pnpm and Yarn differ when they pack.
import { createRequire } from "node:module";
import { CONFIG_KEY } from "../config/read-config.js";
import { isRecord } from "../model/json.js";
import { type Manifest, workspaceAround } from "../package/manifest.js";
import { statOf } from "../project/disk.js";
import { Packages } from "../project/packages.js";
import { foldersUpFrom } from "../project/paths.js";
import { readText } from "../project/read-text.js";

const SIGNS = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  ".yarnrc.yml": "yarn",
  "package-lock.json": "npm",
};

/** By the nearest `packageManager` field or lockfile, which in a workspace is the root's. Yarn 1 is "yarn-classic". */
export function packageManagerOf({ folder }: Manifest): string {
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

/** How a script of the package calls us. Yarn hides the commands of a workspace's root from its packages. */
export function commandFor(manifest: Manifest): string {
  const isRootsAlone = !dependsOnUs(manifest.fields) && dependsOnUs(workspaceAround(manifest)?.manifest);
  return isRootsAlone && packageManagerOf(manifest) === "yarn" ? `yarn run -T ${CONFIG_KEY}` : CONFIG_KEY;
}

function dependsOnUs(fields: object = {}): boolean {
  const { devDependencies, dependencies } = fields as Record<string, unknown>;
  return [devDependencies, dependencies].some((table) => isRecord(table) && table[CONFIG_KEY]);
}

/** What would keep the scripts from running, or their output from the tarball. */
export function obstaclesToPacking(manifest: Manifest): string[] {
  const manager = packageManagerOf(manifest);
  const { publishConfig } = manifest.fields;
  const directory = manager === "pnpm" && isRecord(publishConfig) && publishConfig.directory;
  const notes: string[] = [];
  if (!isInstalled(manifest)) notes.push("The prepack script needs the tool: npm install --save-dev doclet-dts");
  if (!manager.startsWith("yarn") && ignoresScripts(manifest))
    notes.push('ignore-scripts is set, so no script runs when you publish. Run "npm run prepack" before you do.');
  if (typeof directory === "string")
    notes.push(`pnpm publishes only ${directory}, by the package.json there. The declarations must be in that folder.`);
  return notes;
}

function isInstalled(manifest: Manifest): boolean {
  if (dependsOnUs(manifest.fields) || dependsOnUs(workspaceAround(manifest)?.manifest)) return true;
  const folders = createRequire(manifest.file.path).resolve.paths(CONFIG_KEY) ?? [];
  return folders.some((folder) => statOf(`${folder}/${CONFIG_KEY}`));
}

/** Under `npx`, the environment holds npm's settings from every source. */
function ignoresScripts(manifest: Manifest): boolean {
  const files = [manifest.folder, workspaceAround(manifest)?.folder].map((folder) => folder && `${folder}/.npmrc`);
  const isSetIn = (file?: string): unknown =>
    file && statOf(file)?.isFile() && /^\s*ignore-scripts\s*=\s*true\b/m.test(readText(file));
  return process.env.npm_config_ignore_scripts === "true" || files.some(isSetIn);
}

const ENTRY_FIELDS = ["main", "module", "exports"];
/** The fields that a package manager takes from `publishConfig`, in place of the package's own. */
const REPLACED_FIELDS = new Map([
  ["pnpm", [...ENTRY_FIELDS, "types", "typings", "typesVersions"]],
  ["yarn", [...ENTRY_FIELDS, "types", "typings"]],
]);

const replacedFields = (manifest: Manifest): string[] => REPLACED_FIELDS.get(packageManagerOf(manifest)) ?? [];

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

/** Puts what has changed in the published fields back where they came from. */
export function withPublishConfig(manifest: Manifest, published: Record<string, unknown>): Record<string, unknown> {
  const [original, replaced] = [manifest.fields, replacedFields(manifest)];
  const given = original.publishConfig as Record<string, unknown>;
  const isReplaced = (key: string): boolean =>
    replaced.includes(key) && (key in given || published[key] !== original[key]);
  const entries = Object.entries(published);
  const own = entries.flatMap(([key, value]) =>
    isReplaced(key) ? (key in original ? [[key, original[key]]] : []) : [[key, value]],
  );
  return {
    ...Object.fromEntries(own),
    publishConfig: { ...given, ...Object.fromEntries(entries.filter(([key]) => isReplaced(key))) },
  };
}
