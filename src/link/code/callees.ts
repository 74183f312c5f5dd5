// The functions that a function calls, now that every file's are known.
import { pathOf } from "../../model/build-types.js";
import type { Callee, KindFacts, Passing, Shift } from "../../model/call-facts.js";
import type { Declaration } from "../../model/declarations.js";
import type { Source } from "../../model/project.js";
import type { NamePath, Parameter, Signature } from "../../model/types.js";
import { findInherited, inheritedConstructor } from "../classes/ancestry.js";
import { declarationOf } from "../names/entities.js";
import type { Names } from "../names/names.js";

/** A parameter of one of the project's functions. */
export interface Destination {
  callee: Declaration;
  signature: Signature;
  position: number;
  parameter: Parameter;
}

/** The calls that a function is found to accept beyond its signature. Those that forward to it accept them too. */
export interface Accepted {
  shifts: Shift[];
  kinds: KindFacts[];
  oneOrMany: number[];
}

export const NOTHING_MORE: Accepted = { shifts: [], kinds: [], oneOrMany: [] };

/** A function, or the constructor of a class. */
export function callableOf(found: Declaration | undefined): Declaration | undefined {
  if (found?.kind !== "class") return found?.kind === "function" ? found : undefined;
  return found.signatures.length > 0 ? found : inheritedConstructor(found)?.member;
}

export class Callees {
  readonly accepted = new Map<Declaration, Accepted>();

  /** `settle` applies a function's own call facts, on which its callers depend. */
  constructor(
    readonly names: Names,
    readonly settle: (callee: Declaration) => void,
  ) {}

  /** Where an argument goes. Nothing if the callee is unknown, or does another job without it. */
  destinationOf(caller: Declaration, { callee: written, position }: Passing): Destination | undefined {
    const callee = written && this.find(caller, written);
    return callee && this.parameterOf(callee, position);
  }

  parameterOf(callee: Declaration, position: number): Destination | undefined {
    this.settle(callee);
    const [signature, other] = callee.signatures.filter(({ derivedFrom }) => derivedFrom !== "shift");
    const parameter = other ? undefined : signature?.parameters[position];
    if (!parameter || signature!.parameters.slice(0, position + 1).some(({ rest }) => rest)) return undefined;
    return { callee, signature: signature!, position, parameter };
  }

  acceptedBy(callee: Declaration): Accepted {
    this.settle(callee);
    return this.accepted.get(callee) ?? NOTHING_MORE;
  }

  find(caller: Declaration, callee: Callee): Declaration | undefined {
    return callableOf(this.lookUp(caller, callee));
  }

  namedIn(source: Source, path: NamePath): Declaration | undefined {
    return declarationOf(this.names.find(path, source, "value").certain);
  }

  /** Whatever has the name, also if it is no function. */
  lookUp(caller: Declaration, callee: Callee): Declaration | undefined {
    const { entities } = this.names;
    if (callee.kind === "named" || callee.kind === "loaded") {
      const path = callee.kind === "named" ? pathOf(...callee.names) : callee.path;
      return this.namedIn(entities.sourceOf(caller.at), path);
    }
    const holder = callee.kind === "instance" ? this.lookUp(caller, { kind: "named", names: callee.names }) : caller;
    if (!holder || (callee.kind === "instance" && holder.kind !== "class")) return undefined;
    const { owner, side } = holder.kind === "class" ? { owner: holder, side: "instance" as const } : holder.home;
    if (callee.kind === "base") return owner && inheritedConstructor(owner)?.member;
    if (!owner || !side) return undefined;
    const { members } = entities;
    return members.value(owner[side], callee.name) ?? findInherited(members, owner, side, callee.name)?.member;
  }
}
