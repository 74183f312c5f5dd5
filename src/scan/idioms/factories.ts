// Functions that make a function or an object, and mix members into it before they return it.
import { ts } from "ts-morph";
import {
  dottedNames,
  type FunctionCode,
  hasModifier,
  isFallback,
  isFunctionCode,
  isFunctionValue,
  plainName,
  propertyValue,
} from "../../syntax/nodes.js";
import type { BodyFacts } from "../bodies/facts.js";
import type { IdiomContext } from "./findings.js";
import { localNamesOf, subjectOf } from "./inner-classes.js";
import { asCallStatement, settingsIn } from "./loop-bodies.js";
import { findingOf } from "./table.js";

/** The statements that make up the variable `name`. Nothing unless all that is mixed into it comes from outside the function. */
export function partsOfProduct(
  code: FunctionCode,
  statements: readonly ts.Statement[],
  name: string,
  { settings }: BodyFacts,
  context: IdiomContext,
): ts.Statement[] | undefined {
  const mixing = statements.flatMap((statement) => {
    const call = asCallStatement(statement);
    return call && call.arguments.length > 1 && plainName(call.arguments[0]) === name ? { statement, call } : [];
  });
  const start = statements.find((each) => startOf(each, name));
  const value = start && startOf(start, name)!;
  // The compiler has no way to write an object whose methods return that object.
  const isChained =
    !!value &&
    ts.isObjectLiteralExpression(value) &&
    value.properties.some((each) => returnsName(propertyValue(each), name, context));
  if (!value || (mixing.length === 0 && !isChained)) return undefined;

  const locals = localNamesOf(code, statements);
  const isInSight = (node: ts.Expression): boolean => {
    if (ts.isObjectLiteralExpression(node)) return !node.properties.some(ts.isSpreadAssignment);
    const root = dottedNames(node)?.[0];
    return root === undefined
      ? !ts.isSpreadElement(node) && !ts.isCallExpression(node) && !isFallback(node)
      : !locals.has(root);
  };
  if (!mixing.every(({ call }) => call.arguments.slice(1).every(isInSight))) return undefined;
  // An object that gets members in other ways too would refuse those.
  const isObject = !isFunctionValue(value);
  const isPlain = settings.every(
    ({ target, isCertain, isNested }) => target.kind !== "result" || (isCertain && !isNested),
  );
  const isMixed = mixing.some(({ call }) => findingOf("copy", call, context) !== undefined);
  if (isObject && !(isPlain && (isMixed || mixing.length === 0) && settingsIn(code.body!, context).length === 0))
    return undefined;

  const isPart = (each: ts.Statement): boolean => each === start || subjectOf(each)?.[0] === name;
  return statements.filter(isPart);
}

/** Whether all that a function returns is the variable `name`. */
export function returnsName(code: ts.Node, name: string, { bodies }: IdiomContext): boolean {
  const facts =
    isFunctionCode(code) &&
    !code.asteriskToken &&
    !hasModifier(code, ts.SyntaxKind.AsyncKeyword) &&
    bodies.factsOf(code);
  const isName = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === name;
  if (!facts || facts.hasBareReturn || !facts.returns.at(-1)?.isCertain) return false;
  return facts.returns.every(({ value }) => isName(bodies.nodeAt(value)));
}

/** The value of `var name = function () {}` and `var name = { … }`. */
function startOf(statement: ts.Statement, name: string): ts.Expression | undefined {
  const [only, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const value = others.length === 0 && plainName(only?.name) === name ? only!.initializer : undefined;
  const isLiteral = value && ts.isObjectLiteralExpression(value) && !value.properties.some(ts.isSpreadAssignment);
  return value && (isLiteral || isFunctionValue(value)) ? value : undefined;
}
