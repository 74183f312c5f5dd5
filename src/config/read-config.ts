// Finds and reads the config: a file of its own, or a key of package.json.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import type { Location } from "../diagnostics/locate.js";
import { absolute } from "../project/paths.js";
import { type Config, UsageError } from "../model/options.js";
import { isRecord, type JsonPath } from "../model/json.js";
import { TextFile } from "../project/text-file.js";
import { firstFault, type OptionFault } from "./validate.js";

export const CONFIG_KEY = "doclet-dts";
export const CONFIG_NAMES = ["js", "mjs", "cjs", "json"].map((extension) => `doclet-dts.config.${extension}`);

/** A config before it is checked. */
export interface WrittenConfig {
  file: TextFile;
  value: Record<string, unknown>;
}

const isScript = (file: TextFile): boolean => /\.[cm]?js$/.test(file.path);
const isManifest = (file: TextFile): boolean => posix.basename(file.path) === "package.json";

/** The config in `cwd`, if there is one. */
export async function findConfig(cwd: string): Promise<WrittenConfig | undefined> {
  const paths = CONFIG_NAMES.map((name) => absolute(cwd, name)).filter((path) => existsSync(path));
  const manifest = absolute(cwd, "package.json");
  if (existsSync(manifest) && Object.hasOwn(new TextFile(manifest, cwd).json() ?? {}, CONFIG_KEY)) paths.push(manifest);
  if (paths.length > 1) {
    const names = paths.map((path) => (path === manifest ? `"${CONFIG_KEY}" in package.json` : posix.basename(path)));
    throw new UsageError(`There is more than one config: ${names.join(", ")}. Keep one, or choose with --config.`);
  }
  return paths[0] === undefined ? undefined : readConfig(paths[0], cwd);
}

export async function readConfig(path: string, cwd: string): Promise<WrittenConfig> {
  const file = new TextFile(path, cwd);
  const whole = isScript(file) ? await (await import("./import-config.js")).importConfig(file) : file.json();
  const value = isManifest(file) && isRecord(whole) ? whole[CONFIG_KEY] : whole;
  if (isRecord(value)) return { file, value };
  const subject = isManifest(file) ? `"${CONFIG_KEY}"` : isScript(file) ? "The default export" : "The config";
  throw file.fault(placeOf(file, []), `${subject} must be an object of options, such as { "inputs": ["src"] }.`);
}

export function checkConfig({ file, value }: WrittenConfig): Config {
  const { $schema: _schema, ...config } = value;
  const fault = firstFault(config) ?? undecodableOption(config);
  if (fault) throw file.fault(placeOf(file, fault.path), fault.message);
  return config;
}

function undecodableOption(config: object): OptionFault | undefined {
  const [key] = Object.entries(config).find(([, value]) => JSON.stringify(value)?.includes("\ufffd")) ?? [];
  return key ? { path: [key], message: `"${key}" holds bytes that are not UTF-8. Save the file as UTF-8.` } : undefined;
}

function placeOf(file: TextFile, path: JsonPath): Location {
  if (!isScript(file)) return file.placeOf(isManifest(file) ? [CONFIG_KEY, ...path] : path);
  // The key may be computed, or come from another file; the place is then the file's start.
  const key = String(path[0] ?? "").replace(/[^\w]/g, "\\$&");
  const match = new RegExp(`(?<=(?:^|[{,.])[ \\t]{0,80})(["']?)${key}\\1\\s*[:=(,}]`, "m").exec(file.text);
  return file.placeAt(key && match ? match.index : 0);
}
