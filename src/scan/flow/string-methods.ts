// `text.toLowerCase()`, `text.split(",")`: calls that show what their receiver is, or what they give, by their form alone.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { memberNameOf } from "../../code/own-calls.js";
import { type Use, useOf } from "../../code/uses.js";
import type { Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import type { Subject } from "../calls/subject.js";
import { isAlwaysReached } from "./destinations.js";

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
  return method.fits?.(call.arguments) === false ? undefined : { ...method, name };
}

const readsOtherMember = (use: Use): boolean =>
  use.role === "member" && use.name !== undefined && !(use.name in String.prototype);

/** A parameter whose first use fails on anything but a string. */
export function usedAsString({ summary }: Subject, position: number, slot: Slot): Flow | undefined {
  if (slot.origin !== "unwritten" || summary.code.parameters[position]!.initializer) return undefined;
  const uses = summary.usesOfParameter(position);
  const [first, second] = uses;
  // In `text = text.trim()` the read comes first.
  const use = first?.role === "assigned" && second && second.node.end <= first.assignment.end ? second : first;
  const called = use?.role === "member" ? useOf(use.access) : undefined;
  const method = called?.role === "called" ? stringMethodOf(called.call) : undefined;
  if (!method || method.isShared || !isAlwaysReached(summary, use!.node)) return undefined;
  // After `text = parse(text.trim())` the name stands for another value.
  const changed = uses.find(({ role }) => role === "assigned")?.node.pos ?? Infinity;
  if (uses.some((each) => each.node.end <= changed && readsOtherMember(each))) return undefined;
  return { kind: "sent", destinations: [{ kind: "string method", name: method.name }], hasOtherUses: false };
}

/** The names that the file gives to functions of its own, which may mean anything. A `toString` means the same. */
export function namesakesOfMethods({ functions }: NodeLists): string[] {
  return functions.map(memberNameOf).filter((name): name is string => name !== "toString" && METHODS.has(name));
}
