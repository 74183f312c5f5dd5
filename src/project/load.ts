// Scans the inputs, and the local files that they import.
import { posix } from "node:path";
import { isCommonJsByBundler } from "../model/bundler.js";
import type { Settings } from "../model/settings.js";
import { problem } from "../diagnostics/catalogue.js";
import { nameType, simpleName } from "../model/build-types.js";
import { isValue } from "../model/declarations.js";
import { LIMITS } from "../model/limits.js";
import { createModule, type Module } from "../model/modules.js";
import { type Project, type Resolution, type Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { PLATFORM_CLASSES } from "../model/well-known.js";
import { isStackOverflow } from "../types/index.js";
import { statOf } from "./disk.js";
import { globalTypesOf } from "./global-types.js";
import { tooDeepAt, tooLongChainAt } from "./nesting.js";
import { isOverrideFile, outputPath, overrideName, withoutExtension } from "./paths.js";
import type { Loader } from "./source-files.js";
import type { SpecifierResolver } from "./specifiers.js";
import { leadCopiesToNode } from "./copies-of-node.js";
import { causeOf } from "./system-error.js";
import { isTest } from "./test-files.js";
import { twinProblems } from "./twin-problems.js";
import { readSourceText } from "./undecodable.js";

export type Scanned = Pick<Source, "text" | "module" | "hasBadBytes">;

/** Turns a file's text into its model. */
export type Scan = (file: string, text: string) => Scanned;

type Read = (file: string) => Scanned;

/** Where the specifiers of each file lead. */
type Answers = Map<string, Map<string, Resolution>>;

export function loadProject(settings: Settings, resolver: SpecifierResolver, scan: Scan): Project {
  return projectOf(settings, resolver, readerOf(settings, resolver, scan), new Map());
}

/** The same, where `settings.bundler` says where the specifiers lead. It takes time to answer, so it is asked first. */
export async function loadBundledProject(
  settings: Settings,
  resolver: SpecifierResolver,
  scan: Scan,
): Promise<Project> {
  const read = readerOf(settings, resolver, scan);
  const answers: Answers = new Map();
  const wanted = new Set(settings.inputs.map((file) => resolver.identify(resolver.preferHandwritten(file))));
  // A Set's loop sees what is added to it.
  for (const importer of wanted) {
    const { module } = read(importer);
    const loader = loaderOf(module);
    const inCode = new Set(module.handwritten ? [] : module.specifiers.map(({ text }) => text));
    const resolutions = new Map<string, Resolution>();
    for (const specifier of module.dependencies) {
      const question = { specifier, importer, loader, isInCode: inCode.has(specifier) };
      const found = await settings.bundler!.resolve(question, (each) => resolver.resolve(each, importer, loader));
      resolutions.set(specifier, found);
      if (found.kind === "file") wanted.add(found.file);
    }
    answers.set(importer, resolutions);
    const override = settings.overrides && !module.handwritten && overrideOf(importer);
    if (override) wanted.add(override);
  }
  return projectOf(settings, resolver, read, answers);
}

function projectOf(settings: Settings, resolver: SpecifierResolver, read: Read, answers: Answers): Project {
  const project = gatherSources(settings, resolver, read, answers);
  promoteScriptsToModules(project, resolver);
  leadCopiesToNode(project);
  reportManifests(project, resolver, settings.cwd);
  return project;
}

/** A hand-written file does not show the format of its script. A bundler takes its default export as it is written. */
function isImportedAsEsm({ format, handwritten, assigned }: Module, file: string, { bundler }: Settings): boolean {
  return format === "esm" && (!handwritten || (bundler !== undefined && !assigned && !file.endsWith(".cts")));
}

const loaderOf = ({ format }: Module): Loader => (format === "commonjs" ? "require" : "import");

function gatherSources(settings: Settings, resolver: SpecifierResolver, read: Read, answers: Answers): Project {
  const { inputs, outFile } = settings;
  const project: Project = new Map();
  const outputOf = outputPlaces(settings, resolver);
  const sourcesOf = (files: string[]): Set<string> =>
    new Set(
      files.filter((file) => !isOverrideFile(file)).map((file) => resolver.identify(resolver.preferHandwritten(file))),
    );
  const tests = settings.possibleTests.filter((file) => isTest(file, read(file).text, read(file).module));
  const inputSet = sourcesOf(inputs.filter((file) => !tests.includes(file)));
  const onceImported = new Set([...settings.passedOver, ...tests]);
  const roots = settings.entries ? sourcesOf(settings.entries) : inputSet;
  const followsImports = settings.followImports || settings.entries !== undefined;
  const bundled = settings.bundler?.chunks.flatMap(({ source, isPartial }) => (isPartial ? [] : source));
  const entries = (bundled && sourcesOf(bundled)) ?? (roots.size === 1 ? roots : resolver.entries());
  const globals = globalTypesOf(resolver.configOf(settings.rootDir)).files.map((file) => resolver.identify(file));
  const overridden = new Map<string, string>();

  /** Returns the files that it leads to. A file that is not `isReached` only lends its names to the others. */
  function add(file: string, isReached: boolean): string[] {
    const { text, module, hasBadBytes } = read(file);
    const resolutions =
      answers.get(file) ??
      new Map(module.dependencies.map((specifier) => [specifier, resolver.resolve(specifier, file, loaderOf(module))]));
    const override =
      settings.overrides &&
      !module.handwritten &&
      !overridden.has(file) &&
      overrideOf(file, settings.unwrittenOverrides);
    if (override) overridden.set(override, file);
    // No entry loads such a module, so what it adds to their classes is not there.
    if (!isReached && module.format !== "script") module.additions = [];
    const output = outputOf(file);
    const { checkJs, exactOptionalPropertyTypes } = resolver.configOf(posix.dirname(file))?.options ?? {};
    const isOwnModule = !resolver.isDependency(file) && !overridden.has(file) && !globals.includes(file);
    const mayBeInput = settings.followImports || inputSet.has(file) || onceImported.has(file);
    // A bundle exports what its inputs export, so there an imported file must not count as one.
    const joinsInputs = isReached && isOwnModule && mayBeInput && !outFile;
    const isInput = roots.has(file) || joinsInputs;
    if (isOwnModule) module.problems.push(...twinProblems(file, module, resolver, (twin) => read(twin).module));
    project.set(file, {
      file,
      text,
      hasBadBytes,
      module,
      isInput,
      isPublic: followsImports ? roots.has(file) : isInput,
      link: resolver.linked.get(file)?.link ?? settings.bundler?.standIns.get(file)?.madeFrom,
      isInScope: followsImports || outFile !== undefined || isInput,
      isClassic: !module.isChecked && !module.handwritten && !checkJs,
      asksForChecker: module.hasCheckComment === true || checkJs === true,
      hasExactOptionals: exactOptionalPropertyTypes === true,
      isEntry: entries.has(file),
      isDeclaredEntry: entries.has(file) && (followsImports || resolver.leadsToEntry(file)),
      overridden: project.get(overridden.get(file) ?? ""),
      resolutions,
      output,
      isEsm: resolver.packages.isEsm(output) && !isCommonJsByBundler(output, settings),
      isImportedAsEsm: isImportedAsEsm(module, file, settings),
    });
    const imported = [...resolutions.values()].flatMap((each) => (each.kind === "file" ? each.file : []));
    return override ? [...imported, override] : imported;
  }

  function addAll(files: string[], isReached: boolean): void {
    const wanted = new Set(files);
    // A Set's loop sees what is added to it.
    for (const file of wanted) for (const next of project.has(file) ? [] : add(file, isReached)) wanted.add(next);
  }

  addAll([...roots, ...globals], true);
  addAll([...inputSet], false);
  for (const file of globals) loadWhereImported(project.get(file)!, project);
  const [first] = project.values();
  for (const file of settings.overrides ? inputs.filter((each) => isOverrideFile(each) && !overridden.has(each)) : [])
    first?.module.problems.push(problem("unused-override", undefined, posix.relative(settings.cwd, file)));
  return project;
}

/** A JSDoc plugin must not hear of a file twice. */
function readerOf({ encoding, bundler, unwrittenOverrides }: Settings, resolver: SpecifierResolver, scan: Scan): Read {
  const scanned = new Map<string, Scanned>();
  const readAfresh: Read = (file) => {
    const text = unwrittenOverrides?.get(file) ?? bundler?.standIns.get(file)?.text;
    return text !== undefined
      ? scan(file, text)
      : readSource(file, resolver.isDependency(file) ? "utf-8" : encoding, scan);
  };
  return (file) => scanned.get(file) ?? scanned.set(file, readAfresh(file)).get(file)!;
}

/** Consumers do not have the project's tsconfig, so a file that imports a `declare module` must load its file. */
function loadWhereImported(ambient: Source, project: Project): void {
  const names = ambient.module.handwritten?.ambientModules ?? [];
  for (const { file, module, resolutions } of project.values()) {
    if (file === ambient.file || !names.some((name) => resolutions.get(name)?.kind === "package")) continue;
    module.loads.push(ambient.file);
    resolutions.set(ambient.file, { kind: "file", file: ambient.file });
  }
}

function overrideOf(file: string, unwritten?: Settings["unwrittenOverrides"]): string | undefined {
  const names = new Set([overrideName(file), `${withoutExtension(file)}.override.d.ts`]);
  return [...names].find((name) => unwritten?.has(name) || statOf(name)?.isFile());
}

/** A source's output path is the configured one, or else mirrors its own. A mirrored path that is taken gets `_1`. */
function outputPlaces({ outputs, outDir, bundler }: Settings, resolver: SpecifierResolver): (file: string) => string {
  const named = new Map(Object.entries(outputs).map(([file, output]) => [resolver.preferHandwritten(file), output]));
  // Under a bundler, a mirrored path may yet get the extension of the chunks.
  const keyOf = (path: string): string => (bundler ? withoutExtension(path) : path);
  const taken = new Set(Array.from(named.values(), keyOf));
  return (file) => {
    const linked = resolver.linked.get(file);
    // Such a file is placed by its link, since its own path runs through the folders of the author's machine.
    const beside = linked && `${withoutExtension(outputPath(linked.link, resolver.rootDir, outDir))}_linked`;
    const mirrored = beside ? outputPath(file, linked.folder, beside) : outputPath(file, resolver.rootDir, outDir);
    return named.get(file) ?? (taken.has(keyOf(mirrored)) ? mirrored.replace(/\.d\.[cm]?ts$/, "_1$&") : mirrored);
  };
}

function readSource(file: string, encoding: string, scan: Scan): Scanned {
  const start = { file, offset: 0 };
  const failed = (text: string, fault: Problem): Scanned => ({
    text,
    module: { ...createModule(file), problems: [fault] },
  });
  if ((statOf(file)?.size ?? 0) > LIMITS.fileSize)
    return failed("", problem("file-too-large", start, LIMITS.fileSize / 2 ** 20));
  let text: string;
  let hasBadBytes: boolean | undefined;
  try {
    ({ text, hasBadBytes } = readSourceText(file, encoding));
  } catch (error) {
    return failed("", problem("unreadable-file", start, causeOf(error)));
  }

  let offset = tooDeepAt(file, text);
  try {
    if (offset === undefined) return { ...scan(file, text), hasBadBytes };
  } catch (error) {
    offset = isStackOverflow(error) ? tooLongChainAt(file, text) : undefined;
    if (offset === undefined) throw error;
  }
  return failed(text, problem("code-too-deep", { file, offset }, LIMITS.codeNesting));
}

/** A damaged `package.json` changes the format of the output, so it must not pass unnoticed. */
function reportManifests(project: Project, { packages }: SpecifierResolver, cwd: string): void {
  for (const { file, module } of project.values()) {
    const { folder = "", fault } = packages.around(posix.dirname(file)) ?? {};
    if (fault)
      module.problems.push(
        problem("unreadable-manifest", undefined, posix.relative(cwd, `${folder}/package.json`), fault),
      );
  }
}

/** A file that only puts documented members on the platform's classes holds those. */
function holdsOnlyTypes({ exports, additions }: Module): boolean {
  if (exports.length > 0) return !exports.some(({ declaration }) => isValue(declaration));
  return !additions.some(
    ({ owner, side, member }) =>
      side === "instance" && member.comment.exists && PLATFORM_CLASSES.has(simpleName(nameType(owner)) ?? ""),
  );
}

/**
 * A file with no import or export is a script, unless it stands among modules and either Node would load it as one or
 * it holds nothing but types. Its names are then its own, and its typedefs are exported.
 */
function promoteScriptsToModules(project: Project, { packages }: SpecifierResolver): void {
  const isAmongModules = [...project.values()].some(({ module }) => module.format !== "script");
  const isModule = ({ file, module }: Source): boolean =>
    /\.[cm]js$/.test(file) || (isAmongModules && (packages.isEsm(file) || holdsOnlyTypes(module)));
  for (const source of project.values()) {
    const { module } = source;
    if (module.format !== "script" || module.handwritten || !isModule(source)) continue;
    // `goog.provide` makes its namespace a global, however the file is loaded.
    if (module.isClosure) continue;
    module.format = "esm";
    module.exports = module.exports.filter(({ declaration }) => !isValue(declaration));
  }
}
