// Makes the members of a class agree with those that it inherits.
import { bare, isKeyword, unionMembers } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, NameIndex, type Side, update } from "../../model/declarations.js";
import { attachMember } from "../../model/homes.js";
import { becomeAccessor, becomeField } from "../../model/kinds.js";
import type { Parameter, Signature, Slot, TypeNode } from "../../model/types.js";
import { substitute } from "../../model/walk.js";
import { type Ancestry, type Inherited, inheritedConstructor, inheritedSignatures } from "./ancestry.js";
import { promised } from "../names/type-linker.js";
import { baseOf } from "./heritage.js";

/** Bases must be done before their subclasses. */
export function fitToBase(ancestry: Ancestry, declaration: Declaration): void {
  const fromLibrary = ancestry.enter(declaration);
  if (!declaration.heritage.base && declaration.heritage.implements.length === 0) return;
  if (declaration.comment.inherits) takeConstructor(declaration);
  for (const side of ["instance", "statics"] as const) {
    declaration[side] = declaration[side].filter((member) => {
      const inherited = ancestry.inherited(declaration, side, member.name);
      if (inherited) return fitToInherited(member, inherited, side);
      if (side === "statics") return true;
      if (fromLibrary.has(member.name))
        return !onlyRestates(member) && !isOnlyDescribed(member) && member.privacy.access !== "private";
      const implemented = ancestry.implemented(declaration, member.name);
      if (implemented) takeUntypedParts(member, implemented);
      return true;
    });
  }
}

/** Returns whether the subclass should still declare the member. */
function fitToInherited(member: Declaration, inherited: Inherited, side: Side): boolean {
  const base = inherited.member;
  const addsNothing = onlyRestates(member) && member.kind !== "function" && !addsSetter(member, base);
  if (addsNothing && isVisible(base)) return false;
  if (isOnlyDescribed(member) && base.kind === "function" && isVisible(base)) {
    member.signatures = inheritedSignatures(inherited).map((each) => ({
      ...each,
      doc: member.doc ?? each.doc,
      problems: undefined,
    }));
  }
  // Setting a hidden field of the base does not publish it.
  if (addsNothing && !member.comment.exists) return false;
  const keepsAccess = member.comment.inherits && !member.comment.saysPublic && !member.privacy.access;
  if (keepsAccess) update(member, { privacy: { access: base.privacy.access } });
  // TypeScript lets no subclass make an inherited member private.
  if (member.privacy.access === "private") return false;
  if (side === "instance" || member.comment.inherits) takeUntypedParts(member, inherited);
  agreeOnKindAndAccess(member, base, side);
  return true;
}

/** Whether a member has no written type, and is only assigned to or marked as inherited. */
function onlyRestates(member: Declaration): boolean {
  return (member.asMember.assigned === true || member.comment.inherits === true) && !hasWrittenType(member);
}

/** `@method Model#on` with no code, no parameter and no result only lists an inherited method in the manual. */
function isOnlyDescribed(member: Declaration): boolean {
  const { kind, comment, signatures } = member;
  const hasParameters = signatures.some(({ parameters }) => parameters.length > 0);
  return kind === "function" && comment.virtual === true && !hasParameters && !hasWrittenType(member);
}

/** JSDoc takes a member that names no side for a static. A subclass that has it on its instances shows otherwise. */
export function moveToInstance(members: NameIndex, subclass: Declaration): void {
  const base = baseOf(subclass);
  for (const member of base?.statics.filter(({ asMember }) => asMember.hasNoSide) ?? []) {
    if (!members.value(subclass.instance, member.name) || members.value(subclass.statics, member.name)) continue;
    base!.statics = base!.statics.filter((each) => each !== member);
    attachMember(base!, "instance", member);
  }
}

function takeConstructor(declaration: Declaration): void {
  const inherited = inheritedConstructor(declaration);
  const [own, ...overloads] = declaration.signatures;
  if (!own || overloads.length) return;
  // With no constructor of its own, a class has its base's, even where that is the platform's.
  const [first] = own.parameters;
  const isForwarding = first?.rest && isUnwritten(first.type) && !own.doc?.text;
  if (
    isForwarding &&
    !declaration.asClass.callable &&
    !inherited?.member.asClass.constructorAccess &&
    !inherited?.member.asClass.hidesConstructor
  )
    declaration.signatures = [];
  else if (inherited && hasWrittenType(inherited.member)) takeSignature(declaration, own, inherited);
}

const addsSetter = ({ setter }: Declaration, base: Declaration): boolean =>
  setter !== undefined && (base.readonly === true || (base.kind === "accessor" && !base.setter));

const isVisible = ({ privacy }: Declaration): boolean => privacy.access !== "private" && !privacy.ignored;

const isUnwritten = (type: TypeNode): type is Slot => type.kind === "slot" && type.origin !== "written";

function takeUntypedParts(member: Declaration, inherited: Inherited): void {
  const { member: model, args } = inherited;
  if (member.kind !== "function") {
    if (!member.comment.inherits || hasWrittenType(member) || model.type?.origin !== "written") return;
    member.type = substitute(model.type, args) as Slot;
    if (member.setter && isUnwritten(member.setter)) member.setter = member.type;
    return;
  }
  const [own, ...overloads] = member.signatures;
  if (!own || overloads.length || model.kind !== "function" || !hasWrittenType(model)) return;
  takeSignature(member, own, inherited);
}

/** Fills what an override's signature, `own`, leaves untyped from the signature that it overrides. */
function takeSignature(member: Declaration, own: Signature, inherited: Inherited): void {
  const signatures = inheritedSignatures(inherited).map((each) => ({ ...each, problems: undefined }));
  const isTagged = member.comment.inherits === true;
  const takesAll = isTagged && !hasWrittenType(member);
  if (signatures.length > 1) {
    if (takesAll) member.signatures = signatures;
    return;
  }
  const [base] = signatures as [Signature];
  // `(...args)` only forwards what the base lists.
  if (takesAll && endsInRest(own) && !endsInRest(base)) own.parameters = own.parameters.slice(0, -1);
  const tookParameter = takeParameterTypes(own, base, isTagged);
  if (takesAll && !endsInRest(own))
    own.parameters = withMissing(own.parameters, base.parameters.slice(own.parameters.length));
  const tookResult = takeResult(own, base, isTagged);
  if (takesAll || tookParameter || (tookResult && isTagged))
    own.typeParameters = withMissing(own.typeParameters, base.typeParameters);
}

const endsInRest = ({ parameters }: Signature): boolean => parameters.at(-1)?.rest === true;

/** A list, and then those of the others whose names it lacks. */
function withMissing<T extends { name: string }>(own: T[], others: T[]): T[] {
  return [...own, ...others.filter(({ name }) => !own.some((each) => each.name === name))];
}

/** Returns whether any parameter took a type. `isTagged` says that the override has `@inheritdoc` or `@override`. */
function takeParameterTypes(own: Signature, base: Signature, isTagged: boolean): boolean {
  const before = own.parameters;
  own.parameters = before.map((parameter, index): Parameter => {
    const given = base.parameters[index];
    if (!given || isUnwritten(given.type) || !given.rest !== !parameter.rest) return parameter;
    if (!isUnwritten(parameter.type)) return parameter;
    // The type of a default value gives way only to a tag that asks for the base's.
    if (parameter.type.origin === "inferred" && !isTagged) return parameter;
    return { ...parameter, type: given.type, optional: parameter.optional || given.optional };
  });
  return own.parameters.some((parameter, index) => parameter !== before[index]);
}

/** Returns whether the base has a written result where the override has none. */
function takeResult(own: Signature, base: Signature, isTagged: boolean): boolean {
  const { returns } = own;
  if (!returns || !isUnwritten(returns) || isKeyword(returns, "this")) return false;
  if (!base.returns || isUnwritten(base.returns) || isKeyword(base.returns, "any")) return false;
  const type = own.async ? promised(base.returns) : base.returns;
  const hole = base.typeParameters.length === 0 ? returns.hole : undefined;
  if (hole && unionMembers(type).length > 1) {
    // Of a base's choices, the override's own code may return only some.
    returns.type = bare(type);
    returns.hole = { ...hole, refines: true };
  } else if (isTagged) {
    own.returns = own.async ? { ...returns, hole: undefined, origin: "written", type } : type;
  } else if (hole) {
    // The inherited type is used unless inference finds a better one.
    returns.type = bare(type);
  }
  return true;
}

/** JavaScript lets a member change its kind and its access down the chain. TypeScript does not. */
function agreeOnKindAndAccess(member: Declaration, base: Declaration, side: Side): void {
  if (base.privacy.access === "private") update(base, { privacy: { ignored: true } });
  if (member.privacy.access === "protected" && !base.privacy.access) update(member, { privacy: { access: undefined } });
  if (side === "statics" || !isVisible(base)) return;
  const isBaseMethod = base.kind === "function" && !base.asMember.isProperty && base.statics.length === 0;
  if (base.kind === "accessor") return fitToAccessor(member);
  if (member.kind === "accessor") fitToProperty(member);
  else if (member.kind === "function") update(member, { asMember: { isProperty: !isBaseMethod } });
}

export function fitToProperty(member: Declaration): void {
  if (member.kind === "function") update(member, { asMember: { isProperty: true } });
  else becomeField(member);
}

export function fitToAccessor(member: Declaration): void {
  if (member.kind === "function") update(member, { asMember: { isProperty: true } });
  if (member.kind === "variable") {
    becomeAccessor(member);
    member.setter = member.readonly ? undefined : member.type;
  }
}
