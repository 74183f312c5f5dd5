// The places where a body sets a member of `this`, of its result, or of a prototype.
import { ts } from "ts-morph";
import type { Range } from "../../model/source.js";
import {
  asAccess,
  assignedValue,
  type Assignment,
  dottedNames,
  isAssignment,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { BodyFacts, Change, Setting, Target } from "./facts.js";
import type { Surroundings } from "./surroundings.js";

const { SyntaxKind: Kind } = ts;

const BINDING_METHODS = new Set(["bind", "call", "apply"]);

export class SettingReader {
  readonly settings: Setting[] = [];
  readonly pushes: BodyFacts["pushes"] = [];
  /** The variables that hold a target, such as the `self` of `var self = this`. */
  readonly aliases = new Map<string, Target>();
  /** The functions that are handed a target as their `this`. */
  readonly lent = new Map<ts.Node, Target>();
  /** Of the body's own variables: `var state = (this.state = …)` always runs. */
  readonly #firstValues = new Set<ts.Node | undefined>();

  constructor(
    private readonly rangeOf: (node: ts.Node) => Range,
    private readonly topLevel: ReadonlySet<ts.Node>,
  ) {}

  /** `return self`, `return { … }`. It is read first, so that the name is known all through the body. */
  readResult(value: ts.Expression, around: Surroundings): void {
    if (ts.isIdentifier(value)) this.aliases.set(value.text, { kind: "result" });
    else this.#readLiteral(value, around);
  }

  read(node: ts.Node, around: Surroundings): void {
    if (ts.isVariableStatement(node) && this.topLevel.has(node))
      for (const { initializer } of node.declarationList.declarations)
        this.#firstValues.add(initializer && withoutParentheses(initializer));
    else if (ts.isVariableDeclaration(node)) this.#readVariable(node, around);
    else if (ts.isCallExpression(node)) this.#readCall(node, around);
    else if (isAssignment(node)) {
      if (!this.#readPattern(node.left, around)) this.#readMember(node.left, node, around);
    } else if (around.statement?.expression === node) this.#readMember(node, undefined, around);
  }

  #targetOf(node: ts.Node | undefined, { self }: Surroundings): Target | undefined {
    if (node?.kind === Kind.ThisKeyword) return self;
    return node && ts.isIdentifier(node) ? this.aliases.get(node.text) : undefined;
  }

  #note(target: Target, change: Change, code: ts.Node, { statement, depth }: Surroundings): void {
    const isWhole = statement?.expression === code;
    // An assignment in a condition has no statement to vouch for it. A literal's members always exist.
    const isCertain = statement
      ? this.topLevel.has(statement)
      : change.kind === "literal" || change.kind === "call" || this.#firstValues.has(code);
    const own = isWhole ? this.rangeOf(statement) : undefined;
    this.settings.push({ target, statement: own, isNested: depth > 0, isCertain, ...change });
  }

  #readLiteral(value: ts.Expression, around: Surroundings): void {
    if (ts.isObjectLiteralExpression(value))
      this.#note({ kind: "result" }, { kind: "literal", literal: this.rangeOf(value) }, value, around);
  }

  /** `var self = this`, `var self = { … }` */
  #readVariable({ name, initializer }: ts.VariableDeclaration, around: Surroundings): void {
    if (!initializer || !ts.isIdentifier(name)) return;
    const target = this.#targetOf(initializer, around);
    if (target) this.aliases.set(name.text, target);
    else if (this.aliases.has(name.text) && around.depth === 0) this.#readLiteral(initializer, around);
  }

  /** `this.x = …`, `this.tools.x = …`, `A.prototype.x = …`, and each of them with no value */
  #readMember(member: ts.Node, assignment: Assignment | undefined, around: Surroundings): void {
    const isComputed = ts.isElementAccessExpression(member) && dottedNames(member.argumentExpression) !== undefined;
    const access = isComputed
      ? { name: "", key: member.argumentExpression, holder: member.expression }
      : asAccess(member);
    if (!access) return;
    const { name, key, holder } = access;
    const outer = asAccess(holder);
    const outerTarget = this.#targetOf(outer?.holder, around);
    const target = outerTarget ?? this.#targetOf(holder, around) ?? asPrototype(holder);
    if (!target) return;
    const isPlain = !assignment || assignment.operatorToken.kind === Kind.EqualsToken;
    const change: Change = {
      kind: assignment ? "assignment" : "mention",
      name,
      within: outerTarget && outer!.name,
      key: this.rangeOf(key),
      isComputed,
      value: assignment && this.rangeOf(assignedValue(assignment)),
      isDirect: isPlain && !isComputed && holder.kind === Kind.ThisKeyword && around.sharesThis,
    };
    this.#note(target, change, assignment ?? member, around);
  }

  /** `[this.x, this.y] = pair`, `({ size: this.size } = options)`. Returns false for what is no pattern. */
  #readPattern(pattern: ts.Node, around: Surroundings): boolean {
    if (!ts.isArrayLiteralExpression(pattern) && !ts.isObjectLiteralExpression(pattern)) return false;
    const members = ts.isArrayLiteralExpression(pattern)
      ? pattern.elements
      : pattern.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer);
    for (const access of members.map(asAccess)) {
      const target = this.#targetOf(access?.holder, around);
      if (!access || !target) continue;
      const key = this.rangeOf(access.key);
      this.#note(target, { kind: "pattern", name: access.name, key, isDirect: false }, pattern, around);
    }
    return true;
  }

  /** `helper(this, …)`, `function () { … }.bind(this)`, `list.forEach(function () { … }, this)` */
  #readCall(call: ts.CallExpression, around: Surroundings): void {
    const given = call.arguments;
    this.#readPush(call, around);
    if (given.length > 1) this.#lend(given.at(-2)!, this.#targetOf(given.at(-1), around));
    const target = this.#targetOf(given[0], around);
    if (!target) return;
    const method = asAccess(call.expression);
    if (method && BINDING_METHODS.has(method.name)) this.#lend(method.holder, target);
    else this.#note(target, { kind: "call", call: this.rangeOf(call) }, call, around);
  }

  #readPush({ expression, arguments: given }: ts.CallExpression, around: Surroundings): void {
    const method = asAccess(expression);
    const list = method?.name === "push" || method?.name === "unshift" ? asAccess(method.holder) : undefined;
    if (list && this.#targetOf(list.holder, around)?.kind === "this")
      this.pushes.push({
        name: list.name,
        values: given.some(ts.isSpreadElement) ? undefined : given.map(this.rangeOf),
      });
  }

  #lend(value: ts.Expression, target: Target | undefined): void {
    const code = withoutParentheses(value);
    if (target && ts.isFunctionExpression(code)) this.lent.set(code, target);
  }
}

/** `A.prototype` */
function asPrototype(node: ts.Node): Target | undefined {
  const access = asAccess(node);
  const of = access?.name === "prototype" ? plainName(access.holder) : undefined;
  return of === undefined ? undefined : { kind: "prototype", of };
}
