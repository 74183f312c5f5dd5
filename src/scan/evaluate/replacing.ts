// A member that gets a second value as the module loads: from a copy, or from another function.
import { ts } from "ts-morph";
import { guardsOf } from "../../code/guards.js";
import { within } from "../../code/lists.js";
import { summaryOf } from "../../code/summary.js";
import { holeSlot, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, isValue, type Place, update } from "../../model/declarations.js";
import type { MemberFilter } from "../../model/formula.js";
import type { Signature } from "../../model/types.js";
import { type FunctionCode, isAssignment, plainName } from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";

/** A comment describes the member whatever fills it, and a field of the instance hides what is put on the prototype. */
function givesWay(member: Declaration): boolean {
  const { comment, asMember } = member;
  return isValue(member) && !comment.exists && !comment.virtual && !asMember.assigned && !hasWrittenType(member);
}

/** The filter of a copy that overwrites what `target` has by now. */
export function overwriting({ declaration, side }: Place, filter?: MemberFilter): MemberFilter {
  return { ...filter, replaces: declaration[side].filter(givesWay) };
}

/** Makes room for the members that a copy brings. */
export function makeRoom(scan: FileScan, owner: Place, names: (string | undefined)[]): void {
  const brought = new Set(names);
  const replaced = owner.declaration[owner.side].filter((each) => brought.has(each.name) && givesWay(each));
  if (replaced.length > 0) retire(scan, owner, new Set(replaced));
}

/** Says that the code sets a member again, so that no earlier copy has the last word on it. */
export function noteSetAgain({ declaration: { heritage } }: Place, member: Declaration): void {
  for (const { filter } of [...heritage.mixes, ...(heritage.staticMixes ?? [])]) {
    const at = filter?.replaces?.indexOf(member) ?? -1;
    if (at >= 0) filter!.replaces!.splice(at, 1);
  }
}

/** Takes members from their owner. They stay locals of the file, since a variable may still hold one. */
function retire(scan: FileScan, { declaration, side }: Place, members: Set<Declaration>): void {
  declaration[side] = declaration[side].filter((each) => !members.has(each));
  for (const each of members)
    scan.module.declarations.push(update(each, { naming: { nested: true, anonymous: true } }));
}

/** `api.parse = function () {}`, where that is a function already. Returns whether the earlier one is gone. */
export function replaceFunction(scan: FileScan, owner: Place, earlier: Declaration, later: FunctionCode): boolean {
  const code = scan.functions.get(earlier)?.code;
  const hasMembers = earlier.statics.length > 0 || earlier.instance.length > 0;
  if (!code || code.end > later.pos || earlier.kind !== "function" || hasMembers) return false;
  if (!isAssignment(later.parent) || !ts.isExpressionStatement(later.parent.parent)) return false;
  if (!alwaysFollows(later, code)) {
    joinFunctions(scan, earlier, later);
    return false;
  }
  if (earlier.comment.exists && isReadBetween(scan, earlier.name, code, later)) return false;
  retire(scan, owner, new Set([earlier]));
  return true;
}

/** Whether `later` stands in no branch that `earlier` is outside of. */
export function alwaysFollows(later: ts.Node, earlier: ts.Node): boolean {
  const known = guardsOf(earlier);
  const isKnown = ({ condition, holds }: (typeof known)[number]): boolean =>
    known.some((each) => each.condition === condition && each.holds === holds);
  return guardsOf(later).every(isKnown);
}

/** A function that keeps the earlier one wraps it, and the comment holds for both. */
function isReadBetween(scan: FileScan, name: string, earlier: FunctionCode, later: FunctionCode): boolean {
  const between = { pos: earlier.end, end: later.parent.pos };
  return within(scan.places.file.lists.names, between).some((each) => plainName(each) === name);
}

/** Makes a function with no written type take the arguments, and give the results, of another that may stand for it. */
export function joinFunctions(scan: FileScan, declaration: Declaration, other: FunctionCode): void {
  const own = scan.functions.get(declaration)?.code;
  const [signature] = declaration.signatures;
  if (!own || !signature || hasWrittenType(declaration)) return;
  addParametersOf(scan, signature, other);
  const { returns } = signature;
  const summaries = [own, other].map(summaryOf);
  const values = summaries.flatMap((each) => each.returns.map(({ value }) => value));
  if (returns?.kind !== "slot" || values.length === 0 || !summaries.every((each) => each.returnsDirectly)) return;
  if (summaries.some((each) => each.mayReturnThis)) return;
  const orUndefined = summaries.some(
    (each) => each.hasBareReturn || !(each.returns.at(-1)?.isCertain || each.alwaysThrows),
  );
  const ranges = values.map((each) => scan.range(each));
  signature.returns = holeSlot(returns.at, { kind: "values", ranges, orUndefined, needsAll: true });
}

/** Lets a signature take the arguments that `code` has beyond it. */
export function addParametersOf(scan: FileScan, { parameters }: Signature, code: FunctionCode): void {
  const more = parameters.some(({ rest }) => rest) ? [] : code.parameters.slice(parameters.length);
  for (const { name, dotDotDotToken } of more) {
    const text = plainName(name);
    if (!text || dotDotDotToken || parameters.some((each) => each.name === text)) break;
    parameters.push({ name: text, type: unwrittenSlot(scan.at(name)), optional: true });
  }
}
