// Mends a class that does not agree with what it extends or implements. Its own members keep their documented types.
import { causeOf } from "../compiler/index.js";
import { problem } from "../diagnostics/catalogue.js";
import { fitToAccessor, fitToProperty, extendThrough, findInherited } from "../link/index.js";
import { anyType, bare, inferredSlot, keyword, unionOf } from "../model/build-types.js";
import { type Declaration, type NameIndex, type Side, update } from "../model/declarations.js";
import { becomeVariable } from "../model/kinds.js";
import type { Project } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { Slot, TypeNode } from "../model/types.js";
import {
  BASE_IS_PRIVATE,
  NOT_GENERIC,
  OVERRIDE_DOES_NOT_FIT,
  STATICS_DO_NOT_FIT,
  WRONG_ARGUMENT_COUNT,
} from "./codes.js";
import { type Fault } from "./faults.js";
import type { OverrideLoosener } from "./loosen.js";

const INSTANCES_DO_NOT_FIT = 2415;
const INTERFACE_DOES_NOT_FIT = [2430, 2320];
const IMPLEMENTS_UNMET = [2420, 2720, 2559];
const BASE_TAKES_NO_ARGUMENTS = 2508;
const MUST_BE_PROPERTY = [2423, 2425, 2611];
const MUST_BE_ACCESSOR = [2426, 2610];
const BAD_BASE = [2310, 2506, 2507, 2508, 2509, 2510, 2689, 2863];
const ABSTRACT_UNMET = [2515, 2654, 2655];

// The codes of details.
const MEMBER_IS_PRIVATE = new Set([2325, 2442]);
const MEMBER_IS_OPTIONAL = 2327;
const INDEX_SIGNATURE_IS_MISSING = 2329;

/** A member that is rejected again after this many attempts to loosen it loses its supertype. */
const MOST_LOOSENINGS = 3;
/** An interface that disagrees with its supertypes on more members than this loses one of them. */
const MOST_OMISSIONS = 9;

/** Returns what to report, or nothing if it cannot mend the fault. */
type Mender = (declaration: Declaration, fault: Fault) => Problem[] | undefined;

export class ClassMender {
  /** Each mender, with the compiler's codes for the errors at a name that it mends. */
  readonly #menders: [number[], Mender][] = [
    [MUST_BE_PROPERTY, makeProperty],
    [MUST_BE_ACCESSOR, makeAccessor],
    [ABSTRACT_UNMET, makeAbstract],
    [[OVERRIDE_DOES_NOT_FIT], (member, fault) => this.#mendOverride(member, fault)],
    [IMPLEMENTS_UNMET, (owner, fault) => this.#dropImplements(owner, fault)],
    [INTERFACE_DOES_NOT_FIT, (owner, fault) => this.#omitFromMixins(owner, fault)],
    [[INSTANCES_DO_NOT_FIT], (owner, fault) => this.#mendSide(owner, "instance", fault)],
    [[STATICS_DO_NOT_FIT], (owner, fault) => this.#mendSide(owner, "statics", fault)],
    [BAD_BASE, (owner, fault) => owner.heritage.base && this.#mendSupertype(owner, owner.heritage.base, fault)],
  ];
  readonly #omissions = new Map<Declaration, number>();
  /** What classes no longer implement. Several members may be at fault for one such supertype. */
  readonly #dropped = new Set<TypeNode | undefined>();

  constructor(
    readonly project: Project,
    readonly members: NameIndex,
    readonly loosener: OverrideLoosener,
  ) {}

  /** Returns what to report, or nothing if the fault is not of this kind. */
  mend(fault: Fault): Problem[] | undefined {
    const { code, declaration } = fault;
    if (!declaration) return undefined;
    const supertype = fault.types.at(-1);
    const isOnSupertype =
      supertype?.kind === "slot" &&
      [declaration.heritage.base, ...declaration.heritage.implements, ...declaration.heritage.mixes].includes(
        supertype,
      );
    if (isOnSupertype && fault.types.filter(({ kind }) => kind !== "slot").length <= 1)
      return this.#mendSupertype(declaration, supertype, fault);
    if (fault.types.length > 0) return undefined;
    const [, mender] = this.#menders.find(([codes]) => codes.includes(code)) ?? [];
    return mender?.(declaration, fault);
  }

  #mendSupertype(declaration: Declaration, slot: Slot, fault: Fault): Problem[] | undefined {
    const type = bare(slot);
    if ([...WRONG_ARGUMENT_COUNT, NOT_GENERIC].includes(fault.code)) return undefined;
    if (slot !== declaration.heritage.base) {
      update(declaration, {
        heritage: { implements: declaration.heritage.implements.filter((each) => each !== slot) },
      });
      update(declaration, { heritage: { mixes: declaration.heritage.mixes.filter((each) => each !== slot) } });
      return [problem("unmet-implements", slot.at, declaration.name, causeOf(fault))];
    }
    if (fault.code === BASE_IS_PRIVATE && type.kind === "declared") {
      // The constructor stays hidden from consumers, but subclasses must reach it.
      let base: Declaration | undefined = type.declaration;
      while (base && !base.asClass.hidesConstructor && base.asClass.constructorAccess !== "private") {
        const next: ReturnType<typeof bare> | undefined = base.heritage.base && bare(base.heritage.base);
        base = next?.kind === "declared" ? next.declaration : undefined;
      }
      if (base) update(base, { asClass: { constructorAccess: "protected" } });
      return [];
    }
    const hasArguments = "args" in type && type.args.length > 0;
    if (fault.code === BASE_TAKES_NO_ARGUMENTS && hasArguments) {
      slot.type = { ...type, args: [] };
      return [problem("surplus-type-arguments", slot.at, "The base", 0)];
    }
    extendThrough(this.project, declaration, anyType());
    return [problem("invalid-base", slot.at, declaration.name, causeOf(fault))];
  }

  #mendOverride(member: Declaration, fault: Fault): Problem[] | undefined {
    const owner = member.home.owner;
    if (!owner) return undefined;
    const isInBase = findInherited(this.members, owner, "instance", member.name) !== undefined;
    if (this.#dropped.has(fault.supertype) && !isInBase) return [];
    // A base from a library may have the member though the model does not show it, so one attempt is made anyway.
    const hasTriedBase = this.loosener.attemptsAt(member) >= (isInBase ? MOST_LOOSENINGS : 1);
    const blamesImplements = owner.heritage.implements.some((slot) => slot === fault.supertype || hasTriedBase);
    if (owner.heritage.base && !blamesImplements) return this.loosener.loosen(owner, member, "instance", fault);
    // An earlier fault of this round may have dropped the last clause.
    return this.#dropImplements(owner, fault) ?? [];
  }

  #mendSide(declaration: Declaration, side: Side, fault: Fault): Problem[] | undefined {
    if (!declaration.heritage.base) return undefined;
    const { member: name } = fault.facts;
    const member = name === undefined ? undefined : this.members.value(declaration[side], name);
    if (member && fault.details.some((code) => MEMBER_IS_PRIVATE.has(code))) {
      declaration[side] = declaration[side].filter((each) => each !== member);
      return member.privacy.access === "private"
        ? []
        : [problem("incompatible-override", member.at, member.name, "the base has it as private, so it is left out")];
    }
    if (member?.privacy.access === "protected") {
      update(member, { privacy: { access: undefined } });
      return [];
    }
    // What the base always has cannot be absent, only undefined.
    if (member?.optional && fault.details.includes(MEMBER_IS_OPTIONAL)) {
      member.optional = false;
      member.type &&= { ...member.type, type: unionOf([member.type.type, keyword("undefined")]) };
      return [];
    }
    if (member && this.loosener.attemptsAt(member) < MOST_LOOSENINGS)
      return this.loosener.loosen(declaration, member, side, fault);
    return this.#mendSupertype(declaration, declaration.heritage.base, fault);
  }

  #dropImplements(owner: Declaration, fault: Fault): Problem[] | undefined {
    if (owner.heritage.implements.length === 0) return undefined;
    const hidden =
      fault.facts.member === undefined ? undefined : this.members.value(owner.instance, fault.facts.member);
    const named = owner.heritage.implements.filter((slot) => slot === fault.supertype);
    const dropped = named.length ? named : owner.heritage.implements;
    update(owner, { heritage: { implements: owner.heritage.implements.filter((slot) => !dropped.includes(slot)) } });
    for (const slot of dropped) this.#dropped.add(slot);
    // No comment can give a class an index signature, so it takes the one that it says it implements.
    if (named.length === 1 && fault.details.at(-1) === INDEX_SIGNATURE_IS_MISSING) {
      update(owner, { heritage: { mixes: [...owner.heritage.mixes, ...named] } });
      return [];
    }
    // The class has the member, and its author chose to leave it out.
    if (hidden?.privacy.internal || hidden?.privacy.ignored) return [];
    return dropped.map((slot) => problem("unmet-implements", slot.at, owner.name, causeOf(fault)));
  }

  /** `interface A extends B` where they disagree on a member: `A` takes the rest of `B`. */
  #omitFromMixins(declaration: Declaration, fault: Fault): Problem[] | undefined {
    if (declaration.heritage.mixes.length === 0) return undefined;
    const { member: name } = fault.facts;
    const attempts = this.#omissions.get(declaration) ?? 0;
    this.#omissions.set(declaration, attempts + 1);
    if (name === undefined || attempts >= MOST_OMISSIONS)
      return this.#mendSupertype(declaration, declaration.heritage.mixes.at(-1)!, fault);
    const isOwn =
      this.members.value(declaration.instance, name) !== undefined || declaration.heritage.base !== undefined;
    for (const slot of declaration.heritage.mixes.slice(isOwn ? 0 : 1)) {
      slot.type = { kind: "library", name: { path: ["Omit"] }, args: [slot.type, { kind: "literal", value: name }] };
    }
    return [problem("incompatible-override", declaration.at, name, "it is declared as documented")];
  }
}

function makeProperty(member: Declaration): Problem[] {
  fitToProperty(member);
  return [];
}

function makeAccessor(member: Declaration): Problem[] {
  if (member.kind === "function") {
    const members = member.signatures.map((signature) => ({ kind: "call" as const, signature }));
    becomeVariable(member, inferredSlot(member.at, { kind: "object", members }));
    member.signatures = [];
  }
  fitToAccessor(member);
  return [];
}

function makeAbstract(declaration: Declaration): Problem[] | undefined {
  if (declaration.asClass.isAbstract) return undefined;
  update(declaration, { asClass: { isAbstract: true } });
  return [];
}
