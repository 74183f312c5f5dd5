// `for (const verb of ["get", "post"]) Client.prototype[verb] = …`: members that a loop over known names sets.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { hasWrittenType } from "../../model/declarations.js";
import { longnameOf } from "../tags/describe.js";
import { addDescribedMember } from "./descriptors.js";
import { scopeOfLocals } from "./factories.js";
import type { FileScan } from "../state/file-scan.js";
import { addMembersOf, setMember } from "./objects.js";
import { findMember, findPlace } from "../state/places.js";
import type { Place, Scope } from "../state/scope.js";
import { keysOf, stringOf, stringsOf, type Turn } from "../state/strings.js";
import { contains } from "../../syntax/walk.js";
import {
  asAccess,
  calleeName,
  dottedNames,
  isAssignment,
  isFunctionCode,
  isFunctionValue,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";

interface Loop {
  names: string[];
  /** The object whose keys they are. */
  keysOf?: ts.Expression;
  /** The first takes each name in turn. */
  variables: readonly { name: ts.BindingName }[];
  body: ts.Node;
}

/** `holder[key] = value`, or `Object.defineProperty(holder, key, value)` */
interface Setting {
  code: ts.Node;
  holder: ts.Expression;
  key: ts.Expression;
  value: ts.Expression;
  isDescriptor: boolean;
}

export function readForLoop(scan: FileScan, scope: Scope, loop: ts.ForInOrOfStatement): void {
  if (!ts.isVariableDeclarationList(loop.initializer)) return;
  const { initializer, expression, statement } = loop;
  const over = ts.isForInStatement(loop)
    ? { names: keysOf(scan, scope, expression), keysOf: expression }
    : overList(scan, scope, expression);
  readLoop(scan, scope, { ...over, variables: initializer.declarations, body: statement });
}

/** `names.forEach(visitor)`, `each(names, visitor)` */
export function readForEach(scan: FileScan, scope: Scope, { expression, arguments: given }: ts.CallExpression): void {
  const method = asAccess(expression);
  if (!/^(forEach|each)$/.test(method?.name ?? plainName(expression) ?? "")) return;
  const [list, visitor] = given[0] && isFunctionValue(given[0]) ? [method?.holder, given[0]] : given;
  if (list && visitor && isFunctionValue(visitor))
    readLoop(scan, scope, { ...overList(scan, scope, list), variables: visitor.parameters, body: visitor.body });
}

function overList(scan: FileScan, scope: Scope, list: ts.Expression): Pick<Loop, "names" | "keysOf"> {
  const object = calleeName(list) === "Object.keys" ? (list as ts.CallExpression).arguments[0] : undefined;
  return { names: stringsOf(scan, scope, list), keysOf: object };
}

function readLoop(scan: FileScan, outer: Scope, { names, keysOf: object, variables, body }: Loop): void {
  const variable = plainName(variables[0]?.name);
  if (!variable || (names.length === 0 && !object)) return;
  const statements = statementsOf(body);
  // What follows may not run for every name.
  const end = statements.findIndex((each) => mayLeaveTurn(each, variable));
  const settings = statements.slice(0, end < 0 ? undefined : end).flatMap((each) => asSetting(each) ?? []);
  if (settings.length === 0) return;
  const scope = scopeOfLocals(scan, outer, variables, statements.filter(ts.isStatement));
  for (const setting of settings) {
    const owner = findPlace(scan, scope, setting.holder);
    if (!owner) continue;
    if (object && copiesAll(setting, object, variable)) {
      if (owner.declaration.kind !== "variable") addMembersOf(scan, outer, owner, object);
      continue;
    }
    if (!takesMembers(scan, owner, setting) || isRemoved(scan, setting)) continue;
    for (const each of names) {
      const turn = new Map([[variable, each]]);
      const name = stringOf(scan, scope, setting.key, turn);
      if (name && isUnclaimed(scan, owner, name)) declareMember(scan, scope, owner, name, setting, turn);
    }
  }
}

/** A test that a key is the object's own skips none that we know of. */
function statementsOf(body: ts.Node): ts.Node[] {
  if (ts.isBlock(body)) return body.statements.flatMap((each) => statementsOf(each));
  const isOwnTest =
    ts.isIfStatement(body) &&
    ts.isCallExpression(body.expression) &&
    contains(body.expression, (node) => plainName(node)?.includes("hasOwn") === true);
  return isOwnTest ? statementsOf(body.thenStatement) : [body];
}

/** `target[key] = object[key]` */
function copiesAll({ key, value, isDescriptor }: Setting, object: ts.Expression, variable: string): boolean {
  if (isDescriptor || !ts.isElementAccessExpression(value)) return false;
  const source = dottedNames(value.expression)?.join();
  const isVariable = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === variable;
  return isVariable(key) && isVariable(value.argumentExpression) && !!source && source === dottedNames(object)?.join();
}

function mayLeaveTurn(node: ts.Node, variable: string): boolean {
  if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node)) return true;
  if (isAssignment(node) && plainName(node.left) === variable) return true;
  return !ts.isFunctionLike(node) && ts.forEachChild(node, (child) => mayLeaveTurn(child, variable)) === true;
}

function asSetting(code: ts.Node): Setting | undefined {
  const expression = ts.isExpressionStatement(code) ? code.expression : code;
  const node = ts.isExpression(expression) ? withoutParentheses(expression) : expression;
  if (isAssignment(node) && ts.isElementAccessExpression(node.left)) {
    const { expression: holder, argumentExpression: key } = node.left;
    return { code, holder, key, value: node.right, isDescriptor: false };
  }
  const [holder, key, value] =
    calleeName(node) === "Object.defineProperty" ? (node as ts.CallExpression).arguments : [];
  return holder && key && value && { code, holder, key, value, isDescriptor: true };
}

/** An object that a loop fills with data is a table, whose keys are no members. */
function takesMembers(scan: FileScan, { declaration, side }: Place, { value, isDescriptor }: Setting): boolean {
  if (side === "instance" || declaration === scan.exports || /^(function|class)$/.test(declaration.kind)) return true;
  return declaration.kind === "object" && (isDescriptor || isFunctionValue(withoutParentheses(value)));
}

/** A getter that only throws stands where a member once was. */
function isRemoved(scan: FileScan, { value, isDescriptor }: Setting): boolean {
  const parts = isDescriptor && ts.isObjectLiteralExpression(value) ? value.properties : [];
  const getter = parts.find(({ name }) => plainName(name) === "get");
  const code = getter && propertyValue(getter);
  return code !== undefined && isFunctionCode(code) && scan.bodies.factsOf(code).alwaysThrows;
}

/** A loop says least about a member, so other code and virtual doclets go before it. */
function isUnclaimed(scan: FileScan, { declaration, side }: Place, name: string): boolean {
  scan.documentedNames ??= new Set(
    scan.comments
      .flatMap((comment) => scan.docletsIn(comment))
      .filter((doclet) => !findTag(doclet, "typedef", "callback", "event"))
      .map((doclet) => longnameOf(doclet, undefined)?.steps.at(-1)?.name),
  );
  const isBookkeeping = /^(constructor|prototype|__proto__|__esModule)$/.test(name);
  return !isBookkeeping && !scan.documentedNames.has(name) && !scan.members.value(declaration[side], name);
}

function declareMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  name: string,
  { code, key, value, isDescriptor }: Setting,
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
