// `compare`: finds what consumers of older declarations would lose.
import { posix } from "node:path";
import glob from "fast-glob";
import { Project as MorphProject, ts } from "ts-morph";
import { problem } from "../../diagnostics/catalogue.js";
import { append } from "../../model/lists.js";
import { UsageError } from "../../model/options.js";
import type { Diagnostic, OutputFile } from "../../model/result.js";
import type { OldDeclarations } from "../../model/settings.js";
import { joinPath, withoutExtension } from "../../project/paths.js";
import type { Loader } from "../../project/source-files.js";
import { syntaxErrorsOf } from "../../types/index.js";
import { type BuiltPackage, placed } from "../output/index.js";
import { compareModules, type Difference } from "./modules.js";

export { compareModules, type Difference } from "./modules.js";

/** An old file, with the new files that together take its place. */
type Pair = [string, string[]];

export function compareWithOld(built: BuiltPackage, old: OldDeclarations): Diagnostic[] {
  const { output, settings } = built;
  const { cwd, outDir } = settings;
  const pairs = pairsOf(old, built);
  if (pairs.length === 0)
    throw new UsageError(
      `--compare (compare) names ${posix.relative(cwd, old.folder!) || "."}, which holds no declarations.`,
    );

  // The old files may lie where the new ones go, so the new ones are laid into a folder beside that.
  const moved = (path: string): string => joinPath(`${outDir}.new`, posix.relative(outDir, path));
  const program = programOf(
    output.files.map(({ path, text }) => ({ path: moved(path), text })),
    pairs.map(([path]) => path),
    output.environment.types.includes("node"),
  );
  const newFile = (path: string): ts.SourceFile => program.getSourceFile(moved(path))!;
  const all = output.files.map(({ path }) => newFile(path));
  const differences: Difference[] = [];
  for (const [oldPath, newPaths] of pairs) {
    const before = program.getSourceFile(oldPath)!;
    assertParses(before, cwd);
    const found = compareModules(program, before, newPaths.map(newFile), all);
    const isSecondFormat = old.entries.slice(1).some(({ file, subpath }) => file === oldPath && subpath === ".");
    const earlier = isSecondFormat ? new Set(differences.map(lossOf)) : undefined;
    differences.push(...found.filter((each) => !earlier?.has(lossOf(each))));
  }
  return underFirstNames(differences).map((difference) => diagnosticOf(difference, cwd));
}

/** A package's two formats declare the same things, each in a file of its own. */
function lossOf({ kind, node }: Difference): string {
  const owner = ts.findAncestor(node.parent.parent, (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each));
  return [kind, owner?.name?.text, node.getText()].join(" ");
}

/** One declaration may be reached by several names: an alias, a re-export or a subclass. */
function underFirstNames(differences: Difference[]): Difference[] {
  const firsts = new Map(differences.toReversed().map(({ node, name }) => [node, name]));
  const said = new Map<ts.Node, string[]>();
  return differences.filter(({ kind, node, name, detail }) => {
    const isNew = name === firsts.get(node) && !said.get(node)?.includes(kind + detail);
    append(said, node, kind + detail);
    return isNew;
  });
}

function assertParses(file: ts.SourceFile, cwd: string): void {
  const [fault] = syntaxErrorsOf(file);
  if (!fault) return;
  const place = `${posix.relative(cwd, file.fileName)}:${file.getLineAndCharacterOfPosition(fault.start).line + 1}`;
  throw new UsageError(`${place}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
}

function diagnosticOf({ kind, name, detail, node }: Difference, cwd: string): Diagnostic {
  const source = node.getSourceFile();
  const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
  const found =
    kind === "missing"
      ? problem("compare-missing", undefined, name)
      : problem(`compare-${kind}`, undefined, name, detail);
  return placed(found, { file: posix.relative(cwd, source.fileName), line: line + 1, column: character + 1 });
}

function pairsOf({ entries, folder }: OldDeclarations, built: BuiltPackage): Pair[] {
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
  const others = olds.flatMap((file): Pair[] => {
    const twins = twinsOf(file);
    const isEntry = entries.some((entry) => withoutExtension(entry.file) === withoutExtension(file));
    // A package's other files may be its own helpers, which no consumer imports.
    if (isEntry || (entries.length > 0 && twins.length === 0)) return [];
    return [[file, twins.length === 0 && olds.length === 1 ? standIns(file, ".", "import") : twins]];
  });
  return [...entries.map(({ file, subpath, loader }): Pair => [file, standIns(file, subpath, loader)]), ...others];
}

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
