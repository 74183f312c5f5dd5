// The last changes to a declaration's members, which need its types linked and its mixins applied.
import { bare, inferredSlot, isKeyword, unionMembers } from "../../model/build-types.js";
import { createDeclaration, type Declaration, isValue } from "../../model/declarations.js";
import { leaveOpen } from "../../model/homes.js";
import type { Member, TypeNode } from "../../model/types.js";
import { best, declarationOf } from "../names/entities.js";
import type { Names } from "../names/names.js";
import type { References } from "../names/references.js";
import { findInherited } from "./ancestry.js";
import { addMissing } from "./mixins.js";

/** Gives a class the keys of the options that it copies, and leaves an object open that nothing fills. */
export function finishMembers(references: References, declaration: Declaration): void {
  const { kind, value, statics, asClass, signatures, at } = declaration;
  if (value.madeWith) dropFieldsOfClass(references.names, declaration, value.madeWith);
  const isUnfilled = value.startsEmpty && (value.isForOthers || !statics.some(isValue));
  if (kind === "object" && isUnfilled) leaveOpen({ declaration, side: "statics" }, at);
  for (const name of kind === "class" ? (asClass.copiedParameters ?? []) : []) {
    const parameter = signatures.at(-1)?.parameters.find((each) => each.name === name);
    const keys = parameter && keysOf(parameter.type);
    if (!keys) leaveOpen({ declaration, side: "instance" }, at);
    const fields = (keys ?? []).map(({ name: key, type, optional, doc }) => {
      const slot = type.kind === "slot" ? type : inferredSlot(at, type);
      return createDeclaration("variable", key, at, {
        type: slot,
        doc,
        optional: optional || parameter!.optional,
        asMember: { assigned: true },
      });
    });
    addMissing(references, declaration, "instance", fields);
  }
}

/** `store.name = "main"` adds no member to an instance whose class has it, and must not narrow its type. */
function dropFieldsOfClass({ entities }: Names, instance: Declaration, madeWith: Declaration): void {
  const owner = declarationOf(best(entities.follow(madeWith), "value"));
  if (owner?.kind !== "class") return;
  const isField = ({ kind, name }: Declaration): boolean =>
    kind === "variable" &&
    !!(entities.members.value(owner.instance, name) ?? findInherited(entities.members, owner, "instance", name));
  instance.statics = instance.statics.filter((each) => !isField(each));
}

/** The properties of an object type, also behind a typedef's name. Nothing if it may have others. */
function keysOf(type: TypeNode): (Member & { kind: "property" })[] | undefined {
  const [only, other] = unionMembers(type).filter((each) => !isKeyword(each, "null", "undefined"));
  const named = only?.kind === "declared" && !only.query ? only.declaration : undefined;
  const body = named?.kind === "typedef" && named.typeParameters.length === 0 ? named.type && bare(named.type) : only;
  if (other || body?.kind !== "object") return undefined;
  const properties = body.members.filter((each) => each.kind === "property");
  return properties.length === body.members.length ? properties : undefined;
}
