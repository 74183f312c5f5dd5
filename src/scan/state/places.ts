// What an expression refers to, where that can be told without running it.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { asRequire } from "../../code/modules.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { pathOf } from "../../model/build-types.js";
import { type Declaration, isDeclaration, type Place } from "../../model/declarations.js";
import type { NamePath } from "../../model/types.js";
import { asAccess, type FunctionCode, isFallback, isGuard, withoutParentheses } from "../../syntax/nodes.js";
import { asClosureImport } from "../idioms/closure.js";
import { isLoad } from "../idioms/lazy-loads.js";
import { findingOf } from "../idioms/table.js";
import { behindAliases, placeOf } from "./binding-places.js";
import type { FileScan } from "./file-scan.js";
import { fileTable } from "./file-table.js";

const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);
const NO_PLACES = new Set(["undefined", "NaN", "Infinity", "module", "require", "arguments"]);

/** Variables and parameters that hold `module`. */
export const moduleAliases = fileTable(() => new Set<Declaration>());

/** Members that are another name for a prototype, such as `$.fn`. */
export const prototypeAliases = fileTable(() => new Map<Declaration, Place>());

/** For each function that is read in part, the places of the parameters and variables that the read parts name. */
const unreadLocals = fileTable(() => new Map<FunctionCode | undefined, Map<Binding, Place>>());

/** Gives the function's locals places, whose types the compiler finds. A class may then extend one. */
export function exposeLocals(scan: FileScan, code: FunctionCode): void {
  if (!unreadLocals(scan).has(code)) unreadLocals(scan).set(code, new Map());
}

/** `module.exports` */
export function isModuleExports(scan: FileScan, node: ts.Node): boolean {
  const access = asAccess(node);
  return access?.name === "exports" && isModule(scan, access.holder);
}

/** CommonJS's `module`, by any name and behind any test for it. */
export function isModule(scan: FileScan, expression: ts.Expression): boolean {
  const node = withoutParentheses(expression);
  const binding = bindingOf(node);
  if (!binding) return choicesOf(node).some((choice) => isModule(scan, choice));
  const place = scan.places.get(binding);
  return place
    ? moduleAliases(scan).has(place.declaration)
    : binding.name === "module" && scan.places.isGlobal(binding);
}

/** What `a ? b : c`, `b || c` and `a && b` may give. */
function choicesOf(node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (isFallback(node)) return [node.left, node.right];
  return isGuard(node) ? [node.right] : [];
}

export function findPlace(scan: FileScan, expression: ts.Expression): Place | undefined {
  const node = withoutParentheses(expression);
  const binding = bindingOf(node);
  if (binding) return placeOfBinding(scan, binding, node);
  if (ts.isCallExpression(node)) return placeOfImport(scan, node);
  if (isModuleExports(scan, node)) {
    scan.usesCommonJs = true;
    return behindAliases(placeOf(scan.exports));
  }
  const access = asAccess(node);
  if (!access) return placeOfChoice(scan, node);
  const holder = findPlace(scan, access.holder);
  return holder && findMember(scan, holder, access.name, access.key);
}

function placeOfBinding(scan: FileScan, binding: Binding, node: ts.Node): Place | undefined {
  const place = scan.places.get(binding);
  if (place) return behindAliases(place);
  return scan.places.isGlobal(binding) ? placeOfGlobal(scan, binding.name, node) : placeOfLocal(scan, binding);
}

function placeOfGlobal(scan: FileScan, name: string, node: ts.Node): Place | undefined {
  if (name === "exports") {
    scan.usesCommonJs = true;
    return scan.isClosureModule ? behindAliases(placeOf(scan.exports)) : placeOf(scan.firstExports);
  }
  if (NO_PLACES.has(name)) return undefined;
  return GLOBAL_OBJECTS.has(name) ? placeOf(scan.globals) : findMember(scan, placeOf(scan.globals), name, node);
}

function placeOfLocal(scan: FileScan, binding: Binding): Place | undefined {
  const places = unreadLocals(scan).get(binding.scope.owner);
  const [name] = binding.declarations;
  const isOfBody = binding.kind === "parameter" || binding.scope.kind === "body";
  if (!places || !name || !isOfBody) return undefined;
  // A function may load a module itself, to keep clear of a cycle.
  const start = firstValueOf(binding);
  if (start && isLoad(start) && changesOf(binding).length === 1) return findPlace(scan, start);
  if (!places.has(binding)) places.set(binding, scan.declareUnknown(name));
  return places.get(binding);
}

/** `require("a")`, `_interopRequireDefault(require("a"))`, `goog.require("a")` */
function placeOfImport(scan: FileScan, call: ts.CallExpression): Place | undefined {
  const required = asRequire(findingOf("interop", call)?.module ?? call);
  if (required) scan.usesCommonJs = true;
  const target = required ?? asClosureImport(call);
  return target && placeOf(scan.standIn(target, call));
}

/** `typeof exports === "object" ? exports : window`: only these two may be told apart from the test. */
function placeOfChoice(scan: FileScan, node: ts.Expression): Place | undefined {
  const places = choicesOf(node).map((choice) => findPlace(scan, choice));
  const exports = places.find((place) => place?.declaration === scan.exports);
  return exports ?? places.find((place) => place?.declaration === scan.globals && !isGuard(node));
}

export function findMember(scan: FileScan, holder: Place, name: string, key: ts.Node): Place | undefined {
  const { declaration, side } = holder;
  if (name === "prototype" && side === "statics") return { declaration, side: "instance" };
  const member = scan.members.value(declaration[side], name);
  if (member) return prototypeAliases(scan).get(member) ?? behindAliases(placeOf(member));
  if (declaration === scan.globals) {
    const declared = scan.places.named(name);
    return declared ? behindAliases(declared) : placeOf(scan.standIn(pathOf(name), key));
  }
  const outside = foreignPath(declaration);
  if (!outside) return undefined;
  const step = { name, via: side === "instance" ? "#" : "." } as const;
  return placeOf(scan.standIn({ ...outside, steps: [...outside.steps, step] }, key));
}

/** The path of something that another file, a dependency or the platform declares. */
export function foreignPath({ kind, target }: Declaration): NamePath | undefined {
  return kind === "alias" && target && !isDeclaration(target) ? target : undefined;
}

/** Whether an expression names something that another file of the project exports. */
export function isOfProject(scan: FileScan, expression: ts.Expression): boolean {
  const declaration = findPlace(scan, expression)?.declaration;
  return declaration !== undefined && foreignPath(declaration)?.from?.specifier.startsWith(".") === true;
}
