// Calls of the project's own functions that may put members on an object. Linking decides, since the function may be
// another file's.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { pathOf } from "../../code/origins.js";
import type { Doclet } from "../../doclet/index.js";
import { anySignature, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place, update } from "../../model/declarations.js";
import type { Helper, HelperArgument, HelperCall } from "../../model/made-members.js";
import type { FindingOf } from "../idioms/findings.js";
import { readHelper } from "../made/effects.js";
import type { Turns } from "../made/turns.js";
import { isContainer } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { formulasOf } from "../state/formulas.js";
import { findPlace, foreignPath } from "../state/places.js";
import { placeOrDeclare } from "./effects.js";
import { hasOpaqueMembers } from "./objects.js";
import { methodsByClass } from "./this-members.js";
import { define } from "./values.js";

const helperCalls = fileTable(() => new Map<ts.Node, HelperCall>());

/** Gives each function that another file can call what it does to its arguments. */
export function readHelpers(scan: FileScan): void {
  const isModule = scan.usesCommonJs || scan.usesEsModules;
  const methods = new Set([...methodsByClass(scan).values()].flat());
  for (const [declaration, { code }] of scan.functions) {
    const mayBeCalled = declaration.kind === "function" && !methods.has(code);
    if (mayBeCalled && (code.parameters.length > 1 || !isModule)) helperOf(scan, declaration);
  }
}

function helperOf(scan: FileScan, declaration: Declaration): Helper | undefined {
  const code = scan.functions.get(declaration)?.code;
  const helper = declaration.value.helper ?? (code && readHelper(scan, code));
  if (helper) update(declaration, { value: { helper } });
  return helper;
}

/** `turns` are those of the loop that the call stands in. */
export function noteHelperCall(scan: FileScan, call: ts.CallExpression, docs: Doclet[], turns?: Turns): void {
  const callee = call.arguments.length > 0 ? findPlace(scan, call.expression)?.declaration : undefined;
  if (!callee) return;
  const helper = helperOf(scan, callee);
  if (!helper && !(call.arguments.length > 1 && mayBeOwnFunction(scan, callee))) return;
  const places = call.arguments.map((argument) => (isOfLoop(argument, turns) ? undefined : findPlace(scan, argument)));
  const owner = places.find((place) => place && takesMembers(scan, place));
  if (!owner && !helper) return;

  const reader = turns?.reader ?? formulasOf(scan);
  const args = call.arguments.map((argument, position): HelperArgument => {
    const mayListMembers = owner && !turns && position > 0;
    const place = places[position] ?? (mayListMembers ? declareLiteral(scan, argument, owner) : undefined);
    return { place, formula: reader.readName(argument) };
  });
  const at = scan.at(call);
  const memberWith = (value?: ts.Expression): Declaration => {
    const member = createDeclaration("variable", "", at);
    define(scan, member, { docs, value, owner: owner ?? ownTarget(helper) });
    return member;
  };
  // What follows the member's name may be its value.
  const namePosition = args.findIndex(({ formula, place }) => formula && (!owner || place !== owner));
  for (const [position, argument] of call.arguments.entries()) {
    const mayBeValue = namePosition >= 0 && position > namePosition && !ts.isSpreadElement(argument);
    if (mayBeValue && !isLocal(scan, argument, turns)) args[position]!.member = memberWith(argument);
  }
  const described = namePosition >= 0 ? memberWith() : createDeclaration("variable", "", at);
  const noted = { callee, args, described, loop: turns && { list: turns.list, id: turns.id }, at };
  scan.module.helperCalls.push(noted);
  helperCalls(scan).set(call, noted);
}

/** Says that a variable takes the result of a call, which may be a helper's. */
export function noteHelperResult(scan: FileScan, call: ts.CallExpression, variable: Declaration): void {
  const noted = helperCalls(scan).get(call);
  if (noted) noted.result = variable;
}

/** Whether an argument starts with the loop's variable, which may be declared outside the loop. */
function isOfLoop(argument: ts.Expression, turns: Turns | undefined): boolean {
  const root = pathOf(argument)?.root;
  return root !== undefined && turns?.reader.inputs.has(root) === true;
}

function isLocal(scan: FileScan, argument: ts.Expression, turns: Turns | undefined): boolean {
  const root = turns && pathOf(argument)?.root;
  return root !== undefined && (isOfLoop(argument, turns) || !scan.isTopLevel(root));
}

/** The `{ … }` of `mixInto(owner, { … })`. */
function declareLiteral(scan: FileScan, argument: ts.Expression, owner: Place): Place | undefined {
  if (!ts.isObjectLiteralExpression(argument) || hasOpaqueMembers(argument)) return undefined;
  const place = placeOrDeclare(scan, argument, [], "_members");
  for (const member of owner.side === "instance" ? place.declaration.statics : []) {
    const read = scan.functions.get(member);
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
function ownTarget(helper: Helper | undefined): Place | undefined {
  const target = helper?.effects[0]?.target;
  return target && "declaration" in target ? target : undefined;
}

/** `delegate(proto, "response").method("redirect").getter("status")` */
export function addDelegates(scan: FileScan, { target, field, members }: FindingOf<"delegate">): void {
  const owner = findPlace(scan, target);
  if (!owner) return;
  const forwardsTo = formulasOf(scan).readName(field);
  for (const { key, isMethod, isReadonly } of members) {
    const at = scan.at(key);
    const member = isMethod
      ? createDeclaration("function", "", at, { signatures: [anySignature()] })
      : createDeclaration("variable", "", at, { type: unwrittenSlot(at), readonly: isReadonly });
    scan.module.madeMembers.push({ owner, names: formulasOf(scan).readName(key), member, forwardsTo, at });
  }
}
