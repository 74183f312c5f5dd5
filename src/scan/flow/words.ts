import { bare, isKeyword, unionMembers } from "../../model/build-types.js";
import type { VagueWord } from "../../model/flow.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { isBareFunction, isBareName, isBareObject, isNamed } from "../tags/tag-types.js";

/** The word of a slot that is written `Object`, `Array`, `Object[]` or `Function`, with or without `null`. */
export function vagueWordOf(slot: Slot): VagueWord | undefined {
  return slot.origin === "written" ? wordOf(slot) : undefined;
}

/** The same for what an `async` function resolves to, which may be written inside `Promise<…>`. */
export function awaitedWordOf(slot: Slot): VagueWord | undefined {
  const type = bare(slot);
  const awaited = type.kind === "name" && isNamed(type, "Promise") ? type.args[0] : undefined;
  return awaited ? wordOf(awaited) : vagueWordOf(slot);
}

function wordOf(type: TypeNode): VagueWord | undefined {
  const [only, other] = unionMembers(type).filter((each) => !isKeyword(each, "null", "undefined"));
  if (!only || other) return undefined;
  if (isBareObject(only)) return "object";
  if (isBareFunction(only)) return "function";
  const listed = only.kind === "name" && isNamed(only, "Array") ? only.args[0] : undefined;
  const element = only.kind === "array" ? only.element : listed;
  return isBareName(only, "Array", "array") || (element && isBareObject(element)) ? "array" : undefined;
}
