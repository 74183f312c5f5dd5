// `function inherit(child, base) { child.prototype = Object.create(base.prototype); }`, under whatever name.
import { ts } from "ts-morph";
import { within } from "../../code/lists.js";
import { isSameValue, originOf, positionIn } from "../../code/origins.js";
import { functionAround } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Side } from "../../model/declarations.js";
import type { Effect } from "../../model/made-members.js";
import { asAccess, type FunctionCode, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";

/** The parameter, or its prototype, that an expression stands for. */
export function argumentNamedBy(
  expression: ts.Expression,
  code: FunctionCode,
): { position: number; side: Side } | undefined {
  const { root, path = [] } = originOf(expression) ?? {};
  const position = positionIn(code, root);
  if (position === undefined || code.parameters[position]!.dotDotDotToken) return undefined;
  if (path.length === 0) return { position, side: "statics" };
  return path.length === 1 && path[0] === "prototype" ? { position, side: "instance" } : undefined;
}

/** The links that a function makes from the prototype of one argument to that of another. */
export function inheritanceIn(summary: Summary): Effect[] {
  const { code, lists } = summary;
  if (code.parameters.length < 2) return [];
  const links = within(lists.assignments, code).filter(setsPrototype);
  return links.flatMap(({ left, right }): Effect[] => {
    const target = argumentNamedBy(left, code);
    const parent = target && functionAround(left) === code ? parentOf(right, links) : undefined;
    const base = parent && argumentNamedBy(parent, code);
    if (!target || !base || base.position === target.position) return [];
    return [{ kind: "inherit", target: { ...target, side: "statics" }, base: { ...base, side: "statics" } }];
  });
}

const setsPrototype = ({ left }: ts.BinaryExpression): boolean => asAccess(left)?.name === "prototype";

/** The `base` of `Object.create(base.prototype)` and `new base()`, also where `new` makes a stand-in with its prototype. */
function parentOf(value: ts.Expression, links: ts.BinaryExpression[]): ts.Expression | undefined {
  const node = withoutParentheses(value);
  if (!ts.isNewExpression(node)) return findingOf("create", node)?.parent;
  const standIn = links.find(({ left }) => isSameValue(asAccess(left)!.holder, node.expression));
  return standIn?.right ?? node.expression;
}

/** `inherit(Child, Base)`. That name is less sure than `inherits`, so it counts only where the body tells nothing. */
export function isNamedInherit({ expression, arguments: args }: ts.CallExpression): boolean {
  return args.length === 2 && (asAccess(expression)?.name ?? plainName(expression)) === "inherit";
}
