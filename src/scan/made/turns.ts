// What a loop's variable stands for in each of its turns.
import type { FormulaReader } from "../../code/formulas.js";
import type { Formula } from "../../model/formula.js";
import type { Loop } from "../idioms/loops.js";

export interface Turns {
  /** The names that the loop goes through, if they can be told. */
  list?: Formula;
  /** Tells this loop's items from those of others. */
  id: number;
  /** Reads the code of the loop's body. */
  reader: FormulaReader;
}

export function turnsOf(loop: Loop, outer: FormulaReader): Turns {
  const { over, counts, variable, body } = loop;
  const id = body.pos;
  const input = { formula: { kind: "item", loop: id } as const, code: body, list: counts ? over : undefined };
  return { list: listOf(loop, outer), id, reader: outer.with([[variable, input]]) };
}

function listOf({ over, isOverKeys, itemKey }: Loop, reader: FormulaReader): Formula | undefined {
  if (!over) return undefined;
  if (itemKey !== undefined) return reader.readParts(over, itemKey);
  return isOverKeys ? reader.readKeys(over) : reader.readName(over);
}

/** The values that `body` has in all the turns. */
export function forEachTurn({ list, id }: Turns, body: Formula | undefined): Formula | undefined {
  return list && body && { kind: "map", list, loop: id, body };
}
