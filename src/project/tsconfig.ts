// Finds and reads the `tsconfig.json` or `jsconfig.json` that governs a folder, with TypeScript's own reader.
import Module from "node:module";
import { posix } from "node:path";
import { createPathsMatcher, type PathsMatcher } from "get-tsconfig";
import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import { nearestName } from "../diagnostics/nearest.js";
import type { Problem } from "../model/source.js";
import { statOf } from "./disk.js";
import { joinPath, parentOf } from "./paths.js";
import { readText } from "./read-text.js";
import { jsonc } from "./text-file.js";

export interface Tsconfig {
  path: string;
  /** With what it extends. Its paths are absolute. */
  options: ts.CompilerOptions;
  /** Where `paths` and `baseUrl` lead a specifier. */
  aliases?: PathsMatcher;
}

/** The options that change the declarations. `lib` does too, but only by names that every version knows. */
const USED_OPTIONS = [
  ..."baseUrl checkJs customConditions exactOptionalPropertyTypes moduleResolution paths".split(" "),
  ..."rootDirs typeRoots types".split(" "),
];
const UNUSED_KEYS = ["files", "include", "exclude", "references", "watchOptions", "typeAcquisition", "compileOnSave"];
/** The config lists no files. We choose the inputs ourselves. */
const NO_FILES_CODES = [18002, 18003];
/** A `lib` or a `target` that TypeScript 7 knows, and the reader in ts-morph does not yet. */
const NEWER_VALUE = /^"es2026(\.\w+)?"$/i;
const WRONG_KIND_CODE = 5024;

export class Tsconfigs {
  /** Of the configs that govern a source of the project. */
  readonly problems: Problem[] = [];
  readonly #byFolder = new Map<string, Tsconfig | undefined>();

  /** The config nearest to a folder. Of two in one folder, the one that has `paths`. */
  around(folder: string): Tsconfig | undefined {
    if (!this.#byFolder.has(folder)) {
      const parent = parentOf(folder);
      this.#byFolder.set(folder, this.#readIn(folder) ?? (parent ? this.around(parent) : undefined));
    }
    return this.#byFolder.get(folder);
  }

  #readIn(folder: string): Tsconfig | undefined {
    const paths = ["tsconfig.json", "jsconfig.json"].map((name) => joinPath(folder, name));
    // A dependency's config is not the author's to correct, and often extends what was not published.
    const problems = folder.includes("/node_modules/") ? [] : this.problems;
    const found = paths.filter((path) => statOf(path)?.isFile()).map((path) => readTsconfig(path, problems));
    return found.find(({ options }) => options.paths) ?? found[0];
  }
}

function readTsconfig(path: string, problems: Problem[]): Tsconfig {
  const report = (diagnostic: ts.Diagnostic): void => {
    if (!NO_FILES_CODES.includes(diagnostic.code) && !isNewerValue(diagnostic))
      problems.push(problemOf(diagnostic, path));
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => posix.dirname(path),
    fileExists: (file) => statOf(installedPath(file))?.isFile() ?? false,
    readFile: (file) => readText(installedPath(file)),
    readDirectory: () => [],
    // A file that cannot be opened has no place to point at.
    onUnRecoverableConfigFileDiagnostic: (diagnostic) =>
      problems.push({ ...problemOf(diagnostic, path), at: undefined }),
  });
  if (!parsed) return { path, options: {} };
  ts.getConfigFileParsingDiagnostics(parsed).forEach(report);
  try {
    return { path, options: parsed.options, aliases: aliasesOf(parsed.options) };
  } catch (error) {
    const cause =
      error instanceof TypeError ? 'Each value in "paths" must be a list of strings.' : (error as Error).message;
    problems.push(problem("unreadable-tsconfig", { file: path, offset: 0 }, posix.basename(path), cause));
    return { path, options: parsed.options };
  }
}

interface PlugAndPlay {
  findPnpApi?(path: string): { resolveToUnqualified(request: string, issuer: string): string | null } | null;
}

/** Yarn's Plug'n'Play has no `node_modules`, where TypeScript looks for a base. Yarn knows where the package is. */
function installedPath(path: string): string {
  const [, folder, request] = /^(.*\/)node_modules\/(.+)$/.exec(path) ?? [];
  try {
    return (folder && (Module as PlugAndPlay).findPnpApi?.(folder)?.resolveToUnqualified(request!, folder)) || path;
  } catch {
    return path; // It is no dependency.
  }
}

function aliasesOf({ paths, baseUrl, pathsBasePath }: ts.CompilerOptions): PathsMatcher | undefined {
  // `paths` start from the config that holds them, which may be one that is extended.
  const path = `${String(pathsBasePath ?? baseUrl)}/tsconfig.json`;
  return createPathsMatcher({ path, config: { compilerOptions: { paths, baseUrl } } }) ?? undefined;
}

function isNewerValue({ file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  return NEWER_VALUE.test(file?.text.slice(start, start + length) ?? "");
}

function problemOf(diagnostic: ts.Diagnostic, path: string): Problem {
  const at = { file: installedPath(diagnostic.file?.fileName ?? path), offset: diagnostic.start ?? 0 };
  const cause = ts.flattenDiagnosticMessageText(diagnostic.messageText, " ");
  const code = isHarmless(diagnostic) ? "invalid-tsconfig-option" : "unreadable-tsconfig";
  return problem(code, at, posix.basename(at.file), cause);
}

/** Whether the fault lies in one option, which we do not use. A fault of syntax may hide any option. */
function isHarmless({ file, start, code }: ts.Diagnostic): boolean {
  const isSyntax = code < 2000;
  if (!file || start === undefined || isSyntax) return false;
  const [key, option] = jsonc()
    .getLocation(file.text, start + 1)
    .path.map(String);
  if (key !== "compilerOptions") return key !== undefined && UNUSED_KEYS.includes(key);
  return option !== undefined && !isUsed(option) && !(option === "lib" && code === WRONG_KIND_CODE);
}

const isUsed = (name: string): boolean => USED_OPTIONS.includes(name) || nearestName(name, USED_OPTIONS) !== undefined;

/** Whether the project's imports are resolved by a bundler, and not by Node. */
export function isBundled(tsconfig: Tsconfig | undefined): boolean {
  const { module, moduleResolution } = tsconfig?.options ?? {};
  if (moduleResolution === undefined) return module === ts.ModuleKind.Preserve;
  return moduleResolution === ts.ModuleResolutionKind.Bundler;
}
