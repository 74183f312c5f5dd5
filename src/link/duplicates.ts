import { problem } from "../diagnostics/catalogue.js";
import { type Declaration, isType } from "../model/declarations.js";
import type { Source } from "../model/project.js";
import type { TypeNode } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";

/** Two types cannot share a name. Real code wins over a comment, and an earlier comment over a later one. */
export function dropDuplicateTypes({ module }: Source): void {
  const dropped = new Set<Declaration>();
  const withoutDuplicates = (list: Declaration[]): Declaration[] => {
    if (list.length < 2) return list;
    const winners = new Map<string, Declaration>();
    const isWritten = (each: Declaration): boolean => each.kind === "typedef" || each.kind === "interface";
    // A type that will move to an owner under another name is no duplicate.
    const keyOf = (each: Declaration): string =>
      (isWritten(each) && !each.home.owner
        ? each.naming.longnames?.[0]?.steps.map(({ name }) => name).join(".")
        : undefined) ?? each.name;
    for (const each of list)
      if (isType(each) && !isWritten(each) && !each.naming.nested && !each.naming.anonymous)
        winners.set(each.name, each);
    for (const each of list
      .filter(isWritten)
      .sort((a, b) => Number(a.naming.nested ?? 0) - Number(b.naming.nested ?? 0))) {
      const winner = winners.get(keyOf(each));
      if (!winner) winners.set(keyOf(each), each);
      else {
        dropped.add(each);
        if (!each.naming.nested && !isImport(each.type?.type))
          module.problems.push(problem("duplicate-name", each.at, each.name));
      }
    }
    return dropped.size ? list.filter((each) => !dropped.has(each)) : list;
  };
  module.declarations = withoutDuplicates(module.declarations);
  for (const declaration of module.declarations) {
    visitDeclaration(declaration, (each) => void (each.statics = withoutDuplicates(each.statics)));
  }
  if (dropped.size) module.exports = module.exports.filter(({ declaration }) => !dropped.has(declaration));
}

const isImport = (type: TypeNode | undefined): boolean => type?.kind === "name" && type.path.from !== undefined;
