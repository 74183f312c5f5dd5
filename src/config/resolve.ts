import { encodingNamed } from "../model/encodings.js";
import type { Settings } from "../model/settings.js";
import { absolute, commonFolder } from "../project/paths.js";
import { findInputs } from "./inputs.js";
import { type Config, UsageError } from "../model/options.js";
import { findOldDeclarations } from "./old-declarations.js";
import { ownerOf } from "./owner.js";

/** The inputs, and the default output folder, start from `home`. */
export function resolveOptions(options: Config, home = absolute(options.cwd ?? ".")): Settings {
  const cwd = absolute(options.cwd ?? ".");
  const outFile = options.outFile === undefined ? undefined : absolute(cwd, options.outFile);
  const outDir = outFile ? absolute(outFile, "..") : absolute(cwd, options.outDir ?? `${home}/types`);
  if (!outFile && (options.moduleName ?? options.globalName) !== undefined) {
    const flag = options.moduleName === undefined ? "--global-name (globalName)" : "--module-name (moduleName)";
    throw new UsageError(`${flag} names a bundle, so it needs --out-file (outFile).`);
  }
  if (options.ambient && (!outFile || options.moduleName !== undefined || options.formats))
    throw new UsageError(
      "--ambient (ambient) needs --out-file (outFile), and goes with neither --module-name nor --formats.",
    );
  if (options.dryRun && !options.fix)
    throw new UsageError("--dry-run (dryRun) is for --fix, init and adopt. To build without writing, pass --no-write.");
  if (options.fix && options.check)
    throw new UsageError("--fix does not go with --check, which writes nothing. Pass --fix --dry-run.");
  const { files, passedOver, possibleTests, folders, first } = findInputs(options.inputs ?? [], home, outDir);
  // The shell's `*.js` may take in the config.
  const sources = files.filter((file) => !/\/doclet-dts\.config\.[cm]?js$/.test(file));
  return {
    cwd,
    outDir,
    inputs: sources.length ? sources : files,
    entries: options.entries && entriesAmong(files, options.entries, home, outDir),
    passedOver,
    possibleTests,
    owner: ownerOf(first, commonFolder(folders), { cwd, outDir, outFile }),
    rootDir: options.rootDir === undefined ? commonFolder(folders) : absolute(cwd, options.rootDir),
    encoding: encodingNamed(options.encoding ?? "utf-8")!,
    write: !options.dryRun && (options.write ?? true),
    private: options.private ?? false,
    stripInternal: options.stripInternal ?? false,
    hide: options.hide ?? [],
    overrides: options.overrides ?? true,
    examples: options.examples ?? false,
    compare: options.compare === undefined ? undefined : findOldDeclarations(options.compare, [home, cwd]),
    fix: options.fix ?? false,
    dryRun: options.dryRun === true || (options.fix === true && options.write === false),
    ambient: options.ambient ?? false,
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
    typedefs: options.typedefs ?? (options.ambient ? "interface" : "alias"),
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

/** Nothing if no input is an entry, as in a second build of other sources under the same config. */
function entriesAmong(inputs: string[], entries: string[], home: string, outDir: string): string[] | undefined {
  try {
    const files = new Set(findInputs(entries, home, outDir).files);
    const among = inputs.filter((file) => files.has(file));
    return among.length > 0 ? among : undefined;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`--entries (entries): ${error.message} If an entry has moved, run "doclet-dts init" again.`);
  }
}
