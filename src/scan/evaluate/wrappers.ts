// IIFEs, UMD factories and AMD's `define`: functions whose bodies are a module's top-level code.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { type Invocation, within } from "../../code/lists.js";
import { originOf, pathOf } from "../../code/origins.js";
import { bindingOf, functionAround, isDeclaredIn, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { assignmentOf, type Use, useOf } from "../../code/uses.js";
import { typeOfDeclared } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place } from "../../model/declarations.js";
import {
  type FunctionCode,
  isAssignment,
  isEmptyLiteral,
  isFallback,
  isFunctionValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import { returnsOwnConstructor } from "../idioms/inner-classes.js";
import { isContainer, placeOf } from "../state/binding-places.js";
import { nameFromFile } from "../state/file-name.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, foreignPath, isModule, moduleAliases } from "../state/places.js";
import { evaluate, placeOrDeclare } from "./effects.js";
import { definesMembers } from "./helper-calls.js";
import { visitBody } from "./statements.js";
import { openResultOf } from "./factories.js";

/** Parameters that keep their usual meaning when a wrapper is handed something unknown for them. */
const AMBIENT_NAMES = new Set(["require", "module", "exports", "define", "undefined", "window", "global", "self"]);

/** What each wrapper gave, so that one reached by several ways is read once. */
const results = fileTable(() => new Map<ts.Node, Place | undefined>());
/** Functions that are handed to a wrapper, by the stand-in that its parameter is bound to. */
const handedFunctions = fileTable(() => new Map<Declaration, FunctionCode>());

/** Whether a function's body was read as top-level code. */
export const isReadAsWrapper = (scan: FileScan, code: ts.Node): boolean => results(scan).has(code);

export function callWrapper(scan: FileScan, call: FindingOf<"invocation">, node: ts.CallExpression): Place | undefined {
  const wrapper = asWrapper(scan, call.callee) ?? asExportsFiller(scan, call) ?? asSetup(scan, node);
  if (!wrapper) return callClassFactory(scan, node);
  const self = call.self && argumentPlace(scan, call.self);
  const given = call.args.map((argument) => argumentPlace(scan, argument));
  return run(scan, wrapper, given, self);
}

/** `var Bench = runInContext()`, where that is a function of the file which builds a class and returns it. */
function callClassFactory(scan: FileScan, call: ts.CallExpression): Place | undefined {
  const factory = call.arguments.length === 0 ? scan.places.of(call.expression)?.declaration : undefined;
  const code = factory?.kind === "function" ? scan.functions.get(factory)?.code : undefined;
  const result = code && openResultOf(factory!);
  if (!code || !scan.afterBody || (!result && !isReadAsWrapper(scan, code))) return undefined;
  if (!returnsOwnConstructor(summaryOf(code))) return undefined;
  const made = run(scan, code, []);
  if (made && result) Object.assign(result, { type: typeOfDeclared(made.declaration), hole: undefined });
  return made;
}

export function asWrapper(scan: FileScan, expression: ts.Expression): FunctionCode | undefined {
  const node = withoutParentheses(expression);
  if (isFunctionValue(node)) return summaryOf(node).returnsDirectly ? node : undefined;
  const declaration = ts.isIdentifier(node) ? scan.places.of(node)?.declaration : undefined;
  return declaration && (handedFunctions(scan).get(declaration) ?? asNamedFactory(scan, declaration, node));
}

/** A function of the file's own that sets its exports, or that it hands to `define` and calls where there is no AMD. */
function asNamedFactory(scan: FileScan, declaration: Declaration, name: ts.Node): FunctionCode | undefined {
  const code = scan.functions.get(declaration)?.code;
  if (!code?.body || declaration.kind !== "function" || declaration.instance.length) return undefined;
  return scan.loaders.amdFactories.has(bindingOf(name)) || setsExports(code) ? code : undefined;
}

/** `function publish() { module.exports = … }` */
function setsExports(code: FunctionCode): boolean {
  const summary = summaryOf(code);
  if (summary.parameters.some((binding) => !binding || !AMBIENT_NAMES.has(binding.name))) return false;
  return summary.own(summary.lists.assignments).some((assignment) => {
    const target = isAssignment(assignment) ? pathOf(assignment.left) : undefined;
    if (!target || target.path.length === 0) return false;
    return target.root.name === "module" ? target.path[0] === "exports" : target.root.name === "exports";
  });
}

/** `function publish(target) { target.size = … }`, called with nothing but `exports` or `module`. */
function asExportsFiller(scan: FileScan, { callee, args }: FindingOf<"invocation">): FunctionCode | undefined {
  const declaration = ts.isIdentifier(callee) && args.length === 1 ? scan.places.of(callee)?.declaration : undefined;
  const code = declaration?.kind === "function" ? scan.functions.get(declaration)?.code : undefined;
  if (!code?.body) return undefined;
  const isGivenExports = isModule(scan, args[0]!) || findPlace(scan, args[0]!)?.declaration === scan.exports;
  const setsMember = (use: Use): boolean =>
    use.role === "member" &&
    use.name !== undefined &&
    !!assignmentOf(useOf(use.access)) &&
    functionAround(use.node) === code;
  return isGivenExports && summaryOf(code).usesOfParameter(0).some(setsMember) ? code : undefined;
}

/** `defineTraits();`, where that is a function of the file which puts members on its classes or objects. */
function asSetup(scan: FileScan, call: ts.CallExpression): FunctionCode | undefined {
  const isBare = call.arguments.length === 0 && useOf(call).role === "statement";
  const declaration = isBare ? scan.places.of(call.expression)?.declaration : undefined;
  const code = declaration?.kind === "function" ? scan.functions.get(declaration)?.code : undefined;
  if (!code?.body || code.parameters.length > 0) return undefined;
  const summary = summaryOf(code);
  if (summary.usesThis || !summary.returnsDirectly || summary.returns.length > 0) return undefined;
  const isOwn = (holder: ts.Expression | undefined): boolean => {
    const root = originOf(holder)?.root;
    const place = root && !isDeclaredIn(root, code) ? scan.places.get(root) : undefined;
    return place !== undefined && (place.side === "instance" || isContainer(place.declaration));
  };
  const setsMember = ({ left }: ts.BinaryExpression): boolean =>
    (ts.isPropertyAccessExpression(left) || ts.isElementAccessExpression(left)) && isOwn(left.expression);
  const callsHelper = ({ expression, arguments: args }: Invocation): boolean =>
    isOwn(args?.[0]) || definesMembers(scan, scan.places.of(expression)?.declaration);
  const { assignments, calls } = summary.lists;
  return within(assignments, code).some(setsMember) || within(calls, code).some(callsHelper) ? code : undefined;
}

function argumentPlace(scan: FileScan, argument: ts.Expression): Place | undefined {
  const node = withoutParentheses(argument);
  const standIn = (): Declaration => createDeclaration("variable", "", scan.at(node));
  if (ts.isStringLiteralLike(node)) {
    const fields = { value: { formula: { kind: "value", value: node.text } }, readonly: true } as const;
    return placeOf(createDeclaration("variable", "", scan.at(node), fields));
  }
  if (isModule(scan, node)) {
    const module = standIn();
    moduleAliases(scan).add(module);
    return placeOf(module);
  }
  if (!isFunctionValue(node)) return evaluate(scan, node, []) ?? objectToFill(scan, node);
  const handed = standIn();
  handedFunctions(scan).set(handed, node);
  return placeOf(handed);
}

/** `{}` and `App || {}`, which a wrapper fills and returns. */
function objectToFill(scan: FileScan, argument: ts.Expression): Place | undefined {
  const fresh = isFallback(argument) ? argument.right : argument;
  if (!isEmptyLiteral(fresh)) return undefined;
  const earlier = isFallback(argument) ? findPlace(scan, argument.left) : undefined;
  if (earlier && isContainer(earlier.declaration)) return earlier;
  return placeOrDeclare(scan, fresh, [], nameFromFile(scan.file));
}

/** A `define` that the file declares is some helper of its own. */
export const isOwnDefine = (scan: FileScan, call: ts.CallExpression): boolean =>
  scan.places.of(call.expression) !== undefined && !scan.loaders.borrowsDefine;

export function readAmdDefine(
  scan: FileScan,
  { specifiers, factory }: FindingOf<"amd">,
  call: ts.CallExpression,
): void {
  if (isOwnDefine(scan, call)) return;
  const dependencies = specifiers.map((specifier) => amdDependency(scan, specifier, call));
  const result = readAmdFactory(scan, factory, dependencies);
  scan.usesCommonJs = true;
  if (result?.side === "statics") scan.exports = result.declaration;
}

function amdDependency(scan: FileScan, specifier: string | undefined, call: ts.Node): Place | undefined {
  if (specifier === "exports") return placeOf(scan.firstExports);
  if (specifier === undefined || specifier === "require" || specifier === "module") return undefined;
  scan.module.dependencies.push(specifier);
  return placeOf(scan.standIn({ steps: [], from: { specifier, style: "require" } }, call));
}

function readAmdFactory(scan: FileScan, factory: ts.Expression, given: (Place | undefined)[]): Place | undefined {
  const wrapper = asWrapper(scan, factory);
  if (wrapper) return run(scan, wrapper, given);
  return ts.isObjectLiteralExpression(factory)
    ? placeOrDeclare(scan, factory, [], "_exports")
    : findPlace(scan, factory);
}

function run(scan: FileScan, code: FunctionCode, given: (Place | undefined)[], self?: Place): Place | undefined {
  if (results(scan).has(code)) return results(scan).get(code);
  results(scan).set(code, undefined);
  if (!ts.isArrowFunction(code)) scan.places.declare(scopeOf(code).lookUp("this"), self ?? placeOf(scan.globals));
  scan.module.outline.scopes.push(scan.range(code.body!));
  for (const [position, { name }] of code.parameters.entries()) {
    if (ts.isIdentifier(name)) bindParameter(scan, name, given[position]);
  }
  visitBody(scan, summaryOf(code).statements);
  const result = placeOfResult(scan, code);
  results(scan).set(code, result);
  return result;
}

function placeOfResult(scan: FileScan, code: FunctionCode): Place | undefined {
  // With several results, only the compiler can say what comes back.
  const { onlyReturn, returnedBinding, returns, hasBareReturn } = summaryOf(code);
  const hasOneResult = returnedBinding && !hasBareReturn && changesOf(returnedBinding).length <= 1;
  const only = onlyReturn ?? (hasOneResult ? returns.find(({ isCertain }) => isCertain) : undefined);
  if (!only) return undefined;
  const docs = only.statement ? scan.docsOf(only.statement, "exports") : [];
  return placeOrDeclare(scan, only.value, docs, nameFromFile(scan.file));
}

function bindParameter(scan: FileScan, name: ts.Identifier, given: Place | undefined): void {
  const binding = bindingOf(name)!;
  const place = placeOfParameter(scan, name, given);
  if (place) scan.places.declare(binding, place);
  else scan.places.passOver(binding);
  if (given && place === given) nameForComments(scan, name, given);
}

/** Nothing for a parameter that means what its name does outside the wrapper. */
function placeOfParameter(scan: FileScan, name: ts.Identifier, given: Place | undefined): Place | undefined {
  if (!given && name.text === "root") return placeOf(scan.globals);
  if (!given) return AMBIENT_NAMES.has(name.text) ? undefined : scan.declareUnknown(name);
  if (!moduleAliases(scan).has(given.declaration)) return given;
  if (name.text === "module") return undefined;
  const unknown = scan.declareUnknown(name);
  moduleAliases(scan).add(unknown.declaration);
  return unknown;
}

/** Comments may use a parameter's name as a type. */
function nameForComments(scan: FileScan, name: ts.Identifier, { declaration, side }: Place): void {
  const isStandIn = (declaration.kind === "variable" && declaration.name === "") || declaration === scan.globals;
  if (side !== "statics" || isStandIn || declaration.name === name.text) return;
  scan.declare("alias", name.text, name, { target: declaration, naming: { nested: true } });
  const target = foreignPath(declaration);
  if (target?.from) scan.module.outline.importParameters.push({ offset: name.getStart(scan.source), target });
}
