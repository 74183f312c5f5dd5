// An options object that no comment spells out, from the keys that the code reads.
import {
  anyCall,
  anyType,
  anyValue,
  bare,
  isAnyValue,
  isKeyword,
  keyword,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { Flow } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import type { Member, ObjectType, Slot, TypeNode } from "../../model/types.js";

type Property = Member & { kind: "property" };

/** A key of a function that the object is passed to. With `isTyped`, its type binds the caller too. */
export interface TakenKey {
  member: Property;
  isTyped: boolean;
}

const nothing = (): TypeNode[] => [keyword("null"), keyword("undefined")];

/** The object stays open, since the code may hand it on, and a caller may share it with other functions. */
export function typeOptions(slot: Slot, flow: Flow & { kind: "options" }, taken: TakenKey[]): void {
  const choices = unionMembers(slot);
  if (!choices.every((each) => isKeyword(each, "any", "object", "null", "undefined"))) return;
  const takenByName = new Map<string, TakenKey[]>();
  for (const key of taken) append(takenByName, key.member.name, key);
  const members = flow.keys.map(({ name, type, mayBeFunction }): Member => {
    const takesFunction = mayBeFunction || takenByName.get(name)?.some(({ member }) => mayHoldFunction(member.type));
    const open = takesFunction ? anyValue() : anyType();
    return { kind: "property", name, optional: true, type: type ? unionOf([{ ...type }, ...nothing()]) : open };
  });
  // What the code reads or sets itself, it may convert on the way.
  for (const name of [...flow.keys.map((key) => key.name), ...flow.setKeys]) takenByName.delete(name);
  members.push(...Array.from(takenByName.values(), keyOfCallees));
  if (members.length === 0) return;

  members.push({ kind: "index", name: "key", key: keyword("string"), type: anyType() });
  const absent = flow.mayBeNull ? nothing() : choices.filter((each) => isKeyword(each, "null", "undefined"));
  slot.type = unionOf([{ kind: "object", members }, ...(flow.mayBeFunction ? [anyCall()] : []), ...absent]);
  slot.isFromUse = !flow.mayBeFunction && flow.keys.some(({ type }) => type);
}

function keyOfCallees(keys: TakenKey[]): Member {
  const { name, doc, type } = keys[0]!.member;
  const isAgreed = keys.every(({ member, isTyped }) => isTyped && isSameType(member.type, type));
  const open = keys.some(({ member }) => mayHoldFunction(member.type)) ? anyValue() : anyType();
  const agreed = unionOf([...unionMembers(type), keyword("undefined")]);
  return { kind: "property", name, doc, optional: true, type: isAgreed ? agreed : open };
}

/** The object types among a type's choices, also behind a typedef. */
export function shapesIn(type: TypeNode): ObjectType[] {
  return unionMembers(type).flatMap((each) => {
    const isTypedef = each.kind === "declared" && !each.query && each.declaration.kind === "typedef";
    const shape = isTypedef && each.declaration.type ? bare(each.declaration.type) : each;
    return shape.kind === "object" && shape.members.length > 0 ? [shape] : [];
  });
}

export const isFunctionType = (type: TypeNode): boolean =>
  type.kind === "function" || (type.kind === "declared" && type.declaration.type?.type.kind === "function");

const mayBeFunction = (type: TypeNode): boolean => isAnyValue(type) || unionMembers(type).some(isFunctionType);

/** It takes a function, or a list or an object with one. */
export function mayHoldFunction(type: TypeNode): boolean {
  const items = unionMembers(type).flatMap((each) => (each.kind === "array" ? each.element : []));
  const keys = shapesIn(type).flatMap(({ members }) =>
    members.flatMap((each) => (each.kind === "property" ? each.type : [])),
  );
  return [type, ...items, ...keys].some(mayBeFunction);
}
