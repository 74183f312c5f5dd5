// Finds the files that the inputs name.
import { statSync } from "node:fs";
import { posix } from "node:path";
import glob from "fast-glob";
import { GENERATED_MARK } from "../model/mark.js";
import { absolute, isInside } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { UsageError } from "./options.js";

const SOURCES = "**/*.{js,jsx,mjs,cjs,jsdoc,ts,mts,cts}";
const IS_SOURCE = /\.([cm]?[jt]s|jsx|jsdoc)$/;

export interface Inputs {
  files: string[];
  /** The folder that each input starts from. */
  folders: string[];
}

export function findInputs(inputs: string[], cwd: string, outDir: string): Inputs {
  const ignore = [
    "**/node_modules/**",
    ...inputs.filter((input) => input.startsWith("!")).map((input) => input.slice(1)),
  ];
  const found = inputs.filter((input) => !input.startsWith("!")).map((input) => expand(input, cwd, outDir, ignore));
  const empty = found.find(({ files }) => files.length === 0);
  if (empty || found.length === 0) {
    throw new UsageError(
      empty
        ? `No source matches "${empty.input}" in ${cwd}. Sources end in .js, .jsx, .mjs, .cjs or .jsdoc.`
        : "Name the files, folders or globs to build.",
    );
  }
  return {
    files: [...new Set(found.flatMap(({ files }) => files))].sort(),
    folders: found.map(({ folder }) => folder),
  };
}

function expand(
  input: string,
  cwd: string,
  outDir: string,
  ignore: string[],
): { input: string; files: string[]; folder: string } {
  const path = absolute(cwd, input);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return { input, files: [path], folder: posix.dirname(path) };
  const folder = stats ? path : absolute(cwd, glob.generateTasks(input)[0]?.base ?? ".");
  const matches = stats
    ? glob.sync(SOURCES, { cwd: path, absolute: true, ignore })
    : glob.sync(input, { cwd, absolute: true, ignore });
  const isExcluded = new Set(stats && ignore.length > 1 ? glob.sync(ignore.slice(1), { cwd, absolute: true }) : []);
  // The output folder may lie inside an input folder, or be it.
  const isOutput = (file: string): boolean =>
    (isInside(file, outDir) && !isInside(folder, outDir)) ||
    (/\.d\.[cm]?ts$/.test(file) && readText(file).startsWith(GENERATED_MARK));
  return {
    input,
    folder,
    files: matches.filter((file) => IS_SOURCE.test(file) && !isExcluded.has(file) && !isOutput(file)),
  };
}
