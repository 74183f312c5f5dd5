// Calls of the project's own functions that may put members on an object. Linking decides, since the function may be
// another file's.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import type { Doclet } from "../../doclet/index.js";
import { anySignature, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place, update } from "../../model/declarations.js";
import type { HelperCall } from "../../model/made-members.js";
import { dottedNames } from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import { readHelper } from "../made/effects.js";
import { FileScan } from "../state/file-scan.js";
import { formulaOf, type Locals } from "../state/formulas.js";
import { findPlace, foreignPath } from "../state/places.js";
import { isContainer, Scope } from "../state/scope.js";
import { placeOrDeclare } from "./effects.js";
import { hasOpaqueMembers } from "./objects.js";
import { define } from "./values.js";

/** Gives each function that another file can call what it does to its arguments. */
export function readHelpers(scan: FileScan): void {
  const isModule = scan.usesCommonJs || scan.usesEsModules;
  const members = new Set([...scan.methods.values()].flat().map(({ code }) => code));
  for (const [declaration, read] of scan.withCode) {
    const mayBeCalled = declaration.kind === "function" && !members.has(read.code);
    if (mayBeCalled && (read.code.parameters.length > 1 || !isModule))
      update(declaration, { value: { helper: declaration.value.helper ?? readHelper(scan, read) } });
  }
}

export function noteHelperCall(
  scan: FileScan,
  scope: Scope,
  call: ts.CallExpression,
  docs: Doclet[],
  { loop, locals = new Map() }: Pick<HelperCall, "loop"> & { locals?: Locals } = {},
): void {
  const isLocal = (node: ts.Node): boolean => locals.has(dottedNames(node)?.[0] ?? "");
  const placeAt = (node: ts.Expression): Place | undefined =>
    isLocal(node) ? undefined : findPlace(scan, scope, node);
  const callee = call.arguments.length > 0 ? placeAt(call.expression)?.declaration : undefined;
  const read = callee && scan.withCode.get(callee);
  if (read) update(callee, { value: { helper: callee.value.helper ?? readHelper(scan, read) } });
  if (!callee || !(callee.value.helper || (call.arguments.length > 1 && mayBeOwnFunction(scan, callee)))) return;

  const places = call.arguments.map(placeAt);
  const owner = places.find((place) => place && takesMembers(scan, place));
  if (!owner && !callee.value.helper) return;
  for (const [position, argument] of call.arguments.entries())
    if (owner && !loop && position > 0) places[position] ??= declareLiteral(scan, scope, argument, owner);
  const formulas = call.arguments.map((argument) => formulaOf(scan, scope, argument, locals));
  const isName = (at: number): boolean => formulas[at] !== undefined && places[at] !== owner;
  const firstName = call.arguments.findIndex((_argument, at) => isName(at) || (!owner && formulas[at]));
  const at = scan.at(call);
  const memberWith = (value?: ts.Expression): Declaration => {
    const member = createDeclaration("variable", "", at);
    define(scan, member, { scope, docs, value, owner: owner ?? ownTarget(callee) });
    return member;
  };
  const args = call.arguments.map((argument, position) => {
    const mayBeValue = firstName >= 0 && position > firstName && !ts.isSpreadElement(argument) && !isLocal(argument);
    return {
      place: places[position],
      formula: formulas[position],
      member: mayBeValue ? memberWith(argument) : undefined,
    };
  });
  const described = firstName >= 0 ? memberWith() : createDeclaration("variable", "", at);
  const noted = { callee, args, described, loop, at };
  scan.module.helperCalls.push(noted);
  scan.helperCalls.set(call, noted);
}

/** The `{ … }` of `mixInto(owner, { … })`. */
function declareLiteral(scan: FileScan, scope: Scope, argument: ts.Expression, owner: Place): Place | undefined {
  if (!ts.isObjectLiteralExpression(argument) || hasOpaqueMembers(argument)) return undefined;
  const place = placeOrDeclare(scan, scope, argument, [], "_members");
  for (const member of owner.side === "instance" ? place.declaration.statics : []) {
    const read = scan.withCode.get(member);
    if (read?.outline && !ts.isArrowFunction(read.code)) read.outline.instanceOf ??= owner.declaration;
  }
  return place;
}

/** An import of a file of the project, or a global of another script. */
function mayBeOwnFunction({ usesCommonJs, usesEsModules }: FileScan, callee: Declaration): boolean {
  const path = foreignPath(callee);
  if (!path) return false;
  return path.from ? !isBuiltin(path.from.specifier) : !usesCommonJs && !usesEsModules;
}

function takesMembers(scan: FileScan, { declaration, side }: Place): boolean {
  const isOwn = isContainer(declaration) || declaration === scan.exports || declaration.statics.length > 0;
  return declaration !== scan.globals && (side === "instance" || isOwn);
}

/** The object that a helper fills, where that is not one of its arguments. */
function ownTarget({ value }: Declaration): Place | undefined {
  const target = value.helper?.effects[0]?.target;
  return target && "declaration" in target ? target : undefined;
}

/** `delegate(proto, "response").method("redirect").getter("status")` */
export function addDelegates(scan: FileScan, scope: Scope, { target, field, members }: FindingOf<"delegate">): void {
  const owner = findPlace(scan, scope, target);
  const forwardsTo = formulaOf(scan, scope, field);
  for (const { key, isMethod, isReadonly } of owner ? members : []) {
    const at = scan.at(key);
    const member = isMethod
      ? { ...createDeclaration("function", "", at), signatures: [anySignature()] }
      : { ...createDeclaration("variable", "", at), type: unwrittenSlot(at), readonly: isReadonly };
    scan.module.madeMembers.push({ owner: owner!, names: formulaOf(scan, scope, key), member, forwardsTo, at });
  }
}
