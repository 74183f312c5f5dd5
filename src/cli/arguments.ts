import { parseArgs } from "node:util";
import { closest } from "fastest-levenshtein";
import { type BuildOptions, UsageError } from "../index.js";
import { type Flag, FLAGS } from "./flags.js";

const FORMATS = ["text", "json", "github"] as const;

/** What the command does with a result. */
export interface Reporting {
  format: (typeof FORMATS)[number];
  quiet: boolean;
  coverage: boolean;
  timings: boolean;
}

export interface Command {
  action: "build" | "help" | "version";
  options: BuildOptions;
  reporting: Reporting;
}

type Values = Partial<Record<keyof typeof FLAGS, string[]>>;

export function parseCommand(args: string[]): Command {
  const { values, inputs } = readFlags(args);
  const last = (name: keyof Values): string | undefined => values[name]?.at(-1);
  const isOn = (name: keyof Values): true | undefined => (values[name] ? true : undefined);
  const pairs = (name: keyof Values): Record<string, string> | undefined =>
    values[name] && Object.fromEntries(values[name].map((pair) => pair.split(/=(.*)/s)));
  const format = FORMATS.find((each) => each === (last("format") ?? "text"));
  if (!format) throw new UsageError(`--format takes ${FORMATS.join(", ")}, not "${last("format")}".`);
  return {
    action: isOn("help") ? "help" : isOn("version") ? "version" : "build",
    options: {
      inputs: inputs.length ? inputs : undefined,
      outDir: last("out-dir"),
      rootDir: last("root-dir"),
      outFile: last("out-file"),
      moduleName: last("module-name"),
      globalName: last("global-name"),
      formats: last("formats")?.split(",") as BuildOptions["formats"],
      maps: isOn("maps"),
      check: isOn("check"),
      force: isOn("force"),
      typedefs: last("typedefs") as BuildOptions["typedefs"],
      names: pairs("names"),
      namesFrom: values["names-from"],
      plugins: values.plugins,
      tags: pairs("tags"),
      documented: isOn("documented"),
      select: values.select,
      cache: isOn("no-cache") && false,
      cacheDir: last("cache-dir"),
      private: isOn("private"),
      stripInternal: isOn("strip-internal"),
      verify: isOn("no-verify") && false,
      strict: isOn("strict"),
      ignore: values.ignore?.flatMap((codes) => codes.split(",")),
      minCoverage: values["min-coverage"] && Number(last("min-coverage")),
    },
    reporting: {
      format,
      quiet: isOn("quiet") ?? false,
      coverage: isOn("coverage") ?? false,
      timings: isOn("timings") ?? false,
    },
  };
}

/** Reads loosely and then checks, since the strict reader's messages name no near flag. */
function readFlags(args: string[]): { values: Values; inputs: string[] } {
  const flags = new Map(Object.entries<Flag>(FLAGS));
  const options = Object.fromEntries(
    [...flags].map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const values: Values = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = flags.get(token.name);
    if (!flag)
      throw new UsageError(
        `There is no flag ${token.rawName}. Did you mean --${closest(token.name.toLowerCase(), [...flags.keys()])}?`,
      );
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith("--"));
    if (flag.value && lacksValue)
      throw new UsageError(`${token.rawName} needs a value: ${token.rawName} ${flag.value}.`);
    if (!flag.value && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value.`);
    (values[token.name as keyof Values] ??= []).push(token.value ?? "");
  }
  return { values, inputs: positionals };
}
