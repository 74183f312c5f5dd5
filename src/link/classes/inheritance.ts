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
      const isUntyped = !hasWrittenType(member) && (member.asMember.assigned || member.comment.inherits);
      if (!inherited && side === "instance" && fromLibrary.has(member.name))
        return !isUntyped && member.privacy.access !== "private";
      const addsNothing = inherited && isUntyped && member.kind !== "function" && !addsSetter(member, inherited.member);
      if (inherited && ((addsNothing && isVisible(inherited.member)) || member.privacy.access === "private"))
        return false;
      const model = inherited ?? (side === "instance" ? ancestry.implemented(declaration, member.name) : undefined);
      if (model && (side === "instance" || member.comment.inherits)) takeUntypedParts(member, model);
      if (inherited) agreeOnKindAndAccess(member, inherited.member, side);
      return true;
    });
  }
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

function takeSignature(member: Declaration, own: Signature, inherited: Inherited): void {
  const signatures = inheritedSignatures(inherited).map((each) => ({ ...each, problems: undefined }));
  const takesAll = member.comment.inherits && !hasWrittenType(member);
  if (signatures.length > 1) {
    if (takesAll) member.signatures = signatures;
    return;
  }
  const [base] = signatures as [Signature];
  let tookAny = false;
  const take = (parameter: Parameter, index: number): Parameter => {
    const given = base.parameters[index];
    if (!given || !isUnwritten(parameter.type) || isUnwritten(given.type) || !given.rest !== !parameter.rest)
      return parameter;
    if (parameter.type.origin === "inferred" && !member.comment.inherits) return parameter;
    tookAny = true;
    return { ...parameter, type: given.type, optional: parameter.optional || given.optional };
  };
  const isForwarding = takesAll && own.parameters.at(-1)?.rest && !base.parameters.at(-1)?.rest;
  own.parameters = (isForwarding ? own.parameters.slice(0, -1) : own.parameters).map(take);
  const { length } = own.parameters;
  if (takesAll && !own.parameters.at(-1)?.rest)
    own.parameters.push(
      ...base.parameters.slice(length).filter(({ name }) => !own.parameters.some((each) => each.name === name)),
    );
  const { returns } = own;
  if (
    returns &&
    isUnwritten(returns) &&
    !isKeyword(returns, "this") &&
    base.returns &&
    !isUnwritten(base.returns) &&
    !isKeyword(base.returns, "any")
  ) {
    const type = own.async ? promised(base.returns) : base.returns;
    // Of a base's choices, the override's own code may return only some.
    const mayNarrow = returns.hole && unionMembers(type).length > 1 && base.typeParameters.length === 0;
    if (mayNarrow) Object.assign(returns, { type: bare(type), hole: { ...returns.hole, refines: true } });
    else if (member.comment.inherits)
      own.returns = own.async ? { ...returns, hole: undefined, origin: "written", type } : type;
    // The inherited type is used unless inference finds a better one.
    else if (returns.hole && base.typeParameters.length === 0) returns.type = bare(type);
    tookAny ||= member.comment.inherits === true;
  }
  if (tookAny || takesAll)
    own.typeParameters = [
      ...own.typeParameters,
      ...base.typeParameters.filter(({ name }) => !own.typeParameters.some((each) => each.name === name)),
    ];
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
