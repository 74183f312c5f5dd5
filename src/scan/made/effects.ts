// Reads what a function does to its arguments, so that a call of it in any file can be given the same meaning.
import { ts } from "ts-morph";
import type { Formula } from "../../model/formula.js";
import type { Effect, Helper, MemberEffect, Operand } from "../../model/made-members.js";
import {
  asAccess,
  boundNames,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFunctionCode,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { Finding } from "../idioms/findings.js";
import { asSetting, copiesAll, isEntryOf, type KeyedSetting } from "../idioms/loop-bodies.js";
import { asLoop, type Loop } from "../idioms/loops.js";
import { findingsOf } from "../idioms/table.js";
import { type CodeInScope, FileScan } from "../state/file-scan.js";
import { formulaOf, type Locals, withLocalsOf } from "../state/formulas.js";
import { findPlace } from "../state/places.js";
import { Scope } from "../state/scope.js";
import { type Turns, turnsOf } from "./turns.js";

/** What holds at one point of the helper's body. */
interface Context {
  locals: Locals;
  operands: ReadonlyMap<string, Operand | undefined>;
  /** The loops around it, outermost first. */
  loops: (Loop & Turns)[];
}

/** No helper nests its work deeper. */
const DEEPEST = 8;

export function readHelper(scan: FileScan, { code, scope }: CodeInScope): Helper | undefined {
  const { body, parameters } = code;
  if (!body || parameters.length === 0) return undefined;
  const names = parameters.map(({ name }) => plainName(name) ?? "");
  const reader = new EffectReader(scan, scope);
  const context: Context = {
    locals: new Map(names.map((name, at) => [name, { kind: "variable", name: String(at) }])),
    operands: new Map(
      names.map((name, position) => [
        name,
        { position, side: "statics", isRest: !!parameters[position]!.dotDotDotToken },
      ]),
    ),
    loops: [],
  };
  reader.read(
    body,
    {
      ...context,
      operands: new Map([...context.operands, ["arguments", { position: 1, side: "statics", isRest: true }]]),
    },
    0,
  );
  if (reader.effects.length === 0) return undefined;

  const returned = scan.bodies.factsOf(code).returns.map(({ value }) => plainName(scan.bodies.nodeAt(value)));
  const position =
    returned.length && returned.every((name) => name === returned[0]) ? names.indexOf(returned[0] ?? "?") : -1;
  return { effects: reader.effects, returns: position < 0 ? undefined : position };
}

class EffectReader {
  readonly effects: Effect[] = [];

  constructor(
    readonly scan: FileScan,
    readonly scope: Scope,
  ) {}

  read(node: ts.Node, context: Context, depth: number): void {
    if (depth > DEEPEST) return;
    if (ts.isBlock(node)) {
      if (!node.statements.some(mayHaveEffect)) return;
      const inner = this.#withVariables(node.statements, context);
      for (const statement of node.statements) this.read(statement, inner, depth + 1);
    } else if (ts.isIterationStatement(node, false)) this.#readLoop(asLoop(node), context, depth);
    // A test mostly skips what is there already, or what is no object.
    else if (ts.isIfStatement(node)) this.read(node.thenStatement, context, depth + 1);
    else if (ts.isExpressionStatement(node) || ts.isReturnStatement(node)) {
      if (node.expression) this.read(node.expression, context, depth);
    } else {
      const setting = asSetting(node, this.scan);
      if (setting) this.#readSetting(setting, context);
      else for (const finding of findingsOf(node, this.scan)) this.#readFinding(finding, context, depth);
    }
  }

  #withVariables(statements: readonly ts.Statement[], context: Context): Context {
    const variables = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
    if (variables.length === 0) return context;
    const operands = new Map(context.operands);
    for (const { name, initializer } of variables) {
      const operand = ts.isIdentifier(name) ? this.#operandOf(initializer, { ...context, operands }) : undefined;
      for (const { text } of boundNames(name)) operands.set(text, operand);
    }
    return { ...context, operands, locals: withLocalsOf(this.scan, this.scope, statements, context.locals) };
  }

  #readLoop(loop: Loop, context: Context, depth: number): void {
    const turns = turnsOf(this.scan, this.scope, loop, [], context.locals);
    const over = this.#operandOf(loop.over, context);
    const isOverRest = over && "position" in over && over.isRest && !loop.isOverKeys && !loop.counts;
    const operands = new Map([...context.operands, [turns.variable, isOverRest ? over : undefined]]);
    this.read(
      loop.body,
      { locals: turns.locals, operands, loops: [...context.loops, { ...loop, ...turns }] },
      depth + 1,
    );
  }

  #readFinding(finding: Finding, context: Context, depth: number): void {
    if (finding.kind === "loop") return this.#readLoop(finding.loop, context, depth);
    if (finding.kind !== "copy" && finding.kind !== "inherit") return;
    const target = this.#operandOf(finding.target, context);
    for (const given of finding.kind === "copy" ? finding.sources : [finding.base]) {
      const other = this.#operandOf(given, context);
      if (!target || !other) continue;
      this.effects.push(
        finding.kind === "copy" ? { kind: "copy", target, source: other } : { kind: "inherit", target, base: other },
      );
    }
  }

  #readSetting(setting: KeyedSetting, context: Context): void {
    const target = this.#operandOf(setting.holder, context);
    if (!target) return;
    const { locals, loops } = context;
    const loop = loops.at(-1);
    if (loop && copiesAll(setting, loop)) {
      const source = this.#operandOf(loop.over, context);
      if (source) this.effects.push({ kind: "copy", target, source });
      return;
    }
    const key = formulaOf(this.scan, this.scope, setting.key, locals);
    const names = loops.reduceRight<Formula | undefined>(
      (body, { list, variable }) => body && list && { kind: "map", list, variable, body },
      key,
    );
    // A key that is no name, such as a loop's counter, fills a list.
    if (key) this.effects.push({ kind: "define", target, names, ...this.#memberOf(setting, context) });
  }

  #memberOf(
    { value, isDescriptor }: KeyedSetting,
    context: Context,
  ): Pick<MemberEffect, "value" | "isTable" | "role" | "forwardsTo"> {
    const parts = isDescriptor && ts.isObjectLiteralExpression(value) ? value.properties : [];
    const part = (name: string): ts.Node | undefined =>
      parts.filter((each) => plainName(each.name) === name).map(propertyValue)[0];
    const given = isDescriptor ? (part("get") ?? part("value")) : value;
    const role = !part("get") ? "value" : part("set") ? "getter and setter" : "getter";
    if (given && isFunctionCode(given))
      return { role, value: "function", forwardsTo: this.#fieldBehind(given, context) };
    const loop = context.loops.at(-1);
    const table = loop?.isOverKeys ? this.#operandOf(loop.over, context) : undefined;
    if (given && table && "position" in table && isEntryOf(loop!, given))
      return { role, value: table.position, isTable: true };
    const operand = given && ts.isIdentifier(given) ? context.operands.get(given.text) : undefined;
    return { role, value: operand && "position" in operand ? operand.position : "unknown" };
  }

  /** The `field` of `return this[field][name](…)`, `return this.field[name].apply(…)` and `return this[field][name]`. */
  #fieldBehind(code: FunctionCode, { locals }: Context): Formula | undefined {
    const { returns, onlyReturns } = this.scan.bodies.factsOf(code);
    let node = onlyReturns && returns[0] ? this.scan.bodies.nodeAt(returns[0].value) : undefined;
    while (node && (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node))) node = node.expression;
    const field = node && ts.isElementAccessExpression(node) ? node.expression : undefined;
    const isAccess = field && (ts.isElementAccessExpression(field) || ts.isPropertyAccessExpression(field));
    if (!isAccess || field.expression.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
    if (ts.isPropertyAccessExpression(field)) return { kind: "value", value: field.name.text };
    return formulaOf(this.scan, this.scope, field.argumentExpression, locals);
  }

  #operandOf(expression: ts.Expression | undefined, context: Context): Operand | undefined {
    const node = expression && withoutParentheses(ts.isSpreadElement(expression) ? expression.expression : expression);
    if (!node) return undefined;
    // `sources[i]`
    if (ts.isElementAccessExpression(node) && !asAccess(node)) {
      const list = this.#operandOf(node.expression, context);
      return list && "position" in list && list.isRest ? list : undefined;
    }
    const [root, ...rest] = dottedNames(node) ?? [];
    if (root === undefined) return undefined;
    if (!context.operands.has(root))
      return this.scope.get(root) || root === "exports" ? findPlace(this.scan, this.scope, node) : undefined;
    const operand = context.operands.get(root);
    if (rest.length === 0) return operand;
    return operand?.side === "statics" && rest.join() === "prototype" ? { ...operand, side: "instance" } : undefined;
  }
}

/** Most functions are no helpers, and this spares them the reading of their variables. */
function mayHaveEffect(statement: ts.Statement): boolean {
  const isBranching = ts.isIterationStatement(statement, false) || ts.isIfStatement(statement) || ts.isBlock(statement);
  const node =
    ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) ? statement.expression : undefined;
  return (
    isBranching ||
    (!!node && (ts.isCallExpression(node) || (isAssignment(node) && ts.isElementAccessExpression(node.left))))
  );
}
