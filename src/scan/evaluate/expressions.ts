// Declarations whose value is a name, a call or any other expression that shows no members of its own.
import { ts } from "ts-morph";
import { type Doclet, findTag, type Tag, tagsNamed } from "../../doclet/index.js";
import { declaredType, holeSlot, inferredSlot, keyword, literal, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { becomeAlias, becomeFunction, becomeObject, becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { rolesOfName, STANDARD_OBJECTS } from "../../model/well-known.js";
import {
  asAccess,
  calledName,
  calleeName,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionValue,
  isNullish,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { someNode } from "../../syntax/walk.js";
import { factsOfMade } from "../calls/index.js";
import { findingOf } from "../idioms/table.js";
import { FileScan } from "../state/file-scan.js";
import { constantValue, findPlace, foreignPath } from "../state/places.js";
import { Scope } from "../state/scope.js";
import { propertiesOf } from "../tags/describe.js";
import { plainType, slotOfValue } from "../tags/literals.js";
import { signatureFromTags, signaturesOf } from "../tags/signatures.js";
import { defineClassFromTags, hasClassTag, namePrototype } from "./classes.js";
import { evaluate } from "./effects.js";
import { classOfNew } from "./inner-classes.js";
import { define, type Definition } from "./values.js";

export function describesCall(doclet: Doclet | undefined): boolean {
  return findTag(doclet, "param", "returns", "yields") !== undefined;
}

/** A value that is no function, class or object literal, or no value at all. */
export function defineFromExpression(
  scan: FileScan,
  declaration: Declaration,
  definition: Definition,
  given: Definition,
): void {
  const { scope, docs } = definition;
  const value = definition.value as ts.Expression | undefined;
  const doclet = docs.at(-1);
  const isClass = hasClassTag(doclet) && !(value && ts.isObjectLiteralExpression(value));
  const isFunction =
    !isClass &&
    !(value && isNeverFunction(value)) &&
    (describesCall(doclet) || (!value && findTag(doclet, "function") !== undefined));
  // The doclets go along only to the function or class that the expression itself creates.
  const createsValue = value !== undefined && isAssignment(value);
  const place = value && evaluate(scan, scope, value, createsValue ? docs : []);
  const isDescribed =
    place &&
    (createsValue ||
      (isClass &&
        place.declaration.kind !== "variable" &&
        scan.members.all(scan.module.declarations, place.declaration.name).includes(place.declaration)));

  // Closure marks another name for a class with `@constructor`.
  const isOtherName =
    isClass &&
    value &&
    dottedNames(value) &&
    !findTag(doclet, "param", "augments", "property") &&
    ["class", "alias"].includes(place?.declaration.kind ?? "");
  // Variations above `exports.load = load` are further overloads of the function that has its own comment.
  const isVaried =
    isFunction &&
    place?.declaration.kind === "function" &&
    hasWrittenType(place.declaration) &&
    docs.every((each) => findTag(each, "variation"));
  if (isVaried) {
    place.declaration.signatures.push(...docs.map((each) => signatureFromTags(scan, each, undefined)));
    declaration.doc = undefined;
  }
  if (place && (isDescribed || isOtherName || isVaried) && defineAsAlias(scan, declaration, place, given)) return;
  if (isClass) return defineClassFromTags(scan, declaration, definition);
  const wrapped = isFunction && value ? functionInWrapper(scan, scope, value, doclet!) : undefined;
  // The tags then describe the function inside, and inference gives what the wrapper makes of it.
  if (wrapped) signaturesOf(scan, docs, wrapped);
  if (isFunction) {
    const result = value ? holeSlot(scan.at(value), { kind: "result", extent: scan.range(value) }) : undefined;
    becomeFunction(
      declaration,
      docs.map((each) => signatureFromTags(scan, each, result)),
    );
    if (value && ts.isCallExpression(value) && !wrapped) {
      const isCurried = curries(scan, scope, value);
      for (const signature of declaration.signatures) signature.code = factsOfMade(signature, isCurried);
    }
    const hasTypes = docs.some(({ tags }) => tags.some(({ type }) => type));
    if (value && (wrapped || !hasTypes || isOfPlatform(scope, value)))
      becomeVariable(declaration, inferredType(scan, declaration, given));
    return;
  }
  const created = value && findingOf("create", value, scan);
  const isBlank = created?.isStandard && isNullish(created.parent);
  const isEmptyObject = value && (isEmptyFallback(value) || (isBlank && findTag(doclet, "namespace")));
  if (isEmptyObject || (!value && findTag(doclet, "namespace", "mixin"))) {
    becomeObject(declaration);
    declaration.statics.push(...propertiesOf(scan, doclet));
    return;
  }
  if (place && defineAsAlias(scan, declaration, place, given)) return;
  const made = value && classOfNew(scan, scope, value, declaration.name);
  becomeVariable(
    declaration,
    made ? inferredSlot(declaration.at, declaredType(made)) : inferredType(scan, declaration, given),
  );
  if (place?.side === "instance" && given.owner?.side === "statics") namePrototype(scan, declaration, place);
  const helperCall = value && scan.helperCalls.get(value);
  if (helperCall) helperCall.result = declaration;
  if (value && ts.isCallExpression(value))
    update(declaration, { value: { wraps: wrappedBy(scan, scope, value, declaration) } });
  if (isBlank) scan.blanks.add(declaration);
  if (!value || isNullish(value)) scan.pending.add(declaration);
  const mayBeFilled = given.binding ? !given.isConstant : given.owner?.side === "instance";
  if (mayBeFilled && (!value || isNullish(value))) scan.placeholders.set(declaration, value);
  if (value && ts.isCallExpression(value)) noteExtension(scan, declaration, value, scope);
}

/** The well-known `curry`. One of the file's own must show that it counts arguments. */
function curries(scan: FileScan, scope: Scope, call: ts.CallExpression): boolean {
  if (!rolesOfName(calledName(call))?.includes("curry")) return false;
  const own = findPlace(scan, scope, call.expression)?.declaration;
  const code = own && scan.withCode.get(own)?.code;
  return !code || someNode(code, (node) => asAccess(node)?.name === "length");
}

/** The `inner` of `wrap(inner)` and `wrap(other(inner))`: a name, or a function with a comment of its own. */
function wrappedBy(
  scan: FileScan,
  scope: Scope,
  call: ts.CallExpression,
  wrapper: Declaration,
): Declaration | undefined {
  let inner: ts.Expression | undefined = call;
  while (inner && ts.isCallExpression(inner)) inner = inner.arguments[0];
  if (!inner || !isFunctionValue(inner))
    return inner && dottedNames(inner) && valueNamedBy(scan, scope, inner, wrapper);
  const docs = call.arguments.length === 1 ? scan.docsOf(inner) : [];
  if (!describesCall(docs.at(-1))) return undefined;
  const declaration = createDeclaration("function", wrapper.name, scan.at(inner));
  define(scan, declaration, { scope, docs, value: inner });
  return declaration;
}

/** `@returns` or `@param` above such a value describes the value itself. */
function isNeverFunction(expression: ts.Expression): boolean {
  const value = withoutParentheses(expression);
  if (!ts.isBinaryExpression(value))
    return (
      ts.isPrefixUnaryExpression(value) || ts.isArrayLiteralExpression(value) || plainType(value, false) !== undefined
    );
  const { kind } = value.operatorToken;
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return isNeverFunction(value.right);
  if (isFallback(value)) return isNeverFunction(value.left) && isNeverFunction(value.right);
  return kind >= ts.SyntaxKind.LessThanToken && kind <= ts.SyntaxKind.CaretToken;
}

/** The function of `memo(function (props) { … })`, where a package's wrapper takes it and the tags fit it, or of an IIFE whose parameters they name. */
function functionInWrapper(
  scan: FileScan,
  scope: Scope,
  value: ts.Expression,
  doclet: Doclet,
): FunctionCode | undefined {
  const callee = ts.isCallExpression(value) ? findPlace(scan, scope, value.expression) : undefined;
  const specifier = callee && foreignPath(callee.declaration)?.from?.specifier;
  const called = ts.isCallExpression(value) ? withoutParentheses(value.expression) : undefined;
  const isInvoked = called && isFunctionValue(called) && findTag(doclet, "param") !== undefined;
  const first = isInvoked
    ? called
    : specifier && !specifier.startsWith(".") && (value as ts.CallExpression).arguments[0];
  const inner = first && withoutParentheses(first);
  if (!inner) return undefined;
  if (!isFunctionValue(inner)) return functionInWrapper(scan, scope, inner, doclet);
  const tags = tagsNamed(doclet, "param").filter(({ subject }) => !subject?.includes("."));
  const fits = ({ subject }: Tag, at: number): boolean =>
    at < inner.parameters.length && (plainName(inner.parameters[at]!.name) ?? subject) === subject;
  return tags.every(fits) && !findTag(doclet, "overload", "function") ? inner : undefined;
}

/** `Array.from`, `Promise.all.bind(Promise)`: the platform declares it better than a comment can. */
function isOfPlatform(scope: Scope, value: ts.Expression): boolean {
  const bound = ts.isCallExpression(value) ? asAccess(value.expression) : undefined;
  const [root = "", member] = dottedNames(bound?.name === "bind" ? bound.holder : value) ?? [];
  return member !== undefined && STANDARD_OBJECTS.has(root) && !scope.get(root);
}

/** What a name stands for, unless that is the declaration that it is given to. */
export function valueNamedBy(
  scan: FileScan,
  scope: Scope,
  name: ts.Expression,
  own: Declaration,
): Declaration | undefined {
  const place = findPlace(scan, scope, name);
  return place?.side === "statics" && ![own, scan.globals].includes(place.declaration) ? place.declaration : undefined;
}

/** `ns || {}`, where the object may have been made by an earlier script. */
function isEmptyFallback(value: ts.Expression): boolean {
  return (
    isFallback(value) &&
    ts.isObjectLiteralExpression(value.right) &&
    value.right.properties.length === 0 &&
    !ts.isCallExpression(value.left)
  );
}

function defineAsAlias(scan: FileScan, declaration: Declaration, place: Place, given: Definition): boolean {
  const target = place.declaration;
  if (place.side === "instance" || target === declaration || target === scan.globals) return false;
  becomeAlias(declaration, target);
  update(declaration, { value: { wraps: target.value.wraps } });
  // Linking may make a variable of it again.
  update(declaration, { value: { formula: { kind: "declared", declaration: target } } });
  declaration.type = inferredType(scan, declaration, given);
  // What was attached before the name had its value is the value's.
  target.statics.push(...declaration.statics);
  target.instance.push(...declaration.instance);
  [declaration.statics, declaration.instance] = [[], []];
  if (target.naming.anonymous && !target.target && !given.owner && given.binding)
    update(target, {
      name: declaration.name,
      naming: { anonymous: target === scan.exports && target.kind === "object" },
    });
  return true;
}

/** `Base.extend({ … })`, in case a doclet makes a class of it. */
export function noteExtension(scan: FileScan, declaration: Declaration, call: ts.CallExpression, scope: Scope): void {
  const found = findingOf("subclass", call, scan);
  const base = found && evaluate(scan, scope, found.base, []);
  if (base) scan.extended.set(declaration, base);
}

export function inferredType(
  scan: FileScan,
  declaration: Declaration,
  { value, binding, isConstant, scope }: Definition,
): Slot {
  const { at } = declaration;
  const plain = value && plainType(value, isConstant === true);
  if (plain) return inferredSlot(at, plain);
  const constant =
    isConstant && !binding && value && ts.isIdentifier(value) ? constantValue(scan, scope, value) : undefined;
  if (constant !== undefined) return inferredSlot(at, literal(constant));
  if (binding && isConstant && ["Symbol", "Symbol.for"].includes(calleeName(value ?? binding) ?? ""))
    return inferredSlot(at, keyword("unique symbol"));
  if (binding)
    return holeSlot(at, { kind: "symbol", offset: binding.name.getStart(scan.source), extent: scan.range(binding) });
  return value && ts.isExpression(value) ? slotOfValue(scan, value) : unwrittenSlot(at);
}
