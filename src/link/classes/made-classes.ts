// `const Gear = Part.extend({ … })` is a class if the body of that `extend` makes a subclass.
import { bare } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import { leaveOpen } from "../../model/homes.js";
import { becomeVariable } from "../../model/kinds.js";
import { best, declarationOf } from "../names/entities.js";
import type { Names } from "../names/names.js";

export function settleSubclass(names: Names, declaration: Declaration): void {
  const { madeBy } = declaration.value;
  if (!madeBy || declaration.kind !== "class") return;
  const kind = staticOf(names, madeBy.base, madeBy.method)?.value.makesSubclass;
  if (!kind) {
    becomeVariable(declaration, madeBy.otherwise);
    update(declaration, { signatures: [], instance: [], statics: [], heritage: { base: undefined } });
  }
  // Keys such as `statics` or `includes` then give members that we cannot name.
  if (kind === "custom")
    for (const side of ["statics", "instance"] as const) leaveOpen({ declaration, side }, declaration.at);
}

/** The static member of a class, or of its bases. */
function staticOf({ entities }: Names, start: Declaration, name: string): Declaration | undefined {
  const follow = (each: Declaration): Declaration | undefined => declarationOf(best(entities.follow(each), "value"));
  const seen = new Set<Declaration>();
  for (let owner = follow(start); owner && !seen.has(owner);) {
    seen.add(owner);
    const member = entities.members.value(owner.statics, name);
    if (member) return follow(member);
    const base = owner.heritage.base && bare(owner.heritage.base);
    owner = base?.kind === "declared" ? follow(base.declaration) : undefined;
  }
  return undefined;
}
