import { anyType, bare, declaredType, keyword, selfType, typeOfDeclared } from "../../model/build-types.js";
import type { Declaration, NameIndex } from "../../model/declarations.js";
import { uniqueName } from "../../model/names.js";
import type { LibraryType, Signature, Slot, TypeNode } from "../../model/types.js";
import { mapChildren, mapSignature, ownTypes, someType } from "../../model/walk.js";
import { findInherited, libraryAncestor } from "./ancestry.js";
import { baseOf } from "./heritage.js";

const isThis = (type: TypeNode): boolean => type.kind === "keyword" && type.name === "this";

/** What `this` means in a declaration's types, for the places where TypeScript has no `this` type. */
export function meaningOfThis(declaration: Declaration): TypeNode | undefined {
  const owner = declaration.kind === "class" ? declaration : declaration.home?.owner;
  if (!owner) return undefined;
  if (owner === declaration || declaration.home!.side === "instance") return selfType(owner);
  if (owner.kind === "class") return declaredType(owner, owner.typeParameters.map(anyType));
  return ["object", "function", "variable"].includes(owner.kind) ? typeOfDeclared(owner) : undefined;
}

/** Only an instance member has a `this` type, and not inside an object type. Mixins must have been copied by now. */
export function spellOutThis(declaration: Declaration): void {
  if (!ownTypes(declaration).some((root) => someType(root, isThis))) return;
  const meaning = meaningOfThis(declaration);
  if (!meaning) {
    if (declaration.kind === "function") declaration.signatures = declaration.signatures.map(withReceiver);
    return;
  }
  const spelled = (type: TypeNode, isAllowed: boolean): TypeNode =>
    isThis(type) && !isAllowed
      ? { ...meaning }
      : mapChildren(type, (child) => spelled(child, isAllowed && type.kind !== "object"));
  // The types may be shared with a copy of the member in a class, so they are not changed in place.
  const own = <T extends TypeNode | undefined>(type: T): T =>
    type && someType(type, isThis) ? (spelled(type, declaration.home!.side === "instance") as T) : type;
  [declaration.type, declaration.setter] = [own(declaration.type), own(declaration.setter)];
  declaration.signatures = declaration.signatures.map((signature) => ({
    ...signature,
    receiver: own(signature.receiver),
    parameters: signature.parameters.map((parameter) => ({ ...parameter, type: own(parameter.type) })),
    returns: own(signature.returns),
  }));
}

/** Settles the plain case of `returnThis` before the compiler has to refuse it: the base's comment says `this`. */
export function inheritThisResult(members: NameIndex, member: Declaration): void {
  const { owner, side } = member.home!;
  if (member.kind !== "function" || side !== "instance" || !owner?.base) return;
  const [only, other] = findInherited(members, owner, side, member.name)?.member.signatures ?? [];
  const result = other ? undefined : only?.returns;
  if (result?.kind === "slot" && result.origin === "written" && isThis(bare(result))) returnThis(member);
}

/** Where the base returns `this`, an override that names its class means the same. Returns whether it names it. */
export function returnThis(member: Declaration): boolean {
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

/** In a function that belongs to nothing, `this` is what its `@this` says, or whatever it is called on. */
function withReceiver(signature: Signature): Signature {
  const { receiver, typeParameters } = signature;
  const name = uniqueName("This", (each) => typeParameters.some((parameter) => parameter.name === each));
  const isGiven = receiver !== undefined && !someType(receiver, isThis);
  const meaning: TypeNode = isGiven ? receiver : { kind: "parameter", name };
  const spelled = (type: TypeNode): TypeNode =>
    isThis(type) ? { ...meaning } : someType(type, isThis) ? mapChildren(type, spelled) : type;
  const mapped = mapSignature(signature, spelled);
  return isGiven ? mapped : { ...mapped, receiver: meaning, typeParameters: [...typeParameters, { name }] };
}
