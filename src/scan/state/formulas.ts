// Reads an expression as a formula for a name or a list of names.
import { ts } from "ts-morph";
import {
  type Constants,
  type Formula,
  isFormulaMethod,
  keysVariable,
  ownFormula,
  ownKeys,
} from "../../model/formula.js";
import {
  asAccess,
  boundNames,
  calleeName,
  dottedNames,
  isAssignment,
  isFunctionValue,
  objectOfKeys,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { asRequire } from "../idioms/loaders.js";
import { FileScan } from "./file-scan.js";
import { findPlace } from "./places.js";
import { Scope } from "./scope.js";

/** What the names of a loop's or a helper's body stand for. One that is listed with no formula is unknown. */
export type Locals = ReadonlyMap<string, Formula | undefined>;

/** Deeper than any name is put together, and longer than any list of members. */
const DEEPEST = 16;
const LONGEST_LIST = 2000;
/** A call counts as this much depth, so that a function which calls itself many times costs little. */
const CALL_DEPTH = 8;

export function formulaOf(
  scan: FileScan,
  scope: Scope,
  expression: ts.Expression,
  locals: Locals = new Map(),
  depth = 0,
): Formula | undefined {
  if (depth > DEEPEST) return undefined;
  const node = withoutParentheses(expression);
  const of = (part: ts.Expression, inner: Locals = locals): Formula | undefined =>
    formulaOf(scan, scope, ts.isSpreadElement(part) ? part.expression : part, inner, depth + 1);
  const all = (parts: readonly ts.Expression[]): Formula[] | undefined => {
    const formulas: Formula[] = [];
    const isWhole = parts.length <= LONGEST_LIST && parts.every((part) => formulas.push(of(part)!) && formulas.at(-1));
    return isWhole ? formulas : undefined;
  };

  if (ts.isStringLiteralLike(node)) return { kind: "value", value: node.text };
  if (ts.isNumericLiteral(node)) return { kind: "value", value: Number(node.text) };
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.some(ts.isNumericLiteral) ? undefined : all(node.elements);
    return items && { kind: "list", items };
  }
  if (ts.isTemplateExpression(node)) {
    const text = (value: string): Formula => ({ kind: "value", value });
    const holes = all(node.templateSpans.map((span) => span.expression));
    const rest = holes?.flatMap((hole, at) => [hole, text(node.templateSpans[at]!.literal.text)]);
    return rest && { kind: "sum", parts: [text(node.head.text), ...rest] };
  }
  if (ts.isBinaryExpression(node)) {
    const parts = node.operatorToken.kind === ts.SyntaxKind.PlusToken ? all([node.left, node.right]) : undefined;
    return parts && { kind: "sum", parts };
  }
  if (ts.isElementAccessExpression(node) && !asAccess(node)) {
    const item = locals.get(itemKey(node.expression, plainName(node.argumentExpression)));
    return item ?? methodFormula("at", all([node.expression, node.argumentExpression]));
  }
  if (ts.isNewExpression(node))
    return plainName(node.expression) === "Set" && node.arguments?.[0] ? of(node.arguments[0]) : undefined;
  if (!ts.isCallExpression(node) || asRequire(node)) return namedFormula(scan, scope, node, locals);

  const [first] = node.arguments;
  const callee = calleeName(node);
  if (first && (callee === "Object.freeze" || (callee === "Array.from" && node.arguments.length === 1)))
    return of(first);
  if (first && callee === "Object.values") {
    const object = literalBehind(scan, scope, first, locals);
    const values = object && ts.isObjectLiteralExpression(object) ? object.properties.map(propertyValue) : undefined;
    const items = values?.every(ts.isExpression) ? all(values) : undefined;
    return items && { kind: "list", items };
  }
  // `capitalize(name)`, where that is a function of the file which only returns.
  const own = callee && !locals.has(callee) ? findPlace(scan, scope, node.expression)?.declaration : undefined;
  const code = own && scan.withCode.get(own)?.code;
  if (code) {
    const { onlyReturns, returns } = scan.bodies.factsOf(code);
    const args = onlyReturns && returns[0] && all(node.arguments);
    if (!args || !args.length) return undefined;
    const given = new Map(code.parameters.map(({ name }, at) => [plainName(name) ?? "", args[at]]));
    return formulaOf(scan, scope, scan.bodies.nodeAt(returns[0]!.value), given, depth + CALL_DEPTH);
  }
  if (objectOfKeys(node)) return keysFormula(scan, scope, first!, locals);
  const method = asAccess(node.expression);
  if (method && isFormulaMethod(method.name))
    return methodFormula(method.name, all([method.holder, ...node.arguments]));
  if (method?.name !== "map" || !first || !isFunctionValue(first)) return undefined;
  const [list, variable] = [of(method.holder), plainName(first.parameters[0]?.name)];
  const { onlyReturns, returns } = scan.bodies.factsOf(first);
  if (!list || !variable || !onlyReturns || !returns[0]) return undefined;
  const body = of(scan.bodies.nodeAt(returns[0].value), withVariable(locals, variable));
  return body && { kind: "map", list, variable, body };
}

/** The key under which `Locals` has the `names[i]` of a counting loop. */
export const itemKey = (list: ts.Expression, counter: string | undefined): string => `${dottedNames(list)}[${counter}]`;

export const withVariable = (locals: Locals, name: string): Locals =>
  new Map([...locals, [name, { kind: "variable", name }]]);

function methodFormula(name: string, operands: Formula[] | undefined): Formula | undefined {
  return operands && { kind: "method", name, receiver: operands[0]!, args: operands.slice(1) };
}

function namedFormula(scan: FileScan, scope: Scope, node: ts.Expression, locals: Locals): Formula | undefined {
  const [root = "", ...rest] = dottedNames(node) ?? [];
  if (locals.has(root)) return rest.length ? undefined : locals.get(root);
  const place = findPlace(scan, scope, node);
  return place?.side === "statics" ? { kind: "declared", declaration: place.declaration } : undefined;
}

/** The expression itself, or what the variable that it names was declared with. */
function literalBehind(scan: FileScan, scope: Scope, node: ts.Expression, locals: Locals): ts.Expression | undefined {
  if (locals.has(dottedNames(node)?.[0] ?? "")) return undefined;
  const place = findPlace(scan, scope, node);
  const value = withoutParentheses((place?.side === "statics" && scan.initializers.get(place.declaration)) || node);
  return calleeName(value) === "Object.freeze" ? (value as ts.CallExpression).arguments[0] : value;
}

/** The part `key` of each item of `list`. */
export function partsFormula(
  scan: FileScan,
  scope: Scope,
  list: ts.Expression,
  key: string,
  locals: Locals,
): Formula | undefined {
  const literal = literalBehind(scan, scope, list, locals);
  if (!literal || !ts.isArrayLiteralExpression(literal)) return undefined;
  const items = literal.elements.map((item) => {
    const property = ts.isObjectLiteralExpression(item)
      ? item.properties.find(({ name }) => plainName(name) === key)
      : undefined;
    const part = ts.isArrayLiteralExpression(item) ? item.elements[Number(key)] : property && propertyValue(property);
    return part && ts.isExpression(part) ? formulaOf(scan, scope, part, locals) : undefined;
  });
  return items.every((each) => each !== undefined) ? { kind: "list", items } : undefined;
}

/** The keys of `object`. */
export function keysFormula(scan: FileScan, scope: Scope, object: ts.Expression, locals: Locals): Formula | undefined {
  if (locals.has(dottedNames(object)?.[0] ?? "")) {
    const local = ts.isIdentifier(object) ? locals.get(object.text) : undefined;
    return local?.kind === "variable" ? { kind: "variable", name: keysVariable(local.name) } : undefined;
  }
  const place = findPlace(scan, scope, object);
  const isVariable = place?.side === "statics" && place.declaration.kind === "variable";
  const literal = withoutParentheses((isVariable && scan.initializers.get(place.declaration)) || object);
  if (!ts.isObjectLiteralExpression(literal)) return { kind: "keys", of: place };
  const names = literal.properties.flatMap(({ name }) => plainName(name) ?? []);
  return { kind: "list", items: names.map((value) => ({ kind: "value", value })) };
}

/** Adds the variables that some statements declare, in their order. */
export function withLocalsOf(scan: FileScan, scope: Scope, statements: readonly ts.Node[], outer: Locals): Locals {
  const locals = new Map(outer);
  // What a name is given later is not followed, so it is unknown from there on.
  const current = new Map(outer);
  for (const statement of statements) {
    const changed =
      ts.isExpressionStatement(statement) && isAssignment(statement.expression) && plainName(statement.expression.left);
    if (changed && current.has(changed)) current.set(changed, undefined);
    for (const { name, initializer } of ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : []) {
      const formula = initializer && ts.isIdentifier(name) ? formulaOf(scan, scope, initializer, current) : undefined;
      for (const { text } of boundNames(name)) for (const each of [locals, current]) each.set(text, formula);
    }
  }
  return locals;
}

/** The constants of the file that is being scanned. */
export const OWN_CONSTANTS: Constants = { formulaOf: ownFormula, keysOf: ownKeys };
