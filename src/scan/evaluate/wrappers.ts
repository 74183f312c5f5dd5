// IIFEs, UMD factories and AMD's `define`: functions whose bodies are a module's top-level code.
import { ts } from "ts-morph";
import { createDeclaration, type Declaration } from "../../model/declarations.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { asConstant } from "../tags/literals.js";
import { findPlace, foreignPath, isModule } from "../state/places.js";
import { type Place, placeOf, Scope } from "../state/scope.js";
import { visitBody } from "./statements.js";
import {
  asAccess,
  type FunctionCode,
  isFallback,
  isFunctionValue,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";

type Wrapper = ts.FunctionLikeDeclaration & FunctionCode & { body: ts.ConciseBody };

/** The `factory` of `define(["a"], factory)`. */
const DEFINED_NAME = /(?<![\w$.])define\s*\((?:[^()]{0,2000},)?\s*([\w$]+)\s*\)/g;

/** `(function (a) { … })(b)`, `(function () { … }).call(this)`, and `factory()` inside the first. */
export function callWrapper(scan: FileScan, scope: Scope, call: ts.CallExpression): Place | undefined {
  const access = asAccess(call.expression);
  const isBound = access?.name === "call" || access?.name === "apply";
  const wrapper = asWrapper(scan, scope, isBound ? access.holder : call.expression);
  if (!wrapper) return undefined;
  const given = call.arguments.map((argument) => argumentPlace(scan, scope, argument));
  const self = isBound ? given.shift() : undefined;
  return run(scan, wrapper.scope, wrapper.code, given, self);
}

export function asWrapper(
  scan: FileScan,
  scope: Scope,
  expression: ts.Expression,
): { code: Wrapper; scope: Scope } | undefined {
  const node = withoutParentheses(expression);
  if (isFunctionValue(node)) return node.asteriskToken || node.modifiers?.length ? undefined : { code: node, scope };
  const bound = ts.isIdentifier(node) ? scope.get(node.text) : undefined;
  return bound && (scan.factories.get(bound.declaration) ?? asNamedFactory(scan, bound.declaration));
}

/** A function of the file's own that it hands to `define`, and so calls itself where there is no AMD. */
function asNamedFactory(scan: FileScan, declaration: Declaration): { code: Wrapper; scope: Scope } | undefined {
  const read = scan.functions.get(declaration);
  if (!read?.code.body || declaration.kind !== "function" || declaration.instance.length) return undefined;
  scan.definedNames ??= new Set([...scan.source.text.matchAll(DEFINED_NAME)].map(([, name]) => name!));
  return scan.definedNames.has(declaration.name) ? { code: read.code as Wrapper, scope: read.scope } : undefined;
}

function argumentPlace(scan: FileScan, scope: Scope, argument: ts.Expression): Place | undefined {
  const node = withoutParentheses(argument);
  if (ts.isStringLiteralLike(node)) {
    const constant = asConstant(node);
    return placeOf({ ...createDeclaration("variable", "", scan.at(node)), constant, readonly: true });
  }
  if (isModule(scan, scope, node)) {
    const module = createDeclaration("variable", "module", scan.at(node));
    scan.moduleAliases.add(module);
    return placeOf(module);
  }
  if (!isFunctionValue(node)) return evaluate(scan, scope, node, []) ?? objectToFill(scan, scope, node);
  const factory = createDeclaration("variable", "factory", scan.at(node));
  scan.factories.set(factory, { code: node, scope });
  return placeOf(factory);
}

/** `{}` and `App || {}`, which a wrapper fills and returns. */
function objectToFill(scan: FileScan, scope: Scope, argument: ts.Expression): Place | undefined {
  const fresh = isFallback(argument) ? argument.right : argument;
  if (!ts.isObjectLiteralExpression(fresh) || fresh.properties.length > 0) return undefined;
  const earlier = isFallback(argument) ? findPlace(scan, scope, argument.left) : undefined;
  const isKnown = earlier && /^(object|function|class)$/.test(earlier.declaration.kind);
  return isKnown ? earlier : placeOrDeclare(scan, scope, fresh, [], nameFromFile(scan.file));
}

/** `define([name,] [dependencies,] factory)` */
export function readAmdDefine(scan: FileScan, scope: Scope, call: ts.CallExpression): undefined {
  const factory = call.arguments.at(-1)!;
  const listed = call.arguments.find(ts.isArrayLiteralExpression)?.elements.map(plainName) ?? [
    "require",
    "exports",
    "module",
  ];
  const dependencies = listed.map((specifier): Place | undefined => {
    if (specifier === "exports") return placeOf(scan.firstExports);
    if (specifier === undefined || specifier === "require" || specifier === "module") return undefined;
    scan.module.dependencies.push(specifier);
    return placeOf(scan.standIn({ steps: [], from: { specifier, style: "require" } }, call));
  });
  const wrapper = asWrapper(scan, scope, factory);
  const isObject = ts.isObjectLiteralExpression(factory);
  const result = wrapper
    ? run(scan, wrapper.scope, wrapper.code, dependencies)
    : isObject
      ? placeOrDeclare(scan, scope, factory, [], "_exports")
      : findPlace(scan, scope, factory);
  scan.usesCommonJs = true;
  if (result?.side === "statics") scan.exports = result.declaration;
  return undefined;
}

function run(
  scan: FileScan,
  outer: Scope,
  code: Wrapper,
  given: (Place | undefined)[],
  self?: Place,
): Place | undefined {
  if (scan.results.has(code)) return scan.results.get(code);
  scan.results.set(code, undefined);
  const scope = new Scope(outer);
  scope.self = ts.isArrowFunction(code) ? outer.self : self;
  scan.scopes.push({ ...scan.range(code.body), scope });
  scan.module.outline.scopes.push(scan.range(code.body));
  for (const [index, { name }] of code.parameters.entries())
    if (ts.isIdentifier(name)) bindParameter(scan, scope, name, given[index]);

  if (ts.isBlock(code.body)) visitBody(scan, scope, code.body.statements);
  const result = placeOfResult(scan, scope, code);
  scan.results.set(code, result);
  return result;
}

function placeOfResult(scan: FileScan, scope: Scope, code: Wrapper): Place | undefined {
  const { bodies } = scan;
  const [only, other] = bodies.factsOf(code).returns;
  // With several returns, only the compiler can say what comes back.
  if (!only?.isCertain || other) return undefined;
  const docs = only.statement ? scan.docsOf(bodies.nodeAt(only.statement), "exports") : [];
  return placeOrDeclare(scan, scope, bodies.nodeAt(only.value), docs, nameFromFile(scan.file));
}

function bindParameter(scan: FileScan, scope: Scope, name: ts.Identifier, place: Place | undefined): void {
  if (!place) {
    // These keep their usual meaning when a wrapper passes them on.
    if (!/^(require|module|exports|define|undefined|window|global|root|self)$/.test(name.text)) {
      scope.bind(name.text, scan.declareUnknown(name));
    } else if (name.text === "root") scope.bind(name.text, placeOf(scan.globals));
    return;
  }
  if (scan.moduleAliases.has(place.declaration)) {
    if (name.text === "module") return;
    const unknown = scan.declareUnknown(name);
    scan.moduleAliases.add(unknown.declaration);
    return scope.bind(name.text, unknown);
  }
  scope.bind(name.text, place);
  const target = foreignPath(place.declaration);
  if (
    place.side !== "statics" ||
    scan.factories.has(place.declaration) ||
    (place.declaration.constant && place.declaration.name === "") ||
    place.declaration === scan.globals ||
    place.declaration.name === name.text
  )
    return;
  // Comments may use the parameter's name as a type.
  Object.assign(scan.declare("alias", name.text, name), { target: place.declaration, nested: true });
  if (target?.from) scan.module.outline.importParameters.push({ offset: name.getStart(scan.source), target });
}
