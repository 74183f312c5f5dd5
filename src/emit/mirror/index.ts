// The output that mirrors the sources, in their own formats or in those asked for. The files of one format name only each other.
import { posix } from "node:path";
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import { type Linked, select } from "../../link/index.js";
import type { Declaration } from "../../model/declarations.js";
import type { FilePlan, Project, Selection, Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import { Packages } from "../../project/packages.js";
import type { EmittedFile, FileContents } from "../print/file.js";
import type { Address, EmitOptions } from "../print/file-spelling.js";
import { Emitter } from "./emitter.js";
import type { Rendering } from "../print/output.js";
import type { StructurePrinter } from "../print/structure-printer.js";
import type { BuiltFiles } from "../formats/built-files.js";
import { namesValue, withDefaultAssigned } from "../formats/default-export.js";
import { importOnlyTest } from "../formats/dependencies.js";
import { copyInFormat, editsForCommonJs, editsForEsm } from "./format-edits.js";
import { type Format, pathInFormat } from "../formats/paths.js";

export function planMirror(
  linked: Linked,
  settings: Settings,
  printer: StructurePrinter,
  options: EmitOptions,
  built: BuiltFiles,
): Rendering {
  const { project, surfaces } = linked;
  const rendering = settings.formats?.length
    ? inEachFormat(linked, settings, printer, options, built)
    : { outputs: [new Emitter(project, printer, options)], problems: () => [] };
  const globalHolders = ({ files }: Selection): Map<string, string> => {
    const holders = [...files.values()].filter(({ source }) => declaresGlobals(source));
    return new Map(holders.map(({ source }) => [source.file, rendering.outputs[0]!.project.get(source.file)!.output]));
  };
  return { ...rendering, globalHolders, select: () => select(project, surfaces, settings) };
}

const declaresGlobals = ({ module }: Source): boolean => module.format === "script" || !!module.handwritten?.augments;

function inEachFormat(
  linked: Linked,
  settings: Settings,
  printer: StructurePrinter,
  options: EmitOptions,
  built: BuiltFiles,
): Pick<Rendering, "problems"> & { outputs: Emitter[] } {
  const { project } = linked;
  const isImportOnly = importOnlyTest(linked, new Packages(), settings.outDir);
  const outputs = [...new Set(settings.formats)].map((format) =>
    format === "esm"
      ? new EsmEmitter(inFormat(project, format, settings), printer, options)
      : new CommonJsEmitter(inFormat(project, format, settings), printer, { ...options, isImportOnly }, built),
  );
  const commonJs = outputs.find((each) => each instanceof CommonJsEmitter);
  return {
    outputs,
    problems: (selection) => [
      ...collisions(project, outputs[0]!.project, selection),
      ...(commonJs?.problems(selection, settings.cwd) ?? []),
    ],
  };
}

/** Globals have no format, and would clash if a program had them twice, so a script keeps its one file. */
function inFormat(project: Project, format: Format, settings: Settings): Project {
  const converted = (source: Source): Source => {
    const held = settings.bundler?.held.holders.get(source.file);
    if (source.module.format === "script") return { ...source, globalsIn: held };
    const output = pathInFormat(source.output, format, settings);
    const globalsIn = held ?? pathInFormat(source.output, settings.formats![0]!, settings);
    return { ...source, output, globalsIn, isEsm: format === "esm" };
  };
  return new Map(Array.from(project, ([file, source]) => [file, converted(source)]));
}

/** `a.js` and `a.mjs` have different declaration files only while each keeps its own format. */
function collisions(project: Project, converted: Project, { files }: Selection): Problem[] {
  const firsts = new Map<string, Source>();
  const emitted = [...project.values()].filter(({ file }) => files.has(file));
  return emitted
    .sort((a, b) => (a.file < b.file ? -1 : 1))
    .flatMap((source) => {
      const { output } = converted.get(source.file)!;
      const first = firsts.get(output) ?? firsts.set(output, source).get(output)!;
      const at = { file: source.file, offset: 0 };
      return first.output === source.output
        ? []
        : problem("output-collision", at, posix.basename(output), posix.basename(first.file));
    });
}

class EsmEmitter extends Emitter {
  protected override copy(source: Source): EmittedFile {
    return copyInFormat(source, this.project, editsForEsm(source, this.project));
  }

  protected override addressOf(root: Declaration, selection: Selection): Address {
    const address = super.addressOf(root, selection);
    return "name" in address ? { ...address, name: address.name ?? "default" } : address;
  }
}

class CommonJsEmitter extends Emitter {
  readonly #assigned = new WeakMap<FilePlan, FileContents | undefined>();

  constructor(
    project: Project,
    printer: StructurePrinter,
    options: EmitOptions,
    readonly built: BuiltFiles,
  ) {
    super(project, printer, options);
  }

  protected override copy(source: Source): EmittedFile {
    return copyInFormat(source, this.project, editsForCommonJs(source, this.options.isImportOnly!));
  }

  protected override assignsDefault(file: string, selection: Selection): boolean {
    const plan = selection.files.get(file);
    // Where there are other values, only the whole module has them.
    return plan?.exports.filter(namesValue).length === 1 && this.#withDefaultAssigned(plan, selection) !== undefined;
  }

  protected override contentsOf(plan: FilePlan, selection: Selection): FileContents {
    return this.#withDefaultAssigned(plan, selection) ?? super.contentsOf(plan, selection);
  }

  protected override addressOf(root: Declaration, selection: Selection): Address {
    const address = super.addressOf(root, selection);
    if (!("name" in address) || address.name !== "default") return address;
    const isWhole = this.#withDefaultAssigned(selection.files.get(root.home.file)!, selection);
    return isWhole ? { ...address, name: null } : address;
  }

  problems({ files }: Selection, cwd: string): Problem[] {
    return [...files].flatMap(([file, plan]) => {
      const { output, isPublic, isEntry } = this.project.get(file)!;
      return isPublic ? this.built.problems(output, plan, isEntry, cwd) : [];
    });
  }

  /** A source that cannot have this form has left its place to a facade, which can. */
  #withDefaultAssigned(plan: FilePlan, selection: Selection): FileContents | undefined {
    const { output, module } = this.project.get(plan.source.file)!;
    if (module.handwritten || !plan.exports.some(({ name }) => name === "default")) return undefined;
    if (this.built.formOf(output) !== "assigned") return undefined;
    if (!this.#assigned.has(plan)) this.#assigned.set(plan, withDefaultAssigned(super.contentsOf(plan, selection)));
    return this.#assigned.get(plan);
  }
}
