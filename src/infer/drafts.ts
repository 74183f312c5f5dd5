// What the compiler sees of the project while it infers. Each source has a draft, which exports every declaration of
// the source under a name of its own, and a facade, which has the source's real exports and takes them from the draft.
import { emitFile, type EmittedFile } from "../emit/file.js";
import type { Arrangement } from "../emit/file-spelling.js";
import { emitHandwritten } from "../emit/handwritten.js";
import { handwrittenAddress } from "../emit/index.js";
import { type LocalNames, nameDeclarations } from "../emit/local-names.js";
import { Shapes } from "../emit/shapes.js";
import type { Linked } from "../link/index.js";
import { typeOfDeclared } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import { type Source, wholeSources } from "../model/project.js";
import { keyedRoots, pastNames, type Version, versionAt } from "../model/record.js";
import { workingOn } from "../model/source.js";
import { withoutExtension } from "../project/paths.js";
import { DRAFT_LAYOUT } from "./draft-layout.js";

const draftPath = ({ output }: Source): string => output.replace(/\.d\.[cm]?ts$/, ".doclet-draft$&");
export const copyPath = ({ output }: Source): string => output.replace(/\.d\.([cm]?)ts$/, ".doclet-copy.$1js");

export type Draft = Omit<Version, "round">;

export class Drafts {
  readonly arrangement: Arrangement;
  readonly #names = new Map<Source, LocalNames>();
  readonly #emitted = new Map<string, EmittedFile>();
  readonly #owners = new Map<string, { source: Source; isDraft: boolean }>();
  readonly #shapes = new Shapes(() => true);

  constructor(readonly linked: Linked) {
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

  /** The files at `paths` in a round, with all that they name in turn, and the sources whose files nobody has. */
  filesFrom(paths: Iterable<string>, round: number): { files: Map<string, Draft>; lacking: Source[] } {
    const files = new Map<string, Draft>();
    const lacking: Source[] = [];
    const wanted = new Set(paths);
    for (const path of wanted) {
      const { source, isDraft } = this.ownerOf(path)!;
      const draft = source.part ? pastDraft(source, path, isDraft, round) : this.#current(source, path, round);
      if (draft) files.set(path, draft);
      else lacking.push(source);
      for (const used of draft?.uses ?? []) wanted.add(used);
    }
    return { files, lacking };
  }

  /** For the drafts that later builds may write beside these. */
  recordNames(): void {
    for (const source of wholeSources(this.linked.project)) {
      for (const [root, key] of source.record ? keyedRoots(source) : [])
        source.record!.roots.set(key, { draft: this.#namesOf(source).of.get(root) });
    }
  }

  #current(source: Source, path: string, round: number): Draft {
    if (!this.#emitted.has(path)) {
      this.#emitted.set(
        path,
        workingOn(source.file, () => this.#emit(path)),
      );
      recordDraft(source, path, round, this.#emitted.get(path)!);
    }
    return this.#emitted.get(path)!;
  }

  #namesOf(source: Source): LocalNames {
    if (!this.#names.has(source)) {
      const declarations = source.part ? [] : source.module.declarations.filter(({ kind }) => kind !== "alias");
      const names = nameDeclarations(declarations, [], this.#shapes, false);
      for (const [root, { draft }] of source.part ? pastNames(source) : []) if (draft) names.of.set(root, draft);
      this.#names.set(source, names);
    }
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
        DRAFT_LAYOUT,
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
      DRAFT_LAYOUT,
      false,
    );
  }
}

export function recordDraft({ record }: Source, path: string, round: number, { text, uses, packages }: Draft): void {
  if (record) append(record.drafts, path, { round, text, uses, packages });
}

/** A draft was written only in the rounds that needed it, so the last one may be from before a hole was filled. */
function pastDraft({ past, file }: Source, path: string, isDraft: boolean, round: number): Draft | undefined {
  const versions = past!.drafts.get(path);
  const version = versionAt(versions, round) ?? versions?.[0];
  if (!version || !isDraft) return version;
  const between = past!.inference.slice(Math.min(round, version.round), Math.max(round, version.round));
  return between.some((each) => each?.fillings.some((filling) => filling.file === file)) ? undefined : version;
}

const formatOf = (path: string): string => /\.([cm])[jt]s$/.exec(path)?.[1] ?? "";
