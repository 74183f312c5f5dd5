// Members that one declaration takes from another: `@mixes` and `@borrows`.
import { isTakenBy } from "../../code/constants.js";
import { problem } from "../../diagnostics/catalogue.js";
import { isIdentifier, pathText } from "../../model/names.js";
import { anyType, bare, inferredSlot, isKeyword, keyword, literal, unionMembers } from "../../model/build-types.js";
import { copyOnRoute, noteGivenAgain } from "../../model/branches.js";
import { copyWith, createDeclaration, type Declaration, isValue, type Side, update } from "../../model/declarations.js";
import type { Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import type { Signature, Slot } from "../../model/types.js";
import { findOwner } from "../names/additions.js";
import { projectConstants } from "../names/constants.js";
import { best, declarationOf } from "../names/entities.js";
import { attachMember, copyOf, leaveOpen, setHome } from "../../model/homes.js";
import { overwriteWith } from "../../model/kinds.js";
import type { Names } from "../names/names.js";
import { References } from "../names/references.js";

/** Gives an owner the members that it takes from one source. */
type AddCopies = (side: Side, members: Declaration[], source: Slot) => void;

/** Copies the members of each mixin that the project declares. The other mixins stay, to be merged as types. */
export function applyMixins(references: References, declaration: Declaration, done: Set<Declaration>): void {
  const { mixes, staticMixes } = declaration.heritage;
  if (done.has(declaration) || (mixes.length === 0 && !staticMixes)) return;
  done.add(declaration);
  const own = new Set([...declaration.statics, ...declaration.instance]);
  const add: AddCopies = (side, members, { filter }) => {
    const { replaces, route = [] } = filter ?? {};
    const names = new Set(replaces && members.map(({ name }) => name));
    const isReplaced = (each: Declaration): boolean =>
      names.has(each.name) && (!own.has(each) || (replaces!.includes(each) && !each.comment.exists));
    if (replaces) declaration[side] = declaration[side].filter((each) => !isReplaced(each));
    const added = members.map((each) => (route.length > 0 || each.optional ? copyOnRoute(each, route) : each));
    addMissing(references, declaration, side, added);
  };
  for (const slot of staticMixes ?? []) add("statics", copiedMembers(references, slot, done), slot);
  const unlisted = staticMixes?.find(isUnlisted);
  if (unlisted && declaration.kind !== "enum") leaveOpen({ declaration, side: "statics" }, unlisted.at);
  const unknown = mixes.find((slot) => slot.origin === "inferred" && isKeyword(slot, "any"));
  if (unknown && declaration.kind === "class") leaveOpen({ declaration, side: "instance" }, unknown.at);
  const remaining = mixes.filter((slot) => applyMixin(references, declaration, slot, done, add));
  update(declaration, { heritage: { mixes: remaining, staticMixes: undefined } });
}

/** The source of a copy is a dependency's value, or a variable, so no declaration lists its keys. */
function isUnlisted(source: Slot): boolean {
  const type = bare(source);
  if (type.kind === "declared")
    return type.declaration.kind === "variable" && type.declaration.type?.hole !== undefined;
  return isKeyword(type, "any") || (type.kind === "library" && type.query === true);
}

/** Returns whether the mixin stays, to be merged as a type. */
function applyMixin(
  references: References,
  owner: Declaration,
  slot: Slot,
  done: Set<Declaration>,
  add: AddCopies,
): boolean {
  const side: Side = owner.kind === "class" || owner.kind === "interface" ? "instance" : "statics";
  const type = bare(unionMembers(slot)[0]!);
  if (type.kind === "module" && owner.kind === "class") {
    add(side, copiedMembers(references, slot, done), slot);
    return false;
  }
  if (type.kind !== "declared" || type.below?.length) return side === "instance";

  const mixin = type.declaration;
  if (isCopiedInto(owner, mixin)) {
    applyMixins(references, mixin, done);
    const copies = mixedMembers(mixin)
      .filter(takenBy(references, slot, mixin))
      .map((member) => copyFor(owner, member, mixin));
    add(side, copies, slot);
    return false;
  }
  // An interface would have every member of the class.
  if (slot.filter?.only === "enumerable" && mixin.asClass.form === "modern") return false;
  if (mixin.kind === "class") {
    const args = type.args.length > 0 ? type.args : mixin.typeParameters.map(anyType);
    slot.type = { ...type, query: false, args };
  }
  return side === "instance";
}

function takenBy(
  { names }: References,
  { filter }: Slot,
  source: Declaration | undefined,
): (member: Declaration) => boolean {
  const constants = projectConstants(names);
  return (member) => isTakenBy(filter, member, source, constants);
}

/** A method that returns `this` gives its new owner, whichever of the classes that mix it in its comment names. */
function copyFor(owner: Declaration, member: Declaration, mixin: Declaration): Declaration {
  const copy = copyOf(member);
  if (owner.kind !== "class") return copy;
  const namesOtherOwner = ({ returns }: Signature): boolean => {
    const type = returns && bare(returns);
    if (type?.kind !== "declared" || type.query || type.declaration === owner) return false;
    return type.declaration === mixin || type.declaration.name === owner.name;
  };
  const givesThis = (signature: Signature): boolean =>
    namesOtherOwner(signature) && !signature.async && signature.code?.returnsThis?.length === 0;
  copy.signatures = member.signatures.map((each) =>
    givesThis(each) ? { ...each, returns: inferredSlot(member.at, keyword("this")) } : each,
  );
  return copy;
}

/** A generic class's members name its type parameters, and an interface can extend a class as it is. */
function isCopiedInto(owner: Declaration, { kind, typeParameters }: Declaration): boolean {
  if (kind === "class") return typeParameters.length === 0 && owner.kind !== "interface";
  return kind === "object" || kind === "function" || kind === "namespace";
}

/** The members that `@mixes` takes from a mixin. */
function mixedMembers({ kind, statics, instance }: Declaration): Declaration[] {
  const members = kind === "class" ? instance : [...statics, ...instance];
  return members.filter((member) => isValue(member) && member.kind !== "class" && member.kind !== "enum");
}

/** Attaches the members whose names the owner does not have yet. */
export function addMissing({ names }: References, owner: Declaration, side: Side, members: Declaration[]): void {
  for (const member of members) {
    const existing = names.entities.members.value(owner[side], member.name);
    if (existing) noteGivenAgain(existing, member);
    else attachMember(owner, side, member);
  }
}

/** The members that code gets by copying from an object, a module or a prototype. */
function copiedMembers(references: References, slot: Slot, done: Set<Declaration>): Declaration[] {
  const type = bare(slot);
  const { at } = slot;
  const byName = (name: string): Declaration => ({
    ...createDeclaration("variable", name, at),
    type: inferredSlot(at, { kind: "indexed", object: { ...type }, index: literal(name) }),
  });
  if (type.kind === "library") return type.query ? [] : references.membersOf(type, at).filter(isIdentifier).map(byName);
  const { entities, project } = references.names;
  const exported = (type.kind === "module" ? project.get(type.file)!.module.exports : []).flatMap(
    ({ name, declaration }) => {
      const found = declarationOf(best(entities.follow(declaration), "value"));
      return found ? [{ ...found, name }] : [];
    },
  );
  const source = type.kind === "declared" && !type.below?.length ? type.declaration : undefined;
  if (source) applyMixins(references, source, done);
  const members = source ? source["query" in type && type.query ? "statics" : "instance"] : exported;
  const isCopied = (member: Declaration): boolean => isValue(member) && (source?.typeParameters.length ?? 0) === 0;
  return members
    .filter(isCopied)
    .filter(takenBy(references, slot, source))
    .map((member) => {
      const isType = member.kind === "class" || member.kind === "enum" || member.kind === "handwritten";
      if (isType)
        return copyWith(byName(member.name), {
          privacy: { access: member.privacy.access, ignored: member.privacy.ignored },
        });
      return source ? copyOf(member) : { ...copyOf(member), signatures: member.signatures.map(withThisResult) };
    });
}

/** A module's function has no `this` of its own until it is mixed in. */
export function withThisResult(signature: Signature): Signature {
  const { returns, code } = signature;
  const isThis = returns?.kind === "slot" && returns.hole && !signature.async && code?.returnsThis?.length === 0;
  return isThis ? { ...signature, returns: inferredSlot(returns.at, keyword("this")) } : signature;
}

export function applyBorrows(names: Names, declaration: Declaration): void {
  for (const { from, as, side: wanted } of declaration.heritage.borrows ?? []) {
    const source = names.entities.sourceOf(declaration.at);
    const found = findOwner(names, from, source);
    const lender = declarationOf(found);
    if (!found || found.kind === "missing")
      (declaration.problems ??= []).push(
        problem("unknown-lender", positionOfName(source, declaration, pathText(from)), pathText(from)),
      );
    if (!lender || !["function", "variable", "accessor"].includes(lender.kind)) continue;
    const { members } = names.entities;
    const side =
      declaration.kind === "class" && (wanted === "instance" || members.value(declaration.instance, as))
        ? "instance"
        : "statics";
    const existing = members.value(declaration[side], as);
    // The borrower's privacy holds, not the lender's.
    const { access, ignored, internal } = existing?.privacy ?? {};
    const borrowed = copyWith(copyOf(lender, as), {
      privacy: { access, ignored, internal },
      type: lender.type,
      target: undefined,
    });
    if (!existing) attachMember(declaration, side, borrowed);
    else {
      overwriteWith(existing, { ...borrowed, at: existing.at });
      setHome(existing, declaration.home.file, declaration, side);
    }
  }
}

/** The position of a name in the comment above a declaration. */
function positionOfName({ text }: Source, { at }: Declaration, name: string): Position {
  const offset = text.lastIndexOf(name, at.offset);
  return offset > text.lastIndexOf("/**", at.offset) ? { ...at, offset } : at;
}
