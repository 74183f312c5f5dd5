// Parameters that the code calls, and uses in no way that another kind of value would allow.
import { ts } from "ts-morph";
import {
  type Assignment,
  type FunctionCode,
  isAssignment,
  isFallback,
  isGuard,
  plainName,
} from "../../syntax/nodes.js";
import { walk } from "../../syntax/walk.js";
import { asNameTest } from "./conditions.js";

type Use = "called" | "inspected" | "passed on" | "other";

const CALLING_METHODS = new Set(["call", "apply", "bind"]);

export function findCallbacks({ body }: FunctionCode, names: string[]): string[] {
  const uses = new Map(names.map((name) => [name, new Set<Use | undefined>()]));
  walk<ts.Node>(body!, body!, (node, parent) => {
    if (ts.isIdentifier(node)) uses.get(node.text)?.add(useOf(node, parent));
    return node;
  });
  // In `typeof value === "function" ? value() : value`, a function is only one of the choices.
  const isCallback = (found: Set<Use | undefined>): boolean =>
    found.has("called") && !found.has("other") && !(found.has("inspected") && found.has("passed on"));
  return names.filter((name) => isCallback(uses.get(name)!));
}

/** Nothing for a use that says nothing of its kind. */
function useOf(name: ts.Identifier, parent: ts.Node): Use | undefined {
  if (ts.isCallExpression(parent))
    return parent.expression === name ? "called" : parent.arguments.length === 1 ? "inspected" : "passed on";
  if (ts.isPropertyAccessExpression(parent))
    return parent.name === name ? undefined : CALLING_METHODS.has(parent.name.text) ? "called" : "other";
  if (ts.isTypeOfExpression(parent)) return "inspected";
  // An inner name hides the parameter, and an assignment may make a function of something else.
  if (ts.isParameter(parent) || ts.isVariableDeclaration(parent) || ts.isElementAccessExpression(parent))
    return "other";
  if (isAssignment(parent) && parent.left === name) return isDefaultFor(name, parent) ? undefined : "other";
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return "other";
  const isTest =
    ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || (isGuard(parent) && parent.left === name);
  return isTest || asNameTest(parent) ? undefined : "passed on";
}

/** `done = done || noop`, `done ??= noop` */
function isDefaultFor({ text }: ts.Identifier, { operatorToken, right }: Assignment): boolean {
  return operatorToken.kind !== ts.SyntaxKind.EqualsToken || (isFallback(right) && plainName(right.left) === text);
}
