// Decides how each alias is declared: as its target under another name, or as a value of the target's type.
import {
  inferredSlot,
  lostType,
  nameType,
  pathOf,
  selfType,
  typeOfDeclared,
  writtenSlot,
} from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasHome, isType, isValue, update } from "../../model/declarations.js";
import type { PublicExport, Source, Surface } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { Slot, ExportTarget } from "../../model/types.js";
import { best, declarationOf, type Entity } from "./entities.js";
import { unreadGenericOf } from "./forwarded-types.js";
import { addHelper, attachMember, forwardingType, isOpen } from "../../model/homes.js";
import { becomeFunction, becomeVariable } from "../../model/kinds.js";
import type { Export, Module } from "../../model/modules.js";
import type { References } from "./references.js";

/** Resolves a member that is an alias. It stays one only if it names a type too, which a namespace can re-export. */
export function resolveMemberAlias(references: References, alias: Declaration): void {
  const { entities } = references.names;
  const entity = best(entities.follow(alias), "value")!;

  const target = targetOf(references, entity, alias);
  const declaration = declarationOf(entity);
  const holder = alias.home.owner;
  if (holder?.value.isOpenValue) {
    if (declaration && isType(declaration)) attachMember(holder, "statics", forwardingType(declaration, alias.name));
    becomeValueOf(references, entity, alias);
  } else if (target && namesType(references, entity, alias) && alias.home.side === "statics") {
    alias.type = inferredSlot(alias.at, target);
    alias.doc ??= declaration?.doc;
    // A variable cannot merge with a namespace that holds a value, so the type gets a name of its own there.
    const { owner } = alias.home;
    if (declaration && owner?.kind === "variable" && !owner.home.owner) {
      attachMember(owner, "statics", forwardingType(declaration, alias.name));
    }
  } else becomeValueOf(references, entity, alias);
}

/** Whether what a member stands for is a type, or may hold types. */
function namesType(references: References, entity: Entity, member: Declaration): boolean {
  if (entity.kind === "module") return exportsTypes(references, entity.source);
  if (entity.kind === "library") {
    // A namespace cannot take any name, so an open owner holds a dependency's export as a value.
    const { owner } = member.home;
    if (owner && owner.kind !== "class" && isOpen({ declaration: owner, side: "statics" })) return false;
    // A package may hold types. On a plain object it stays a value, since few of those are meant as namespaces.
    const isWholePackage = entity.name.path.length === 0 && member.home.owner?.kind !== "object";
    return isWholePackage || references.answerFor(entity)?.isType === true;
  }
  const declaration = declarationOf(entity);
  return declaration !== undefined && (isType(declaration) || holdsTypes(references, declaration));
}

/** Whether an object has a type among its members, at any depth. */
function holdsTypes({ names: { entities } }: References, object: Declaration): boolean {
  const objects = new Set(object.kind === "object" ? [object] : []);
  for (const { statics } of objects) {
    const members = statics.flatMap((each) => entities.follow(each)).flatMap((each) => declarationOf(each) ?? []);
    if (members.some(isType)) return true;
    for (const member of members) if (member.kind === "object") objects.add(member);
  }
  return false;
}

function exportsTypes({ names: { entities } }: References, { module }: Source): boolean {
  const isTypeEntity = (entity: Entity): boolean => entity.kind === "declaration" && isType(entity.declaration);
  return module.exports.some(({ declaration }) => entities.follow(declaration).some(isTypeEntity));
}

/** The entity as the target of an export, if it can be exported by name: it must be at the top of a module. */
function targetOf(references: References, entity: Entity, alias: Declaration): ExportTarget | undefined {
  const { entities } = references.names;
  if (entity.kind === "module") {
    return { kind: "module", file: entity.source.file };
  }
  if (entity.kind === "library") {
    const isExport =
      entity.name.specifier !== undefined &&
      entity.name.path.length <= 1 &&
      !references.faultOf(entity, () => alias.at);
    return isExport
      ? {
          kind: "library",
          name: { ...entity.name, directive: references.answerFor(entity)?.directive },
          args: [],
          query: true,
        }
      : undefined;
  }
  const declaration = declarationOf(entity);
  if (!declaration || declaration.home.owner) return undefined;
  if (hasHome(declaration)) return typeOfDeclared(declaration);
  return typeOfDeclared(addHelper(entities.sourceOf(declaration.at), declaration));
}

/** Makes an alias a function or a variable of its own. */
function becomeValueOf(references: References, entity: Entity, alias: Declaration): Declaration {
  const declaration = declarationOf(entity);
  if (declaration?.kind === "function" && declaration.statics.length === 0) {
    const [only, ...overloads] = declaration.signatures;
    const signatures = alias.doc && only && !overloads.length ? [{ ...only, doc: alias.doc }] : declaration.signatures;
    becomeFunction(alias, signatures);
    alias.readonly = false;
  } else becomeVariable(alias, slotOfValue(references, entity, alias));
  return update(alias, { doc: alias.doc ?? declaration?.doc, target: undefined });
}

/** `typeof entity`, with the problems of naming it. */
function slotOfValue(references: References, entity: Entity, { name, at }: Declaration): Slot {
  const slot = writtenSlot(at, lostType());
  const site = {
    source: references.names.entities.sourceOf(at),
    locate: () => at,
    report: (found: Problem) => void (slot.problems ??= []).push(found),
  };
  slot.type = references.typeOf(entity, { ...nameType(pathOf(name)), query: true }, [], site);
  if (!slot.problems) slot.origin = "inferred";
  return slot;
}

type Resolved = { target: ExportTarget; through: Declaration[] };

/** What an exported declaration finally stands for: a value, a type, or one of each. */
function resolveExport(references: References, source: Source, declaration: Declaration): Resolved[] {
  return references.names.entities.follow(declaration).flatMap((entity) => {
    const through = entity.kind === "missing" ? [declaration] : [declaration, ...entity.through];
    // What another file sets on this module need not be among that file's own exports.
    const writer = references.names.project.get(declaration.at.file);
    const isAdded = (writer?.overridden ?? writer) !== source && declarationOf(entity)?.at.file === declaration.at.file;
    const named = declarationOf(entity);
    const home = named && hasHome(named) ? references.names.project.get(named.home.file)! : source;
    // A global cannot stand in an export list.
    const isGlobal = home !== source && home.module.format === "script" && source.module.format !== "script";
    const target = isAdded || isGlobal ? undefined : targetOf(references, entity, declaration);
    if (target) return [{ target, through }];
    // The target has no name that can be exported, so it gets one.
    const blank = { ...declaration, statics: [], instance: [], signatures: [], readonly: true };
    const helpers = named && !isValue(named) ? [] : [becomeValueOf(references, entity, { ...blank })];
    if (named && isType(named)) {
      helpers.push({
        ...blank,
        kind: "typedef",
        typeParameters: named.typeParameters,
        type: inferredSlot(declaration.at, selfType(named)),
        target: undefined,
      });
    }
    return helpers.map((helper) => ({
      target: typeOfDeclared(addHelper(source, helper)),
      through: named ? [...through, named] : through,
    }));
  });
}

/** The export that a module has under `name` through an `export *`, or that the module `specifier` has. */
export function resolveExportedName(
  references: References,
  source: Source,
  name: string,
  specifier = source.file,
): Surface["exports"] {
  const at = source.module.stars[0]!.at;
  const alias = {
    ...createDeclaration("alias", name, at),
    target: { ...pathOf(name), from: { specifier, style: "import" as const } },
  };
  return resolveExport(references, source, alias).map((found) => ({ ...found, name, at }));
}

/** Follows every export of a module to what it finally stands for. */
export function surfaceOf(references: References, source: Source): Surface {
  const { module } = source;
  const surface: Surface = {
    exports: module.exports.flatMap((each) => namedExport(references, source, each)),
    stars: [],
  };
  for (const star of module.stars) addStar(references, source, surface, star);
  if (module.assigned) addAssigned(references, source, surface, module.assigned);
  return surface;
}

function namedExport(
  references: References,
  source: Source,
  { name, declaration, doc, typeOnly }: Export,
): Surface["exports"] {
  const isOnlyOfName =
    source.module.format === "esm" && references.names.entities.ownExports(source, name).length === 1;
  const generic = isOnlyOfName ? unreadGenericOf(references, declaration) : undefined;
  const target = generic && targetOf(references, generic, declaration);
  if (target)
    return [{ name, target, through: [declaration], at: declaration.at, doc: declaration.doc, typeOnly: true }];
  const resolved = resolveExport(references, source, declaration);
  const ofAlias = declaration.kind === "alias" ? declaration.doc : undefined;
  return resolved.map((found) => {
    const hidesValue = typeOnly && (found.target.kind !== "declared" || isValue(found.target.declaration));
    return { ...found, name, at: declaration.at, doc: doc ?? ofAlias, ...(hidesValue && { typeOnly }) };
  });
}

/** `export * from "specifier"` */
function addStar(
  references: References,
  source: Source,
  surface: Surface,
  { specifier, at }: Module["stars"][number],
): void {
  const { entities } = references.names;
  const [entity] = entities.module(specifier, "import", source) as [Entity];
  const fault = references.faultOf(entity, () => at);
  if (fault) source.module.problems.push(fault);
  // An open module lists what it copies.
  if (source.module.openAt && source.module.assigned) return;
  if (!fault && entity.kind === "library") {
    const name = { ...entity.name, directive: references.answerFor(entity)?.directive };
    surface.stars.push({ kind: "library", name, args: [] });
  }
  // A script exports nothing, and TypeScript refuses to take it for a module.
  if (entity.kind !== "module" || entity.source.module.format === "script") return;
  const { assigned } = entity.source.module;
  const value = assigned ? best(entities.follow(assigned), "value")! : entity;
  if (value.kind === "module") {
    if (value.source !== source) surface.stars.push({ kind: "module", file: value.source.file });
    return;
  }
  // `export *` cannot take an `export =`, so the members of that value are listed.
  const whole = declarationOf(value);
  for (const member of whole?.statics ?? []) {
    const { name } = member;
    if (member.computed || surface.exports.some((each) => each.name === name)) continue;
    const alias: Declaration = {
      ...member,
      kind: "alias",
      target: member,
      type: undefined,
      at,
      home: { file: source.file },
    };
    for (const found of resolveExport(references, source, alias)) surface.exports.push({ ...found, name, at });
  }
}

/** `module.exports = whole`, which must share its file with the types that the module exports. */
function addAssigned(references: References, source: Source, surface: Surface, whole: Declaration): void {
  const [assigned] = resolveExport(references, source, whole);
  if (!assigned) return;
  surface.assigned = assigned;
  const { target } = assigned;
  if (target.kind === "declared")
    surface.exports = surface.exports.filter((each) => !isShadowedByNestedTypedef(each, target.declaration, source));
  const isOwn = target.kind === "declared" && target.declaration.home.file === source.file;
  if (isOwn || surface.exports.length === 0 || source.module.handwritten) return;

  // The file's types can only merge with a declaration in the same file.
  if (target.kind === "module") {
    surface.stars.push(target);
    surface.assigned = undefined;
  } else {
    const holder = createDeclaration("variable", "_exports", whole.at, {
      readonly: true,
      type: inferredSlot(whole.at, target),
    });
    assigned.target = typeOfDeclared(addHelper(source, holder));
  }
}

/** `@typedef Whole.Name` has the name that a plain `@typedef Name` would get. */
function isShadowedByNestedTypedef({ name, target }: PublicExport, whole: Declaration, { file }: Source): boolean {
  const ownPosition = target.kind === "declared" ? target.declaration.at : undefined;
  const isNamesake = (each: Declaration): boolean =>
    each.name === name && each.kind === "typedef" && each.at.file === file;
  return whole.statics.some((each) => isNamesake(each) && each.at !== ownPosition);
}
