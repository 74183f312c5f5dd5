// Gives a slot for which nothing, or only a vague word, is written the type that flows through it.
import type { Declaration } from "../../model/declarations.js";
import { ownTypes } from "../../model/walk.js";
import { findInherited } from "../classes/ancestry.js";
import type { Names } from "../names/names.js";
import { typeOwnerParameters } from "./owners.js";
import { ParameterTyper } from "./parameters.js";
import { typeGivenSlot, typeResolvedSlot, typeReturnedClass, withGenericResult } from "./results.js";

export { addEmittedEvents } from "./events.js";

/**
 * The code of a member that a subclass replaces speaks for only one of the two, and a checked file means what it says.
 * This must come before members take types from their bases.
 */
export function dropDoubtfulFlow({ entities }: Names, all: Declaration[]): void {
  for (const declaration of all) {
    if (!entities.sourceOf(declaration.at).isClassic) dropFlow(declaration);
    if (!declaration.heritage.base && declaration.heritage.implements.length === 0) continue;
    for (const side of ["instance", "statics"] as const) {
      for (const { name } of declaration[side]) {
        const replaced = findInherited(entities.members, declaration, side, name, true)?.member;
        if (replaced) dropFlow(replaced);
      }
    }
  }
}

function dropFlow(declaration: Declaration): void {
  for (const type of ownTypes(declaration))
    if (type.kind === "slot" && type.flow && type.flow.kind !== "inspected") type.flow = undefined;
}

/** This comes after the calls that each function accepts are settled, since those are judged by what is written. */
export function applyFlow(names: Names, all: Declaration[]): void {
  typeOwnerParameters(names, all);
  const parameters = new ParameterTyper(names);
  for (const declaration of all) {
    const { kind, type, setter, signatures } = declaration;
    if (type?.flow && !setter && kind !== "typedef") typeGivenSlot(names, declaration, type);
    if (signatures.length === 0) continue;
    parameters.apply(declaration);
    if (kind === "class" || signatures.some(({ derivedFrom }) => derivedFrom === "result")) continue;
    for (const signature of signatures) {
      if (signature.returns?.kind !== "slot") continue;
      typeGivenSlot(names, declaration, signature.returns);
      typeResolvedSlot(signature.returns);
      typeReturnedClass(declaration, signature, signature.returns);
    }
    if (signatures.length === 1) declaration.signatures = [withGenericResult(declaration, signatures[0]!)];
  }
}
