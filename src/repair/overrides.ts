// Overrides that the compiler rejects, though their authors have nothing to correct.
import { baseOf, libraryAncestor } from "../link/index.js";
import { bare, isKeyword, keyword } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { LibraryType, Signature, Slot } from "../model/types.js";
import { ownTypes, someType } from "../model/walk.js";
import type { Fault } from "./faults.js";

/** The details that say that a type is wanted which a subtype may narrow: `this`, or a type parameter. */
const WANTS_ANY_SUBTYPE = new Set([5075, 5082]);
/** The details that blame a method's parameters, their number or its `this`, rather than its result. */
const PARAMETERS_DIFFER = new Set([2328, 2685, 2849]);

/** Where the base returns `this`, an override that names its class means the same. Returns whether it was one. */
export function returnThis(member: Declaration, base: Declaration | undefined, { details }: Fault): boolean {
  const baseTypes = base ? ownTypes(base) : [];
  // The model has no types for the members of a library or of a hand-written file.
  const mayWantThis =
    baseTypes.length === 0 || baseTypes.some((type) => someType(type, (each) => isKeyword(each, "this")));
  if (!mayWantThis || !WANTS_ANY_SUBTYPE.has(details.at(-1)!)) return false;
  const namesClass = ({ returns }: Signature): boolean => {
    const type = returns && bare(returns);
    if (returns?.kind !== "slot" || (type?.kind !== "declared" && type?.kind !== "library") || type.query) return false;
    let owner = member.home!.owner;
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

/** Whether two comments disagree. Where either type is inferred or inherited, the author has nothing to correct. */
export function contradicts(member: Declaration, base: Declaration | undefined, { details }: Fault): boolean {
  if (base?.signatures.some(({ derivedFrom }) => derivedFrom)) return false;
  const isMethod = member.kind === "function" && (!base || base.kind === "function");
  const isInResult = isMethod && !details.some((code) => PARAMETERS_DIFFER.has(code));
  const written = (each: Declaration): Slot[] =>
    (isInResult ? each.signatures.flatMap(({ returns }) => returns ?? []) : ownTypes(each)).filter(
      (type): type is Slot => type.kind === "slot" && type.origin === "written",
    );
  const inherited = new Set(base && written(base).map(({ at }) => at));
  return (
    (!base || base.kind === "handwritten" || inherited.size > 0) && written(member).some(({ at }) => !inherited.has(at))
  );
}
