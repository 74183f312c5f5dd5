// Asks the compiler about the names that the platform and the dependencies may declare.
import { isBuiltin } from "node:module";
import { type Compiler, type Environment, installedTypes, type VirtualFiles } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import { isCapitalized, isIdentifier } from "../model/names.js";
import {
  type LibraryAnswers,
  type LibraryQuestion,
  packagesOf,
  questionKey,
  type Selection,
  type Source,
} from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import { NODE_TYPES } from "../model/well-known.js";
import { statOf } from "../project/disk.js";
import { globalTypesOf } from "../project/global-types.js";
import type { Package } from "../project/packages.js";
import type { SpecifierResolver } from "../project/specifiers.js";
import { consumerProblems } from "./consumer-needs.js";
import { environmentOf } from "./environment.js";
import type { Entity } from "./names/entities.js";
import { ImportedNames } from "./names/imported-names.js";
import type { Names } from "./names/names.js";
import { type ForeignName, globalEntity, libraryQuestions, questionAbout } from "./names/questions.js";
import { SYNONYMS } from "./names/synonyms.js";
import { missingNodeTypes, nodeStandIn } from "./node-stand-in.js";
import { type Platform, platformOf } from "./platform.js";
import { needsPackages, usesPlugAndPlay } from "./plug-and-play.js";

/** How linking reaches what lies outside the project's own scans. */
export interface Services {
  resolver: SpecifierResolver;
  compiler: Compiler;
  /** The hand-written files that declare modules by name, as the output will hold them. */
  ambientFiles(): VirtualFiles;
}

export interface Libraries {
  answers: LibraryAnswers;
  environment: Environment;
  platform: Platform;
  /** The package that the output is published with. */
  owner: Package | undefined;
  problems(selection: Selection): Problem[];
}

export async function askLibraries(
  names: Names,
  settings: Settings,
  { resolver, compiler, ambientFiles }: Services,
): Promise<Libraries> {
  const { rootDir, outDir } = settings;
  const { questions, foreign } = libraryQuestions(names);
  const tsconfig = resolver.configOf(rootDir);
  const platform = platformOf(names.project, tsconfig);
  const installed = [...new Set([rootDir, outDir].flatMap(installedTypes))].sort();
  const { typeRoots = [] } = globalTypesOf(tsconfig);
  const wantsNode = platform.isNode || platform.seesAllTypes;
  const lacksNode = wantsNode && !installed.includes("node") && !typeRoots.some((root) => statOf(`${root}/node`));
  const standIn = lacksNode
    ? nodeStandIn(questions.filter((each) => each.specifier !== undefined || !names.global.has(each.path[0]!)))
    : undefined;
  const isLoaded = standIn !== undefined || (wantsNode && installed.includes("node"));
  const given = environmentOf(names.project, settings, resolver, platform, { isLoaded, standIn });
  const globals = questions.flatMap(({ specifier, path }) => (specifier === undefined ? (path[0] ?? []) : []));
  // A package that the code imports may declare globals too.
  const imports = [...packagesOf(names.project.values())].filter((each) => !isBuiltin(each));
  const sought = platform.seesAllTypes ? [...installed, ...imports] : imports;
  const request = { outDir, ambient: ambientFiles(), installedTypes: sought };
  const { answers, types } = await compiler.libraryNames({
    ...request,
    questions,
    environment: given,
    // The project or a synonym accounts for the other names, if the platform does not.
    soughtGlobals: globals.filter((name) => !SYNONYMS.has(name) && !names.global.has(name)),
  });
  const environment = { ...given, types };
  for (const source of names.project.values()) addImpliedReferences(source, answers, types.includes("node"));
  const ask: Ask = async (more) =>
    more.length
      ? (await compiler.libraryNames({ ...request, questions: more, environment, soughtGlobals: [] })).answers
      : new Map();
  const unknown = foreign.filter((each) => isUnknown(each, names, answers));
  const imported = await askImportedPackages(names.imported, unknown, ask);
  const missingPackages = (selection: Selection): Problem[] => {
    const ofNode = lacksNode ? missingNodeTypes(selection, names.project) : [];
    const isUnreadable = usesPlugAndPlay(rootDir) && (ofNode.length > 0 || needsPackages(selection, names.project));
    return isUnreadable ? [problem("plug-and-play", undefined)] : ofNode;
  };
  const owner = resolver.packages.around(rootDir);
  const surroundings = { project: names.project, platform, types, owner };
  return {
    answers: new Map([...imported, ...answers]),
    environment,
    platform,
    owner,
    problems: (selection) => [...missingPackages(selection), ...consumerProblems(selection, surroundings, settings)],
  };
}

/** A hand-written file may use what only the project's tsconfig brings in. */
function addImpliedReferences({ module }: Source, answers: LibraryAnswers, hasNode: boolean): void {
  const { handwritten, directives, specifiers } = module;
  if (!handwritten) return;
  const needed = handwritten.freeNames.flatMap((name) => answers.get(questionKey({ path: [name] }))?.directive ?? []);
  if (hasNode && specifiers.some(({ text }) => isBuiltin(text))) needed.push(NODE_TYPES);
  const byValue = new Map(needed.map((each) => [each.value, each]));
  for (const { value } of directives) byValue.delete(value.toLowerCase());
  handwritten.implied = [...byValue.values()];
}

type Ask = (questions: LibraryQuestion[]) => Promise<LibraryAnswers>;

function isUnknown({ path, source }: ForeignName, names: Names, answers: LibraryAnswers): boolean {
  const isFound = (entity: Entity & { kind: "library" }): boolean =>
    answers.get(questionKey(questionAbout(entity)))?.isType === true;
  const first = path.steps[0]?.name ?? "";
  const isPlausible = (path.steps.length > 1 || isCapitalized(first)) && !SYNONYMS.has(first);
  return isPlausible && ![globalEntity(path), ...names.inPackages(path, source)].some(isFound);
}

/** First what each package exports, then about the exports that have an unknown name. Loading them all is slow. */
async function askImportedPackages(imported: ImportedNames, unknown: ForeignName[], ask: Ask): Promise<LibraryAnswers> {
  const wholes = [...(unknown.length ? imported.importers : [])].map(([specifier, { isEsm }]): LibraryQuestion => ({
    specifier,
    style: "import",
    isEsm,
    path: [],
    isBase: true,
  }));
  const lists = await ask(wholes);
  for (const whole of wholes) {
    const { members, isAssigned } = lists.get(questionKey(whole)) ?? {};
    imported.exportsOf.set(whole.specifier!, new Set(members));
    if (isAssigned) imported.assigned.add(whole.specifier!);
  }
  const questions = unknown.flatMap(({ path, source, isBase }) =>
    imported.candidates(path, source).map((entity) => ({ ...questionAbout(entity), isBase })),
  );
  const askable = questions
    .filter(({ path }) => path.every(isIdentifier))
    .sort((a, b) => Number(a.isBase) - Number(b.isBase));
  return ask([...new Map(askable.map((each) => [questionKey(each), each])).values()]);
}
