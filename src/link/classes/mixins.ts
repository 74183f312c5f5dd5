// Members that one declaration takes from another: `@mixes` and `@borrows`.
import { problem } from "../../diagnostics/catalogue.js";
import { isIdentifier, pathText } from "../../model/names.js";
import { bare, inferredSlot, keyword, literal, unionMembers } from "../../model/build-types.js";
import { copyWith, createDeclaration, type Declaration, isValue, type Side, update } from "../../model/declarations.js";
import type { Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import type { Signature, Slot } from "../../model/types.js";
import { findOwner } from "../names/additions.js";
import { best, declarationOf } from "../names/entities.js";
import { attachMember, copyOf, setHome } from "../../model/homes.js";
import { overwriteWith } from "../../model/kinds.js";
import type { Names } from "../names/names.js";
import { References } from "../names/references.js";

/** Copies the members of each mixin that the project declares. The other mixins stay, to be merged as types. */
export function applyMixins(references: References, declaration: Declaration, done: Set<Declaration>): void {
  if (done.has(declaration) || !(declaration.heritage.mixes.length || declaration.heritage.staticMixes)) return;
  done.add(declaration);
  const { names } = references;
  for (const slot of declaration.heritage.staticMixes ?? [])
    for (const member of copiedMembers(references, slot, done))
      if (!names.entities.members.value(declaration.statics, member.name)) attachMember(declaration, "statics", member);
  update(declaration, { heritage: { staticMixes: undefined } });
  const side: Side = declaration.kind === "class" || declaration.kind === "interface" ? "instance" : "statics";
  update(declaration, {
    heritage: {
      mixes: declaration.heritage.mixes.filter((slot) => {
        const type = bare(unionMembers(slot)[0]!);
        if (type.kind === "module" && declaration.kind === "class") {
          for (const member of copiedMembers(references, slot, done))
            if (!names.entities.members.value(declaration.instance, member.name))
              attachMember(declaration, "instance", member);
          return false;
        }
        const mixin = type.kind === "declared" && !type.below?.length ? type.declaration : undefined;
        const isCopied =
          mixin &&
          (["object", "function", "namespace"].includes(mixin.kind) ||
            (mixin.kind === "class" && mixin.typeParameters.length === 0 && declaration.kind !== "interface"));
        if (!isCopied) {
          if (mixin?.kind === "class" && type.kind === "declared")
            slot.type = {
              ...type,
              query: false,
              args: type.args.length ? type.args : mixin.typeParameters.map(() => ({ kind: "keyword", name: "any" })),
            };
          return side === "instance";
        }
        applyMixins(references, mixin, done);
        for (const member of mixin.kind === "class" ? mixin.instance : [...mixin.statics, ...mixin.instance]) {
          const canCopy = isValue(member) && member.kind !== "class" && member.kind !== "enum";
          if (canCopy && !names.entities.members.value(declaration[side], member.name))
            attachMember(declaration, side, copyOf(member));
        }
        return false;
      }),
    },
  });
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
  return members.filter(isCopied).map((member) => {
    const isType = member.kind === "class" || member.kind === "enum" || member.kind === "handwritten";
    if (isType)
      return copyWith(byName(member.name), {
        privacy: { access: member.privacy.access, ignored: member.privacy.ignored },
      });
    return source ? copyOf(member) : { ...copyOf(member), signatures: member.signatures.map(withThisResult) };
  });
}

/** A module's function has no `this` of its own until it is mixed in. */
function withThisResult(signature: Signature): Signature {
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
    const borrowed = copyWith(copyOf(lender, as), {
      privacy: {
        access: existing?.privacy.access,
        ignored: existing?.privacy.ignored,
        internal: existing?.privacy.internal,
      },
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
