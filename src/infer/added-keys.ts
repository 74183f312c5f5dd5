// The compiler does not see the keys that the code sets on a value before it hands that out.
import { findInherited, libraryAncestor, type Names } from "../link/index.js";
import {
  anyType,
  intersectionOf,
  isKeyword,
  isPlatformType,
  keyword,
  tableOf,
  unionMembers,
} from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { AddedKey } from "../model/flow.js";
import type { DeclaredType, Member, ObjectType, TypeNode } from "../model/types.js";

const SOME_ERROR = { name: "", message: "", stack: "" };

const isError = (type: TypeNode): boolean => isPlatformType(type, "Error", "RangeError", "SyntaxError", "TypeError");

export function withAddedKeys(
  type: TypeNode,
  keys: AddedKey[] | undefined,
  names: Names,
  isHidden: (key: AddedKey) => boolean,
): TypeNode {
  if (!keys?.length) return type;
  if (type.kind === "object") return filledObject(type, keys);
  const shown = keys.filter((key) => !isHidden(key));
  if (type.kind === "function") return filledBuiltIn(type, shown, () => {});
  if (isError(type)) return filledBuiltIn(type, shown, SOME_ERROR);
  const isInstance = type.kind === "declared" && !type.query && type.declaration.kind === "class";
  return isInstance ? extendedInstance(type, shown, names) : type;
}

/** `settings.logger = console` declares that member anew. Joined with the `null` that it starts as, it would be `never`. */
export function withoutReplacedKeys(type: TypeNode, { statics }: Declaration): TypeNode {
  if (type.kind !== "object" || statics.length === 0) return type;
  const isReplaced = (member: Member): boolean =>
    member.kind === "property" &&
    isKeyword(member.type, "null", "undefined", "string", "number", "boolean") &&
    statics.some(({ name, kind }) => name === member.name && kind !== "typedef");
  return { ...type, members: type.members.filter((each) => !isReplaced(each)) };
}

/** `Shape & { label: any }`. A library's base may have the key already, with a better type. */
function extendedInstance(type: DeclaredType, keys: AddedKey[], { entities: { members } }: Names): TypeNode {
  const owner = type.declaration;
  if (keys.some(({ name }) => name === undefined)) return intersectionOf([type, tableOf(anyType())]);
  const base = libraryAncestor(owner);
  if (base && !isError(base)) return type;
  const isNew = (name: string): boolean =>
    !name.startsWith("_") &&
    !(base && name in SOME_ERROR) &&
    !members.value(owner.instance, name) &&
    !findInherited(members, owner, "instance", name, true);
  const added = keys.flatMap(({ name }): Member[] =>
    name !== undefined && isNew(name) ? [{ kind: "property", name, optional: true, type: anyType() }] : [],
  );
  return added.length > 0 ? intersectionOf([type, { kind: "object", members: added }]) : type;
}

function filledObject(type: ObjectType, keys: AddedKey[]): TypeNode {
  const missing = new Map(keys.map((key) => [key.name, key.isConditional]));
  const isOpen = missing.delete(undefined);
  const changing = new Set(keys.filter(({ changesKind }) => changesKind).map(({ name }) => name));
  const members = type.members.map((member): Member => {
    if (member.kind === "index" || !("name" in member)) return member;
    const isSet = isOpen || missing.has(member.name);
    const isConditional = missing.get(member.name);
    missing.delete(member.name);
    if (member.kind !== "property") return member;
    const startsEmpty = unionMembers(member.type).every((each) => isKeyword(each, "null", "undefined"));
    return {
      ...member,
      type: (isSet && startsEmpty) || changing.has(member.name) ? anyType() : member.type,
      optional: isConditional || member.optional,
    };
  });
  for (const [name, optional] of missing) members.push({ kind: "property", name: name!, optional, type: anyType() });
  if (isOpen && !members.some(({ kind }) => kind === "index"))
    members.push({ kind: "index", name: "key", key: keyword("string"), type: anyType() });
  return { ...type, members };
}

/** `Error & { code: any }`. The `sample` has the keys that the type declares already, and better. */
function filledBuiltIn(type: TypeNode, keys: AddedKey[], sample: object): TypeNode {
  const isNew = (name: string): boolean => !name.startsWith("_") && !(name in sample) && name !== "prototype";
  const members = keys.flatMap(({ name }): Member[] =>
    name !== undefined && isNew(name) ? [{ kind: "property", name, type: anyType() }] : [],
  );
  return members.length > 0 ? intersectionOf([type, { kind: "object", members }]) : type;
}
