// The steps of linking, in order.
import { bare } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import { depthFirst } from "../model/lists.js";
import type { LibraryAnswers, Project, Source, Surface } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { LibraryType, Slot } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import { applyCallFacts } from "./code/calls.js";
import { ClassicWords } from "./code/classic-words.js";
import { describeWrapped, preferLibraryClasses, preferReexported, unhideEntry } from "./code/fallbacks.js";
import { placeMadeMembers } from "./code/made-members.js";
import { inferLostTypes, returnReceiver } from "./code/results.js";
import { addEmittedEvents, applyFlow, dropDoubtfulFlow } from "./flow/index.js";
import { dropHiddenText, hideMatching } from "./hide.js";
import { findOwner, placeAdditions } from "./names/additions.js";
import { resolveMemberAlias, surfaceOf } from "./names/aliases.js";
import { evaluateEnum } from "./names/constants.js";
import { breakTypedefCycles } from "./names/cycles.js";
import { dropDuplicateTypes } from "./duplicates.js";
import { declarationOf } from "./names/entities.js";
import { addCallableResult } from "./classes/callable-instances.js";
import { addListenerOverloads } from "./classes/events.js";
import { askLibraries, type Libraries, type Services } from "./libraries.js";
import { ExportedRoots } from "./names/exported-roots.js";
import { passOnTypeParameters } from "./names/forwarded-types.js";
import { GivenNames } from "./names/given-names.js";
import {
  baseOf,
  breakInheritanceCycles,
  linkHeritage,
  nameSupertypes,
  inheritWithoutStatics,
} from "./classes/heritage.js";
import { hoistUnnestable, setAllHomes } from "../model/homes.js";
import { Ancestry } from "./classes/ancestry.js";
import { fitToBase, moveToInstance } from "./classes/inheritance.js";
import { applyBorrows, applyMixins } from "./classes/mixins.js";
import { settleSubclasses } from "./classes/made-classes.js";
import { finishMembers } from "./classes/finish-members.js";
import { joinClasses } from "./classes/chosen-classes.js";
import { joinModules } from "./names/joined-modules.js";
import { Names } from "./names/names.js";
import { openModules } from "./names/open-modules.js";
import { keepValuesOpen } from "./names/open-values.js";
import { References } from "./names/references.js";
import { mergeScriptGlobals, yieldToWrittenGlobals } from "./names/scripts.js";
import { applyOverrides } from "./overrides.js";
import { isHidden, type Visibility } from "./select.js";
import { settleTypedFunction } from "./code/typed-functions.js";
import { inheritThisResult } from "./classes/this-results.js";
import { spellOutThis } from "./classes/this-type.js";
import { declareCopies } from "./names/copied-values.js";
import { TypeLinker } from "./names/type-linker.js";
import { scopeOf, shareTypeParameters } from "./names/type-scope.js";

export interface Linked {
  project: Project;
  surfaces: Map<string, Surface>;
  linker: TypeLinker;
  libraries: Libraries;
}

export async function link(project: Project, settings: Settings, services: Services): Promise<Linked> {
  const names = linkOwners(project, settings, new GivenNames(settings, services.resolver));
  const libraries = await askLibraries(names, settings, services);
  return { ...linkTypes(names, libraries.answers), libraries };
}

/** Gives every member its owner. */
function linkOwners(project: Project, settings: Settings, given: GivenNames): Names {
  const sources = [...project.values()];
  setAllHomes(project);
  for (const source of sources) dropDuplicateTypes(source);
  if (!settings.private) for (const source of sources) dropHiddenParts(source, settings);

  const names = new Names(project, given);
  for (const source of sources) joinModules(names.entities, source);
  for (const each of declarationsOf(sources)) preferReexported(names, each);
  names.entities.refresh();
  for (const source of sources) if (source.isEntry) unhideEntry(names, source);
  mergeScriptGlobals(names);
  yieldToWrittenGlobals(project);
  const typeExtendMethods = settleSubclasses(names, declarationsOf(sources));
  const exported = new ExportedRoots(names);
  const isPublic = (root: Declaration): boolean => !isHidden(root, settings) && exported.has(root);
  placeAdditions(names, isPublic, ({ isGuess }) => !isGuess);
  const installed = placeMadeMembers(names);
  placeAdditions(names, isPublic, ({ isGuess, member }) => isGuess === true && !installed.has(member));
  typeExtendMethods();
  for (const source of sources) joinClasses(names.entities, source);
  hideMatching(project, settings.hide);
  for (const each of declarationsOf(sources)) dropHiddenText(each, settings);
  applyOverrides(names);
  for (const source of sources) {
    if (source.module.additions.length) dropDuplicateTypes(source);
    keepValuesOpen(names, source);
    hoistUnnestable(source);
  }
  names.entities.refresh();
  for (const source of sources) describeWrapped(names, source);
  // What an alias can name depends on owners, and a copy takes the comment that its original has by now.
  for (const source of sources) declareCopies(names.entities, source);
  return names;
}

/** Drops what is hidden and is no declaration, since selection sees only declarations. */
function dropHiddenParts({ module }: Source, visibility: Visibility): void {
  for (const root of [...module.declarations, ...module.additions.map(({ member }) => member)])
    visitDeclaration(root, (each) => dropHiddenOverloads(each, visibility));
  const { handwritten } = module;
  if (handwritten && visibility.stripInternal)
    handwritten.patches = handwritten.internal.map((part) => ({ ...part, text: "" }));
  module.stars = module.stars.filter(({ isIgnored }) => !isIgnored);
}

function dropHiddenOverloads(declaration: Declaration, visibility: Visibility): void {
  if (declaration.signatures.length < 2) return;
  const shown = declaration.signatures.filter(
    ({ hidden }) => !hidden || (hidden === "internal" && !visibility.stripInternal),
  );
  if (shown.length) declaration.signatures = shown;
}

/** Replaces every name with what it stands for, and settles what depends on that. */
function linkTypes(names: Names, answers: LibraryAnswers): Omit<Linked, "libraries"> {
  const { project } = names;
  const references = new References(names, answers);
  const linker = new TypeLinker(references);
  const sources = [...project.values()];
  openModules(references);
  preferLibraryClasses(references, declarationsOf(sources));
  prepareNames(linker, declarationsOf(sources));
  // Listed again, since a base may have been given a helper declaration.
  const all = declarationsOf(sources);
  replaceNames(linker, all);
  refineFromCode(names, all);
  takeMembers(references, all);
  // Listed again, with the members that were mixed in.
  finishSignatures(names, declarationsOf(sources));
  for (const each of all)
    if (each.heritage.inheritsStatics === false && each.signatures.length) inheritWithoutStatics(project, each);
  const surfaces = new Map(sources.map((source) => [source.file, surfaceOf(references, source)]));
  return { project, linker, surfaces };
}

/** Settles what the meaning of names depends on: a function that is extended is a class, and an event's name is a type. */
function prepareNames(linker: TypeLinker, all: Declaration[]): void {
  for (const each of all) if (each.kind === "enum") evaluateEnum(linker.references.names, each);
  for (const each of all) if (each.kind === "class") shareTypeParameters(each);
  passOnTypeParameters(linker.references.names);
  for (const each of all) if (hasSupertypes(each)) linkHeritage(linker, each);
  linkEvents(linker);
}

function hasSupertypes({ heritage }: Declaration): boolean {
  const { base, mixes, staticMixes, implements: interfaces } = heritage;
  return base !== undefined || staticMixes !== undefined || mixes.length > 0 || interfaces.length > 0;
}

function replaceNames(linker: TypeLinker, all: Declaration[]): void {
  for (const each of all) if (!each.home.owner) linker.declaration(each, scopeOf([]));
  breakTypedefCycles(all.filter(({ kind }) => kind === "typedef"));
  for (const each of all) if (each.kind === "alias" && each.home.owner) resolveMemberAlias(linker.references, each);
}

/** Corrects the linked types where the code, or the dialect of its comments, says more. */
function refineFromCode(names: Names, all: Declaration[]): void {
  for (const each of all) if (each.value.typedFunction) settleTypedFunction(names.entities.members, each);
  for (const each of all) if (each.value.callableResult) addCallableResult(each);
  const words = new ClassicWords(names.project);
  for (const each of all) words.apply(each);
  for (const each of all) inferLostTypes(each);
  // The next steps walk up the chain of bases.
  breakInheritanceCycles(all.filter(({ heritage }) => heritage.base));
  for (const each of all) if (each.heritage.base) moveToInstance(names.entities.members, each);
  for (const each of all) returnReceiver(names, each);
  dropDoubtfulFlow(names, all);
  addEmittedEvents(names, all);
}

/** Gives each declaration what it borrows, mixes in and inherits. */
function takeMembers(references: References, all: Declaration[]): void {
  const mixed = new Set<Declaration>();
  for (const each of all) applyBorrows(references.names, each);
  for (const each of all) applyMixins(references, each, mixed);
  for (const each of all) finishMembers(references, each);
  inheritMembers(references, all);
}

/** Settles the parts of a signature that depend on its owner, or on the functions that it calls. */
function finishSignatures(names: Names, all: Declaration[]): void {
  applyCallFacts(names, all);
  applyFlow(names, all);
  for (const each of all) inheritThisResult(names.entities.members, each);
  for (const each of all) spellOutThis(each);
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
      linker.signature(event.listener, scopeOf(owner.typeParameters), owner);
      (owner.events ??= []).push(event);
      linker.references.eventNames.add(event.name);
    }
  }
}

function inheritMembers(references: References, all: Declaration[]): void {
  const { project, entities } = references.names;
  const libraryMembers = (base: LibraryType, slot: Slot): string[] => references.membersOf(base, slot.at);
  const supertypesOf = (declaration: Declaration): Declaration[] =>
    [declaration.heritage.base, ...declaration.heritage.implements].flatMap((slot) => {
      const type = slot && bare(slot);
      return type?.kind === "declared" ? [type.declaration] : [];
    });
  const subclasses = all.filter(({ kind, events }) => kind === "class" || kind === "interface" || events);
  const listening = new Set<Declaration>();
  const ancestry = new Ancestry(entities.members, libraryMembers);
  depthFirst(subclasses, supertypesOf, (declaration) => {
    if (declaration.heritage.implements.length || declaration.heritage.mixes.length)
      nameSupertypes(project, declaration);
    fitToBase(ancestry, declaration);
    const base = baseOf(declaration);
    if (declaration.events || (base && listening.has(base))) listening.add(declaration);
    if (listening.has(declaration)) addListenerOverloads(entities.members, declaration, libraryMembers);
  });
}
