// Functions that make a function or an object, and mix members into it before they return it.
import { ts } from "ts-morph";
import {
  asAccess,
  dottedNames,
  type FunctionCode,
  hasModifier,
  isAssignment,
  isFallback,
  isFunctionCode,
  isFunctionValue,
  isSequence,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { IdiomContext } from "./findings.js";
import { localNamesOf, subjectOf } from "./inner-classes.js";
import { asCallStatement, settingsIn } from "./loop-bodies.js";
import { asLoop, type Loop } from "./loops.js";
import { findingOf, findingsOf } from "./table.js";

/** A function's own statements, and the variable that it returns. */
export interface Factory {
  code: FunctionCode;
  statements: readonly ts.Statement[];
  name: string;
  /** Its comment gives the result as `Function` or `Object`, which loses all that is put on it. */
  isVague: boolean;
}

/**
 * The statements that make up a factory's result, the one that declares it first. Nothing where the compiler can tell what that is, or where something
 * that is mixed into it comes from inside the function.
 */
export function partsOfProduct(factory: Factory, context: IdiomContext): ts.Statement[] | undefined {
  const { code, statements, name, isVague } = factory;
  const start = statements.find((each) => startOf(each, name, context));
  if (!start) return undefined;
  const value = startOf(start, name, context)!;
  const own = statements.filter((each) => subjectOf(each)?.[0] === name);
  const calls = own.flatMap((each) => asCallStatement(each) ?? []).filter((call) => call.arguments.length > 1);
  const assigned = own.flatMap((each) =>
    ts.isExpressionStatement(each) && isAssignment(each.expression) ? each.expression : [],
  );
  const keyed = settingsIn(code.body!, context).filter(({ holder }) => plainName(holder) === name);
  const loops = new Map(
    statements.flatMap((statement) => {
      const loop = loopOf(statement, context);
      const fills = loop && settingsIn(loop.body, context).some(({ holder }) => plainName(holder) === name);
      return fills ? [[statement, loop] as const] : [];
    }),
  );
  const sources = [
    ...calls.flatMap((call) => call.arguments.slice(1)),
    ...assigned.filter(({ left }) => asAccess(left)?.name === "__proto__").map(({ right }) => right),
    ...(ts.isCallExpression(value) ? value.arguments : []),
    ...[...loops.values()].map(({ over }) => over),
  ];
  const members = [
    ...(ts.isObjectLiteralExpression(value) ? value.properties.map(propertyValue) : []),
    ...assigned.map(({ right }) => right),
  ];
  const isChained = members.some((each) => mayReturnName(each, name, context));
  const isFunction = isFunctionCode(value);
  if (sources.length === 0 && !isChained && !(isVague && isFunction && assigned.length > 0)) return undefined;

  const locals = localNamesOf(code, statements);
  if (!sources.every((each) => each && isInSight(each, locals))) return undefined;
  // An object that gets members in other ways too would refuse those.
  const isPlain = context.bodies
    .factsOf(code)
    .settings.every(
      (each) =>
        each.target.kind !== "result" ||
        (each.isCertain && !each.isNested) ||
        ("isComputed" in each && each.isComputed),
    );
  const isUnderstood = (call: ts.Node): boolean => findingsOf(call, context).some(({ kind }) => kind !== "invocation");
  const isWhole =
    isPlain &&
    calls.every(isUnderstood) &&
    keyed.every(({ code: setting }) => [...loops.keys()].some((loop) => holds(loop, setting)));
  if (!isFunction && !isWhole) return undefined;
  return [start, ...statements.filter((each) => own.includes(each) || loops.has(each))];
}

const holds = (outer: ts.Node, inner: ts.Node): boolean => outer.pos <= inner.pos && inner.end <= outer.end;

/** Whether a value is known without the function's own `locals`. */
function isInSight(node: ts.Expression, locals: Set<string>): boolean {
  if (ts.isObjectLiteralExpression(node)) return !node.properties.some(ts.isSpreadAssignment);
  const root = dottedNames(node)?.[0];
  if (root !== undefined) return !locals.has(root);
  return !ts.isSpreadElement(node) && !ts.isCallExpression(node) && !isFallback(node);
}

function mayReturnName(code: ts.Node, name: string, { bodies }: IdiomContext): boolean {
  const givesName = (node: ts.Expression): boolean => {
    const value = withoutParentheses(node);
    if (ts.isConditionalExpression(value)) return givesName(value.whenTrue) || givesName(value.whenFalse);
    return isSequence(value)
      ? givesName(value.right)
      : plainName(value) === name || value.kind === ts.SyntaxKind.ThisKeyword;
  };
  return isFunctionCode(code) && bodies.factsOf(code).returns.some(({ value }) => givesName(bodies.nodeAt(value)));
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

/** The value of `function name() {}`, `var name = function () {}`, `var name = { … }` and `var name = Object.create(members)`. */
function startOf(statement: ts.Statement, name: string, context: IdiomContext): ts.Node | undefined {
  if (ts.isFunctionDeclaration(statement)) return statement.name?.text === name ? statement : undefined;
  const [only, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const value = others.length === 0 && plainName(only?.name) === name ? only!.initializer : undefined;
  if (!value) return undefined;
  const created = findingOf("create", value, context);
  const parent = created?.isStandard && !created.descriptors ? dottedNames(created.parent) : undefined;
  const isLiteral = ts.isObjectLiteralExpression(value) && !value.properties.some(ts.isSpreadAssignment);
  return isLiteral || isFunctionValue(value) || (parent && parent.at(-1) !== "prototype") ? value : undefined;
}

/** A loop that stands as a statement, in any of its forms. */
export function loopOf(statement: ts.Statement, context: IdiomContext): Loop | undefined {
  if (ts.isIterationStatement(statement, false)) return asLoop(statement);
  const call = asCallStatement(statement);
  return call && findingOf("loop", call, context)?.loop;
}
