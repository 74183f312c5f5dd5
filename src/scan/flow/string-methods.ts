// `text.toLowerCase()`, `text.split(",")`: calls that show what their receiver is, or what they give, by their form alone.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { importNamedBy } from "../../code/modules.js";
import { firstValueOf, pathOf } from "../../code/origins.js";
import { memberNameOf } from "../../code/own-calls.js";
import { bindingOf } from "../../code/scopes.js";
import { useOf } from "../../code/uses.js";
import { withoutParentheses } from "../../syntax/nodes.js";

interface Method {
  result: string;
  /** Values other than strings have it too. */
  isShared?: boolean;
  /** For a name that other libraries use too: whether the call is the platform's. */
  fits?(args: readonly ts.Expression[]): boolean;
}

const isPattern = (node: ts.Node | undefined): boolean =>
  node !== undefined && (ts.isRegularExpressionLiteral(node) || ts.isStringLiteralLike(node));

/** `", "`, where `join("users")` is a query's or a room's. */
const isSeparator = (node: ts.Node | undefined): boolean =>
  node !== undefined && ts.isStringLiteralLike(node) && !/\p{L}/u.test(node.text);

const each = (names: string, method: Method): [string, Method][] => names.split(" ").map((name) => [name, method]);

const METHODS = new Map<string | undefined, Method>([
  ...each("toLowerCase toUpperCase charAt substr substring padStart padEnd trimStart trimEnd", { result: "string" }),
  ...each("charCodeAt localeCompare", { result: "number" }),
  ...each("toString toFixed toISOString", { result: "string", isShared: true }),
  ["trim", { result: "string", fits: (args) => args.length === 0 }],
  ["replace", { result: "string", fits: (args) => args.length === 2 && ts.isRegularExpressionLiteral(args[0]!) }],
  ["split", { result: "string[]", fits: (args) => isPattern(args[0]) }],
  ["join", { result: "string", isShared: true, fits: (args) => args.length === 1 && isSeparator(args[0]) }],
  ["hasOwnProperty", { result: "boolean", isShared: true }],
]);

export function stringMethodOf(call: Invocation): (Method & { name: string }) | undefined {
  const { expression } = call;
  if (!ts.isPropertyAccessExpression(expression)) return undefined;
  const name = expression.name.text;
  const method = METHODS.get(name);
  if (!method || !ts.isCallExpression(call) || ts.isOptionalChain(call)) return undefined;
  if (method.fits?.(call.arguments) === false || goesOnAsOther(call, method)) return undefined;
  return method.isShared || !isChainOfPackage(expression.expression) ? { ...method, name } : undefined;
}

/** `image.trim().resize(size)` */
function goesOnAsOther(call: ts.CallExpression, { result }: Method): boolean {
  const use = useOf(call);
  const name = use.role === "member" ? use.name : undefined;
  if (name === undefined || !result.startsWith("string") || /^\d+$/.test(name)) return false;
  return !(name in (result === "string" ? String.prototype : Array.prototype));
}

/** `Joi.string().trim()`, `body("name").trim()`. A builder's methods are often named after those of strings. */
function isChainOfPackage(receiver: ts.Expression): boolean {
  let start = receiver;
  while (ts.isCallExpression(start) || ts.isPropertyAccessExpression(start)) start = start.expression;
  const origin = pathOf(start);
  const specifier = origin && importNamedBy(origin)?.[0];
  return specifier !== undefined && !specifier.startsWith(".");
}

/** The steps that builders of schemas and images name after the methods of strings. */
const BUILDER_STEPS = new Set(["trim", "toLowerCase", "toUpperCase", "replace"]);

/** More steps and variables than a chain is followed through. */
const LONGEST_CHAIN = 8;

/** `schema.string().trim()`: such a step on what an unknown method has made, also through a variable. */
export function mayBeBuilderStep({ expression: callee }: Invocation): boolean {
  return (
    ts.isPropertyAccessExpression(callee) && BUILDER_STEPS.has(callee.name.text) && mayBeBuilder(callee.expression, 0)
  );
}

function mayBeBuilder(value: ts.Expression, depth: number): boolean {
  if (depth > LONGEST_CHAIN) return false;
  const node = withoutParentheses(value);
  if (ts.isIdentifier(node)) {
    const variable = bindingOf(node);
    const start = variable && firstValueOf(variable);
    return start !== undefined && mayBeBuilder(start, depth + 1);
  }
  if (!ts.isCallExpression(node)) return false;
  const { expression: callee } = node;
  if (!ts.isPropertyAccessExpression(callee)) return bindingOf(callee)?.kind === "parameter";
  const { text: name } = callee.name;
  if (BUILDER_STEPS.has(name)) return mayBeBuilder(callee.expression, depth + 1);
  return !(METHODS.has(name) || name in String.prototype || name in Array.prototype);
}

/** The names that the file gives to functions of its own, which may mean anything. A `toString` means the same. */
export function namesakesOfMethods({ functions }: NodeLists): string[] {
  return functions.map(memberNameOf).filter((name): name is string => name !== "toString" && METHODS.has(name));
}
