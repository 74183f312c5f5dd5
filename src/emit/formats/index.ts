// Emits each file as an ES module and as CommonJS. The files of one format name only each other.
import { posix } from "node:path";
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import type { Declaration } from "../../model/declarations.js";
import type { FilePlan, Project, Selection, Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import { Packages } from "../../project/packages.js";
import type { EmittedFile, FileContents } from "../file.js";
import type { Address } from "../file-spelling.js";
import { emitHandwritten } from "../handwritten.js";
import { type EmitOptions, Emitter } from "../index.js";
import type { Rendering } from "../output.js";
import type { Layout } from "../text.js";
import { BuiltFiles } from "./built-files.js";
import { withDefaultAssigned } from "./default-export.js";
import { importOnlyTest } from "./dependencies.js";
import { editsForCommonJs, editsForEsm } from "./handwritten.js";
import { type Format, twinPath } from "./paths.js";

export function twins(
  project: Project,
  settings: Settings,
  layout: Layout,
  options: EmitOptions,
): Pick<Rendering, "outputs" | "problems"> {
  const packages = new Packages();
  const isImportOnly = importOnlyTest(packages, settings.outDir);
  const outputs = [...new Set(settings.formats)].map((format) =>
    format === "esm"
      ? new EsmEmitter(inFormat(project, format, settings), layout, options)
      : new CommonJsEmitter(
          inFormat(project, format, settings),
          layout,
          { ...options, isImportOnly },
          new BuiltFiles(packages),
        ),
  );
  return { outputs, problems: (selection) => collisions(project, outputs[0]!.project, selection) };
}

/** Globals have no format, and would clash if a program had them twice, so a script keeps its one file. */
function inFormat(project: Project, format: Format, settings: Settings): Project {
  const twinOf = (source: Source): Source =>
    source.module.format === "script"
      ? source
      : { ...source, output: twinPath(source.output, format, settings), isEsm: format === "esm" };
  return new Map(Array.from(project, ([file, source]) => [file, twinOf(source)]));
}

/** `a.js` and `a.mjs` have different declaration files only while each keeps its own format. */
function collisions(project: Project, twins: Project, { files }: Selection): Problem[] {
  const firsts = new Map<string, Source>();
  const emitted = [...project.values()].filter(({ file }) => files.has(file));
  return emitted
    .sort((a, b) => (a.file < b.file ? -1 : 1))
    .flatMap((source) => {
      const { output } = twins.get(source.file)!;
      const first = firsts.get(output) ?? firsts.set(output, source).get(output)!;
      const at = { file: source.file, offset: 0 };
      return first.output === source.output
        ? []
        : problem("output-collision", at, posix.basename(output), posix.basename(first.file));
    });
}

class EsmEmitter extends Emitter {
  protected override copy(source: Source): EmittedFile {
    return emitHandwritten(source, this.project, editsForEsm(source, this.project));
  }

  protected override addressOf(root: Declaration, selection: Selection): Address {
    const address = super.addressOf(root, selection);
    return "name" in address ? { ...address, name: address.name ?? "default" } : address;
  }
}

class CommonJsEmitter extends Emitter {
  readonly #assigned = new WeakMap<FilePlan, FileContents | undefined>();
  readonly #assignsDefault = new Map<string, boolean>();

  constructor(
    project: Project,
    layout: Layout,
    options: EmitOptions,
    readonly built: BuiltFiles,
  ) {
    super(project, layout, options);
  }

  protected override copy(source: Source): EmittedFile {
    return emitHandwritten(source, this.project, editsForCommonJs(source, this.options.isImportOnly!));
  }

  protected override contentsOf(plan: FilePlan, selection: Selection): FileContents {
    return this.#withDefaultAssigned(plan, selection) ?? super.contentsOf(plan, selection);
  }

  protected override addressOf(root: Declaration, selection: Selection): Address {
    const address = super.addressOf(root, selection);
    if (!("name" in address) || address.name !== "default") return address;
    const isWhole = this.#withDefaultAssigned(selection.files.get(root.home!.file)!, selection);
    return isWhole ? { ...address, name: null } : address;
  }

  #withDefaultAssigned(plan: FilePlan, selection: Selection): FileContents | undefined {
    const { file, output, module } = this.project.get(plan.source.file)!;
    if (module.handwritten || !plan.exports.some(({ name }) => name === "default")) return undefined;
    if (!this.#assignsDefault.has(output)) this.#assignsDefault.set(output, this.built.assignsDefault(output));
    if (!this.#assignsDefault.get(output)) return undefined;
    if (!this.#assigned.has(plan)) {
      // `export *` cannot take an `export =`.
      const isPassedOn = [...selection.files.values()].some(({ stars }) =>
        stars.some((star) => star.kind === "module" && star.file === file),
      );
      this.#assigned.set(plan, isPassedOn ? undefined : withDefaultAssigned(super.contentsOf(plan, selection)));
    }
    return this.#assigned.get(plan);
  }
}
