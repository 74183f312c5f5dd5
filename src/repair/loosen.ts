// Lets a member that does not fit its base keep its documented type.
import { problem } from "../diagnostics/catalogue.js";
import { baseOf, findInherited, inheritedSignatures, insertBridgeClass, returnThis } from "../link/index.js";
import {
  anySignature,
  anyType,
  inferredSlot,
  isKeyword,
  keyword,
  lostType,
  unionMembers,
  unionOf,
} from "../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  hasWrittenType,
  type NameIndex,
  type Side,
  update,
} from "../model/declarations.js";
import { attachMember } from "../model/homes.js";
import type { Project, Source } from "../model/project.js";
import { isSameSignature, isSameType } from "../model/same-type.js";
import type { Problem } from "../model/source.js";
import type { Signature, TypeNode } from "../model/types.js";
import { someType, visitDeclaration } from "../model/walk.js";
import type { Fault } from "./faults.js";
import { contradicts, wantsThis } from "./overrides.js";

/** Can be called with nothing, and fits any method. */
const UNCALLABLE: Signature = {
  typeParameters: [],
  parameters: [{ name: "inherited", type: keyword("never"), rest: true }],
  returns: keyword("never"),
};

const MOST_WIDENINGS = 2;

export class OverrideLoosener {
  /** The classes that stand between a class and its base, to loosen what the class overrides. */
  readonly #bridges = new Map<Declaration, Declaration>();
  readonly #attempts = new Map<Declaration, number>();
  readonly #changed = new Set<Source>();
  #heirs?: Map<Declaration, Declaration[]>;

  constructor(
    readonly project: Project,
    readonly members: NameIndex,
  ) {}

  /** The sources, other than those of the faults, that were changed since the last call. */
  takeChanged(): Source[] {
    const changed = [...this.#changed];
    this.#changed.clear();
    return changed;
  }

  attemptsAt(member: Declaration): number {
    return this.#attempts.get(member) ?? 0;
  }

  /** A method first gets the base's overloads after its own. A property widens the base's, unless that is written. Anything else gets a bridge class. */
  loosen(owner: Declaration, member: Declaration, side: Side, fault: Fault): Problem[] {
    const inherited = findInherited(this.members, owner, side, member.name);
    if (wantsThis(inherited?.member, fault) && returnThis(member)) return [];
    const attempts = this.attemptsAt(member);
    this.#attempts.set(member, attempts + 1);
    const isReported = attempts === 0 && contradicts(member, inherited?.member, fault);
    const report = (outcome: string): Problem[] =>
      isReported ? [problem("incompatible-override", member.at, member.name, outcome)] : [];
    const isOnlyAssigned = member.kind === "variable" && member.asMember.assigned && !hasWrittenType(member);
    if (isOnlyAssigned) {
      owner[side] = owner[side].filter((each) => each !== member);
      return [];
    }
    if (member.kind === "function" && attempts === 0) {
      const isPublic = inherited?.member.kind === "function" && inherited.member.privacy.access !== "private";
      this.#addSignatures(owner, member, side, isPublic ? inheritedSignatures(inherited) : [UNCALLABLE]);
      return report(isPublic ? "it is declared with both signatures" : "it is declared as documented");
    }
    if (inherited && side === "instance" && attempts < MOST_WIDENINGS && this.#widen(inherited.member, member))
      return report("the base's member is declared with both types");
    if (inherited && side === "instance" && admitAnything(inherited.member, member))
      return report("it is declared as any, so that the class still fits its base");
    const bridge = this.#bridgeFor(owner);
    if (!this.members.value(bridge[side], member.name)) attachMember(bridge, side, untypedLike(member));
    return report("it is declared as documented");
  }

  /** What is passed as the base may be the subclass, so the base's property may hold the subclass's values too. */
  #widen(base: Declaration, member: Declaration): boolean {
    const namesOwner = (type: TypeNode): boolean => type.kind === "parameter" || isKeyword(type, "this");
    const { type: own } = member;
    if (!isProperty(base) || !isProperty(member) || !base.type || !own || someType(own, namesOwner)) return false;
    if (base.home.owner!.asClass.form === "bridge" || base.privacy.access === "private") return false;
    if (base.type.origin === "written") return false;
    const known = unionMembers(base.type);
    const added = unionMembers(own).filter((type) => !known.some((each) => isSameType(each, type)));
    if (added.length === 0 && (base.optional || !member.optional)) return false;
    const widened = { ...base.type, hole: undefined, type: unionOf([...known, ...added]) };
    update(base, {
      type: widened,
      setter: base.setter === base.type ? widened : base.setter,
      optional: base.optional || member.optional,
    });
    this.#changed.add(this.project.get(base.home.file)!);
    return true;
  }

  /** Subclasses that override the member in turn need the new signatures too. */
  #addSignatures(owner: Declaration, member: Declaration, side: Side, wanted: Signature[]): void {
    const extend = (each: Declaration, added: Signature[]): void => {
      const lacking = added.filter((signature) => !each.signatures.some((own) => isSameSignature(own, signature)));
      each.signatures = [...each.signatures, ...lacking.map((signature) => ({ ...signature, problems: undefined }))];
      this.#changed.add(this.project.get(each.home.file)!);
    };
    const count = member.signatures.length;
    extend(member, wanted);
    const added = member.signatures.slice(count);
    const heirs = new Set(added.length ? this.#heirsOf(owner) : []);
    for (const heir of heirs) {
      for (const further of this.#heirsOf(heir)) heirs.add(further);
      const own = this.members.value(heir[side], member.name);
      const inherited = own?.kind === "function" && findInherited(this.members, heir, side, member.name);
      if (own && inherited) extend(own, inheritedSignatures(inherited).slice(-added.length));
    }
  }

  #heirsOf(base: Declaration): Declaration[] {
    if (!this.#heirs) {
      const heirs = (this.#heirs = new Map<Declaration, Declaration[]>());
      const note = (heir: Declaration): void => {
        let parent = heir.asClass.form === "bridge" ? undefined : baseOf(heir);
        while (parent?.asClass.form === "bridge") parent = baseOf(parent);
        if (parent) heirs.set(parent, [...(heirs.get(parent) ?? []), heir]);
      };
      for (const { module } of this.project.values())
        for (const root of module.declarations) visitDeclaration(root, note);
    }
    return this.#heirs.get(base) ?? [];
  }

  #bridgeFor(owner: Declaration): Declaration {
    if (!this.#bridges.has(owner)) this.#bridges.set(owner, insertBridgeClass(this.project, owner));
    return this.#bridges.get(owner)!;
  }
}

const isProperty = ({ kind, statics }: Declaration): boolean =>
  (kind === "variable" || kind === "accessor") && statics.length === 0;

/** Only `any` reads as the subclass's type, and lets an instance pass for the base. Returns whether that is a change. */
function admitAnything(base: Declaration, member: Declaration): boolean {
  const { type, setter } = member;
  if (!isProperty(base) || !isProperty(member) || !type || isKeyword(type, "any")) return false;
  if (base.type?.origin !== "written" || base.privacy.access === "private") return false;
  const open = { ...type, hole: undefined, type: lostType() };
  update(member, { type: open, setter: setter && open, optional: member.optional && base.optional });
  return true;
}

/** A member of the same name and kind, with which any override agrees. */
function untypedLike({ kind, asMember, name, at, privacy, computed }: Declaration): Declaration {
  const type = inferredSlot(at, anyType());
  const shared = { privacy: { access: privacy.access }, computed };
  if (kind === "function" && !asMember.isProperty)
    return createDeclaration(kind, name, at, { ...shared, signatures: [anySignature()] });
  if (kind === "accessor") return createDeclaration(kind, name, at, { ...shared, type, setter: type });
  return createDeclaration("variable", name, at, { ...shared, type });
}
