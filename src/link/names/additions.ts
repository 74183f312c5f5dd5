// Gives members to the owners that doclets and other files name.
import { isKeyword, simpleName } from "../../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  hasHome,
  hasWrittenType,
  isDeclaration,
  isValue,
  rootOf,
  type Side,
  update,
} from "../../model/declarations.js";
import type { Addition } from "../../model/modules.js";
import { isTypeName } from "../../model/names.js";
import type { Source } from "../../model/project.js";
import type { Member, NamePath, TypeNode } from "../../model/types.js";
import { best, declarationOf, type Entity } from "./entities.js";
import { addHelper, attachMember, forwardingType, setHome } from "../../model/homes.js";
import { becomeAlias, becomeClass, becomeObject, overwriteWith } from "../../model/kinds.js";
import type { Names } from "./names.js";

export function findOwner(names: Names, path: NamePath, source: Source): Entity | undefined {
  const found = (["value", "type"] as const).flatMap((meaning) => {
    const { certain, localValue, elsewhere } = names.find(path, source, meaning);
    return certain ?? localValue ?? elsewhere ?? [];
  });
  return best(found, "value");
}

/** `isPublic` tells whether consumers can name a top-level declaration. */
export function placeAdditions(names: Names, isPublic: (declaration: Declaration) => boolean): void {
  const all = [...names.project.values()].flatMap((source) =>
    source.module.additions.map((addition) => ({ source, addition })),
  );
  let waiting = all;
  const moved = new Set<Declaration>();
  const applied = new Map<string, boolean>();
  const isAppliedTo = (plugin: Source, owner: Declaration): boolean => {
    if (!hasHome(owner)) return false;
    const key = `${plugin.file}\n${owner.home.file}`;
    if (!applied.has(key)) applied.set(key, isApplied(names, plugin, owner.home.file));
    return applied.get(key)!;
  };
  // An owner may itself be a member that has no owner yet, so this repeats until nothing more is placed.
  for (let count = Infinity; waiting.length < count || declareOwnerless(waiting, true);) {
    count = waiting.length;
    waiting = waiting.filter(({ source, addition }) => {
      if (hasHome(addition.member) && isValue(addition.member)) return false;
      const owner = findOwner(names, addition.owner, source);
      const declaration = declarationOf(owner);
      if (addition.viaParameter && !(declaration && isAppliedTo(source, declaration))) return true;
      if (owner?.kind === "module") addExport(names, owner.source, addition);
      else if (!declaration || !hasHome(declaration) || declaration === addition.member) return true;
      else if (isValue(addition.member)) addValue(names, declaration, addition);
      else if (canHoldType(declaration, addition.member) && isPublic(rootOf(declaration))) {
        const { member } = addition;
        // A type stays an export of its own file, if its owner is in another file.
        const isForeign = member.kind !== "namespace" && declaration.home.file !== source.file;
        if (isForeign) attachMember(declaration, "statics", forwardingType(member));
        else moved.add(attachMember(declaration, "statics", member));
        if (isForeign && source.module.format === "script") keepLocal(source, member);
      }
      return false;
    });
    names.entities.refresh();
  }
  for (const { source, addition } of waiting)
    if (addition.member.kind === "typedef") nestUnderNamespace(source, addition);
  declareOwnerless(all, false);
  for (const { module } of names.project.values()) {
    if (!module.additions.some(({ member }) => moved.has(member))) continue;
    module.declarations = module.declarations.filter((each) => !moved.has(each));
    module.exports = module.exports.filter(({ declaration }) => !moved.has(declaration));
  }
}

/**
 * A member with no owner is not exported, but a type or the code may still name it, so it becomes a local of its file.
 * Classes go first, since other members wait for them. Returns whether there was any.
 */
function declareOwnerless(additions: { source: Source; addition: Addition }[], onlyClasses: boolean): boolean {
  const isOwnerless = (member: Declaration): boolean => {
    if (hasHome(member) || member.kind === "alias") return false;
    const isNamedClass = member.naming.longnames !== undefined && (member.kind === "class" || member.kind === "enum");
    return isNamedClass || !onlyClasses;
  };
  const ownerless = additions.filter(({ addition }) => isOwnerless(addition.member));
  for (const { source, addition } of ownerless) if (!hasHome(addition.member)) addHelper(source, addition.member);
  return ownerless.length > 0;
}

/** A script's exports are globals, and `ns.Iterable` declares no global `Iterable`. */
function keepLocal({ module }: Source, member: Declaration): void {
  module.exports = module.exports.filter(({ declaration }) => declaration !== member);
  update(member, { naming: { nested: true } });
}

/** `@typedef Owner.Inner` is `Owner.Inner` to consumers, also where nothing declares the owner. */
function nestUnderNamespace({ file, module }: Source, { owner, member }: Addition): void {
  const isDotted = member.naming.longnames?.[0]?.steps.every(({ name, via }) => via === "." && isTypeName(name));
  const isExported = module.exports.some(({ declaration }) => declaration === member);
  if (!isDotted || !isExported || owner.module !== undefined || owner.external || module.format === "script") return;
  let holder: Declaration | undefined;
  for (const { name } of owner.steps) {
    let next = (holder?.statics ?? module.declarations).find((each) => each.name === name);
    if (next && next.kind !== "namespace") return;
    if (!next) {
      next = createDeclaration("namespace", name, member.at);
      if (holder) attachMember(holder, "statics", next);
      else {
        module.declarations.push(next);
        module.exports.push({ name, declaration: next });
        setHome(next, file);
      }
    }
    holder = next;
  }
  attachMember(holder!, "statics", forwardingType(member));
}

/** `require("./plugin")(Owner)`. A plugin that the project itself never applies adds nothing. */
function isApplied({ project }: Names, plugin: Source, ownerFile: string): boolean {
  const imports = ({ resolutions }: Source, file: string): boolean =>
    [...resolutions.values()].some((each) => each.kind === "file" && each.file === file);
  return [...project.values()].some(
    (each) => imports(each, plugin.file) && (each.file === ownerFile || imports(each, ownerFile)),
  );
}

function canHoldType(owner: Declaration, type: Declaration): boolean {
  return owner.kind !== "handwritten" && owner.home.side !== "instance" && rootOf(owner) !== type;
}

/** A member of a module is an export, if a doclet declares it or code sets it on a CommonJS module. */
export function addExport(names: Names, source: Source, { member, owner }: Addition): void {
  const { module } = source;
  const isDocumented = member.comment.virtual && owner.module !== undefined && member.kind !== "alias";
  if (!isValue(member) || module.handwritten || !(isDocumented || module.format === "commonjs")) return;
  const exported = names.entities.ownExports(source, member.name).find(({ declaration }) => isValue(declaration));
  const existing = exported && declarationOf(best(names.entities.follow(exported.declaration), "value"));
  if (existing && isDocumented && existing.kind !== "handwritten") mergeInto(existing, member);
  if (exported) return;
  if (module.declarations.some((each) => each.name === member.name && isValue(each))) return;
  module.declarations.push(member);
  module.exports.push({ name: member.name, declaration: member });
  setHome(member, source.file);
}

function addValue(names: Names, owner: Declaration, { member, side: given }: Addition): void {
  if (owner.kind === "handwritten") return;
  if (owner.kind === "typedef") return addToShape(owner, member);
  if (owner.kind === "namespace") {
    // In a script a namespace may be made by code that we cannot follow. In a module it would be a false export.
    if (
      names.entities.sourceOf(owner.at).module.format !== "script" &&
      !(member.comment.virtual && isValue(rootOf(owner)))
    )
      return;
    for (let each: Declaration | undefined = owner; each?.kind === "namespace"; each = each.home.owner)
      becomeObject(each);
  }
  // What is set on a variable is most likely a field of its type, unless it is the variable itself under another name.
  const isItself = (): boolean =>
    !!member.target &&
    isDeclaration(member.target) &&
    declarationOf(best(names.entities.follow(member.target), "value")) === owner;
  if (owner.kind === "variable" && !member.comment.virtual && !member.doc && member.kind !== "function" && !isItself())
    return;
  const { members } = names.entities;
  const isOnInstance =
    given === "instance" || (given === undefined && members.value(owner.instance, member.name) !== undefined);
  if (
    isOnInstance &&
    (owner.kind === "function" ||
      (owner.kind === "variable" && owner.type?.origin !== "written" && !member.comment.virtual))
  ) {
    becomeClass(owner);
  }
  const side: Side = owner.kind === "interface" || (isOnInstance && owner.kind === "class") ? "instance" : "statics";
  const existing = members.value(owner[side], member.name);
  if (existing) mergeInto(existing, member);
  else update(attachMember(owner, side, member), { asMember: { hasNoSide: given === undefined } });
}

/** Lets a second declaration of a member add what the first lacks. */
function mergeInto(existing: Declaration, member: Declaration): void {
  if (isOverload(member, existing)) {
    existing.signatures = [...existing.signatures, ...member.signatures];
  } else if (
    member.kind !== "alias" &&
    hasWrittenType(member) &&
    !hasWrittenType(existing) &&
    !existing.statics.length &&
    !existing.instance.length
  ) {
    const { home, readonly, kind, setter, name, at, naming } = existing;
    overwriteWith(existing, member);
    update(existing, { home, asMember: { assigned: false }, type: member.type, target: undefined, setter: undefined });
    if (!home.owner) update(existing, { name, at, naming: { nested: naming.nested }, comment: { virtual: false } });
    existing.readonly ||= readonly || (kind === "accessor" && !setter);
  } else existing.doc ??= member.doc;
  // The added member's full name now leads to the existing member that it was merged into.
  if (existing !== member) {
    becomeAlias(member, existing);
    member.type = undefined;
  }
}

/** A doclet that names an object typedef as its owner describes one more of its members. */
function addToShape({ type: body }: Declaration, member: Declaration): void {
  const { kind, name, doc, optional, readonly, type, signatures } = member;
  if (!member.comment.virtual || member.privacy.access === "private" || member.privacy.ignored || !body) return;
  const members = body.type.kind === "object" ? body.type.members : isBareObject(body) ? [] : undefined;
  if (!members || members.some((each) => "name" in each && each.name === name)) return;
  const added: Member[] =
    kind === "function"
      ? signatures.map((signature) => ({ kind: "method", name, signature, doc: signature.doc ?? doc }))
      : kind === "variable" && type
        ? [{ kind: "property", name, type, doc, optional, readonly }]
        : [];
  if (added.length) body.type = { kind: "object", members: [...members, ...added] };
}

const isBareObject = (type: TypeNode): boolean => isKeyword(type, "object") || simpleName(type) === "Object";

/** A doclet that names a function which has its types already gives it another signature. */
function isOverload(member: Declaration, existing: Declaration): boolean {
  if (!member.comment.virtual || member.kind !== "function" || existing.kind !== "function") return false;
  return existing.comment.virtual === true || (hasWrittenType(existing) && hasWrittenType(member));
}
