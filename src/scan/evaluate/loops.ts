// `for (const verb of ["get", "post"]) Client.prototype[verb] = …`: members that a loop sets.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { anyType, holeSlot, tableOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { type Formula, workOut } from "../../model/formula.js";
import { becomeAlias, becomeVariable } from "../../model/kinds.js";
import type { Hole } from "../../model/types.js";
import { BOOKKEEPING } from "../../model/well-known.js";
import { boundNames, isFunctionValue, withoutParentheses } from "../../syntax/nodes.js";
import { loopOf } from "../idioms/factories.js";
import {
  asCallStatement,
  copiesAll,
  hasSetter,
  type KeyedSetting,
  marksRemoval,
  settingsIn,
  settingsOfEachTurn,
  statementsOfLoop,
} from "../idioms/loop-bodies.js";
import { asEntries, type Loop } from "../idioms/loops.js";
import { type Turns, turnsOf } from "../made/turns.js";
import { type CodeInScope, FileScan } from "../state/file-scan.js";
import { formulaOf, type Locals, OWN_CONSTANTS, withLocalsOf } from "../state/formulas.js";
import { findMember, findPlace } from "../state/places.js";
import { Scope } from "../state/scope.js";
import { longnameOf } from "../tags/describe.js";
import { addDescribedMember } from "./descriptors.js";

import { noteHelperCall } from "./helper-calls.js";
import { scopeOfLocals } from "./inner-classes.js";
import { addMembersOf, setMember } from "./objects.js";

export function readLoop(scan: FileScan, outer: Scope, loop: Loop): void {
  const statements = statementsOfLoop(loop.body);
  const settings = settingsIn(loop.body, scan);
  const calls = statements.flatMap((each) => asCallStatement(each) ?? []);
  if (settings.length + calls.length === 0) return;

  const turns = turnsOf(scan, outer, loop, statements, new Map());
  const { list, variable, locals } = turns;
  const ofEachTurn = new Set(settingsOfEachTurn(statements, loop.variable ?? "", scan).map(({ code }) => code));
  const scope = settings.length ? scopeOfLocals(scan, outer, loop.declared, statements.filter(ts.isStatement)) : outer;
  scope.self = outer.self;
  for (const call of calls)
    noteHelperCall(scan, scope, call, scan.docsOf(call, ""), { loop: { list, variable }, locals });

  for (const setting of settings) {
    const owner = findPlace(scan, scope, setting.holder);
    if (!owner) continue;
    if (copiesAll(setting, loop)) {
      if (owner.declaration.kind !== "variable") addMembersOf(scan, outer, owner, loop.over!);
      continue;
    }
    const names = ofEachTurn.has(setting.code) ? namesOfTurns(scan, scope, turns, setting) : undefined;
    setKeyed(scan, scope, owner, setting, names, locals);
  }
}

/** `for (const verb of VERBS) this[verb] = …` in a constructor. Data under unknown keys is no member. */
export function readConstructorLoops(scan: FileScan, owner: Place, { code, scope: outer }: CodeInScope): void {
  const { body, parameters } = code;
  if (!scan.bodies.factsOf(code).settings.some((each) => "isComputed" in each && each.isComputed) || !ts.isBlock(body!))
    return;
  for (const loop of body.statements.flatMap((each) => loopOf(each, scan) ?? [])) {
    const statements = statementsOfLoop(loop.body);
    const settings = settingsOfEachTurn(statements, loop.variable ?? "", scan).filter(
      ({ holder }) => holder.kind === ts.SyntaxKind.ThisKeyword,
    );
    const unknown = new Map(parameters.flatMap(({ name }) => boundNames(name)).map(({ text }) => [text, undefined]));
    const turns = turnsOf(scan, outer, loop, statements, withLocalsOf(scan, outer, body.statements, unknown));
    for (const setting of settings) {
      const names = namesOfTurns(scan, outer, turns, setting);
      if (names || isFunctionValue(setting.value)) setKeyed(scan, new Scope(), owner, setting, names, turns.locals);
    }
  }
}

/** The members of a value that the code copies to `owner`, and that is no name or literal. */
export function addComputedMembers(scan: FileScan, outer: Scope, owner: Place, source: ts.Expression): void {
  const entries = asEntries(source, scan);
  const setting = { code: source, holder: source, key: source, value: source, isDescriptor: false, ...entries };
  const turns = entries && turnsOf(scan, outer, entries.loop, [], new Map());
  const scope = entries ? scopeOfLocals(scan, outer, entries.loop.declared, []) : outer;
  setKeyed(scan, scope, owner, setting, turns && namesOfTurns(scan, scope, turns, setting), turns?.locals ?? new Map());
}

function namesOfTurns(
  scan: FileScan,
  scope: Scope,
  { list, variable, locals }: Turns,
  { key }: KeyedSetting,
): Formula | undefined {
  const body = formulaOf(scan, scope, key, locals);
  return list && body && { kind: "map", list, variable, body };
}

/** `holder[key] = value` outside any loop. */
export function setComputed(scan: FileScan, scope: Scope, owner: Place, setting: KeyedSetting): void {
  const names = formulaOf(scan, scope, setting.key);
  // A key that is only a name, and no known string, is most likely a symbol.
  const mayBeSymbol = names?.kind === "declared" && workOut(names, OWN_CONSTANTS) === undefined;
  if (!mayBeSymbol) setKeyed(scan, scope, owner, setting, names, new Map());
}

/** `holder[key] = value`, once for each of `names`. */
function setKeyed(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  setting: KeyedSetting,
  names: Formula | undefined,
  locals: Locals,
): void {
  const { code, key, value, isDescriptor } = setting;
  if (marksRemoval(setting, scan.bodies)) return;
  if (!takesMembers(scan, owner, setting)) return fillTable(scan, owner.declaration, value);
  const docs = scan.docsOf(code, "");
  const copiedFrom = docs.length ? undefined : sourceOfCopy(scan, scope, setting, locals);
  const declare = (name: string): void => {
    if (isDescriptor) return addDescribedMember(scan, scope, owner, key, value, docs, name);
    const copied = copiedFrom && findMember(scan, copiedFrom, name, value);
    const member = setMember(scan, name, key, { scope, docs, value, owner });
    if (copied?.side === "statics") becomeAlias(member, copied.declaration);
    // Such loops often wrap what a base class has.
    else if (!hasWrittenType(member)) update(member, { comment: { inherits: true } });
  };

  const known = names && workOut(names, OWN_CONSTANTS);
  if (known !== undefined) {
    for (const name of [known].flat().map(String)) {
      const existing = scan.members.value(owner.declaration[owner.side], name);
      // A class may document a getter, and leave its code and its setter to a loop.
      if (existing?.kind === "accessor" && hasSetter(setting)) existing.setter ??= existing.type;
      if (name && isUnclaimed(scan, owner, name)) declare(name);
    }
    return;
  }
  const at = scan.at(code);
  const member = (names && declareDetached(owner, declare)) ?? createDeclaration("variable", "", at);
  if (member.kind === "alias") {
    becomeVariable(member, member.type);
    member.target = undefined;
  }
  scan.module.madeMembers.push({ owner, names, member, copiedFrom, at });
}

/** What a member is called until linking works out its names. */
const PROVISIONAL_NAME = "(computed)";

/** Declares a member on its owner, so that `this` means the right thing in it, and then detaches it. */
function declareDetached({ declaration, side }: Place, declare: (name: string) => void): Declaration | undefined {
  declare(PROVISIONAL_NAME);
  const member = declaration[side].find((each) => each.name === PROVISIONAL_NAME);
  declaration[side] = declaration[side].filter((each) => each !== member);
  return member;
}

/** An object that a loop fills with data is a table, whose keys are no members. */
function takesMembers(scan: FileScan, { declaration, side }: Place, { value, isDescriptor }: KeyedSetting): boolean {
  const isCallable = declaration.kind === "function" || declaration.kind === "class";
  if (side === "instance" || declaration === scan.exports || isCallable) return declaration !== scan.globals;
  const isProduct = scan.products.has(declaration);
  return declaration.kind === "object" && (isProduct || isDescriptor || isFunctionValue(withoutParentheses(value)));
}

/** A table that starts as `{}` may be asked for any key. */
function fillTable(scan: FileScan, table: Declaration, value: ts.Expression): void {
  if (table.kind === "object" && table.statics.length === 0 && table !== scan.globals) {
    const hole: Hole = { kind: "values", ranges: [], refines: true, heldIn: "table" };
    becomeVariable(table, { ...holeSlot(table.at, hole), type: tableOf(anyType()) });
  }
  const hole = table.type?.hole;
  if (hole?.kind === "values" && hole.heldIn === "table") hole.ranges.push(scan.range(value));
}

/** A loop says least about a member, so other code and virtual doclets go before it. */
function isUnclaimed(scan: FileScan, { declaration, side }: Place, name: string): boolean {
  scan.documentedNames ??= new Set(
    scan.comments
      .flatMap((comment) => scan.docletsIn(comment))
      .filter((doclet) => !findTag(doclet, "typedef", "callback", "event"))
      .map((doclet) => longnameOf(doclet, undefined)?.steps.at(-1)?.name),
  );
  return !BOOKKEEPING.has(name) && !scan.documentedNames.has(name) && !scan.members.value(declaration[side], name);
}

/** The `source` of `target[name] = source[name]`. */
function sourceOfCopy(scan: FileScan, scope: Scope, { key, value }: KeyedSetting, locals: Locals): Place | undefined {
  if (!ts.isElementAccessExpression(value)) return undefined;
  const [own, other] = [key, value.argumentExpression].map((each) => formulaOf(scan, scope, each, locals));
  return own && own === other ? findPlace(scan, scope, value.expression) : undefined;
}
