export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  short?: string;
  repeats?: boolean;
  help: string;
}

/** Every flag, in the order of the help. One that `build()` knows is its option in camelCase. */
export const FLAGS = {
  "out-dir": { value: "DIR", help: "where the declarations go (default: types)" },
  "root-dir": { value: "DIR", help: "the folder whose tree the output mirrors (default: the inputs' common folder)" },
  "out-file": { value: "FILE", help: "bundle the declarations into one file" },
  "module-name": { value: "NAME", help: "wrap the bundle in declare module" },
  "global-name": { value: "NAME", help: "add export as namespace to the bundle" },
  formats: { value: "LIST", help: "write .d.mts and .d.cts files: esm, cjs or esm,cjs" },
  maps: { help: "write declaration maps" },
  check: { help: "write nothing, and fail if the declarations on disk are out of date" },
  force: { help: "overwrite files that doclet-dts did not generate" },
  names: { value: "NAME=TYPE", repeats: true, help: "give a type to a name that resolves nowhere (may repeat)" },
  "names-from": { value: "PACKAGE", repeats: true, help: "resolve bare names against its exports (may repeat)" },
  plugins: { value: "PATH", repeats: true, help: "run a JSDoc plugin (may repeat)" },
  tags: { value: "TAG=MEANING", repeats: true, help: "read a tag of your own as a known one (may repeat)" },
  typedefs: { value: "FORM", help: "declare object typedefs as alias (default) or interface" },
  documented: { help: "export every documented symbol, exported or not" },
  select: { value: "KEY=VALUE", repeats: true, help: "export only what matches kind=, name= or tag= (may repeat)" },
  "no-cache": { help: "neither read nor write the cache" },
  "cache-dir": { value: "DIR", help: "where the cache is kept (default: node_modules/.cache/doclet-dts)" },
  private: { help: "keep what is marked @private, @ignore or @internal" },
  "strip-internal": { help: "leave out what is marked @internal" },
  "no-verify": { help: "do not compile and repair the output" },
  strict: { help: "fail on warnings" },
  ignore: { value: "CODE", repeats: true, help: "leave out the warnings with this code (may repeat)" },
  "min-coverage": { value: "N", help: "fail if type coverage is below N percent" },
  coverage: { help: "list the public parameters, results and properties that are any" },
  format: { value: "NAME", help: "text (default), json or github" },
  quiet: { help: "print errors only" },
  timings: { help: "print the time that each stage took" },
  debug: { help: "print the stack of an internal error" },
  help: { short: "h", help: "print this help" },
  version: { short: "v", help: "print the version" },
} satisfies Record<string, Flag>;

export function helpText(): string {
  const rows = Object.entries<Flag>(FLAGS).map(
    ([name, { value, short, help }]) =>
      [`${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`, help] as const,
  );
  const width = Math.max(...rows.map(([usage]) => usage.length));
  return [
    "Turns JSDoc-annotated JavaScript into TypeScript declarations.",
    "",
    "Usage: doclet-dts [inputs...] [flags]",
    "",
    "Inputs are files, folders or globs.",
    "",
    ...rows.map(([usage, help]) => `  ${usage.padEnd(width)}  ${help}`),
    "",
    "Exit status: 0 done, 1 errors (or warnings under --strict), 2 wrong usage.",
  ].join("\n");
}
