// One walk over a whole file, for the facts that inference needs of its code.
import { ts } from "ts-morph";
import { type CodeIndex, emptyCodeIndex, NameRole } from "../../model/code-index.js";
import type { Range } from "../../model/source.js";
import {
  asAccess,
  boundNames,
  calleeName,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFunctionCode,
} from "../../syntax/nodes.js";
import type { Bodies } from "../bodies/index.js";
import { asMixinFunction } from "./mixin-functions.js";

const { SyntaxKind: Kind } = ts;

/** The methods that put their arguments into a collection. */
const ADDING_METHODS = new Set(["push", "add", "set"]);

export function indexCode(source: ts.SourceFile, bodies: Bodies): CodeIndex {
  return new CodeIndexer(source, bodies).index();
}

class CodeIndexer {
  readonly #index = emptyCodeIndex();
  /** The nodes around the current one, outermost first. */
  readonly #path: ts.Node[] = [];

  constructor(
    readonly source: ts.SourceFile,
    readonly bodies: Bodies,
  ) {}

  index(): CodeIndex {
    // A long chain of operators or calls is deeper than the call stack, so the walk keeps a stack of its own.
    const waiting: (ts.Node | "leave")[] = [this.source];
    const children: ts.Node[] = [];
    const collect = (child: ts.Node): void => void children.push(child);
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (node === "leave") this.#path.pop();
      else if (ts.isToken(node)) this.#readToken(node);
      else {
        this.#read(node);
        this.#path.push(node);
        waiting.push("leave");
        ts.forEachChild(node, collect);
        while (children.length > 0) waiting.push(children.pop()!);
      }
    }
    this.#index.values.sort((a, b) => a.start - b.start);
    return this.#index;
  }

  #readToken(node: ts.Node): void {
    const parent = this.#path.at(-1)!;
    if (ts.isIdentifier(node) && node.text === "arguments" && roleOf(node, parent) === NameRole.Plain)
      this.#readArguments();
    if (ts.isIdentifier(node)) this.#addName(node, node.text, roleOf(node, parent));
    // `#size` is listed as `size`, since the code mostly reaches the field through an accessor of that name.
    else if (ts.isPrivateIdentifier(node)) this.#addName(node, node.text.slice(1), NameRole.Plain);
    else if (node.kind === Kind.ImportKeyword) this.#addName(node, "import", NameRole.Member);
    else if (ts.isStringLiteralLike(node) && asAccess(parent)?.key === node)
      this.#addName(node, node.text, NameRole.Member);
    else if (node.kind === Kind.ThisKeyword && mayDeclareField(node, parent, this.#path.at(-2)))
      this.#index.fieldStarts.push(node.getStart(this.source));
  }

  #readArguments(): void {
    const code = this.#path.findLast((each): each is FunctionCode => isFunctionCode(each) && !ts.isArrowFunction(each));
    if (!code || ts.isAccessor(code) || code.parameters.at(-1)?.dotDotDotToken) return;
    const { end, length, hasTrailingComma } = code.parameters;
    this.#index.openParameters.set(end, length > 0 && !hasTrailingComma);
  }

  #addName(node: ts.Node, text: string, role: NameRole): void {
    const { starts, texts, roles } = this.#index.names;
    starts.push(node.getStart(this.source));
    texts.push(text);
    roles.push(role);
  }

  #read(node: ts.Node): void {
    const given = asGivenValue(node);
    for (const name of given?.names ?? []) this.#index.values.push({ name, ...given!.value });
    if (declaresName(node) && node.name && ts.isIdentifier(node.name)) this.#index.declaredNames.add(node.name.text);
    if (ts.isClassLike(node)) this.#readClass(node);
    else if (readsExport(node, this.#path.at(-1))) this.#index.exportReads.push(this.#range(node.expression));
    else if (createsFromPrototype(node)) this.#readPrototypeCall(node as ts.CallExpression);
  }

  #readClass(node: ts.ClassLikeDeclaration): void {
    const { classStarts, mixinFunctions } = this.#index;
    if (node.name) classStarts.set(node.name.getStart(this.source), node.getStart(this.source));
    const mixin = asMixinFunction(this.#path, this.bodies, this.source);
    if (mixin && !mixinFunctions.some(({ start }) => start === mixin.start)) mixinFunctions.push(mixin);
  }

  #readPrototypeCall(call: ts.CallExpression): void {
    const parent = this.#path.at(-1)!;
    const isAssigned = ts.isVariableDeclaration(parent) || (isAssignment(parent) && ts.isIdentifier(parent.left));
    const callee = this.#range(call.expression);
    for (const node of isAssigned ? [call, parent] : [call])
      this.#index.prototypeCalls.push({ ...this.#range(node), callee });
  }

  #range(node: ts.Node): Range {
    return { start: node.getStart(this.source), end: node.end };
  }
}

function roleOf(name: ts.Identifier, parent: ts.Node): NameRole {
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return NameRole.Plain;
  const holder = parent.expression;
  return ts.isIdentifier(holder) || ts.isPropertyAccessExpression(holder) ? NameRole.Continues : NameRole.Member;
}

function declaresName(node: ts.Node): node is ts.NamedDeclaration {
  const isFunction = ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node);
  return isFunction || ts.isVariableDeclaration(node) || ts.isClassLike(node);
}

/** The `this` of `this.a = …`, `this.a &&= …`, `this.a;` and `this[a]` */
function mayDeclareField(self: ts.Node, access: ts.Node, around: ts.Node | undefined): boolean {
  if (ts.isElementAccessExpression(access)) return access.expression === self;
  if (!ts.isPropertyAccessExpression(access) || !around) return false;
  return ts.isExpressionStatement(around) || (isAnyAssignment(around) && around.left === access);
}

function isAnyAssignment(node: ts.Node): node is ts.BinaryExpression {
  return (
    isAssignment(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.AmpersandAmpersandEqualsToken)
  );
}

/** `exports.a` or `module.exports.a`, unless it is assigned to. */
function readsExport(node: ts.Node, parent: ts.Node | undefined): node is ts.PropertyAccessExpression {
  const holder = ts.isPropertyAccessExpression(node) ? node.expression : undefined;
  const last = holder && ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  if (!last || !ts.isIdentifier(last) || last.text !== "exports") return false;
  const isSet = parent !== undefined && isAssignment(parent) && parent.left === node;
  return !isSet && (last === holder || dottedNames(holder!)?.join(".") === "module.exports");
}

/** `Object.create(base)` */
function createsFromPrototype(node: ts.Node): boolean {
  const base = ts.isCallExpression(node) && node.arguments.length === 1 ? node.arguments[0] : undefined;
  if (!base || calleeName(node) !== "Object.create") return false;
  return base.kind !== Kind.NullKeyword && dottedNames(base)?.join(".") !== "Object.prototype";
}

/** `a = value`, `const { a } = value`, `a of value`, `a.push(value)` */
function asGivenValue(node: ts.Node): { names: string[]; value: Range } | undefined {
  const given = (target: ts.Node, { pos, end }: ts.TextRange) => ({
    names: targetNames(target),
    value: { start: pos, end },
  });
  if (isAnyAssignment(node)) return given(node.left, node.right);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return given(node.initializer, node.expression);
  if (ts.isCallExpression(node)) {
    const method = asAccess(node.expression);
    return method && ADDING_METHODS.has(method.name) ? given(method.holder, node.arguments) : undefined;
  }
  return mayHaveFirstValue(node) && node.initializer ? given(node.name, node.initializer) : undefined;
}

const mayHaveFirstValue = (node: ts.Node) =>
  ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node) || ts.isPropertyDeclaration(node);

/** The names that get a value when `target` does. Of `a.b`, that is `b`. */
function targetNames(target: ts.Node): string[] {
  if (ts.isPrivateIdentifier(target)) return [target.text.slice(1)];
  if (ts.isBindingName(target)) return boundNames(target).map(({ text }) => text);
  if (ts.isPropertyAccessExpression(target) || ts.isShorthandPropertyAssignment(target))
    return targetNames(target.name);
  if (ts.isPropertyAssignment(target)) return targetNames(target.initializer);
  if (ts.isVariableDeclarationList(target)) return target.declarations.flatMap(({ name }) => targetNames(name));
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(targetNames);
  return ts.isObjectLiteralExpression(target) ? target.properties.flatMap(targetNames) : [];
}
