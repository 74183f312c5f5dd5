// A declaration file for each source, in one format.
import { posix } from "node:path";
import type { Declaration } from "../../model/declarations.js";
import { append } from "../../model/lists.js";
import { keptDirectives, type SpecifierUse } from "../../model/modules.js";
import type { FilePlan, Project, Selection, Source } from "../../model/project.js";
import { workingOn } from "../../model/source.js";
import { visitDeclaration } from "../../model/walk.js";
import { declarationName, joinPath } from "../../project/paths.js";
import { withDescribedAliases } from "../print/export-docs.js";
import { type EmittedFile, emitFile, type FileContents } from "../print/file.js";
import type { Address, Arrangement, EmitOptions } from "../print/file-spelling.js";
import { emitHandwritten, handwrittenAddress } from "../print/handwritten.js";
import type { Output } from "../print/output.js";
import type { StructurePrinter } from "../print/structure-printer.js";
import { referenceBetween } from "./format-edits.js";

/** Emits each file once, and again only after a repair has changed what goes into it. */
export class Emitter implements Output {
  readonly #emitted = new Map<string, { summary: string; file: EmittedFile }>();
  #byOutput?: Map<string, Source>;
  readonly #sourcesByOutput = new Map<string, Source>();

  /** `project` says where each source's file goes, and in which format. */
  constructor(
    readonly project: Project,
    readonly printer: StructurePrinter,
    readonly options: EmitOptions,
  ) {}

  files(selection: Selection): EmittedFile[] {
    return Array.from(selection.files, ([file, plan]) => {
      const summary = summaryOf(plan, selection);
      if (this.#emitted.get(file)?.summary !== summary)
        this.#emitted.set(file, { summary, file: workingOn(file, () => this.#emit(plan, selection, false)) });
      const emitted = this.#emitted.get(file)!.file;
      this.#sourcesByOutput.set(emitted.path, plan.source);
      return { ...emitted, sourceFile: file };
    });
  }

  traced(path: string, selection: Selection): EmittedFile & { source: Source } {
    const source = this.#sourcesByOutput.get(path)!;
    return { ...this.#emit(selection.files.get(source.file)!, selection, true), source };
  }

  invalidate(sources: Source[], reachesUsers = false): void {
    const stale = new Set(sources.map(({ file }) => file));
    const users = new Map<string, string[]>();
    for (const [user, { file }] of reachesUsers ? this.#emitted : [])
      for (const path of file.uses) append(users, path, user);
    // A Set's loop sees what is added to it.
    for (const file of stale) {
      this.#emitted.delete(file);
      for (const user of users.get(this.project.get(file)!.output) ?? []) stale.add(user);
    }
  }

  /** A file's text depends on its plan, on the members that are kept, and on the addresses of what it names. */
  #emit(plan: FilePlan, selection: Selection, traces: boolean): EmittedFile {
    const { project } = this;
    const source = project.get(plan.source.file)!;
    const { output, globalsIn = output } = source;
    if (source.module.format === "script" && globalsIn !== output)
      return { path: output, text: referenceBetween(output, globalsIn), marks: [], uses: new Set([globalsIn]) };
    if (source.module.handwritten) return this.copy(source);
    const arrangement: Arrangement = {
      ...this.options,
      isImportOnly: source.isEsm ? undefined : (specifier) => this.#isImportOnly(specifier, source),
      showsDocs: true,
      showsPrivate: selection.showsPrivate,
      isKept: (declaration) => selection.kept.has(declaration),
      isTypeOnly: (root) => selection.typeOnly.has(root),
      outputOf: (file) => project.get(file)!.output,
      assignsDefault: (file) => this.assignsDefault(file, selection),
      addressOf: (root) => this.addressOf(root, selection),
    };
    return emitFile(withDescribedAliases(this.contentsOf(plan, selection)), arrangement, this.printer, traces);
  }

  /** Under `node16`, a CommonJS file can take types from an ES module only by saying so. What its code requires stays a value. */
  #isImportOnly(specifier: string, { module, output, resolutions }: Source): boolean {
    if (!specifier.startsWith("."))
      return module.importedAsEsm.includes(specifier) || this.options.isImportOnly?.(specifier) === true;
    this.#byOutput ??= new Map(Array.from(this.project.values(), (each) => [each.output, each]));
    const target = this.#byOutput.get(declarationName(joinPath(posix.dirname(output), specifier)));
    const leadsThere = ({ text }: SpecifierUse): boolean =>
      (resolutions.get(text) as { file?: string } | undefined)?.file === target?.file;
    return target?.isEsm === true && module.format !== "script" && !module.specifiers.some(leadsThere);
  }

  protected assignsDefault(_file: string, _selection: Selection): boolean {
    return false;
  }

  protected copy(source: Source): EmittedFile {
    return emitHandwritten(source, this.project);
  }

  protected contentsOf(plan: FilePlan, _selection: Selection): FileContents {
    const { output, isEsm, module } = this.project.get(plan.source.file)!;
    const loaded = plan.loads
      .map((file) => this.project.get(file)!)
      .map((other) => ({ output: other.output, isScript: other.module.format === "script" }));
    return {
      ...plan,
      loaded,
      directives: keptDirectives(module),
      output,
      isEsm,
      isScript: module.format === "script",
      umdName: module.umdName,
    };
  }

  protected addressOf(root: Declaration, { importNames }: Selection): Address {
    const { output, module, isEsm } = this.project.get(root.home.file)!;
    if (module.handwritten) return handwrittenAddress(this.project, root);
    const name = importNames.get(root);
    if (module.format === "script") return { output, global: name ?? root.name };
    return { output, name: name === undefined ? root.name : (name ?? (isEsm ? "default" : null)) };
  }
}

/** Which declarations and exports a file has. A repair in another file can change that. */
function summaryOf({ declarations, exports }: FilePlan, { kept }: Selection): string {
  let count = 0;
  for (const root of declarations) visitDeclaration(root, (each) => void (count += Number(kept.has(each))));
  return JSON.stringify([count, declarations.map(({ name }) => name), exports.map(({ name }) => name)]);
}
