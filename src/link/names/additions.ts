// Gives members to the owners that doclets and other files name.
import { inferredSlot, typeOfDeclared, isKeyword, nameType, simpleName } from "../../model/build-types.js";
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
import { PLATFORM_CLASSES } from "../../model/well-known.js";
import { best, declarationOf, type Entity } from "./entities.js";
import { addHelper, attachMember, copyOf, forwardingType, setHome } from "../../model/homes.js";
import { becomeAlias, becomeClass, becomeObject, overwriteWith } from "../../model/kinds.js";
import { declareIfCopy } from "./copied-values.js";
import type { Names } from "./names.js";

export function findOwner(names: Names, path: NamePath, source: Source): Entity | undefined {
  const found = (["value", "type"] as const).flatMap((meaning) => {
    const { certain, localValue, elsewhere } = names.find(path, source, meaning);
    return certain ?? localValue ?? elsewhere ?? [];
  });
  return best(found, "value");
}

/** `isPublic` tells whether consumers can name a top-level declaration. `isDue` chooses the additions. */
export function placeAdditions(
  names: Names,
  isPublic: (declaration: Declaration) => boolean,
  isDue: (addition: Addition) => boolean,
): void {
  const sources = [...names.project.values()];
  const all = sources.flatMap((source) =>
    source.module.additions.filter(isDue).map((addition) => ({ source, addition })),
  );
  if (all.length === 0) return;
  const placer = new AdditionPlacer(names, isPublic);
  let waiting = all;
  // An owner may itself be a member that has no owner yet, so this repeats until nothing more is placed.
  for (;;) {
    const { length } = waiting;
    waiting = waiting.filter(({ source, addition }) => !placer.place(source, addition));
    names.entities.refresh();
    if (waiting.length === length && !declareOwnerless(waiting, true)) break;
  }
  for (const { source, addition } of waiting) {
    if (addition.member.kind === "typedef") nestUnderNamespace(source, addition);
    else addToPlatformClass(source, addition);
  }
  declareOwnerless(all, false);
  for (const source of sources) placer.removeMovedTypes(source);
}

class AdditionPlacer {
  /** The types that went from the top of their file to their owner. */
  readonly #moved = new Set<Declaration>();
  /** Whether the project applies a plugin to an owner, by the files of the two. */
  readonly #applied = new Map<string, boolean>();

  constructor(
    readonly names: Names,
    readonly isPublic: (declaration: Declaration) => boolean,
  ) {}

  /** Returns `false` if the member must wait for its owner. */
  place(source: Source, addition: Addition): boolean {
    const { names } = this;
    const { member } = addition;
    if (hasHome(member) && isValue(member)) return true;
    const entity = findOwner(names, addition.owner, source);
    if (entity?.kind === "module" && !addition.viaParameter) {
      addExport(names, entity.source, addition);
      return true;
    }
    const owner = declarationOf(entity);
    if (!owner || !hasHome(owner) || owner === member) return false;
    if (addition.viaParameter && !this.#isAppliedTo(source, owner)) return false;
    declareIfCopy(names.entities, owner);
    if (isValue(member)) addValue(names, owner, addition);
    else if (canHoldType(owner, member) && this.isPublic(rootOf(owner))) this.#addType(source, owner, member);
    return true;
  }

  /** A type moves to an owner in its own file. It stays where it is, too, if its owner is in another. */
  #addType(source: Source, owner: Declaration, type: Declaration): void {
    if (type.kind === "namespace" || owner.home.file === source.file) {
      this.#moved.add(attachMember(owner, "statics", type));
      return;
    }
    attachMember(owner, "statics", forwardingType(type));
    if (source.module.format === "script") keepLocal(source, type);
  }

  #isAppliedTo(plugin: Source, { home }: Declaration): boolean {
    const key = `${plugin.file}\n${home.file}`;
    if (!this.#applied.has(key)) this.#applied.set(key, isApplied(this.names, plugin, home.file));
    return this.#applied.get(key)!;
  }

  removeMovedTypes({ module }: Source): void {
    const moved = this.#moved;
    if (!module.additions.some(({ member }) => moved.has(member))) return;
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

/** A script's documented `String.prototype.initials = …` is a member of the global interface. */
function addToPlatformClass(source: Source, { owner, side, member, isGuess }: Addition): void {
  const { module } = source;
  const name = simpleName(nameType(owner)) ?? "";
  const parameters = PLATFORM_CLASSES.get(name);
  const isDocumentedCode = member.comment.exists && !member.comment.virtual && !isGuess;
  if (!parameters || side !== "instance" || module.format !== "script" || !isDocumentedCode || hasHome(member)) return;
  let holder = module.declarations.find((each) => each.kind === "interface" && each.name === name);
  if (!holder) {
    const typeParameters = parameters.map((each) => ({ name: each }));
    holder = addHelper(source, createDeclaration("interface", name, member.at, { typeParameters }));
    module.exports.push({ name, declaration: holder });
  }
  attachMember(holder, "instance", member);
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
  if (existing) joinObjects(names, existing, member);
  if (exported) return;
  // A comment may mean the file's own value of that name. Code sets an export beside it.
  const hasNamesake = module.declarations.some((each) => each.name === member.name && isValue(each));
  if (hasNamesake && member.comment.virtual) return;
  if (hasNamesake) update(member, { naming: { nested: true } });
  module.declarations.push(member);
  module.exports.push({ name: member.name, declaration: member });
  setHome(member, source.file);
}

function addValue(names: Names, owner: Declaration, { member, side: given }: Addition): void {
  if (owner.kind === "handwritten") return;
  if (owner.kind === "typedef") return addToShape(owner, member);
  if (owner.kind === "namespace" && !canHoldValue(names, owner, member)) return;
  if (owner.kind === "variable" && isFieldOfValue(names, owner, member)) return;
  for (let each: Declaration | undefined = owner; each?.kind === "namespace"; each = each.home.owner)
    becomeObject(each);

  const { members } = names.entities;
  const isOnInstance = given ? given === "instance" : members.value(owner.instance, member.name) !== undefined;
  if (isOnInstance && mayBeConstructor(owner, member)) becomeClass(owner);
  const side: Side = owner.kind === "interface" || (isOnInstance && owner.kind === "class") ? "instance" : "statics";
  const existing = members.value(owner[side], member.name);
  if (existing) joinObjects(names, existing, member);
  if (existing) mergeInto(existing, member);
  else update(attachMember(owner, side, member), { asMember: { hasNoSide: given === undefined } });
}

/** In a script a `@namespace` may be made by code that we cannot follow. In a module it would be a false export. */
function canHoldValue({ entities }: Names, namespace: Declaration, member: Declaration): boolean {
  if (entities.sourceOf(namespace.at).module.format === "script") return true;
  return member.comment.virtual === true && isValue(rootOf(namespace));
}

/** What code sets on a variable is most likely a field of its type, unless it is the variable itself under another name. */
function isFieldOfValue({ entities }: Names, variable: Declaration, member: Declaration): boolean {
  if (member.comment.virtual || member.doc || member.kind === "function") return false;
  const { target } = member;
  if (!target || !isDeclaration(target)) return true;
  return declarationOf(best(entities.follow(target), "value")) !== variable;
}

/** Whether an instance member shows its owner to be a class. For a variable, only code shows that. */
function mayBeConstructor({ kind, type }: Declaration, member: Declaration): boolean {
  if (kind === "function") return true;
  return kind === "variable" && type?.origin !== "written" && !member.comment.virtual;
}

/** Several files may each open one object, with `hub.tools = hub.tools || {}`, and add members to it. */
function joinObjects(names: Names, first: Declaration, later: Declaration): void {
  const { entities } = names;
  const [whole, part] = [first, later].map((each) => declarationOf(best(entities.follow(each), "value")));
  if (whole?.kind !== "object" || part?.kind !== "object" || whole === part || !hasHome(whole)) return;
  if (!part.value.isReopened && !whole.value.isReopened) return;
  for (const member of part.statics.filter(isValue)) {
    if (entities.members.value(whole.statics, member.name)) continue;
    // Where the later object is declared too, a class among its members must stay the one class.
    const isShared = hasHome(part) && (member.kind === "class" || member.kind === "enum");
    const { name, at } = member;
    const shared = () => createDeclaration("variable", name, at, { type: inferredSlot(at, typeOfDeclared(member)) });
    attachMember(whole, "statics", isShared ? shared() : hasHome(part) ? copyOf(member) : member);
  }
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
  if (!member.comment.virtual || member.privacy.access === "private" || member.privacy.ignored || !body) return;
  if (body.type.kind !== "object" && !isBareObject(body)) return;
  const members = body.type.kind === "object" ? body.type.members : [];
  if (members.some((each) => "name" in each && each.name === member.name)) return;
  const added = asTypeMembers(member);
  if (added.length) body.type = { kind: "object", members: [...members, ...added] };
}

function asTypeMembers({ kind, name, doc, optional, readonly, type, signatures }: Declaration): Member[] {
  if (kind === "function")
    return signatures.map((signature) => ({ kind: "method", name, signature, doc: signature.doc ?? doc }));
  return kind === "variable" && type ? [{ kind: "property", name, type, doc, optional, readonly }] : [];
}

const isBareObject = (type: TypeNode): boolean => isKeyword(type, "object") || simpleName(type) === "Object";

/** A doclet that names a function which has its types already gives it another signature. */
function isOverload(member: Declaration, existing: Declaration): boolean {
  if (!member.comment.virtual || member.kind !== "function" || existing.kind !== "function") return false;
  return existing.comment.virtual === true || (hasWrittenType(existing) && hasWrittenType(member));
}
