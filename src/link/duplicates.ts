import { problem } from "../diagnostics/catalogue.js";
import { type Declaration, isType } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { TypeNode } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";

/** Two types cannot share a name. Real code wins over a comment, and an earlier comment over a later one. */
export function dropDuplicateTypes({ module }: Source): void {
  const dropped = new Set<Declaration>();
  const withoutDuplicates = (list: Declaration[]): Declaration[] => {
    const duplicates = duplicatesIn(list);
    for (const each of duplicates) {
      dropped.add(each);
      // Functions often repeat a local typedef, and files an import.
      const isHarmless = each.naming.nested || isImport(each.type?.type);
      if (!isHarmless) module.problems.push(problem("duplicate-name", each.at, each.name));
    }
    return dropped.size ? list.filter((each) => !dropped.has(each)) : list;
  };
  module.declarations = withoutDuplicates(module.declarations);
  for (const declaration of module.declarations) {
    visitDeclaration(declaration, (each) => {
      each.statics = withoutDuplicates(each.statics);
    });
  }
  if (dropped.size) module.exports = module.exports.filter(({ declaration }) => !dropped.has(declaration));
}

/** The typedefs and interfaces of a list whose names are taken. One in a function gives way to one outside. */
function duplicatesIn(list: Declaration[]): Declaration[] {
  if (list.length < 2) return [];
  const taken = new Set(list.filter(isTypeInCode).map(({ name }) => name));
  const written = list.filter(isTypeInComment);
  const outer = written.filter(({ naming }) => !naming.nested);
  const nested = written.filter(({ naming }) => naming.nested);
  const duplicates: Declaration[] = [];
  for (const each of [...outer, ...nested]) {
    const name = finalName(each);
    if (taken.has(name)) duplicates.push(each);
    taken.add(name);
  }
  return duplicates;
}

const isTypeInComment = ({ kind }: Declaration): boolean => kind === "typedef" || kind === "interface";

function isTypeInCode(declaration: Declaration): boolean {
  const { nested, anonymous } = declaration.naming;
  return isType(declaration) && !isTypeInComment(declaration) && !nested && !anonymous;
}

/** A type that will move to an owner goes by its full name, and so is no duplicate of one that stays. */
function finalName({ name, naming, home }: Declaration): string {
  const longname = home.owner ? undefined : naming.longnames?.[0];
  return longname ? longname.steps.map((step) => step.name).join(".") : name;
}

const isImport = (type: TypeNode | undefined): boolean => type?.kind === "name" && type.path.from !== undefined;
