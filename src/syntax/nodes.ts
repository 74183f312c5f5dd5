// Questions about JavaScript syntax that several recognisers share.
import { SyntaxKind as Kind, ts } from "ts-morph";

export type FunctionCode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.ConstructorDeclaration
  | ts.AccessorDeclaration;

export type Assignment = ts.AssignmentExpression<ts.AssignmentOperatorToken>;

export function isFunctionValue(node: ts.Node): node is ts.FunctionExpression | ts.ArrowFunction {
  return ts.isFunctionExpression(node) || ts.isArrowFunction(node);
}

export function isFunctionCode(node: ts.Node): node is FunctionCode {
  return ts.isFunctionLike(node) && "body" in node;
}

/** `a = b`, `a ||= b`, `a ??= b` */
export function isAssignment(node: ts.Node): node is Assignment {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind === Kind.EqualsToken || kind === Kind.BarBarEqualsToken || kind === Kind.QuestionQuestionEqualsToken;
}

/** `a || b`, `a ?? b` */
export function isFallback(node: ts.Node): node is ts.BinaryExpression & { readonly fallback: true } {
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  return operator === Kind.BarBarToken || operator === Kind.QuestionQuestionToken;
}

/** `a && b` */
export function isGuard(node: ts.Node): node is ts.BinaryExpression & { readonly guard: true } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.AmpersandAmpersandToken;
}

/** `!a` */
export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression & { readonly negation: true } {
  return ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return (node as ts.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function withoutParentheses(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return node;
}

/** `null`, `undefined`, `void 0` */
export function isNullish(node: ts.Node): boolean {
  return (
    node.kind === Kind.NullKeyword || ts.isVoidExpression(node) || (ts.isIdentifier(node) && node.text === "undefined")
  );
}

/** `a.name`, `a["name"]` */
export function asAccess(node: ts.Node): { holder: ts.Expression; name: string; key: ts.Node } | undefined {
  if (ts.isPropertyAccessExpression(node)) {
    return ts.isIdentifier(node.name) ? { holder: node.expression, name: node.name.text, key: node.name } : undefined;
  }
  if (!ts.isElementAccessExpression(node) || !ts.isStringLiteralLike(node.argumentExpression)) return undefined;
  return { holder: node.expression, name: node.argumentExpression.text, key: node.argumentExpression };
}

/** The names in `a.b.c`. */
export function dottedNames(node: ts.Node): string[] | undefined {
  const names: string[] = [];
  for (let access = asAccess(node); access; access = asAccess(node)) {
    names.unshift(access.name);
    node = access.holder;
  }
  return ts.isIdentifier(node) ? [node.text, ...names] : undefined;
}

/** `"Object.freeze"` for `Object.freeze(…)`. */
export function calleeName(node: ts.Node): string | undefined {
  return ts.isCallExpression(node) ? dottedNames(node.expression)?.join(".") : undefined;
}

/** A member's name, unless it is private or computed at run time. */
export function plainName(name: ts.Node | undefined): string | undefined {
  if (name && ts.isComputedPropertyName(name))
    return ts.isLiteralExpression(name.expression) ? name.expression.text : undefined;
  return name && (ts.isIdentifier(name) || ts.isLiteralExpression(name)) ? name.text : undefined;
}

/** The `0` of `a = b = 0`. */
export function assignedValue(node: ts.Expression): ts.Expression {
  while (isAssignment(node)) node = node.right;
  return node;
}

/** What a member of an object literal holds. A method or an accessor is its own value. */
export function propertyValue(property: ts.ObjectLiteralElementLike): ts.Node {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return ts.isShorthandPropertyAssignment(property) ? property.name : property;
}

/** The names that a pattern binds. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The variables, the function or the class that a statement declares. */
export function declarationsOf(statement: ts.Statement): readonly { name?: ts.BindingName }[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? [statement] : [];
}

const KEY_LISTS = new Set<string | undefined>(["Object.keys", "Object.getOwnPropertyNames", "Reflect.ownKeys"]);

/** The `object` of `Object.keys(object)`. */
export function objectOfKeys(list: ts.Expression): ts.Expression | undefined {
  return KEY_LISTS.has(calleeName(list)) ? (list as ts.CallExpression).arguments[0] : undefined;
}

/** `{}` */
export const isEmptyLiteral = (node: ts.Node): boolean =>
  ts.isObjectLiteralExpression(node) && node.properties.length === 0;

/** `a, b` */
export function isSequence(node: ts.Node): node is ts.BinaryExpression & { readonly sequence: true } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === Kind.CommaToken;
}
