// The share of public parameters, results and properties that have a type.
import { someType } from "../model/walk.js";
import { takesAnyValue } from "../model/any-value.js";
import { anyType, bare, unionMembers } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { Position } from "../model/source.js";
import type { Signature, Slot, TypeNode } from "../model/types.js";
import type { Coverage, UntypedSlot } from "../model/result.js";
import { byPlace, type Locator } from "./locate.js";

export function coverageOf(kept: Declaration[], locator: Locator): Coverage {
  const { total, untyped } = countSlots(kept, locator);
  untyped.sort((a, b) => byPlace(a, b) || (`${a.name} ${a.cause}` < `${b.name} ${b.cause}` ? -1 : 1));
  // Rounded down, so that 100 means all.
  const percent = total === 0 ? 100 : Math.floor((1000 * (total - untyped.length)) / total) / 10;
  return { percent, typed: total - untyped.length, total, untyped };
}

function countSlots(kept: Declaration[], locator: Locator): Pick<Coverage, "total" | "untyped"> {
  let total = 0;
  const untyped: UntypedSlot[] = [];

  function count(type: TypeNode, name: string, outer: Pick<Slot, "at" | "origin">): void {
    const slot = type.kind === "slot" ? type : outer;
    const inner = slot.origin !== "written" && allowsEverything(bare(type)) ? bare(anyType()) : bare(type);
    if (inner.kind === "function") return countSignature(inner.signature, name, slot);
    if (inner.kind === "object" && inner.members.length > 0) {
      for (const member of inner.members) {
        if ("signature" in member)
          countSignature(member.signature, "name" in member ? `${name}.${member.name}` : name, slot);
        else count(member.type, `${name}.${member.name}`, slot);
      }
      return;
    }
    total++;
    const item = inner.kind === "array" && slot.origin === "unwritten" ? inner.element : inner;
    const any =
      takesAnyValue(bare(item)) || unionMembers(item).some((each) => each.kind === "keyword" && each.name === "any");
    const isLost = someType(inner, (each) => each.kind === "keyword" && each.lost);
    if (!any && !isLost) return;
    untyped.push({
      ...locator.place(slot.at),
      name,
      cause: isLost ? "lost" : slot.origin === "written" ? "written as any" : "not written",
    });
  }

  function countSignature({ parameters, returns }: Signature, name: string, outer: Pick<Slot, "at" | "origin">): void {
    for (const parameter of parameters) count(parameter.type, `${name}(${parameter.name})`, outer);
    if (returns) count(returns, `${name}()`, outer);
  }

  for (const declaration of kept) {
    if (
      declaration.asClass.form === "bridge" ||
      declaration.home.owner?.asClass.form === "bridge" ||
      declaration.kind === "enum"
    )
      continue;
    const name = fullName(declaration);
    const here: { at: Position; origin: "unwritten" } = { at: declaration.at, origin: "unwritten" };
    const type = declaration.type ?? declaration.setter;
    if (type) count(type, name, here);
    for (const signature of declaration.signatures.filter(({ isOfLibrary }) => !isOfLibrary))
      countSignature(declaration.kind === "class" ? { ...signature, returns: undefined } : signature, name, here);
  }
  return { total, untyped };
}

/** What stands for an unknown value that has members attached. */
const allowsEverything = (type: TypeNode): boolean =>
  type.kind === "object" && type.members.map(({ kind }) => kind).join() === "call,construct,index";

function fullName({ name, home }: Declaration): string {
  return home.owner ? `${fullName(home.owner)}${home.side === "instance" ? "#" : "."}${name}` : name;
}
