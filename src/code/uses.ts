// What the code does with a value at one place.
import { SyntaxKind as Kind, ts } from "ts-morph";
import { countUpTo } from "../model/lists.js";
import {
  asAccess,
  assignedValue,
  type Assignment,
  isAssignment,
  isFallback,
  withoutParentheses,
} from "../syntax/nodes.js";
import { asTest, kindTest, standsAsCondition, type Test, truthTest } from "./conditions.js";
import { callsHelper } from "./helpers.js";
import { type Invocation, within } from "./lists.js";
import { layersOf } from "./merges.js";
import { type Binding, bindingOf, scopeOf } from "./scopes.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** `node` is the value's expression. Parentheses around it change nothing. */
export type Use = { node: ts.Expression } &
  /** `x()`, `new x()` */
  (
    | { role: "called"; call: Invocation }
    | { role: "argument"; call: Invocation; position: number }
    /** `x.name`, `x[key]`. `useOf(access)` tells what becomes of the member. A computed or private key has no `name`. */
    | { role: "member"; access: Access; name?: string }
    /** `a[x]` */
    | { role: "key"; access: ts.ElementAccessExpression }
    | { role: "tested"; test: Test }
    /** `x || 1`, `x ??= 1`, `defaultValue(x, 1)`. `useOf(whole)` tells what becomes of the result. */
    | { role: "defaulted"; whole: ts.Expression; value?: ts.Expression }
    /** `x = value` */
    | { role: "assigned"; assignment: Assignment }
    /** `x++`, `x += 1`, `[x] = pair`, `for (x of list)`. `by` is that code. */
    | { role: "changed"; by: ts.Node }
    /** `var target = x`, `target = x`, `const { a } = x` */
    | { role: "stored"; target: ts.Node }
    /** `[...x]`, `f(...x)`, `{ ...x }` */
    | { role: "spread"; into: ts.Node }
    /** `for (… of x)`, `for (… in x)` */
    | { role: "iterated"; loop: ts.ForInOrOfStatement }
    /** `return x`; `x;`; `x + 1`; and all else, such as `[x]` */
    | { role: "returned" | "statement" | "operand" | "other" }
  );

export type UseAs<Role extends Use["role"]> = Extract<Use, { role: Role }>;

/** The uses of a binding in the order of the text: all of them, or those inside some code. */
export function usesOf(binding: Binding | undefined, code?: ts.Node): Use[] {
  if (!binding) return [];
  return (code ? within(binding.references, code) : binding.references).map(useOf);
}

/** The outermost of the parentheses around `node`, or the node itself. */
export function withParentheses(node: ts.Node): ts.Node {
  while (node.parent.kind === Kind.ParenthesizedExpression) node = node.parent;
  return node;
}

export function useOf(node: ts.Expression): Use {
  const whole = withParentheses(node);
  const { parent } = whole;
  switch (parent.kind) {
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
      return useInAccess(node, whole, parent as Access);
    case Kind.CallExpression:
    case Kind.NewExpression:
      return useInCall(node, whole, parent as Invocation);
    case Kind.BinaryExpression:
      return useInOperation(node, whole, parent as ts.BinaryExpression);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return useInUnary(node, parent as ts.PrefixUnaryExpression | ts.PostfixUnaryExpression);
    case Kind.TypeOfExpression:
      return { node, role: "tested", test: testAbout(node, withParentheses(parent).parent) ?? kindTest(node) };
    case Kind.VariableDeclaration:
      return { node, role: "stored", target: (parent as ts.VariableDeclaration).name };
    case Kind.SpreadElement:
    case Kind.SpreadAssignment:
      return useInPattern(node, parent) ?? { node, role: "spread", into: parent.parent };
    case Kind.ArrayLiteralExpression:
    case Kind.PropertyAssignment:
    case Kind.ShorthandPropertyAssignment:
      return useInPattern(node, whole) ?? { node, role: "other" };
    case Kind.ForInStatement:
    case Kind.ForOfStatement: {
      const loop = parent as ts.ForInOrOfStatement;
      return loop.expression === whole ? { node, role: "iterated", loop } : { node, role: "changed", by: loop };
    }
    case Kind.ReturnStatement:
    case Kind.ArrowFunction:
      return { node, role: "returned" };
    case Kind.ExpressionStatement:
      return { node, role: "statement" };
    default:
      return useAsCondition(node, whole) ?? { node, role: "other" };
  }
}

function useInAccess(node: ts.Expression, whole: ts.Node, access: Access): Use {
  if (access.expression === whole) return { node, role: "member", access, name: asAccess(access)?.name };
  return { node, role: "key", access: access as ts.ElementAccessExpression };
}

function useInCall(node: ts.Expression, whole: ts.Node, call: Invocation): Use {
  if (call.expression === whole) return { node, role: "called", call };
  const test = testAbout(node, call);
  if (test) return { node, role: "tested", test };
  const position = countUpTo(call.arguments!, whole.pos, ({ end }) => end);
  if (position === 0 && callsHelper(call, "giveDefault")) {
    return { node, role: "defaulted", whole: call, value: call.arguments[1] };
  }
  return { node, role: "argument", call, position };
}

function useInOperation(node: ts.Expression, whole: ts.Node, operation: ts.BinaryExpression): Use {
  const { kind } = operation.operatorToken;
  const isLeft = operation.left === whole;
  if (kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment) return useInAssignment(node, isLeft, operation);
  if (isLeft && isFallback(operation)) return { node, role: "defaulted", whole: operation, value: operation.right };
  const test = testAbout(node, operation);
  if (test) return { node, role: "tested", test };
  const passesValueOn = isFallback(operation) || kind === Kind.AmpersandAmpersandToken || kind === Kind.CommaToken;
  if (!passesValueOn) return { node, role: "operand" };
  return useAsCondition(node, whole) ?? { node, role: "other" };
}

function useInAssignment(node: ts.Expression, isLeft: boolean, operation: ts.BinaryExpression): Use {
  const { left, operatorToken, right } = operation;
  if (!isAssignment(operation)) return isLeft ? { node, role: "changed", by: operation } : { node, role: "operand" };
  if (!isLeft) return { node, role: "stored", target: withoutParentheses(left) };
  if (operatorToken.kind === Kind.EqualsToken) return { node, role: "assigned", assignment: operation };
  return { node, role: "defaulted", whole: operation, value: right };
}

function useInUnary(node: ts.Expression, operation: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Use {
  const { operator } = operation;
  if (operator === Kind.ExclamationToken) return { node, role: "tested", test: truthTest(node) };
  const changes = operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken;
  return changes ? { node, role: "changed", by: operation } : { node, role: "operand" };
}

/** `[x] = pair`, `({ a: x } = object)`, `for ([x] of pairs)`, which the parser gives as literals. */
function useInPattern(node: ts.Expression, part: ts.Node): Use | undefined {
  let pattern = part;
  while (LITERAL_PARTS.has(pattern.parent.kind)) pattern = pattern.parent;
  const by = pattern.parent;
  const isLoop = ts.isForOfStatement(by) || ts.isForInStatement(by);
  const isTarget = isLoop ? by.initializer === pattern : isAssignment(by) && by.left === pattern;
  return isTarget ? { node, role: "changed", by } : undefined;
}

const LITERAL_PARTS = new Set([
  Kind.ArrayLiteralExpression,
  Kind.ObjectLiteralExpression,
  Kind.PropertyAssignment,
  Kind.ShorthandPropertyAssignment,
  Kind.SpreadAssignment,
  Kind.SpreadElement,
]);

function useAsCondition(node: ts.Expression, whole: ts.Node): Use | undefined {
  return standsAsCondition(whole) ? { node, role: "tested", test: truthTest(node) } : undefined;
}

function testAbout(node: ts.Expression, condition: ts.Node): Test | undefined {
  const test = asTest(condition, (side) => side === node);
  return test?.subject === node ? test : undefined;
}

/** The assignment that a use is the target of: `x = 1`, `x ??= 1`. */
export function assignmentOf(use: Use): Assignment | undefined {
  if (use.role === "assigned") return use.assignment;
  return use.role === "defaulted" && isAssignment(use.whole) ? use.whole : undefined;
}

/** The `value` of `x = value`, `x ??= value`, `x || value` and `[x, y] = [value, z]`. */
export function valueGivenBy(use: Use): ts.Expression | undefined {
  if (use.role === "assigned") return assignedValue(use.assignment);
  if (use.role === "defaulted") return use.value;
  if (use.role !== "changed" || !isAssignment(use.by)) return undefined;
  const { left, right } = use.by;
  const arePairs = ts.isArrayLiteralExpression(left) && ts.isArrayLiteralExpression(right);
  return arePairs ? right.elements[left.elements.indexOf(use.node)] : undefined;
}

/** `x?.a`, `x?.()`, which skip the rest where `x` is absent. */
export function isOptionalUse(use: Use): boolean {
  if (use.role === "member") return use.access.questionDotToken !== undefined;
  return use.role === "called" && ts.isCallExpression(use.call) && use.call.questionDotToken !== undefined;
}

/** `{ ...x }`, `extend(defaults, x)`, which copy nothing where `x` is absent. */
export function isCopied(use: Use): boolean {
  if (use.role === "spread") return ts.isObjectLiteralExpression(use.into);
  if (use.role !== "argument") return false;
  return (use.position > 0 && callsHelper(use.call, "assign")) || layersOf(use.call) !== undefined;
}

const LOOPING_METHODS = new Set(["every", "filter", "flatMap", "forEach", "join", "map", "reduce", "some"]);

/** `for (const each of x)`, `x.forEach(…)`, `x[index]` */
export function isLoopedOver(use: Use): boolean {
  if (use.role === "iterated") return ts.isForOfStatement(use.loop);
  if (use.role !== "member") return false;
  const { name, access } = use;
  if (name !== undefined) return LOOPING_METHODS.has(name) && useOf(access).role === "called";
  return ts.isElementAccessExpression(access) && ts.isIdentifier(access.argumentExpression);
}

/** The uses of a value inside `code` under all its names: after `var self = this`, those of `self` count for `this`. */
export function usesOfValue(binding: Binding | undefined, code: ts.Node): Use[] {
  const found: Use[] = [];
  const names = new Set([binding]);
  for (const name of names) {
    for (const use of usesOf(name, code)) {
      found.push(use);
      const alias = aliasMadeBy(use);
      if (alias) names.add(alias);
    }
  }
  return names.size > 1 ? found.sort((a, b) => a.node.pos - b.node.pos) : found;
}

/** The variable that a use declares with the value, or the `this` of the function that it hands the value to. */
function aliasMadeBy(use: Use): Binding | undefined {
  // `var self = this || Default`
  if (use.role === "defaulted" && use.node.kind === Kind.ThisKeyword) return aliasMadeBy(useOf(use.whole));
  if (use.role === "stored") return ts.isVariableDeclaration(use.target.parent) ? bindingOf(use.target) : undefined;
  const code = use.role === "argument" ? functionGivenThis(use) : undefined;
  return code && scopeOf(code).lookUp("this");
}

const BINDING_METHODS = new Set(["bind", "call", "apply"]);

/** `f.call(x)`, `f.apply(x)`, `f.bind(x)` */
export function isPassedAsThis({ call, position }: UseAs<"argument">): boolean {
  return position === 0 && BINDING_METHODS.has(asAccess(call.expression)?.name ?? "");
}

/** The function of `function () {}.bind(x)` and of `list.forEach(function () {}, x)`. */
function functionGivenThis(use: UseAs<"argument">): ts.FunctionExpression | undefined {
  const { call, position } = use;
  if (!ts.isCallExpression(call)) return undefined;
  const before = position === call.arguments.length - 1 ? call.arguments[position - 1] : undefined;
  const given = isPassedAsThis(use) ? asAccess(call.expression)!.holder : before;
  const code = given && withoutParentheses(given);
  return code && ts.isFunctionExpression(code) ? code : undefined;
}
