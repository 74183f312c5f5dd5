import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { closest } from "fastest-levenshtein";
import { type BuildOptions, UsageError } from "../model/options.js";
import { isPacking } from "../package/lifecycle.js";
import { type Shape, SHAPES } from "../config/shapes.js";
import { firstFault } from "../config/validate.js";
import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { type Flag, FLAGS, UNLISTED_FLAGS } from "./flags.js";

const FORMATS = ["text", "json", "github"] as const;
const SUBCOMMANDS = ["init", "adopt"] as const;
/** The flags that take the place of a plain build. */
const MODES = ["watch", "explain"] as const;
const KNOWN_FLAGS: ReadonlyMap<string, Flag> = new Map([...FLAGS, ...UNLISTED_FLAGS]);

/** Other tools have these commands. Each comes with what does its job here. */
const FOREIGN_COMMANDS = new Map([
  ["build", 'To build, run "doclet-dts" alone, or with inputs as in "doclet-dts src".'],
  ["watch", "Did you mean --watch?"],
  ["check", "Did you mean --check?"],
  ["version", "Did you mean --version?"],
]);

type Subcommand = (typeof SUBCOMMANDS)[number];
export type HelpTopic = Subcommand | "all";

/** These would promise that nothing is written, or work that the subcommand does not do. */
const UNFIT_FLAGS: Record<Subcommand, string[]> = {
  init: ["check", "no-write", "fix"],
  adopt: ["check", "no-write", "fix", "format"],
};

/** What the command does with a result. */
export interface Reporting {
  format: (typeof FORMATS)[number];
  quiet: boolean;
  coverage: boolean;
  timings: boolean;
  debug: boolean;
  /** One result follows another, so JSON takes one line for each. */
  isStream: boolean;
  hasSummary?: boolean;
  /** The command runs as a script of a package manager's `pack` or `publish`. */
  isPacking: boolean;
}

export interface Command {
  action: "build" | "help" | "version" | Subcommand | (typeof MODES)[number];
  /** Which help is wanted, if not the short one. */
  topic?: HelpTopic;
  options: BuildOptions;
  /** Present if any of JSDoc's own flags is. */
  jsdoc?: JsdocFlags;
  reporting: Reporting;
  dryRun: boolean;
}

interface GivenFlag {
  name: string;
  value: string;
}

const flagName = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const asSubcommand = (word?: string): Subcommand | undefined => SUBCOMMANDS.find((each) => each === word);

/** Answers also for a command line that is wrong. */
export const subcommandOf = (args: string[]): Subcommand | undefined => asSubcommand(tokenize(args).positionals[0]);

export function parseCommand(args: string[]): Command {
  const { given, positionals } = readFlags(args);
  const all = (name: string): string[] => given.filter((flag) => flag.name === name).map(({ value }) => value);
  const last = (name: string): string | undefined => all(name).at(-1);
  const has = (name: string): boolean => all(name).length > 0;

  const [first = "", second] = positionals;
  const isPath = (word: string): boolean => existsSync(resolve(last("cwd") ?? ".", word));
  const isHelpCommand = first === "help" && !isPath(first);
  const wantsHelp = isHelpCommand || has("help");
  if (!wantsHelp && has("all")) throw new UsageError("--all goes with --help, and lists every flag.");
  if (!wantsHelp && FOREIGN_COMMANDS.has(first) && !isPath(first))
    throw new UsageError(`There is no command, file or folder "${first}". ${FOREIGN_COMMANDS.get(first)}`);

  const subcommand = asSubcommand(isHelpCommand ? second : first);
  const isInit = subcommand === "init";
  const inputs = positionals.slice(subcommand ? 1 : 0);
  const modes = MODES.filter(has);
  const [action = "build", other] = subcommand ? [subcommand, ...modes] : modes;
  if (other) throw new UsageError(`--${other} does not go with ${subcommand ?? `--${action}`}.`);

  const format = FORMATS.find((each) => each === (last("format") ?? "text"));
  if (!format) {
    const hint = /esm|cjs/.test(last("format")!) ? " Did you mean --formats?" : "";
    throw new UsageError(`--format takes ${FORMATS.join(", ")}, not "${last("format")}".${hint}`);
  }
  const jsdoc = {
    ...Object.fromEntries(["configure", "destination", "package", "template"].map((name) => [name, last(name)])),
    recurse: has("recurse") || undefined,
    access: has("access") ? all("access") : undefined,
  };
  // To init, `-c` only names a config.
  const isJsdoc = Object.entries(jsdoc).some(
    ([name, value]) => value !== undefined && !(isInit && name === "configure"),
  );
  if (isJsdoc && isInit) throw new UsageError("Of JSDoc's flags, init takes only -c. Put the others in that config.");
  const unfit = subcommand && UNFIT_FLAGS[subcommand].find(has);
  if (unfit)
    throw new UsageError(`--${unfit} does not go with ${subcommand}. To see what it would write, pass --dry-run.`);
  return {
    action: wantsHelp ? "help" : has("version") ? "version" : action,
    topic: has("all") ? "all" : subcommand,
    options: {
      ...(inputs.length > 0 && { inputs }),
      ...optionsOf(given),
      config: has("no-config") ? false : (last("config") ?? (isInit ? last("configure") : undefined)),
    },
    jsdoc: isJsdoc ? jsdoc : undefined,
    reporting: {
      format,
      quiet: has("quiet"),
      coverage: has("coverage"),
      timings: has("timings"),
      debug: has("debug"),
      isStream: has("watch"),
      isPacking: isPacking(),
    },
    dryRun: has("dry-run"),
  };
}

function optionsOf(given: GivenFlag[]): BuildOptions {
  const options: Record<string, unknown> = {};
  for (const [key, shape] of Object.entries(SHAPES)) {
    const own = given.filter(({ name }) => name.replace(/^no-/, "") === flagName(key));
    if (own.length) options[key] = valueOf(own, shape);
  }
  const fault = firstFault(options, ([key]) => `--${flagName(String(key))}`);
  if (fault) throw new UsageError(fault.message);
  return options;
}

/** Lists and tables gather every use of their flag. Otherwise the last one counts. */
function valueOf(uses: GivenFlag[], { type }: Shape): unknown {
  const { name, value } = uses.at(-1)!;
  const values = uses.map((use) => use.value);
  switch (type) {
    case "boolean":
      return !name.startsWith("no-");
    case "number":
      return Number.isNaN(Number(value)) ? value : Number(value);
    case "array":
      // A path or a pattern may hold a comma.
      return ["plugins", "select", "entries"].includes(name)
        ? values
        : values.flatMap((each) => each.split(",").map((item) => item.trim()));
    case "object":
      return Object.fromEntries(values.map((pair) => pairOf(pair, name)));
    default:
      return value;
  }
}

function pairOf(text: string, flag: string): string[] {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match) throw new UsageError(`--${flag} takes ${FLAGS.get(flag)!.value}, not "${text}".`);
  return [match[1]!.trim(), match[2]!.trim()];
}

function tokenize(args: string[]) {
  const options = Object.fromEntries(
    [...KNOWN_FLAGS].map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  return parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
}

/** Reads loosely and then checks, since the strict reader's messages name no near flag. */
function readFlags(args: string[]): { given: GivenFlag[]; positionals: string[] } {
  const switches = Object.entries(SHAPES).flatMap(([key, { type }]) => (type === "boolean" ? flagName(key) : []));
  const opposites = switches.flatMap((name) => [name, `no-${name}`]);
  const { tokens, positionals } = tokenize(args);
  const given = tokens.flatMap((token) => {
    if (token.kind !== "option") return [];
    const { name, rawName, value, inlineValue } = token;
    if (!KNOWN_FLAGS.has(name) && !opposites.includes(name)) {
      const nearest =
        [...FLAGS.keys()].find((each) => each.startsWith(name)) ?? closest(name.toLowerCase(), [...FLAGS.keys()]);
      throw new UsageError(`There is no flag ${rawName}. Did you mean --${nearest}?`);
    }
    const wanted = KNOWN_FLAGS.get(name)?.value;
    if (wanted && (!value || (!inlineValue && /^-[-a-z]/i.test(value))))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}.`);
    if (!wanted && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return { name: name === "pedantic" ? "strict" : name, value: value ?? "" };
  });
  return { given, positionals };
}
