// Puts what `a.override.d.ts` declares in place of what `a.js` has under those names.
import { posix } from "node:path";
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
import { createDeclaration, type Declaration, isDeclaration, isType, isValue, update } from "../model/declarations.js";
import { addHelper, attachMember, setHome } from "../model/homes.js";
import { becomeClass, becomeLike } from "../model/kinds.js";
import type { Export, Override } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Member, NamePath, Signature } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import { withParameters } from "./code/signatures.js";
import { declareIfCopy } from "./names/copied-values.js";
import { best, declarationOf, type Entities, type Entity, entityOf } from "./names/entities.js";
import { Names } from "./names/names.js";

export function applyOverrides(names: Names): void {
  const files = [...names.project.values()].filter(({ overridden }) => overridden);
  for (const file of files) for (const override of file.module.overrides!) applyOverride(names, file, override);
  for (const file of files) {
    file.module.exports = file.module.exports.filter((each) => !isTypeOfWhole(names, file.overridden!, each));
    moveToSource(file, file.overridden!);
  }
  if (files.length === 0) return;
  names.entities.refresh();
  for (const file of files) reachUnexported(names, file);
  names.entities.refresh();
}

/** `export type { Part }`, where code has made the class `Part` a member of `module.exports`. */
function isTypeOfWhole({ entities }: Names, { module }: Source, { name, typeOnly }: Export): boolean {
  if (!typeOnly || !module.assigned) return false;
  const whole = declarationOf(best(entities.follow(module.assigned), "value"));
  const members = entities.members.all(whole?.statics ?? [], name);
  return members.flatMap((each) => entities.follow(each)).some((each) => isClassOrEnum(declarationOf(each)));
}

/** The override's re-exports and loads become its source's. Their specifiers hold there too, since both are in one folder. */
function moveToSource({ module: override, resolutions }: Source, source: Source): void {
  const { module } = source;
  // `export type` leaves a value of that name as it is.
  const isReplaced = ({ name, declaration }: Export): boolean =>
    override.exports.some((each) => each.name === name && !(each.typeOnly && isValue(declaration)));
  module.exports = [...module.exports.filter((each) => !isReplaced(each)), ...override.exports];
  module.stars.push(...override.stars);
  module.loads.push(...override.loads);
  module.directives.push(...override.directives);
  module.umdName = override.umdName ?? module.umdName;
  const locals = [...override.declarations, ...module.declarations];
  for (const { declaration: alias } of override.exports) {
    const { from, steps } = alias.target as NamePath;
    alias.target = (from ? undefined : locals.find(({ name }) => name === steps[0]!.name)) ?? alias.target;
    setHome(alias, source.file);
  }
  for (const [specifier, found] of resolutions)
    if (!source.resolutions.has(specifier)) source.resolutions.set(specifier, found);
}

/** An override may import a class or a type that its file keeps to itself, since the output can name those too. */
function reachUnexported({ entities }: Names, file: Source): void {
  const typeExports = file.module.exports.filter(({ typeOnly }) => typeOnly).map(({ declaration }) => declaration);
  for (const alias of [...file.module.declarations, ...typeExports]) {
    const path = alias.target && !isDeclaration(alias.target) ? alias.target : undefined;
    if (!path?.from || path.steps.length !== 1 || entities.follow(alias).some(isFound)) continue;
    const [home] = entities.module(path.from.specifier, "import", file);
    const declared = home?.kind === "module" ? declaredIn(home.source, path.steps[0]!.name) : [];
    alias.target = declared.find(isType) ?? declared[0] ?? path;
  }
}

/** A step below a `module.exports` is only a guess that it has such a member. */
const isFound = (entity: Entity): boolean =>
  entity.kind === "declaration" ? entity.below.length === 0 : entity.kind !== "missing";

/** What a file declares under a name: at its top, or else as a class that will be moved there from its owner. */
function declaredIn({ module }: Source, name: string): Declaration[] {
  const isNamed = (each: Declaration): boolean => each.name === name && !each.naming.anonymous && each.kind !== "alias";
  const found = module.declarations.filter(isNamed);
  if (found.length > 0) return found;
  const holders = module.declarations.flatMap(({ kind, statics, instance }) =>
    kind === "variable" ? [...statics, ...instance] : instance,
  );
  return holders.filter((each) => isNamed(each) && each.kind === "class");
}

function applyOverride(names: Names, file: Source, override: Override): void {
  const { declaration: given, role, specifier } = override;
  const { entities } = names;
  const [other] = specifier === undefined ? [] : entities.module(specifier, "import", file);
  if (other && (other.kind !== "module" || other.source.module.handwritten)) {
    const fix = "Name one of your JavaScript sources.";
    file.overridden!.module.problems.push(problem("missing-module", given.at, specifier!, fix));
    return;
  }
  const source = other?.source ?? file.overridden!;
  const declared = role === "global" ? addGlobal(source, given) : replaceOrAdd(names, source, override);
  // The override's name for it holds throughout the override, also where the source has another or none.
  const isKnown = (list: Declaration[]): boolean =>
    list.some(({ name, naming }) => name === given.name && !naming.anonymous);
  const ownOfSource = file.overridden!.module.declarations.filter(({ kind }) => kind !== "alias");
  const isShadowed = file.overridden!.module.declarations.some(
    ({ kind, name }) => kind === "alias" && name === given.name,
  );
  const needsName = isShadowed ? role !== "global" : !isKnown(ownOfSource);
  if (declared && needsName && !isKnown(file.module.declarations))
    file.module.declarations.push(createDeclaration("alias", given.name, given.at, { target: declared }));
}

function addGlobal(source: Source, given: Declaration): Declaration {
  const scope = (): Declaration =>
    createDeclaration("namespace", "global", given.at, { naming: { isGlobalScope: true } });
  source.module.globalScope ??= addHelper(source, scope());
  return attachMember(source.module.globalScope, "statics", given);
}

/** Returns the declaration that now stands for the override's. */
function replaceOrAdd({ entities }: Names, source: Source, override: Override): Declaration | undefined {
  const { declaration: given, role } = override;
  const candidates = [
    ...(role === "whole" ? entities.exported(source, { name: "default", via: "." }) : []),
    ...entities.exported(source, { name: given.name, via: "." }),
    ...declaredIn(source, given.name).map(entityOf),
  ];
  const existing = candidates.flatMap((each) => declarationOf(each) ?? []).find((each) => standsFor(given, each));
  if (existing) {
    declareIfCopy(entities, existing);
    replaceParts(existing, given);
    return existing;
  }

  const { module, file } = source;
  // A class or an enum is a type too, which an alias cannot replace alone.
  if (isType(given) && !isValue(given) && candidates.some((each) => isClassOrEnum(declarationOf(each)))) {
    module.problems.push(problem("duplicate-name", given.at, given.name));
    return undefined;
  }
  // Only an ES module's exports are all in sight.
  if (module.format === "esm" && role !== "local" && isValue(given) && candidates.length === 0)
    module.problems.push(problem("stale-override", given.at, given.name, posix.basename(file)));
  return add(entities, source, override);
}

function add(entities: Entities, { module, file }: Source, { declaration: given, role }: Override): Declaration {
  markOverridden(given);
  if (role === "local") update(given, { naming: { staysLocal: true } });
  else {
    // A name that is re-exported from a package, or from a hand-written file, gets a declaration of its own.
    module.exports = module.exports.filter(
      ({ name, declaration }) => name !== given.name || isValue(declaration) !== isValue(given),
    );
    const whole = module.assigned && declarationOf(best(entities.follow(module.assigned), "value"));
    // A file that passes on another's value has no declaration that its types could merge with.
    if (whole && whole.kind !== "handwritten" && (isValue(given) || whole.home.file !== file))
      return attachMember(whole, "statics", given);
    module.exports.push({ name: role === "whole" ? "default" : given.name, declaration: given });
  }
  module.declarations.push(given);
  setHome(given, file);
  return given;
}

function markOverridden(root: Declaration): Declaration {
  visitDeclaration(root, (each) => void update(each, { comment: { isOverridden: true } }));
  return root;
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
      else attachMember(existing, side, markOverridden(member));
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
      comment: { inherits: false, isOverridden: true },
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
    comment: { inherits: false, isOverridden: true },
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
  update(typedef, { comment: { isOverridden: true } });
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
