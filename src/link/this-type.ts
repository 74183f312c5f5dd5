import { anyType, declaredType, isKeyword, selfType, typeOfDeclared } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { TypeNode } from "../model/types.js";
import { mapChildren, ownTypes, someType } from "../model/walk.js";

/** What `this` means in a declaration's types, for the places where TypeScript has no `this` type. */
export function meaningOfThis(declaration: Declaration): TypeNode | undefined {
  const owner = declaration.kind === "class" ? declaration : declaration.home?.owner;
  if (!owner) return undefined;
  if (owner === declaration || declaration.home!.side === "instance") return selfType(owner);
  if (owner.kind === "class") return declaredType(owner, owner.typeParameters.map(anyType));
  return owner.kind === "object" || owner.kind === "function" ? typeOfDeclared(owner) : undefined;
}

/** Only an instance member has a `this` type, and not inside an object type. Mixins must have been copied by now. */
export function spellOutThis(declaration: Declaration): void {
  const isThis = (type: TypeNode): boolean => type.kind === "keyword" && isKeyword(type, "this");
  if (!ownTypes(declaration).some((root) => someType(root, isThis))) return;
  const meaning = meaningOfThis(declaration);
  if (!meaning) return;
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
