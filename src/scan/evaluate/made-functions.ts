// Functions that an expression makes or names, and that only their tags describe: `const total = curry(add)`.
import { ts } from "ts-morph";
import { asTest } from "../../code/conditions.js";
import { guardsOf } from "../../code/guards.js";
import { callsHelper } from "../../code/helpers.js";
import { within } from "../../code/lists.js";
import { functionNamedBy, pathOf } from "../../code/origins.js";
import { bindingOf, functionAround, isGlobal } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type Doclet, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { holeSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration } from "../../model/declarations.js";
import { becomeFunction, becomeVariable } from "../../model/kinds.js";
import { STANDARD_OBJECTS } from "../../model/well-known.js";
import {
  asAccess,
  dottedNames,
  type FunctionCode,
  isFallback,
  isFunctionValue,
  isGuard,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { factsOfMade } from "../calls/index.js";
import { noteFunctionsInList } from "../flow/index.js";
import { methodMadeBy } from "../idioms/made-methods.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, foreignPath } from "../state/places.js";
import { plainType } from "../tags/literals.js";
import { addMoreArguments } from "../tags/more-arguments.js";
import { signatureFromTags, signaturesOf } from "../tags/signatures.js";
import { isBareFunction } from "../tags/tag-types.js";
import { withOneOfRest } from "../tags/value-tags.js";
import { inferredType, valueNamedBy } from "./expressions.js";
import { define, type Definition } from "./values.js";
import { addParametersOf } from "./replacing.js";

export function describesCall(doclet: Doclet | undefined): boolean {
  return findTag(doclet, "param", "returns", "yields") !== undefined;
}

export function isDescribedAsFunction(value: ts.Expression | undefined, doclet: Doclet | undefined): boolean {
  if (!value) return describesCall(doclet) || findTag(doclet, "function") !== undefined;
  return describesCall(doclet) && !isNeverFunction(value);
}

/** `@returns` or `@param` above such a value describes the value itself. */
function isNeverFunction(expression: ts.Expression): boolean {
  const value = withoutParentheses(expression);
  if (ts.isPrefixUnaryExpression(value) || ts.isArrayLiteralExpression(value)) return true;
  if (isGuard(value)) return isNeverFunction(value.right);
  if (isFallback(value)) return isNeverFunction(value.left) && isNeverFunction(value.right);
  if (!ts.isBinaryExpression(value)) return plainType(value, false) !== undefined;
  const { kind } = value.operatorToken;
  return kind >= ts.SyntaxKind.LessThanToken && kind <= ts.SyntaxKind.CaretToken;
}

export function defineFunctionFromTags(
  scan: FileScan,
  declaration: Declaration,
  definition: Definition,
  given: Definition,
): void {
  const { docs } = definition;
  const value = definition.value as ts.Expression | undefined;
  const isCurried = value !== undefined && ts.isCallExpression(value) && curries(scan, value);
  const wrapped = value && !isCurried ? functionInWrapper(scan, value, docs.at(-1)!) : undefined;
  // The tags then describe the function inside, and inference gives what the wrapper makes of it.
  if (wrapped) signaturesOf(scan, docs, wrapped);
  const result = value && holeSlot(scan.at(value), { kind: "result", extent: scan.range(value) });
  const signatures = docs.map((each) => signatureFromTags(scan, each, result));
  const shorter = isCurried ? [] : docs.flatMap((each) => withOneOfRest(scan, each) ?? []);
  becomeFunction(declaration, [...shorter.map((each) => signatureFromTags(scan, each, result)), ...signatures]);
  if (!value) return;
  const named = declaration.value.givenFunction && scan.functions.get(declaration.value.givenFunction);
  // A second name for a member may be meant for fewer of its uses.
  if (named && ts.isIdentifier(value) && signatures.length === 1) addParametersOf(scan, signatures[0]!, named.code);
  if (ts.isCallExpression(value) && !wrapped) {
    const made = functionMadeBy(scan, value);
    for (const signature of signatures) {
      if (made) {
        addMoreArguments(signature.parameters, summaryOf(made));
        noteFunctionsInList(summaryOf(made), signature);
      }
      signature.code = factsOfMade(signature, isCurried);
    }
  }
  const hasTypes = docs.some(({ tags }) => tags.some(({ type }) => type));
  if (wrapped || !hasTypes || isOfPlatform(scan, value)) {
    becomeVariable(declaration, inferredType(scan, declaration, given));
  }
}

/** The function that a call of one of the file's own functions returns. */
function functionMadeBy(scan: FileScan, call: ts.CallExpression): FunctionCode | undefined {
  const callee = findPlace(scan, call.expression)?.declaration;
  const maker = callee && scan.functions.get(callee)?.code;
  const result = maker && summaryOf(maker).onlyReturn?.value;
  return result && isFunctionValue(result) ? result : functionNamedBy(bindingOf(result));
}

/** The method that a call makes, unless the maker's comment says what that is. */
export function unstatedMethodMadeBy(scan: FileScan, value: ts.Expression): FunctionCode | undefined {
  const made = methodMadeBy(value);
  const result = made && scan.signatureOf(functionAround(made)!)?.returns;
  const isStated = result?.kind === "slot" && result.origin === "written" && !isBareFunction(result);
  return isStated ? undefined : made;
}

/** `if (typeof args[last] === "function") return inner(...args); return new Promise(…)`, in what the call makes. */
export function promisesInstead(scan: FileScan, call: ts.CallExpression): boolean {
  const made = functionMadeBy(scan, call);
  if (!made) return false;
  const { returns, parameters, argumentsObject } = summaryOf(made);
  const [withCallback, without, other] = returns;
  if (other || !without?.isLast || !ts.isNewExpression(without.value)) return false;
  if (!isGlobal(without.value.expression, "Promise")) return false;
  const list = made.parameters.at(-1)?.dotDotDotToken ? parameters.at(-1) : argumentsObject;
  return guardsOf(withCallback!.value).some(({ condition, holds }) => {
    const test = asTest(condition);
    const item = test?.asks === "function" && test.ifGiven === holds ? test.subject : undefined;
    return list !== undefined && item && ts.isElementAccessExpression(item) && bindingOf(item.expression) === list;
  });
}

/** The well-known `curry`. One of the file's own must show that it counts arguments. */
function curries(scan: FileScan, call: ts.CallExpression): boolean {
  if (!callsHelper(call, "curry")) return false;
  const own = findPlace(scan, call.expression)?.declaration;
  const code = own && scan.functions.get(own)?.code;
  return !code || within(summaryOf(code).lists.names, code).some(({ parent }) => asAccess(parent)?.name === "length");
}

/** The function of `memo(function (props) { … })` or of an IIFE, if the tags fit it. */
function functionInWrapper(scan: FileScan, value: ts.Expression, doclet: Doclet): FunctionCode | undefined {
  const inner = ts.isCallExpression(value) ? wrappedValueOf(scan, value, doclet) : undefined;
  if (!inner) return undefined;
  if (!isFunctionValue(inner)) return functionInWrapper(scan, inner, doclet);
  const tags = tagsNamed(doclet, "param").filter(({ subject }) => !subject?.includes("."));
  const fits = ({ subject }: Tag, at: number): boolean =>
    at < inner.parameters.length && (plainName(inner.parameters[at]!.name) ?? subject) === subject;
  return tags.every(fits) && !findTag(doclet, "overload", "function") ? inner : undefined;
}

/** An IIFE whose parameters the comment names, or what a package's wrapper is given. */
function wrappedValueOf(scan: FileScan, call: ts.CallExpression, doclet: Doclet): ts.Expression | undefined {
  const called = withoutParentheses(call.expression);
  if (isFunctionValue(called) && findTag(doclet, "param")) return called;
  const callee = findPlace(scan, called);
  const specifier = callee && foreignPath(callee.declaration)?.from?.specifier;
  const [first] = call.arguments;
  return first && specifier && !specifier.startsWith(".") ? withoutParentheses(first) : undefined;
}

/** `Array.from`, `Promise.all.bind(Promise)`: the platform declares it better than a comment can. */
function isOfPlatform(scan: FileScan, value: ts.Expression): boolean {
  const method = ts.isCallExpression(value) ? asAccess(value.expression) : undefined;
  const named = pathOf(method?.name === "bind" ? method.holder : value);
  if (!named || named.path.length === 0) return false;
  return STANDARD_OBJECTS.has(named.root.name) && scan.places.isGlobal(named.root);
}

/** The `inner` of `wrap(inner)` and `wrap(other(inner))`: a name, or a function with a comment of its own. */
export function wrappedBy(scan: FileScan, call: ts.CallExpression, wrapper: Declaration): Declaration | undefined {
  let inner: ts.Expression | undefined = call;
  while (inner && ts.isCallExpression(inner)) inner = inner.arguments[0];
  if (!inner) return undefined;
  if (!isFunctionValue(inner)) return dottedNames(inner) && valueNamedBy(scan, inner, wrapper);
  const docs = call.arguments.length === 1 ? scan.docsOf(inner) : [];
  if (!describesCall(docs.at(-1))) return undefined;
  const declaration = createDeclaration("function", wrapper.name, scan.at(inner));
  define(scan, declaration, { docs, value: inner });
  return declaration;
}
