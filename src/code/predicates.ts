// `isShape(x)`, `has(x, "key")`: a question about a value that `undefined` answers with no.
import { ts } from "ts-morph";
import { asAccess, type FunctionCode, isGuard, isNegation, plainName, withoutParentheses } from "../syntax/nodes.js";
import { asTest, truthTest } from "./conditions.js";
import { functionNamedBy } from "./origins.js";
import { bindingOf } from "./scopes.js";
import { summaryOf } from "./summary.js";

const PREDICATE = /^_?(?:is[A-Z]|has(?:Own|In|Key)?$)/;
/** The predicates that `undefined` may well satisfy. */
const ABOUT_NOTHING = /Absent|Blank|Empty|Fals|Invalid|Missing|NaN|Nil|No[nt]|Null|Optional|Primitive|Un|Void/;

const nameOf = ({ expression }: ts.CallExpression): string => asAccess(expression)?.name ?? plainName(expression) ?? "";

/** `isEmpty(x)`, `isNaN(x)` */
export const isAboutNothing = (call: ts.CallExpression): boolean => ABOUT_NOTHING.test(nameOf(call));

/** The value that such a call asks about. A body that we can see decides, and else the name does. */
export function subjectOfPredicate(call: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const code = functionNamedBy(bindingOf(call.expression));
  const name = nameOf(call);
  // `has(x, "key")` takes a key too.
  const count = /^_?has/.test(name) ? 2 : 1;
  const isNamedSo = PREDICATE.test(name) && !isAboutNothing(call) && call.arguments.length === count;
  return (code ? deniesAbsent(code) : isNamedSo) ? call.arguments[0] : undefined;
}

/** `(x) => x instanceof Shape`, `(x) => !!x && x.isShape` */
function deniesAbsent(code: FunctionCode): boolean {
  const { soleExpression, returnsDirectly, parameters } = summaryOf(code);
  if (!soleExpression || !returnsDirectly || !parameters[0] || code.parameters[0]!.initializer) return false;
  let first = withoutParentheses(soleExpression);
  while (isGuard(first)) first = withoutParentheses(first.left);
  if (isNegation(first) && isNegation(first.operand)) first = first.operand.operand;
  const test = asTest(first) ?? truthTest(first);
  return !test.ifAbsent && test.asks !== "value" && bindingOf(test.subject) === parameters[0];
}
