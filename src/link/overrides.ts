// Puts what `a.override.d.ts` declares in place of what `a.js` has under those names.
import { problem } from "../diagnostics/catalogue.js";
import {
  intersectionOf,
  isKeyword,
  literal,
  platformType,
  simpleName,
  unionOf,
  writtenSlot,
} from "../model/build-types.js";
import { type Declaration, isType, isValue, update } from "../model/declarations.js";
import { attachMember, setHome } from "../model/homes.js";
import { becomeClass, becomeLike } from "../model/kinds.js";
import type { Export, Override } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Member, NamePath, Signature } from "../model/types.js";
import { withParameters } from "./code/signatures.js";
import { declareIfCopy } from "./names/copied-values.js";
import { best, declarationOf, type Entity } from "./names/entities.js";
import { Names } from "./names/names.js";

export function applyOverrides(names: Names): void {
  for (const source of names.project.values()) {
    const { module, overridden } = source;
    if (!overridden) continue;
    for (const override of module.overrides!) applyOverride(names, overridden, override);
    moveReexports(source, overridden);
  }
  names.entities.refresh();
}

/** The override's re-exports become its source's. Their specifiers hold there too, since both are in one folder. */
function moveReexports({ module: override, resolutions }: Source, source: Source): void {
  const { module } = source;
  const isReplaced = ({ name }: Export): boolean => override.exports.some((each) => each.name === name);
  module.exports = [...module.exports.filter((each) => !isReplaced(each)), ...override.exports];
  module.stars.push(...override.stars);
  const locals = [...override.declarations, ...module.declarations];
  for (const { declaration: alias } of override.exports) {
    const { from, steps } = alias.target as NamePath;
    alias.target = (from ? undefined : locals.find(({ name }) => name === steps[0]!.name)) ?? alias.target;
    setHome(alias, source.file);
  }
  for (const [specifier, found] of resolutions)
    if (!source.resolutions.has(specifier)) source.resolutions.set(specifier, found);
}

function applyOverride(names: Names, source: Source, { declaration: given, role }: Override): void {
  const isWhole = role === "whole";
  const { entities } = names;
  const { module, file } = source;
  const whole = module.assigned && declarationOf(best(entities.follow(module.assigned), "value"));
  const named = (list: Declaration[]): Entity[] =>
    entities.members.all(list, given.name).flatMap((each) => entities.follow(each));
  const candidates = [
    ...(isWhole ? entities.exported(source, { name: "default", via: "." }) : []),
    ...entities.exported(source, { name: given.name, via: "." }),
    ...named(module.declarations.filter((each) => !each.naming.anonymous && each.kind !== "alias")),
  ];
  const existing = candidates.flatMap((each) => declarationOf(each) ?? []).find((each) => standsFor(given, each));
  if (existing) {
    declareIfCopy(entities, existing);
    return replaceParts(existing, given);
  }

  // A class or an enum is a type too, which an alias cannot replace alone.
  if (isType(given) && !isValue(given) && candidates.some((each) => isClassOrEnum(declarationOf(each)))) {
    module.problems.push(problem("duplicate-name", given.at, given.name));
    return;
  }
  if (role === "local") {
    module.declarations.push(given);
    return setHome(given, file);
  }
  // A name that is re-exported from a package, or from a hand-written file, gets a declaration of its own.
  module.exports = module.exports.filter(
    ({ name, declaration }) => name !== given.name || isValue(declaration) !== isValue(given),
  );
  if (whole && isValue(given) && whole.kind !== "handwritten") {
    attachMember(whole, "statics", given);
    return;
  }
  module.declarations.push(given);
  module.exports.push({ name: isWhole ? "default" : given.name, declaration: given });
  setHome(given, file);
}

const isClassOrEnum = (declaration?: Declaration): boolean =>
  declaration?.kind === "class" || declaration?.kind === "enum";

/** A namespace adds to anything of its name, and an interface to a class too. */
function standsFor(given: Declaration, existing: Declaration): boolean {
  if (existing.kind === "handwritten") return false;
  if (given.kind === "namespace") return true;
  if (given.kind === "interface") return isType(existing) && existing.kind !== "enum";
  return isValue(given) === isValue(existing);
}

function replaceParts(existing: Declaration, given: Declaration): void {
  const { kind, typeParameters } = given;
  const access = given.privacy.access ?? existing.privacy.access;
  update(existing, { doc: given.doc ?? existing.doc, privacy: { access } });
  if (typeParameters.length) existing.typeParameters = typeParameters;
  if (kind === "interface" && existing.kind === "typedef") return replaceInShape(existing, given);
  if (kind === "class" || kind === "interface") replaceClassParts(existing, given);
  else if (kind !== "namespace" && kind !== "object") replaceWhole(existing, given);

  for (const side of ["statics", "instance"] as const)
    for (const member of given[side]) {
      const own = existing[side].find((each) => each.name === member.name && standsFor(member, each));
      if (own) replaceParts(own, member);
      else attachMember(existing, side, member);
    }
}

/** A class or an interface replaces the constructors and the base that it has, and adds its other supertypes. */
function replaceClassParts(existing: Declaration, { kind, signatures, asClass, heritage }: Declaration): void {
  if (kind === "class" && existing.kind !== "class") {
    becomeClass(existing);
    existing.signatures = [];
  }
  if (signatures.length)
    update(existing, {
      signatures: withHover(signatures, existing),
      asClass: { hidesConstructor: false, constructorAccess: asClass.constructorAccess },
      comment: { inherits: false },
    });
  if (heritage.base) update(existing, { heritage: { base: heritage.base } });
  existing.heritage.implements.push(...heritage.implements);
  existing.heritage.mixes.push(...heritage.mixes);
}

/** A function, a variable or a typedef replaces all that the code and its comment said, apart from the hover. */
function replaceWhole(existing: Declaration, given: Declaration): void {
  const { kind, setter, readonly, optional, privacy } = given;
  const doc = existing.doc ?? existing.signatures[0]?.doc;
  const signatures = withHover(given.signatures, existing);
  becomeLike(existing, given);
  update(existing, { setter, readonly, optional, doc, signatures });
  update(existing, {
    target: undefined,
    problems: undefined,
    privacy: { access: privacy.access, ignored: false },
    value: { wraps: undefined, formula: undefined },
    asMember: { assigned: false },
    comment: { inherits: false },
  });
  if (kind === "variable")
    update(existing, { statics: existing.statics.filter((each) => !isValue(each)), instance: [] });
  if (kind === "typedef") existing.typeParameters = given.typeParameters;
}

/** A signature with no comment keeps the generated one, as far as its parameters are the same. */
function withHover(signatures: Signature[], existing: Declaration): Signature[] {
  const old = existing.signatures.at(-1);
  return signatures.map((each) => ({ ...each, doc: each.doc ?? (old && withParameters(old, each.parameters).doc) }));
}

function replaceInShape(typedef: Declaration, { instance, heritage, at }: Declaration): void {
  const body = typedef.type!.type;
  const old = body.kind === "object" ? body.members : [];
  const nameOf = (member: Member): string | undefined => ("name" in member ? member.name : undefined);
  const added = instance.flatMap(({ kind, name, type, setter, signatures, optional, readonly, doc: own }): Member[] => {
    const doc = own ?? old.find((each) => nameOf(each) === name)?.doc;
    if (kind === "function") return signatures.map((signature) => ({ kind: "method", name, signature, optional, doc }));
    return [{ kind: "property", name, type: (type ?? setter)!, optional, readonly, doc }];
  });
  const members = [...old.filter((each) => !instance.some(({ name }) => name === nameOf(each))), ...added];
  const keys = unionOf(instance.map(({ name }) => literal(name)));
  const isOpen = body.kind === "object" || isKeyword(body, "any", "object") || simpleName(body) === "Object";
  const rest = isOpen ? [] : [platformType("Omit", { ...typedef.type! }, keys)];
  typedef.type = {
    ...(isOpen ? typedef.type! : writtenSlot(at, body)),
    type: intersectionOf([...rest, ...heritage.mixes, { kind: "object", members }]),
  };
}
