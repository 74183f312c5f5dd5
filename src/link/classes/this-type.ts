import { anyType, declaredType, selfType, typeOfDeclared } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { uniqueName } from "../../model/names.js";
import type { Signature, TypeNode } from "../../model/types.js";
import { mapChildren, mapSignature, ownTypes, someType } from "../../model/walk.js";

const isThis = (type: TypeNode): boolean => type.kind === "keyword" && type.name === "this";

/** What `this` means in a declaration's types, for the places where TypeScript has no `this` type. */
export function meaningOfThis(declaration: Declaration): TypeNode | undefined {
  const owner = declaration.kind === "class" ? declaration : declaration.home.owner;
  if (!owner) return undefined;
  if (owner === declaration || declaration.home.side === "instance") return selfType(owner);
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
    type && someType(type, isThis) ? (spelled(type, declaration.home.side === "instance") as T) : type;
  [declaration.type, declaration.setter] = [own(declaration.type), own(declaration.setter)];
  declaration.signatures = declaration.signatures.map((signature) => ({
    ...signature,
    receiver: own(signature.receiver),
    parameters: signature.parameters.map((parameter) => ({ ...parameter, type: own(parameter.type) })),
    returns: own(signature.returns),
  }));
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
