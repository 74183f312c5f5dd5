// Emits the output that mirrors the sources, a declaration file for each.
import type { Declaration } from "../model/declarations.js";
import type { FilePlan, Project, Selection, Source } from "../model/project.js";
import { visitDeclaration } from "../model/walk.js";
import { type EmittedFile, emitFile } from "./file.js";
import type { Address, Arrangement } from "./file-spelling.js";
import { emitHandwritten } from "./handwritten.js";
import type { Layout } from "./text.js";

export interface EmitOptions {
  typedefsAsInterfaces?: boolean;
}

/** Where a hand-written file or a script declares something. These are the same in every arrangement. */
export function handwrittenAddress(project: Project, root: Declaration): Address {
  const { output, module } = project.get(root.home!.file)!;
  if (root.meaning?.global) return { output, global: root.name };
  const names = module.exports.filter(({ declaration }) => declaration === root).map(({ name }) => name);
  return {
    output,
    name: module.assigned === root ? null : names.includes(root.name) ? root.name : (names[0] ?? root.name),
  };
}

/** Emits each file once, and again only when what goes into it has changed. */
export class Emitter {
  readonly #emitted = new Map<Source, { outline: string; file: EmittedFile }>();

  constructor(
    readonly project: Project,
    readonly layout: Layout,
    readonly options: EmitOptions,
  ) {}

  files(selection: Selection): EmittedFile[] {
    return [...selection.files.values()].map((plan) => {
      const outline = outlineOf(plan, selection);
      if (this.#emitted.get(plan.source)?.outline !== outline)
        this.#emitted.set(plan.source, { outline, file: this.#emit(plan, selection, false) });
      return this.#emitted.get(plan.source)!.file;
    });
  }

  /** The same text, with the table of where each part of the model went. */
  traced(plan: FilePlan, selection: Selection): EmittedFile {
    return this.#emit(plan, selection, true);
  }

  /** The declarations of these sources were changed. */
  invalidate(sources: Source[]): void {
    for (const source of sources) this.#emitted.delete(source);
  }

  #emit(plan: FilePlan, selection: Selection, traces: boolean): EmittedFile {
    const { project } = this;
    const { source } = plan;
    if (source.module.handwritten) return emitHandwritten(source, project);
    const arrangement: Arrangement = {
      ...this.options,
      showsDocs: true,
      showsPrivate: selection.showsPrivate,
      isKept: (declaration) => selection.kept.has(declaration),
      outputOf: (file) => project.get(file)!.output,
      addressOf(root) {
        const { output, module } = project.get(root.home!.file)!;
        if (module.handwritten) return handwrittenAddress(project, root);
        const name = selection.importNames.get(root);
        return module.format === "script"
          ? { output, global: name ?? root.name }
          : { output, name: name === undefined ? root.name : name };
      },
    };
    const contents = {
      ...plan,
      output: source.output,
      isScript: source.module.format === "script",
      isEsm: source.isEsm,
      umdName: source.module.umdName,
    };
    return emitFile(contents, arrangement, this.layout, traces);
  }
}

/** What a change in another file can change in this one: which declarations and exports it has. */
function outlineOf({ declarations, exports }: FilePlan, { kept }: Selection): string {
  let count = 0;
  for (const root of declarations) visitDeclaration(root, (each) => void (count += Number(kept.has(each))));
  return JSON.stringify([count, declarations.map(({ name }) => name), exports.map(({ name }) => name)]);
}
