// What a plugin gets from `require("jsdoc/…")`, whether or not JSDoc is installed.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { format } from "node:util";
import type { Settings } from "../../model/settings.js";
import { readConf } from "../config/conf-file.js";
import type { Dictionary } from "./dictionary.js";
import { PUNCTUATION, splitLongname } from "../doclets/longnames.js";
import { ANONYMOUS } from "../doclets/naming.js";
import { resolveFrom } from "./plugin-files.js";
import { ModuleRunner } from "../config/run-module.js";

export type Log = (severity: "warning" | "error", message: string) => void;

/** The release of JSDoc whose ways plugins find here. */
const VERSION = "4.0.5";

export async function pluginRunner(settings: Settings, dictionary: Dictionary, log: Log): Promise<ModuleRunner> {
  const manifest = resolveFrom(settings.cwd, "jsdoc/package.json");
  const installed = manifest && path.dirname(manifest);
  const conf = settings.jsdocConfig ?? { ...(await readConf(undefined, settings.cwd)), plugins: settings.plugins };
  const env = {
    conf,
    opts: {
      _: [],
      encoding: "utf8",
      destination: settings.outDir,
      private: settings.private,
      ...(conf.opts as object),
    },
    args: [],
    dirname: installed ?? settings.cwd,
    pwd: settings.cwd,
    run: { start: new Date(), finish: null },
    sourceFiles: [...settings.inputs],
    version: { number: VERSION, revision: "" },
  };
  // These modules hold the state of a run, or are so common that they must not need JSDoc.
  const ours = new Map<string, unknown>([
    ["env", env],
    ["util/logger", loggerFor(log)],
    ["tag/dictionary", dictionary],
  ]);
  const standIns = new Map<string, unknown>([
    ["fs", { ...fs, mkPath: (folder: string) => fs.mkdirSync(folder, { recursive: true }) }],
    ["path", path],
    ["name", nameModule()],
    ["util/doop", (value: unknown) => structuredClone(value)],
    ["util/dumper", { dump: (value: unknown) => JSON.stringify(value, undefined, 4) }],
  ]);

  const provide = (specifier: string, from: string): unknown => {
    const name = /^jsdoc\/(?:lib\/jsdoc\/)?(.+?)(?:\.js)?$/.exec(specifier)?.[1];
    if (name && ours.has(name)) return ours.get(name);
    const real = name && installed && resolveFrom(installed, `./lib/jsdoc/${name}`);
    if (name) return real ? runner.require(real) : standIns.get(name);
    // JSDoc lends a plugin its own dependencies.
    const lent = manifest && !resolveFrom(path.dirname(from), specifier) && resolveFrom(installed!, specifier);
    return lent ? createRequire(manifest)(lent) : undefined;
  };
  // `env` is also a global in JSDoc.
  const runner: ModuleRunner = new ModuleRunner(provide, { env });
  return runner;
}

function loggerFor(log: Log): object {
  const at =
    (severity: Parameters<Log>[0]) =>
    (first: unknown, ...rest: unknown[]) =>
      log(severity, first instanceof Error ? first.message : format(first, ...rest));
  const silent = ["info", "debug", "verbose", "printInfo", "printDebug", "printVerbose", "setLevel", "on", "once"];
  return {
    ...Object.fromEntries(silent.map((name) => [name, () => {}])),
    LEVELS: { SILENT: 0, FATAL: 10, ERROR: 20, WARN: 30, INFO: 40, DEBUG: 50, VERBOSE: 1000 },
    getLevel: () => 30,
    warn: at("warning"),
    error: at("error"),
    fatal: at("error"),
  };
}

function nameModule(): object {
  const { global: _, ...scopeToPunc } = PUNCTUATION;
  const byCapitals = (entries: string[][]): object =>
    Object.fromEntries(entries.map(([scope, value]) => [scope!.toUpperCase(), value]));
  return {
    LONGNAMES: { ANONYMOUS, GLOBAL: "<global>" },
    SCOPE: {
      NAMES: byCapitals(Object.keys(PUNCTUATION).map((scope) => [scope, scope])),
      PUNC: byCapitals(Object.entries(scopeToPunc)),
    },
    scopeToPunc,
    puncToScope: Object.fromEntries(Object.entries(scopeToPunc).map(([scope, mark]) => [mark, scope])),
    shorten(longname: string) {
      const { name, memberof = "", scope } = splitLongname(longname);
      return { longname, memberof, scope: PUNCTUATION[scope!], name };
    },
  };
}
