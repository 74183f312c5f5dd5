// An argument that a function only passes on is as optional as the parameter that it goes to.
import { pathOf } from "../../model/build-types.js";
import type { Callee, Passing } from "../../model/call-facts.js";
import type { Declaration } from "../../model/declarations.js";
import type { Parameter } from "../../model/types.js";
import { findInherited, inheritedConstructor } from "../classes/ancestry.js";
import { declarationOf } from "../names/entities.js";
import { Names } from "../names/names.js";

export class Callees {
  /** `settle` applies a function's own call facts, on which its callers depend. */
  constructor(
    readonly names: Names,
    readonly settle: (callee: Declaration) => void,
  ) {}

  /** The parameter that takes the argument. Nothing if the callee is unknown, or does another job without it. */
  parameterOf(caller: Declaration, { callee: written, position }: Passing): Parameter | undefined {
    const callee = written && this.#find(caller, written);
    if (callee?.kind !== "function" && callee?.kind !== "class") return undefined;
    this.settle(callee);
    const [only, other] = callee.signatures.filter(({ derivedFrom }) => derivedFrom !== "shift");
    const parameter = other ? undefined : only?.parameters[position];
    return parameter?.rest || only?.parameters.slice(0, position).some(({ rest }) => rest) ? undefined : parameter;
  }

  #find(caller: Declaration, callee: Callee): Declaration | undefined {
    const { entities } = this.names;
    if (callee.kind === "named") {
      return declarationOf(this.names.find(pathOf(...callee.names), entities.sourceOf(caller.at), "value").certain);
    }
    const { owner, side } = caller.kind === "class" ? { owner: caller, side: "instance" as const } : caller.home;
    if (callee.kind === "base") return owner && inheritedConstructor(owner)?.member;
    if (!owner || !side) return undefined;
    const { members } = entities;
    return members.value(owner[side], callee.name) ?? findInherited(members, owner, side, callee.name)?.member;
  }
}
