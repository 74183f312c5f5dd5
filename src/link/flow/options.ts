// An options object that no comment spells out, from the keys that the code reads.
import {
  anyCall,
  anyType,
  anyValue,
  bare,
  isKeyword,
  keyword,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { Flow, OptionKey } from "../../model/flow.js";
import { append } from "../../model/lists.js";
import { isSameType } from "../../model/same-type.js";
import type { Member, ObjectType, Slot, TypeNode } from "../../model/types.js";
import { isMarkedHidden, withoutText } from "./hidden.js";

type Property = Member & { kind: "property" };

/** A key of a function that the object is passed to. With `isTyped`, its type binds the caller too. */
export interface TakenKey {
  member: Property;
  isTyped: boolean;
}

const isNothing = (type: TypeNode): boolean => isKeyword(type, "null", "undefined");
const nothing = (): TypeNode[] => [keyword("null"), keyword("undefined")];

/** The object stays open, since the code may hand it on, and a caller may share it with other functions. */
export function typeOptions(slot: Slot, flow: Flow & { kind: "options" }, taken: TakenKey[]): void {
  const choices = unionMembers(slot);
  if (!choices.every((each) => isKeyword(each, "any", "object", "null", "undefined"))) return;
  const takenByName = new Map<string, TakenKey[]>();
  for (const key of taken) append(takenByName, key.member.name, key);
  const members = flow.keys.map((key) => ownKey(key, takenByName.get(key.name) ?? []));
  // What the code reads or sets itself, it may convert on the way.
  for (const name of [...flow.keys.map((key) => key.name), ...flow.setKeys]) takenByName.delete(name);
  members.push(...Array.from(takenByName.values(), keyOfCallees));
  if (members.length === 0) return;

  members.push({
    kind: "index",
    name: "key",
    key: keyword("string"),
    type: anyType(),
    takesCallbacks: flow.isHandedOn,
  });
  const absent = flow.mayBeNull ? nothing() : choices.filter(isNothing);
  slot.type = unionOf([{ kind: "object", members }, ...(flow.mayBeFunction ? [anyCall()] : []), ...absent]);
  slot.isFromUse = !flow.mayBeFunction && flow.keys.some(({ type }) => type);
}

/** A default types a key, unless a callee takes more for it. */
function ownKey({ name, type, mayBeFunction }: OptionKey, taken: TakenKey[]): Member {
  const theirs = taken.flatMap(({ member }) => unionMembers(member.type));
  const isAgreed = type && theirs.every((each) => isNothing(each) || isKeyword(each, "any") || isSameType(each, type));
  const open = mayBeFunction || taken.some(({ member }) => mayHoldFunction(member.type)) ? anyValue() : anyType();
  return { kind: "property", name, optional: true, type: isAgreed ? unionOf([{ ...type }, ...nothing()]) : open };
}

function keyOfCallees(keys: TakenKey[]): Member {
  const { name, doc, type } = keys[0]!.member;
  const isAgreed = keys.every(({ member, isTyped }) => isTyped && isSameType(member.type, type));
  const open = keys.some(({ member }) => mayHoldFunction(member.type)) ? anyValue() : anyType();
  const agreed = unionOf([...unionMembers(type), keyword("undefined")]);
  return { kind: "property", name, doc, optional: true, type: isAgreed ? agreed : open };
}

/** Nothing where a place takes other kinds of value too, which a caller may then pass on. */
export function onlyShapeOf(type: TypeNode): ObjectType | undefined {
  const choices = unionMembers(type).filter((each) => !isNothing(each) && !isFunctionType(each));
  const [only, other] = choices;
  if (!only || other) return undefined;
  const isHidden = only.kind === "declared" && isMarkedHidden(only.declaration);
  const [shape] = shapesIn(only);
  return shape && isHidden ? (withoutText(shape) as ObjectType) : shape;
}

/** The object types among a type's choices, also behind a typedef. */
function shapesIn(type: TypeNode): ObjectType[] {
  return unionMembers(type).flatMap((each) => {
    const isTypedef = each.kind === "declared" && !each.query && each.declaration.kind === "typedef";
    const shape = isTypedef && each.declaration.type ? bare(each.declaration.type) : each;
    return shape.kind === "object" && shape.members.length > 0 ? [shape] : [];
  });
}

export const isFunctionType = (type: TypeNode): boolean =>
  type.kind === "function" || (type.kind === "declared" && type.declaration.type?.type.kind === "function");

const mayBeFunction = (type: TypeNode): boolean => unionMembers(type).some(isFunctionType);

/** It takes a function, or a list or an object with one. */
export function mayHoldFunction(type: TypeNode): boolean {
  const items = unionMembers(type).flatMap((each) => (each.kind === "array" ? each.element : []));
  const keys = shapesIn(type).flatMap(({ members }) =>
    members.flatMap((each) => (each.kind === "property" ? each.type : [])),
  );
  return [type, ...items, ...keys].some(mayBeFunction);
}
