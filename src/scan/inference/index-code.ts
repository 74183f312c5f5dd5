// One walk over a whole file, for its names and the facts that inference needs of its code.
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
import { byKind } from "../../syntax/by-kind.js";
import { walk } from "../../syntax/walk.js";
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
  readonly #read = byKind({
    [Kind.Identifier]: (node) => {
      const role = roleOf(node, this.#parent);
      if (role === NameRole.Plain && node.text === "arguments") this.#readArguments();
      this.#addName(node, node.text, role);
    },
    // `#size` is listed as `size`, since the code mostly reaches the field through an accessor of that name.
    [Kind.PrivateIdentifier]: (node) => this.#addName(node, node.text.slice(1), NameRole.Plain),
    [Kind.ImportKeyword]: (node) => this.#addName(node, "import", NameRole.Member),
    [Kind.StringLiteral]: (node) => this.#readString(node),
    [Kind.NoSubstitutionTemplateLiteral]: (node) => this.#readString(node),
    [Kind.ThisKeyword]: (node) => {
      if (mayDeclareField(node, this.#parent, this.#path.at(-2)))
        this.#index.fieldStarts.push(node.getStart(this.source));
    },
    [Kind.PropertyAccessExpression]: (node) => {
      if (readsExport(node, this.#parent)) this.#index.exportReads.push(this.#range(node.expression));
    },
    [Kind.CallExpression]: (node) => this.#readCall(node),
    [Kind.BinaryExpression]: (node) => {
      if (isAnyAssignment(node)) this.#addValue(node.left, node.right);
    },
    [Kind.ForOfStatement]: (node) => this.#addValue(node.initializer, node.expression),
    [Kind.ForInStatement]: (node) => this.#addValue(node.initializer, node.expression),
    [Kind.VariableDeclaration]: (node) => {
      this.#addValue(node.name, node.initializer);
      this.#addDeclared(node);
    },
    [Kind.Parameter]: (node) => this.#addValue(node.name, node.initializer),
    [Kind.BindingElement]: (node) => this.#addValue(node.name, node.initializer),
    [Kind.PropertyDeclaration]: (node) => this.#addValue(node.name, node.initializer),
    [Kind.FunctionDeclaration]: (node) => this.#addDeclared(node),
    [Kind.FunctionExpression]: (node) => this.#addDeclared(node),
    [Kind.ClassDeclaration]: (node) => this.#readClass(node),
    [Kind.ClassExpression]: (node) => this.#readClass(node),
  });

  constructor(
    readonly source: ts.SourceFile,
    readonly bodies: Bodies,
  ) {}

  index(): CodeIndex {
    walk(this.source, 0, (node, depth) => {
      while (this.#path.length > depth) this.#path.pop();
      this.#read(node);
      return this.#path.push(node);
    });
    this.#index.values.sort((a, b) => a.start - b.start);
    return this.#index;
  }

  get #parent(): ts.Node {
    return this.#path[this.#path.length - 1]!;
  }

  /** The `"b"` of `a["b"]` */
  #readString(node: ts.StringLiteralLike): void {
    if (asAccess(this.#parent)?.key === node) this.#addName(node, node.text, NameRole.Member);
  }

  #readArguments(): void {
    const code = this.#path.findLast((each): each is FunctionCode => isFunctionCode(each) && !ts.isArrowFunction(each));
    if (!code || ts.isAccessor(code) || code.parameters.at(-1)?.dotDotDotToken) return;
    const { end, length, hasTrailingComma } = code.parameters;
    this.#index.openParameters.set(end, length > 0 && !hasTrailingComma);
  }

  #addName(node: ts.Node, text: string, role: NameRole): void {
    const { ends, texts, roles } = this.#index.names;
    ends.push(node.end);
    texts.push(text);
    roles.push(role);
  }

  #addValue(target: ts.Node, value: ts.ReadonlyTextRange | undefined): void {
    if (!value) return;
    for (const name of targetNames(target)) this.#index.values.push({ name, start: value.pos, end: value.end });
  }

  #addDeclared({ name }: ts.NamedDeclaration): void {
    if (name && ts.isIdentifier(name)) this.#index.declaredNames.add(name.text);
  }

  #readClass(node: ts.ClassLikeDeclaration): void {
    const { classStarts, mixinFunctions } = this.#index;
    this.#addDeclared(node);
    if (node.name) classStarts.set(node.name.getStart(this.source), node.getStart(this.source));
    const mixin = asMixinFunction(this.#path, this.bodies, this.source);
    if (mixin && !mixinFunctions.some(({ start }) => start === mixin.start)) mixinFunctions.push(mixin);
  }

  #readCall(call: ts.CallExpression): void {
    const method = asAccess(call.expression);
    if (method && ADDING_METHODS.has(method.name)) this.#addValue(method.holder, call.arguments);
    if (method?.name !== "create" || !createsFromPrototype(call)) return;
    const parent = this.#parent;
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
function readsExport(node: ts.PropertyAccessExpression, parent: ts.Node): boolean {
  const holder = node.expression;
  const last = ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  if (!ts.isIdentifier(last) || last.text !== "exports") return false;
  const isSet = isAssignment(parent) && parent.left === node;
  return !isSet && (last === holder || dottedNames(holder)?.join(".") === "module.exports");
}

/** `Object.create(base)` */
function createsFromPrototype(call: ts.CallExpression): boolean {
  const [base, other] = call.arguments;
  if (!base || other || calleeName(call) !== "Object.create") return false;
  return base.kind !== Kind.NullKeyword && dottedNames(base)?.join(".") !== "Object.prototype";
}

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
