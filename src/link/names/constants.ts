// The constants of the whole project: those that name other files' constants, and the values of enum members.
import { type Constants, isTakenBy, OWN_CONSTANTS, ownKeys, workOutScalar } from "../../code/constants.js";
import { bare, inferredSlot, literal } from "../../model/build-types.js";
import { type Declaration, isValue, update } from "../../model/declarations.js";
import type { Formula } from "../../model/formula.js";
import { attachMember, copyOf } from "../../model/homes.js";
import { becomeVariable } from "../../model/kinds.js";
import type { LibraryName } from "../../model/types.js";
import { WELL_KNOWN_LISTS, WELL_KNOWN_METHODS } from "../../model/well-known.js";
import { best, declarationOf, type Entity } from "./entities.js";
import type { Names } from "./names.js";

export function projectConstants({ entities }: Names): Constants {
  const entityOf = (declaration: Declaration): Entity => best(entities.follow(declaration), "value")!;
  return {
    formulaOf(declaration) {
      const entity = entityOf(declaration);
      return entity.kind === "library" ? wellKnownList(entity.name) : declarationOf(entity)?.value.formula;
    },
    keysOf(place, only) {
      if (!place) return undefined;
      const entity = entityOf(place.declaration);
      const declaration = declarationOf(entity);
      if (entity.kind === "library")
        return place.side === "instance" ? WELL_KNOWN_METHODS.get(nameOf(entity.name)) : undefined;
      if (entity.kind !== "module") return declaration && ownKeys({ declaration, side: place.side }, only);
      const { exports, stars } = entity.source.module;
      const isKey = (each: Declaration): boolean =>
        isValue(each) && isTakenBy({ only }, each, undefined, OWN_CONSTANTS);
      return stars.length ? undefined : exports.filter((each) => isKey(each.declaration)).map(({ name }) => name);
    },
  };
}

const nameOf = ({ specifier, path }: LibraryName): string =>
  [specifier?.replace(/^node:/, ""), ...path.filter((each) => each !== "default")].join(".");

function wellKnownList(name: LibraryName): Formula | undefined {
  const list = WELL_KNOWN_LISTS.get(nameOf(name));
  return list && { kind: "list", items: list.map((value) => ({ kind: "value", value })) };
}

export function evaluateEnum(names: Names, declaration: Declaration): void {
  const constants = projectConstants(names);
  copySpreadMembers(names, declaration);
  for (const member of declaration.statics) {
    if (!member.asMember.enumerated) continue;
    member.readonly = true;
    const value = workOutScalar(member.value.formula, constants);
    if (value !== undefined) {
      becomeVariable(member, inferredSlot(member.at, literal(value)));
      update(member, { target: undefined, value: { formula: { kind: "value", value } } });
      continue;
    }
    update(member, { value: { formula: undefined } });
    const isUntyped = member.kind === "variable" && member.type?.origin !== "written";
    if (isUntyped && declaration.type) member.type = declaration.type;
  }
}

/** `{ ...Other }`, where that is another file's. What is no enum and no object stays, to be mixed in later. */
function copySpreadMembers(names: Names, declaration: Declaration): void {
  const { entities } = names;
  const spreads = declaration.heritage.staticMixes ?? [];
  // Cleared first, since two files may spread each other's enums.
  update(declaration, { heritage: { staticMixes: undefined } });
  for (const slot of spreads.toReversed()) {
    const type = bare(slot);
    const source =
      type.kind === "declared" ? declarationOf(best(entities.follow(type.declaration), "value")) : undefined;
    if (source?.kind !== "enum" && source?.kind !== "object") {
      update(declaration, { heritage: { staticMixes: [slot, ...(declaration.heritage.staticMixes ?? [])] } });
      continue;
    }
    if (source.kind === "enum") copySpreadMembers(names, source);
    for (const member of source.statics.filter(isValue)) {
      if (entities.members.value(declaration.statics, member.name)) continue;
      const enumerated = member.kind !== "function" && member.kind !== "accessor";
      attachMember(declaration, "statics", update(copyOf(member), { asMember: { enumerated } }));
    }
  }
}
