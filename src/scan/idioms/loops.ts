// Loops over a list or over an object's keys, in each of their forms.
import { ts } from "ts-morph";
import {
  asAccess,
  calleeName,
  type FunctionCode,
  isFunctionValue,
  objectOfKeys,
  plainName,
} from "../../syntax/nodes.js";
import type { Call, Finding, IdiomContext } from "./findings.js";
import { exportLoop } from "./transpiled.js";

export interface Loop {
  /** The list, or with `isOverKeys` the object. Absent where the loop has no such thing. */
  over?: ts.Expression;
  isOverKeys?: boolean;
  /** The name that takes each item or key. With `counts`, it takes each index. */
  variable?: string;
  counts?: boolean;
  /** `variable` takes only this part of each item: `([name]) => …`, `({ name }) => …` */
  itemKey?: string;
  /** The name that takes each key's value. */
  valueVariable?: string;
  /** All the names that the loop's head declares. */
  declared: readonly { name: ts.BindingName }[];
  body: ts.Node;
}

/** `list.forEach(visitor)`, `each(list, visitor)` */
export function forEach(call: Call, context: IdiomContext): Finding | undefined {
  const { is, receiver, args } = call;
  if (!is("each") || exportLoop(call, context)) return undefined;
  if (receiver && args.length === 1 && ts.isIdentifier(args[0]!))
    return { kind: "named-visitor", list: receiver, visitor: args[0] };
  const [list, visitor] = args[0] && isFunctionValue(args[0]) ? [receiver, args[0]] : args;
  return list && visitor && isFunctionValue(visitor)
    ? { kind: "loop", loop: overList(list, visitor.parameters, visitor.body) }
    : undefined;
}

/** `Object.fromEntries(list.map((name) => [name, value]))` */
export function asEntries(
  node: ts.Node,
  { bodies }: IdiomContext,
): { loop: Loop; key: ts.Expression; value: ts.Expression } | undefined {
  const mapped = calleeName(node) === "Object.fromEntries" ? (node as ts.CallExpression).arguments[0] : undefined;
  const method = mapped && ts.isCallExpression(mapped) ? asAccess(mapped.expression) : undefined;
  const visitor = method?.name === "map" ? (mapped as ts.CallExpression).arguments[0] : undefined;
  const facts = visitor && isFunctionValue(visitor) ? bodies.factsOf(visitor) : undefined;
  const pair = facts?.onlyReturns && facts.returns[0] ? bodies.nodeAt(facts.returns[0].value) : undefined;
  const [key, value] = pair && ts.isArrayLiteralExpression(pair) ? pair.elements : [];
  return key && value && { loop: overList(method!.holder, (visitor as FunctionCode).parameters, pair!), key, value };
}

export function asLoop(statement: ts.IterationStatement): Loop {
  const { statement: body } = statement;
  const head = "initializer" in statement ? (statement.initializer as ts.ForInitializer | undefined) : undefined;
  const named = head && ts.isIdentifier(head) ? [{ name: head }] : [];
  const declared = head && ts.isVariableDeclarationList(head) ? head.declarations : named;
  const variable = plainName(declared[0]?.name);
  if (ts.isForOfStatement(statement)) return overList(statement.expression, declared, body);
  if (ts.isForInStatement(statement)) return { over: statement.expression, isOverKeys: true, variable, declared, body };
  return { ...(ts.isForStatement(statement) && asCounting(statement)), declared, body };
}

export function overList(list: ts.Expression, declared: Loop["declared"], body: ts.Node): Loop {
  const first = declared[0]?.name;
  const entriesOf = calleeName(list) === "Object.entries" ? (list as ts.CallExpression).arguments[0] : undefined;
  if (entriesOf && first && ts.isArrayBindingPattern(first)) {
    const [variable, valueVariable] = first.elements.map((each) => plainName((each as ts.BindingElement).name));
    return { over: entriesOf, isOverKeys: true, variable, valueVariable, declared, body };
  }
  const part = first && !ts.isIdentifier(first) ? first.elements[0] : undefined;
  if (part && ts.isBindingElement(part)) {
    const key = ts.isArrayBindingPattern(first!) ? "0" : plainName(part.propertyName ?? part.name);
    return { over: list, variable: plainName(part.name), itemKey: key ?? "", declared, body };
  }
  const object = objectOfKeys(list);
  return { over: object ?? list, isOverKeys: object !== undefined, variable: plainName(first), declared, body };
}

/** `for (var i = 0; i < list.length; i++)`, also with the length in a variable of the loop's head */
function asCounting({ initializer, condition }: ts.ForStatement): Partial<Loop> | undefined {
  if (!condition || !ts.isBinaryExpression(condition) || condition.operatorToken.kind !== ts.SyntaxKind.LessThanToken)
    return undefined;
  const declared = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  const valueOf = (node: ts.Expression): ts.Expression =>
    declared.find(({ name }) => ts.isIdentifier(node) && plainName(name) === node.text)?.initializer ?? node;
  const length = asAccess(valueOf(condition.right));
  if (length?.name !== "length") return undefined;
  const isWhole = plainName(valueOf(condition.left)) === "0" || plainName(length.holder) === "arguments";
  return isWhole ? { over: length.holder, variable: plainName(condition.left), counts: true } : undefined;
}
