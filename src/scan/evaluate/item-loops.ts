// `[reading, writing].forEach((part) => Object.assign(File.prototype, part))`: a loop over objects that the code lists.
// Its body is read once for each of them.
import { ts } from "ts-morph";
import { itemsListedBy } from "../../code/changes.js";
import { within } from "../../code/lists.js";
import { pathOf } from "../../code/origins.js";
import { functionAround } from "../../code/scopes.js";
import { type Place } from "../../model/declarations.js";
import { asAccess, calleeName, isAssignment } from "../../syntax/nodes.js";
import { asCallStatement, loopOf, statementsOfLoop } from "../idioms/keyed-writes.js";
import type { Loop } from "../idioms/loops.js";
import { findingOf } from "../idioms/table.js";
import { isContainer } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, isOfProject } from "../state/places.js";
import { assign } from "./assignments.js";
import { evaluateCallAgain } from "./calls.js";
import { readLoop } from "./loops.js";
import { noteUnnamed } from "./lost-track.js";

/** How many such loops are being read. Loops in loops multiply their turns, so they are followed only so deep. */
const nesting = fileTable(() => ({ depth: 0 }));
const DEEPEST = 2;

export function readEachItem(scan: FileScan, loop: Loop): void {
  const { variable, body, over, isOverKeys, counts, itemKey } = loop;
  const takesItems = variable && over && !isOverKeys && !counts && itemKey === undefined;
  const items = takesItems && nesting(scan).depth < DEEPEST ? placesListedBy(scan, over) : [];
  if (items.length === 0 || maySpareItems(scan, body)) return openToUnknownItems(scan, loop);
  nesting(scan).depth++;
  for (const item of items) {
    scan.places.meanwhile(variable!, item, () => {
      for (const statement of statementsOfLoop(body)) readStep(scan, statement, loop);
    });
  }
  nesting(scan).depth--;
}

/** The body has a `continue`, a `break` or a `return`. */
function maySpareItems(scan: FileScan, body: ts.Node): boolean {
  const exits = within(scan.places.file.lists.exits, body);
  return exits.some((each) => !ts.isThrowStatement(each) && functionAround(each) === functionAround(body));
}

/** The objects, functions, classes and modules of the project in a list that is written out. */
export function placesListedBy(scan: FileScan, list: ts.Expression): Place[] {
  return (itemsListedBy(list) ?? []).flatMap((item) => {
    const place = ts.isLiteralExpression(item) ? undefined : findPlace(scan, item);
    return place && (isContainer(place.declaration) || isOfProject(scan, item)) ? place : [];
  });
}

/** `Object.assign(Shape.prototype, require(file))` and `require(file)(Shape.prototype)` add members that we cannot name. */
function openToUnknownItems(scan: FileScan, { body }: Loop): void {
  for (const call of statementsOfLoop(body).flatMap((each) => asCallStatement(each) ?? [])) {
    const [first] = call.arguments;
    const isPlugin = calleeName(call.expression) === "require";
    if (!first || !(isPlugin || asAccess(first)?.name === "prototype")) continue;
    const givers = findingOf("copy", call)?.sources ?? (isPlugin ? [call.expression] : []);
    const isUnknown = givers.some((each) => !ts.isObjectLiteralExpression(each) && !findPlace(scan, each));
    const owner = isUnknown ? findPlace(scan, first) : undefined;
    if (!owner) continue;
    noteUnnamed(scan, owner, call);
    const isClass = owner.declaration.kind === "class" || owner.declaration.instance.length > 0;
    if (isClass && owner.side === "statics") noteUnnamed(scan, { ...owner, side: "instance" }, call, true);
  }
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
