// The entries that a package gives its bundler, in a config or on a command line. Both are read and never run.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { stringsIn } from "../model/json.js";
import type { Manifest } from "../package/manifest.js";
import { commandsOf } from "../package/scripts.js";
import { namesIn } from "../project/disk.js";
import { readText } from "../project/read-text.js";
import { plainName } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";
import { parseSource } from "../types/index.js";

export interface BundlerEntry {
  /** Relative to the package. It is any text that stands where an entry does, so it may name no file. */
  path: string;
  /** The key in `input: { name: path }`, after which the built file is called. */
  name?: string;
}

export interface BundlerConfig {
  name: string;
  bundler: string;
  entries: BundlerEntry[];
  /** Its strings, which include what it imports. */
  texts: Set<string>;
  /** The keys of its objects. */
  keys: Set<string | undefined>;
}

const BUNDLERS = new Set("rollup rolldown vite webpack tsup tsdown esbuild microbundle browserify parcel".split(" "));
const ENTRY_KEYS = new Set<string | undefined>(["input", "entry", "entryPoints"]);

export function bundlerEntries(manifest: Manifest): BundlerEntry[] {
  const commands = stringsIn(manifest.fields.scripts).flatMap(commandsOf);
  const words = commands.filter((command) => command.some((word) => BUNDLERS.has(word))).flat();
  return [
    ...bundlerConfigs(manifest).flatMap(({ entries }) => entries),
    ...words.map((word) => ({ path: posix.join(".", word.slice(word.indexOf("=") + 1)) })),
  ];
}

const isConfig = (name: string): boolean => BUNDLERS.has(name.split(".")[0]!) && /\.config\.[cm]?[jt]s$/.test(name);

export function bundlerConfigs(manifest: Manifest): BundlerConfig[] {
  const names = namesIn(manifest.folder).filter((name) => isConfig(name) && manifest.hasFile(name));
  return names.map((name) => readConfig(name, manifest.absolute(name)));
}

function readConfig(name: string, file: string): BundlerConfig {
  const config: BundlerConfig = { name, bundler: name.split(".")[0]!, entries: [], texts: new Set(), keys: new Set() };
  const { entries, texts, keys } = config;
  const syntax = parseSource(file, readText(file), ts.ScriptKind.TS);
  walk<{ name?: string } | "outside">(syntax, "outside", (node, around) => {
    if (ts.isStringLiteralLike(node)) texts.add(node.text);
    if (ts.isObjectLiteralElement(node)) keys.add(plainName(node.name));
    const key = ts.isPropertyAssignment(node) ? plainName(node.name) : undefined;
    if (around === "outside") return ENTRY_KEYS.has(key) ? {} : around;
    // `resolve(__dirname, "src", "main.js")` gives its path in parts.
    const parts = (ts.isCallExpression(node) ? node.arguments : [node]).filter(ts.isStringLiteralLike);
    if (parts.length > 0) entries.push({ ...around, path: posix.join(".", ...parts.map(({ text }) => text)) });
    return key === undefined ? around : { name: key };
  });
  return config;
}
