// A class whose base has no types takes any name, as `any`, which leaves an inline listener without types.
import { findInherited, type Names } from "../link/index.js";
import { anyValue, arrayOf, bare, isKeyword, keyword } from "../model/build-types.js";
import { createDeclaration, type Declaration } from "../model/declarations.js";
import { attachMember } from "../model/homes.js";
import type { Signature } from "../model/types.js";

/** One that emits events on itself has the methods that listen to them. Returns those that it gets. */
export function admitListeners(owner: Declaration, { entities: { members } }: Names): Declaration[] {
  if (owner.kind !== "class" || !hasUntypedBase(owner)) return [];
  const emits = ({ signatures }: Declaration): boolean => !!signatures.at(-1)?.code?.sendings?.events.length;
  if (!emits(owner) && !owner.instance.some(emits)) return [];
  const lacks = (name: string): boolean =>
    !members.value(owner.instance, name) && !findInherited(members, owner, "instance", name, true);
  const added = ["on", "once"]
    .filter(lacks)
    .map((name) => createDeclaration("function", name, owner.at, { signatures: [listening()] }));
  return added.map((method) => attachMember(owner, "instance", method));
}

function hasUntypedBase({ heritage }: Declaration): boolean {
  const base = heritage.base && bare(heritage.base);
  const holder = base?.kind === "declared" && base.declaration.kind === "variable" ? base.declaration : undefined;
  return holder?.type !== undefined && isKeyword(holder.type, "any");
}

const listening = (): Signature => ({
  typeParameters: [],
  parameters: [{ name: "args", type: arrayOf(anyValue()), rest: true }],
  returns: keyword("this"),
  isOfLibrary: true,
});
