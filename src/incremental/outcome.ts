// A result, with all that it depends on.
import { randomUUID } from "node:crypto";
import type { Settings } from "../model/settings.js";
import type { Generated } from "../model/generated.js";
import { digestOf } from "../project/digest.js";
import type { Observations } from "../project/observations.js";
import type { DiskChange } from "./changes.js";

export interface Outcome {
  /** Ties it to the reusable results that are stored beside it, since two builds may write the cache at once. */
  id: string;
  /** Absent if it must not be used again. */
  settings?: string;
  inputs: string;
  observations: Observations;
  generated: Generated;
}

/** The inputs have a key of their own. The rest only judge or write a result. */
const APART = new Set<string>([
  "inputs",
  "write",
  "check",
  "force",
  "fix",
  "dryRun",
  "strict",
  "ignore",
  "minCoverage",
  "notices",
  "cache",
  "cacheDir",
] satisfies (keyof Settings)[]);

/** The settings get no key if a filter, a plugin or a bundler runs, since the user's code may depend on anything. Nor is what `compare` reads observed. */
export function keysOf(settings: Settings): Pick<Outcome, "settings" | "inputs"> {
  const inputs = digestOf(settings.inputs.join("\n"));
  if (settings.filter || settings.plugins.length || settings.bundler || settings.compare) return { inputs };
  const relevant = Object.entries(settings).filter(([name]) => !APART.has(name));
  const text = JSON.stringify(relevant, (_name, value) => (value instanceof RegExp ? String(value) : value));
  return { inputs, settings: digestOf(text) };
}

const lacksCompiler = ({ diagnostics }: Generated): boolean =>
  diagnostics.some(({ code }) => code === "compiler-failed");

/** The compiler reads the disk once. What it knows, and has replied, outlives only edits to the sources. */
export function isCompilerCurrent({ generated }: Outcome, changes: DiskChange[]): boolean {
  const sources = new Set(generated.sources);
  return !lacksCompiler(generated) && changes.every(({ aspect, path }) => aspect === "bytes" && sources.has(path));
}

export function outcomeOf(generated: Generated, observations: Observations, settings: Settings): Outcome {
  const keys = keysOf(settings);
  return {
    id: randomUUID(),
    ...keys,
    ...(lacksCompiler(generated) && { settings: undefined }),
    observations,
    generated,
  };
}
