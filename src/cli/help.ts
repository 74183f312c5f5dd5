// The texts of `--help`. Each fits 80 columns, and all but the list of every flag fit 24 lines.
import type { HelpTopic } from "./arguments.js";
import { type FlagName, FLAGS } from "./flags.js";

const COLUMNS = 80;

type Meanings = { [Name in FlagName]?: string };

const GROUPS: Record<string, Meanings> = {
  Output: {
    "out-dir": "where the declarations go (default: types)",
    "root-dir": "the folder that the output mirrors (default: the inputs' common folder)",
    "out-file": "bundle the declarations into one file",
    "module-name": "wrap that file in declare module",
    "global-name": "add export as namespace to that file",
    ambient: "make that file's declarations global",
    formats: "write .d.mts and .d.cts files: esm, cjs or esm,cjs",
    maps: "write declaration maps",
    force: "overwrite files that doclet-dts did not generate",
    "no-write": "build and report, but write nothing",
  },
  "What is declared": {
    entries: "declare only these inputs, and what their types need (may repeat)",
    private: "keep what is marked @private, @ignore or @internal",
    "strip-internal": "leave out what is marked @internal",
    hide: "treat names such as _* as private (may repeat)",
    "no-overrides": "do not read .override.d.ts files",
    documented: "export every documented symbol, exported or not",
    select: "export only what matches kind=, name=, longname= or tag= (may repeat)",
    typedefs: "declare object typedefs as alias or interface",
    names: "give a type to an undeclared name (may repeat)",
    "names-from": "look for undeclared names in it (may repeat)",
    tags: "read a tag of your own as a known one (may repeat)",
    plugins: "run a JSDoc plugin (may repeat)",
  },
  "Checks and reports": {
    check: "write nothing, and fail if the output is out of date",
    strict: "fail on warnings",
    ignore: "leave out the warnings with this code (may repeat)",
    "min-coverage": "fail if type coverage is below N percent",
    coverage: "show which public types are any, and why",
    examples: "check @example blocks and the README's code",
    compare: "report what is lost since the declarations in this file, folder or package",
    fix: "correct the comments that have one right correction",
    "no-verify": "do not compile and repair the output",
    format: "report as text (default), json or github",
    quiet: "print only what fails the build",
  },
  Running: {
    watch: "build again whenever a source or the config changes",
    workspaces: "build every package of the workspace",
    config: "read this config, in place of doclet-dts.config.* or package.json's",
    "no-config": "read no config",
    encoding: "the sources' encoding (default: utf-8)",
    cwd: "run as if in this folder",
    "no-cache": "neither read nor write the cache",
    "cache-dir": "where the cache is kept (default: node_modules/.cache/doclet-dts)",
    "dry-run": "with init, adopt or --fix: only print the changes",
    timings: "print the time that each stage took",
    debug: "print the stack of an internal error",
    help: "print the common flags, or with --all this list",
    version: "print the version",
  },
  "As in JSDoc (all but -X find sources as JSDoc does, and write one file)": {
    configure: "read this JSDoc config",
    recurse: "read the input folders' subfolders too",
    destination: "the file's folder (default: out), or console",
    access: "keep only this access level (may repeat)",
    package: "the package.json that names the file",
    template: "not read, so a JSDoc command line works unchanged",
    explain: "print the doclets as JSON, and build nothing",
  },
};

const MEANINGS: Meanings = Object.assign({}, ...Object.values(GROUPS));
const COMMON: FlagName[] = ["out-dir", "out-file", "watch", "check", "strict", "coverage", "fix", "configure"];

const USAGE = `Usage: doclet-dts [inputs...] [flags]   build declarations
       doclet-dts init [inputs...]      set package.json up to publish them
       doclet-dts adopt OLD             keep what hand-written types know

Inputs are files, folders or globs. With none, they come from the config, or
else from the entries in package.json.`;

const SHORT_HELP = `Turns JSDoc-annotated JavaScript into TypeScript declarations.

  doclet-dts init                       once: make npm publish ship your types
  doclet-dts                            build them, from package.json's entries
  doclet-dts src --out-file index.d.ts  build one file from a folder

${USAGE}

${flagLines(Object.fromEntries(COMMON.map((name) => [name, MEANINGS[name]])))}

Every flag: doclet-dts --help --all. init and adopt have their own --help.`;

const FULL_HELP = `${USAGE}

${Object.entries(GROUPS)
  .map(([heading, meanings]) => `${heading}:\n${flagLines(meanings, usageWidth(MEANINGS))}`)
  .join("\n\n")}

Flags win over the config. Each switch that a config can set has an opposite,
such as --no-strict or --verify.

Exit status: 0 done, 1 errors (or warnings under --strict), 2 a wrong command
line or config.`;

const INIT_HELP = `Sets package.json up, so that npm publish builds the types and ships them.

  doclet-dts init             start from the entries in package.json
  doclet-dts init src         name the sources, as when the entries are built
  doclet-dts init --dry-run   see what would change

Usage: doclet-dts init [inputs...] [flags]

It adds "types" for each entry and a "prepack" script, and prints the changes.
No other file is edited. Run it again after you add, rename or remove an entry.

${flagLines({
  "dry-run": "print the changes, and make none",
  "out-dir": MEANINGS["out-dir"],
  "out-file": MEANINGS["out-file"],
  workspaces: "set up every package of the workspace",
  configure: "build from this JSDoc config",
})}

The inputs, and build flags such as --strict, are saved for later builds.
Every flag: doclet-dts --help --all.`;

const ADOPT_HELP = `Keeps what hand-written types know beyond your sources, in .override.d.ts files.

  doclet-dts adopt @types/name            from an installed package
  doclet-dts adopt index.d.ts             from a file, or a folder of them
  doclet-dts adopt index.d.ts --dry-run   see what would be written

Usage: doclet-dts adopt OLD [inputs...] [flags]

It takes generics, signatures, options, events, named types and globals from
OLD, and writes them beside the sources. All else stays generated. What the code
lacks or marks private is listed, and left out. Your own overrides stay.

The inputs are those of your build. Afterwards, delete OLD and run init.

${flagLines({
  "dry-run": "print the changes, and make none",
  config: "read this config",
  quiet: "print only errors",
})}

Flags that choose what is declared, such as --hide, work as in a build.
Every flag: doclet-dts --help --all.`;

export function helpText(topic?: HelpTopic): string {
  return topic ? { all: FULL_HELP, init: INIT_HELP, adopt: ADOPT_HELP }[topic] : SHORT_HELP;
}

/** `  -c, --configure FILE  ` */
function usageOf(name: string): string {
  const { short, value } = FLAGS.get(name)!;
  return `  ${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}  `;
}

function usageWidth(meanings: Meanings): number {
  return Math.max(...Object.keys(meanings).map((name) => usageOf(name).length));
}

/** A line for each flag. A meaning that is too long for it goes on below. */
function flagLines(meanings: Meanings, width = usageWidth(meanings)): string {
  const wordsThatFit = new RegExp(`\\S.{0,${COLUMNS - width - 1}}(?= |$)`, "g");
  const lines = Object.entries(meanings).flatMap(([name, meaning]) =>
    meaning.match(wordsThatFit)!.map((words, row) => (row === 0 ? usageOf(name) : "").padEnd(width) + words),
  );
  return lines.join("\n");
}
