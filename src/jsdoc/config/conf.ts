// Turns a JSDoc config and JSDoc's flags into our options.
import { jsdocCodes } from "../../diagnostics/jsdoc-codes.js";
import type { Diagnostic } from "../../model/result.js";
import { type BuildOptions, UsageError } from "../../model/options.js";
import { absolute } from "../../project/paths.js";
import { type JsdocConf, type JsdocOpts, readConf, readJson } from "./conf-file.js";
import { findSources, sourcesInSubfolders } from "./conf-sources.js";

/** JSDoc's flags, by their long names. */
export type JsdocFlags = JsdocOpts;

export interface JsdocRun {
  options: BuildOptions;
  /** The config with its defaults, and with the flags in its `opts`. */
  jsdocConfig: JsdocConf;
  /** The output file that the config itself names, whatever the flags say. */
  jsdocOutput?: string;
  /** The declarations go to standard output. */
  toConsole: boolean;
  /** The config asks for doclets in place of declarations. */
  explains: boolean;
  notices: Diagnostic[];
}

const ACCESS_LEVELS = ["all", "package", "private", "protected", "public", "undefined"];

/** Options of ours that a config may carry in `opts`, which is where JSDoc's templates have theirs. */
const OWN_OPTS = [
  "ambient",
  "compare",
  "documented",
  "examples",
  "filter",
  "globalName",
  "hide",
  "maps",
  "minCoverage",
  "moduleName",
  "names",
  "namesFrom",
  "select",
  "strict",
  "stripInternal",
  "typedefs",
  "verify",
] satisfies (keyof BuildOptions)[];

/** `given` are our own flags, which beat the JSDoc config; `configured` is our own config, which it beats. */
export async function readJsdocRun(
  flags: JsdocFlags,
  given: BuildOptions,
  configured: BuildOptions = {},
): Promise<JsdocRun> {
  const cwd = absolute(given.cwd ?? ".");
  const written = await readConf(flags.configure, cwd);
  const opts: JsdocOpts = {
    destination: "./out/",
    ...withoutEmptyValues(written.opts),
    ...withoutEmptyValues(flags),
    ...withoutEmptyValues({ private: given.private, encoding: given.encoding }),
  };
  const conf = { ...written, opts };
  const access = [opts.access ?? []].flat();
  checkAccess(access);

  // JSDoc takes a package file and a readme among the inputs.
  const named = [...(given.inputs ?? []), ...[conf.source.include ?? []].flat()];
  const isPackage = (input: string): boolean => /\bpackage\.json$/i.test(input);
  opts._ = named.filter((input) => !isPackage(input) && !/(\bREADME|\.md)$/i.test(input));
  const fileName = opts.outFile ?? `${packageName(opts.package ?? named.findLast(isPackage), cwd) ?? "types"}.d.ts`;
  const hasOwnOutput = given.outDir !== undefined || given.outFile !== undefined;
  const toConsole = opts.destination === "console" && !hasOwnOutput;
  const outFile = absolute(cwd, toConsole ? "." : opts.destination!, fileName);

  const options: BuildOptions = {
    ...configured,
    entries: undefined,
    ...withoutEmptyValues({
      private: opts.private || access.includes("all") || access.includes("private") || undefined,
      strict: opts.pedantic,
      encoding: opts.encoding,
      ...withoutEmptyValues(Object.fromEntries(OWN_OPTS.map((key) => [key, opts[key]]))),
    }),
    outDir: undefined,
    outFile: hasOwnOutput ? undefined : outFile,
    ...withoutEmptyValues(given),
    cwd,
    inputs: findSources(opts._, conf, cwd).filter((file) => file !== outFile),
    plugins: [...new Set([...conf.plugins, ...(given.plugins ?? configured.plugins ?? [])])],
    ...(toConsole && { write: false }),
  };
  const jsdocOutput = flags.configure && absolute(cwd, written.opts?.destination ?? "./out/", fileName);
  // A config's author has chosen JSDoc's rules. One who only passed a flag may not know them.
  const inputs = new Set(options.inputs);
  const skipped = flags.configure ? [] : sourcesInSubfolders(opts._, conf, cwd).filter((file) => !inputs.has(file));
  const notices = skipped.length
    ? [{ code: "skipped-subfolders", ...jsdocCodes["skipped-subfolders"](skipped.length) }]
    : [];
  return { options, jsdocConfig: conf, jsdocOutput, toConsole, explains: opts.explain === true, notices };
}

function withoutEmptyValues<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined && value !== null),
  ) as Partial<T>;
}

function checkAccess(access: string[]): void {
  const unknown = access.find((level) => !ACCESS_LEVELS.includes(level));
  if (unknown !== undefined)
    throw new UsageError(`The access is one of ${ACCESS_LEVELS.join(", ")}, not "${unknown}".`);
}

/** The package's name without its scope. */
function packageName(file: string | undefined, cwd: string): string | undefined {
  const name = file === undefined ? undefined : (readJson(file, cwd) as { name?: unknown } | undefined)?.name;
  return typeof name === "string" ? name.split("/").at(-1) || undefined : undefined;
}
