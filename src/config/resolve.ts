import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { absolute, commonFolder } from "../project/paths.js";
import { findInputs } from "./inputs.js";
import { type Config, UsageError } from "./options.js";

type WithoutDefault = "outFile" | "moduleName" | "globalName" | "formats" | "filter" | "cacheDir";

/** Every option with its value, every path absolute, and the inputs as files. With `outFile`, `outDir` is its folder. */
export interface Settings extends Required<Omit<Config, WithoutDefault>>, Pick<Config, WithoutDefault> {
  /** The inputs are a package's entries, and the local files that they import count as inputs too. */
  followImports: boolean;
  /** The declaration files of the sources whose place does not mirror their own. */
  outputs: Record<string, string>;
  /** Under `formats`, this one keeps the plain `.d.ts`. */
  plainFormat?: "esm" | "cjs";
  /** Where a new file may become an input. */
  inputFolders: string[];
  configFile?: string;
  /** What is amiss in `package.json`. */
  notices: Diagnostic[];
  /** Set by a JSDoc config, which its plugins may read. */
  jsdocConfig?: Record<string, unknown>;
}

/** The inputs, and the default output folder, start from `home`. */
export function resolveOptions(options: Config, home = absolute(options.cwd ?? ".")): Settings {
  const cwd = absolute(options.cwd ?? ".");
  const outFile = options.outFile === undefined ? undefined : absolute(cwd, options.outFile);
  const outDir = outFile ? absolute(outFile, "..") : absolute(cwd, options.outDir ?? `${home}/types`);
  if (!outFile && (options.moduleName ?? options.globalName) !== undefined) {
    const flag = options.moduleName === undefined ? "--global-name (globalName)" : "--module-name (moduleName)";
    throw new UsageError(`${flag} names a bundle, so it needs --out-file (outFile).`);
  }
  const { files, folders } = findInputs(options.inputs ?? [], home, outDir);
  // A folder of inputs may hold the config.
  const sources = files.filter((file) => !/\/doclet-dts\.config\.[cm]?js$/.test(file));
  return {
    cwd,
    outDir,
    inputs: sources.length ? sources : files,
    rootDir: options.rootDir === undefined ? commonFolder(folders) : absolute(cwd, options.rootDir),
    write: options.write ?? true,
    private: options.private ?? false,
    stripInternal: options.stripInternal ?? false,
    verify: options.verify ?? true,
    strict: options.strict ?? false,
    ignore: options.ignore ?? [],
    minCoverage: options.minCoverage ?? 0,
    outFile,
    moduleName: options.moduleName,
    globalName: options.globalName,
    formats: options.formats && [...new Set(options.formats)],
    maps: options.maps ?? false,
    check: options.check ?? false,
    force: options.force ?? false,
    names: options.names ?? {},
    namesFrom: options.namesFrom ?? [],
    typedefs: options.typedefs ?? "alias",
    documented: options.documented ?? false,
    select: options.select ?? [],
    filter: options.filter,
    plugins: options.plugins ?? [],
    tags: options.tags ?? {},
    cache: options.cache ?? true,
    cacheDir: options.cacheDir === undefined ? undefined : absolute(cwd, options.cacheDir),
    followImports: false,
    outputs: {},
    inputFolders: [...new Set(folders)],
    notices: [],
  };
}
