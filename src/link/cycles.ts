// Typedefs that are defined as themselves.
import { problem } from "../diagnostics/catalogue.js";
import { isKeyword, isPlatformType, lostType } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { TypeNode } from "../model/types.js";
import { someType } from "../model/walk.js";
import { recordOf } from "./synonyms.js";

/** Removes each reference that closes a circle of typedefs. One inside an object, array or function is no circle. */
export function breakTypedefCycles(typedefs: Declaration[]): void {
  const states = new Map<Declaration, "open" | "done">();
  const isOpen = (type: TypeNode): boolean =>
    type.kind === "declared" && !type.query && states.get(type.declaration) === "open";

  function withoutCycles(type: TypeNode, owner: Declaration): TypeNode | undefined {
    if (type.kind === "slot") return Object.assign(type, { type: withoutCycles(type.type, owner) ?? lostType() });
    if (type.kind === "union" || type.kind === "intersection") {
      const types = type.types.flatMap((each) => withoutCycles(each, owner) ?? []);
      return types.length > 1 ? { ...type, types } : types[0];
    }
    if (
      type.kind === "library" &&
      isPlatformType(type, "Record") &&
      isKeyword(type.args[0]!, "string", "number") &&
      someType(type, isOpen)
    ) {
      return recordOf(type.args[0]!, type.args[1]!);
    }
    if (type.kind !== "declared" || type.query || type.declaration.kind !== "typedef") return type;
    if (!isOpen(type)) visit(type.declaration);
    else (owner.problems ??= []).push(problem("circular-type", owner.type!.at, owner.name));
    return isOpen(type) ? undefined : type;
  }

  function visit(typedef: Declaration): void {
    if (states.has(typedef)) return;
    states.set(typedef, "open");
    withoutCycles(typedef.type!, typedef);
    states.set(typedef, "done");
  }
  typedefs.forEach(visit);
}
