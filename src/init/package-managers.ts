// What init must allow for in npm, pnpm and Yarn.
import { createRequire } from "node:module";
import { CONFIG_KEY } from "../config/read-config.js";
import { isRecord } from "../model/json.js";
import { type Manifest, workspaceAround, workspacesAround } from "../package/manifest.js";
import { packageManagerOf, replacedFields } from "../package/package-managers.js";
import { statOf } from "../project/disk.js";
import { readText } from "../project/read-text.js";

/** How a script of the package calls us. Yarn hides the commands of a workspace's root from its packages. */
export function commandFor(manifest: Manifest): string {
  const isRootsAlone = !dependsOnUs(manifest.fields) && isInRoot(manifest);
  return isRootsAlone && packageManagerOf(manifest) === "yarn" ? `yarn run -T ${CONFIG_KEY}` : CONFIG_KEY;
}

/** Yarn's workspaces may be nested, so there can be several roots. */
const isInRoot = (manifest: Manifest): boolean => workspacesAround(manifest).some((each) => dependsOnUs(each.manifest));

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
  if (dependsOnUs(manifest.fields) || isInRoot(manifest)) return true;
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
