// `for (const verb of ["get", "post"]) Client.prototype[verb] = …`: members that a loop sets.
import { ts } from "ts-morph";
import { OWN_CONSTANTS, type Value, workOut } from "../../code/constants.js";
import { callsHelper } from "../../code/helpers.js";
import { holds } from "../../code/lists.js";
import { isSameValue, originOf } from "../../code/origins.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { Use } from "../../code/uses.js";
import { findTag } from "../../doclet/index.js";
import { anyType, holeSlot, tableOf, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import type { Formula } from "../../model/formula.js";
import { leaveOpen } from "../../model/homes.js";
import { becomeAlias, becomeVariable } from "../../model/kinds.js";
import { noteCopiedParameter } from "../../model/made-members.js";
import type { Hole } from "../../model/types.js";
import { BOOKKEEPING } from "../../model/well-known.js";
import { type FunctionCode, isFunctionValue, withoutParentheses } from "../../syntax/nodes.js";
import {
  asCallStatement,
  copiesAll,
  descriptorPart,
  fieldForwardedTo,
  isEntryOf,
  type KeyedWrite,
  keyedWritesIn,
  loopOf,
  marksRemoval,
  rewritesKey,
  statementsOfLoop,
} from "../idioms/keyed-writes.js";
import { asEntries, type Loop } from "../idioms/loops.js";
import { findingOf } from "../idioms/table.js";
import { filterOf, forEachTurn, type Turns, turnsOf, turnsThatReach } from "../made/turns.js";
import { originalOf, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { formulasOf } from "../state/formulas.js";
import { findMember, findPlace } from "../state/places.js";
import { longnameOf } from "../tags/describe.js";
import { addDescribedMember } from "./descriptors.js";
import { isProduct } from "./factories.js";
import { isOfLoop, noteHelperCall, noteWrappedMembers, parameterNamedBy } from "./helper-calls.js";
import { readEachItem } from "./item-loops.js";
import { setMember } from "./members.js";
import { addMembersOf } from "./objects.js";
import { retypeMembers } from "./rewritten-members.js";
import { readValueLookup } from "./value-lookups.js";

/** `outer` are the turns of the loops around this one. */
export function readLoop(scan: FileScan, loop: Loop, outer: Turns[] = []): void {
  if (outer.length === 0) readEachItem(scan, loop);
  const statements = statementsOfLoop(loop.body);
  const inner = statements.flatMap((each) => loopOf(each) ?? []);
  const writes = keyedWritesIn(loop.body).filter(({ code }) => !inner.some(({ body }) => holds(body, code)));
  const calls = statements.flatMap((each) => asCallStatement(each) ?? []);
  if (writes.length + calls.length + inner.length === 0) return;

  const turns = turnsOf(loop, outer.at(-1)?.reader ?? formulasOf(scan));
  const around = (code: ts.Node): Turns[] => [...outer, turnsThatReach(code, loop, turns)];
  shareThis(scan, loop);
  for (const call of calls) {
    readGetterInLoop(scan, call, around(call));
    if (!findingOf("loop", call)) noteHelperCall(scan, call, scan.docsOf(call, ""), { turns: around(call).at(-1) });
  }
  for (const each of inner) readLoop(scan, each, around(statements.find((statement) => holds(statement, each.body))!));
  for (const write of writes) {
    if (rewritesKey(write, loop)) {
      readRewriting(scan, write, loop);
      const table = findPlace(scan, write.holder);
      if (table?.side === "statics") retypeMembers(scan, originalOf(table.declaration), write, loop.body);
      continue;
    }
    const owner = findPlace(scan, write.holder);
    if (!owner) continue;
    if (!copiesAll(write, loop)) setKeyed(scan, owner, write, keysOf(around(write.code), write));
    else if (owner.declaration.kind !== "variable" && !isOfLoop(loop.over!, outer.at(-1)))
      addMembersOf(scan, owner, loop.over!, filterOf(write.code, loop, turns));
  }
}

/** `holder.__defineGetter__(name, …)` */
function readGetterInLoop(scan: FileScan, call: ts.CallExpression, loops: Turns[]): void {
  const found = findingOf("getter", call);
  const owner = found && !ts.isLiteralExpression(found.key) ? findPlace(scan, found.target) : undefined;
  if (!owner) return;
  const at = scan.at(call);
  const names = forEachTurn(loops, loops.at(-1)!.reader.readName(found!.key));
  scan.module.madeMembers.push({
    owner,
    names,
    member: createDeclaration("variable", "", at, { type: unwrittenSlot(at) }),
    at,
  });
}

/** `each(table, (value, name) => { table[name] = wrap(value); })` */
function readRewriting(scan: FileScan, { holder, key, value }: KeyedWrite, loop: Loop): void {
  const given = ts.isCallExpression(value) && value.arguments.length === 1 ? value.arguments[0] : undefined;
  if (!given) return;
  const isItem = loop.variable !== undefined && bindingOf(given) === loop.variable && bindingOf(key) !== loop.variable;
  if (!isItem && !isEntryOf(loop, given)) return;
  for (const table of valuesOf(holder).flatMap((each) => findPlace(scan, each) ?? [])) {
    if (table.side === "statics") noteWrappedMembers(scan, originalOf(table.declaration), value as ts.CallExpression);
  }
}

/** The `a` and `b` of `for (const holder of [a, b])`, or else the expression itself. */
function valuesOf(holder: ts.Expression): ts.Expression[] {
  const around = bindingOf(holder)?.declarations[0]?.parent.parent?.parent;
  const list = around && ts.isForOfStatement(around) ? around.expression : undefined;
  return list && ts.isArrayLiteralExpression(list)
    ? list.elements.filter((each) => !ts.isSpreadElement(each))
    : [holder];
}

/** The function that a loop calls is taken to have the `this` of the code around it. */
function shareThis(scan: FileScan, { body: { parent } }: Loop): void {
  const outer = ts.isFunctionExpression(parent) ? scan.places.get(scopeOf(parent.parent).lookUp("this")) : undefined;
  if (outer) scan.places.declare(scopeOf(parent).lookUp("this"), outer);
}

const keysOf = (loops: Turns[], { key }: KeyedWrite): Formula | undefined =>
  forEachTurn(loops, loops.at(-1)!.reader.readName(key));

/**
 * `for (const verb of VERBS) this[verb] = …` in a constructor, or in a method that it always calls. Data under unknown
 * keys is no member.
 */
export function readConstructorLoops(
  scan: FileScan,
  owner: Place,
  code: FunctionCode,
  constructor: FunctionCode,
): void {
  if (!summaryOf(code).thisUses.some(mayBeKeyed)) return;
  for (const loop of summaryOf(code).statements.flatMap((each) => loopOf(each) ?? [])) {
    const turns = turnsOf(loop, formulasOf(scan));
    for (const write of keyedWritesIn(loop.body)) {
      const holder = originOf(write.holder);
      if (holder?.root.kind !== "this" || holder.path.length > 0) continue;
      const names = keysOf([turnsThatReach(write.code, loop, turns)], write);
      const copied = copiesAll(write, loop) && code === constructor ? parameterNamedBy(loop.over!, code) : undefined;
      if (copied) noteCopiedParameter(owner.declaration, copied);
      else if (names || write.isDescriptor || isFunctionValue(write.value)) setKeyed(scan, owner, write, names);
    }
  }
}

/** `this[key]`, `Object.defineProperty(this, key, …)` */
const mayBeKeyed = (use: Use): boolean =>
  use.role === "member"
    ? ts.isElementAccessExpression(use.access)
    : use.role === "argument" && callsHelper(use.call, "defineProperty");

/** The members of a value that the code copies to `owner`, and that is no name or literal. */
export function addComputedMembers(scan: FileScan, owner: Place, source: ts.Expression): void {
  const entries = asEntries(source);
  const { key = source, value = source } = entries ?? {};
  const write = { code: source, holder: source, key, value, isDescriptor: false };
  setKeyed(scan, owner, write, entries && keysOf([turnsOf(entries.loop, formulasOf(scan))], write));
}

/** `holder[key] = value` outside any loop. */
export function setComputed(scan: FileScan, owner: Place, write: KeyedWrite): void {
  const names = formulasOf(scan).readName(write.key);
  // A key that is only a name, and no known string, is most likely a symbol.
  const mayBeSymbol = names?.kind === "declared" && workOut(names, OWN_CONSTANTS) === undefined;
  if (!mayBeSymbol) setKeyed(scan, owner, write, names);
}

/** `holder[key] = value`, once for each of `names`. */
function setKeyed(scan: FileScan, owner: Place, write: KeyedWrite, names: Formula | undefined): void {
  if (marksRemoval(write) || readValueLookup(scan, owner, write)) return;
  const known = workOut(names, OWN_CONSTANTS);
  if (!takesMembers(scan, owner, write)) {
    const isThere = (name: Value): boolean => scan.members.value(owner.declaration.statics, String(name)) !== undefined;
    if (known === undefined || ![known].flat().every(isThere)) fillTable(scan, owner.declaration, write.value);
    return;
  }
  if (known === undefined || fieldForwardedTo(write)) return leaveToLinking(scan, owner, write, names);
  for (const name of [known].flat().map(String)) {
    const existing = scan.members.value(owner.declaration[owner.side], name);
    // A class may document a getter, and leave its code and its setter to a loop.
    if (existing?.kind === "accessor" && descriptorPart(write, "set")) existing.setter ??= existing.type;
    // A loop says least about a member, so other code and virtual doclets go before it.
    const isTaken = existing !== undefined || BOOKKEEPING.has(name) || documentedNames(scan).has(name);
    if (name && !isTaken) declareKeyed(scan, owner, write, name);
  }
}

/** The names that the file's doclets give. */
const documentedNames = fileTable((scan) => {
  const doclets = scan.comments.flatMap((comment) => scan.docletsIn(comment));
  const ofValues = doclets.filter((doclet) => !findTag(doclet, "typedef", "callback", "event"));
  return new Set(ofValues.map((doclet) => longnameOf(doclet, undefined)?.steps.at(-1)?.name));
});

function declareKeyed(scan: FileScan, owner: Place, write: KeyedWrite, name: string): void {
  const { key, value } = write;
  const docs = scan.docsOf(write.code, "");
  if (write.isDescriptor) return addDescribedMember(scan, { owner, name, key, descriptor: value, docs });
  const source = sourceOfCopy(scan, write);
  const copied = source && findMember(scan, source, name, value);
  const member = setMember(scan, name, key, { docs, value, owner });
  if (copied?.side === "statics") becomeAlias(member, copied.declaration);
  // Such loops often wrap what a base class has.
  else if (!hasWrittenType(member)) update(member, { comment: { inherits: true } });
}

/** The names may be another file's, or known only at run time, and so may the field that the members forward to. */
function leaveToLinking(scan: FileScan, owner: Place, write: KeyedWrite, names: Formula | undefined): void {
  const at = scan.at(write.code);
  const member = (names && declareDetached(scan, owner, write)) ?? createDeclaration("variable", "", at);
  if (member.kind === "alias") {
    becomeVariable(member, member.type);
    member.target = undefined;
  }
  const field = fieldForwardedTo(write);
  const forwardsTo: Formula | undefined = field === undefined ? undefined : { kind: "value", value: field };
  const copiedFrom = sourceOfCopy(scan, write);
  scan.module.madeMembers.push({ owner, names, member, copiedFrom, forwardsTo, hasOwnCode: true, at });
}

/** Declares a member with no name on its owner, so that `this` means the right thing in it, and then detaches it. */
function declareDetached(scan: FileScan, owner: Place, write: KeyedWrite): Declaration | undefined {
  const { declaration, side } = owner;
  const members = declaration[side];
  declaration[side] = [];
  declareKeyed(scan, owner, write, "");
  const [member, ...others] = declaration[side];
  members.push(...others);
  declaration[side] = members;
  return member;
}

/** An object that a loop fills with data is a table, whose keys are no members. */
function takesMembers(scan: FileScan, { declaration, side }: Place, { value, isDescriptor }: KeyedWrite): boolean {
  if (declaration === scan.globals && side === "instance") return false;
  const isCallable = declaration.kind === "function" || declaration.kind === "class";
  if (side === "instance" || declaration === scan.exports || isCallable) return true;
  if (declaration.kind !== "object") return false;
  return isProduct(scan, declaration) || isDescriptor || isFunctionValue(withoutParentheses(value));
}

/** A table may be asked for any key. */
function fillTable(scan: FileScan, table: Declaration, value: ts.Expression): void {
  const isObject = table.kind === "object" && table !== scan.globals;
  if (isObject && table.statics.length > 0) return leaveOpen(placeOf(table), scan.at(value));
  if (isObject) {
    const hole: Hole = { kind: "values", ranges: [], refines: true, heldIn: "table" };
    becomeVariable(table, { ...holeSlot(table.at, hole), type: tableOf(anyType()) });
  }
  const hole = table.type?.hole;
  if (hole?.kind === "values" && hole.heldIn === "table") hole.ranges.push(scan.range(value));
}

/** The `source` of `target[name] = source[name]`, where no comment describes the member. */
function sourceOfCopy(scan: FileScan, { code, key, value }: KeyedWrite): Place | undefined {
  if (!ts.isElementAccessExpression(value) || !isSameValue(key, value.argumentExpression)) return undefined;
  return scan.docsOf(code, "").length > 0 ? undefined : findPlace(scan, value.expression);
}
