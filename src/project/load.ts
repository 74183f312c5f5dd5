// Scans the inputs, and the local files that they import.
import { posix } from "node:path";
import type { Settings } from "../model/settings.js";
import { problem } from "../diagnostics/catalogue.js";
import { type Declaration, isDeclaration, isValue } from "../model/declarations.js";
import { LIMITS } from "../model/limits.js";
import { createModule, type Module } from "../model/modules.js";
import { type Project, type Resolution, type Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { isStackOverflow } from "../types/index.js";
import { statOf } from "./disk.js";
import { globalTypesOf } from "./global-types.js";
import { tooDeepAt, tooLongChainAt } from "./nesting.js";
import { isOverrideFile, outputPath, overrideName, withoutExtension } from "./paths.js";
import type { SpecifierResolver } from "./specifiers.js";
import { causeOf } from "./system-error.js";
import { readSourceText } from "./undecodable.js";

export type Scanned = Pick<Source, "text" | "module" | "hasBadBytes">;

/** Turns a file's text into its model. */
export type Scan = (file: string, text: string) => Scanned;

export function loadProject(settings: Settings, resolver: SpecifierResolver, scan: Scan): Project {
  const project = gatherSources(settings, resolver, scan);
  promoteScriptsToModules(project, resolver);
  reportManifests(project, resolver, settings.cwd);
  return project;
}

function gatherSources(settings: Settings, resolver: SpecifierResolver, scan: Scan): Project {
  const { inputs, followImports, outFile } = settings;
  const project: Project = new Map();
  const read = (file: string): Scanned =>
    readSource(file, resolver.isDependency(file) ? "utf-8" : settings.encoding, scan);
  const outputOf = outputPlaces(settings, resolver);
  const inputSet = new Set(
    inputs.filter((file) => !isOverrideFile(file)).map((file) => resolver.identify(resolver.preferHandwritten(file))),
  );
  const entries = inputSet.size === 1 ? inputSet : resolver.entries();
  const globals = globalTypesOf(resolver.configOf(settings.rootDir)).files.map((file) => resolver.identify(file));
  // A Set's loop sees what is added to it.
  const wanted = new Set([...inputSet, ...globals]);
  const overridden = new Map<string, string>();
  for (const file of wanted) {
    const { text, module, hasBadBytes } = read(file);
    const resolutions = new Map<string, Resolution>();
    for (const specifier of module.dependencies) {
      const resolution = resolver.resolve(specifier, file, module.format === "commonjs" ? "require" : "import");
      resolutions.set(specifier, resolution);
      if (resolution.kind === "file") wanted.add(resolution.file);
    }
    const override = settings.overrides && !module.handwritten && !overridden.has(file) && overrideOf(file);
    if (override) overridden.set(override, file);
    if (override) wanted.add(override);
    if (module.handwritten && inputSet.has(file)) reportUndeclaredExports(file, module, read);
    const output = outputOf(file);
    const { checkJs, exactOptionalPropertyTypes } = resolver.configOf(posix.dirname(file))?.options ?? {};
    const isOwnModule = !resolver.isDependency(file) && !overridden.has(file) && !globals.includes(file);
    project.set(file, {
      file,
      text,
      hasBadBytes,
      module,
      // A bundle exports what its inputs export, so there an imported file must not count as one.
      isInput: inputSet.has(file) || (followImports && !outFile && isOwnModule),
      isInScope: followImports || outFile !== undefined || inputSet.has(file),
      isClassic: !module.isChecked && !module.handwritten && !checkJs,
      hasExactOptionals: exactOptionalPropertyTypes === true,
      isEntry: entries.has(file),
      overridden: project.get(overridden.get(file) ?? ""),
      resolutions,
      output,
      isEsm: resolver.packages.isEsm(output),
    });
  }
  for (const file of globals) loadWhereImported(project.get(file)!, project);
  const [first] = project.values();
  for (const file of settings.overrides ? inputs.filter((each) => isOverrideFile(each) && !overridden.has(each)) : [])
    first?.module.problems.push(problem("unused-override", undefined, posix.relative(settings.cwd, file)));
  return project;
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

function overrideOf(file: string): string | undefined {
  const names = new Set([overrideName(file), `${withoutExtension(file)}.override.d.ts`]);
  return [...names].find((name) => statOf(name)?.isFile());
}

/** A hand-written twin takes the place of its source's declarations whole, so what it leaves out is lost to consumers. */
function reportUndeclaredExports(file: string, declared: Module, read: (file: string) => Scanned): void {
  const twins = [file.replace(/\.d\.([cm]?)ts$/, ".$1js"), file.replace(/\.d\.ts$/, ".jsx")];
  const twin = twins.find((each) => each !== file && statOf(each)?.isFile());
  if (!twin || declared.stars.length > 0 || declared.assigned || declared.format === "script") return;
  const { exports, format } = read(twin).module;
  const isPublic = (each: Declaration): boolean =>
    !each.privacy.access &&
    !each.privacy.ignored &&
    !each.privacy.internal &&
    !(each.target && isDeclaration(each.target) && !isPublic(each.target));
  const lacking = exports.filter(
    ({ name, declaration }) =>
      isValue(declaration) && isPublic(declaration) && !declared.exports.some((each) => each.name === name),
  );
  if (format !== "script" && lacking.length > 0)
    declared.problems.push(
      problem(
        "undeclared-exports",
        { file, offset: 0 },
        posix.basename(twin),
        lacking.map(({ name }) => name).join(", "),
      ),
    );
}

/** A source's output path is the configured one, or else mirrors its own. A mirrored path that is taken gets `_1`. */
function outputPlaces({ outputs, outDir }: Settings, resolver: SpecifierResolver): (file: string) => string {
  const named = new Map(Object.entries(outputs).map(([file, output]) => [resolver.preferHandwritten(file), output]));
  const taken = new Set(named.values());
  return (file) => {
    const mirrored = outputPath(file, resolver.rootDir, outDir);
    return named.get(file) ?? (taken.has(mirrored) ? mirrored.replace(/\.d\.[cm]?ts$/, "_1$&") : mirrored);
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

/**
 * A file with no import or export is a script, unless it stands among modules and either Node would load it as one or
 * it holds nothing but types. Its names are then its own, and its typedefs are exported.
 */
function promoteScriptsToModules(project: Project, { packages }: SpecifierResolver): void {
  const isAmongModules = [...project.values()].some(({ module }) => module.format !== "script");
  const isModule = ({ file, module }: Source): boolean =>
    /\.[cm]js$/.test(file) ||
    (isAmongModules && (packages.isEsm(file) || !module.exports.some(({ declaration }) => isValue(declaration))));
  for (const source of project.values()) {
    const { module } = source;
    if (module.format !== "script" || module.handwritten || !isModule(source)) continue;
    module.format = "esm";
    module.exports = module.exports.filter(({ declaration }) => !isValue(declaration));
  }
}
