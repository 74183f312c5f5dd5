// One type for a slot that has none, from the types of all its values.
import { promised } from "../link/index.js";
import { anyType, arrayOf, isKeyword, keyword, tableOf, unionMembers, unionOf } from "../model/build-types.js";
import { isSameType } from "../model/same-type.js";
import type { TypeNode } from "../model/types.js";
import { someType } from "../model/walk.js";
import type { OpenSlot } from "./holes.js";
import { isChosenByCaller, isOneValuesForm } from "./misleading-unions.js";

export const isNever = (type: TypeNode): boolean => isKeyword(type, "never");

const isAny = (type: TypeNode): boolean => isKeyword(type, "any");

export function combinedType(parts: TypeNode[], open: OpenSlot, isClassic: boolean): TypeNode {
  const { slot, hole, declaration, resultOf, fallback } = open;
  // A method that only throws is there to be overridden.
  if (resultOf && declaration.home.owner && parts.every(isNever)) return keyword("void");
  // `this.x = this.x + 1` says nothing, where another assignment does. But `null` alone is only a start.
  const known = parts.filter((each) => !isAny(each));
  const choices = known.flatMap(unionMembers);
  const hasUntyped = known.length < parts.length;
  if (hasUntyped && hole.needsAll) return fallback;
  if (hasUntyped && isClassic && choices.some(isOneValuesForm)) return hole.refines ? fallback : anyType();

  const isOnlyStart =
    (hole.kind === "values" || slot.ifLost) && choices.every((each) => isKeyword(each, "null", "undefined"));
  const isVaguer = hole.refines && parts.some((part) => someType(part, isAny));
  const isMisleading = isClassic && hole.choice && isChosenByCaller(known, hole.choice);
  if (known.length === 0 || isOnlyStart || isVaguer || isMisleading)
    return resultOf?.async ? promised(fallback) : fallback;
  if (hole.kind !== "values") return joined(known);
  if (hole.heldIn) return (hole.heldIn === "list" ? arrayOf : tableOf)(joined(known));
  return joined(hole.orUndefined ? [...known, keyword("undefined")] : known);
}

/** The union of the types of several values, as one would write it: each once, and `null` and `undefined` last. */
function joined(types: TypeNode[]): TypeNode {
  if (types.length === 1) return types[0]!;
  const members = unionMembers(unionOf(types));
  const isRepeated = (type: TypeNode, index: number): boolean =>
    type.kind === "literal"
      ? members.some((each) => isKeyword(each, typeof type.value))
      : members.slice(Math.max(0, index - 50), index).some((each) => isSameType(each, type));
  const rank = (type: TypeNode): number => (isKeyword(type, "undefined") ? 2 : isKeyword(type, "null") ? 1 : 0);
  return unionOf(members.filter((type, index) => !isRepeated(type, index)).sort((a, b) => rank(a) - rank(b)));
}
