// Functions that make a subclass: `(Base) => class extends Base {}`, and the `extend` of `Base.extend({ … })`.
import { ts } from "ts-morph";
import { asAccess, type FunctionCode, withoutParentheses } from "../syntax/nodes.js";
import { callsHelper } from "./helpers.js";
import { holds, within } from "./lists.js";
import { firstValueOf, functionNamedBy, originOf, positionIn } from "./origins.js";
import { bindingOf, isDeclaredIn } from "./scopes.js";
import { Summary, summaryOf } from "./summary.js";
import type { Use } from "./uses.js";

/** More calls and variables than any base is passed through. It also ends a circle of variables. */
const LONGEST_CHAIN = 64;

/** The `Base` of `class A extends Base {}`. */
export const baseExpressionOf = ({ heritageClauses }: ts.ClassLikeDeclaration): ts.Expression | undefined =>
  heritageClauses?.[0]?.types[0]?.expression;

/** Whether a function makes a subclass of its `this`, and whether it gives some keys of its argument a meaning. */
export function subclassingOf(code: FunctionCode): "plain" | "custom" | undefined {
  const summary = summaryOf(code);
  if (summary.returns.length === 0 || !summary.usesThis) return undefined;
  const { assignments, calls, classes } = summary.lists;
  const linksPrototypes =
    summary.own(assignments).some(({ left }) => asAccess(left)?.name === "prototype") ||
    summary.own(calls).some((call) => callsHelper(call, "inheritPrototype")) ||
    summary.own(classes).some((made) => originOf(baseExpressionOf(made))?.root.kind === "this");
  if (!linksPrototypes) return leavesSubclassingToHelper(summary) ? "custom" : undefined;
  const readsKey = (use: Use): boolean => use.role === "member" && !PLAIN_KEYS.has(use.name);
  return summary.usesOfParameter(0).some(readsKey) ? "custom" : "plain";
}

/** `return makeSubclass(this, members)` */
function leavesSubclassingToHelper({ onlyReturn }: Summary): boolean {
  const call = onlyReturn?.value;
  if (!call || !ts.isCallExpression(call) || call.arguments[0]?.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const helper = functionNamedBy(bindingOf(call.expression));
  if (!helper || summaryOf(helper).returns.length === 0) return false;
  const { assignments, calls } = summaryOf(helper).lists;
  const inherits = (each: ts.Node): boolean =>
    callsHelper(each, "inheritPrototype") || callsHelper(each, "inheritClass");
  return (
    within(assignments, helper).some(({ left }) => asAccess(left)?.name === "prototype") ||
    within(calls, helper).some(inherits) ||
    mixinBaseOf(helper) === 0
  );
}

const PLAIN_KEYS = new Set([undefined, "constructor", "hasOwnProperty"]);

/** The position of the parameter that the function's result extends. */
export function mixinBaseOf(code: FunctionCode): number | undefined {
  const summary = summaryOf(code);
  const result = summary.returns.findLast(({ isCertain }) => isCertain)?.value;
  if (!result || ts.isObjectLiteralExpression(result)) return undefined;
  for (const made of summary.own(summary.lists.classes)) {
    const mayBeResult = ts.isIdentifier(result) || holds(result, made);
    const position = mayBeResult ? parameterBehind(baseExpressionOf(made), code) : undefined;
    if (position !== undefined) return position;
  }
  return undefined;
}

/** The `Base` of `extends Other(Base)`, also through the function's own variables. */
function parameterBehind(start: ts.Expression | undefined, code: FunctionCode): number | undefined {
  let base = start;
  for (let step = 0; base && step < LONGEST_CHAIN; step++) {
    const node: ts.Expression = withoutParentheses(base);
    const binding = bindingOf(node);
    if (binding?.kind === "parameter") return positionIn(code, binding);
    if (ts.isCallExpression(node)) base = node.arguments[0];
    else base = binding && isDeclaredIn(binding, code) ? firstValueOf(binding) : undefined;
  }
  return undefined;
}
