// Finds the places where a constructor or a method sets a member of `this`.
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import { addDescribedMember, addDescribedMembers } from "./descriptors.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import type { Place, Scope } from "../state/scope.js";
import { asAccess, calleeName, isAssignment, lastReturned, plainName, withoutParentheses } from "../../syntax/nodes.js";

export interface Setting {
  name: string;
  /** For `this.tools.has = …`, the `tools`. */
  within?: string;
  key: ts.Node;
  /** Absent for Closure's `this.x;`, and for a target in a pattern. */
  value?: ts.Expression;
  docs: Doclet[];
  scope: Scope;
  inConstructor: boolean;
  /** It is a statement of the function's own body, and so always runs. */
  isCertain: boolean;
  /** Written as `this.x = …`, which the compiler understands in a class. */
  isDirect: boolean;
}

const { SyntaxKind: Kind } = ts;

/** Without an alias, code that sets a member has one of these. */
const SELF_WORD = /this|prototype/g;

/** What holds for the code at one point of the body. */
interface Context {
  ownsThis: boolean;
  inConstructor: boolean;
  /** It is in a `function` that was lent our `this`. */
  isLent?: boolean;
}

export function findSettings(scan: FileScan, owner: Place, read: CodeInScope, isConstructor: boolean): Setting[] {
  const { body } = read.code;
  const returned = isConstructor ? lastReturned(read.code) : undefined;
  if (!body || (!returned && !scan.text(body).includes("this"))) return [];
  const finder = new SettingFinder(scan, owner, read, body);
  // What a constructor returns is the instance: `var self = {}; …; return self`.
  if (returned && ts.isIdentifier(returned)) finder.aliases.add(returned.text);
  else if (returned) finder.noteLiteral(returned, { ownsThis: true, inConstructor: true });
  finder.visit(body, { ownsThis: true, inConstructor: isConstructor });
  return finder.settings;
}

class SettingFinder {
  readonly settings: Setting[] = [];
  /** The `self` of `var self = this`. */
  readonly aliases = new Set<string>();
  readonly #lent = new Set<ts.Node>();
  readonly #certain: Set<ts.Node>;
  readonly #code: string;
  #statement?: ts.ExpressionStatement;
  #nextWord = -1;

  constructor(
    readonly scan: FileScan,
    readonly owner: Place,
    readonly read: CodeInScope,
    readonly body: ts.Node,
  ) {
    this.#code = scan.text(body);
    this.#certain = new Set(ts.isBlock(body) ? body.statements : []);
  }

  visit(node: ts.Node, context: Context): void {
    if (this.aliases.size === 0 && !this.#maySetMember(node)) return;
    if (ts.isExpressionStatement(node)) this.#statement = node;
    else if (ts.isVariableDeclaration(node)) this.#readVariable(node, context);
    else if (ts.isCallExpression(node)) this.#readCall(node, context);
    else if (isAssignment(node)) this.#readTarget(node.left, node, context);
    else if (this.#statement?.expression === node) this.#readTarget(node, undefined, context);

    let inner = context;
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) {
      const isLent = this.#lent.has(node);
      const ownsThis = isLent || (context.ownsThis && ts.isArrowFunction(node));
      inner = { ownsThis, inConstructor: false, isLent: isLent || context.isLent };
    }
    if (inner.ownsThis || this.aliases.size) ts.forEachChild(node, (child) => this.visit(child, inner));
    if (node === this.#statement) this.#statement = undefined;
  }

  noteLiteral(literal: ts.Node, context: Context): void {
    for (const property of ts.isObjectLiteralExpression(literal) ? literal.properties : []) {
      const name = plainName(property.name);
      if (name === undefined || ts.isAccessor(property)) continue;
      const value = ts.isPropertyAssignment(property) ? property.initializer : property;
      const found = { name, key: property.name!, docs: this.scan.docsOf(property, name) };
      const given = ts.isShorthandPropertyAssignment(value) ? value.name : (value as ts.Expression);
      this.#note({ ...found, value: given, ...(!this.#statement && { isCertain: true }) }, context);
    }
  }

  /** Nodes come in the order of the text, so each word is sought once. */
  #maySetMember({ pos, end }: ts.Node): boolean {
    if (this.#nextWord < pos) {
      SELF_WORD.lastIndex = pos - this.body.pos;
      this.#nextWord = this.body.pos + (SELF_WORD.exec(this.#code)?.index ?? Infinity);
    }
    return this.#nextWord < end;
  }

  #isSelf(node: ts.Node | undefined, { ownsThis }: Context): boolean {
    if (!node) return false;
    return node.kind === Kind.ThisKeyword ? ownsThis : ts.isIdentifier(node) && this.aliases.has(node.text);
  }

  #isPrototype(node: ts.Node): boolean {
    const access = this.owner.side === "instance" ? asAccess(node) : undefined;
    return access?.name === "prototype" && plainName(access.holder) === this.owner.declaration.name;
  }

  #docsFor(node: ts.Node, name: string | undefined): Doclet[] {
    return this.#statement?.expression === node ? this.scan.docsOf(this.#statement, name) : [];
  }

  #note(found: Pick<Setting, "name" | "key" | "docs"> & Partial<Setting>, { inConstructor }: Context): void {
    const isCertain = this.#statement !== undefined && this.#certain.has(this.#statement);
    this.settings.push({ scope: this.read.scope, inConstructor, isCertain, isDirect: false, ...found });
  }

  #readVariable({ name, initializer }: ts.VariableDeclaration, context: Context): void {
    if (!initializer || !ts.isIdentifier(name)) return;
    if (this.#isSelf(initializer, context)) this.aliases.add(name.text);
    else if (this.aliases.has(name.text) && context.inConstructor) this.noteLiteral(initializer, context);
  }

  #readTarget(target: ts.Node, assignment: ts.BinaryExpression | undefined, context: Context): void {
    if (assignment && (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target)))
      return this.#readPattern(target, context);
    const access = asAccess(target);
    if (!access) return;
    const { name, key, holder } = access;
    const outer = asAccess(holder);
    const within = outer && context.inConstructor && this.#isSelf(outer.holder, context) ? outer.name : undefined;
    if (within === undefined && !this.#isSelf(holder, context) && !this.#isPrototype(holder)) return;
    const docs = this.#docsFor(assignment ?? target, name);
    const isDirect =
      holder.kind === Kind.ThisKeyword &&
      !context.isLent &&
      (!assignment || assignment.operatorToken.kind === Kind.EqualsToken);
    if (assignment || docs.length)
      this.#note({ name, within, key, docs, value: assignment && finalValue(assignment.right), isDirect }, context);
  }

  /** `[this.x, this.y] = pair`, `({ size: this.size } = options)` */
  #readPattern(pattern: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression, context: Context): void {
    const targets = ts.isArrayLiteralExpression(pattern)
      ? pattern.elements
      : pattern.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer);
    for (const access of targets.map(asAccess)) {
      if (access && this.#isSelf(access.holder, context))
        this.#note({ name: access.name, key: access.key, docs: [] }, context);
    }
  }

  #readCall(call: ts.CallExpression, context: Context): void {
    const [first, second, third] = call.arguments;
    // `list.forEach(function () { … }, this)`
    if (second && this.#isSelf(call.arguments.at(-1), context)) this.#lend(call.arguments.at(-2)!);
    if (!this.#isSelf(first, context)) return;
    const access = asAccess(call.expression);
    if (access && /^(bind|call|apply)$/.test(access.name)) this.#lend(access.holder);

    const { scan, owner, read } = this;
    const callee = calleeName(call);
    if (callee === "Object.defineProperties") addDescribedMembers(scan, read.scope, owner, second);
    else if (callee === "Object.defineProperty" && second && third && !ts.isIdentifier(second))
      addDescribedMember(scan, read.scope, owner, second, third, this.#docsFor(call, plainName(second)));
    else if (callee === "Object.assign") for (const source of call.arguments) this.noteLiteral(source, context);
  }

  #lend(value: ts.Expression): void {
    const code = withoutParentheses(value);
    if (ts.isFunctionExpression(code)) this.#lent.add(code);
  }
}

/** The `0` of `this.a = this.b = 0`. */
function finalValue(value: ts.Expression): ts.Expression {
  while (isAssignment(value)) value = value.right;
  return value;
}
