// Chooses what goes into a bundle: the entry's exports, and only what they reach.
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import {
  bySourceOrder,
  exportTargets,
  isHidden,
  type Linked,
  loadedDeclarations,
  meaningsOf,
  mergesWithClasses,
  typeAliasOf,
  usedTypeExports,
} from "../../link/index.js";
import { bare, typeOfDeclared } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isType, rootOf } from "../../model/declarations.js";
import type { FilePlan, PublicExport, Selection } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { DeclaredType, ExportTarget } from "../../model/types.js";
import { ownTypes, visitType } from "../../model/walk.js";
import { namesOfStatics } from "../print/local-names.js";
import { Captures } from "./captures.js";
import type { Entries } from "./entry.js";
import { nameOfModule, type ModuleExports, ExportResolver } from "./exports.js";
import type { SplitFiles, Piece } from "./pieces.js";
import { RepeatedTypedefs } from "./repeated-typedefs.js";

export interface Bundle extends Selection, ModuleExports {
  /** File by file, and in source order. */
  declarations: Declaration[];
  /** What the namespace of a declaration exports: the types of its file, or all of a module that it stands for. */
  under: Map<Declaration, PublicExport[]>;
  /** What stands for each module that is used whole. */
  modules: Map<string, ExportTarget>;
  /** What stands for each typedef that is left out as a repetition. */
  replaced: Map<Declaration, Declaration>;
  /** The hand-written statements of each declaration, with those that augment it. */
  pieces: Map<Declaration, Piece[]>;
  /** Hand-written statements that declare globals or other modules. */
  unconditional: Piece[];
  /** The dependencies that the bundle names. */
  specifiers: Set<string>;
  /** Those that its hand-written files import, whether or not it keeps the parts that use them. */
  ofHandwritten: Set<string>;
  captures: Captures;
  problems: Problem[];
}

export class BundleSelector {
  readonly #repeated = new RepeatedTypedefs();
  readonly #resolver: ExportResolver;
  readonly #bundle: Bundle;
  /** Work is queued, so that no chain of declarations or modules is too long for the stack. */
  readonly #tasks: (() => void)[] = [];
  #isUnion = false;

  constructor(
    readonly linked: Linked,
    readonly settings: Settings,
    readonly splitFiles: SplitFiles,
  ) {
    this.#resolver = new ExportResolver(linked, settings, splitFiles, this.#repeated);
    this.#bundle = {
      files: new Map(),
      kept: new Set(),
      importNames: new Map(),
      typeOnly: new Set(),
      showsPrivate: settings.private,
      exports: [],
      stars: [],
      declarations: [],
      under: new Map(),
      modules: new Map(),
      replaced: new Map(),
      pieces: new Map(),
      unconditional: [],
      specifiers: new Set(),
      ofHandwritten: new Set(),
      captures: new Captures(),
      problems: this.#resolver.problems,
    };
  }

  select(entries: Entries): Bundle {
    const bundle = this.#bundle;
    this.#isUnion = !entries.isSingle;
    const { exports, assigned, stars } = entries.isSingle
      ? this.#withUsedTypes(this.#resolver.of(entries.sources[0]!.file))
      : this.#resolver.ofAll(entries);
    const whole = assigned?.kind === "declared" ? assigned.declaration : undefined;
    if (whole) bundle.under.set(whole, []);
    bundle.assigned = assigned && this.#reach(assigned);
    bundle.exports = whole ? this.#exportUnder(whole, exports) : exports.map((each) => this.#export(each));
    bundle.stars = stars;
    for (const star of stars) this.#reach(star);
    for (const { file, isInput, module } of this.linked.project.values())
      if (isInput && (module.handwritten || module.globalScope || module.loads.length > 0)) this.#open(file);

    while (this.#tasks.length > 0 || this.#resolver.read.size > 0) {
      for (const file of this.#resolver.read) this.#open(file);
      this.#resolver.read.clear();
      for (const task of this.#tasks.splice(0)) task();
    }
    bundle.files = new Map([...bundle.files].sort(([a], [b]) => (a < b ? -1 : 1)));
    bundle.declarations = [...bundle.files.values()].flatMap(({ declarations }) => declarations.sort(bySourceOrder));
    bundle.problems = [...bundle.problems, ...this.#repeated.problems];
    return bundle;
  }

  /** Lets consumers import the types that the bundle's signatures use. */
  #withUsedTypes(entry: ModuleExports): ModuleExports {
    const { exports, assigned, stars } = entry;
    const whole = assigned?.kind === "declared" ? assigned.declaration : undefined;
    if (this.settings.ambient || stars.length > 0 || (assigned && (!whole || whole.home.owner))) return entry;
    const added = usedTypeExports(this.linked.project, {
      targets: exportTargets(entry),
      taken: new Set([...exports, ...(whole?.statics ?? [])].map(({ name }) => name)),
      targetsOf: (file) => exportTargets(this.#resolver.of(file)),
    });
    const asType = (each: PublicExport): PublicExport => {
      if (!whole || !each.typeOnly || mergesWithClasses(whole)) return each;
      const { declaration } = each.target as DeclaredType;
      const alias = typeAliasOf(declaration, declaration.home.file);
      return { ...each, target: typeOfDeclared(alias), typeOnly: false };
    };
    return { ...entry, exports: [...exports, ...added.map(asType)] };
  }

  #export(given: PublicExport): PublicExport {
    const each = this.#repeated.export(given);
    const target = this.#reach(each.target, given.name);
    if (target.kind === "declared") this.#addTypesUnder(target.declaration);
    return { ...each, target };
  }

  /** `require("./a.js").Options` stays within reach as `A.Options`. */
  #addTypesUnder(declaration: Declaration): void {
    const { under } = this.#bundle;
    if (under.has(declaration) || declaration.home.owner) return;
    under.set(declaration, []);
    this.#tasks.push(() => {
      // Where every file's exports are at the top, the typedefs that only import them would be noise.
      const types = this.#resolver.typesUnder(declaration).filter((each) => !this.#isUnion || !this.#isImport(each));
      this.#exportUnder(declaration, types);
    });
  }

  #isImport({ target }: PublicExport): boolean {
    const typedef =
      target.kind === "declared" && target.declaration.kind === "typedef" ? target.declaration : undefined;
    const body = typedef && !typedef.doc ? bare(typedef.type!) : undefined;
    return body?.kind === "declared" ? !!body.inline : body?.kind === "library" && body.name.style === "inline";
  }

  #exportUnder(holder: Declaration, given: PublicExport[]): PublicExport[] {
    const taken = new Set(
      holder.statics.filter((each) => each.kind === "alias" || isType(each)).map(({ name }) => name),
    );
    // A class among them, even as a type alone, would make the namespace a value, which a variable cannot merge with.
    const takesClasses = holder.kind === "class" || holder.kind === "function" || holder.comment.virtual;
    const isUnmergeable = (each: PublicExport): boolean =>
      this.#isUnion && holder.kind === "variable" && meaningsOf(each).includes("value") && !each.typeOnly;
    const exports = given
      .filter((each) => !taken.has(each.name) && !isUnmergeable(each))
      .map((each) => {
        if (takesClasses || each.target.kind !== "declared" || !this.#repeated.export(each).typeOnly)
          return this.#export(each);
        this.#keep(each.target.declaration);
        return each;
      });
    const shadowed = namesOfStatics(holder, exports);
    for (const { target } of exports) {
      if (target.kind !== "declared") continue;
      this.#bundle.captures.inNamespace(holder, target.declaration);
      this.#bundle.captures.forbid(target.declaration, shadowed);
    }
    this.#bundle.under.set(holder, exports);
    return exports;
  }

  /** Keeps what a name stands for, and returns what the bundle has for it. */
  #reach(target: ExportTarget, name?: string): ExportTarget {
    if (target.kind === "module") return this.#module(target.file, name);
    if (target.kind === "library") {
      if (target.name.specifier !== undefined) this.#bundle.specifiers.add(target.name.specifier);
      return target;
    }
    const declaration = this.#repeated.of(target.declaration);
    this.#keep(declaration);
    if (declaration === target.declaration) return target;
    this.#bundle.replaced.set(target.declaration, declaration);
    return { ...target, declaration };
  }

  /** A module that is used whole becomes a namespace, unless it has an `export =`. */
  #module(file: string, exportedAs?: string): ExportTarget {
    const { modules, under, problems } = this.#bundle;
    if (modules.has(file)) return modules.get(file)!;
    const { exports, assigned, stars } = this.#resolver.of(file);
    const only = exports.length === 0 && stars.length === 1 ? stars[0] : undefined;
    const whole = assigned ?? (only && { ...only, name: { ...only.name, style: "import" as const }, query: true });
    if (whole && whole.kind !== "module") {
      modules.set(file, this.#reach(whole));
      if (whole.kind === "declared") this.#addTypesUnder(whole.declaration);
      return modules.get(file)!;
    }
    const at = { file, offset: 0 };
    const name = exportedAs && exportedAs !== "default" ? exportedAs : nameOfModule(file, this.settings.rootDir);
    const holder: Declaration = createDeclaration("object", name, at, { comment: { virtual: true }, home: { file } });
    modules.set(file, typeOfDeclared(holder));
    under.set(holder, []);
    this.#keep(holder);
    this.#tasks.push(() => this.#exportUnder(holder, exports));
    for (const star of stars) problems.push(problem("star-in-namespace", at, star.name.specifier!));
    return modules.get(file)!;
  }

  #keep(declaration: Declaration): void {
    const { kept } = this.#bundle;
    for (let each: Declaration | undefined = declaration; each && !kept.has(each); each = each.home.owner) {
      const added = each;
      kept.add(added);
      this.#tasks.push(() => this.#follow(added));
    }
  }

  #follow(declaration: Declaration): void {
    const { file, owner } = declaration.home;
    const plan = this.#open(file);
    if (!owner && !declaration.meaning?.global) plan.declarations.push(declaration);
    if (declaration.kind === "handwritten") {
      for (const piece of this.splitFiles.of(plan.source).pieces.get(declaration) ?? [])
        this.#addPiece(piece, declaration);
      return;
    }
    const named: { declaration: Declaration; query?: boolean }[] = [];
    for (const root of ownTypes(declaration)) {
      visitType(root, (type) => {
        if (type.kind !== "declared" && type.kind !== "module" && type.kind !== "library") return;
        const target = this.#reach(type);
        if (target.kind === "declared") named.push(target);
      });
    }
    this.#bundle.captures.inDeclaration(declaration, named);
    if (declaration.kind === "alias") for (const each of named) this.#addTypesUnder(each.declaration);
    for (const member of [...declaration.statics, ...declaration.instance])
      if (!isHidden(member, this.settings)) this.#keep(member);
  }

  #addPiece(piece: Piece, declaration?: Declaration): void {
    const { pieces, unconditional, captures, problems } = this.#bundle;
    if (!declaration) unconditional.push(piece);
    else pieces.set(declaration, [...(pieces.get(declaration) ?? []), piece]);
    problems.push(...piece.problems);
    for (const { target } of piece.uses) {
      const reached = target && this.#reach(target);
      if (reached?.kind === "declared") captures.forbid(rootOf(reached.declaration), piece.innerNames);
    }
  }

  #open(file: string): FilePlan {
    const { files, ofHandwritten } = this.#bundle;
    let plan = files.get(file);
    if (plan) return plan;
    const source = this.linked.project.get(file)!;
    files.set(file, (plan = { source, declarations: [], exports: [], stars: [], loads: [] }));
    for (const loaded of loadedDeclarations(this.linked.project, source)) this.#open(loaded);
    if (source.module.globalScope) this.#keep(source.module.globalScope);
    if (source.module.handwritten) {
      // Globals and augmentations take effect by being there, so those of all that a hand-written file brings in stay.
      this.#tasks.push(() => {
        for (const piece of this.splitFiles.of(source).unconditional) {
          this.#addPiece(piece, piece.augments);
          if (piece.augments) this.#keep(piece.augments);
        }
        for (const resolution of source.resolutions.values()) {
          if (resolution.kind === "package") ofHandwritten.add(resolution.specifier);
          else if (resolution.kind === "file" && this.linked.project.get(resolution.file)?.module.handwritten)
            this.#open(resolution.file);
        }
      });
    }
    return plan;
  }
}
