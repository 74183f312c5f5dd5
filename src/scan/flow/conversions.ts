// `var value = text.trim(); value = Number(value)`. The compiler types a variable by its first value alone.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import type { NodeLists } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import { asAccess, isAssignment, isFallback, withoutParentheses } from "../../syntax/nodes.js";
import { stringMethodOf } from "./string-methods.js";

/** More variables than a value is followed through. */
const DEEPEST = 4;

/** Whether a value is cut from a string: `line.split("=")[1]`, also through variables. */
export function isCutFromText(value: ts.Expression, depth = 0): boolean {
  const node = withoutParentheses(value);
  const isCut = (part: ts.Expression): boolean => isCutFromText(part, depth);
  if (ts.isCallExpression(node)) {
    const method = stringMethodOf(node);
    return method ? method.result.startsWith("string") : !ts.isIdentifier(node.expression) && isCut(node.expression);
  }
  if (ts.isPropertyAccessExpression(node)) return KEEPING_METHODS.has(node.name.text) && isCut(node.expression);
  if (ts.isElementAccessExpression(node)) return isCut(node.expression);
  if (ts.isConditionalExpression(node)) return isCut(node.whenTrue) || isCut(node.whenFalse);
  if (isFallback(node)) return isCut(node.left);
  const variable = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (!variable || depth > DEEPEST) return false;
  const source = sourceOf(variable);
  if (source && isCutFromText(source, depth + 1)) return true;
  return variable.kind === "parameter" && usesOf(variable).some(callsStringMethod);
}

/** These make a string, or a list of strings, of another. */
const KEEPING_METHODS = new Set(["slice", "replace", "replaceAll", "pop", "shift", "join", "filter"]);

/** What a variable starts as, or the list of which it is an item: by a pattern, a loop, `forEach` or `map`. */
function sourceOf(variable: Binding): ts.Expression | undefined {
  const declaration = variable.declarations[0]?.parent;
  if (!declaration) return undefined;
  if (ts.isParameter(declaration)) return listVisitedBy(declaration);
  const { parent } = declaration;
  if (parent && ts.isArrayBindingPattern(parent)) return parent.parent.initializer;
  const isOfLoop = ts.isVariableDeclaration(declaration) && ts.isForOfStatement(parent.parent);
  return isOfLoop ? (parent.parent as ts.ForOfStatement).expression : firstValueOf(variable);
}

function listVisitedBy(parameter: ts.ParameterDeclaration): ts.Expression | undefined {
  const { parent: call, parameters } = parameter.parent;
  const method = ts.isCallExpression(call) && parameters[0] === parameter ? asAccess(call.expression) : undefined;
  return method?.name === "forEach" || method?.name === "map" ? method.holder : undefined;
}

function callsStringMethod(use: Use): boolean {
  const member = use.role === "member" ? useOf(use.access) : undefined;
  const method = member?.role === "called" ? stringMethodOf(member.call) : undefined;
  return method !== undefined && !method.isShared;
}

export function isText(value: ts.Expression): boolean {
  if (ts.isStringLiteralLike(value) || ts.isTemplateExpression(value)) return true;
  const isSum = ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? isText(value.left) || isText(value.right) : isCutFromText(value);
}

/** Whether a variable is later given a value that may be no string. */
const mayBeConverted = (variable: Binding): boolean =>
  changesOf(variable).some(({ code, value }) => value && !ts.isVariableDeclaration(code) && !isText(value));

/** `text = JSON.parse(text); return text`. The compiler would give the result the parameter's type. */
export function isReturnedConverted(parameter: Binding | undefined): boolean {
  if (!parameter || !mayBeConverted(parameter)) return false;
  return usesOf(parameter).some(({ role }) => role === "returned" || role === "other" || role === "stored");
}

/** The pieces of strings that locals start as, where those may end as something else. */
export function convertedTexts({ assignments }: NodeLists): ts.Expression[] {
  const sources = new Set<ts.Expression>();
  for (const assignment of assignments) {
    const variable = isAssignment(assignment) && ts.isIdentifier(assignment.left) && bindingOf(assignment.left);
    const source = variable && variable.scope.owner ? sourceOf(variable) : undefined;
    if (source && isCutFromText(source) && !isText(assignment.right)) sources.add(source);
  }
  return [...sources];
}
