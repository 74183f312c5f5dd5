// `function start() { exports.port = … }`: members that a function sets by name, on an object that it does not own.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { firstValueOf, pathOf } from "../../code/origins.js";
import { type Binding, functionAround } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { Use } from "../../code/uses.js";
import { unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Place } from "../../model/declarations.js";
import { isOpen } from "../../model/homes.js";
import { BOOKKEEPING } from "../../model/well-known.js";
import { isAssignment, isFunctionCode, plainName } from "../../syntax/nodes.js";
import { findingOf } from "../idioms/table.js";
import { isContainer, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { describe } from "../tags/describe.js";
import { describeClass } from "./classes.js";
import { isNamedOrUsedAsClass } from "./constructors.js";
import { ownerOfMethod } from "./registries.js";
import { isReadAsWrapper } from "./wrappers.js";

/** The members are optional, since the function that sets one may not have run. */
export function addLateMembers(scan: FileScan): void {
  for (const assignment of scan.places.file.lists.assignments) {
    const { left } = assignment;
    if (!ts.isPropertyAccessExpression(left) || !isAssignment(assignment) || !ts.isIdentifier(left.name)) continue;
    const { text: name } = left.name;
    const owner = name.startsWith("_") || BOOKKEEPING.has(name) ? undefined : ownerNamedBy(scan, left.expression);
    if (!owner || scan.members.value(owner.declaration[owner.side], name) || !runsLater(scan, assignment)) continue;
    if (owner.side === "statics" && owner.declaration.kind !== "object" && FUNCTION_KEYS.has(name)) continue;

    const at = scan.at(left.name);
    const isExport = owner.declaration === scan.exports && owner.declaration.naming.anonymous;
    const member = createDeclaration("variable", name, at, {
      type: unwrittenSlot(at),
      optional: !isExport,
      asMember: { assigned: true },
    });
    describe(member, scan.docsOf(assignment.parent, name).at(-1));
    owner.declaration[owner.side].push(member);
  }
}

const FUNCTION_KEYS = new Set(["name", "length"]);

function runsLater(scan: FileScan, code: ts.Node): boolean {
  const around = functionAround(code);
  return around !== undefined && !isReadAsWrapper(scan, around);
}

function ownerNamedBy(scan: FileScan, holder: ts.Expression): Place | undefined {
  const root = pathOf(holder)?.root;
  if (!root) return undefined;
  if (root.kind === "this") return holder.kind === ts.SyntaxKind.ThisKeyword ? objectOfMethod(scan, root) : undefined;
  const isExports = scan.usesCommonJs && root.kind === "global" && (root.name === "exports" || root.name === "module");
  if (!isExports && !scan.places.has(root)) return ts.isIdentifier(holder) ? recordHeldBy(scan, root) : undefined;
  const place = findPlace(scan, holder);
  const object = place?.declaration;
  if (!object || !isContainer(object) || object === scan.globals || isOpen(place) || object.value.startsEmpty)
    return undefined;
  // What a plain function keeps on itself is its own state.
  const isPlainFunction = object.kind === "function" && object.statics.length === 0 && object !== scan.exports;
  return place.side === "statics" && !isPlainFunction ? place : undefined;
}

/** The object whose method has this `this`. The method must use another of its members, since a caller may lend it any. */
function objectOfMethod(scan: FileScan, { scope: { node } }: Binding): Place | undefined {
  const object = ownerOfMethod(scan, node);
  if (object?.kind !== "object" || !isFunctionCode(node)) return undefined;
  const isOwn = (use: Use): boolean => {
    const member = use.role === "member" && use.name ? scan.members.value(object.statics, use.name) : undefined;
    return member !== undefined && !member.asMember.assigned;
  };
  const isMethod =
    !ts.isFunctionExpression(node) ||
    !isNamedOrUsedAsClass(node, plainName((node.parent as ts.NamedDeclaration).name) ?? "");
  return isMethod && summaryOf(node).thisUses.some(isOwn) ? placeOf(object) : undefined;
}

/** `var entry = new Entry()`, where that class sets no field itself, so that its users must. */
function recordHeldBy(scan: FileScan, variable: Binding): Place | undefined {
  const start = firstValueOf(variable);
  if (!start || !ts.isCallOrNewExpression(start)) return undefined;
  const named = ts.isNewExpression(start) ? start.expression : findingOf("create", start)?.parent;
  const declaration = scan.places.has(pathOf(named)?.root) ? findPlace(scan, named!)?.declaration : undefined;
  if (!declaration || declaration.heritage.base || changesOf(variable).length > 1) return undefined;
  if (ts.isNewExpression(start) && isEmptyFunction(scan, declaration)) describeClass(scan, declaration, undefined);
  const hasFields = declaration.instance.some(({ kind, optional }) => kind === "variable" && !optional);
  return declaration.kind === "class" && !hasFields ? { declaration, side: "instance" } : undefined;
}

/** `function Entry() {}` */
function isEmptyFunction(scan: FileScan, declaration: Declaration): boolean {
  const code = declaration.kind === "function" ? scan.functions.get(declaration)?.code : undefined;
  return code !== undefined && ts.isFunctionDeclaration(code) && summaryOf(code).statements.length === 0;
}
