// What the compiler sees of the project while it infers. Each source has a draft, which exports its declarations under
// names of their own, and an exports file, which has the source's real exports and takes them from the draft.
import {
  type Arrangement,
  emitFile,
  emitHandwritten,
  type EmittedFile,
  handwrittenAddress,
  type LocalNames,
  nameDeclarations,
  Shapes,
  specifierBetween,
  type StructurePrinter,
} from "../emit/index.js";
import type { Linked } from "../link/index.js";
import { typeOfDeclared } from "../model/build-types.js";
import { type Declaration, isValue, rootOf } from "../model/declarations.js";
import { isBindable } from "../model/names.js";
import type { Project, Source } from "../model/project.js";
import { quote } from "../model/quoting.js";
import { workingOn } from "../model/source.js";
import { ownTypes, visitDeclaration, visitType } from "../model/walk.js";
import { withoutExtension } from "../project/paths.js";

const draftPath = ({ output }: Source): string => output.replace(/\.d\.[cm]?ts$/, ".doclet-draft$&");
export const copyPath = ({ output }: Source): string => output.replace(/\.d\.([cm]?)ts$/, ".doclet-copy.$1js");

/**
 * To an ES module or an `import()`, the compiler gives a CommonJS file whole as its default export. So an ES source
 * whose output is CommonJS has a second exports file for those, which is an ES module.
 */
export function exportsPathForImport({ output, isEsm, isImportedAsEsm }: Source): string {
  if (isEsm || !isImportedAsEsm) return output;
  return output.replace(/\.d\.(c?)ts$/, ".doclet-exports$1.d.mts");
}

export type Draft = Pick<EmittedFile, "text" | "uses">;

export class Drafts {
  readonly arrangement: Arrangement;
  readonly #names = new Map<Source, LocalNames>();
  readonly #emitted = new Map<string, EmittedFile>();
  readonly #owners = new Map<string, { source: Source; isDraft: boolean }>();
  /** The declarations that a copy or an exports file leads to. The drafts leave out all others. */
  readonly #needed = new Set<Declaration>();
  readonly #shapes = new Shapes(() => true);
  /** The project with its exports files as an ES module imports them. */
  #forImport?: Project;

  constructor(
    readonly linked: Linked,
    readonly printer: StructurePrinter,
  ) {
    const { project } = linked;
    for (const source of project.values()) {
      for (const path of [source.output, exportsPathForImport(source), copyPath(source)])
        this.#owners.set(withoutExtension(path) + formatOf(path), { source, isDraft: false });
      this.#owners.set(withoutExtension(draftPath(source)) + formatOf(source.output), { source, isDraft: true });
    }
    this.arrangement = {
      showsDocs: false,
      showsPrivate: true,
      isKept: () => true,
      outputOf: (file) => project.get(file)!.output,
      addressOf: (root) => {
        const source = project.get(root.home.file)!;
        if (source.module.handwritten) return handwrittenAddress(project, root);
        this.#need([root]);
        return { output: draftPath(source), name: this.#namesOf(source).of.get(root) ?? root.name };
      },
    };
  }

  /** The source that a draft, an exports file or a copy stands for. The path may have any of their extensions, or none. */
  ownerOf(path: string): { source: Source; isDraft: boolean } | undefined {
    const stem = withoutExtension(path);
    return (
      this.#owners.get(stem + formatOf(path)) ??
      this.#owners.get(`${stem}/index`) ??
      this.#owners.get(`${stem}m`) ??
      this.#owners.get(`${stem}c`)
    );
  }

  declarationNamed(source: Source, name: string): Declaration | undefined {
    for (const [declaration, local] of this.#namesOf(source).of) if (local === name) return declaration;
    return undefined;
  }

  /** A file that gives every copy the globals of the project's scripts. Nothing if it has none. */
  scriptGlobals(): (Draft & { path: string }) | undefined {
    const scripts = [...this.linked.project.values()].filter(
      ({ module }) => module.format === "script" && !module.handwritten,
    );
    if (scripts.length < 1 || this.linked.project.size < 2) return undefined;
    const path = scripts[0]!.output.replace(/\.d\.ts$/, ".doclet-globals.d.ts");
    const uses = new Set<string>();
    const lines = scripts
      .flatMap(({ file }) => this.linked.surfaces.get(file)!.exports)
      .flatMap(({ name, target }) => {
        const address =
          target.kind === "declared" && isValue(target.declaration) && this.arrangement.addressOf(target.declaration);
        if (!address || !("name" in address) || !isBindable(name)) return [];
        uses.add(address.output);
        return `declare var ${name}: typeof import(${quote(specifierBetween(path, address.output))}).${address.name};`;
      });
    return { path, uses, text: lines.join("\n") };
  }

  /** Has a declaration's draft written anew, since a hole in it was filled. */
  invalidate(declaration: Declaration): void {
    const root = rootOf(declaration);
    if (!this.#needed.has(root)) return;
    this.#emitted.delete(this.#draftOf(root));
    this.#need(addNamedRoots([], declaration));
  }

  #draftOf({ home }: Declaration): string {
    return draftPath(this.linked.project.get(home.file)!);
  }

  #need(roots: Declaration[]): void {
    for (let root = roots.pop(); root; root = roots.pop()) {
      if (this.#needed.has(root)) continue;
      this.#needed.add(root);
      this.#emitted.delete(this.#draftOf(root));
      visitDeclaration(root, (each) => addNamedRoots(roots, each));
    }
  }

  /** The files at `paths`, and of all that they name in turn. */
  filesFrom(paths: Iterable<string>): Map<string, Draft> {
    const files = new Map<string, Draft>();
    const [drafts, others]: [string[], string[]] = [[], []];
    const want = (path: string): void => void (this.ownerOf(path)!.isDraft ? drafts : others).push(path);
    for (const path of paths) want(path);
    // An exports file adds to the drafts, so those wait.
    for (let path; (path = others.pop() ?? drafts.pop());) {
      if (files.has(path)) continue;
      const file = this.#emittedAt(path);
      files.set(path, file);
      file.uses.forEach(want);
    }
    const isCurrent = [...files.keys()].every((path) => this.#emitted.has(path));
    return isCurrent ? files : this.filesFrom(files.keys());
  }

  #emittedAt(path: string): EmittedFile {
    const emitted = this.#emitted.get(path) ?? workingOn(this.ownerOf(path)!.source.file, () => this.#emit(path));
    this.#emitted.set(path, emitted);
    return emitted;
  }

  #namesOf(source: Source): LocalNames {
    if (!this.#names.has(source)) {
      const declarations = source.module.declarations.filter(({ kind }) => kind !== "alias");
      this.#names.set(source, nameDeclarations(declarations, [], this.#shapes, false));
    }
    return this.#names.get(source)!;
  }

  #projectForImport(): Project {
    const { project } = this.linked;
    this.#forImport ??= new Map(
      Array.from(project, ([file, source]) => {
        const output = exportsPathForImport(source);
        return [file, output === source.output ? source : { ...source, output }];
      }),
    );
    return this.#forImport;
  }

  #emit(output: string): EmittedFile {
    const { source, isDraft } = this.ownerOf(output)!;
    const isEsm = source.isEsm || formatOf(output) === "m";
    const project = isEsm ? this.#projectForImport() : this.linked.project;
    if (source.module.handwritten)
      return output === source.output ? emitHandwritten(source, project) : passingOn(source, output);
    const common = { output, isScript: false, isEsm };
    if (!isDraft) {
      const { exports, assigned, stars } = this.linked.surfaces.get(source.file)!;
      return emitFile(
        { ...common, declarations: [], exports: assigned ? [] : exports, assigned: assigned?.target, stars },
        { ...this.arrangement, outputOf: (file) => project.get(file)!.output },
        this.printer,
        false,
      );
    }
    const locals = this.#namesOf(source);
    const declarations = [...locals.of.keys()].filter((each) => this.#needed.has(each));
    const exports = declarations.map((declaration) => ({
      name: locals.of.get(declaration)!,
      target: typeOfDeclared(declaration),
      at: declaration.at,
    }));
    return emitFile({ ...common, locals, declarations, exports, stars: [] }, this.arrangement, this.printer, false);
  }
}

/** An ES module with the exports of a hand-written file. A second copy of that would have classes of its own. */
function passingOn({ output, module }: Source, path: string): EmittedFile {
  const specifier = quote(specifierBetween(path, output));
  const lines = [`export * from ${specifier};`];
  if (module.exports.some(({ name }) => name === "default"))
    lines.push(`declare const main: typeof import(${specifier}).default;`, "export default main;");
  return { path, text: lines.join("\n"), marks: [], uses: new Set([output]) };
}

/** Adds the top-level declarations that a declaration's own types lead to. */
function addNamedRoots(roots: Declaration[], declaration: Declaration): Declaration[] {
  for (const own of ownTypes(declaration))
    visitType(own, (type) => void (type.kind === "declared" && roots.push(rootOf(type.declaration))));
  return roots;
}

const formatOf = (path: string): string => /\.([cm])[jt]s$/.exec(path)?.[1] ?? "";
