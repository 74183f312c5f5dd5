// Links the project in two steps, since the second needs the compiler's word on names that are not the project's.
import { bare } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { depthFirst } from "../model/graph.js";
import { type LibraryAnswers, type Project, type Source, type Surface, wholeSources } from "../model/project.js";
import { Tie, tieTo } from "../model/record.js";
import type { LibraryType, Slot } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import { findOwner, mergeScriptGlobals, placeAdditions } from "./names/additions.js";
import { resolveMemberAlias, surfaceOf } from "./names/aliases.js";
import { evaluateEnum } from "./names/constants.js";
import { breakTypedefCycles } from "./names/cycles.js";
import { dropDuplicateTypes } from "./duplicates.js";
import { declarationOf } from "./names/entities.js";
import { typeListeners } from "./classes/events.js";
import type { GivenNames } from "./names/given-names.js";
import {
  baseOf,
  breakInheritanceCycles,
  linkHeritage,
  nameSupertypes,
  tieToSupertypes,
  withholdStatics,
} from "./classes/heritage.js";
import { hoistUnnestable, settleAll } from "../model/homes.js";
import { Ancestry } from "./classes/ancestry.js";
import { fitToBase } from "./classes/inheritance.js";
import { applyBorrows, applyMixins } from "./classes/mixins.js";
import { Names } from "./names/names.js";
import { References } from "./names/references.js";
import { isHidden, type Visibility } from "./select.js";
import { spellOutThis } from "./classes/this-type.js";
import { TypeLinker } from "./names/type-linker.js";
import { scopeOf, shareTypeParameters } from "./names/type-scope.js";

export interface Linked {
  project: Project;
  surfaces: Map<string, Surface>;
  linker: TypeLinker;
}

/** Gives every member its owner. */
export function linkOwners(project: Project, visibility: Visibility, given: GivenNames): Names {
  settleAll(project);
  for (const source of project.values()) dropDuplicateTypes(source);
  for (const { module } of project.values())
    for (const root of [...module.declarations, ...module.additions.map(({ member }) => member)])
      visitDeclaration(root, (each) => dropHiddenOverloads(each, visibility));
  const names = new Names(project, given);
  names.lookups.purpose = Tie.Outline | Tie.Inside;
  mergeScriptGlobals(names);
  const isPublic = (root: Declaration): boolean => {
    const { assigned, exports } = project.get(root.home!.file)!.module;
    const standsFor = (each: Declaration | undefined): boolean =>
      each !== undefined && names.entities.follow(each).some((entity) => declarationOf(entity) === root);
    return (
      !isHidden(root, visibility) &&
      (standsFor(assigned) ||
        exports.some(({ declaration }) => declaration === root) ||
        exports.some(({ declaration }) => standsFor(declaration)))
    );
  };
  placeAdditions(names, isPublic);
  for (const source of project.values()) {
    if (source.module.additions.length) dropDuplicateTypes(source);
    hoistUnnestable(source);
  }
  names.entities.refresh();
  names.lookups.purpose = Tie.Names;
  return names;
}

function dropHiddenOverloads(declaration: Declaration, visibility: Visibility): void {
  if (visibility.private || declaration.signatures.length < 2) return;
  const shown = declaration.signatures.filter(
    ({ hidden }) => !hidden || (hidden === "internal" && !visibility.stripInternal),
  );
  if (shown.length) declaration.signatures = shown;
}

/** Settles all that one file can learn of another by naming it. A partial build links some files no further. */
export function linkOutlines(names: Names, answers: LibraryAnswers): TypeLinker {
  const { project, lookups } = names;
  const linker = new TypeLinker(new References(names, answers));
  const all = declarationsOf([...project.values()]);
  lookups.purpose = Tie.Outline | Tie.Inside;
  for (const each of all) if (each.kind === "enum") evaluateEnum(names, each);
  for (const each of all) if (each.kind === "class") shareTypeParameters(each);
  lookups.purpose = Tie.Outline;
  for (const each of all) if (each.base || each.mixes.length || each.implements.length) linkHeritage(linker, each);
  lookups.purpose = Tie.Outline | Tie.Inside;
  linkEvents(linker);
  lookups.purpose = Tie.Names;
  return linker;
}

/** Replaces every other name with what it stands for, and settles what depends on that. */
export function linkTypes(linker: TypeLinker): Linked {
  const { references } = linker;
  const { names } = references;
  const { project, lookups } = names;
  const sources = wholeSources(project);
  const all = declarationsOf(sources);
  for (const each of all) if (!each.home!.owner) linker.declaration(each, scopeOf([]));
  breakTypedefCycles(
    linker,
    all.filter(({ kind }) => kind === "typedef"),
  );
  lookups.purpose = Tie.Inside;
  for (const each of all) if (each.kind === "alias" && each.home!.owner) resolveMemberAlias(references, each);

  lookups.purpose = Tie.BuildsOn;
  const mixed = new Set<Declaration>();
  for (const each of all) applyBorrows(names, each);
  for (const each of all)
    if (each.base || each.mixes.length || each.implements.length) tieToSupertypes(project.get(each.home!.file)!, each);
  for (const each of all) applyMixins(names, each, mixed);
  breakInheritanceCycles(
    project,
    all.filter(({ base }) => base),
  );
  inheritMembers(references, all);
  for (const each of all) spellOutThis(each);
  for (const each of all) if (each.inheritsStatics === false && each.signatures.length) withholdStatics(project, each);
  lookups.purpose = Tie.Names;
  const surfaces = new Map(sources.map((source) => [source.file, surfaceOf(references, source)]));
  lookups.isLinked = true;
  return { project, linker, surfaces };
}

function declarationsOf(sources: Source[]): Declaration[] {
  const all: Declaration[] = [];
  for (const { module } of sources)
    if (!module.handwritten) for (const root of module.declarations) visitDeclaration(root, (each) => all.push(each));
  return all;
}

function linkEvents(linker: TypeLinker): void {
  const { names } = linker.references;
  for (const source of names.project.values()) {
    for (const { owner: path, event } of source.module.events) {
      const entity = findOwner(names, path, source);
      const owner = declarationOf(
        entity?.kind === "module" ? names.entities.exported(entity.source, { name: "default", via: "." })[0] : entity,
      );
      if (!owner) continue;
      tieTo(source, owner, Tie.Alters);
      linker.signature(event.listener, scopeOf(owner.typeParameters), owner);
      (owner.events ??= []).push(event);
      linker.references.eventNames.add(event.name);
    }
  }
}

function inheritMembers(references: References, all: Declaration[]): void {
  const { project, entities } = references.names;
  const libraryMembers = (base: LibraryType, slot: Slot): string[] =>
    references.answerFor({ kind: "library", name: base.name, importer: project.get(slot.at.file), through: [] })
      ?.members ?? [];
  const supertypesOf = (declaration: Declaration): Declaration[] =>
    [declaration.base, ...declaration.implements].flatMap((slot) => {
      const type = slot && bare(slot);
      return type?.kind === "declared" ? [type.declaration] : [];
    });
  const heirs = all.filter(({ kind, events }) => kind === "class" || kind === "interface" || events);
  const listening = new Set<Declaration>();
  const ancestry = new Ancestry(entities.members, libraryMembers);
  depthFirst(heirs, supertypesOf, (declaration) => {
    if (declaration.implements.length || declaration.mixes.length) nameSupertypes(project, declaration);
    fitToBase(ancestry, declaration, project.get(declaration.home!.file)!);
    const base = baseOf(declaration);
    if (declaration.events || (base && listening.has(base))) listening.add(declaration);
    if (listening.has(declaration)) typeListeners(entities.members, declaration, libraryMembers);
  });
}
