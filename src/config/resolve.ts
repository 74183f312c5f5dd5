import { catalogue } from "../diagnostics/catalogue.js";
import { nearestName } from "../diagnostics/nearest.js";
import { absolute, commonFolder } from "../project/paths.js";
import { findInputs } from "./inputs.js";
import { type BuildOptions, UsageError } from "./options.js";

type WithoutDefault = "outFile" | "moduleName" | "globalName" | "formats" | "filter" | "cacheDir";

/** Every option with its value, every path absolute, and the inputs as files. With `outFile`, `outDir` is its folder. */
export interface Settings extends Required<Omit<BuildOptions, WithoutDefault>>, Pick<BuildOptions, WithoutDefault> {
  /** The inputs are a package's entries, and the local files that they import count as inputs too. */
  followImports: boolean;
  /** The declaration files of the sources whose place does not mirror their own. */
  outputs: Record<string, string>;
  /** Set by a JSDoc config, which its plugins may read. */
  jsdocConfig?: Record<string, unknown>;
}

export function resolveOptions(options: BuildOptions): Settings {
  const cwd = absolute(options.cwd ?? ".");
  const outFile = options.outFile === undefined ? undefined : absolute(cwd, options.outFile);
  const outDir = outFile ? absolute(outFile, "..") : absolute(cwd, options.outDir ?? "types");
  const { files, folders } = findInputs(options.inputs ?? [], cwd, outDir);
  const { ignore = [], minCoverage = 0 } = options;
  for (const code of ignore) {
    if (Object.hasOwn(catalogue, code)) continue;
    const nearest = nearestName(code, Object.keys(catalogue));
    throw new UsageError(`No diagnostic has the code "${code}".${nearest ? ` Did you mean "${nearest}"?` : ""}`);
  }
  if (!(minCoverage >= 0 && minCoverage <= 100))
    throw new UsageError("The minimum coverage must be a number from 0 to 100.");
  return {
    cwd,
    outDir,
    inputs: files,
    rootDir: options.rootDir === undefined ? commonFolder(folders) : absolute(cwd, options.rootDir),
    write: options.write ?? true,
    private: options.private ?? false,
    stripInternal: options.stripInternal ?? false,
    verify: options.verify ?? true,
    strict: options.strict ?? false,
    ignore,
    minCoverage,
    outFile,
    moduleName: options.moduleName,
    globalName: options.globalName,
    formats: options.formats,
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
  };
}
