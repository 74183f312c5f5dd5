// The pipeline: sources in, declarations out. It reads the disk and writes nothing.
import { type CheckedOutput, runChecks } from "./checks/index.js";
import { type Compiler, CompilerFailure, letWarmUpProceed } from "./compiler/index.js";
import { problem } from "./diagnostics/catalogue.js";
import { fatalProblems, type Findings, reportOf } from "./diagnostics/collect.js";
import { isError } from "./diagnostics/judge.js";
import { Locator } from "./diagnostics/locate.js";
import { ambientFiles, outputFiles, planRendering, type Rendering, type StructurePrinter } from "./emit/index.js";
import { inferTypes } from "./infer/index.js";
import { type Extension, loadExtension } from "./jsdoc/index.js";
import { link, removeEmptyBridges, renameScriptLocals, unresolvedReexports } from "./link/index.js";
import type { Generated, StageListener } from "./model/generated.js";
import { packagesOf, type Project, type Selection } from "./model/project.js";
import type { OutputFile } from "./model/result.js";
import type { Settings } from "./model/settings.js";
import { loadBundledProject, loadProject, type Scan } from "./project/load.js";
import { Packages } from "./project/packages.js";
import { readText } from "./project/read-text.js";
import { SpecifierResolver } from "./project/specifiers.js";
import { undecodableProblems } from "./project/undecodable.js";
import { verify } from "./repair/index.js";
import { createScanner } from "./scan/index.js";

/** The pure functions that cost the most time. The caller passes them in, so that it may answer them from a cache. */
export interface Services {
  scan: Scan;
  compiler: Compiler;
  printer: StructurePrinter;
  /** Gets the finished model, with its files and the marks that tie the two together. */
  inspect?(output: CheckedOutput): void;
}

export async function generate(settings: Settings, services: Services, onStage: StageListener): Promise<Generated> {
  await letWarmUpProceed();
  onStage("scan");
  const resolver = new SpecifierResolver(new Packages(), settings.rootDir);
  resolver.twins.retired = settings.retired;
  const jsdoc = await loadExtension(settings);
  const load = settings.bundler ? loadBundledProject : loadProject;
  const project = await load(settings, resolver, jsdoc.hooks ? createScanner(jsdoc.hooks) : services.scan);
  const fatal = fatalProblems([...project.values()].filter(({ isInput, overridden }) => isInput || overridden));
  const problems = [...fatal, ...resolver.tsconfigs.problems, ...jsdoc.problems];
  if (problems.some(isError)) return resultOf(project, settings, [], { problems });
  try {
    return await declare({ project, resolver, jsdoc }, settings, services, onStage);
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    const failure = problem("compiler-failed", error.at, error.message, error.at !== undefined);
    return resultOf(project, settings, [], { problems: [failure] });
  }
}

interface Scanned {
  project: Project;
  resolver: SpecifierResolver;
  jsdoc: Extension;
}

/** The stages that need the compiler. */
async function declare(
  { project, resolver, jsdoc }: Scanned,
  settings: Settings,
  services: Services,
  onStage: StageListener,
): Promise<Generated> {
  const { compiler, printer } = services;

  onStage("link", project.size);
  await letWarmUpProceed();
  jsdoc.widenExports(project);
  const linked = await link(project, settings, { resolver, compiler, ambientFiles: () => ambientFiles(project) });
  const { environment } = linked.libraries;

  const unresolved = unresolvedReexports(linked, settings);
  if (unresolved.length > 0) return resultOf(project, settings, [], { problems: unresolved });

  onStage("infer");
  const rendering = planRendering(linked, settings, printer);
  const inferred = await inferTypes(linked, () => rendering.select(), services, settings);
  // Only now, since inference reads through the exports that are left out, and finds locals by their names.
  const selected = jsdoc.narrowExports(linked) ? rendering.select() : inferred.selection;
  if (!settings.outFile) renameScriptLocals(project, linked.surfaces);

  onStage("emit and verify");
  const verifier = { compiler, environment, held: settings.bundler?.held.files };
  const verified = settings.verify ? await verify(linked, selected, rendering, verifier) : undefined;
  const selection = withoutShims(project, verified?.selection ?? selected, rendering);
  const files = outputFiles(rendering, selection, project, settings);
  const problems = [
    ...linked.libraries.problems(selection),
    ...[...inferred.problems.values()].flat(),
    ...fatalProblems([...selection.files.values()].map(({ source }) => source)),
    ...rendering.problems(selection),
    ...resolver.tsconfigs.problems,
    ...jsdoc.problems,
  ];
  const result = resultOf(project, settings, files, { problems, selection, repairs: verified?.repairs });
  if (settings.bundler) result.globalHolders = rendering.globalHolders(selection);
  if (services.inspect) {
    const first = rendering.outputs[0]!;
    const traced = first.files(selection).map((file) => ({ ...file, ...first.traced(file.path, selection) }));
    services.inspect({ project, selection, environment, files: traced });
  }
  if (result.files.length === 0 || (!settings.examples && !settings.compare)) return result;

  onStage("check");
  const output = { project, selection, environment, files: rendering.outputs[0]!.files(selection) };
  const checked = await runChecks(output, settings, compiler);
  return { ...result, ...checked, diagnostics: [...result.diagnostics, ...checked.diagnostics] };
}

/** Only repair can tell which of the classes that linking has generated are needed. */
function withoutShims(project: Project, selection: Selection, rendering: Rendering): Selection {
  const sources = removeEmptyBridges(selection.kept).map(({ home }) => project.get(home.file)!);
  if (sources.length === 0) return selection;
  for (const output of rendering.outputs) output.invalidate(sources);
  return rendering.select();
}

function resultOf(project: Project, settings: Settings, files: OutputFile[], findings: Findings): Generated {
  const read = { sources: [...project.keys()], packages: [...packagesOf(project.values())] };
  const locator = new Locator(settings.cwd, (file) => project.get(file)?.text ?? readText(file));
  const result = { ...read, ...reportOf(project, locator, findings), files };
  // All else that was found may follow from text that was misread.
  const problems = undecodableProblems(project, result, settings);
  if (problems.length === 0) return result;
  return { ...read, ...reportOf(project, locator, { problems }), files: [] };
}
