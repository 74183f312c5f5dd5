// The arguments that the methods of lists, maps and emitters cannot do without.
import { ts } from "ts-morph";
import { asAccess, isFunctionValue, objectOfKeys, plainName, withoutParentheses } from "../syntax/nodes.js";
import { reportsError } from "./errors.js";
import { type Invocation, within } from "./lists.js";
import { firstValueOf, isSameValue, originOf } from "./origins.js";
import { bindingOf, functionAround } from "./scopes.js";
import { summaryOf } from "./summary.js";
import { isOptionalUse, type Use, type UseAs, useOf, usesOf } from "./uses.js";

/** The methods whose names seldom mean anything else, with the position of their function. */
const CALLING_METHODS = new Map<string | undefined, number>([
  ...["every", "filter", "flatMap", "forEach", "map", "reduce", "reduceRight", "some"].map(
    (name) => [name, 0] as const,
  ),
  ...["findIndex", "findLast", "findLastIndex"].map((name) => [name, 0] as const),
  ...["addListener", "on", "once"].map((name) => [name, 1] as const),
]);

const COLLECTIONS = new Set<string | undefined>(["Array", "Map", "Set", "WeakMap"]);

/** `list.forEach(x)`, `emitter.on(name, x)`, `map.get(x).run()` */
export function isNeededByMethod(use: UseAs<"argument">): boolean {
  const { call, position } = use;
  const method = asAccess(call.expression);
  if (!method) return false;
  const { name, holder } = method;
  const args = call.arguments!;
  if (name === "get") return args.length === 1 && reliesOnEntry(use, holder) && hasNoBody(holder);
  // A database has a `find` too, which does without a query.
  if (name === "find") return position === 0 && isCollection(holder);
  if (CALLING_METHODS.get(name) !== position) return false;
  // `element.on(name, selector, listener)`, `_.filter(list, () => …)`
  const next = args[position + 1];
  if (next && (position > 0 || isFunctionValue(next))) return false;
  return hasNoBody(holder);
}

/** A method of `this` or of a module has a body, which decides. */
function hasNoBody(holder: ts.Expression): boolean {
  const origin = originOf(holder);
  if (!origin) return true;
  if (origin.root.kind === "this") return origin.path.length > 0;
  return origin.root.scope.kind !== "file" || isCollection(holder);
}

/** `[…]`, `new Map()`, `Object.keys(…)`, also by way of a variable. */
function isCollection(holder: ts.Expression): boolean {
  const variable = bindingOf(holder);
  const value = variable ? firstValueOf(variable) : withoutParentheses(holder);
  if (!value) return false;
  if (ts.isNewExpression(value)) return COLLECTIONS.has(plainName(value.expression));
  return ts.isArrayLiteralExpression(value) || objectOfKeys(value) !== undefined;
}

/** Whether code uses what `map.get(key)` gives, and has neither asked the map for that key before nor stored under it. */
function reliesOnEntry({ node, call }: UseAs<"argument">, map: ts.Expression): boolean {
  const key = bindingOf(node);
  const needsEntry = (use: Use): boolean => (use.role === "member" || use.role === "called") && !mayFail(use.node);
  if (!key || !reliesOnResult(call, needsEntry)) return false;
  const goesToMap = (use: Use): boolean => {
    const method = use.role === "argument" ? asAccess(use.call.expression) : undefined;
    return method !== undefined && (isSameValue(method.holder, map) || /^has|^contains/.test(method.name));
  };
  return !usesOf(key).some((use) => use.node.end <= call.pos && goesToMap(use));
}

/** Whether code stands in a `try` whose `catch` drops the error, and raises or reports none of its own. */
function mayFail(code: ts.Node): boolean {
  const isTried = (each: ts.Node): boolean =>
    ts.isTryStatement(each.parent) && each.parent.tryBlock === each && each.parent.catchClause !== undefined;
  const tried = ts.findAncestor(code, (each) => (ts.isFunctionLike(each) || !each.parent ? "quit" : isTried(each)));
  const around = tried && functionAround(tried);
  if (!around) return false;
  const { variableDeclaration: error, block } = (tried.parent as ts.TryStatement).catchClause!;
  if (error && (!ts.isIdentifier(error.name) || usesOf(bindingOf(error.name)).length > 0)) return false;
  const summary = summaryOf(around);
  return !within(summary.exits, block).some(ts.isThrowStatement) && !reportsError(summary, block);
}

/** `copy(options).size`, also by way of a variable that the code never asks about. */
export function reliesOnResult(call: Invocation, needs: (use: Use) => unknown): boolean {
  const use = useOf(call);
  const uses = use.role === "stored" && ts.isIdentifier(use.target) ? usesOf(bindingOf(use.target)) : [use];
  const later = uses.filter(({ node }) => node.end >= call.end);
  const asks = (each: Use): boolean => each.role === "tested" || each.role === "defaulted" || isOptionalUse(each);
  return later.some(needs) && !later.some(asks);
}
