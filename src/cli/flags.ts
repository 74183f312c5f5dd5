export interface Flag {
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  short?: string;
  help: string;
}

/** Every flag, under its heading in the help. One that `build()` knows is its option in camelCase. */
const GROUPS: Record<string, Record<string, Flag>> = {
  Output: {
    "out-dir": { value: "DIR", help: "where the declarations go (default: types)" },
    "root-dir": { value: "DIR", help: "the folder whose tree the output mirrors (default: the inputs' common folder)" },
    "out-file": { value: "FILE", help: "bundle the declarations into one file" },
    "module-name": { value: "NAME", help: "wrap the bundle in declare module" },
    "global-name": { value: "NAME", help: "add export as namespace to the bundle" },
    ambient: { help: "make the bundle's declarations global, in the namespace of --global-name if given" },
    formats: { value: "LIST", help: "write .d.mts and .d.cts files: esm, cjs or esm,cjs" },
    maps: { help: "write declaration maps" },
    force: { help: "overwrite files that doclet-dts did not generate" },
    "no-write": { help: "build and report, but write nothing" },
  },
  "What is declared": {
    entries: { value: "PATH", help: "declare only these inputs, and what their types need (may repeat)" },
    private: { short: "p", help: "keep what is marked @private, @ignore or @internal" },
    "strip-internal": { help: "leave out what is marked @internal" },
    hide: { value: "PATTERN", help: "treat the names that match, such as _*, as private (may repeat)" },
    "no-overrides": { help: "leave the .override.d.ts files unread" },
    documented: { help: "export every documented symbol, exported or not" },
    select: { value: "KEY=VALUE", help: "export only what matches kind=, name=, longname= or tag= (may repeat)" },
    typedefs: { value: "FORM", help: "declare object typedefs as alias (default) or interface" },
    names: { value: "NAME=TYPE", help: "give a type to a name that resolves nowhere (may repeat)" },
    "names-from": { value: "PACKAGE", help: "resolve bare names against its exports (may repeat)" },
    tags: { value: "TAG=MEANING", help: "read a tag of your own as a known one (may repeat)" },
    plugins: { value: "PATH", help: "run a JSDoc plugin (may repeat)" },
  },
  "Checks and reports": {
    check: { help: "write nothing, and fail if the declarations on disk are out of date" },
    strict: { help: "fail on warnings" },
    ignore: { value: "CODE", help: "leave out the warnings with this code (may repeat)" },
    "min-coverage": { value: "N", help: "fail if type coverage is below N percent" },
    coverage: { help: "list the public parameters, results and properties that are any" },
    examples: { help: "check the @example blocks and the README's code against the declarations" },
    compare: {
      value: "OLD",
      help: "warn of what the declarations in this file, folder or package have, and the new lack",
    },
    fix: { help: "correct the comments that have exactly one right correction" },
    "no-verify": { help: "do not compile and repair the output" },
    format: { value: "NAME", help: "text (default), json or github" },
    quiet: { short: "q", help: "print errors only" },
  },
  Running: {
    watch: { short: "w", help: "build again whenever a source or the config changes" },
    workspaces: { help: "build every package of the workspace, in dependency order" },
    config: { value: "FILE", help: "read this config, in place of doclet-dts.config.* or package.json's" },
    "no-config": { help: "read no config" },
    encoding: { short: "e", value: "NAME", help: "the sources' encoding, such as shift_jis (default: utf-8)" },
    cwd: { value: "DIR", help: "run as if in this folder" },
    "no-cache": { help: "neither read nor write the cache" },
    "cache-dir": { value: "DIR", help: "where the cache is kept (default: node_modules/.cache/doclet-dts)" },
    "dry-run": { help: "with init or --fix: print the changes, and make none" },
    timings: { help: "print the time that each stage took" },
    debug: { help: "print the stack of an internal error" },
    help: { short: "h", help: "print this help" },
    version: { short: "v", help: "print the version" },
  },
  "As in JSDoc": {
    configure: { short: "c", value: "FILE", help: "read a JSDoc config, and write one file as tsd-jsdoc does" },
    explain: { short: "X", help: "print the doclets as JSON, and build nothing" },
    recurse: { short: "r", help: "read the input folders' subfolders too" },
    destination: { short: "d", value: "DIR", help: "the one file's folder (default: out), or console" },
    access: { short: "a", value: "LEVEL", help: "keep only these access levels (may repeat)" },
    package: { short: "P", value: "FILE", help: "the package.json that names the one file" },
    template: { short: "t", value: "DIR", help: "ignored, so that a JSDoc command line works unchanged" },
  },
};

export const FLAGS: ReadonlyMap<string, Flag> = new Map(
  Object.values(GROUPS).flatMap((group) => Object.entries(group)),
);

/** Accepted so that a JSDoc command line works unchanged. Only `--pedantic` does anything. */
export const UNLISTED_FLAGS: ReadonlyMap<string, Omit<Flag, "help">> = new Map([
  ["pedantic", {}],
  ["verbose", {}],
  ["nocolor", {}],
  ["readme", { short: "R", value: "FILE" }],
  ["tutorials", { short: "u", value: "DIR" }],
]);

export function helpText(): string {
  const usage = (name: string, { short, value }: Flag): string =>
    `${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`;
  const width = Math.max(...[...FLAGS].map(([name, flag]) => usage(name, flag).length));
  return [
    "Turns JSDoc-annotated JavaScript into TypeScript declarations.",
    "",
    "Usage: doclet-dts [inputs...] [flags]        build declarations",
    "       doclet-dts init [inputs...] [flags]   set package.json up to publish them",
    "       doclet-dts adopt OLD [inputs...]      keep what older declarations know; see adopt --help",
    "",
    "Inputs are files, folders or globs. Without any, they come from the config, or else from package.json's entries.",
    ...Object.entries(GROUPS).flatMap(([heading, flags]) => [
      "",
      `${heading}:`,
      ...Object.entries(flags).map(([name, flag]) => `  ${usage(name, flag).padEnd(width)}  ${flag.help}`),
    ]),
    "",
    "Flags win over the config. A switch that the config sets is turned back by its opposite: --no-strict, --verify.",
    "Exit status: 0 done, 1 errors (or warnings under --strict), 2 wrong usage or configuration.",
  ].join("\n");
}

export const ADOPT_HELP = `Writes what older declarations know beyond your sources into .override.d.ts files beside those sources.

Usage: doclet-dts adopt OLD [inputs...] [flags]

OLD is a .d.ts file, a folder of them, or an installed package such as @types/name. You can delete it afterwards.
The inputs are those of your build. Without any, they come from the config, or else from package.json's entries.

It takes generics, signatures, option shapes, events, named types and globals. All else stays generated.
It lists what the code does not have or marks private, and leaves that out. It only adds to your own overrides.

Flags:
  --dry-run       print the diff, and write nothing
  --config FILE   read this config
  --quiet         print only errors

The flags that choose what is declared, such as --hide, mean what they mean to a build.
Exit status: 0 done, 1 the sources have errors or a file cannot be written, 2 wrong usage or a missing or broken OLD.`;
