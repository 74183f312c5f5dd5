// `init` for a package whose bundler has a plugin of ours. The plugin writes the declarations beside the built files.
import { posix } from "node:path";
import { isRecord } from "../model/json.js";
import { type Config, UsageError } from "../model/options.js";
import { sourceFolder } from "../package/built.js";
import { entriesOf, type Entry } from "../package/entries.js";
import { declarationsOf, type Manifest, SCRIPT } from "../package/manifest.js";
import { packageManagerOf } from "../package/package-managers.js";
import { isOurBuild, type Scripts, stepsOf } from "../package/scripts.js";
import { type BundlerConfig, bundlerConfigs } from "./bundler-entries.js";
import { withField, withTypesFields } from "./fields.js";
import { entriesToType, type Plan } from "./plan.js";
import { appended } from "./scripts.js";

const BUNDLERS = new Map([
  ["vite", { name: "Vite", plugin: "doclet-dts/vite", command: "vite build" }],
  ["rollup", { name: "Rollup", plugin: "doclet-dts/rollup", command: "rollup -c" }],
  ["rolldown", { name: "Rolldown", plugin: "doclet-dts/rollup", command: "rolldown -c" }],
  ["tsdown", { name: "tsdown", plugin: "doclet-dts/rollup", command: "tsdown" }],
]);

const PACKING_SCRIPTS = ["prepack", "prepare", "prepublishOnly"];

export interface PluginRoute {
  /** The new fields of package.json, if the config has the plugin. */
  fields?: Record<string, unknown>;
  plan?: Plan;
  /** What the author runs to have the plugin write the declarations. */
  command?: string;
  notes: string[];
}

/**
 * Nothing unless such a bundler builds all the entries. Without the plugin the command can serve, but not if the config
 * may lead a specifier elsewhere than Node would: then this throws.
 */
export async function pluginRoute(manifest: Manifest, { inputs, maps }: Config): Promise<PluginRoute | undefined> {
  const configs = bundlerConfigs(manifest).filter(({ bundler }) => BUNDLERS.has(bundler));
  const entries = configs.length > 0 ? entriesToType(await entriesOf(manifest)) : [];
  if (entries.length === 0 || !entries.every(({ built }) => built)) return undefined;
  const ours = configs.find((config) => hasPlugin(config));
  if (ours) return withPlugin(ours, entries, manifest, maps === true);
  // The author has chosen the command.
  if (inputs) return undefined;

  const config = configs.find((each) => buildsEntry(each, entries[0]!, manifest));
  if (!config) return undefined;
  const { name, plugin } = BUNDLERS.get(config.bundler)!;
  const how = `add import dts from "${plugin}" to ${config.name}, put dts() among its plugins, and run "doclet-dts init" again.`;
  if (!["alias", "resolve", "plugins"].some((key) => config.keys.has(key)))
    return { notes: [`${name} can write the declarations as it builds. To have that, ${how}`] };
  throw new UsageError(
    `${name} builds this package, and only it knows where its aliases and plugins lead an import. So ${how} To do without the plugin, name the sources: "doclet-dts init ${sourceFolder(manifest) ?? "src"}".`,
  );
}

/** What to tell an author who runs the command, though the plugin builds the declarations. */
export function pluginAdvice(manifest: Manifest): string | undefined {
  const config = bundlerConfigs(manifest).find((each) => BUNDLERS.has(each.bundler) && hasPlugin(each));
  if (!config) return undefined;
  const { command } = BUNDLERS.get(config.bundler)!;
  return `The plugin in ${config.name} builds this package's declarations, so run "${command}" in place of this command.`;
}

const hasPlugin = ({ texts }: BundlerConfig): boolean => [...BUNDLERS.values()].some(({ plugin }) => texts.has(plugin));

/** A config may be only for tests, or for a script for browsers while another tool builds the entry. */
function buildsEntry({ entries, texts }: BundlerConfig, { path }: Entry, manifest: Manifest): boolean {
  const [top] = path.split("/");
  const namesFolder = top === "dist" || [...texts].some((text) => posix.normalize(text).split("/")[0] === top);
  return namesFolder && entries.some((each) => SCRIPT.test(each.path) && manifest.hasFile(each.path));
}

/** The `index.js` that Node assumes, or that `npm init` wrote, where nothing shows that the bundler will write it. */
function isDefaultEntry({ path }: Entry, { bundler, texts, keys }: BundlerConfig, manifest: Manifest): boolean {
  const isNamed = [...texts].some((text) => [path, "."].includes(posix.join(text, ".")) && text !== "");
  if (path !== "index.js" || manifest.hasFile(path) || isNamed) return false;
  const namesNone = ["exports", "main", "module"].every((field) => manifest.fields[field] === undefined);
  // Another bundler's config may take its file from package.json.
  return namesNone || (bundler === "vite" && !keys.has("outDir"));
}

function withPlugin(config: BundlerConfig, entries: Entry[], manifest: Manifest, hasMaps: boolean): PluginRoute {
  if (isDefaultEntry(entries[0]!, config, manifest))
    throw new UsageError(
      `package.json names no file that ${config.name} builds. Name one, as in "exports": "./dist/index.js", and run init again.`,
    );
  const wanted = entries.map((entry) => ({
    ...entry,
    // A final `*` takes in the extension, so TypeScript finds those declarations by itself.
    wanted: entry.path.endsWith("*") ? undefined : declarationsOf(entry.path),
  }));
  // What the entries share lies in their folder too.
  const outDir = posix.dirname(entries[0]!.path.replace(/\*.*/s, "_"));
  const plan: Plan = { entries: wanted, outDir, rootDir: outDir, hasMaps, untypedFiles: [], options: {} };
  const fields = withTypesFields(manifest, plan);
  const scripts = withBundlerScript(isRecord(fields.scripts) ? fields.scripts : {}, config, manifest);
  const notes: string[] = [];
  if (PACKING_SCRIPTS.some((name) => stepsOf(name, scripts).some(isOurBuild)))
    notes.push('Packing also runs "doclet-dts", which the plugin makes needless. Take it out of the scripts.');
  return {
    plan,
    command: buildScript(scripts, config.bundler, manifest) ?? `npx ${BUNDLERS.get(config.bundler)!.command}`,
    fields: withField(fields, "scripts", scripts, ["files", "typesVersions", "exports", "types"]),
    notes,
  };
}

function withBundlerScript(scripts: Scripts, { bundler }: BundlerConfig, manifest: Manifest): Scripts {
  if (PACKING_SCRIPTS.some((name) => runsBundler(name, scripts, bundler))) return scripts;
  const command = buildScript(scripts, bundler, manifest) ?? BUNDLERS.get(bundler)!.command;
  return { ...scripts, prepack: appended(scripts.prepack, command) };
}

/** The author's own script is called where there is one, since it may do more than run the bundler. */
function buildScript(scripts: Scripts, bundler: string, manifest: Manifest): string | undefined {
  const manager = packageManagerOf(manifest).replace("-classic", "");
  return runsBundler("build", scripts, bundler) ? `${manager} run build` : undefined;
}

function runsBundler(name: string, scripts: Scripts, bundler: string): boolean {
  const isBuild = (words: string[]): boolean =>
    words.includes(bundler) &&
    (bundler !== "vite" || words.includes("build")) &&
    !words.some((word) => /^(--watch|-c?wc?)$/.test(word));
  return stepsOf(name, scripts).some(isBuild);
}
