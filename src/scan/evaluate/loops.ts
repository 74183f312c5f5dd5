// `for (const verb of ["get", "post"]) Client.prototype[verb] = …`: members that a loop over known names sets.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { hasWrittenType } from "../../model/declarations.js";
import { longnameOf } from "../tags/describe.js";
import { addDescribedMember } from "./descriptors.js";
import { scopeOfLocals } from "./inner-classes.js";
import type { FileScan } from "../state/file-scan.js";
import { addMembersOf, setMember } from "./objects.js";
import { findMember, findPlace } from "../state/places.js";
import type { Place, Scope } from "../state/scope.js";
import { keysOf, stringOf, stringsOf, type Turn } from "../state/strings.js";
import { isFunctionValue, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import {
  copiesAll,
  type KeyedSetting,
  marksRemoval,
  settingsOfEachTurn,
  statementsOfLoop,
} from "../idioms/loop-bodies.js";
import { objectOfKeys } from "../idioms/loops.js";

interface Loop {
  names: string[];
  /** The object whose keys they are. */
  keysOf?: ts.Expression;
  /** The first takes each name in turn. */
  variables: readonly { name: ts.BindingName }[];
  body: ts.Node;
}

/** What a loop may copy along with the members, and what is no member. */
const BOOKKEEPING = new Set(["constructor", "prototype", "__proto__", "__esModule"]);

export function readForLoop(scan: FileScan, scope: Scope, loop: ts.ForInOrOfStatement): void {
  if (!ts.isVariableDeclarationList(loop.initializer)) return;
  const { initializer, expression, statement } = loop;
  const over = ts.isForInStatement(loop)
    ? { names: keysOf(scan, scope, expression), keysOf: expression }
    : overList(scan, scope, expression);
  readLoop(scan, scope, { ...over, variables: initializer.declarations, body: statement });
}

export function readForEach(scan: FileScan, scope: Scope, { list, visitor }: FindingOf<"loop">): void {
  readLoop(scan, scope, { ...overList(scan, scope, list), variables: visitor.parameters, body: visitor.body });
}

function overList(scan: FileScan, scope: Scope, list: ts.Expression): Pick<Loop, "names" | "keysOf"> {
  return { names: stringsOf(scan, scope, list), keysOf: objectOfKeys(list) };
}

function readLoop(scan: FileScan, outer: Scope, { names, keysOf: object, variables, body }: Loop): void {
  const variable = plainName(variables[0]?.name);
  if (!variable || (names.length === 0 && !object)) return;
  const statements = statementsOfLoop(body);
  const settings = settingsOfEachTurn(statements, variable, scan.bodies);
  if (settings.length === 0) return;
  const scope = scopeOfLocals(scan, outer, variables, statements.filter(ts.isStatement));
  for (const setting of settings) {
    const owner = findPlace(scan, scope, setting.holder);
    if (!owner) continue;
    if (object && copiesAll(setting, object, variable)) {
      if (owner.declaration.kind !== "variable") addMembersOf(scan, outer, owner, object);
      continue;
    }
    if (!takesMembers(scan, owner, setting) || marksRemoval(setting, scan.bodies)) continue;
    for (const each of names) {
      const turn = new Map([[variable, each]]);
      const name = stringOf(scan, scope, setting.key, turn);
      if (name && isUnclaimed(scan, owner, name)) declareMember(scan, scope, owner, name, setting, turn);
    }
  }
}

/** An object that a loop fills with data is a table, whose keys are no members. */
function takesMembers(scan: FileScan, { declaration, side }: Place, { value, isDescriptor }: KeyedSetting): boolean {
  const isCallable = declaration.kind === "function" || declaration.kind === "class";
  if (side === "instance" || declaration === scan.exports || isCallable) return true;
  return declaration.kind === "object" && (isDescriptor || isFunctionValue(withoutParentheses(value)));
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

function declareMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  name: string,
  { code, key, value, isDescriptor }: KeyedSetting,
  turn: Turn,
): void {
  const docs = scan.docsOf(code, "");
  if (isDescriptor) return addDescribedMember(scan, scope, owner, key, value, docs, name);
  const copied = docs.length ? undefined : copiedMember(scan, scope, value, turn);
  const member = setMember(scan, name, key, { scope, docs, value, owner });
  if (copied?.side === "statics") Object.assign(member, { kind: "alias", target: copied.declaration });
  // Such loops often wrap what a base class has.
  else if (!hasWrittenType(member)) member.inherits = true;
}

/** The `source[name]` of `target[name] = source[name]`. */
function copiedMember(scan: FileScan, scope: Scope, value: ts.Expression, turn: Turn): Place | undefined {
  if (!ts.isElementAccessExpression(value)) return undefined;
  const name = stringOf(scan, scope, value.argumentExpression, turn);
  const source = findPlace(scan, scope, value.expression);
  return name && source ? findMember(scan, source, name, value) : undefined;
}
