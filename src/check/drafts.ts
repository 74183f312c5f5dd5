// What the compiler sees of the project while it infers. Each source has a draft, which exports every declaration of
// the source under a name of its own, and a facade, which has the source's real exports and takes them from the draft.
import { emitFile, type EmittedFile } from "../emit/file.js";
import type { Arrangement } from "../emit/file-spelling.js";
import { emitHandwritten } from "../emit/handwritten.js";
import { handwrittenAddress } from "../emit/index.js";
import { type LocalNames, nameDeclarations } from "../emit/local-names.js";
import { Shapes } from "../emit/shapes.js";
import type { Layout } from "../emit/text.js";
import type { Linked } from "../link/index.js";
import { typeOfDeclared } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import { workingOn } from "../model/source.js";
import type { VirtualFiles } from "./compiler.js";

const draftPath = ({ output }: Source): string => output.replace(/\.d\.[cm]?ts$/, ".doclet-draft$&");
export const copyPath = ({ output }: Source): string => output.replace(/\.d\.([cm]?)ts$/, ".doclet-copy.$1js");

const withoutExtension = (path: string): string => path.replace(/(\.d)?\.[cm]?[jt]s$/, "");

export class Drafts {
  readonly arrangement: Arrangement;
  readonly #names = new Map<Source, LocalNames>();
  readonly #emitted = new Map<string, EmittedFile>();
  readonly #owners = new Map<string, { source: Source; isDraft: boolean }>();
  readonly #shapes = new Shapes(() => true);

  constructor(
    readonly linked: Linked,
    readonly layout: Layout,
  ) {
    const { project } = linked;
    for (const source of project.values()) {
      for (const path of [source.output, copyPath(source)])
        this.#owners.set(withoutExtension(path) + formatOf(path), { source, isDraft: false });
      this.#owners.set(withoutExtension(draftPath(source)) + formatOf(source.output), { source, isDraft: true });
    }
    this.arrangement = {
      showsDocs: false,
      showsPrivate: true,
      isKept: () => true,
      outputOf: (file) => project.get(file)!.output,
      addressOf: (root) => {
        const source = project.get(root.home!.file)!;
        return source.module.handwritten
          ? handwrittenAddress(project, root)
          : { output: draftPath(source), name: this.#namesOf(source).of.get(root) ?? root.name };
      },
    };
  }

  /** The source that a draft, a facade or a copy stands for. The path may have any of their extensions, or none. */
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

  /** Its declarations have changed. */
  invalidate(source: Source): void {
    this.#emitted.delete(draftPath(source));
  }

  /** The files at `paths`, with all that they name in turn. */
  filesFrom(paths: Iterable<string>): VirtualFiles {
    const files: VirtualFiles = new Map();
    const wanted = new Set(paths);
    for (const path of wanted) {
      const emitted = this.#emitted.get(path) ?? workingOn(this.ownerOf(path)!.source.file, () => this.#emit(path));
      this.#emitted.set(path, emitted);
      files.set(path, emitted.text);
      for (const used of emitted.uses) wanted.add(used);
    }
    return files;
  }

  #namesOf(source: Source): LocalNames {
    if (!this.#names.has(source))
      this.#names.set(
        source,
        nameDeclarations(
          source.module.declarations.filter(({ kind }) => kind !== "alias"),
          [],
          this.#shapes,
          false,
        ),
      );
    return this.#names.get(source)!;
  }

  #emit(output: string): EmittedFile {
    const { source, isDraft } = this.ownerOf(output)!;
    if (source.module.handwritten) return emitHandwritten(source, this.linked.project);
    const common = { output, isScript: false, isEsm: source.isEsm };
    if (!isDraft) {
      const { exports, assigned, stars } = this.linked.surfaces.get(source.file)!;
      return emitFile(
        { ...common, declarations: [], exports: assigned ? [] : exports, assigned: assigned?.target, stars },
        this.arrangement,
        this.layout,
        false,
      );
    }
    const locals = this.#namesOf(source);
    const exports = [...locals.of].map(([declaration, name]) => ({
      name,
      target: typeOfDeclared(declaration),
      at: declaration.at,
    }));
    return emitFile(
      { ...common, locals, declarations: [...locals.of.keys()], exports, stars: [] },
      this.arrangement,
      this.layout,
      false,
    );
  }
}

const formatOf = (path: string): string => /\.([cm])[jt]s$/.exec(path)?.[1] ?? "";
