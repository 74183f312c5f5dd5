// `if (isNative) module.exports = Native; else module.exports = Portable`, where one of the values is a class.
import { inferredSlot, typeOfDeclared, unionOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasHome, isValue } from "../../model/declarations.js";
import { addHelper, attachMember } from "../../model/homes.js";
import type { Source } from "../../model/project.js";
import { isSameType } from "../../model/same-type.js";
import type { TypeNode } from "../../model/types.js";
import { best, declarationOf, type Entities } from "../names/entities.js";

/**
 * Makes the module the union of its values. TypeScript cannot extend a union, so the last class stays where it promises
 * nothing that another lacks.
 */
export function joinClasses(entities: Entities, source: Source): void {
  const { module } = source;
  if (!module.choices || !module.assigned) return;
  const { at } = module.choices;
  const found = module.choices.values.flatMap((each) => declarationOf(best(entities.follow(each), "value")) ?? []);
  const values = [...new Set(found)].filter((each) => hasHome(each) && (isClass(each) || each.kind === "function"));
  const classes = values.filter(isClass);
  if (values.length < 2 || classes.length === 0) return;

  const last = values.at(-1)!;
  // What the file then sets on `module.exports` was read as the last value's, and is there whichever is chosen.
  const shared = last.statics.filter((each) => isValue(each) && each.at.file === at.file && each.at.offset > at.offset);
  const ownStatics = last.statics.filter((each) => !shared.includes(each));
  const isLikeLast = (other: Declaration): boolean =>
    isClass(other) && hasAll(other.instance, last.instance) && hasAll(other.statics, ownStatics);
  if (values.every(isLikeLast)) return;

  const type = inferredSlot(at, unionOf(values.map(typeOfDeclared)));
  const whole = createDeclaration("variable", "_exports", at, { readonly: true, type, value: { classes } });
  module.assigned = addHelper(source, whole);
  for (const member of shared) {
    const { name, privacy } = member;
    attachMember(whole, "statics", createDeclaration("alias", name, member.at, { target: member, privacy }));
  }
  entities.refresh();
}

const isClass = ({ kind }: Declaration): boolean => kind === "class";

/** Whether `members` has a namesake for each public one of `promised`, which is not known to give something else. */
function hasAll(members: Declaration[], promised: Declaration[]): boolean {
  const byName = new Map(members.map((each) => [each.name, each]));
  return promised.filter(isPublicValue).every((each) => {
    const namesake = byName.get(each.name);
    if (!namesake) return false;
    const [one, other] = [each, namesake].map(knownTypeOf);
    return !one || !other || isSameType(one, other);
  });
}

const isPublicValue = (member: Declaration): boolean =>
  isValue(member) && !member.privacy.access && !member.privacy.ignored && !member.name.startsWith("_");

/** A field's type or a method's result, unless inference has yet to find it. */
function knownTypeOf({ type, signatures }: Declaration): TypeNode | undefined {
  const slot = type ?? signatures.at(-1)?.returns;
  return slot?.kind === "slot" && !slot.hole ? slot.type : undefined;
}
