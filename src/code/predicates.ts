// `isShape(x)`, `has(x, "key")`: a question about a value that `undefined` answers with no.
import { ts } from "ts-morph";
import {
  asAccess,
  type FunctionCode,
  isFallback,
  isGuard,
  isNegation,
  plainName,
  withoutParentheses,
} from "../syntax/nodes.js";
import { asTest, truthTest } from "./conditions.js";
import { functionNamedBy } from "./origins.js";
import { type Binding, bindingOf } from "./scopes.js";
import { type Summary, summaryOf } from "./summary.js";

const PREDICATE = /^_?(?:is[A-Z]|has(?:Own|In|Key)?$)/;
/** The predicates that `undefined` may well satisfy. */
const ABOUT_NOTHING =
  /Absent|Blank|Empty|Fals|Invalid|Missing|NaN|Nil|No(?:ne?|t|thing)(?![a-z])|Null|Optional|Primitive|Un(?!i[cfoqtvx])|Void/;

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

/** Whether only its name says that a call is such a question. */
export const isTrustedByName = (call: ts.Expression): boolean =>
  ts.isCallExpression(call) && !functionNamedBy(bindingOf(call.expression)) && subjectOfPredicate(call) !== undefined;

/** `(x) => !x || x.isDraft`, `if (x == null) return true` */
export function affirmsAbsent({ code, soleExpression, statements, parameters }: Summary): boolean {
  const [parameter] = parameters;
  if (!parameter || code.parameters[0]!.initializer) return false;
  if (soleExpression) return answerIfAbsent(soleExpression, parameter) === true;
  const [first] = statements;
  if (!first || !ts.isIfStatement(first)) return false;
  const exit = ts.isBlock(first.thenStatement) ? first.thenStatement.statements[0] : first.thenStatement;
  const givesTrue = exit && ts.isReturnStatement(exit) && exit.expression?.kind === ts.SyntaxKind.TrueKeyword;
  return givesTrue === true && answerIfAbsent(first.expression, parameter) === true;
}

/** What a condition gives where its first part settles that. */
function answerIfAbsent(condition: ts.Expression, parameter: Binding): boolean | undefined {
  let node = withoutParentheses(condition);
  let isNegated = false;
  // What the first part must give for each `&&` and `||` around it to stop there.
  const stops = new Set<boolean>();
  while (isNegation(node) || isGuard(node) || isFallback(node)) {
    if (isNegation(node)) isNegated = !isNegated;
    else stops.add(isFallback(node) !== isNegated);
    node = withoutParentheses(isNegation(node) ? node.operand : node.left);
  }
  const test = asTest(node) ?? truthTest(node);
  const answer = test.ifAbsent !== isNegated;
  return bindingOf(test.subject) === parameter && !stops.has(!answer) ? answer : undefined;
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
