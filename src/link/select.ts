// Chooses what goes into the output: the public exports, and all that their types need.
import { inferredSlot, selfType, typeOfDeclared } from "../model/build-types.js";
import { createDeclaration, type Declaration, isType, isValue, rootOf } from "../model/declarations.js";
import type { Module } from "../model/modules.js";
import { toBindable, uniqueName } from "../model/names.js";
import {
  type FilePlan,
  packagesOf,
  type Project,
  type PublicExport,
  type Selection,
  type Source,
  type Surface,
} from "../model/project.js";
import type { DeclaredType, ExportTarget, TypeNode } from "../model/types.js";
import { ownTypes, visitType } from "../model/walk.js";
import { mergesWithClasses, usedTypeExports } from "./used-types.js";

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
    for (const source of this.project.values()) if (source.isEntry) this.#exportUsedTypes(source.file);
    for (const plan of files.values()) {
      plan.declarations.sort(bySourceOrder);
      this.#nameImports(plan);
    }
    if (this.#selection.typeOnly.size > 0) for (const plan of files.values()) this.#copyTypeOnly(plan);
    return { ...this.#selection, files: new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1))) };
  }

  /** Lets consumers import from an entry the types that its signatures use. */
  #exportUsedTypes(entry: string): void {
    const { files } = this.#selection;
    const plan = files.has(entry) ? planBehind(files, files.get(entry)!) : undefined;
    if (!plan || plan.source.module.handwritten || plan.source.module.format === "script") return;
    const { file } = plan.source;
    const whole = declaredIn(file, plan.assigned);
    if (plan.assigned && !whole) return;
    // A name that an `export *` brings must stay as it is, and those of a dependency are not known here.
    const starred = withStarred(files, plan);
    if (starred.some(({ stars }) => stars.some(({ kind }) => kind === "library")) || isStarred(files, file)) return;
    const named = [...starred.flatMap(({ exports }) => exports), ...(whole?.statics ?? [])];
    const added = usedTypeExports(this.project, {
      targets: starred.flatMap(targetsOf),
      taken: new Set(named.map(({ name }) => name)),
      targetsOf: (other) => withStarred(files, files.get(other)!).flatMap(targetsOf),
    });
    for (const each of added) {
      const { declaration } = each.target as DeclaredType;
      if (!this.#selection.kept.has(declaration)) continue;
      if (declaration.home.file !== file) this.#imported.add(declaration);
      const needsTypeAlias = whole && each.typeOnly && !mergesWithClasses(whole);
      const alias = needsTypeAlias && typeOfDeclared(this.#typeAlias(plan, declaration));
      plan.exports.push(alias ? { ...each, target: alias, typeOnly: false } : each);
    }
  }

  /** Gives each declaration of a file the name by which other files import it. */
  #nameImports(plan: FilePlan): void {
    const { importNames } = this.#selection;
    const { file, module } = plan.source;
    for (const { name, target } of plan.exports) {
      const own = declaredIn(file, target);
      if (own && (!importNames.has(own) || name === own.name)) importNames.set(own, name);
    }
    const whole = declaredIn(file, plan.assigned);
    if (whole) importNames.set(whole, null);
    if (module.format === "script" || module.handwritten) return;
    const unnamed = plan.declarations.filter((each) => this.#imported.has(each) && !importNames.has(each));
    if (unnamed.length > 0) this.#exportForImporters(plan, unnamed, whole);
  }

  /** Exports, as types alone, the declarations that only other files' types need. `whole` is the file's `export =`. */
  #exportForImporters(plan: FilePlan, declarations: Declaration[], whole: Declaration | undefined): void {
    const taken = new Set([...plan.exports, ...(whole?.statics ?? [])].map(({ name }) => name));
    // `export =` of another module allows no further export, so it becomes an `export *`.
    const otherModule = plan.assigned?.kind === "module" ? plan.assigned : undefined;
    if (otherModule) {
      plan.stars = [...plan.stars, otherModule];
      plan.assigned = undefined;
    }
    for (const declaration of declarations) {
      // The other module may export the same name.
      if (otherModule) taken.add(declaration.name);
      const member = whole && this.#importableMember(plan, whole, declaration);
      const name = member?.name ?? uniqueName(toBindable(declaration.name), (each) => taken.has(each));
      taken.add(name);
      this.#selection.importNames.set(declaration, name);
      if (member) continue;
      // A variable cannot merge with a namespace that holds a value, even as a type alone.
      const needsTypeAlias = whole?.kind === "variable" && isValue(declaration) && isType(declaration);
      const exported = needsTypeAlias ? this.#typeAlias(plan, declaration) : declaration;
      if (isValue(exported)) this.#selection.typeOnly.add(declaration);
      plan.exports.push({ name, target: typeOfDeclared(exported), at: declaration.at, typeOnly: isValue(exported) });
    }
  }

  /** `exports.A = require("./b.js").parts.A` cannot re-export what is imported as a type alone, so it declares a copy. */
  #copyTypeOnly(plan: FilePlan): void {
    const { file } = plan.source;
    const { typeOnly, kept } = this.#selection;
    plan.exports = plan.exports.flatMap((each) => {
      const original = each.target.kind === "declared" && !each.typeOnly ? each.target.declaration : undefined;
      if (!original || !typeOnly.has(original) || original.home.file === file) return each;
      const { name, at, doc } = original;
      const type = inferredSlot(at, typeOfDeclared(original));
      const value = createDeclaration("variable", name, at, { type, doc, readonly: true, home: { file } });
      plan.declarations.push(value);
      kept.add(value);
      const copies = isType(original) ? [value, this.#typeAlias(plan, original)] : [value];
      return copies.map((copy) => ({ ...each, target: typeOfDeclared(copy) }));
    });
  }

  /** The member of a module's whole value that is another name for a declaration. Only `export =` lets one be imported. */
  #importableMember({ source }: FilePlan, whole: Declaration, declaration: Declaration): Declaration | undefined {
    if (source.isEsm || this.visibility.formats?.includes("esm")) return undefined;
    return whole.statics.find((member) => {
      if (member.kind !== "alias" || !this.#selection.kept.has(member)) return false;
      const { type } = member.type!;
      return type.kind === "declared" && type.declaration === declaration;
    });
  }

  #typeAlias(plan: FilePlan, declaration: Declaration): Declaration {
    const { name, at, typeParameters } = declaration;
    const home = { file: plan.source.file };
    const type = inferredSlot(at, selfType(declaration));
    const alias = createDeclaration("typedef", name, at, { typeParameters, type, home });
    plan.declarations.push(alias);
    this.#selection.kept.add(alias);
    return alias;
  }
}

type Plans = Selection["files"];

/** The file that declares what another passes on whole, with `module.exports = require(…)`. */
function planBehind(files: Plans, first: FilePlan): FilePlan {
  const chain = new Set([first]);
  for (const { assigned } of chain) {
    if (assigned?.kind === "module") chain.add(files.get(assigned.file)!);
    const home = assigned?.kind === "declared" ? files.get(assigned.declaration.home.file)! : undefined;
    if (home && declaredIn(home.source.file, home.assigned) === declaredIn(home.source.file, assigned)) chain.add(home);
  }
  return [...chain].at(-1)!;
}

function withStarred(files: Plans, first: FilePlan): FilePlan[] {
  const plans = new Set([first]);
  for (const { stars } of plans) for (const star of stars) if (star.kind === "module") plans.add(files.get(star.file)!);
  return [...plans];
}

function isStarred(files: Plans, file: string): boolean {
  return [...files.values()].some(({ stars }) => stars.some((star) => star.kind === "module" && star.file === file));
}

const targetsOf = ({ exports, assigned }: FilePlan): ExportTarget[] => [
  ...exports.map(({ target }) => target),
  ...(assigned ? [assigned] : []),
];

/** The declaration that an export stands for, if it is in this file. */
function declaredIn(file: string, target: ExportTarget | undefined): Declaration | undefined {
  return target?.kind === "declared" && target.declaration.home.file === file ? target.declaration : undefined;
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
