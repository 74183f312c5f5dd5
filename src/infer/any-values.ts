// The type that takes any value is for parameters. Whoever reads such a value may do anything with it, as with `any`.
import { takesAnyValue } from "../model/any-value.js";
import { anyType, anyValue } from "../model/build-types.js";
import type { Signature, TypeNode } from "../model/types.js";
import { mapChildren, someType } from "../model/walk.js";

/** A type as its reader sees it. The parameters of the functions in it keep theirs. */
export function forReaders(type: TypeNode): TypeNode {
  return someType(type, takesAnyValue) ? read(type) : type;
}

function read(type: TypeNode): TypeNode {
  if (takesAnyValue(type)) return anyType();
  if (type.kind === "function") return { ...type, signature: readSignature(type.signature) };
  if (type.kind !== "object") return mapChildren(type, read);
  const members = type.members.map((member) =>
    "signature" in member
      ? { ...member, signature: readSignature(member.signature) }
      : { ...member, type: read(member.type) },
  );
  return { ...type, members };
}

function readSignature(signature: Signature): Signature {
  const given = (type: TypeNode): TypeNode => (takesAnyValue(type) ? anyValue() : mapChildren(type, given));
  const parameters = signature.parameters.map((each) => ({ ...each, type: given(each.type) }));
  return { ...signature, parameters, returns: signature.returns && read(signature.returns) };
}
