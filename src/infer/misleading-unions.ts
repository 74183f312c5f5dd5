// The unions of a classic file that would refuse right programs.
import { isKeyword, isPlatformType, unionMembers } from "../model/build-types.js";
import type { Choice } from "../model/flow.js";
import type { TypeNode } from "../model/types.js";
import { awaited, isNothing } from "./flowed-types.js";

/** The shapes of one function's result are alike enough to be read as a union. */
function kindOf(type: TypeNode): unknown {
  if (type.kind === "literal") return typeof type.value;
  if (type.kind === "keyword") return type.name;
  return type.kind === "declared" ? (type.declaration.home.owner ?? type.declaration) : type.kind;
}

/** `value` at once, or a promise of it. */
function mixesPromises(parts: TypeNode[]): boolean {
  const values = parts.flatMap(unionMembers).filter((each) => !isNothing(each));
  return new Set(values.map((each) => isPlatformType(each, "Promise"))).size > 1;
}

/** The caller knows which kind its arguments choose, and a union would make it ask. */
export function isChosenByCaller(parts: TypeNode[], choice: Choice): boolean {
  if (mixesPromises(parts)) return true;
  const members = parts.flatMap(unionMembers).flatMap(awaited).flatMap(unionMembers);
  const kinds = new Set(members.filter((each) => !isNothing(each)).map(kindOf));
  if (kinds.size !== 1) return kinds.size > 1;
  return choice === "callback" && members.some((each) => isKeyword(each, "undefined", "void"));
}

/** A function's or an object's form is true of that one value, so it cannot stand for an untyped one beside it. */
export const isOneValuesForm = (type: TypeNode): boolean =>
  type.kind === "function" || (type.kind === "object" && type.members.some(({ kind }) => kind !== "index"));
