// `compare`: finds what consumers of older declarations would lose.
import { posix } from "node:path";
import glob from "fast-glob";
import { Project as MorphProject, ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { UsageError } from "../../model/options.js";
import type { Diagnostic, OutputFile } from "../../model/result.js";
import type { OldDeclarations, Settings } from "../../model/settings.js";
import { joinPath, withoutExtension } from "../../project/paths.js";
import { syntaxErrorsOf } from "../../types/index.js";
import { type CheckedOutput, entryFile, placed } from "../output/index.js";
import { compareModules } from "./modules.js";

export { compareModules, type Difference } from "./modules.js";

export function compareWithOld(output: CheckedOutput, old: OldDeclarations, { cwd, outDir }: Settings): Diagnostic[] {
  // The old files may lie where the new ones go, so the new ones are laid into a folder beside that.
  const moved = (path: string): string => joinPath(`${outDir}.new`, posix.relative(outDir, path));
  const files = output.files.map(({ path, text }) => ({ path: moved(path), text }));
  const entry = entryFile(output);
  const pairs = pairsOf(
    old,
    files.map(({ path }) => path),
    entry && moved(entry),
    `${outDir}.new`,
  );
  if (pairs.length === 0)
    throw new UsageError(
      `--compare (compare) names ${posix.relative(cwd, old.folder!) || "."}, which holds no declarations.`,
    );

  const program = programOf(
    files,
    pairs.map(([path]) => path),
    output.environment.types.includes("node"),
  );
  return pairs.flatMap(([oldPath, newPaths]) => {
    const before = program.getSourceFile(oldPath)!;
    const [fault] = syntaxErrorsOf(before);
    if (fault)
      throw new UsageError(
        `${posix.relative(cwd, oldPath)}:${before.getLineAndCharacterOfPosition(fault.start).line + 1}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`,
      );
    const all = files.map(({ path }) => program.getSourceFile(path)!);
    const differences = compareModules(
      program,
      before,
      newPaths.map((path) => program.getSourceFile(path)!),
      all,
    );
    return differences.map(({ kind, name, detail, node }) => {
      const source = node.getSourceFile();
      const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
      const found =
        kind === "missing"
          ? problem("compare-missing", undefined, name)
          : problem(`compare-${kind}`, undefined, name, detail);
      return placed(found, { file: posix.relative(cwd, source.fileName), line: line + 1, column: character + 1 });
    });
  });
}

/** Each old file, with the new files that together take its place. */
function pairsOf(
  { entry, folder }: OldDeclarations,
  paths: string[],
  newEntry: string | undefined,
  newFolder: string,
): [string, string[]][] {
  const byStem = new Map(paths.map((path) => [withoutExtension(posix.relative(newFolder, path)), path]));
  const olds = folder ? glob.sync("**/*.d.{ts,mts,cts}", { cwd: folder, ignore: ["**/node_modules/**"] }).sort() : [];
  const others = olds.flatMap((name): [string, string[]][] => {
    const twin = byStem.get(withoutExtension(name));
    const isEntry = entry !== undefined && withoutExtension(joinPath(folder!, name)) === withoutExtension(entry);
    // A package's other files may be its own helpers, which no consumer imports.
    return isEntry || (entry && !twin)
      ? []
      : [[joinPath(folder!, name), twin ? [twin] : olds.length === 1 ? wholeOf(paths, newEntry) : []]];
  });
  return entry ? [[entry, wholeOf(paths, newEntry)], ...others] : others;
}

const wholeOf = (paths: string[], entry: string | undefined): string[] => (entry ? [entry] : paths);

/** TypeScript 7's API cannot tell whether one type fits another, so this asks the TypeScript that ts-morph bundles. */
export function programOf(files: OutputFile[], roots: string[], usesNode: boolean): ts.Program {
  const compilerOptions = {
    strict: true,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: ts.ScriptTarget.ESNext,
    types: [],
  };
  const project = new MorphProject({ compilerOptions });
  for (const { path, text } of files) project.createSourceFile(path, text, { overwrite: true });
  if (usesNode)
    project.createSourceFile(`${posix.dirname(roots[0]!)}/doclet-dts.types.d.ts`, '/// <reference types="node" />');
  for (const root of roots) project.addSourceFileAtPath(root);
  return project.getProgram().compilerObject;
}
