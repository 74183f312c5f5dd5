import { declaredType, inferredSlot, keyword, selfType, typeOfDeclared, unwrittenSlot } from "./build-types.js";
import {
  copyWith,
  createDeclaration,
  type Declaration,
  hasHome,
  isValue,
  type Place,
  type Side,
  update,
} from "./declarations.js";
import type { MemberFilter } from "./formula.js";
import type { Project, Source } from "./project.js";
import type { Position } from "./source.js";

/** Sets the `home` of a declaration and of its members: their file, owner and side. */
export function setHome(declaration: Declaration, file: string, owner?: Declaration, side?: Side): void {
  declaration.home = { file, owner, side };
  for (const member of declaration.statics) setHome(member, file, declaration, "statics");
  for (const member of declaration.instance) setHome(member, file, declaration, "instance");
}

export function setAllHomes(project: Project): void {
  for (const { file, module } of project.values())
    for (const declaration of module.declarations) setHome(declaration, file);
}

/** Adds a member to an owner that has its `home` already. */
export function attachMember(owner: Declaration, side: Side, member: Declaration): Declaration {
  owner[side].push(member);
  setHome(member, owner.home.file, owner, side);
  return member;
}

const ANY_NAME = "[key: string]";

/** Whether the object, or the class, takes any name. */
export const isOpen = ({ declaration, side }: Place): boolean =>
  declaration[side].some(({ name }) => name === ANY_NAME);

export const anyNameMember = (at: Position): Declaration =>
  createDeclaration("variable", ANY_NAME, at, { computed: keyword("string"), type: unwrittenSlot(at) });

export const anyIndexMember = (at: Position): Declaration =>
  createDeclaration("variable", "[key: number]", at, { computed: keyword("number"), type: unwrittenSlot(at) });

/** Lets an object or a class take any name. That is a member, so it is mixed in and counted like any other. */
export function leaveOpen(place: Place, at: Position): void {
  if (isOpen(place)) return;
  const { declaration, side } = place;
  const member = anyNameMember(at);
  if (hasHome(declaration)) attachMember(declaration, side, member);
  else declaration[side].push(member);
}

/** Adds a generated declaration to the top of a file. */
export function addHelper({ file, module }: Source, declaration: Declaration): Declaration {
  module.declarations.push(update(declaration, { naming: { anonymous: true } }));
  setHome(declaration, file);
  return declaration;
}

/** A typedef that stands for a type which is declared elsewhere. */
export function forwardingType(type: Declaration, name: string = type.name): Declaration {
  const { at, doc, typeParameters, privacy } = type;
  return createDeclaration("typedef", name, at, {
    doc,
    typeParameters,
    privacy,
    type: inferredSlot(at, selfType(type)),
  });
}

/** A copy that can stand under another owner or name. It shares its types with the original. */
export function copyOf(member: Declaration, name: string = member.name): Declaration {
  return copyWith(member, {
    name,
    statics: member.statics.map((each) => copyOf(each)),
    instance: member.instance.map((each) => copyOf(each)),
    naming: { longnames: undefined },
  });
}

/**
 * Only a namespace can hold a class, an enum or a type, and there is none on an instance or under a variable. These
 * move to the top of the file, and the member takes their type.
 */
export function hoistUnnestable(source: Source): void {
  const visit = (owner: Declaration, canNest: boolean): void => {
    for (const side of ["statics", "instance"] as const) {
      const holdsValues =
        canNest && side === "statics" && !["variable", "accessor"].includes(owner.kind) && !owner.value.isOpenValue;
      const staying = owner[side].flatMap((member) => {
        const mustMove = isValue(member)
          ? (member.kind === "class" || member.kind === "enum") && !holdsValues
          : !canNest || side === "instance";
        visit(member, mustMove || holdsValues || !isValue(member));
        if (!mustMove) return [member];
        source.module.declarations.push(member);
        setHome(member, source.file);
        if (!isValue(member)) return [];
        const { name, at, doc, privacy } = member;
        const type = inferredSlot(at, typeOfDeclared(member));
        return [
          createDeclaration("variable", name, at, {
            doc,
            privacy,
            type,
            home: { file: source.file, owner, side },
          }),
          ...(canNest && side === "statics" ? [typeLeftOn(owner, member)] : []),
        ];
      });
      owner[side] = staying;
    }
  };
  for (const declaration of source.module.declarations.slice())
    if (declaration.kind !== "handwritten") visit(declaration, true);
}

/** The type that stays on the owner of a hoisted class or enum. An enum's members are types too. */
function typeLeftOn(owner: Declaration, hoisted: Declaration): Declaration {
  const type: Declaration = { ...forwardingType(hoisted), home: { file: hoisted.home.file, owner, side: "statics" } };
  for (const member of hoisted.statics)
    if (member.asMember.enumerated) attachMember(type, "statics", forwardingType(member));
  return type;
}

/** Notes that code copies the members of `source` to `target`. */
export function mixInto(target: Place, source: Place, at: Position, filter?: MemberFilter): void {
  const type = source.side === "instance" ? declaredType(source.declaration) : typeOfDeclared(source.declaration);
  const { declaration, side } = target;
  const slot = { ...inferredSlot(at, type), filter };
  const { mixes, staticMixes = [] } = declaration.heritage;
  if (side === "instance") mixes.push(slot);
  else update(declaration, { heritage: { staticMixes: [...staticMixes, slot] } });
}
