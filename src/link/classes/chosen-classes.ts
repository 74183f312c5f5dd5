// `if (isNative) module.exports = Native; else module.exports = Portable`, where one of the values is a class.
import { inferredSlot, typeOfDeclared, unionOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasHome, isValue } from "../../model/declarations.js";
import { addHelper, attachMember } from "../../model/homes.js";
import type { Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import { best, declarationOf, type Entities } from "../names/entities.js";
import { commonClass } from "./common-class.js";

/** Makes the module a class with what all its classes have, since TypeScript cannot extend a union, or else that union. */
export function joinClasses(entities: Entities, source: Source): void {
  const { module } = source;
  if (!module.choices || !module.assigned) return;
  const { at } = module.choices;
  const found = module.choices.values.flatMap((each) => declarationOf(best(entities.follow(each), "value")) ?? []);
  const values = [...new Set(found)].filter((each) => hasHome(each) && (isClass(each) || each.kind === "function"));
  const classes = values.filter(isClass);
  if (values.length < 2 || classes.length === 0) return;

  const arePlainClasses = values.every((each) => isClass(each) && each.typeParameters.length === 0);
  const whole = arePlainClasses ? commonClass(classes, at) : unionOfValues(values, at);
  module.assigned = addHelper(source, whole);

  // What the file then sets on `module.exports` was read as the last value's, and is there whichever is chosen.
  const isSetLater = (each: Declaration): boolean =>
    isValue(each) && each.at.file === at.file && each.at.offset > at.offset;
  for (const side of arePlainClasses ? (["statics", "instance"] as const) : (["statics"] as const)) {
    for (const member of values.at(-1)![side].filter(isSetLater)) {
      const { name, privacy } = member;
      if (entities.members.value(whole[side], name)) continue;
      attachMember(whole, side, createDeclaration("alias", name, member.at, { target: member, privacy }));
    }
  }
  entities.refresh();
}

const isClass = ({ kind }: Declaration): boolean => kind === "class";

function unionOfValues(values: Declaration[], at: Position): Declaration {
  const type = inferredSlot(at, unionOf(values.map(typeOfDeclared)));
  return createDeclaration("variable", "_exports", at, {
    readonly: true,
    type,
    value: { classes: values.filter(isClass) },
  });
}
