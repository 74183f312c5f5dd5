// What a loop's variable stands for in each of its turns, and which turns reach a piece of code.
import { ts } from "ts-morph";
import { asTest } from "../../code/conditions.js";
import type { FormulaReader } from "../../code/formulas.js";
import { type Guard, guardsOf } from "../../code/guards.js";
import { holds as isWithin, within } from "../../code/lists.js";
import { functionAround, scopeOf } from "../../code/scopes.js";
import type { Formula, MemberFilter } from "../../model/formula.js";
import { isFallback, isGuard, isNegation, withoutParentheses } from "../../syntax/nodes.js";
import { isEntryOf, isOwnKeyTest } from "../idioms/keyed-writes.js";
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

/** The values that `body` has in all the turns of nested loops, of which the outermost comes first. */
export function forEachTurn(loops: Turns[], body: Formula | undefined): Formula | undefined {
  return loops.reduceRight(
    (inner, { list, id }) => list && inner && { kind: "map", list, loop: id, body: inner },
    body,
  );
}

/** The turns in which `code` runs. They are unknown if a condition is, unless it is taken to hold by `keepsUndecided`. */
export function turnsThatReach(code: ts.Node, loop: Loop, turns: Turns, keepsUndecided = false): Turns {
  const all = conditionsOf(code, loop).map((guards) => formulaOf(guards, turns));
  if (all.length === 0 || !turns.list) return turns;
  const conditions = all.filter((each) => each !== undefined);
  if (conditions.length < all.length && !keepsUndecided) return { ...turns, list: undefined };
  return { ...turns, list: { kind: "filter", list: turns.list, loop: turns.id, conditions, keepsUndecided } };
}

/** The name that `code` sets in a helper with no loop, unless the helper's conditions are known to skip that code. */
export function nameIfReached(code: ts.Node, body: ts.Node, name: Formula, reader: FormulaReader): Formula {
  const once: Turns = { list: { kind: "list", items: [name] }, id: body.pos, reader };
  const { list } = turnsThatReach(code, { body }, once, true);
  return list?.kind === "filter" && list.conditions.length > 0 ? list : name;
}

/** The members that the copy at `code` takes, as far as the loop's conditions can be read. */
export function filterOf(code: ts.Node, loop: Loop, turns: Turns): MemberFilter {
  const all = conditionsOf(code, loop);
  const asksForFunction = ([guard, other]: Guard[]): boolean => {
    const test = guard && !other ? asTest(guard.condition) : undefined;
    return test?.asks === "function" && test.ifGiven === guard!.holds && isEntryOf(loop, test.subject);
  };
  const conditions = all.flatMap((guards) => formulaOf(guards, turns) ?? []);
  return { names: { loop: turns.id, conditions }, only: all.some(asksForFunction) ? "functions" : undefined };
}

/** What must hold in a turn for `code` to run: of each list, one guard. */
function conditionsOf(code: ts.Node, { body }: Loop): Guard[][] {
  const guardsIn = (node: ts.Node): Guard[] => guardsOf(node).filter(({ condition }) => isWithin(body, condition));
  const endsTurn = (exit: ts.Node): boolean =>
    exit.pos < code.pos && !ts.isThrowStatement(exit) && functionAround(exit) === functionAround(code);
  const exits = within(scopeOf(body).lists.exits, body).filter(endsTurn);
  // A `break` ends the later turns too, so no formula of one item can tell.
  const passing = exits.map((exit) => (ts.isBreakStatement(exit) ? [] : guardsIn(exit).map(negated)));
  const all = [...guardsIn(code).map((guard) => [guard]), ...passing].flatMap(splitUp);
  return all.filter((guards) => !guards.some(({ condition, holds }) => holds && isOwnKeyTest(condition)));
}

const negated = ({ condition, holds }: Guard): Guard => ({ condition, holds: !holds });

/** `a && b` as two conditions, so that one can be read without the other. */
function splitUp(guards: Guard[]): Guard[][] {
  if (guards.length !== 1) return [guards];
  const { condition, holds } = guards[0]!;
  const node = withoutParentheses(condition);
  if (isNegation(node)) return splitUp([{ condition: node.operand, holds: !holds }]);
  const needsBoth = holds ? isGuard(node) : isFallback(node);
  if (!needsBoth || !ts.isBinaryExpression(node)) return [[{ condition: node, holds }]];
  return [node.left, node.right].flatMap((side) => splitUp([{ condition: side, holds }]));
}

function formulaOf(guards: Guard[], { reader }: Turns): Formula | undefined {
  const operands: Formula[] = [];
  for (const { condition, holds } of guards) {
    const formula = reader.read(condition);
    if (!formula) return undefined;
    operands.push(holds ? formula : { kind: "operation", operator: "!", operands: [formula] });
  }
  return operands.length > 1 ? { kind: "operation", operator: "||", operands } : operands[0];
}
