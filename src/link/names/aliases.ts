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
import type { Source, Surface } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { LibraryType, ModuleType, Slot, ExportTarget } from "../../model/types.js";
import { best, declarationOf, type Entity } from "./entities.js";
import { addHelper, attachMember, forwardingType } from "../../model/homes.js";
import { becomeFunction, becomeVariable } from "../../model/kinds.js";
import type { References } from "./references.js";

/** Resolves a member that is an alias. It stays one only if it names a type too, which a namespace can re-export. */
export function resolveMemberAlias(references: References, alias: Declaration): void {
  const { entities } = references.names;
  const entity = best(entities.follow(alias), "value")!;
  if (alias.kind !== "alias") return;
  const target = targetOf(references, entity, alias);
  const declaration = declarationOf(entity);
  // A package may hold types. A plain object stays a value, since few of those are meant as namespaces.
  const isWholePackage =
    entity.kind === "library" && entity.name.path.length === 0 && alias.home.owner?.kind !== "object";
  const namesType = declaration
    ? isType(declaration)
    : entity.kind === "module"
      ? exportsTypes(references, entity.source)
      : entity.kind === "library" && (isWholePackage || references.answerFor(entity)?.isType);
  if (target && namesType && alias.home.side === "statics") {
    alias.type = inferredSlot(alias.at, target);
    alias.doc ??= declaration?.doc;
    // A variable cannot merge with a namespace that holds a value, so the type gets a name of its own there.
    const { owner } = alias.home;
    if (declaration && owner?.kind === "variable" && !owner.home.owner) {
      attachMember(owner, "statics", forwardingType(declaration, alias.name));
    }
  } else becomeValueOf(references, entity, alias);
}

function exportsTypes({ names: { entities } }: References, { module }: Source): boolean {
  const namesType = (entity: Entity): boolean => entity.kind === "declaration" && isType(entity.declaration);
  return module.exports.some(({ declaration }) => entities.follow(declaration).some(namesType));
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
  const { entities } = references.names;
  const resolve = (declaration: Declaration): Resolved[] => resolveExport(references, source, declaration);
  let exports = module.exports.flatMap(({ name, declaration, doc }) =>
    resolve(declaration).map((found) => ({
      ...found,
      name,
      at: declaration.at,
      doc: doc ?? (declaration.kind === "alias" ? declaration.doc : undefined),
    })),
  );
  const stars = module.stars.flatMap(({ specifier, at }): (ModuleType | LibraryType)[] => {
    const [entity] = entities.module(specifier, "import", source) as [Entity];
    const fault = references.faultOf(entity, () => at);
    if (fault) module.problems.push(fault);
    if (entity.kind === "library" && !fault)
      return [
        { kind: "library", name: { ...entity.name, directive: references.answerFor(entity)?.directive }, args: [] },
      ];
    // A script exports nothing, and TypeScript refuses to take it for a module.
    if (entity.kind !== "module" || entity.source.module.format === "script") return [];
    if (!entity.source.module.assigned) return [{ kind: "module", file: entity.source.file }];
    // `export *` cannot take an `export =`, so its members are listed.
    const whole = declarationOf(best(entities.follow(entity.source.module.assigned), "value"));
    for (const member of whole?.statics ?? []) {
      if (exports.some(({ name }) => name === member.name)) continue;
      exports.push(
        ...resolve({ ...member, kind: "alias", target: member, type: undefined, at, home: { file: source.file } }).map(
          (found) => ({
            ...found,
            name: member.name,
            at,
            doc: undefined,
          }),
        ),
      );
    }
    return [];
  });
  const assigned = module.assigned && resolve(module.assigned)[0];
  if (assigned?.target.kind === "module" && exports.length > 0 && !module.handwritten)
    return { exports, stars: [...stars, assigned.target] };
  // `@typedef Whole.Name` has the name that a plain `@typedef Name` would get.
  if (assigned?.target.kind === "declared") {
    const nested = assigned.target.declaration.statics.filter(
      ({ kind, at }) => kind === "typedef" && at.file === source.file,
    );
    const isRival = ({ name, target }: (typeof exports)[number]): boolean =>
      nested.some((each) => each.name === name && (target.kind !== "declared" || each.at !== target.declaration.at));
    exports = exports.filter((each) => !isRival(each));
  }
  const isForeign =
    assigned && (assigned.target.kind !== "declared" || assigned.target.declaration.home.file !== source.file);
  // The file's types can only merge with a declaration in the same file.
  if (isForeign && exports.length > 0 && !module.handwritten) {
    const holder = {
      ...createDeclaration("variable", "_exports", module.assigned!.at),
      readonly: true,
      type: inferredSlot(module.assigned!.at, assigned.target),
    };
    assigned.target = typeOfDeclared(addHelper(source, holder));
  }
  return { exports, stars, assigned };
}
