// `exports.level = "off"; exports.level = 3`: a name with no written type has the types of all its values.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { pathOf } from "../../code/origins.js";
import { holeSlot, isKeyword } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import { asAccess, assignedValue, isAssignment, isNullish, plainName } from "../../syntax/nodes.js";
import { isLoad } from "../idioms/lazy-loads.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace, foreignPath } from "../state/places.js";
import { plainType } from "../tags/literals.js";
import { variableOf } from "./variables.js";

const firstValues = fileTable(() => new Map<Declaration, ts.Expression>());
const laterValues = fileTable(() => new Map<Declaration, ts.Expression[]>());

export function noteFirstValue(scan: FileScan, declaration: Declaration, value: ts.Expression): void {
  firstValues(scan).set(declaration, value);
}

export const firstValueGivenTo = (scan: FileScan, declaration: Declaration): ts.Expression | undefined =>
  firstValues(scan).get(declaration);

export function noteLaterValue(scan: FileScan, declaration: Declaration, value: ts.Expression): void {
  append(laterValues(scan), declaration, value);
}

/**
 * `var Parser = require("./portable"); if (isNative) Parser = require("./native")`. Such a variable gets a stand-in of
 * its own for `first`, which linking may point at what they have in common.
 */
export function standInForImports(scan: FileScan, variable: Declaration, first: Declaration): Declaration | undefined {
  const path = foreignPath(first);
  const binding = path && variableOf(scan, variable);
  if (!binding || changesOf(binding).length < 2) return undefined;
  const loads = changesOf(binding).flatMap(({ value }) => (value && isLoad(value) ? value : []));
  const otherImports = loads
    .flatMap((each) => findPlace(scan, each)?.declaration ?? [])
    .filter((each) => each !== first);
  if (otherImports.length === 0) return undefined;
  update(variable, { value: { otherImports } });
  return scan.standIn(path, variable.at.offset, variable.name);
}

export function widenReassigned(scan: FileScan): void {
  for (const assignment of scan.places.file.lists.assignments) {
    const target = isAssignment(assignment) && targetOf(scan, assignment.left);
    if (target) noteLaterValue(scan, target, assignedValue(assignment));
  }
  for (const [declaration, values] of laterValues(scan)) {
    const first = firstValues(scan).get(declaration);
    if (!first || isNullish(first) || declaration.readonly) continue;
    const others = values.filter((value) => addsType(first, value));
    if (others.length === 0 || !canWiden(declaration, first, others)) continue;
    const slot = holeSlot(declaration.at, {
      kind: "values",
      ranges: [first, ...others].map((each) => scan.range(each)),
    });
    becomeVariable(declaration, { ...slot, type: declaration.type?.type ?? slot.type });
    update(declaration, { signatures: [], statics: [], value: { formula: undefined } });
  }
}

/** The variable, the export or the static member of this file that an assignment sets. */
function targetOf(scan: FileScan, left: ts.Expression): Declaration | undefined {
  if (ts.isIdentifier(left)) return scan.places.of(left)?.declaration;
  const access = asAccess(left);
  const root = access && pathOf(left)?.root;
  if (!root) return undefined;
  const isOfExports = scan.usesCommonJs && (root.name === "exports" || root.name === "module");
  const isOwn = isOfExports || (root.kind !== "this" && scan.places.has(root));
  const owner = isOwn ? findPlace(scan, access.holder) : undefined;
  return owner?.side === "statics" ? scan.members.value(owner.declaration.statics, access.name) : undefined;
}

function addsType(first: ts.Expression, value: ts.Expression): boolean {
  // A transpiler announces its exports with `void 0`.
  if (first.end === value.end || (value.pos <= first.pos && first.end <= value.end) || ts.isVoidExpression(value))
    return false;
  const plain = plainType(first, false);
  const other = plainType(value, false);
  // `[]` says nothing of the elements.
  if (other?.kind === "array") return plain?.kind === "keyword";
  return !(plain?.kind === "keyword" && other && isKeyword(other, plain.name));
}

/** A function or an object keeps its form, and its members their comments, unless it is also given a primitive or other keys. */
function canWiden(declaration: Declaration, first: ts.Expression, others: ts.Expression[]): boolean {
  const { kind, statics, instance, type } = declaration;
  const hasAttached = statics.some(({ at }) => at.offset < first.pos || first.end <= at.offset);
  if (hasAttached || instance.length > 0) return false;
  if (kind === "variable") return !hasWrittenType(declaration) && type?.origin === "inferred" && !type.hole?.refines;
  if (kind !== "function" && kind !== "object") return false;
  return others.some((each) => plainType(each, false)?.kind === "keyword" || hasOtherKeys(each, statics));
}

/** `{}` is only a start, or a reset. */
function hasOtherKeys(value: ts.Expression, members: Declaration[]): boolean {
  if (!ts.isObjectLiteralExpression(value) || members.length === 0) return false;
  const known = new Set<string | undefined>(members.map(({ name }) => name));
  return value.properties.some(({ name }) => name !== undefined && !known.has(plainName(name)));
}
