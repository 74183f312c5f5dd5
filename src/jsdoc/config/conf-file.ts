// Reads and checks a JSDoc config file.
import { statSync } from "node:fs";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { UsageError } from "../../model/options.js";
import { absolute } from "../../project/paths.js";
import { readText } from "../../project/read-text.js";
import { causeOf, ModuleRunner } from "./run-module.js";

export interface JsdocOpts {
  /** The inputs on the command line. */
  _?: string[];
  configure?: string;
  recurse?: boolean;
  destination?: string;
  private?: boolean;
  access?: string | string[];
  package?: string;
  encoding?: string;
  template?: string;
  explain?: boolean;
  pedantic?: boolean;
  outFile?: string;
  [other: string]: unknown;
}

export interface JsdocSource {
  include?: string | string[];
  exclude?: string | string[];
  includePattern?: string | RegExp;
  excludePattern?: string | RegExp;
}

export interface JsdocConf {
  plugins: string[];
  recurseDepth: number;
  source: JsdocSource;
  opts: JsdocOpts;
  [other: string]: unknown;
}

type Check = [expected: string, test: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const text: Check = ["a string", isText];
const paths: Check = ["a string or a list of strings", (value) => isText(value) || isTexts(value)];
const table: Check = ["an object", (value) => typeof value === "object" && !Array.isArray(value)];
const pattern: Check = ["a regular expression", (value) => value instanceof RegExp || (isText(value) && parses(value))];

/** The keys that we act on, a parent before its children. Any other is a template's or a plugin's. */
const CHECKS: Record<string, Check> = {
  plugins: ["a list of strings", isTexts],
  recurseDepth: ["a number", (value) => Number(value) >= 0],
  source: table,
  "source.include": paths,
  "source.exclude": paths,
  "source.includePattern": pattern,
  "source.excludePattern": pattern,
  opts: table,
  "opts.access": paths,
  "opts.destination": text,
  "opts.encoding": text,
  "opts.outFile": text,
  "opts.package": text,
};

function parses(source: unknown): boolean {
  try {
    return Boolean(new RegExp(source as string));
  } catch {
    return false;
  }
}

/** The config with JSDoc's defaults. Without a file, JSDoc also leaves out the names that start with `_`. */
export async function readConf(file: string | undefined, cwd: string): Promise<JsdocConf> {
  const written = file === undefined ? { source: { excludePattern: String.raw`(^|\/|\\)_` } } : await load(file, cwd);
  if (written === null || !table[1](written)) throw new UsageError(`${file} must hold an object.`);
  for (const [key, [expected, test]] of Object.entries(CHECKS)) {
    const value = key.split(".").reduce<unknown>((holder, name) => (holder as JsdocOpts | undefined)?.[name], written);
    if (value !== undefined && value !== null && !test(value))
      throw new UsageError(`${file}: "${key}" must be ${expected}.`);
  }
  const conf = written as Partial<JsdocConf>;
  return {
    sourceType: "module",
    ...conf,
    plugins: conf.plugins ?? [],
    recurseDepth: conf.recurseDepth ?? 10,
    source: { includePattern: String.raw`.+\.js(doc|x)?$`, excludePattern: "", ...conf.source },
    tags: { allowUnknownTags: true, dictionaries: ["jsdoc", "closure"], ...(conf.tags as object) },
    templates: { monospaceLinks: false, cleverLinks: false, ...(conf.templates as object) },
    opts: conf.opts ?? {},
  };
}

async function load(file: string, cwd: string): Promise<unknown> {
  if (!/\.[cm]?js$/.test(file)) return readJson(file, cwd) ?? {};
  const path = existingPath(file, cwd);
  try {
    return (await new ModuleRunner().run(path)) ?? {};
  } catch (error) {
    throw new UsageError(`${file} cannot be loaded: ${causeOf(error)}`);
  }
}

/** JSON that may have comments and a byte-order mark. */
export function readJson(file: string, cwd: string): unknown {
  const path = existingPath(file, cwd);
  let json: string;
  try {
    json = readText(path);
  } catch (error) {
    throw new UsageError(`${file} cannot be read: ${causeOf(error)}`);
  }
  const errors: ParseError[] = [];
  const value: unknown = parse(json, errors, { allowEmptyContent: true, allowTrailingComma: true });
  if (!errors[0]) return value;
  const lines = json.slice(0, errors[0].offset).split("\n");
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
  throw new UsageError(`${file}:${lines.length}:${lines.at(-1)!.length + 1}: not valid JSON: ${cause.toLowerCase()}.`);
}

function existingPath(file: string, cwd: string): string {
  const path = absolute(cwd, file);
  if (!isFile(path)) throw new UsageError(`There is no file ${file} in ${cwd}.`);
  return path;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
