// The types of values that flow into a slot: from the model where that is plain, and else as a hole.
import { anyType, holeSlot, keyword, selfType, typeOfDeclared, unionOf } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Delivery, Value } from "../../model/flow.js";
import { isSameType } from "../../model/same-type.js";
import type { Position } from "../../model/source.js";
import type { Hole, Parameter, Signature, TypeNode } from "../../model/types.js";
import { isBindable, uniqueName } from "../../model/names.js";

/** The code that some values stand in. */
export interface Giver {
  at: Position;
  text: string;
  /** The type of its `this`, if it has an owner. */
  self: TypeNode | undefined;
}

export function typeOfThis(declaration: Declaration): TypeNode | undefined {
  if (declaration.kind === "class") return selfType(declaration);
  const { owner, side } = declaration.home;
  if (!owner || owner.naming.anonymous) return undefined;
  return side === "instance" ? selfType(owner) : typeOfDeclared(owner);
}

/** A hole whose slot keeps its type unless the code tells more. */
export function holeFor(values: Value[], orUndefined: boolean): Hole {
  const isWhole = values.every(({ form }) => form === "whole object" || form === "nothing");
  // Several values may be the same variable.
  const later = new Map(values.flatMap(({ laterValues = [] }) => laterValues.map((each) => [each.start, each])));
  const ranges = [...values.map(({ start, end }) => ({ start, end })), ...later.values()];
  const addedKeys = values.flatMap((each) => each.addedKeys ?? []);
  return { kind: "values", ranges, orUndefined, addedKeys, flow: { isWhole } };
}

/** The function that takes what these calls give it. */
export function receivingSignature(calls: Delivery[], giver: Giver, returns: TypeNode): Signature {
  const count = Math.max(0, ...calls.map(({ args }) => args.length));
  const taken = new Set<string>();
  const parameters = Array.from({ length: count }, (_unused, position): Parameter => {
    const given = decidingCalls(calls, position).map(({ args }) => args[position]);
    // A parameter that is named like a class would hide it from its own type, `typeof Loom`.
    const wanted = nameAmong(given, giver)?.replace(/^\p{Lu}.*/u, (each) => `the${each}`);
    const name = uniqueName(wanted ?? `arg${position}`, (each) => taken.has(each));
    taken.add(name);
    return { name, type: typeOfValues(given, giver) };
  });
  const receivers = calls.map(({ receiver }) => receiver);
  const receiver = receivers.some(Boolean) ? typeOfValues(receivers, giver) : undefined;
  return { typeParameters: [], receiver, parameters, returns };
}

/** Beside `done(null, result)`, the call `done(error)` says nothing of the result, which is read only without an error. */
function decidingCalls(calls: Delivery[], position: number): Delivery[] {
  const succeeds = ({ args }: Delivery): boolean => args[0]?.form === "nothing";
  if (position === 0 || !calls.some(succeeds)) return calls;
  return calls.filter((call) => succeeds(call) || (call.args[position] && call.args[position].form !== "nothing"));
}

/** The first value that is a variable lends its name. */
function nameAmong(values: (Value | undefined)[], { text }: Giver): string | undefined {
  const names = values.flatMap((value) =>
    value && !value.form && !value.type ? text.slice(value.start, value.end) : [],
  );
  return names.find(isBindable);
}

/** A value that is `undefined` stands for a call that gives none. */
function typeOfValues(all: (Value | undefined)[], { at, self }: Giver): TypeNode {
  const values = all.filter((each) => each !== undefined);
  const orUndefined = values.length < all.length;
  if (values.every(({ form }) => form === "nothing")) return anyType();
  const plain = values.map(({ form, type }) => (form === "this" ? (self ?? anyType()) : type));
  if (!plain.every((each) => each !== undefined)) return holeSlot(at, holeFor(values, orUndefined));
  const distinct = plain.filter((type, index) => plain.findIndex((each) => isSameType(each, type)) === index);
  return unionOf([...distinct.map((type) => ({ ...type })), ...(orUndefined ? [keyword("undefined")] : [])]);
}
