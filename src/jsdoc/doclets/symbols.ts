// The pieces of code that JSDoc gives a doclet to.
import { SyntaxKind as Kind, ts } from "ts-morph";
import type { CodeBelow } from "../../scan/index.js";
import { asAccess, calleeName, hasModifier, isAssignment, isFunctionCode, plainName } from "../../syntax/nodes.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { quoted } from "./longnames.js";

export interface CodeSymbol {
  /** A variable, function or class; a member of a class or a literal; an assignment; or an export. */
  form: "local" | "member" | "assignment" | "export" | "default";
  /** As the code has it: `a`, `this.b`, `C.prototype.d`. */
  path: string;
  /** The last name in the path. */
  name: string;
  node: ts.Node;
  key?: ts.Node;
  value?: ts.Node;
  /** The nodes before which its comment may stand. */
  hosts: ts.Node[];
  isConstant?: boolean;
  isStatic?: boolean;
  /** It is declared by a statement that exports it. */
  isExported?: boolean;
}

export function symbolAt(node: ts.Node, parents: readonly ts.Node[]): CodeSymbol | undefined {
  const symbol =
    asDeclaration(node, parents) ?? asMember(node) ?? asAssignment(node) ?? asDefinedProperty(node) ?? asExport(node);
  const value = symbol?.value && innerValue(symbol.value);
  if (!symbol || !value) return symbol;
  const isCode = value !== node && (isFunctionCode(value) || ts.isClassLike(value));
  return { ...symbol, value, hosts: isCode ? [...symbol.hosts, value] : symbol.hosts };
}

/** `var a = …`, `function a() {}`, `class A {}` */
function asDeclaration(node: ts.Node, parents: readonly ts.Node[]): CodeSymbol | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
    const name = node.name?.text ?? "default";
    const form = hasModifier(node, Kind.DefaultKeyword) ? "default" : "local";
    const isExported = hasModifier(node, Kind.ExportKeyword);
    return { form, path: name, name, node, key: node.name, value: node, hosts: [node], isExported };
  }
  // The comment of the first variable stands before the whole statement.
  if (ts.isVariableStatement(node)) return asVariable(node.declarationList.declarations[0], node.declarationList, node);
  const [statement, list] = parents.slice(-2);
  if (!ts.isVariableDeclaration(node) || !ts.isVariableDeclarationList(list!)) return undefined;
  return list.declarations[0] === node ? undefined : asVariable(node, list, statement!);
}

function asVariable(
  node: ts.VariableDeclaration | undefined,
  list: ts.VariableDeclarationList,
  statement: ts.Node,
): CodeSymbol | undefined {
  if (!node || !ts.isIdentifier(node.name)) return undefined;
  return {
    form: "local",
    path: node.name.text,
    name: node.name.text,
    node,
    key: node.name,
    value: node.initializer,
    hosts: list.declarations[0] === node ? [statement, node] : [node],
    isConstant: (list.flags & ts.NodeFlags.Const) !== 0,
    isExported: hasModifier(statement, Kind.ExportKeyword),
  };
}

/** A method, a field, an accessor or a property. */
function asMember(node: ts.Node): CodeSymbol | undefined {
  if (!(ts.isClassElement(node) || ts.isObjectLiteralElement(node)) || !node.name || ts.isJsxAttribute(node))
    return undefined;
  const key = node.name;
  const computed = ts.isComputedPropertyName(key) ? pathOf(key.expression) : undefined;
  // JSDoc drops the `#` of a private name, which would read as a scope.
  const name = ts.isPrivateIdentifier(key) ? key.text.slice(1) : (plainName(key) ?? (computed && `[${computed}]`));
  if (name === undefined) return undefined;
  const value = isFunctionCode(node) ? node : (node as ts.PropertyAssignment).initializer;
  const isStatic = hasModifier(node, Kind.StaticKeyword);
  return { form: "member", path: computed ? name : quoted(name), name, node, key, value, hosts: [node], isStatic };
}

/** `a.b = …`, and Closure's bare `a.b;` */
function asAssignment(node: ts.Node): CodeSymbol | undefined {
  const stub = ts.isExpressionStatement(node) && asAccess(node.expression) ? node.expression : undefined;
  const [target, value] = isAssignment(node) ? [node.left, node.right] : [stub];
  const path = target && pathOf(target);
  if (!path) return undefined;
  const { name = path, key = target } = asAccess(target) ?? {};
  return { form: "assignment", path, name, node, key, value, hosts: [node] };
}

/** `Object.defineProperty(a, "b", …)` */
function asDefinedProperty(node: ts.Node): CodeSymbol | undefined {
  if (calleeName(node) !== "Object.defineProperty") return undefined;
  const [holder, key] = (node as ts.CallExpression).arguments;
  const [owner, name] = [holder && pathOf(holder), key && ts.isStringLiteralLike(key) ? key.text : undefined];
  if (!owner || name === undefined) return undefined;
  return { form: "assignment", path: `${owner}.${quoted(name)}`, name, node, key, hosts: [node] };
}

/** `export default …`, `export { a as b }` */
function asExport(node: ts.Node): CodeSymbol | undefined {
  if (ts.isExportAssignment(node)) {
    const value = node.expression;
    const name = ts.isIdentifier(value) ? value.text : "default";
    return { form: "default", path: name, name, node, value, hosts: [node] };
  }
  if (!ts.isExportSpecifier(node)) return undefined;
  const { text: name } = node.name;
  return { form: "export", path: quoted(name), name, node, key: node.name, hosts: [node] };
}

export function pathOf(node: ts.Node): string | undefined {
  let rest = "";
  for (let step = stepOf(node); step; step = stepOf(node)) [node, rest] = [step.holder, step.text + rest];
  return ts.isIdentifier(node) ? node.text + rest : node.kind === Kind.ThisKeyword ? `this${rest}` : undefined;
}

function stepOf(node: ts.Node): { holder: ts.Node; text: string } | undefined {
  const access = asAccess(node);
  if (access) return { holder: access.holder, text: `.${quoted(access.name)}` };
  const key = ts.isElementAccessExpression(node) ? pathOf(node.argumentExpression) : undefined;
  return key?.startsWith("Symbol.")
    ? { holder: (node as ts.ElementAccessExpression).expression, text: `.[${key}]` }
    : undefined;
}

/** The value behind parentheses, `Object.freeze` and further assignments. */
function innerValue(node: ts.Node): ts.Node {
  for (;;) {
    if (ts.isParenthesizedExpression(node)) node = node.expression;
    else if (isAssignment(node)) node = node.right;
    else if (/^Object\.(freeze|seal)$/.test(calleeName(node) ?? "") && (node as ts.CallExpression).arguments[0])
      node = (node as ts.CallExpression).arguments[0]!;
    else return node;
  }
}

/** The function whose parameters a symbol's comment describes. */
export function functionOf({ value }: CodeSymbol): ts.SignatureDeclaration | undefined {
  if (value && ts.isClassLike(value)) return value.members.find(ts.isConstructorDeclaration);
  return value && isFunctionCode(value) ? value : undefined;
}

/** What the scan weighs to tell whether a comment describes this code. */
export function codeBelow({ name, form, value, hosts }: CodeSymbol): CodeBelow {
  const isLocal = form === "local" && value !== undefined;
  return {
    name,
    opensFile: hosts[0]!.pos === 0,
    isImport: isLocal && calleeName(value) === "require",
    parameters: isLocal && isFunctionCode(value) ? value.parameters.map((each) => plainName(each.name)) : undefined,
  };
}

export function kindOf({ value, isExported, isConstant }: CodeSymbol): string {
  // JSDoc does not look at the value of an `export const`.
  if (isExported && isConstant) return "constant";
  if (value && ts.isClassLike(value)) return "class";
  if (value && isFunctionCode(value) && !ts.isAccessor(value)) return "function";
  return "member";
}

/** ESTree's names for the nodes whose name in TypeScript differs, since JSDoc's `meta.code.type` is one. */
const ESTREE_TYPES = new Map([
  [Kind.ArrayLiteralExpression, "ArrayExpression"],
  [Kind.ArrowFunction, "ArrowFunctionExpression"],
  [Kind.ElementAccessExpression, "MemberExpression"],
  [Kind.GetAccessor, "MethodDefinition"],
  [Kind.MethodDeclaration, "MethodDefinition"],
  [Kind.ObjectLiteralExpression, "ObjectExpression"],
  [Kind.PrefixUnaryExpression, "UnaryExpression"],
  [Kind.PropertyAccessExpression, "MemberExpression"],
  [Kind.SetAccessor, "MethodDefinition"],
]);

export function codeOf(symbol: CodeSymbol): ExplainedDoclet["meta"]["code"] {
  const { path: name, value } = symbol;
  if (!value) return { name };
  const literal = literalOf(value);
  const paramnames = functionOf(symbol)?.parameters.map((each) => plainName(each.name) ?? "");
  const type = literal ? "Literal" : (ESTREE_TYPES.get(value.kind) ?? ts.SyntaxKind[value.kind]);
  return { name, type, ...literal, ...(paramnames && { paramnames }) };
}

export function literalOf(node: ts.Node): { value: unknown } | undefined {
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken && ts.isNumericLiteral(node.operand))
    return { value: -Number(node.operand.text) };
  if (node.kind === Kind.NullKeyword) return { value: null };
  const isBoolean = node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword;
  return isBoolean ? { value: node.kind === Kind.TrueKeyword } : undefined;
}
