// What linking must know of the platform and of dependencies, gathered so that the compiler is asked once.
import { bare, simpleName } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { flatMap } from "../../model/lists.js";
import { isIdentifier } from "../../model/names.js";
import { type LibraryQuestion, questionKey, type Source } from "../../model/project.js";
import type { NamePath, TypeNode } from "../../model/types.js";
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
  const foreign: ForeignName[] = [];
  /** Of the whole project, so far. A package's type is rarely named like one. */
  const typeParameters = new Set<string | undefined>();
  const questions = new Map<string, LibraryQuestion>();
  const seen = new Map<Source, Set<NamePath>>();
  const ask = (entity: Entity | undefined, isBase = false): void => {
    if (entity?.kind !== "library" || !entity.name.path.every(isIdentifier)) return;
    const question = questionAbout(entity);
    const key = questionKey(question);
    if (isBase || !questions.has(key)) questions.set(key, { ...question, isBase });
  };
  const askAbout = (type: TypeNode, source: Source, isBase: boolean): void => {
    if (type.kind === "declared") for (const entity of names.entities.follow(type.declaration)) ask(entity, isBase);
    if (type.kind !== "name" || (seen.get(source)!.has(type.path) && !isBase)) return;
    seen.get(source)!.add(type.path);
    const { certain, elsewhere } = names.find(type.path, source, type.query ? "value" : "type");
    ask(certain ?? globalEntity(type.path), isBase);
    const synonym = isBase && !certain ? SYNONYMS.get(simpleName(type) ?? "")?.meaning([]) : undefined;
    if (synonym?.kind === "library") ask({ kind: "library", name: synonym.name, importer: source, through: [] }, true);
    if (!certain && !elsewhere) for (const each of names.inPackages(type.path, source)) ask(each, isBase);
    if (!certain && !elsewhere && !typeParameters.has(type.path.steps[0]?.name))
      foreign.push({ path: type.path, source, isBase });
    const given = names.given.typeOf(type.path);
    if (given) visitType(given, (each) => askAbout(each, source, false));
  };

  for (const source of names.project.values()) seen.set(source, new Set());
  for (const source of names.project.values()) {
    const { module } = source;
    const askAboutAlias = (alias: Declaration): void => names.entities.follow(alias).forEach((entity) => ask(entity));
    const askAboutTypes = (types: TypeNode[], fallback: Source): void => {
      for (const root of types)
        visitType(root, (type) =>
          askAbout(type, root.kind === "slot" ? names.entities.sourceOf(root.at) : fallback, false),
        );
    };
    for (const root of module.declarations) {
      visitDeclaration(root, (declaration, owner) => {
        for (const generic of [declaration, ...declaration.signatures])
          for (const { name } of generic.typeParameters) typeParameters.add(name);
        if (owner && declaration.kind === "alias") askAboutAlias(declaration);
        if (declaration.heritage.base)
          askAbout(bare(declaration.heritage.base), names.entities.sourceOf(declaration.heritage.base.at), true);
        for (const slot of declaration.heritage.staticMixes ?? [])
          askAbout(bare(slot), names.entities.sourceOf(slot.at), true);
        askAboutTypes(ownTypes(declaration), names.entities.sourceOf(declaration.at));
      });
    }
    for (const { event } of module.events)
      askAboutTypes(
        event.listener.parameters.map(({ type }) => type),
        source,
      );
    if (module.handwritten) {
      for (const each of module.declarations) if (each.kind === "alias") askAboutAlias(each);
      for (const specifier of module.loads) ask(names.entities.module(specifier, "import", source)[0]);
      continue;
    }
    for (const { declaration } of module.exports) askAboutAlias(declaration);
    if (module.assigned) askAboutAlias(module.assigned);
    for (const { specifier } of module.stars) ask(names.entities.module(specifier, "import", source)[0]);
  }
  return { questions: [...questions.values()], foreign };
}
