// IIFEs, UMD factories and AMD's `define`: functions whose bodies are a module's top-level code.
import { ts } from "ts-morph";
import { createDeclaration, type Declaration, type Place, update } from "../../model/declarations.js";
import { contains } from "../../syntax/walk.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { asConstant } from "../tags/literals.js";
import { findPlace, foreignPath, isModule } from "../state/places.js";
import { isContainer, placeOf, Scope } from "../state/scope.js";
import { visitBody } from "./statements.js";
import {
  asAccess,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFallback,
  isFunctionValue,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";

type Wrapper = ts.FunctionLikeDeclaration & FunctionCode & { body: ts.ConciseBody };

/** Parameters that keep their usual meaning when a wrapper is handed something unknown for them. */
const AMBIENT_NAMES = new Set(["require", "module", "exports", "define", "undefined", "window", "global", "self"]);

export function callWrapper(scan: FileScan, scope: Scope, call: FindingOf<"invocation">): Place | undefined {
  const wrapper = asWrapper(scan, scope, call.callee) ?? asExportsFiller(scan, scope, call);
  if (!wrapper) return undefined;
  const self = call.self && argumentPlace(scan, scope, call.self);
  const given = call.args.map((argument) => argumentPlace(scan, scope, argument));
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

/** A function of the file's own that sets its exports, or that it hands to `define` and calls where there is no AMD. */
function asNamedFactory(scan: FileScan, declaration: Declaration): { code: Wrapper; scope: Scope } | undefined {
  const read = scan.withCode.get(declaration);
  if (!read?.code.body || declaration.kind !== "function" || declaration.instance.length) return undefined;
  const isFactory = scan.loaders.amdFactories.has(declaration.name) || setsExports(read.code, read.scope);
  return isFactory ? { code: read.code as Wrapper, scope: read.scope } : undefined;
}

/** `function publish(target) { target.size = … }`, called with nothing but `exports` or `module`. */
function asExportsFiller(
  scan: FileScan,
  scope: Scope,
  { callee, args }: FindingOf<"invocation">,
): { code: Wrapper; scope: Scope } | undefined {
  const declaration = ts.isIdentifier(callee) && args.length === 1 ? scope.get(callee.text)?.declaration : undefined;
  const read = declaration?.kind === "function" ? scan.withCode.get(declaration) : undefined;
  const name = plainName(read?.code.parameters[0]?.name);
  if (!read?.code.body || !name) return undefined;
  if (!isModule(scan, scope, args[0]!) && findPlace(scan, scope, args[0]!)?.declaration !== scan.exports)
    return undefined;
  const setsMember = (node: ts.Node): boolean => isAssignment(node) && plainName(asAccess(node.left)?.holder) === name;
  return contains(read.code.body, setsMember) ? { code: read.code as Wrapper, scope: read.scope } : undefined;
}

/** `function publish() { module.exports = … }` */
function setsExports({ body, parameters }: FunctionCode, scope: Scope): boolean {
  const isExport = (node: ts.Node): boolean => {
    const [first, second] = (isAssignment(node) && dottedNames(node.left)) || [];
    return second !== undefined && (first === "module" ? second === "exports" : first === "exports");
  };
  const takesValues = parameters.some(({ name }) => !AMBIENT_NAMES.has(plainName(name) ?? ""));
  return !takesValues && !scope.own("module") && contains(body!, isExport);
}

function argumentPlace(scan: FileScan, scope: Scope, argument: ts.Expression): Place | undefined {
  const node = withoutParentheses(argument);
  if (ts.isStringLiteralLike(node)) {
    const constant = asConstant(node);
    return placeOf(createDeclaration("variable", "", scan.at(node), { value: { constant }, readonly: true }));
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
  const isKnown = earlier && isContainer(earlier.declaration);
  return isKnown ? earlier : placeOrDeclare(scan, scope, fresh, [], nameFromFile(scan.file));
}

export function readAmdDefine(
  scan: FileScan,
  scope: Scope,
  { specifiers, factory }: FindingOf<"amd">,
  call: ts.Node,
): void {
  // A `define` that the file declares is some helper of its own.
  if (scope.get("define") && !scan.loaders.borrowsDefine) return;
  const dependencies = specifiers.map((specifier): Place | undefined => {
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
    if (name.text === "root") scope.bind(name.text, placeOf(scan.globals));
    else if (!AMBIENT_NAMES.has(name.text)) scope.bind(name.text, scan.declareUnknown(name));
    return;
  }
  if (scan.moduleAliases.has(place.declaration)) {
    if (name.text === "module") return;
    const unknown = scan.declareUnknown(name);
    scan.moduleAliases.add(unknown.declaration);
    return scope.bind(name.text, unknown);
  }
  scope.bind(name.text, place);
  const { declaration } = place;
  const isLiteral = declaration.value.constant !== undefined && declaration.name === "";
  const isStandIn = isLiteral || scan.factories.has(declaration) || declaration === scan.globals;
  if (place.side !== "statics" || isStandIn || declaration.name === name.text) return;
  const target = foreignPath(declaration);
  // Comments may use the parameter's name as a type.
  update(scan.declare("alias", name.text, name), { target: declaration, naming: { nested: true } });
  if (target?.from) scan.module.outline.importParameters.push({ offset: name.getStart(scan.source), target });
}
