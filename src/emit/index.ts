// What the emit stage offers: the linked model as declaration files, and the printing that other stages borrow.
import type { Linked } from "../link/index.js";
import type { Project, Selection } from "../model/project.js";
import type { OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { Packages } from "../project/packages.js";
import { planBundle } from "./bundle/index.js";
import { BuiltFiles } from "./formats/built-files.js";
import { addFacades } from "./formats/facades.js";
import { mapper } from "./maps.js";
import { withMark } from "./marked.js";
import { planMirror } from "./mirror/index.js";
import { emitHandwritten } from "./print/handwritten.js";
import type { Rendering } from "./print/output.js";
import type { StructurePrinter } from "./print/structure-printer.js";

export { emitFile, type EmittedFile } from "./print/file.js";
export { type Arrangement, namesBelowRoot, specifierBetween } from "./print/file-spelling.js";
export { emitHandwritten, handwrittenAddress } from "./print/handwritten.js";
export { type LocalNames, nameDeclarations } from "./print/local-names.js";
export { MarkTable } from "./print/mark-table.js";
export type { Output, Rendering } from "./print/output.js";
export { TypePrinter } from "./print/print-type.js";
export { Shapes } from "./print/shapes.js";
export { type Statement, type StructurePrinter, TsMorphPrinter } from "./print/structure-printer.js";
export type { Mark } from "./print/file-text.js";

/** Chooses between one bundle and a file for each source. Nothing is printed until its files are asked for. */
export function planRendering(linked: Linked, settings: Settings, printer: StructurePrinter): Rendering {
  const plan = settings.outFile ? planBundle : planMirror;
  const built = new BuiltFiles(new Packages(), settings.bundler?.chunks);
  addFacades(linked, settings, built);
  return plan(linked, settings, printer, { typedefsAsInterfaces: settings.typedefs === "interface" }, built);
}

/** The hand-written files that declare modules by name, by their output paths. */
export function ambientFiles(project: Project): Map<string, string> {
  const ambient = [...project.values()].filter(
    ({ module }) => module.handwritten?.ambientModules.length || module.handwritten?.augmented.length,
  );
  return new Map(ambient.map((source) => [source.output, emitHandwritten(source, project).text]));
}

/** The files of every format, marked as ours, each followed by its declaration map under `maps`. */
export function outputFiles(
  rendering: Rendering,
  selection: Selection,
  project: Project,
  { maps, owner }: Pick<Settings, "maps" | "owner">,
): OutputFile[] {
  const withMap = maps ? mapper(project) : undefined;
  // By path, since the formats share a script's file.
  const files = new Map<string, OutputFile[]>();
  for (const output of rendering.outputs) {
    for (const emitted of output.files(selection)) {
      const { path, sourceFile = "" } = emitted;
      if (files.has(path)) continue;
      const file = withMark(withMap ? output.traced(path, selection) : emitted, project.get(sourceFile), owner);
      files.set(path, withMap ? withMap(file) : [{ path, text: file.text }]);
    }
  }
  return [...files.values()].flat();
}
