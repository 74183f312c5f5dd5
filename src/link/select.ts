// Chooses what goes into the output: the public exports, and all that their types need.
import { type Declaration, isType, isValue, rootOf } from "../model/declarations.js";
import type { Module } from "../model/modules.js";
import {
  type FilePlan,
  packagesOf,
  type Project,
  type PublicExport,
  type Selection,
  type Source,
  type Surface,
} from "../model/project.js";
import type { ExportTarget, TypeNode } from "../model/types.js";
import { ownTypes, visitType } from "../model/walk.js";
import { exportEntryTypes } from "./entry-types.js";
import { ImportNamer } from "./import-names.js";

export interface Visibility {
  private: boolean;
  stripInternal: boolean;
  /** Given if each file is written in these formats, whatever its own. */
  formats?: string[];
}

export function isHidden({ privacy }: Declaration, visibility: Visibility): boolean {
  return (
    !visibility.private &&
    (privacy.access === "private" ||
      privacy.ignored === true ||
      (privacy.internal === true && visibility.stripInternal))
  );
}

/** What a module offers once the hidden exports are gone. */
export function publicPart(
  { module }: Source,
  { exports, assigned, stars }: Surface,
  visibility: Visibility,
): Pick<FilePlan, "exports" | "assigned" | "stars"> {
  const isShown = ({ target, through }: NonNullable<Surface["assigned"]>): boolean =>
    module.handwritten !== undefined ||
    !(
      through.some((each) => isHidden(each, visibility)) ||
      (target.kind === "declared" && isHidden(target.declaration, visibility)) ||
      isEmptyNamespace(target)
    );
  return {
    exports: distinct(exports.filter(isShown)),
    assigned: assigned && isShown(assigned) ? assigned.target : undefined,
    stars,
  };
}

/** The files that a source imports only for what they do, and whose declarations take effect by being loaded. */
export function loadedDeclarations(project: Project, source: Source): string[] {
  const reached = new Set([source]);
  for (const { module, resolutions } of reached)
    for (const resolution of module.loads.map((specifier) => resolutions.get(specifier)))
      if (resolution?.kind === "file") reached.add(project.get(resolution.file)!);
  const takesEffect = ({ format, handwritten, exports, globalScope }: Module): boolean =>
    globalScope !== undefined ||
    handwritten?.augments ||
    (format === "script" && (handwritten !== undefined || exports.length > 0));
  return [...reached].slice(1).flatMap(({ file, module }) => (takesEffect(module) ? file : []));
}

export function bySourceOrder(a: Declaration, b: Declaration): number {
  // What other files add comes last.
  const originOf = ({ at, home }: Declaration): string => (at.file === home.file ? "" : at.file);
  if (originOf(a) !== originOf(b)) return originOf(a) < originOf(b) ? -1 : 1;
  return (
    a.at.offset - b.at.offset ||
    Number(b.naming.anonymous ?? 0) - Number(a.naming.anonymous ?? 0) ||
    (a.name < b.name ? -1 : 1)
  );
}

export function select(project: Project, surfaces: Map<string, Surface>, visibility: Visibility): Selection {
  const selector = new Selector(project, surfaces, visibility);
  for (const source of project.values()) if (source.isPublic) selector.openFile(source.file);
  return selector.finish();
}

class Selector {
  readonly #selection: Selection;
  readonly #queue: Declaration[] = [];
  /** Top-level declarations that another file names. */
  readonly #imported = new Set<Declaration>();
  readonly #augmenting: Source[];

  constructor(
    readonly project: Project,
    readonly surfaces: Map<string, Surface>,
    readonly visibility: Visibility,
  ) {
    this.#augmenting = [...project.values()].filter(({ module }) => module.handwritten?.augmented.length);
    this.#selection = {
      files: new Map(),
      kept: new Set(),
      importNames: new Map(),
      typeOnly: new Set(),
      showsPrivate: visibility.private,
    };
  }

  /** Adds a file with its public exports. */
  openFile(file: string): void {
    const pending = [file];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (!this.#selection.files.has(next)) pending.push(...this.#plan(next));
    }
  }

  /** Returns the other files that this file's declarations need. */
  #plan(file: string): string[] {
    const source = this.project.get(file)!;
    const { module } = source;
    const plan: FilePlan = {
      source,
      declarations: [],
      loads: [...new Set([...loadedDeclarations(this.project, source), ...this.#augmentationsFor(source)])],
      ...publicPart(source, this.surfaces.get(file)!, this.visibility),
    };
    const { assigned } = plan;
    this.#selection.files.set(file, plan);

    if (module.globalScope) this.keep(module.globalScope, file);

    const needed: string[] = [];
    for (const target of [...plan.exports.map((each) => each.target), ...plan.stars, ...(assigned ? [assigned] : [])]) {
      if (target.kind === "module") needed.push(target.file);
      else if (target.kind === "declared") this.keep(target.declaration, file);
    }
    for (const resolution of source.resolutions.values()) {
      if (resolution.kind === "file" && module.handwritten) needed.push(resolution.file);
    }
    return [...needed, ...plan.loads];
  }

  /** The files that add to a package which the source names. */
  #augmentationsFor(source: Source): string[] {
    const packages = this.#augmenting.length && !source.module.handwritten ? packagesOf([source]) : new Set();
    const addsToOne = ({ module }: Source): boolean => module.handwritten!.augmented.some((each) => packages.has(each));
    return this.#augmenting.filter(addsToOne).map(({ file }) => file);
  }

  keep(declaration: Declaration, from: string): void {
    const root = rootOf(declaration);
    const { file } = root.home;
    if (file !== from && !root.naming.isGlobalScope) this.#imported.add(root);
    for (
      let each: Declaration | undefined = declaration;
      each && !this.#selection.kept.has(each);
      each = each.home.owner
    ) {
      this.#selection.kept.add(each);
      this.#queue.push(each);
    }
  }

  keepNamesIn(root: TypeNode, from: string): void {
    visitType(root, (type) => {
      if (type.kind === "declared") this.keep(type.declaration, from);
      if (type.kind === "module") this.openFile(type.file);
    });
  }

  finish(): Selection {
    const { files, kept } = this.#selection;
    for (let declaration = this.#queue.pop(); declaration; declaration = this.#queue.pop()) {
      const { file, owner } = declaration.home;
      this.openFile(file);
      if (!owner) files.get(file)!.declarations.push(declaration);
      for (const type of ownTypes(declaration)) this.keepNamesIn(type, file);
      for (const member of [...declaration.statics, ...declaration.instance]) {
        if (!kept.has(member) && !isHidden(member, this.visibility)) this.keep(member, file);
      }
    }
    for (const source of this.project.values()) {
      if (!source.isDeclaredEntry) continue;
      for (const each of exportEntryTypes(this.project, this.#selection, source.file)) this.#imported.add(each);
    }
    for (const plan of files.values()) plan.declarations.sort(bySourceOrder);
    new ImportNamer(this.#selection, this.#imported, this.visibility.formats).nameAll();
    return { ...this.#selection, files: new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1))) };
  }
}

function isEmptyNamespace(target: ExportTarget): boolean {
  return (
    target.kind === "declared" && target.declaration.kind === "namespace" && target.declaration.statics.length === 0
  );
}

export function meaningsOf({ target }: PublicExport): ("value" | "type")[] {
  if (target.kind !== "declared") return ["value", "type"];
  const { declaration } = target;
  const meanings: ("value" | "type")[] = [];
  if (isValue(declaration)) meanings.push("value");
  if (isType(declaration)) meanings.push("type");
  return meanings;
}

/** A name may be exported once as a value and once as a type. */
export function distinct(exports: PublicExport[]): PublicExport[] {
  const taken = new Set<string>();
  const values = exports.filter((each) => meaningsOf(each).includes("value"));
  const winners = new Set(
    [...values, ...exports.filter((each) => !meaningsOf(each).includes("value"))].filter((each) => {
      const keys = meaningsOf(each).map((meaning) => `${meaning} ${each.name}`);
      return !keys.some((key) => taken.has(key)) && keys.every((key) => taken.add(key));
    }),
  );
  return exports.filter((each) => winners.has(each));
}
