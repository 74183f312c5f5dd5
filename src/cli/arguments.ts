import { parseArgs } from "node:util";
import { closest } from "fastest-levenshtein";
import { type BuildOptions, UsageError } from "../model/options.js";
import { isPacking } from "../package/lifecycle.js";
import { type Shape, SHAPES } from "../config/shapes.js";
import { firstFault } from "../config/validate.js";
import type { JsdocFlags } from "../jsdoc/config/conf.js";
import { FLAGS, UNLISTED_FLAGS } from "./flags.js";

const FORMATS = ["text", "json", "github"] as const;
const ACTIONS = ["init", "adopt", "watch", "explain"] as const;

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
  action: "build" | "help" | "version" | (typeof ACTIONS)[number];
  /** The command that has a help text of its own. */
  topic?: "adopt";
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

export function parseCommand(args: string[]): Command {
  const { given, positionals } = readFlags(args);
  const all = (name: string): string[] => given.filter((flag) => flag.name === name).map(({ value }) => value);
  const last = (name: string): string | undefined => all(name).at(-1);
  const has = (name: string): boolean => all(name).length > 0;

  const isInit = positionals[0] === "init";
  const isAdopt = positionals[0] === "adopt";
  const inputs = positionals.slice(isInit || isAdopt ? 1 : 0);
  const [action = "build", other] = ACTIONS.filter((each) =>
    each === "init" || each === "adopt" ? each === positionals[0] : has(each),
  );
  if (other) throw new UsageError(`--${other} does not go with ${isInit || isAdopt ? action : `--${action}`}.`);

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
  // These would promise that nothing is written, or a report that adopt does not make.
  const unfit = isAdopt ? ["check", "no-write", "fix", "format"].find(has) : undefined;
  if (unfit) throw new UsageError(`--${unfit} does not go with adopt. To see what it would write, pass --dry-run.`);
  return {
    action: has("help") ? "help" : has("version") ? "version" : action,
    ...(isAdopt && { topic: "adopt" }),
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

/** Reads loosely and then checks, since the strict reader's messages name no near flag. */
function readFlags(args: string[]): { given: GivenFlag[]; positionals: string[] } {
  const switches = Object.entries(SHAPES).flatMap(([key, { type }]) => (type === "boolean" ? flagName(key) : []));
  const opposites = switches.flatMap((name) => [name, `no-${name}`]);
  const known = new Map([...FLAGS, ...UNLISTED_FLAGS]);
  const options = Object.fromEntries(
    [...known].map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const given = tokens.flatMap((token) => {
    if (token.kind !== "option") return [];
    const { name, rawName, value, inlineValue } = token;
    if (!known.has(name) && !opposites.includes(name)) {
      const nearest =
        [...FLAGS.keys()].find((each) => each.startsWith(name)) ?? closest(name.toLowerCase(), [...FLAGS.keys()]);
      throw new UsageError(`There is no flag ${rawName}. Did you mean --${nearest}?`);
    }
    const wanted = known.get(name)?.value;
    if (wanted && (!value || (!inlineValue && /^-[-a-z]/i.test(value))))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}.`);
    if (!wanted && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return { name: name === "pedantic" ? "strict" : name, value: value ?? "" };
  });
  return { given, positionals };
}
