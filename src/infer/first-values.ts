// The compiler types an object by how it starts. In a classic file, `{}` and `null` are there to be filled.
import { anyType, arrayOf, isKeyword, tableOf, unionOf } from "../model/build-types.js";
import type { Member, Signature, TypeNode } from "../model/types.js";
import { mapChildren } from "../model/walk.js";
import type { OpenSlot } from "./holes.js";

/** Opens each `{}` that consumers read straight from `type`: its keys, its items and its result. */
export function withPartsOpened(type: TypeNode): TypeNode {
  if (type.kind === "object") return { ...type, members: type.members.filter(isKey).map(withTableOpened) };
  if (type.kind === "array") return arrayOf(withEmptyOpened(type.element));
  return type.kind === "function" ? { ...type, signature: withResultOpened(type.signature) } : type;
}

/** An instance's field, whose object code anywhere may change. */
export const holdsState = ({ slot, hole, declaration }: OpenSlot): boolean =>
  declaration.type === slot && declaration.kind === "variable" && declaration.home.side === "instance" && !hole.flow;

/** `{ pending: null }` is only how such an object starts. */
export function withNullsOpened(type: TypeNode): TypeNode {
  if (type.kind === "union") return mapChildren(type, withNullsOpened);
  if (type.kind !== "object") return type;
  const opened = (member: Member): Member => {
    if (member.kind !== "property" || member.readonly) return member;
    return { ...member, type: isKeyword(member.type, "null") ? anyType() : withNullsOpened(member.type) };
  };
  return { ...type, members: type.members.map(opened) };
}

/** A key that starts as `{}` is a table, as a field is. */
function withTableOpened(member: Member): Member {
  if (member.kind === "method" || member.kind === "call")
    return { ...member, signature: withResultOpened(member.signature) };
  return member.kind === "property" ? { ...member, type: withEmptyOpened(member.type) } : member;
}

const withResultOpened = (signature: Signature): Signature => ({
  ...signature,
  returns: signature.returns && withEmptyOpened(signature.returns),
});

/** `{ __proto__: null }` has no key of that name. */
const isKey = (member: Member): boolean => member.kind !== "property" || member.name !== "__proto__";

/** `{}` would refuse every key. */
export function withEmptyOpened(type: TypeNode): TypeNode {
  const choices = type.kind === "union" ? type.types : [type];
  const absent = choices.filter((each) => isKeyword(each, "null", "undefined"));
  const empty = choices.filter((each) => each.kind === "object" && each.members.length === 0);
  return empty.length > 0 && choices.length === absent.length + empty.length
    ? unionOf([tableOf(anyType()), ...absent])
    : type;
}

/** Other holes treat `{}` in their own way, or get its keys from elsewhere. */
export const opensTable = ({ hole, declaration }: OpenSlot): boolean =>
  !hole.flow && !hole.addedKeys?.length && declaration.statics.length === 0;
