// What inference needs to know of a file's code, as plain data.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { pathOf } from "../../code/origins.js";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { mixinBaseOf } from "../../code/mixins.js";
import { functionAround } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import {
  type CodeIndex,
  type GivenValue,
  type MixinFunction,
  type NameList,
  NameRole,
} from "../../model/code-index.js";
import { append, flatMap } from "../../model/lists.js";
import type { Range } from "../../model/source.js";
import {
  asAccess,
  boundNames,
  calleeName,
  dottedNames,
  type FunctionCode,
  hasModifier,
  isAssignment,
  plainName,
} from "../../syntax/nodes.js";
import { useOf } from "../../code/uses.js";
import { directlyCalledKeys } from "../flow/called-keys.js";
import { countSendings } from "../flow/sendings.js";

export function indexCode(lists: NodeLists, source: ts.SourceFile): CodeIndex {
  const startOf = (node: ts.Node): number => node.getStart(source);
  const rangeOf = (node: ts.Node): Range => ({ start: startOf(node), end: node.end });
  const named = lists.classes.filter(({ name }) => name);
  const withClasses = new Set(flatMap(lists.classes, (each) => functionAround(each) ?? []));
  const creations = lists.calls.filter(createsFromPrototype);
  return {
    names: nameList(lists.names),
    values: givenValues(lists),
    results: resultsOf(lists),
    declaredNames: declaredNames(lists),
    fieldStarts: lists.thisKeywords.filter(mayDeclareField).map(startOf),
    exportReads: flatMap(lists.names, (name) => exportsReadAt(name) ?? []).map(rangeOf),
    envReads: lists.importMetas.filter(handsOutEnv).map(startOf),
    classStarts: new Map(named.map((each) => [startOf(each.name!), startOf(each)])),
    prototypeCalls: creations.flatMap((call) => prototypeCalls(call, rangeOf)),
    instanceCreations: creations.filter(createsInstance).map(({ expression }) => rangeOf(expression)),
    ownConstructions: lists.calls.filter(constructsOwnClass).map(rangeOf),
    mixinFunctions: [...withClasses].flatMap((code) => asMixinFunction(code, rangeOf) ?? []),
    openParameters: new Map(lists.functions.filter(takesMoreArguments).map(parameterEnd)),
    sendings: countSendings(lists),
    calledKeys: directlyCalledKeys(lists),
  };
}

function nameList(names: ts.Node[]): NameList {
  return { ends: names.map(({ end }) => end), texts: names.map(textOf), roles: names.map(roleOf) };
}

function textOf(name: ts.Node): string {
  if (name.kind === Kind.ImportKeyword) return "import";
  const { text } = name as ts.Identifier;
  // `#size` is listed as `size`, since the code mostly reaches the field through an accessor of that name.
  return name.kind === Kind.PrivateIdentifier ? text.slice(1) : text;
}

function roleOf(name: ts.Node): NameRole {
  if (name.kind === Kind.PrivateIdentifier) return NameRole.Plain;
  if (name.kind !== Kind.Identifier) return NameRole.Member;
  const { parent } = name;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return NameRole.Plain;
  const holder = parent.expression;
  return ts.isIdentifier(holder) || ts.isPropertyAccessExpression(holder) ? NameRole.Continues : NameRole.Member;
}

/** The methods that put their arguments into a collection. */
const ADDING_METHODS = new Set<string | undefined>(["push", "add", "set"]);

function givenValues({ variables, assignments, keyLoops, calls }: NodeLists): GivenValue[] {
  const values: GivenValue[] = [];
  const add = (target: ts.Node, { pos: start, end }: ts.ReadonlyTextRange): void => {
    for (const name of targetNames(target)) values.push({ name, start, end });
  };
  for (const { name, initializer } of variables) if (initializer) add(name, initializer);
  for (const each of assignments) if (givesValue(each)) add(each.left, each.right);
  for (const { initializer, expression } of keyLoops) add(initializer, expression);
  for (const call of calls) {
    const method = ts.isCallExpression(call) ? asAccess(call.expression) : undefined;
    if (ADDING_METHODS.has(method?.name)) add(method!.holder, call.arguments!);
  }
  return values.sort((a, b) => a.start - b.start);
}

function resultsOf({ exits, functions }: NodeLists): CodeIndex["results"] {
  const results: CodeIndex["results"] = new Map();
  const add = (code: ts.Node | undefined, { pos: start, end }: ts.Node): void => {
    if (code) append(results, code.end, { start, end });
  };
  for (const exit of exits)
    if (ts.isReturnStatement(exit) && exit.expression) add(functionAround(exit), exit.expression);
  for (const code of functions) if (code.body && !ts.isBlock(code.body)) add(code, code.body);
  return results;
}

/** `a = b`, `a ||= b`, `a ??= b`, `a &&= b` */
function givesValue(node: ts.Node): node is ts.BinaryExpression {
  if (isAssignment(node)) return true;
  return ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.AmpersandAmpersandEqualsToken;
}

/** The names that get a value when `target` does. Of `a.b`, that is `b`. */
function targetNames(target: ts.Node): string[] {
  if (ts.isPrivateIdentifier(target)) return [target.text.slice(1)];
  if (ts.isBindingName(target)) return boundNames(target).map(({ text }) => text);
  if (ts.isPropertyAccessExpression(target)) return targetNames(target.name);
  if (ts.isShorthandPropertyAssignment(target)) return targetNames(target.name);
  if (ts.isPropertyAssignment(target)) return targetNames(target.initializer);
  if (ts.isVariableDeclarationList(target)) return target.declarations.flatMap(({ name }) => targetNames(name));
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(targetNames);
  return ts.isObjectLiteralExpression(target) ? target.properties.flatMap(targetNames) : [];
}

function declaredNames({ variables, functions, classes }: NodeLists): Set<string> {
  const plainFunctions = functions.filter((each) => ts.isFunctionDeclaration(each) || ts.isFunctionExpression(each));
  const names = new Set<string>();
  for (const { name } of [...variables.filter(ts.isVariableDeclaration), ...plainFunctions, ...classes]) {
    if (name && ts.isIdentifier(name)) names.add(name.text);
  }
  return names;
}

/** The `this` of `this.a = …`, `this.a &&= …`, `this.a;` and `this[a]` */
function mayDeclareField(self: ts.Node): boolean {
  const access = self.parent;
  if (ts.isElementAccessExpression(access)) return access.expression === self;
  if (!ts.isPropertyAccessExpression(access)) return false;
  const around = access.parent;
  return ts.isExpressionStatement(around) || (givesValue(around) && around.left === access);
}

/** The `exports` or `module.exports` of a member that is read, where `name` is that `exports`. */
function exportsReadAt(name: ts.Node): ts.Node | undefined {
  if ((name as ts.Identifier).text !== "exports" || !ts.isIdentifier(name)) return undefined;
  const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  const holder = isMember ? name.parent : name;
  if (isMember && dottedNames(holder)?.join(".") !== "module.exports") return undefined;
  const access = holder.parent;
  // `module.exports = setup(exports)` would depend on itself.
  if (ts.isCallExpression(access) && isAssignment(access.parent) && access.expression !== holder) return holder;
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  return isAssignment(access.parent) && access.parent.left === access ? undefined : holder;
}

/** `import.meta.env.MODE`, unless it is only tested, or converted to something whose type is known. */
function handsOutEnv(meta: ts.MetaProperty): boolean {
  let use = useOf(meta);
  if (use.role !== "member" || use.name !== "env") return false;
  while (use.role === "member" || use.role === "defaulted") use = useOf(use.role === "member" ? use.access : use.whole);
  return use.role === "stored" || use.role === "returned" || use.role === "other";
}

/** `Object.create(base)` */
function createsFromPrototype(call: Invocation): boolean {
  if (call.arguments?.length !== 1 || asAccess(call.expression)?.name !== "create") return false;
  const base = call.arguments[0]!;
  const hasNoMembers = base.kind === Kind.NullKeyword || dottedNames(base)?.join(".") === "Object.prototype";
  return calleeName(call) === "Object.create" && !hasNoMembers;
}

/** In a function, `Object.create(Shape.prototype)` is `new Shape` without its constructor. */
function createsInstance(call: Invocation): boolean {
  const { root, path = [] } = pathOf(call.arguments![0]) ?? {};
  if (!root || root.kind === "global" || path.at(-1) !== "prototype" || !functionAround(call)) return false;
  const use = useOf(call);
  return use.role === "returned" || (use.role === "stored" && ts.isIdentifier(use.target));
}

/** `new this.constructor(…)` in an instance's code. Parentheses at a statement's start could call the line above. */
function constructsOwnClass(call: Invocation): boolean {
  const access = call.kind === Kind.NewExpression ? asAccess(call.expression) : undefined;
  if (access?.name !== "constructor" || access.holder.kind !== Kind.ThisKeyword) return false;
  const member = ts.findAncestor(call, ts.isClassElement);
  const isStatic = member !== undefined && hasModifier(member, Kind.StaticKeyword);
  return !isStatic && ts.findAncestor(call, ts.isExpressionStatement)?.pos !== call.pos;
}

function prototypeCalls(call: Invocation, rangeOf: (node: ts.Node) => Range): CodeIndex["prototypeCalls"] {
  const { parent } = call;
  const isAssigned = ts.isVariableDeclaration(parent) || (isAssignment(parent) && ts.isIdentifier(parent.left));
  const callee = rangeOf(call.expression);
  return (isAssigned ? [call, parent] : [call]).map((node) => ({ ...rangeOf(node), callee }));
}

function asMixinFunction(code: FunctionCode, rangeOf: (node: ts.Node) => Range): MixinFunction | undefined {
  const index = mixinBaseOf(code);
  if (index === undefined) return undefined;
  const names = code.parameters.map(({ name }, position) => plainName(name) ?? `pattern${position}`);
  const holder = ts.findAncestor(code.parent, (each) => ts.isVariableDeclaration(each) || ts.isFunctionLike(each));
  if (!holder || !ts.isVariableDeclaration(holder)) return { ...rangeOf(code), index, names };
  const statement = rangeOf(ts.findAncestor(holder, ts.isStatement)!).start;
  return { ...rangeOf(code), index, names, variable: { ...rangeOf(holder), statement } };
}

function takesMoreArguments(code: FunctionCode): boolean {
  if (ts.isArrowFunction(code) || ts.isAccessor(code) || code.parameters.at(-1)?.dotDotDotToken) return false;
  return summaryOf(code).readsArguments;
}

function parameterEnd({ parameters }: FunctionCode): [number, boolean] {
  return [parameters.end, parameters.length > 0 && !parameters.hasTrailingComma];
}
