// The keys of an object parameter that the code does not need: it gives them a default, or asks for them first.
import { ts } from "ts-morph";
import { type HelperRole, rolesOfName } from "../../model/well-known.js";
import { asAccess, calledName, declarationsOf, type FunctionCode, isFallback, plainName } from "../../syntax/nodes.js";
import { contains, walk } from "../../syntax/walk.js";
import { copiedSources, testedPart } from "../bodies/parameter-uses.js";

/** Where a node stands. */
interface Around {
  parent: ts.Node;
  /** In the condition of an `if` that throws, or of an assertion. */
  isInsisted?: boolean;
}

/** The first use of a key decides. */
export function findUnneededKeys({ body }: FunctionCode, name: string, source: ts.SourceFile): string[] {
  const isNeeded = new Map<string | undefined, boolean>();
  const note = (key: string | undefined, needed: boolean): void =>
    void (isNeeded.has(key) || isNeeded.set(key, needed));
  const isParameter = (node: ts.Node | undefined): boolean =>
    !!node && (isFallback(node) ? isParameter(node.left) : ts.isIdentifier(node) && node.text === name);
  walk<Around>(body!, { parent: body! }, (node, { parent, isInsisted }) => {
    const access = asAccess(node);
    if (access && isParameter(access.holder)) note(access.name, isInsisted || !isTestOf(node, parent));
    else if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && isParameter(node.initializer))
      for (const each of node.name.elements) note(plainName(each.propertyName ?? each.name), !each.initializer);
    else
      for (const defaults of defaultsBefore(node, isParameter))
        for (const key of keysOf(defaults, [body!, source])) note(key, false);
    const isCondition = ts.isIfStatement(parent) && parent.expression === node;
    return { parent: node, isInsisted: isInsisted || isAssertion(node) || (isCondition && refuses(parent)) };
  });
  return [...isNeeded].flatMap(([key, needed]) => (key === undefined || needed ? [] : key));
}

const ABSENCE_ROLES = new Set<HelperRole | undefined>(["giveDefault", "isGiven", "isAbsent", "isFunction"]);

/** `a.b || 1`, `a.b ??= 1`, `if (a.b)`, `!a.b`, `typeof a.b`, `a.b === undefined`, `defined(a.b)`, `a.b?.()` */
function isTestOf(node: ts.Node, parent: ts.Node): boolean {
  if (ts.isOptionalChain(parent) && "questionDotToken" in parent && parent.questionDotToken)
    return parent.expression === node;
  if (ts.isCallExpression(parent))
    return parent.arguments[0] === node && ABSENCE_ROLES.has(rolesOfName(calledName(parent))?.[0]);
  return !ts.isVariableDeclaration(parent) && !ts.isOptionalChain(parent) && testedPart(parent) === node;
}

const isAssertion = (node: ts.Node): boolean =>
  ts.isCallExpression(node) && rolesOfName(calledName(node))?.includes("assert") === true;

function refuses({ thenStatement, elseStatement }: ts.IfStatement): boolean {
  const isError = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) || (ts.isNewExpression(node) && !!plainName(node.expression)?.endsWith("Error"));
  const isRefusal = (statement: ts.Statement): boolean => !ts.isIfStatement(statement) && contains(statement, isError);
  return [thenStatement, elseStatement].some(
    (each) => each && (ts.isBlock(each) ? each.statements : [each]).some(isRefusal),
  );
}

/** What stands before the parameter in `Object.assign({}, defaults, options)` and `{ size: 1, ...options }`. */
function defaultsBefore(node: ts.Node, isParameter: (node: ts.Node) => boolean): ts.Node[] {
  const parts = ts.isObjectLiteralExpression(node)
    ? node.properties.map((each) => (ts.isSpreadAssignment(each) ? each.expression : each))
    : ts.isCallExpression(node) && copiedSources(node).length > 0
      ? [...node.arguments]
      : [];
  return parts.slice(0, Math.max(0, parts.findIndex(isParameter)));
}

/** The keys of a property, of a literal, or of the literal that a variable of one of `blocks` starts as. */
function keysOf(node: ts.Node, blocks: ts.Node[]): (string | undefined)[] {
  if (ts.isObjectLiteralExpression(node)) return node.properties.map(({ name }) => plainName(name));
  if (!ts.isIdentifier(node)) return ts.isObjectLiteralElement(node) ? [plainName(node.name)] : [];
  const variables = blocks.flatMap((each) =>
    ts.isBlock(each) || ts.isSourceFile(each) ? each.statements.flatMap(declarationsOf) : [],
  );
  const { initializer } = (variables.find(({ name }) => plainName(name) === node.text) ??
    {}) as Partial<ts.VariableDeclaration>;
  return initializer && ts.isObjectLiteralExpression(initializer) ? keysOf(initializer, []) : [];
}
