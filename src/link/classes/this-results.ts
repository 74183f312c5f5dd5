// Overrides of a method that returns `this`.
import { bare, isKeyword, keyword } from "../../model/build-types.js";
import type { Declaration, NameIndex } from "../../model/declarations.js";
import type { LibraryType, Signature, Slot } from "../../model/types.js";
import { findInherited, libraryAncestor } from "./ancestry.js";
import { baseOf } from "./heritage.js";

/** Settles the plain case of `returnThis` before the compiler has to refuse it: the base's comment says `this`. */
export function inheritThisResult(members: NameIndex, member: Declaration): void {
  const { owner, side } = member.home;
  if (member.kind !== "function" || side !== "instance" || !owner?.heritage.base) return;
  const [only, other] = findInherited(members, owner, side, member.name)?.member.signatures ?? [];
  const result = other ? undefined : only?.returns;
  if (result?.kind === "slot" && result.origin === "written" && isKeyword(result, "this")) returnThis(member);
}

/** Where the base returns `this`, an override that names its class means the same. Returns whether it names it. */
export function returnThis(member: Declaration): boolean {
  const namesClass = ({ returns }: Signature): boolean => {
    const type = returns && bare(returns);
    if (returns?.kind !== "slot" || (type?.kind !== "declared" && type?.kind !== "library") || type.query) return false;
    let owner = member.home.owner;
    if (type.kind === "library") return isSameName(type, libraryAncestor(owner!));
    while (owner && owner !== type.declaration) owner = baseOf(owner);
    return owner !== undefined;
  };
  if (!member.signatures.some(namesClass)) return false;
  member.signatures = member.signatures.map((each) =>
    namesClass(each) ? { ...each, returns: { ...(each.returns as Slot), type: keyword("this") } } : each,
  );
  return true;
}

/** A module that is a class has several spellings, so for a dependency the module decides. */
function isSameName({ name }: LibraryType, base: Slot | undefined): boolean {
  const keyOf = ({ specifier, path }: LibraryType["name"]): string => specifier?.replace(/^node:/, "") ?? path.join();
  return base !== undefined && keyOf(name) === keyOf((bare(base) as LibraryType).name);
}
