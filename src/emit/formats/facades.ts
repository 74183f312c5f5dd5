// A built script does not always export what its source does. Its declarations are then a facade: a module that is
// added to the project, takes the place of the source's file, and re-exports from that.
import type { Linked } from "../../link/index.js";
import { inferredSlot, lostType, typeOfDeclared } from "../../model/build-types.js";
import type { Chunk } from "../../model/bundler.js";
import { createDeclaration, isType } from "../../model/declarations.js";
import { addHelper } from "../../model/homes.js";
import { createModule } from "../../model/modules.js";
import { toBindable, uniqueName } from "../../model/names.js";
import type { Source, Surface } from "../../model/project.js";
import type { Settings } from "../../model/settings.js";
import { outputPath, withoutExtension } from "../../project/paths.js";
import { scriptBeside } from "../../project/twins.js";
import type { BuiltFiles } from "./built-files.js";
import { namesValue } from "./default-export.js";
import { pathInFormat } from "./paths.js";

type Exported = Surface["exports"][number];

/** What a module offers once its `export *` of other sources are followed. */
interface Flattened extends Surface {
  /** The module and those that it passes on. */
  sources: Source[];
}

export function addFacades(linked: Linked, settings: Settings, built: BuiltFiles): void {
  if (settings.bundler) return addChunkFacades(linked, settings);
  if (settings.outFile || !settings.formats?.includes("cjs")) return;
  for (const source of [...linked.project.values()].filter((each) => cannotAssignDefault(linked, each))) {
    const output = pathInFormat(source.output, "cjs", settings);
    if (output !== source.file && built.formOf(output) === "assigned")
      addFacade(linked, settings, source, source.output, flatten(linked, source));
  }
}

function addChunkFacades(linked: Linked, settings: Settings): void {
  const { chunks, unwrapsDefault } = settings.bundler!;
  const sources = chunks.map((chunk) => sourceOf(linked, chunk));
  // All is decided first, since a facade moves its source.
  const facades = chunks.flatMap((chunk, index) => {
    const source = sources[index];
    if (!source) return [];
    const given = flatten(linked, source);
    // A script's globals cannot be re-exported, and these options declare what no bundle exports.
    const isLeftAlone =
      (source.module.format === "script" && !settings.outFile) || settings.ambient || settings.documented;
    const fitted = isLeftAlone ? undefined : fitToChunk(source, given, chunk, unwrapsDefault);
    const isInPlace = settings.outFile !== undefined || source.output === chunk.output;
    const needsForm = chunk.assignsDefault && !settings.outFile && cannotAssignDefault(linked, source);
    return fitted || !isInPlace || needsForm ? [{ source, chunk, surface: fitted ?? given }] : [];
  });
  for (const { source, chunk, surface } of facades) addFacade(linked, settings, source, chunk.output, surface);
}

/** A hand-written twin stands for its script. */
function sourceOf({ project }: Linked, { source }: Chunk): Source | undefined {
  const isTwin = ({ file, module }: Source): boolean => !!module.handwritten && scriptBeside(file) === source;
  return project.get(source) ?? [...project.values()].find(isTwin);
}

/** A hand-written file keeps its text, and `export =` can neither have an `export *` nor be the target of one. */
function cannotAssignDefault({ surfaces }: Linked, { file, module }: Source): boolean {
  const { exports, stars } = surfaces.get(file)!;
  if (!exports.some(({ name }) => name === "default")) return false;
  const passesOn = (other: Surface): boolean =>
    other.stars.some((star) => star.kind === "module" && star.file === file);
  return module.handwritten !== undefined || stars.length > 0 || [...surfaces.values()].some(passesOn);
}

function flatten({ project, surfaces }: Linked, source: Source): Flattened {
  const own = surfaces.get(source.file)!;
  const flat: Flattened = { exports: [...own.exports], assigned: own.assigned, stars: [], sources: [] };
  const files = new Set([source.file]);
  // A Set's loop sees what is added to it.
  for (const file of files) {
    const { exports, stars } = surfaces.get(file)!;
    flat.sources.push(project.get(file)!);
    if (file !== source.file) flat.exports.push(...exports.filter(({ name }) => name !== "default"));
    for (const star of stars) {
      if (star.kind === "module") files.add(star.file);
      else flat.stars.push(star);
    }
  }
  return flat;
}

/** The exports as the chunk has them. Nothing if those are the source's own. */
function fitToChunk(source: Source, given: Flattened, chunk: Chunk, unwrapsDefault: boolean): Flattened | undefined {
  if (!chunk.exports) return undefined;
  const names = new Set(chunk.exports);
  const hasDefault = given.exports.some(({ name }) => name === "default");
  const isCommonJs = source.module.format === "commonjs" || given.assigned !== undefined;
  // A twin does not show the format of its script, but the chunk does.
  const isWrapped = names.has("default") && (isCommonJs || (!!source.module.handwritten && !hasDefault));
  if (isWrapped) return asDefaultExport(source, given, chunk, unwrapsDefault && hasDefault && !given.assigned);

  // Rolldown loses a dependency's `export *` when it replaces `module.exports`.
  if (chunk.assignsDefault && given.stars.length > 0) {
    const own = { ...given, stars: [] };
    return fitToChunk(source, own, chunk, unwrapsDefault) ?? own;
  }

  const isLacking = (each: Exported): boolean =>
    namesValue(each) && !names.has(each.name) && (chunk.isPartial || isListedByBundler(each, given));
  const unknown = unknownExports(source, given, names);
  const losesWhole = chunk.isPartial && given.assigned !== undefined;
  if (!given.exports.some(isLacking) && unknown.length === 0 && !losesWhole) return undefined;
  const exports = given.exports.flatMap((each) => (isLacking(each) ? asTypeOnly(each) : each));
  return { ...given, assigned: undefined, exports: [...exports, ...unknown] };
}

/** A bundler takes a CommonJS entry for an ES module whose default export is `module.exports`. */
function asDefaultExport(source: Source, given: Flattened, chunk: Chunk, isUnwrapped: boolean): Flattened | undefined {
  if (chunk.assignsDefault && !isUnwrapped) return undefined;
  const { file } = source;
  const others = given.exports.filter(({ name }) => isUnwrapped || name !== "default");
  const exports = others.flatMap((each) =>
    namesValue(each) && !chunk.exports!.includes(each.name) ? asTypeOnly(each) : each,
  );
  const whole = given.assigned ?? { target: { kind: "module" as const, file }, through: [] };
  if (!isUnwrapped) exports.push({ ...whole, name: "default", at: { file, offset: 0 } });
  return { exports, stars: [], sources: given.sources };
}

/** A chunk does not list what a dependency or a CommonJS file adds at run time, and a twin may re-export mere types. */
function isListedByBundler({ target, at }: Exported, { sources }: Flattened): boolean {
  const exporter = sources.find(({ file }) => file === at.file)?.module;
  return (
    target.kind === "declared" && exporter !== undefined && exporter.format !== "commonjs" && !exporter.handwritten
  );
}

/** What the chunk has from an `export *` of a module without types. That star has its warning already. */
function unknownExports(source: Source, { exports, sources }: Flattened, names: Set<string>): Exported[] {
  const isUnread = ({ module }: Source): boolean =>
    module.problems.some(({ code, at }) => code === "missing-module" && module.stars.some((star) => star.at === at));
  if (!sources.some(isUnread)) return [];
  const at = { file: source.file, offset: 0 };
  const known = new Set(exports.map(({ name }) => name));
  // Rollup lists `export * from "dependency"` as `*dependency`.
  const lacking = [...names].filter((name) => !known.has(name) && !name.startsWith("*"));
  return lacking.map((name) => {
    const fields = { readonly: true, type: inferredSlot(at, lostType()) };
    return {
      name,
      at,
      through: [],
      target: typeOfDeclared(createDeclaration("variable", toBindable(name), at, fields)),
    };
  });
}

const asTypeOnly = (each: Exported): Exported[] =>
  each.target.kind === "declared" && isType(each.target.declaration) ? [{ ...each, typeOnly: true }] : [];

function addFacade(linked: Linked, settings: Settings, source: Source, output: string, given: Flattened): void {
  const { project, surfaces } = linked;
  const { sources, ...surface } = given;
  const file = uniqueName(`${source.file}?facade`, (name) => project.has(name));
  const module = createModule(file);
  module.format = "esm";
  module.loads = sources.map((each) => each.file);
  module.stars = sources.flatMap((each) => each.module.stars);
  // A star that leads nowhere is reported even if nothing else of its file is declared.
  module.problems = sources.flatMap((each) => each.module.problems);
  const facade: Source = {
    ...source,
    file,
    text: "",
    module,
    link: source.link ?? source.file,
    resolutions: new Map(module.loads.map((each) => [each, { kind: "file", file: each }])),
    isInput: source.isInput || settings.bundler !== undefined,
    isPublic: source.isPublic || settings.bundler !== undefined,
    output,
  };
  for (const { target } of surface.exports) {
    if (target.kind === "declared" && target.declaration.home.isProvisional) addHelper(facade, target.declaration);
  }
  if (source.output === output || settings.outFile) {
    source.output = placeApart(linked, settings, source, output);
    source.isInput = source.isPublic = source.isEntry = false;
  }
  project.set(file, facade);
  surfaces.set(file, { ...surface, exports: [...surface.exports] });
}

/** Where a source's own declarations go once a facade has their place. */
function placeApart({ project }: Linked, { rootDir, outDir }: Settings, source: Source, taken: string): string {
  const stems = new Set([taken, ...Array.from(project.values(), ({ output }) => output)].map(withoutExtension));
  const mirrored = outputPath(source.link ?? source.file, rootDir, outDir);
  const stem = withoutExtension(mirrored);
  return uniqueName(stem, (each) => stems.has(each)) + mirrored.slice(stem.length);
}
