// What the output asks of a consumer, and whether the package gives it that.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { ts } from "ts-morph";
import { isDom, isWorker } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import { packagesOf, type Project, type Selection, type Source } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Position, Problem } from "../model/source.js";
import type { LibraryName, TypeNode } from "../model/types.js";
import { ownTypes, visitType } from "../model/walk.js";
import { hasLists, installedFolder, isShipped, typesPackageOf } from "../project/dependencies.js";
import { statOf } from "../project/disk.js";
import { isLoadedByNode } from "../project/package-maps.js";
import { type Package, packageNameOf } from "../project/packages.js";
import { readText } from "../project/read-text.js";
import type { Platform } from "./platform.js";

/** An import, or a `/// <reference>` line, of the output. */
type Need = Pick<LibraryName, "specifier" | "directive"> & { at: Position };

export interface Surroundings {
  project: Project;
  platform: Platform;
  /** The packages of global types that are loaded. */
  types: string[];
  owner: Package | undefined;
}

export function consumerProblems(selection: Selection, around: Surroundings, settings: Settings): Problem[] {
  const { project, platform, types, owner } = around;
  const isPublished = owner !== undefined && !owner.manifest.private;
  const usesPackages = [...packagesOf(project.values()), ...types].some((each) => !isNodes(each));
  const checksPackages = isPublished && usesPackages && hasLists(owner.manifest);
  const hasDom = platform.lib?.some(isDom) ?? true;
  const mayClash = hasDom && [...(platform.lib ?? []), ...platform.referenced.lib].some(isWorker);
  const needs = checksPackages || mayClash ? needsOf(selection, project) : [];
  return [
    ...(checksPackages ? missingDependencies(needs, project, owner) : []),
    ...(mayClash ? clashingLibraries(needs) : []),
    ...(isPublished ? unmarkedEsModule(selection, owner, settings) : []),
  ];
}

/** Whoever compiles for Node has its types. */
const isNodes = (name: string): boolean => name === "node" || isBuiltin(name);

/** In the order of their places. */
function needsOf({ kept, files, specifiers }: Selection, project: Project): Need[] {
  const needs: Need[] = [];
  const add = (root: TypeNode, at: Position): void =>
    visitType(root, (type) => {
      if (type.kind === "library" && (type.name.specifier ?? type.name.directive)) needs.push({ ...type.name, at });
    });
  for (const each of kept) for (const type of ownTypes(each)) add(type, type.kind === "slot" ? type.at : each.at);
  for (const { source, exports, assigned, stars } of files.values()) {
    const start = { file: source.file, offset: 0 };
    for (const { target, at } of exports) add(target, at);
    for (const target of assigned ? [assigned, ...stars] : stars) add(target, start);
    if (source.module.handwritten) needs.push(...needsOfCopy(source));
  }
  needs.sort((a, b) => a.at.file.localeCompare(b.at.file) || a.at.offset - b.at.offset);
  if (!specifiers) return needs;
  // A bundle has exports of its own, and only parts of the hand-written files.
  const inBundle = needs.filter(({ specifier }) => specifier === undefined || specifiers.has(specifier));
  return [...inBundle, ...[...specifiers].flatMap((specifier) => importOf(specifier, project) ?? [])];
}

function importOf(specifier: string, project: Project): Need | undefined {
  const importer = [...project.values()].find((source) => packagesOf([source]).has(specifier));
  const use = importer?.module.specifiers.find(({ text }) => text === specifier);
  return (
    importer && { specifier, at: { file: importer.file, offset: importer.module.handwritten ? 0 : (use?.start ?? 0) } }
  );
}

function needsOfCopy({ file, text, module, resolutions }: Source): Need[] {
  const at = (offset: number): Position => ({ file, offset: text === module.handwritten!.text ? offset : 0 });
  const imports = module.specifiers.flatMap((use): Need | [] => {
    const found = resolutions.get(use.text);
    return found?.kind === "package" ? { specifier: found.specifier, at: at(use.start) } : [];
  });
  const directives = [...module.directives, ...(module.handwritten!.implied ?? [])];
  return [...imports, ...directives.map((directive) => ({ directive, at: at(0) }))];
}

/** One warning for each package, at the first type that needs it. */
function missingDependencies(needs: Need[], project: Project, { folder, manifest }: Package): Problem[] {
  const declaredHere = new Set([...project.values()].flatMap(({ module }) => module.handwritten?.ambientModules ?? []));
  const firsts = new Map<string, Need>();
  for (const need of needs) {
    const specifier = need.specifier ?? (need.directive?.kind === "types" ? need.directive.value : undefined);
    if (specifier === undefined || isNodes(specifier) || declaredHere.has(specifier)) continue;
    if (!firsts.has(packageNameOf(specifier))) firsts.set(packageNameOf(specifier), { ...need, specifier });
  }
  return [...firsts].flatMap(([name, { specifier, at }]) => {
    const typesPackage = typesPackageOf(name.replace(/^@types\//, ""));
    if (name === manifest.name || isShipped(manifest, typesPackage)) return [];
    const isInTypes = installedFolder(typesPackage, folder) !== undefined && !hasOwnTypes(specifier!, folder);
    const needed = isInTypes ? typesPackage : name;
    // What is not installed has been reported as missing, or is a module that another package declares.
    if (isShipped(manifest, needed) || !installedFolder(needed, folder)) return [];
    const isDevOnly = Object.hasOwn(Object(manifest.devDependencies) as object, needed);
    const isPeer = Object.hasOwn(Object(manifest.peerDependencies) as object, name);
    return problem("missing-dependency", at, needed, isDevOnly, isPeer);
  });
}

/** TypeScript takes a package's own declarations before those under `@types`. */
function hasOwnTypes(specifier: string, folder: string): boolean {
  const host = { fileExists: (path: string) => statOf(path)?.isFile() === true, readFile: readText };
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler };
  const found = ts.resolveModuleName(specifier, `${folder}/index.ts`, options, host).resolvedModule?.resolvedFileName;
  return found !== undefined && /\.[cm]?tsx?$/.test(found) && !found.includes("/node_modules/@types/");
}

/** The libraries of workers and of the DOM declare the same names in different ways, so no program can have both. */
function clashingLibraries(needs: Need[]): Problem[] {
  const first = needs.find(({ directive }) => directive?.kind === "lib" && isWorker(directive.value.toLowerCase()));
  return first ? [problem("clashing-libraries", first.at)] : [];
}

/** Node tells an ES module by its syntax, where package.json has no `type`. TypeScript takes it for CommonJS. */
function unmarkedEsModule({ files }: Selection, owner: Package, { formats, outFile, cwd }: Settings): Problem[] {
  if (owner.manifest.type === "module" || formats?.length || outFile?.endsWith(".mts")) return [];
  const isMisread = ({ file, isEsm, module }: Source): boolean =>
    !isEsm &&
    module.format === "esm" &&
    module.exports.length + module.stars.length > 0 &&
    file.endsWith(".js") &&
    isLoadedByNode(file, owner);
  const first = [...files.values()].find(({ source }) => isMisread(source))?.source;
  const manifest = posix.relative(cwd, `${owner.folder}/package.json`);
  return first ? [problem("unmarked-es-module", { file: first.file, offset: 0 }, manifest)] : [];
}
