// What linking must know of the platform and of dependencies, gathered so that the compiler is asked once.
import { bare, pathOf, simpleName } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import { isIdentifier } from "../../model/names.js";
import { type LibraryQuestion, questionKey, type Source } from "../../model/project.js";
import type { NamePath, NameType, TypeNode } from "../../model/types.js";
import { ownTypes, visitDeclaration, visitType } from "../../model/walk.js";
import type { Entity } from "./entities.js";
import type { Names } from "./names.js";
import { SYNONYMS } from "./synonyms.js";

export function questionAbout(entity: Entity & { kind: "library" }): LibraryQuestion {
  const { path, specifier, style } = entity.name;
  if (specifier === undefined) return { path };
  const { isEsm = false, module } = entity.importer ?? {};
  return { path, specifier, style, isEsm: isEsm || module?.importedAsEsm.includes(specifier) === true };
}

export function globalEntity({ steps }: NamePath): Entity & { kind: "library" } {
  const path = flatMap(steps, ({ name, via }) => (via === "#" ? ["prototype", name] : [name]));
  return {
    kind: "library",
    name: { path: path.length > 1 && /^(window|globalThis)$/.test(path[0]!) ? path.slice(1) : path },
    through: [],
  };
}

/** A written name that the project does not declare. */
export interface ForeignName {
  path: NamePath;
  source: Source;
  isBase: boolean;
}

export function libraryQuestions(names: Names): { questions: LibraryQuestion[]; foreign: ForeignName[] } {
  const collector = new QuestionCollector(names);
  for (const source of names.project.values()) collector.addSource(source);
  return { questions: [...collector.questions.values()], foreign: collector.foreign };
}

class QuestionCollector {
  readonly questions = new Map<string, LibraryQuestion>();
  readonly foreign: ForeignName[] = [];
  /** The type parameters of the whole project, so far. A package's type is rarely named like one. */
  readonly #typeParameters = new Set<string | undefined>();
  readonly #seen = new Map<Source, Set<NamePath>>();

  constructor(readonly names: Names) {
    for (const source of names.project.values()) this.#seen.set(source, new Set());
  }

  addSource(source: Source): void {
    const { module } = source;
    for (const root of module.declarations) visitDeclaration(root, (each, owner) => this.#addDeclaration(each, owner));
    for (const { event } of module.events)
      for (const { type } of event.listener.parameters) this.#addWholeType(type, source);
    // An inferred promise is spelled with this name too, if the package that it comes from has no types.
    for (const each of module.declarations) if (each.name === "Promise") this.#addTargets(each);
    if (module.handwritten) this.#addImports(source);
    else this.#addExports(source);
  }

  #addImports(source: Source): void {
    const { declarations, loads, handwritten } = source.module;
    for (const name of handwritten!.freeNames) this.#ask(globalEntity(pathOf(name)), false);
    for (const each of declarations) if (each.kind === "alias") this.#addTargets(each);
    for (const specifier of loads) this.#addModule(specifier, source);
  }

  #addExports(source: Source): void {
    const { exports, assigned, stars } = source.module;
    for (const { declaration } of exports) this.#addTargets(declaration);
    if (assigned) this.#addTargets(assigned);
    for (const { specifier } of stars) this.#addModule(specifier, source);
  }

  #addDeclaration(declaration: Declaration, owner: Declaration | undefined): void {
    const { entities } = this.names;
    for (const generic of [declaration, ...declaration.signatures])
      for (const { name } of generic.typeParameters) this.#typeParameters.add(name);
    if (owner && declaration.kind === "alias") this.#addTargets(declaration);
    if (declaration.value.sameAs) this.#addTargets(declaration.value.sameAs);
    const { base, staticMixes = [] } = declaration.heritage;
    if (base) this.#addType(bare(base), entities.sourceOf(base.at), true);
    for (const slot of staticMixes) this.#addType(bare(slot), entities.sourceOf(slot.at), true);
    for (const type of ownTypes(declaration)) this.#addWholeType(type, entities.sourceOf(declaration.at));
  }

  /** A slot may be written in another file than `fallback`, which holds its declaration. */
  #addWholeType(root: TypeNode, fallback: Source): void {
    const source = root.kind === "slot" ? this.names.entities.sourceOf(root.at) : fallback;
    visitType(root, (type) => this.#addType(type, source, false));
  }

  #addType(type: TypeNode, source: Source, isBase: boolean): void {
    if (type.kind === "declared") this.#addTargets(type.declaration, isBase);
    if (type.kind !== "name") return;
    const seen = this.#seen.get(source)!;
    // A base is asked about again, since its members are wanted too.
    if (seen.has(type.path) && !isBase) return;
    seen.add(type.path);
    this.#addName(type, source, isBase);
    const given = this.names.given.typeOf(type.path);
    if (given) visitType(given, (each) => this.#addType(each, source, false));
  }

  /** Asks about all that a name may mean outside the project. */
  #addName(type: NameType, source: Source, isBase: boolean): void {
    const { path } = type;
    const { certain, elsewhere } = this.names.find(path, source, type.query ? "value" : "type");
    if (certain) return this.#ask(certain, isBase);
    this.#ask(globalEntity(path), isBase);
    const synonym = isBase ? SYNONYMS.get(simpleName(type) ?? "")?.meaning([]) : undefined;
    if (synonym?.kind === "library")
      this.#ask({ kind: "library", name: synonym.name, importer: source, through: [] }, true);
    if (elsewhere) return;
    const stream = this.names.web.nodeStream(type, source);
    if (stream) this.#ask(globalEntity(stream.path), isBase);
    for (const each of this.names.inPackages(path, source)) this.#ask(each, isBase);
    if (!this.#typeParameters.has(path.steps[0]?.name)) this.foreign.push({ path, source, isBase });
  }

  /** Asks about what a declaration stands for, if it is an alias. */
  #addTargets(declaration: Declaration, isBase = false): void {
    for (const entity of this.names.entities.follow(declaration)) this.#ask(entity, isBase);
  }

  #addModule(specifier: string, importer: Source): void {
    this.#ask(this.names.entities.module(specifier, "import", importer)[0], false);
  }

  #ask(entity: Entity | undefined, isBase: boolean): void {
    if (entity?.kind !== "library" || !entity.name.path.every(isIdentifier)) return;
    const question = questionAbout(entity);
    const key = questionKey(question);
    if (isBase || !this.questions.has(key)) this.questions.set(key, { ...question, isBase });
  }
}
