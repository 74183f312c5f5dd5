// The places where we lose track of what an object or a class gets. It then takes any name, and no member is invented.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { guardsOf } from "../../code/guards.js";
import { asRequire } from "../../code/modules.js";
import { pathOf } from "../../code/origins.js";
import { bindingOf, isGlobal } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import { bare, isKeyword, unionMembers } from "../../model/build-types.js";
import type { Place } from "../../model/declarations.js";
import type { Slot } from "../../model/types.js";
import { isOpen } from "../../model/homes.js";
import { unnamedMembers } from "../../model/made-members.js";
import { isCapitalized } from "../../model/names.js";
import {
  asAccess,
  dottedNames,
  type FunctionCode,
  isAssignment,
  isFunctionValue,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import { isUnknownName, keyedWriteAt, loopThatGives } from "../idioms/keyed-writes.js";
import type { Loop } from "../idioms/loops.js";
import { findingOf } from "../idioms/table.js";
import { turnsOf } from "../made/turns.js";
import type { FileScan } from "../state/file-scan.js";
import { formulasOf } from "../state/formulas.js";
import { plainType } from "../tags/literals.js";
import { isBareObject } from "../tags/tag-types.js";
import { parameterNamedBy } from "./helper-calls.js";

export function noteUnnamed(scan: FileScan, owner: Place, code: ts.Node, isRegistry = false): void {
  scan.module.madeMembers.push(unnamedMembers(owner, scan.at(code), isRegistry));
}

/** `owner` inherits or copies from a value that we cannot name. */
export function openForUnknown(scan: FileScan, owner: Place, source: ts.Expression): void {
  const isEmpty = isNullish(source) || plainType(source, false) !== undefined || isFunctionValue(source);
  if (!isEmpty) noteUnnamed(scan, owner, source);
}

/**
 * What `Emitter(Shape.prototype);` fills, should we not see the callee's code. `given` are the places of the arguments,
 * or that of the `this` in `Base.call(this)`.
 */
export function filledByStranger(
  scan: FileScan,
  call: ts.CallExpression,
  given: (Place | undefined)[],
  isInConstructor: boolean,
): Place | undefined {
  const [first, ...others] = given;
  if (!first || useOf(call).role !== "statement" || pathOf(call.expression)?.root.kind === "global") return undefined;
  const { declaration, side } = first;
  if (isInConstructor) {
    // A constructor hands itself to many that only use it, so the callee must look like another constructor.
    const { callee } = findingOf("invocation", call)!;
    const hasSupertype = declaration.heritage.base !== undefined || declaration.heritage.mixes.length > 0;
    const isBorrowed = others.length === 0 && isCapitalized(dottedNames(callee)?.at(-1) ?? "");
    return side === "instance" && isBorrowed && !hasSupertype ? first : undefined;
  }
  // A name among the arguments mostly picks a member that is there already.
  if (call.arguments.some(ts.isStringLiteralLike)) return undefined;
  const isListOfExports = declaration === scan.exports && declaration.naming.anonymous && others.length === 0;
  if (side === "instance" || (isListOfExports && asRequire(call.expression))) return first;
  const isClass = declaration.kind === "class" || (declaration.kind === "function" && isCapitalized(declaration.name));
  return isClass && others.every(Boolean) && declaration.asClass.form !== "modern"
    ? { declaration, side: "instance" }
    : undefined;
}

/** `this[name] = value` and `Object.assign(this, data)`, where the caller gives the names, and a proxy that answers to any. */
export function openFilledInstance(
  scan: FileScan,
  owner: Place,
  constructor: FunctionCode | undefined,
  methods: FunctionCode[],
): void {
  if (isOpen(owner) || scan.module.isChecked) return;
  const proxy = constructor && summaryOf(constructor).returns.find(({ value }) => answersAnyName(value))?.value;
  if (proxy) return noteUnnamed(scan, owner, proxy, true);
  const isList = scan.members.value(owner.declaration.instance, "length") !== undefined;
  for (const code of constructor ? [constructor, ...methods] : methods) {
    const fills = (use: Use): boolean =>
      copiesUnknownKeys(scan, use, code, code === constructor) ||
      setsUnknownKey(scan, use, code, code === constructor, isList);
    const use = summaryOf(code).thisUses.find(fills);
    if (use) return noteUnnamed(scan, owner, use.node, true);
  }
}

/** `new Proxy(this, { get() { … } })` */
function answersAnyName(value: ts.Expression): boolean {
  const traps = ts.isNewExpression(value) && isGlobal(value.expression, "Proxy") ? value.arguments?.[1] : undefined;
  if (!traps) return false;
  return !ts.isObjectLiteralExpression(traps) || traps.properties.some(({ name }) => plainName(name) === "get");
}

/** `Object.assign(this, data)` */
function copiesUnknownKeys(scan: FileScan, use: Use, code: FunctionCode, isConstructor: boolean): boolean {
  const sources = use.role === "argument" && use.position === 0 ? findingOf("copy", use.call)?.sources : undefined;
  // Linking knows the keys of what a constructor is given, and of what has a name.
  const isKnown = (source: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(source) ||
    (isConstructor && parameterNamedBy(source, code) !== undefined) ||
    hasStatedKeys(scan, source, code) ||
    scan.places.has(pathOf(source)?.root) ||
    pathOf(source)?.root.kind === "this" ||
    plainType(source, false) !== undefined;
  return sources !== undefined && !sources.every(isKnown);
}

/** `this[key] = value` */
function setsUnknownKey(
  scan: FileScan,
  use: Use,
  code: FunctionCode,
  isConstructor: boolean,
  isList: boolean,
): boolean {
  const write = keyedWriteAt(use);
  if (!write || !isUnknownName(write) || isStatedChoice(scan, write.key, code)) return false;
  const loop = loopThatGives(write);
  if (loop?.isOverKeys) return !isKnownList(scan, loop) && !hasStatedKeys(scan, loop.over!, code);
  if (isList || (loop && isKnownList(scan, loop))) return false;
  if (isConstructor) return !readsStatedKey(scan, write.key, code);
  // A method that only the class calls is given the names of its own fields, and one with a test may serve a rare mode.
  return bindingOf(write.key)?.kind === "parameter" && isPublicMethod(code) && guardsOf(write.code).length === 0;
}

function isPublicMethod({ name, parent }: FunctionCode): boolean {
  const text = plainName(name ?? (isAssignment(parent) ? asAccess(parent.left)?.key : undefined));
  return text !== undefined && !/^[_#]/.test(text);
}

const isKnownList = (scan: FileScan, loop: Loop): boolean => turnsOf(loop, formulasOf(scan)).list !== undefined;

/** A parameter whose comment gives it a type with names of its own, or a variable that is given one. */
function hasStatedKeys(scan: FileScan, source: ts.Expression, code: FunctionCode): boolean {
  const variable = bindingOf(source);
  const values = variable ? changesOf(variable).flatMap(({ value }) => value ?? []) : [];
  return [source, ...values].some((each) => {
    const type = writtenTypeOf(scan, each, code);
    return type !== undefined && !isBareObject(type) && !isKeyword(type, "any");
  });
}

/** The `key` of `this[key] = options[key]`. */
function readsStatedKey(scan: FileScan, key: ts.Expression, code: FunctionCode): boolean {
  return usesOf(bindingOf(key)).some(
    ({ node: { parent } }) => ts.isElementAccessExpression(parent) && hasStatedKeys(scan, parent.expression, code),
  );
}

/** A parameter whose comment lists its values: `"x" | "y"` */
function isStatedChoice(scan: FileScan, key: ts.Expression, code: FunctionCode): boolean {
  const type = writtenTypeOf(scan, key, code);
  return type !== undefined && unionMembers(type).every((each) => bare(each).kind === "literal");
}

function writtenTypeOf(scan: FileScan, parameter: ts.Expression, code: FunctionCode): Slot | undefined {
  const name = parameterNamedBy(parameter, code);
  const type = scan.signatureOf(code)?.parameters.find((each) => each.name === name)?.type;
  return type?.kind === "slot" && type.origin === "written" ? type : undefined;
}
