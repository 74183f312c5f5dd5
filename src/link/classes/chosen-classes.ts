// `if (isNative) module.exports = Native; else module.exports = Portable`, where one of the values is a class.
import { inferredSlot, typeOfDeclared, unionOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasHome, isDeclaration, isValue } from "../../model/declarations.js";
import { addHelper, attachMember } from "../../model/homes.js";
import { becomeAlias } from "../../model/kinds.js";
import type { Source } from "../../model/project.js";
import type { Position } from "../../model/source.js";
import { best, declarationOf, type Entities } from "../names/entities.js";
import { commonClass } from "./common-class.js";

/** Makes the module, and each variable that may hold several imports, stand for all its values. */
export function joinClasses(entities: Entities, source: Source): void {
  const { module } = source;
  for (const variable of module.declarations.filter(({ value }) => value.otherImports)) {
    const { name, at, value, target } = variable;
    if (!target || !isDeclaration(target)) continue;
    const joined = join(entities, source, [...value.otherImports!, target], name, at);
    if (!joined) continue;
    for (const alias of [variable, target]) becomeAlias(alias, joined);
    entities.refresh();
  }
  if (!module.choices || !module.assigned) return;
  const whole = join(entities, source, module.choices.values, "_exports", module.choices.at);
  if (!whole) return;
  module.assigned = whole;
  entities.refresh();
}

/** A class with what all the choices have, since TypeScript cannot extend a union, or else that union. */
function join(
  entities: Entities,
  source: Source,
  choices: Declaration[],
  name: string,
  at: Position,
): Declaration | undefined {
  const found = choices.flatMap((each) => declarationOf(best(entities.follow(each), "value")) ?? []);
  const values = [...new Set(found)].filter((each) => hasHome(each) && (isClass(each) || each.kind === "function"));
  if (values.length < 2 || !values.some(isClass)) return undefined;

  const arePlainClasses = values.every((each) => isClass(each) && each.typeParameters.length === 0);
  const joined = arePlainClasses ? commonClass(entities, values, name, at) : unionOfValues(values, name, at);
  addHelper(source, joined);

  // What the file then sets on it was read as the last value's, and is there whichever is chosen.
  const isSetLater = (each: Declaration): boolean =>
    isValue(each) && each.at.file === at.file && each.at.offset > at.offset;
  for (const side of arePlainClasses ? (["statics", "instance"] as const) : (["statics"] as const)) {
    for (const member of values.at(-1)![side].filter(isSetLater)) {
      if (entities.members.value(joined[side], member.name)) continue;
      const fields = { target: member, privacy: member.privacy };
      attachMember(joined, side, createDeclaration("alias", member.name, member.at, fields));
    }
  }
  return joined;
}

const isClass = ({ kind }: Declaration): boolean => kind === "class";

function unionOfValues(values: Declaration[], name: string, at: Position): Declaration {
  const type = inferredSlot(at, unionOf(values.map(typeOfDeclared)));
  return createDeclaration("variable", name, at, {
    readonly: true,
    type,
    value: { classes: values.filter(isClass) },
  });
}
