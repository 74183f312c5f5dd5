// Opens the old and the new declarations in one program, and says which files take each other's place.
import { posix } from "node:path";
import glob from "fast-glob";
import { Project as MorphProject, ts } from "ts-morph";
import type { EmittedFile } from "../../emit/index.js";
import { UsageError } from "../../model/options.js";
import type { OldDeclarations } from "../../model/settings.js";
import { joinPath, withoutExtension } from "../../project/paths.js";
import { readText } from "../../project/read-text.js";
import type { Loader } from "../../project/source-files.js";
import { causeOf } from "../../project/system-error.js";
import { syntaxErrorsOf } from "../../types/index.js";
import type { BuiltPackage } from "../output/index.js";
import { blocksOf, globalNamesOf, type ModuleBlock, offerOf, umdNameOf } from "./offers.js";
import { isOwnFile, OldPackages, OPTIONS } from "./old-packages.js";

export interface Sides {
  program: ts.Program;
  pairs: Pair[];
  newFiles: Map<ts.SourceFile, EmittedFile>;
  /** The old files, with those that they import from one of `folders`. */
  oldFiles: Set<ts.SourceFile>;
  /** Their own package's, and that of each package which only they bring along. */
  folders: string[];
}

/** An old module, with the new files that together take its place. There are none for a subpath that is lost. */
export interface Pair {
  old: ts.SourceFile | ModuleBlock;
  news: ts.SourceFile[];
  /** For a block: the source that its path leads to, which may be outside the build. */
  source?: string;
  /** The blocks of an old script that are pairs of their own. */
  subpaths: ModuleBlock[];
  /** It describes the package's entry once more, for the other loader. */
  isSecondFormat: boolean;
}

export function openSides(built: BuiltPackage, old: OldDeclarations): Sides {
  const { output, settings } = built;
  const { cwd, outDir } = settings;
  const paths = pathsOf(old, built);
  if (paths.length === 0) throw new UsageError(`${posix.relative(cwd, old.folder!) || "."} holds no declarations.`);

  // The old files may lie where the new ones go, so the new ones are laid into a folder beside that.
  const moved = (path: string): string => joinPath(`${outDir}.new`, posix.relative(outDir, path));
  const packages = new OldPackages(built, old.root);
  const project = new MorphProject({ compilerOptions: OPTIONS, resolutionHost: packages.resolutionHost });
  for (const { path, text } of output.files) project.createSourceFile(moved(path), text, { overwrite: true });
  if (output.environment.types.includes("node"))
    project.createSourceFile(moved(`${outDir}/doclet-dts.types.d.ts`), '/// <reference types="node" />');
  for (const [path] of paths) project.createSourceFile(path, readOld(path, cwd), { overwrite: true });
  // TypeScript 7's API cannot tell whether one type fits another, so this is the TypeScript that ts-morph bundles.
  const program = project.getProgram().compilerObject;

  const newFile = (path: string): ts.SourceFile => program.getSourceFile(moved(path))!;
  const newFiles = new Map(output.files.map((file) => [newFile(file.path), file]));
  const folders = packages.folders(new Set(output.files.map(({ path }) => moved(path))));
  const isOld = (file: ts.SourceFile): boolean =>
    !newFiles.has(file) && folders.some((folder) => isOwnFile(file.fileName, folder));
  const oldFiles = new Set(program.getSourceFiles().filter(isOld));
  for (const file of oldFiles) assertParses(file, cwd);

  const pairs = paths.flatMap(([path, newPaths]): Pair[] => {
    const file = program.getSourceFile(path)!;
    const isSecondFormat = old.entries.slice(1).some((entry) => entry.file === path && entry.subpath === ".");
    const subpaths = subpathsOf(file, built.name);
    const others = [...subpaths].map(([block, subpath]) => {
      const module = built.moduleAt(subpath, "require") ?? built.moduleAt(subpath, "import");
      return {
        old: block,
        source: built.sourceAt(subpath),
        news: module ? [newFile(module.path)] : [],
        subpaths: [],
        isSecondFormat,
      };
    });
    return [{ old: file, news: newPaths.map(newFile), subpaths: [...subpaths.keys()], isSecondFormat }, ...others];
  });
  return { program, pairs, newFiles, oldFiles, folders };
}

/** The names that the old declarations make global, other than as their exports, and that the new ones do not. */
export function lostGlobals({ program, pairs, newFiles, oldFiles }: Sides): ts.Identifier[] {
  const checker = program.getTypeChecker();
  const namesOf = (file: ts.SourceFile): ts.Identifier[] => [...globalNamesOf(file), umdNameOf(file) ?? []].flat();
  const standsForExports = (file: ts.SourceFile): boolean =>
    !ts.isExternalModule(file) &&
    pairs.some(({ old, subpaths }) => old === file && !offerOf(checker, file, subpaths).whole);
  const kept = new Set([...newFiles.keys()].flatMap(namesOf).map(({ text }) => text));
  const lost = [...oldFiles].filter((file) => !standsForExports(file)).flatMap(namesOf);
  return lost.filter(({ text }, at) => !kept.has(text) && lost.findIndex((each) => each.text === text) === at);
}

/** `declare module "name/part"`, where `name` is the package's or that of another block. */
function subpathsOf(file: ts.SourceFile, packageName: string | undefined): Map<ModuleBlock, string> {
  const blocks = ts.isExternalModule(file) ? [] : blocksOf(file);
  // tsd-jsdoc names its blocks after `@module` tags, which are no paths, and gives none of them an `export =`.
  const isEntry = ({ body }: ModuleBlock): boolean =>
    !!body && ts.isModuleBlock(body) && body.statements.some(ts.isExportAssignment);
  const names = [packageName ?? [], blocks.filter(isEntry).map(({ name }) => name.text)].flat();
  return new Map(
    blocks.flatMap((block): [ModuleBlock, string][] => {
      const name = names.find((each) => block.name.text.startsWith(`${each}/`));
      return name === undefined ? [] : [[block, `.${block.name.text.slice(name.length)}`]];
    }),
  );
}

function readOld(path: string, cwd: string): string {
  try {
    return readText(path);
  } catch (error) {
    throw new UsageError(`${posix.relative(cwd, path)} cannot be read: ${causeOf(error)}.`);
  }
}

/** `file:line`, as messages name a place in the old declarations. */
export function placeIn(
  file: ts.SourceFile,
  offset: number,
  cwd: string,
): { file: string; line: number; column: number } {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: posix.relative(cwd, file.fileName), line: line + 1, column: character + 1 };
}

function assertParses(source: ts.SourceFile, cwd: string): void {
  const [fault] = syntaxErrorsOf(source);
  if (!fault) return;
  const { file, line } = placeIn(source, fault.start, cwd);
  throw new UsageError(`${file}:${line}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
}

/** An old file, with the new files that together take its place. */
type Paths = [string, string[]];

function pathsOf({ entries, folder }: OldDeclarations, built: BuiltPackage): Paths[] {
  const paths = built.output.files.map(({ path }) => path);
  const stemOf = (root: string, path: string): string => withoutExtension(posix.relative(root, path));
  const twinsOf = (file: string): string[] => {
    const twins = paths.filter((path) => folder && stemOf(built.settings.outDir, path) === stemOf(folder, file));
    const inSameFormat = twins.find((path) => posix.extname(path) === posix.extname(file));
    return inSameFormat ? [inSameFormat] : twins.slice(0, 1);
  };
  const standIns = (file: string, subpath: string, loader: Loader): string[] => {
    const module = built.moduleAt(subpath, loader);
    return module ? [module.path] : subpath === "." ? paths : twinsOf(file);
  };

  const found = folder ? glob.sync("**/*.d.{ts,mts,cts}", { cwd: folder, ignore: ["**/node_modules/**"] }) : [];
  const olds = found.sort().map((name) => joinPath(folder!, name));
  const others = olds.flatMap((file): Paths[] => {
    const twins = twinsOf(file);
    const isEntry = entries.some((entry) => withoutExtension(entry.file) === withoutExtension(file));
    // A package's other files may be its own helpers, which no consumer imports.
    if (isEntry || (entries.length > 0 && twins.length === 0)) return [];
    return [[file, twins.length === 0 && olds.length === 1 ? standIns(file, ".", "import") : twins]];
  });
  return [...entries.map(({ file, subpath, loader }): Paths => [file, standIns(file, subpath, loader)]), ...others];
}
