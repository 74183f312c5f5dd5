// Loops over a list or over an object's keys, in each of their forms.
import { ts } from "ts-morph";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { asAccess, calleeName, isFunctionValue, objectOfKeys, plainName } from "../../syntax/nodes.js";
import type { Call, Finding } from "./findings.js";
import { exportLoop } from "./transpiled.js";

export interface Loop {
  /** The list, or with `isOverKeys` the object. Absent where the loop has no such thing. */
  over?: ts.Expression;
  isOverKeys?: boolean;
  /** What takes each item or key. With `counts`, it takes each index. */
  variable?: Binding;
  counts?: boolean;
  /** `variable` takes only this part of each item: `([name]) => …`, `({ name }) => …` */
  itemKey?: string;
  /** What takes each key's value. */
  valueVariable?: Binding;
  body: ts.Node;
}

/** `list.forEach(visitor)`, `each(list, visitor)` */
export function forEach(call: Call): Finding | undefined {
  const { is, receiver, args } = call;
  if (!is("each") || exportLoop(call)) return undefined;
  if (receiver && args.length === 1 && ts.isIdentifier(args[0]!)) {
    return { kind: "named-visitor", list: receiver, visitor: args[0] };
  }
  const [list, visitor] = args[0] && isFunctionValue(args[0]) ? [receiver, args[0]] : args;
  if (!list || !visitor || !isFunctionValue(visitor)) return undefined;
  return { kind: "loop", loop: overList(list, visitor.parameters[0]?.name, visitor.body) };
}

/** `Object.fromEntries(list.map((name) => [name, value]))` */
export function asEntries(node: ts.Node): { loop: Loop; key: ts.Expression; value: ts.Expression } | undefined {
  const mapped = calleeName(node) === "Object.fromEntries" ? (node as ts.CallExpression).arguments[0] : undefined;
  if (!mapped || !ts.isCallExpression(mapped)) return undefined;
  const method = asAccess(mapped.expression);
  const [visitor] = mapped.arguments;
  if (method?.name !== "map" || !visitor || !isFunctionValue(visitor)) return undefined;
  const pair = summaryOf(visitor).soleExpression;
  if (!pair || !ts.isArrayLiteralExpression(pair)) return undefined;
  const [key, value] = pair.elements;
  return key && value && { loop: overList(method.holder, visitor.parameters[0]?.name, pair), key, value };
}

export function asLoop(statement: ts.IterationStatement): Loop {
  const { statement: body } = statement;
  if (ts.isForStatement(statement)) return { ...asCounting(statement), body };
  if (!ts.isForOfStatement(statement) && !ts.isForInStatement(statement)) return { body };
  const { initializer: head, expression: over } = statement;
  const target = ts.isVariableDeclarationList(head) ? head.declarations[0]?.name : head;
  if (ts.isForOfStatement(statement)) return overList(over, target, body);
  return { over, isOverKeys: true, variable: bindingOf(target), body };
}

/** `target` is the name or the pattern that takes each item. */
export function overList(list: ts.Expression, target: ts.Node | undefined, body: ts.Node): Loop {
  const isPattern = target && (ts.isArrayBindingPattern(target) || ts.isObjectBindingPattern(target));
  if (isPattern) return overParts(list, target, body);
  const object = objectOfKeys(list);
  return { over: object ?? list, isOverKeys: object !== undefined, variable: bindingOf(target), body };
}

/** `for (const [key, value] of Object.entries(object))`, `for (const { name } of list)` */
function overParts(list: ts.Expression, pattern: ts.BindingPattern, body: ts.Node): Loop {
  const [first, second] = pattern.elements.map((each) => (ts.isBindingElement(each) ? each : undefined));
  const variable = bindingOf(first?.name);
  const entriesOf = calleeName(list) === "Object.entries" ? (list as ts.CallExpression).arguments[0] : undefined;
  if (ts.isObjectBindingPattern(pattern)) {
    return { over: list, variable, itemKey: plainName(first?.propertyName ?? first?.name) ?? "", body };
  }
  if (!entriesOf) return { over: list, variable, itemKey: "0", body };
  return { over: entriesOf, isOverKeys: true, variable, valueVariable: bindingOf(second?.name), body };
}

/** `for (var i = 0; i < list.length; i++)`, also with the length in a variable of the loop's head */
function asCounting({ initializer, condition, incrementor }: ts.ForStatement): Partial<Loop> | undefined {
  if (!condition || !ts.isBinaryExpression(condition) || skipsItems(incrementor)) return undefined;
  if (condition.operatorToken.kind !== ts.SyntaxKind.LessThanToken) return undefined;
  const declared = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  const startOf = (node: ts.Expression): ts.Expression =>
    declared.find(({ name }) => ts.isIdentifier(node) && bindingOf(name) === bindingOf(node))?.initializer ?? node;
  const length = asAccess(startOf(condition.right));
  if (length?.name !== "length") return undefined;
  const isWhole = plainName(startOf(condition.left)) === "0" || bindingOf(length.holder)?.kind === "arguments";
  return isWhole ? { over: length.holder, variable: bindingOf(condition.left), counts: true } : undefined;
}

/** `i += 2` */
function skipsItems(step: ts.Expression | undefined): boolean {
  const adds = step && ts.isBinaryExpression(step) && step.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken;
  return adds === true && plainName(step.right) !== "1";
}
