// The types that are left for the compiler to infer.
import { scopeOf, type TypeScope } from "../link/index.js";
import type { Declaration } from "../model/declarations.js";
import type { Range } from "../model/source.js";
import type { Hole, Signature, Slot, TypeNode } from "../model/types.js";
import { ownTypes, typesOfSignature, visitType } from "../model/walk.js";

export interface OpenSlot {
  slot: Slot;
  hole: Hole;
  /** What the slot held before, which stands if the compiler knows no better. */
  fallback: TypeNode;
  declaration: Declaration;
  /** The signature that it is the result of. */
  resultOf?: Signature;
  /** The type parameters that its type may name. */
  scope: TypeScope;
}

export function openSlotsOf(declaration: Declaration): OpenSlot[] {
  const found: OpenSlot[] = [];
  for (const root of ownTypes(declaration)) {
    if (root.kind === "slot" && root.origin === "written" && !root.flow) continue;
    visitType(root, (slot) => {
      if (slot.kind !== "slot" || !slot.hole) return;
      const signature = declaration.signatures.find((each) => typesOfSignature(each).includes(root));
      // A constructor function has a result in its code, but none in its class.
      if (signature?.returns === slot && declaration.kind === "class") return;
      let scope = scopeOf(signature?.typeParameters ?? []);
      for (
        let each: Declaration | undefined = declaration;
        each;
        each = each.home.side === "instance" ? each.home.owner : undefined
      ) {
        scope = scopeOf(each.typeParameters, scope);
      }
      found.push({
        slot,
        hole: slot.hole,
        fallback: slot.type,
        declaration,
        scope,
        resultOf: signature?.returns === slot ? signature : undefined,
      });
    });
  }
  return found;
}

/** The code that decides a hole's type. */
export function extentsOf(hole: Hole): Range[] {
  return hole.kind === "values" ? hole.ranges : [hole.extent];
}
