// The pipeline: sources in, declarations out. It reads the disk and writes nothing.
import { posix } from "node:path";
import type { StageListener } from "./builder.js";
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
import { GivenNames } from "./link/given-names.js";
import { linkOwners, linkTypes } from "./link/index.js";
import { libraryQuestions } from "./link/questions.js";
import { select } from "./link/select.js";
import type { Project, Selection, Source } from "./model/project.js";
import type { Problem } from "./model/source.js";
import { loadProject } from "./project/load.js";
import { Packages } from "./project/packages.js";
import { SpecifierResolver } from "./project/specifiers.js";
import { loadExtension } from "./jsdoc/index.js";
import { render } from "./render.js";
import { scanFile } from "./scan/index.js";
import { TypeReader } from "./types/index.js";
import type { BuildResult } from "./result.js";
import { SYNONYMS } from "./link/synonyms.js";

/** A result before it is judged. Its files have absolute paths. */
export interface Generated extends Omit<BuildResult, "ok"> {
  /** Every source that was read. */
  sources: string[];
}

export async function generate(settings: Settings, compiler: Compiler, onStage: StageListener): Promise<Generated> {
  onStage("scan");
  const resolver = new SpecifierResolver(new Packages(), settings.rootDir);
  const extension = await loadExtension(settings);
  const types = new TypeReader();
  const project = loadProject(settings, resolver, (file, written) => {
    const text = extension.hooks?.source?.(file, written) ?? written;
    return { text, module: scanFile(file, text, types, extension.hooks) };
  });
  const sources = [...project.keys()];
  const locator = new Locator(settings.cwd, (file) => project.get(file)!.text);
  const fatal = fatalProblems([...project.values()].filter(({ isInput }) => isInput));
  if (fatal.length)
    return {
      files: [],
      sources,
      diagnostics: locator.diagnostics([...fatal, ...extension.problems]),
      coverage: { percent: 0, typed: 0, total: 0, untyped: [] },
      repairs: {},
    };

  onStage("link");
  extension.widenExports(project);
  const given = new GivenNames(
    settings.names,
    settings.namesFrom,
    (text) => types.read(text)?.type,
    (specifier) => resolver.resolve(specifier, `${settings.cwd}/package.json`),
  );
  const names = linkOwners(project, settings, given);
  const wanted = ["node", ...(resolver.configOf(settings.rootDir)?.config.compilerOptions?.types ?? [])];
  compiler.types = installedTypes(settings.outDir).filter((name) => wanted.includes(name));
  const mayBeGlobal = (name: string): boolean => !SYNONYMS.has(name) && !names.global.has(name);
  const answers = await askLibrary(
    { compiler, outDir: settings.outDir, ambient: ambientFiles(project) },
    libraryQuestions(names),
    mayBeGlobal,
  );
  const linked = linkTypes(names, answers);

  onStage("infer");
  const layout = new Layout();
  const selectPublic = (): Selection => select(project, linked.surfaces, settings);
  const inferred = await inferTypes(linked, selectPublic, compiler, layout);
  // Only now, since inference reads through the exports that are left out.
  const isNarrowed = Boolean(extension.narrowExports(linked) as unknown);
  onStage("emit and verify");
  const { files, selection, problems, repairs } = await render({
    linked,
    selection: isNarrowed ? selectPublic() : inferred.selection,
    select: selectPublic,
    settings,
    compiler,
    layout,
  });

  const reached = [...selection.files.values()].map(({ source }) => source);
  return {
    files,
    sources,
    diagnostics: locator.diagnostics([
      ...problemsOf(selection),
      ...fatalProblems(reached),
      ...extension.problems,
      ...inferred.problems,
      ...problems,
    ]),
    coverage: coverageOf(selection, locator),
    repairs: Object.fromEntries([...repairs].map(([code, count]) => [`TS${code}`, count])),
  };
}

/** Sources that cannot be read, and sources that would overwrite each other's declarations. */
function fatalProblems(sources: Source[]): Problem[] {
  const byOutput = new Map<string, Source>();
  return sources.flatMap((source) => {
    const other = byOutput.get(source.output);
    byOutput.set(source.output, other ?? source);
    const errors = source.module.problems.filter(({ severity }) => severity === "error");
    return other
      ? [
          ...errors,
          problem(
            "output-collision",
            { file: source.file, offset: 0 },
            posix.basename(source.output),
            posix.basename(other.file),
          ),
        ]
      : errors;
  });
}

/** The hand-written files that declare modules by name. */
function ambientFiles(project: Project): Map<string, string> {
  const ambient = [...project.values()].filter(({ module }) => module.handwritten?.ambientModules.length);
  return new Map(ambient.map((source) => [source.output, emitHandwritten(source, project).text]));
}
