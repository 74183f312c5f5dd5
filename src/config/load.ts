// Options, the config and package.json become one set of settings.
import { statSync } from "node:fs";
import { posix } from "node:path";
import type { JsdocFlags, JsdocRun } from "../jsdoc/config/conf.js";
import { absolute } from "../project/paths.js";
import { type BuildOptions, type Config, UsageError } from "../model/options.js";
import { checkConfig, findConfig, readConfig, type WrittenConfig } from "./read-config.js";
import { resolveOptions } from "./resolve.js";
import type { Settings } from "../model/settings.js";
import { isRecord } from "../model/json.js";
import { SHAPES } from "./shapes.js";
import { firstFault } from "./validate.js";

/** The options with the config under them, before any source is looked for. */
export interface Request {
  /** Its paths are absolute, except for the inputs. */
  options: Config & { cwd: string };
  /** The folder that the inputs, or else `package.json`, are found from. */
  home: string;
  configFile?: string;
  jsdoc?: JsdocRun;
}

const JSDOC_KEYS = ["source", "opts", "templates", "recurseDepth", "sourceType", "markdown"];
const SHARED_KEYS = ["plugins", "tags"];

export async function loadSettings(options: BuildOptions): Promise<Settings> {
  return settingsFor(await loadRequest(options));
}

export async function loadRequest(options: BuildOptions, jsdocFlags?: JsdocFlags): Promise<Request> {
  if (!isRecord(options as unknown))
    throw new UsageError('The options must be an object, such as { inputs: ["src"] }.');
  const { config: named, ...given } = options;
  const fault = firstFault(given);
  if (fault) throw new UsageError(fault.message);
  if (named !== undefined && named !== false && typeof named !== "string")
    throw new UsageError('"config" must be the path of a config file, or false.');
  const cwd = absolute(given.cwd ?? ".");
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`There is no folder ${cwd}.`);

  const configure = jsdocFlags?.configure;
  if (configure && (await isOurConfig(pathIn(cwd, configure), cwd)))
    return merge(await readConfig(pathIn(cwd, configure), cwd), given, cwd);
  const written = named === false ? undefined : await (named ? readConfig(pathIn(cwd, named), cwd) : findConfig(cwd));
  if (named && isJsdocConfig(written!)) return jsdocRequest({ ...jsdocFlags, configure: named }, given, undefined, cwd);
  return jsdocFlags ? jsdocRequest(jsdocFlags, given, written, cwd) : merge(written, given, cwd);
}

export async function settingsFor({ options, home, configFile, jsdoc }: Request): Promise<Settings> {
  if (jsdoc || options.inputs) {
    const { jsdocConfig, jsdocOutput, notices = [] } = jsdoc ?? {};
    return { ...resolveOptions(options, home), configFile, jsdocConfig, jsdocOutput, notices };
  }
  const { packageSettings } = await import("./package-settings.js");
  return { ...(await packageSettings(options, home)), configFile };
}

const hasOurName = (path: string): boolean => /doclet-dts|^package\.json$/.test(posix.basename(path));

/** A file that `config` names is ours unless it shows otherwise. */
function isJsdocConfig({ file, value }: WrittenConfig): boolean {
  return !hasOurName(file.path) && JSDOC_KEYS.some((key) => isRecord(value[key]));
}

/** A file that JSDoc's `-c` names is JSDoc's unless it shows otherwise. A script is not run to find out. */
async function isOurConfig(path: string, cwd: string): Promise<boolean> {
  if (hasOurName(path) || !path.endsWith(".json")) return hasOurName(path);
  const keys = Object.keys((await readConfig(path, cwd).catch(() => undefined))?.value ?? {});
  const isOnlyOurs = (key: string): boolean => Object.hasOwn(SHAPES, key) && !SHARED_KEYS.includes(key);
  return keys.some(isOnlyOurs) && !keys.some((key) => JSDOC_KEYS.includes(key));
}

async function jsdocRequest(
  flags: JsdocFlags,
  given: Config,
  written: WrittenConfig | undefined,
  cwd: string,
): Promise<Request> {
  const { readJsdocRun } = await import("../jsdoc/config/conf.js");
  const jsdoc = await readJsdocRun(flags, { ...withAbsolutePaths(given, cwd), cwd }, merge(written, {}, cwd).options);
  const configFile = flags.configure === undefined ? written?.file.path : pathIn(cwd, flags.configure);
  // JSDoc's output file may have any name, so `outFile` is not checked.
  const fault = firstFault({ ...jsdoc.options, outFile: undefined });
  if (fault) throw new UsageError(`${flags.configure ? `${flags.configure}: ` : ""}${fault.message}`);
  return { options: { ...jsdoc.options, cwd }, home: cwd, configFile, jsdoc };
}

/** The options win over the config, key by key. */
function merge(written: WrittenConfig | undefined, given: Config, cwd: string): Request {
  const config = written ? checkConfig(written) : {};
  const folder = written ? pathIn(posix.dirname(written.file.path), config.cwd ?? ".") : cwd;
  const [below, above] = [withAbsolutePaths(config, folder), withAbsolutePaths(given, cwd)];
  const options = { ...below, ...above, cwd };
  for (const key of ["names", "tags"] as const) if (options[key]) options[key] = { ...below[key], ...above[key] };
  // An `outDir` among the options moves the config's bundle there.
  if (above.outDir && !above.outFile && below.outFile)
    options.outFile = absolute(above.outDir, posix.basename(below.outFile));
  return { options, home: above.inputs ? cwd : folder, configFile: written?.file.path };
}

/** The options that have a value, with absolute paths. */
function withAbsolutePaths(config: Config, folder: string): Config {
  const options: Config = Object.fromEntries(Object.entries(config).filter(([, value]) => value !== undefined));
  if (options.inputs?.length === 0) delete options.inputs;
  // A bare file name goes into the folder that is named with it.
  if (options.outDir && options.outFile && !/[\\/]/.test(options.outFile))
    options.outFile = `${options.outDir}/${options.outFile}`;
  for (const key of ["outDir", "outFile", "rootDir", "cacheDir"] as const)
    if (options[key]) options[key] = pathIn(folder, options[key]);
  if (options.entries?.length === 0) delete options.entries;
  if (options.entries)
    options.entries = options.entries.map((entry) => (entry.startsWith("!") ? entry : pathIn(folder, entry)));
  if (options.plugins)
    options.plugins = options.plugins.map((plugin) => (/^\.\.?[\\/]/.test(plugin) ? pathIn(folder, plugin) : plugin));
  return options;
}

/** A path written on Windows means the same everywhere. */
function pathIn(folder: string, path: string): string {
  return absolute(folder, path.replaceAll("\\", "/"));
}

/** The options for each package, if the request is for a whole workspace. Each package has a config of its own. */
export function optionsForMembers(options: BuildOptions, { options: all }: Request): BuildOptions | undefined {
  return all.workspaces ? { ...options, cwd: all.cwd } : undefined;
}
