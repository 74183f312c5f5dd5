// `var clock = { now: 0 }; clock.tick = …` in an inner function, whose result only the compiler works out.
import { ts } from "ts-morph";
import { NodeLists } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { CodeOutline, FunctionOutline } from "../../model/modules.js";
import { asAccess, plainName } from "../../syntax/nodes.js";

/** The literals that get more keys after they are made. The compiler would see only those that they list. */
export function grownLiterals({ assignments }: NodeLists, read: FunctionOutline[]): CodeOutline["grownLiterals"] {
  const added = new Map<ts.ObjectLiteralExpression, Set<string>>();
  let readEnds: Set<number> | undefined;
  for (const { left } of assignments) {
    const variable = ts.isPropertyAccessExpression(left) ? bindingOf(left.expression) : undefined;
    const owner = variable?.scope.owner;
    const literal = owner && firstValueOf(variable);
    if (!literal || !ts.isObjectLiteralExpression(literal) || literal.properties.length === 0) continue;
    readEnds ??= new Set(read.map(({ end }) => end));
    if (readEnds.has(owner.end) || summaryOf(owner).returnedBinding !== variable) continue;
    const { name } = asAccess(left) ?? {};
    if (name === undefined || name.startsWith("_") || literal.properties.some((each) => plainName(each.name) === name))
      continue;
    added.set(literal, (added.get(literal) ?? new Set<string>()).add(name));
  }
  return Array.from(added, ([literal, keys]) => ({ start: literal.getStart(), end: literal.end, keys: [...keys] }));
}
