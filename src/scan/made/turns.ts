// What a loop's names stand for in each of its turns.
import { ts } from "ts-morph";
import type { Formula } from "../../model/formula.js";
import { boundNames } from "../../syntax/nodes.js";
import type { Loop } from "../idioms/loops.js";
import { FileScan } from "../state/file-scan.js";
import { formulaOf, itemKey, keysFormula, type Locals, partsFormula, withLocalsOf } from "../state/formulas.js";
import { Scope } from "../state/scope.js";

export interface Turns {
  /** The names that the loop goes through, if they can be told. */
  list?: Formula;
  variable: string;
  locals: Locals;
}

export function turnsOf(scan: FileScan, scope: Scope, loop: Loop, statements: ts.Node[], outer: Locals): Turns {
  const { over, isOverKeys, counts, variable = "", declared } = loop;
  const list =
    over && loop.itemKey !== undefined
      ? partsFormula(scan, scope, over, loop.itemKey, outer)
      : over && (isOverKeys ? keysFormula : formulaOf)(scan, scope, over, outer);
  const locals = new Map(outer);
  for (const { text } of declared.flatMap(({ name }) => boundNames(name))) locals.set(text, undefined);
  if (over) locals.set(counts ? itemKey(over, variable) : variable, { kind: "variable", name: variable });
  return { list, variable, locals: withLocalsOf(scan, scope, statements, locals) };
}
