// Asks the compiler about the names that the platform and the dependencies may declare.
import { type Compiler, installedTypes, type VirtualFiles } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import type { LibraryAnswers } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import type { SpecifierResolver } from "../project/specifiers.js";
import type { Names } from "./names/names.js";
import { libraryQuestions } from "./names/questions.js";
import { SYNONYMS } from "./names/synonyms.js";

/** How linking reaches what lies outside the project's own scans. */
export interface Surroundings {
  resolver: SpecifierResolver;
  compiler: Compiler;
  /** The hand-written files that declare modules by name, as the output will hold them. */
  ambientFiles(): VirtualFiles;
}

export interface Libraries {
  answers: LibraryAnswers;
  /** The packages under `@types` that the compiler must load. */
  types: string[];
  problems: Problem[];
}

export async function askLibraries(
  names: Names,
  { rootDir, outDir }: Settings,
  { resolver, compiler, ambientFiles }: Surroundings,
): Promise<Libraries> {
  const questions = libraryQuestions(names);
  const wanted = ["node", ...(resolver.configOf(rootDir)?.config.compilerOptions?.types ?? [])];
  const installed = installedTypes(outDir);
  const globals = questions.flatMap(({ specifier, path }) => (specifier === undefined ? (path[0] ?? []) : []));
  const { answers, types, failure } = await compiler.libraryNames({
    questions,
    outDir,
    ambient: ambientFiles(),
    types: installed.filter((name) => wanted.includes(name)),
    // The project or a synonym accounts for the other names, if the platform does not.
    soughtGlobals: globals.filter((name) => !SYNONYMS.has(name) && !names.global.has(name)),
    installedTypes: installed,
  });
  const lost = "unknown names were not sought under @types";
  return { answers, types, problems: failure ? [problem("compiler-failed", undefined, failure, lost)] : [] };
}
