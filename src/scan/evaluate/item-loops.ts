// `[reading, writing].forEach((part) => Object.assign(File.prototype, part))`: a loop over objects that the code lists.
// Its body is read once for each of them.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { within } from "../../code/lists.js";
import { firstValueOf, pathOf } from "../../code/origins.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import type { Place } from "../../model/declarations.js";
import { asAccess, isAssignment, withoutParentheses } from "../../syntax/nodes.js";
import { loopOf, statementsOfLoop } from "../idioms/keyed-writes.js";
import type { Loop } from "../idioms/loops.js";
import { findingOf } from "../idioms/table.js";
import { isContainer } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, isOfProject } from "../state/places.js";
import { assign } from "./assignments.js";
import { evaluateCallAgain } from "./calls.js";
import { readLoop } from "./loops.js";

/** How many such loops are being read. Loops in loops multiply their turns, so they are followed only so deep. */
const nesting = fileTable(() => ({ depth: 0 }));
const DEEPEST = 2;

export function readEachItem(scan: FileScan, loop: Loop): void {
  const { variable, body } = loop;
  const items = variable && nesting(scan).depth < DEEPEST ? placesListedBy(scan, loop) : [];
  // A `continue` or a `return` may spare some of the items.
  if (items.length === 0 || within(scan.places.file.lists.exits, body).some((each) => leavesTurn(each, body))) return;
  nesting(scan).depth++;
  for (const item of items) {
    scan.places.meanwhile(variable!, item, () => {
      for (const statement of statementsOfLoop(body)) readStep(scan, statement, loop);
    });
  }
  nesting(scan).depth--;
}

const leavesTurn = (exit: ts.Node, body: ts.Node): boolean =>
  !ts.isThrowStatement(exit) && functionAround(exit) === functionAround(body);

/** The objects, functions, classes and modules of the project in a list that is written out. */
function placesListedBy(scan: FileScan, { over, isOverKeys, counts, itemKey }: Loop): Place[] {
  if (!over || isOverKeys || counts || itemKey !== undefined) return [];
  const name = bindingOf(over);
  const list = name ? firstValueOf(name) : withoutParentheses(over);
  if (!list || !ts.isArrayLiteralExpression(list) || (name && changesOf(name).length > 1)) return [];
  return list.elements.flatMap((item) => {
    const place = ts.isLiteralExpression(item) ? undefined : findPlace(scan, item);
    return place && (isContainer(place.declaration) || isOfProject(scan, item)) ? place : [];
  });
}

/** Reads a statement that changes the item, copies from it or calls it. */
function readStep(scan: FileScan, statement: ts.Node, { variable }: Loop): void {
  const isOfItem = (part: ts.Node | undefined): boolean => pathOf(part)?.root === variable;
  const inner = loopOf(statement);
  if (inner) return readLoop(scan, inner);
  const node = ts.isExpressionStatement(statement) ? statement.expression : statement;
  if (isAssignment(node)) {
    const member = asAccess(node.left);
    if (member && isOfItem(member.holder)) assign(scan, node, scan.docsOf(statement, member.name));
  } else if (ts.isCallExpression(node)) {
    const sources = findingOf("copy", node)?.sources ?? [];
    if ([node.expression, node.arguments[0], ...sources].some(isOfItem)) evaluateCallAgain(scan, node);
  }
}
