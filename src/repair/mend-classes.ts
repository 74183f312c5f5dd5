// Mends a class that does not agree with what it extends or implements. Its own members keep their documented types.
import { problem } from "../diagnostics/catalogue.js";
import {
  baseOf,
  becomeAccessor,
  becomeProperty,
  extendThrough,
  findInherited,
  inheritedSignatures,
  insertBridgeClass,
} from "../link/index.js";
import { attachMember } from "../model/homes.js";
import { anySignature, anyType, bare, inferredSlot, keyword, unionOf } from "../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  hasWrittenType,
  type NameIndex,
  type Side,
} from "../model/declarations.js";
import type { Project, Source } from "../model/project.js";
import { isSameSignature } from "../model/same-type.js";
import type { Problem } from "../model/source.js";
import type { Signature, Slot, TypeNode } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import {
  BASE_IS_PRIVATE,
  NOT_GENERIC,
  OVERRIDE_DOES_NOT_FIT,
  STATICS_DO_NOT_FIT,
  WRONG_ARGUMENT_COUNT,
} from "./codes.js";
import { causeOf, type Fault } from "./faults.js";
import { contradicts, returnThis } from "./overrides.js";

const INSTANCES_DO_NOT_FIT = 2415;
const INTERFACE_DOES_NOT_FIT = new Set([2430, 2320]);
const IMPLEMENTS_UNMET = new Set([2420, 2720, 2559]);
const BASE_TAKES_NO_ARGUMENTS = 2508;
const MUST_BE_PROPERTY = new Set([2423, 2425, 2611]);
const MUST_BE_ACCESSOR = 2610;
const BASE_IS_ACCESSOR = 2426;
const BAD_BASE = new Set([2310, 2506, 2507, 2508, 2509, 2510, 2689, 2863]);
const ABSTRACT_UNMET = new Set([2515, 2654, 2655]);

// The codes of details.
const MEMBER_IS_PRIVATE = new Set([2325, 2442]);
const MEMBER_IS_OPTIONAL = 2327;
const INDEX_SIGNATURE_IS_MISSING = 2329;

/** Can be called with nothing, and fits any method. */
const UNCALLABLE: Signature = {
  typeParameters: [],
  parameters: [{ name: "inherited", type: keyword("never"), rest: true }],
  returns: keyword("never"),
};

export class ClassMender {
  /** The classes that stand between a class and its base, to loosen what the class overrides. */
  readonly #bridges = new Map<Declaration, Declaration>();
  readonly #attempts = new Map<Declaration, number>();
  /** What classes no longer implement. Several members may be at fault for one such supertype. */
  readonly #dropped = new Set<TypeNode | undefined>();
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

  /** Returns what to report, or nothing if the fault is not of this kind. */
  mend(fault: Fault): Problem[] | undefined {
    const { code, declaration } = fault;
    if (!declaration) return undefined;
    const supertype = fault.types.at(-1);
    const isOnSupertype =
      supertype?.kind === "slot" &&
      [declaration.base, ...declaration.implements, ...declaration.mixes].includes(supertype);
    if (isOnSupertype && fault.types.filter(({ kind }) => kind !== "slot").length <= 1)
      return this.#mendSupertype(declaration, supertype, fault);
    if (fault.types.length > 0) return undefined;
    if (MUST_BE_PROPERTY.has(code) || code === MUST_BE_ACCESSOR || code === BASE_IS_ACCESSOR)
      return this.#changeKind(declaration, code);
    if (code === OVERRIDE_DOES_NOT_FIT && declaration.home?.owner)
      return this.#mendOverride(declaration.home.owner, declaration, fault);
    if (IMPLEMENTS_UNMET.has(code) && declaration.implements.length) return this.#dropImplements(declaration, fault);
    if (INTERFACE_DOES_NOT_FIT.has(code) && declaration.mixes.length) return this.#omitFromMixins(declaration, fault);
    if ((code === INSTANCES_DO_NOT_FIT || code === STATICS_DO_NOT_FIT) && declaration.base)
      return this.#mendSide(declaration, code === STATICS_DO_NOT_FIT ? "statics" : "instance", fault);
    if (ABSTRACT_UNMET.has(code) && !declaration.isAbstract) return ((declaration.isAbstract = true), []);
    return BAD_BASE.has(code) && declaration.base
      ? this.#mendSupertype(declaration, declaration.base, fault)
      : undefined;
  }

  #mendSupertype(declaration: Declaration, slot: Slot, fault: Fault): Problem[] | undefined {
    const type = bare(slot);
    if ([...WRONG_ARGUMENT_COUNT, NOT_GENERIC].includes(fault.code)) return undefined;
    if (slot !== declaration.base) {
      declaration.implements = declaration.implements.filter((each) => each !== slot);
      declaration.mixes = declaration.mixes.filter((each) => each !== slot);
      return [problem("unmet-implements", slot.at, declaration.name, causeOf(fault))];
    }
    if (fault.code === BASE_IS_PRIVATE && type.kind === "declared") {
      // Hidden from consumers, but its subclasses must reach it.
      let base: Declaration | undefined = type.declaration;
      while (base && !base.hidesConstructor && base.constructorAccess !== "private") {
        const next: ReturnType<typeof bare> | undefined = base.base && bare(base.base);
        base = next?.kind === "declared" ? next.declaration : undefined;
      }
      if (base) base.constructorAccess = "protected";
      return [];
    }
    if (fault.code === BASE_TAKES_NO_ARGUMENTS && "args" in type && type.args.length)
      return ((slot.type = { ...type, args: [] }), [problem("surplus-type-arguments", slot.at, "The base", 0)]);
    extendThrough(this.project, declaration, anyType());
    return [problem("invalid-base", slot.at, declaration.name, causeOf(fault))];
  }

  #changeKind(member: Declaration, code: number): Problem[] {
    if (code === BASE_IS_ACCESSOR || (code === MUST_BE_ACCESSOR && member.kind === "function")) {
      const type = inferredSlot(member.at, {
        kind: "object",
        members: member.signatures.map((signature) => ({ kind: "call", signature })),
      });
      Object.assign(member, { kind: "variable", type, signatures: [] });
    }
    if (MUST_BE_PROPERTY.has(code)) becomeProperty(member);
    else becomeAccessor(member);
    return [];
  }

  #mendOverride(owner: Declaration, member: Declaration, fault: Fault): Problem[] {
    if (this.#dropped.has(fault.supertype) && !findInherited(this.members, owner, "instance", member.name)) return [];
    const isInherited =
      owner.base &&
      (findInherited(this.members, owner, "instance", member.name) !== undefined || !owner.implements.length);
    const attempts = this.#attempts.get(member) ?? 0;
    const isImplemented =
      owner.implements.some((slot) => slot === fault.supertype) ||
      !owner.base ||
      (owner.implements.length > 0 && ((!isInherited && attempts > 0) || attempts > 2));
    return isImplemented ? this.#dropImplements(owner, fault) : this.#loosen(owner, member, "instance", fault);
  }

  #mendSide(declaration: Declaration, side: Side, fault: Fault): Problem[] | undefined {
    const { member: name } = fault.facts;
    const member = name === undefined ? undefined : this.members.value(declaration[side], name);
    if (member && fault.details.some((code) => MEMBER_IS_PRIVATE.has(code))) {
      declaration[side] = declaration[side].filter((each) => each !== member);
      return member.access === "private"
        ? []
        : [problem("incompatible-override", member.at, member.name, "the base has it as private, so it is left out")];
    }
    if (member?.access === "protected") return ((member.access = undefined), []);
    // What the base always has cannot be absent, only undefined.
    if (member?.optional && fault.details.includes(MEMBER_IS_OPTIONAL)) {
      member.optional = false;
      member.type &&= { ...member.type, type: unionOf([member.type.type, keyword("undefined")]) };
      return [];
    }
    if (member && (this.#attempts.get(member) ?? 0) < 3) return this.#loosen(declaration, member, side, fault);
    return this.#mendSupertype(declaration, declaration.base!, fault);
  }

  /** Lets a member keep its type: by the base's overloads after its own if it is a method, or else by a bridge. */
  #loosen(owner: Declaration, member: Declaration, side: Side, fault: Fault): Problem[] {
    const inherited = findInherited(this.members, owner, side, member.name);
    if (returnThis(member, inherited?.member, fault)) return [];
    const attempts = this.#attempts.get(member) ?? 0;
    this.#attempts.set(member, attempts + 1);
    const isReported = attempts === 0 && contradicts(member, inherited?.member, fault);
    const report = (outcome: string): Problem[] =>
      isReported ? [problem("incompatible-override", member.at, member.name, outcome)] : [];
    if (member.kind === "variable" && member.assigned && !hasWrittenType(member)) {
      owner[side] = owner[side].filter((each) => each !== member);
      return [];
    }
    if (member.kind === "function" && attempts === 0) {
      const isPublic = inherited?.member.kind === "function" && inherited.member.access !== "private";
      this.#addSignatures(owner, member, side, isPublic ? inheritedSignatures(inherited) : [UNCALLABLE]);
      return report(isPublic ? "it is declared with both signatures" : "it is declared as documented");
    }
    const bridge = this.#bridgeFor(owner);
    if (!this.members.value(bridge[side], member.name)) {
      const loose = inferredSlot(member.at, anyType());
      const kind =
        member.kind === "function" && !member.isProperty
          ? "function"
          : member.kind === "accessor"
            ? "accessor"
            : "variable";
      const types =
        kind === "function"
          ? { signatures: [anySignature()] }
          : { type: loose, setter: kind === "accessor" ? loose : undefined };
      attachMember(bridge, side, {
        ...createDeclaration(kind, member.name, member.at),
        ...types,
        access: member.access,
        computed: member.computed,
      });
    }
    return report("it is declared as documented");
  }

  /** Those who override the member in turn must have the new signatures too, through no fault of their own. */
  #addSignatures(owner: Declaration, member: Declaration, side: Side, wanted: Signature[]): void {
    const extend = (each: Declaration, added: Signature[]): void => {
      const lacking = added.filter((signature) => !each.signatures.some((own) => isSameSignature(own, signature)));
      each.signatures = [...each.signatures, ...lacking.map((signature) => ({ ...signature, problems: undefined }))];
      this.#changed.add(this.project.get(each.home!.file)!);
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
        let parent = heir.isBridge ? undefined : baseOf(heir);
        while (parent?.isBridge) parent = baseOf(parent);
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

  #dropImplements(owner: Declaration, fault: Fault): Problem[] {
    const hidden =
      fault.facts.member === undefined ? undefined : this.members.value(owner.instance, fault.facts.member);
    const named = owner.implements.filter((slot) => slot === fault.supertype);
    const dropped = named.length ? named : owner.implements;
    owner.implements = owner.implements.filter((slot) => !dropped.includes(slot));
    for (const slot of dropped) this.#dropped.add(slot);
    // No comment can give a class an index signature, so it takes the one that it says it implements.
    if (named.length === 1 && fault.details.at(-1) === INDEX_SIGNATURE_IS_MISSING) {
      owner.mixes = [...owner.mixes, ...named];
      return [];
    }
    // The class has the member, and its author chose to leave it out.
    if (hidden?.internal || hidden?.ignored) return [];
    return dropped.map((slot) => problem("unmet-implements", slot.at, owner.name, causeOf(fault)));
  }

  /** `interface A extends B` where they disagree on a member: `A` takes the rest of `B`. */
  #omitFromMixins(declaration: Declaration, fault: Fault): Problem[] {
    const { member: name } = fault.facts;
    const attempts = this.#attempts.get(declaration) ?? 0;
    this.#attempts.set(declaration, attempts + 1);
    if (name === undefined || attempts > 8)
      return this.#mendSupertype(declaration, declaration.mixes.at(-1)!, { ...fault, code: 0 })!;
    const isOwn = this.members.value(declaration.instance, name) !== undefined || declaration.base !== undefined;
    for (const slot of declaration.mixes.slice(isOwn ? 0 : 1)) {
      slot.type = { kind: "library", name: { path: ["Omit"] }, args: [slot.type, { kind: "literal", value: name }] };
    }
    return [problem("incompatible-override", declaration.at, name, "it is declared as documented")];
  }
}
