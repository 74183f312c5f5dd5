// Getters that load a module when they are first read.
import { ts } from "ts-morph";
import { within } from "../../code/lists.js";
import { asRequire } from "../../code/modules.js";
import { firstValueOf, isSameValue } from "../../code/origins.js";
import { bindingOf, isDeclaredIn } from "../../code/scopes.js";
import { type Return, type Summary, summaryOf } from "../../code/summary.js";
import {
  asAccess,
  assignedValue,
  type FunctionCode,
  isAssignment,
  isFallback,
  withoutParentheses,
} from "../../syntax/nodes.js";

/** `require("./a")`, `require("./a").B` */
export const isLoad = (node: ts.Node): boolean => asRequire(asAccess(node)?.holder ?? node) !== undefined;

/** The load that a function returns, at once or through a variable that keeps it. */
export function loadedBy(code: FunctionCode): ts.Expression | undefined {
  const summary = summaryOf(code);
  const sourceOfReturn = ({ value }: Return): ts.Expression | undefined => sourceOf(withoutParentheses(value), summary);
  const [first] = summary.returns;
  const load = first && sourceOfReturn(first);
  return load && isLoad(load) && summary.returns.every((each) => sourceOfReturn(each) === load) ? load : undefined;
}

/** The `load` of `return load`, `return kept || (kept = load)` and `kept = load; return kept`. */
function sourceOf(returned: ts.Expression, { code, lists }: Summary): ts.Expression | undefined {
  const value = assignedValue(withoutParentheses(isFallback(returned) ? returned.right : returned));
  if (isLoad(value)) return value;
  const kept = within(lists.assignments, code).findLast((each) => isAssignment(each) && isSameValue(each.left, value));
  if (kept) return kept.right;
  const variable = bindingOf(value);
  return variable && isDeclaredIn(variable, code) ? firstValueOf(variable) : undefined;
}
