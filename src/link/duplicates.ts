import { problem } from "../diagnostics/catalogue.js";
import { type Declaration, isType } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { TypeNode } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";

/** Two types of one scope cannot share a name. Real code wins over a comment, and an earlier comment over a later one. */
export function dropDuplicateTypes({ module }: Source): void {
  const unexported = new Set<Declaration>();
  const withoutDuplicates = (list: Declaration[], isTop: boolean): Declaration[] => {
    const { repeated, shadowing } = namesakesIn(list);
    const dropped = new Set(isTop ? repeated : [...repeated, ...shadowing]);
    for (const each of [...repeated, ...shadowing]) unexported.add(each);
    for (const each of dropped) {
      // Functions often repeat a local typedef, and files an import.
      const isHarmless = each.naming.nested || isImport(each.type?.type);
      if (!isHarmless) module.problems.push(problem("duplicate-name", each.at, each.name));
    }
    return dropped.size ? list.filter((each) => !dropped.has(each)) : list;
  };
  module.declarations = withoutDuplicates(module.declarations, true);
  for (const declaration of module.declarations) {
    visitDeclaration(declaration, (each) => {
      each.statics = withoutDuplicates(each.statics, false);
    });
  }
  if (unexported.size) module.exports = module.exports.filter(({ declaration }) => !unexported.has(declaration));
}

/**
 * The typedefs and interfaces of a list whose names are taken: in their own scope, or else in another. One in a function
 * gives way to one outside.
 */
function namesakesIn(list: Declaration[]): { repeated: Declaration[]; shadowing: Declaration[] } {
  const repeated: Declaration[] = [];
  const shadowing: Declaration[] = [];
  if (list.length < 2) return { repeated, shadowing };
  const taken = new Set(list.filter(isTypeInCode).map(({ name }) => name));
  const takenInScopes = new Set<string>();
  const depth = ({ naming }: Declaration): number => (naming.nested ? 2 : Number(naming.scope !== undefined));
  for (const each of list.filter(isTypeInComment).sort((a, b) => depth(a) - depth(b))) {
    const name = finalName(each);
    const { scope } = each.naming;
    const nameInScope = `${name} ${scope?.end}`;
    const isInOtherScope = scope !== undefined && name === each.name && !takenInScopes.has(nameInScope);
    if (taken.has(name)) (isInOtherScope ? shadowing : repeated).push(each);
    taken.add(name);
    takenInScopes.add(nameInScope);
  }
  return { repeated, shadowing };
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
