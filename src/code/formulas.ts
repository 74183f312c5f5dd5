// Reads an expression as a formula for a constant, or for a list of names.
import { SyntaxKind as Kind, ts } from "ts-morph";
import type { Place } from "../model/declarations.js";
import type { Formula, Scalar } from "../model/formula.js";
import {
  asAccess,
  calleeName,
  type FunctionCode,
  isAssignment,
  isFunctionValue,
  objectOfKeys,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../syntax/nodes.js";
import { changeBefore, changesOf, valueAt } from "./changes.js";
import { asTest, standsAsCondition } from "./conditions.js";
import { isFormulaMethod, ITERATE } from "./constants.js";
import { asRequire } from "./modules.js";
import { firstValueOf, isSameValue, originOf, pathOf } from "./origins.js";
import { type Binding, bindingOf } from "./scopes.js";
import { summaryOf } from "./summary.js";

/** What the reader of the file's top-level code knows. */
export interface FileNames {
  /** Whether top-level code can name it: it is declared there, or is a global. */
  isTopLevel(binding: Binding): boolean;
  placeOf(expression: ts.Expression): Place | undefined;
  functionAt(place: Place): FunctionCode | undefined;
}

/** What a loop's variable or a helper's parameter stands for. */
export interface Input {
  formula: Formula;
  /** The code in which it does, until that gives it another value. */
  code: ts.Node;
  /** It is the index in `list[index]`, and the formula is that item's. */
  list?: ts.Expression;
}

export type InputTable = ReadonlyMap<Binding | undefined, Input>;

/** Deeper than any constant is put together, and longer than any list of members. */
const DEEPEST = 32;
const LONGEST_LIST = 2000;
/** A variable or a function may be named many times over, so the steps are counted too. */
const BUDGET = 10_000;

export function literalValue(node: ts.Node): Scalar | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword) return node.kind === Kind.TrueKeyword;
  if (!ts.isPrefixUnaryExpression(node) || node.operator !== Kind.MinusToken) return undefined;
  const magnitude = ts.isNumericLiteral(node.operand) ? literalValue(node.operand) : undefined;
  return magnitude === undefined ? undefined : -magnitude;
}

const valueFormula = (value: Scalar): Formula => ({ kind: "value", value });
const listFormula = (items: Formula[] | undefined): Formula | undefined => items && { kind: "list", items };

export class FormulaReader {
  constructor(
    readonly names: FileNames,
    readonly inputs: InputTable = new Map(),
    private readonly cost = { depth: 0, steps: 0 },
  ) {}

  /** A reader for code in which further variables stand for something. */
  with(inputs: [Binding | undefined, Input][]): FormulaReader {
    return new FormulaReader(this.names, new Map([...this.inputs, ...inputs]), this.cost);
  }

  read(expression: ts.Expression): Formula | undefined {
    const { cost } = this;
    cost.steps = cost.depth === 0 ? 0 : cost.steps + 1;
    if (cost.depth > DEEPEST || cost.steps > BUDGET) return undefined;
    cost.depth++;
    const formula = this.#read(withoutParentheses(expression));
    cost.depth--;
    return formula;
  }

  /** The same, unless the expression is plainly no name and no list of names. */
  readName(expression: ts.Expression): Formula | undefined {
    const formula = this.read(expression);
    if (formula?.kind === "value") return typeof formula.value === "boolean" ? undefined : formula;
    return formula?.kind === "operation" && formula.operator !== "+" ? undefined : formula;
  }

  /** The keys of `object`. */
  readKeys(object: ts.Expression): Formula | undefined {
    const root = pathOf(object)?.root;
    if (root && root.kind !== "this" && !this.names.isTopLevel(root)) {
      const renamed = bindingOf(object) && changesOf(root).length === 1 ? firstValueOf(root) : undefined;
      const origin = renamed && originOf(object)?.root;
      if (origin && origin.kind !== "this" && this.names.isTopLevel(origin)) return this.readKeys(renamed);
      const whole = this.inputs.get(bindingOf(object))?.formula;
      return whole?.kind === "argument" ? { kind: "keys of argument", position: whole.position } : undefined;
    }
    const place = this.names.placeOf(object);
    // The members of a variable that has a written type are not read, so its literal must tell.
    const isVariable = place?.side === "statics" && place.declaration.kind === "variable";
    const literal = isVariable ? this.#literalBehind(object) : withoutParentheses(object);
    if (!literal || !ts.isObjectLiteralExpression(literal)) return { kind: "keys", of: place };
    return listFormula(literal.properties.flatMap(({ name }) => plainName(name) ?? []).map(valueFormula));
  }

  /** The part `key` of each item of `list`. */
  readParts(list: ts.Expression, key: string): Formula | undefined {
    const literal = this.#literalBehind(list);
    if (!literal || !ts.isArrayLiteralExpression(literal)) return undefined;
    return listFormula(this.#all(literal.elements.map((item) => partOf(item, key))));
  }

  #read(node: ts.Expression): Formula | undefined {
    const value = literalValue(node);
    if (value !== undefined) return valueFormula(value);
    if (ts.isSpreadElement(node)) return this.#method(ITERATE, [node.expression]);
    if (ts.isIdentifier(node)) return this.#variable(node);
    if (ts.isArrayLiteralExpression(node)) return this.#list(node);
    if (ts.isTemplateExpression(node)) return this.#template(node);
    if (ts.isPrefixUnaryExpression(node)) return this.#operation(node.operator, [node.operand]);
    if (isAssignment(node)) return undefined;
    if (ts.isBinaryExpression(node)) return this.#operation(node.operatorToken.kind, [node.left, node.right]);
    if (ts.isElementAccessExpression(node) && !asAccess(node)) return this.#item(node);
    if (ts.isNewExpression(node)) return this.#set(node);
    if (ts.isCallExpression(node) && !asRequire(node)) return this.#call(node);
    return asAccess(node) || ts.isCallExpression(node) ? (this.#flag(node) ?? this.#declared(node)) : undefined;
  }

  /** `if (table[key].isHidden)` asks whether the key is among those whose entry has that flag. */
  #flag(node: ts.Expression): Formula | undefined {
    const { holder: entry, name } = asAccess(node) ?? {};
    if (!entry || !ts.isElementAccessExpression(entry) || asAccess(entry) || !standsAsCondition(node)) return undefined;
    const table = this.#literalBehind(entry.expression);
    const key = table && this.read(entry.argumentExpression);
    const flagged = key && keysWithFlag(table, name!);
    if (!flagged) return undefined;
    return {
      kind: "method",
      name: "includes",
      receiver: { kind: "list", items: flagged.map(valueFormula) },
      args: [key],
    };
  }

  #all(parts: readonly (ts.Node | undefined)[]): Formula[] | undefined {
    if (parts.length > LONGEST_LIST) return undefined;
    const formulas: Formula[] = [];
    for (const part of parts) {
      const formula = part && ts.isExpression(part) ? this.read(part) : undefined;
      if (!formula) return undefined;
      formulas.push(formula);
    }
    return formulas;
  }

  #variable(name: ts.Identifier): Formula | undefined {
    const binding = bindingOf(name)!;
    const isTopLevel = this.names.isTopLevel(binding);
    if (isTopLevel && this.inputs.size === 0) return this.#declared(name);
    const change = changeBefore(name);
    const isChangedIn = ({ code }: Input): boolean => change !== undefined && change.code.pos >= code.pos;
    const input = this.inputs.get(binding);
    if (input && !isChangedIn(input)) return input.list ? undefined : input.formula;
    if (isTopLevel && ![...this.inputs.values()].some(isChangedIn)) return this.#declared(name);
    const value = valueAt(name, change);
    return value && this.read(value);
  }

  #declared(node: ts.Expression): Formula | undefined {
    const root = pathOf(node)?.root;
    const isLocal = root && root.kind !== "this" && (this.inputs.has(root) || !this.names.isTopLevel(root));
    const place = isLocal ? undefined : this.names.placeOf(node);
    return place?.side === "statics" ? { kind: "declared", declaration: place.declaration } : undefined;
  }

  /** A list of numbers is data, and names nothing. */
  #list({ elements }: ts.ArrayLiteralExpression): Formula | undefined {
    const isData = elements.some((each) => !ts.isStringLiteralLike(each) && literalValue(each) !== undefined);
    return isData ? undefined : listFormula(this.#all(elements));
  }

  #template({ head, templateSpans }: ts.TemplateExpression): Formula | undefined {
    const holes = this.#all(templateSpans.map(({ expression }) => expression));
    const rest = holes?.flatMap((hole, at) => [hole, valueFormula(templateSpans[at]!.literal.text)]);
    return rest && { kind: "operation", operator: "+", operands: [valueFormula(head.text), ...rest] };
  }

  #operation(operator: ts.SyntaxKind, parts: ts.Expression[]): Formula | undefined {
    const operands = this.#all(parts);
    return operands && { kind: "operation", operator: ts.tokenToString(operator)!, operands };
  }

  /** `list[0]`, and the `list[index]` of a loop that counts */
  #item({ expression: list, argumentExpression: index }: ts.ElementAccessExpression): Formula | undefined {
    const counter = this.inputs.get(bindingOf(index));
    if (counter?.list) return isSameValue(counter.list, list) ? counter.formula : undefined;
    return this.#method("at", [list, index]);
  }

  /** `new Set(list)` */
  #set({ expression, arguments: args }: ts.NewExpression): Formula | undefined {
    return plainName(expression) === "Set" && args?.[0] ? this.#method(ITERATE, [args[0]]) : undefined;
  }

  #method(name: string, parts: ts.Expression[]): Formula | undefined {
    const [receiver, ...args] = this.#all(parts) ?? [];
    return receiver && { kind: "method", name, receiver, args };
  }

  #call(call: ts.CallExpression): Formula | undefined {
    const [first] = call.arguments;
    const callee = first && calleeName(call);
    if (callee === "Object.freeze") return this.read(first!);
    if (callee === "Array.from" && call.arguments.length === 1) return this.#method(ITERATE, [first!]);
    if (callee === "Object.values") return this.#values(first!);
    if (objectOfKeys(call)) return this.readKeys(first!);
    const own = callee ? this.#functionCalledBy(call) : undefined;
    if (own) return this.#resultOf(own, call);
    const method = asAccess(call.expression);
    if (method && isFormulaMethod(method.name)) return this.#method(method.name, [method.holder, ...call.arguments]);
    if (!method || !first || !isFunctionValue(first)) return undefined;
    if (method.name === "filter") return this.#filter(method.holder, first);
    return method.name === "map" ? this.#map(method.holder, first) : undefined;
  }

  #values(object: ts.Expression): Formula | undefined {
    const literal = this.#literalBehind(object);
    if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
    return listFormula(this.#all(literal.properties.map(propertyValue)));
  }

  #functionCalledBy({ expression }: ts.CallExpression): FunctionCode | undefined {
    const callee = this.#declared(expression);
    return callee?.kind === "declared" ? this.names.functionAt({ ...callee, side: "statics" }) : undefined;
  }

  /** `capitalize(name)`, where that is a function of the file which only returns. */
  #resultOf(code: FunctionCode, call: ts.CallExpression): Formula | undefined {
    const { soleExpression, parameters, returnsDirectly } = summaryOf(code);
    const hasRest = code.parameters.at(-1)?.dotDotDotToken !== undefined;
    if (!returnsDirectly || hasRest || call.arguments.some(ts.isSpreadElement)) return undefined;
    const args = soleExpression && this.#all(call.arguments);
    if (!args) return undefined;
    const inputs = args.slice(0, parameters.length).map((formula, at) => [parameters[at], { formula, code }] as const);
    return new FormulaReader(this.names, new Map(inputs), this.cost).read(soleExpression);
  }

  /** `list.filter((item) => …)` */
  #filter(items: ts.Expression, code: FunctionCode): Formula | undefined {
    const keys = keepsFunctions(items, code) ? this.read(items) : undefined;
    if (keys?.kind === "keys") return { ...keys, only: "functions" };
    const mapped = this.#map(items, code);
    return mapped && { kind: "filter", list: mapped.list, loop: mapped.loop, conditions: [mapped.body] };
  }

  /** `list.map((item) => …)` */
  #map(items: ts.Expression, code: FunctionCode): (Formula & { kind: "map" }) | undefined {
    const { soleExpression, parameters } = summaryOf(code);
    const list = soleExpression && parameters[0] && this.read(items);
    if (!list) return undefined;
    const loop = code.body!.pos;
    const body = this.with([[parameters[0], { formula: { kind: "item", loop }, code }]]).read(soleExpression);
    return body && { kind: "map", list, loop, body };
  }

  /** The expression itself, or what the top-level variable that it names was declared with. */
  #literalBehind(node: ts.Expression): ts.Expression | undefined {
    const origin = originOf(node);
    if (origin && (origin.path.length > 0 || !this.names.isTopLevel(origin.root))) return undefined;
    const written = origin ? firstValueOf(origin.root) : node;
    const value = written && withoutParentheses(written);
    return value && calleeName(value) === "Object.freeze" ? (value as ts.CallExpression).arguments[0] : value;
  }
}

/** `Object.keys(object).filter((key) => typeof object[key] === "function")` */
function keepsFunctions(items: ts.Expression, code: FunctionCode): boolean {
  const object = objectOfKeys(items);
  const { soleExpression, parameters } = summaryOf(code);
  const test = object && soleExpression && asTest(soleExpression);
  const entry = test?.asks === "function" && test.ifGiven ? test.subject : undefined;
  if (!entry || !ts.isElementAccessExpression(entry) || !parameters[0]) return false;
  return isSameValue(entry.expression, object!) && bindingOf(entry.argumentExpression) === parameters[0];
}

/** The item `key` of `[a, b]`, or the member `key` of `{ a, b }`. */
function partOf(item: ts.Expression, key: string): ts.Node | undefined {
  if (ts.isArrayLiteralExpression(item)) return item.elements[Number(key)];
  const properties = ts.isObjectLiteralExpression(item) ? item.properties : [];
  const property = properties.find(({ name }) => plainName(name) === key);
  return property && propertyValue(property);
}

/** The keys of `{ a: { flag: true }, b: {} }` whose flag is true. Nothing unless the literal shows that for each. */
function keysWithFlag(table: ts.Node, flag: string): string[] | undefined {
  const showsAllKeys = (node: ts.Node): node is ts.ObjectLiteralExpression =>
    ts.isObjectLiteralExpression(node) && node.properties.every(({ name }) => plainName(name) !== undefined);
  if (!showsAllKeys(table)) return undefined;
  const keys: string[] = [];
  for (const property of table.properties) {
    const entry = propertyValue(property);
    if (!showsAllKeys(entry)) return undefined;
    const part = partOf(entry, flag);
    const value = part ? literalValue(part) : false;
    if (value === undefined) return undefined;
    if (value) keys.push(plainName(property.name)!);
  }
  return keys;
}
