// `new Course(this)`: a constructor's untyped parameter that only ever gets its owner.
import { anyType, declaredType, isKeyword, pathOf } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { append } from "../../model/lists.js";
import type { Source } from "../../model/project.js";
import type { TypeNode } from "../../model/types.js";
import { baseOf } from "../classes/heritage.js";
import { best, declarationOf } from "../names/entities.js";
import type { Names } from "../names/names.js";

interface Passing {
  /** Tells one `new` from another. */
  site: string;
  position: number;
  owner: Declaration;
}

/** The class whose instance a function's `this` is. */
export function classOfThis(declaration: Declaration): Declaration | undefined {
  if (declaration.kind === "class") return declaration;
  const { owner, side } = declaration.home;
  return side === "instance" && owner?.kind === "class" ? owner : undefined;
}

export function typeOwnerParameters(names: Names, all: Declaration[]): void {
  const passings = passingsByPart(names, all);
  if (passings.size === 0) return;
  // Others may give it something else.
  for (const each of [...all.map(baseOf), ...exportsOfEntries(names)]) if (each) passings.delete(each);
  const counts = countConstructions(names);
  for (const [part, own] of passings) {
    const count = counts.get(part);
    for (const [position, { type }] of part.signatures.at(-1)!.parameters.entries()) {
      const given = own.filter((each) => each.position === position);
      const owner = given[0]?.owner;
      const isAlways = new Set(given.map(({ site }) => site)).size === count;
      if (!owner || !isAlways || given.some((each) => each.owner !== owner) || !isUntyped(type)) continue;
      Object.assign(type, {
        type: declaredType(owner, owner.typeParameters.map(anyType)),
        isFromUse: true,
        flow: undefined,
      });
    }
  }
}

const isUntyped = (type: TypeNode): boolean =>
  type.kind === "slot" && type.origin === "unwritten" && isKeyword(type, "any");

function passingsByPart(names: Names, all: Declaration[]): Map<Declaration, Passing[]> {
  const passings = new Map<Declaration, Passing[]>();
  for (const declaration of all) {
    const owner = classOfThis(declaration);
    const sendings = declaration.signatures.at(-1)?.code?.sendings;
    if (!owner || !sendings) continue;
    const source = names.project.get(sendings.file)!;
    for (const { callee, position, offset } of sendings.parts) {
      const part = classNamed(names, callee, source);
      const isOpen = part?.signatures.at(-1)?.parameters.some(({ type }) => isUntyped(type));
      if (isOpen && source.isClassic) append(passings, part!, { site: `${source.file} ${offset}`, position, owner });
    }
  }
  return passings;
}

function classNamed(names: Names, dotted: string, source: Source): Declaration | undefined {
  const found = declarationOf(names.find(pathOf(...dotted.split(".")), source, "value").certain);
  return found?.kind === "class" ? found : undefined;
}

function countConstructions(names: Names): Map<Declaration, number> {
  const totals = new Map<Declaration, number>();
  for (const source of names.project.values()) {
    for (const [callee, count] of source.module.code.sendings.constructions) {
      const made = classNamed(names, callee, source);
      if (made) totals.set(made, (totals.get(made) ?? 0) + count);
    }
  }
  return totals;
}

/** What the package's entries export, and what is attached to that. */
function exportsOfEntries({ project, entities }: Names): (Declaration | undefined)[] {
  const valueOf = (each: Declaration): Declaration | undefined => declarationOf(best(entities.follow(each), "value"));
  const modules = [...project.values()].flatMap(({ isEntry, module }) => (isEntry ? module : []));
  const exported = modules.flatMap(({ assigned, exports }) =>
    [assigned ?? [], exports.map((each) => each.declaration)].flat(),
  );
  const values = exported.map(valueOf);
  return [...values, ...values.flatMap((each) => each?.statics.map(valueOf) ?? [])];
}
