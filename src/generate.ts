// The pipeline: sources in, declarations out. It reads the disk and writes nothing.
import { posix } from "node:path";
import type { StageListener } from "./builder.js";
import { observeDependencies } from "./cache/dependencies.js";
import type { Scans } from "./cache/scans.js";
import type { Compiler } from "./check/compiler.js";
import { inferTypes } from "./check/infer.js";
import { askLibrary, installedTypes } from "./check/library.js";
import type { Settings } from "./config/resolve.js";
import { problem } from "./diagnostics/catalogue.js";
import { problemsOf } from "./diagnostics/collect.js";
import { coverageOf } from "./diagnostics/coverage.js";
import { Locator } from "./diagnostics/locate.js";
import { emitHandwritten } from "./emit/handwritten.js";
import { Layout } from "./emit/text.js";
import { type Extension, loadExtension } from "./jsdoc/index.js";
import { GivenNames } from "./link/given-names.js";
import { type Linked, linkOwners, linkTypes } from "./link/index.js";
import { libraryQuestions } from "./link/questions.js";
import { SYNONYMS } from "./link/synonyms.js";
import type { Module } from "./model/modules.js";
import type { Project, Source } from "./model/project.js";
import { type Problem, workingOn } from "./model/source.js";
import { loadProject } from "./project/load.js";
import { Packages } from "./project/packages.js";
import { SpecifierResolver } from "./project/specifiers.js";
import { planRendering, render } from "./render.js";
import type { BuildResult } from "./result.js";
import { scanFile } from "./scan/index.js";
import { TypeReader } from "./types/index.js";

/** A result before it is judged. Its files have absolute paths. */
export interface Generated extends Omit<BuildResult, "ok"> {
  /** Every source that was read. */
  sources: string[];
  /** Those whose code the compiler was shown. */
  inferredFrom: string[];
}

/** What outlives one build. */
export interface Workshop {
  compiler: Compiler;
  scans?: Scans;
  onStage: StageListener;
}

export async function generate(settings: Settings, { compiler, scans, onStage }: Workshop): Promise<Generated> {
  onStage("scan");
  const resolver = new SpecifierResolver(new Packages(), settings.rootDir);
  const extension = await loadExtension(settings);
  const project = scan(settings, resolver, extension, scans);
  scans?.stopWorkers();
  const locator = new Locator(settings.cwd, (file) => project.get(file)!.text);
  const finish = (problems: Problem[], made: Partial<Generated> = {}): Generated => {
    observeDependencies(compiler.filesRead, [...packagesOf(project), ...settings.namesFrom], settings.outDir);
    const nothing = {
      files: [],
      coverage: { percent: 0, typed: 0, total: 0, untyped: [] },
      repairs: {},
      inferredFrom: [],
    };
    const diagnostics = locator.diagnostics([...problems, ...extension.problems]);
    return { ...nothing, ...made, sources: [...project.keys()], diagnostics };
  };
  const fatal = fatalProblems([...project.values()].filter(({ isInput }) => isInput));
  if (fatal.length) return finish(fatal);

  onStage("link");
  extension.widenExports(project);
  const linked = await link(project, settings, resolver, compiler);

  onStage("infer");
  const layout = new Layout();
  const rendering = await planRendering(linked, settings, layout);
  const inferred = await inferTypes(linked, () => rendering.select(), compiler, layout);
  // Only now, since inference reads through the exports that are left out.
  const first = extension.narrowExports(linked) ? rendering.select() : inferred.selection;

  onStage("emit and verify");
  const { files, selection, problems, repairs } = await render({
    linked,
    selection: first,
    rendering,
    settings,
    compiler,
  });
  const reached = [...selection.files.values()].map(({ source }) => source);
  return finish([...problemsOf(selection), ...fatalProblems(reached), ...inferred.problems, ...problems], {
    files,
    inferredFrom: inferred.files,
    coverage: coverageOf(selection, locator),
    repairs: Object.fromEntries([...repairs].map(([code, count]) => [`TS${code}`, count])),
  });
}

function scan(settings: Settings, resolver: SpecifierResolver, { hooks }: Extension, scans?: Scans): Project {
  const types = new TypeReader();
  return loadProject(settings, resolver, (file, written) => {
    const text = hooks?.source?.(file, written) ?? written;
    const read = (): Module => workingOn(file, () => scanFile(file, text, types, hooks));
    return { text, module: scans && !hooks ? scans.moduleOf(file, text, read) : read() };
  });
}

async function link(
  project: Project,
  settings: Settings,
  resolver: SpecifierResolver,
  compiler: Compiler,
): Promise<Linked> {
  const { cwd, rootDir, outDir } = settings;
  const given = new GivenNames(
    settings.names,
    settings.namesFrom,
    (text) => new TypeReader().read(text)?.type,
    (specifier) => resolver.resolve(specifier, `${cwd}/package.json`),
  );
  const names = linkOwners(project, settings, given);
  const wanted = ["node", ...(resolver.configOf(rootDir)?.config.compilerOptions?.types ?? [])];
  compiler.types = installedTypes(outDir).filter((name) => wanted.includes(name));
  const mayBeGlobal = (name: string): boolean => !SYNONYMS.has(name) && !names.global.has(name);
  const context = { compiler, outDir, ambient: ambientFiles(project) };
  return linkTypes(names, await askLibrary(context, libraryQuestions(names), mayBeGlobal));
}

/** Sources that cannot be read, and sources that would overwrite each other's declarations. */
function fatalProblems(sources: Source[]): Problem[] {
  const byOutput = new Map<string, Source>();
  return sources.flatMap((source) => {
    const { file, output, module } = source;
    const other = byOutput.get(output);
    byOutput.set(output, other ?? source);
    const errors = module.problems.filter(({ severity }) => severity === "error");
    if (!other) return errors;
    return [
      ...errors,
      problem("output-collision", { file, offset: 0 }, posix.basename(output), posix.basename(other.file)),
    ];
  });
}

/** The hand-written files that declare modules by name. */
function ambientFiles(project: Project): Map<string, string> {
  const ambient = [...project.values()].filter(({ module }) => module.handwritten?.ambientModules.length);
  return new Map(ambient.map((source) => [source.output, emitHandwritten(source, project).text]));
}

function packagesOf(project: Project): Set<string> {
  const resolutions = [...project.values()].flatMap((source) => [...source.resolutions.values()]);
  return new Set(resolutions.flatMap((each) => (each.kind === "package" ? [each.specifier] : [])));
}
