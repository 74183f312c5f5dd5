// A variable that a wrapper makes has the wrapper's type. Where that says nothing, it is the documented function.
import { takesAnyValue } from "../model/any-value.js";
import { bare, isKeyword, isPlatformType } from "../model/build-types.js";
import { type Declaration, update } from "../model/declarations.js";
import { becomeFunction } from "../model/kinds.js";
import type { Signature, TypeNode } from "../model/types.js";

export function settleWrapped(declaration: Declaration): void {
  const { type, signatures } = declaration;
  if (!type || isVaguerThanComment(type, signatures.at(-1)!)) {
    becomeFunction(declaration, signatures);
    declaration.readonly = false;
  } else update(declaration, { signatures: [], doc: signatures.at(-1)!.doc ?? declaration.doc });
}

function isVaguerThanComment(type: TypeNode, documented: Signature): boolean {
  const inner = bare(type);
  if (inner.kind === "union") return inner.types.some((each) => isVaguerThanComment(each, documented));
  const calls =
    inner.kind === "object" ? inner.members.flatMap((each) => (each.kind === "call" ? each.signature : [])) : [];
  const signature = inner.kind === "function" ? inner.signature : calls[0];
  if (!signature) return isVague(inner);
  const isUntyped = signature.parameters.every((each) => isVague(each.type));
  return isUntyped && (documented.parameters.length > 0 || !signature.returns || isVague(signature.returns));
}

function isVague(type: TypeNode): boolean {
  const inner = bare(type);
  if (inner.kind === "array") return isVague(inner.element);
  if (takesAnyValue(inner)) return true;
  return isKeyword(inner, "any", "unknown", "object") || isPlatformType(inner, "Function", "Object");
}
