// The pipeline: sources in, declarations out. It reads the disk and writes nothing.
import { observeDependencies } from "./incremental/dependencies.js";
import type { Scans } from "./incremental/scans.js";
import { type Compiler, installedTypes, letWarmUpProceed, notingReads } from "./compiler/index.js";
import { problem } from "./diagnostics/catalogue.js";
import { inferTypes } from "./infer/index.js";
import type { Settings } from "./model/settings.js";
import { fatalProblems, reportOf } from "./diagnostics/collect.js";
import { emitHandwritten, planRendering, TsMorphPrinter } from "./emit/index.js";
import { type Extension, loadExtension } from "./jsdoc/index.js";
import { GivenNames, link as linkProject, type Linked } from "./link/index.js";
import type { Module } from "./model/modules.js";
import { type LibraryAnswers, type LibraryQuestion, packagesOf, type Project } from "./model/project.js";
import { type Problem, workingOn } from "./model/source.js";
import { gatherSources, readSource, settleProject } from "./project/load.js";
import { Packages } from "./project/packages.js";
import { SpecifierResolver } from "./project/specifiers.js";
import { render } from "./render.js";
import type { BuildResult } from "./model/result.js";
import { scanFile } from "./scan/index.js";
import { TypeReader } from "./types/index.js";

/** A result before it is judged. Its files have absolute paths. */
export interface Generated extends Omit<BuildResult, "ok"> {
  /** Every source that was read. */
  sources: string[];
}

export interface Built {
  generated: Generated;
}

/** Told when a stage of the build starts. */
export type StageListener = (stage: string) => void;

/** What the builder lends to a build. */
export interface Workshop {
  compiler: Compiler;
  scans?: Scans;
  onStage: StageListener;
}

/** All that the stages after the scan work with. */
export interface Job extends Workshop {
  settings: Settings;
  resolver: SpecifierResolver;
  extension: Extension;
}

export async function generate(settings: Settings, workshop: Workshop): Promise<Built> {
  workshop.onStage("scan");
  const resolver = new SpecifierResolver(new Packages(), settings.rootDir);
  const extension = await loadExtension(settings);
  const project = scan(settings, resolver, extension, workshop.scans);
  workshop.scans?.stopWorkers();
  return declare(project, { ...workshop, settings, resolver, extension });
}

/** Builds the sources that are whole. */
export async function declare(project: Project, job: Job): Promise<Built> {
  const { settings, extension, onStage } = job;
  const filesRead = new Set<string>();
  const compiler = notingReads(job.compiler, filesRead);
  settleProject(project, job.resolver, settings.cwd);
  const finish = (made: Omit<Generated, "sources">): Generated => {
    observeDependencies(filesRead, [...packagesOf(project), ...settings.namesFrom], settings.outDir);
    return { ...made, sources: [...project.keys()] };
  };
  const fatal = fatalProblems([...project.values()].filter(({ isInput }) => isInput));
  if (fatal.length) {
    const report = reportOf(project, settings.cwd, { problems: [...fatal, ...extension.problems] });
    return { generated: finish({ ...report, files: [] }) };
  }

  onStage("link");
  await letWarmUpProceed();
  extension.widenExports(project);
  const { linked, problems, types } = await link(project, { ...job, compiler });

  onStage("infer");
  const rendering = planRendering(linked, settings, new TsMorphPrinter());
  const inferred = await inferTypes(linked, () => rendering.select(), compiler, types);
  // Only now, since inference reads through the exports that are left out.
  const first = extension.narrowExports(linked) ? rendering.select() : inferred.selection;

  onStage("emit and verify");
  const rendered = await render({ linked, selection: first, rendering, settings, verifier: { compiler, types } });
  const { selection, repairs, failure } = rendered;
  const general: Problem[] = [
    ...problems,
    ...[...inferred.problems.values()].flat(),
    ...fatalProblems([...selection.files.values()].map(({ source }) => source)),
    ...rendering.problems(selection),
    ...(failure ? [failure] : []),
    ...extension.problems,
  ];
  const generated = finish({
    ...reportOf(project, settings.cwd, { problems: general, selection, repairs }),
    files: rendered.files,
  });
  return { generated };
}

function scan(settings: Settings, resolver: SpecifierResolver, { hooks }: Extension, scans?: Scans): Project {
  const types = new TypeReader();
  return gatherSources(settings, resolver, (file) =>
    readSource(file, (_file, written) => {
      const text = hooks?.source?.(file, written) ?? written;
      const read = (): Module => workingOn(file, () => scanFile(file, text, types, hooks));
      return { text, module: scans && !hooks ? scans.moduleOf(file, text, read) : read() };
    }),
  );
}

async function link(
  project: Project,
  { settings, resolver, compiler }: Job,
): Promise<{ linked: Linked; problems: Problem[]; types: string[] }> {
  const { cwd, rootDir, outDir } = settings;
  const given = new GivenNames(
    settings.names,
    settings.namesFrom,
    (text) => new TypeReader().read(text)?.type,
    (specifier) => resolver.resolve(specifier, `${cwd}/package.json`),
  );
  const wanted = ["node", ...(resolver.configOf(rootDir)?.config.compilerOptions?.types ?? [])];
  const installed = installedTypes(outDir);
  let types = installed.filter((name) => wanted.includes(name));
  const problems: Problem[] = [];
  const ask = async (questions: LibraryQuestion[], mayBeGlobal: (name: string) => boolean): Promise<LibraryAnswers> => {
    const globals = questions.flatMap(({ specifier, path }) => (specifier === undefined ? (path[0] ?? []) : []));
    const reply = await compiler.libraryNames({
      questions,
      outDir,
      ambient: ambientFiles(project),
      types,
      soughtGlobals: globals.filter(mayBeGlobal),
      installedTypes: installed,
    });
    if (reply.failure)
      problems.push(problem("compiler-failed", undefined, reply.failure, "unknown names were not sought under @types"));
    types = reply.types;
    return reply.answers;
  };
  const linked = await linkProject(project, settings, given, ask);
  return { linked, problems, types };
}

/** The hand-written files that declare modules by name. */
function ambientFiles(project: Project): Map<string, string> {
  const ambient = [...project.values()].filter(({ module }) => module.handwritten?.ambientModules.length);
  return new Map(ambient.map((source) => [source.output, emitHandwritten(source, project).text]));
}
