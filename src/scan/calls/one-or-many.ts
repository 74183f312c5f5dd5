// `[].concat(names)`, `Array.isArray(names) ? names : [names]`: a parameter that takes one value, or a list of them.
import { ts } from "ts-morph";
import { asTest } from "../../code/conditions.js";
import { guardsOf } from "../../code/guards.js";
import { kindAskedBy } from "../../code/kinds.js";
import { holds } from "../../code/lists.js";
import { bindingOf } from "../../code/scopes.js";
import { type Use, useOf, withParentheses } from "../../code/uses.js";
import type { CallFacts } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { asAccess, isNegation, withoutParentheses } from "../../syntax/nodes.js";
import { kindsWritten, readsOnlyCount } from "./kinds.js";
import type { Subject } from "./subject.js";

export function oneOrMany({ summary, signature, isChecked }: Subject): Pick<CallFacts, "oneOrMany"> | undefined {
  if (isChecked || !readsOnlyCount(summary)) return undefined;
  const found = [...signature.parameters.keys()].filter((at) =>
    becomesList(summary.usesOfParameter(at), signature.parameters[at]!),
  );
  return found.length > 0 ? { oneOrMany: found } : undefined;
}

/** No code sees the argument itself, but to ask whether it is there. */
function becomesList(uses: Use[], parameter: Parameter): boolean {
  for (const use of uses) {
    const listing = concatenation(use) ?? wrapping(use);
    if (!listing) continue;
    const stored = useOf(listing.value);
    const replaces = stored.role === "stored" && bindingOf(stored.target) === bindingOf(use.node);
    // `[].concat(list)` is also the old way to copy what is said to be a list.
    if (ts.isCallExpression(listing.value) && !replaces && kindsWritten(parameter).includes("array")) return false;
    const isFinal = replaces && guardsOf(listing.whole).length === 0 && !isInLoopOrFunction(listing.whole, use);
    const seesList = ({ node }: Use): boolean => isFinal && node.pos >= listing.whole.end;
    const isInListing = (each: Use): boolean =>
      each === use || (each.role !== "member" && holds(listing.whole, each.node));
    return uses.every((each) => isInListing(each) || seesList(each) || isAboutPresence(each));
  }
  return false;
}

const isAboutPresence = (use: Use): boolean =>
  use.role === "assigned" || (use.role === "tested" && (use.test.asks === "truth" || use.test.asks === "absence"));

function isInLoopOrFunction(code: ts.Node, { node }: Use): boolean {
  const around = ts.findAncestor(code, (each) => ts.isFunctionLike(each) || ts.isIterationStatement(each, false));
  return around !== bindingOf(node)!.scope.node;
}

/** `value` is the list, and `whole` all the code that makes it. */
interface Listing {
  value: ts.Expression;
  whole: ts.Node;
}

/** `[].concat(x)`, `[].concat(x || [])` */
function concatenation(start: Use): Listing | undefined {
  const use = start.role === "defaulted" ? useOf(start.whole) : start;
  const method = use.role === "argument" ? asAccess(use.call.expression) : undefined;
  if (use.role !== "argument" || method?.name !== "concat" || !ts.isArrayLiteralExpression(method.holder))
    return undefined;
  return { value: use.call, whole: use.call };
}

/** The `[x]` of `if (!Array.isArray(x)) x = [x]` and of `Array.isArray(x) ? x : [x]`. */
function wrapping({ node, role }: Use): Listing | undefined {
  const { parent: list } = node;
  if (role !== "other" || !ts.isArrayLiteralExpression(list) || list.elements.length !== 1) return undefined;
  const [guard] = guardsOf(list);
  if (!guard) return undefined;
  const condition = withoutParentheses(guard.condition);
  const test = asTest(isNegation(condition) ? withoutParentheses(condition.operand) : condition);
  const isForOne = guard.holds === isNegation(condition);
  if (!test || !isForOne || kindAskedBy(test) !== "array" || bindingOf(test.subject) !== bindingOf(node))
    return undefined;
  const whole = guard.condition.parent;
  if (ts.isIfStatement(whole)) {
    const stored = useOf(list);
    const replaces = stored.role === "stored" && bindingOf(stored.target) === bindingOf(node);
    return replaces && !whole.elseStatement ? { value: list, whole } : undefined;
  }
  if (!ts.isConditionalExpression(whole) || withParentheses(list).parent !== whole) return undefined;
  const other = withoutParentheses(guard.holds ? whole.whenFalse : whole.whenTrue);
  return bindingOf(other) === bindingOf(node) ? { value: whole, whole } : undefined;
}
