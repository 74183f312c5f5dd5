// Editors add `@constructor` to the comment of any function whose name has a capital, such as a component.
import { ts } from "ts-morph";
import { bindingOf } from "../../code/scopes.js";
import { type Return, summaryOf } from "../../code/summary.js";
import { writesToResult } from "../../code/writes.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import type { TypeNode } from "../../model/types.js";
import { calleeName, type FunctionCode, isFunctionCode, isGuard, withoutParentheses } from "../../syntax/nodes.js";
import { isSpelled, type TagContext, treeOf } from "./tag-types.js";

const ELEMENT_TYPE = /^(.+\.)?(JSX\.Element|ReactElement|ReactNode|VNode)$/;
const ELEMENT_FACTORY = /^((React|preact)\.(createElement|h)|_?jsxs?)$/;

/** Makes `@function` of a `@constructor` on a value that gives no instance. */
export function restateStrayConstructor(
  context: TagContext,
  doclet: Doclet | undefined,
  name: string,
  value: ts.Node,
): void {
  const tag = findTag(doclet, "class");
  if (!doclet || !tag || findTag(doclet, "augments", "implements", "classdesc")) return;
  const result = treeOf(context, findTag(doclet, "returns"))?.type;
  const saysNoInstance = result !== undefined && isNoInstanceType(result);
  const saysOtherType =
    result !== undefined && tag.written === "constructor" && isOtherType(result, [name, tag.subject]);
  const isStray = isFunctionCode(value)
    ? givesNoInstance(value, saysNoInstance || (saysOtherType && !makesObjects(value)))
    : saysNoInstance && ts.isCallExpression(value);
  if (isStray) doclet.tags = doclet.tags.map((each) => (each === tag ? { ...tag, name: "function" } : each));
}

function givesNoInstance(code: FunctionCode, saysSo: boolean): boolean {
  const { usesThis, returns, returnsDirectly } = summaryOf(code);
  if (!returnsDirectly) return true;
  if (usesThis || returns.length === 0) return false;
  return saysSo || returns.some(({ value }) => isElementOrText(value));
}

/** A list, a function or a named type, but neither the class's own name nor a word for any object. */
function isOtherType(type: TypeNode, ownNames: (string | undefined)[]): boolean {
  if (type.kind !== "name") return type.kind === "array" || type.kind === "function";
  const last = type.path.steps.at(-1)?.name.toLowerCase();
  const isOwn = ownNames.some((each) => each !== undefined && each.split(/[.~#]/).at(-1)!.toLowerCase() === last);
  return last !== undefined && !isOwn && last !== "object" && last !== "default";
}

/** The function fills the object that it returns, gives a new instance of something, or is called with `new`. */
function makesObjects(code: FunctionCode): boolean {
  const isNew = ({ value }: Return): boolean => ts.isNewExpression(withoutParentheses(value));
  const binding = bindingOf(ts.isVariableDeclaration(code.parent) ? code.parent.name : code.name);
  const isConstructed = binding?.references.some(({ parent }) => ts.isNewExpression(parent)) === true;
  return (
    isConstructed || writesToResult(code).some(({ kind }) => kind === "literal") || summaryOf(code).returns.some(isNew)
  );
}

function isNoInstanceType(type: TypeNode): boolean {
  const choices = unionMembers(type).filter((each) => !isKeyword(each, "null", "undefined"));
  const isElement = (each: TypeNode): boolean =>
    each.kind === "name" && ELEMENT_TYPE.test(each.path.steps.map(({ name }) => name).join("."));
  return (
    choices.length > 0 && choices.every((each) => isElement(each) || isSpelled(each, "string", "number", "boolean"))
  );
}

function isElementOrText(expression: ts.Expression): boolean {
  const value = withoutParentheses(expression);
  if (ts.isConditionalExpression(value)) return isElementOrText(value.whenTrue) || isElementOrText(value.whenFalse);
  if (isGuard(value)) return isElementOrText(value.right);
  if (ts.isJsxElement(value) || ts.isJsxSelfClosingElement(value) || ts.isJsxFragment(value)) return true;
  if (ts.isBinaryExpression(value)) return value.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return (
    ts.isStringLiteralLike(value) || ts.isTemplateExpression(value) || ELEMENT_FACTORY.test(calleeName(value) ?? "")
  );
}
