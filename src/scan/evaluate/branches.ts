// `if (isNative) module.exports = a; else module.exports = b`. As everywhere, each branch is taken to run, so the module
// has the members of both.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds, within } from "../../code/lists.js";
import { asRequire } from "../../code/modules.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { holeSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import type { StarExport } from "../../model/modules.js";
import { isEmptyLiteral, isNullish, withoutParentheses } from "../../syntax/nodes.js";
import { originalOf, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { foreignPath } from "../state/places.js";
import { addMembersOf } from "./objects.js";
import { firstValueGivenTo } from "./reassigned.js";
import { alwaysFollows, joinFunctions } from "./replacing.js";

/** A value of `module.exports`, and what it has been read as. */
interface Branch {
  value: ts.Expression;
  declaration: Declaration;
}

const branches = fileTable((): Branch[] => []);

/** Joins what `value` has just made of `module.exports` with what another branch made of it. */
export function joinBranches(scan: FileScan, value: ts.Expression): void {
  const earlier = branches(scan).at(-1);
  const later = { value, declaration: scan.exports };
  const isOtherBranch = earlier && !overrules(scan, value, earlier.value);
  // A wrapper may set the exports, and return them to be set again.
  const isApart = isOtherBranch && earlier.value.end <= value.pos && wholeOf(earlier) !== wholeOf(later);
  if (!isApart) scan.module.alternatives = modulesToChooseFrom(scan, value);
  const kept = isApart ? join(scan, earlier, later) : later;
  if (!isApart) scan.module.choices = undefined;
  else if (kept === later) {
    const values = scan.module.choices?.values ?? [wholeOf(earlier)];
    scan.module.choices = { values: [...values, wholeOf(later)], at: scan.at(value) };
  }
  scan.exports = kept.declaration;
  branches(scan).push(kept);
}

/** Whether the later assignment runs whenever the earlier one has. */
function overrules(scan: FileScan, later: ts.Node, earlier: ts.Node): boolean {
  const exits = within(scan.places.file.lists.exits, { pos: earlier.end, end: later.pos });
  const leavesBetween = exits.some(
    (each) => !ts.isThrowStatement(each) && functionAround(each) === functionAround(later),
  );
  return alwaysFollows(later, earlier) && !leavesBetween;
}

/** `isNative ? require("./a") : require("./b")`, or a variable that is given each of those. */
function modulesToChooseFrom(scan: FileScan, value: ts.Expression): StarExport[] | undefined {
  const choices = choicesOf(withoutParentheses(value));
  const modules = choices.flatMap((choice) => {
    const specifier = asRequire(withoutParentheses(choice))?.from?.specifier;
    return specifier === undefined ? [] : { specifier, at: scan.at(choice) };
  });
  if (modules.length < 2 || modules.length < choices.length) return undefined;
  const lastCertain = choices.findLastIndex((choice) => isAssignedOnTheWayTo(value, choice));
  return modules.slice(Math.max(lastCertain, 0));
}

/** `name = choice;` as an earlier statement of a block around `use`. */
function isAssignedOnTheWayTo(use: ts.Node, choice: ts.Node): boolean {
  const statement = choice.parent.parent;
  return ts.isExpressionStatement(statement) && statement.end <= use.pos && holdsAsBlock(statement.parent, use);
}

const holdsAsBlock = (node: ts.Node, inner: ts.Node): boolean =>
  (ts.isBlock(node) || ts.isSourceFile(node)) && holds(node, inner);

function choicesOf(node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const variable = bindingOf(node);
  const values = variable ? changesOf(variable).flatMap(({ value }) => value ?? []) : [];
  return values.filter((value) => !isNullish(value));
}

const wholeOf = ({ declaration }: Branch): Declaration => originalOf(declaration);

function specifierOf(branch: Branch): string | undefined {
  const path = foreignPath(wholeOf(branch));
  return path?.steps.length === 0 ? path.from?.specifier : undefined;
}

/** Returns the branch that now stands for both. */
function join(scan: FileScan, earlier: Branch, later: Branch): Branch {
  const value = withoutParentheses(later.value);
  if (isNullish(value) || isEmptyLiteral(value)) return earlier;
  const specifier = specifierOf(earlier);
  const other = specifierOf(later);
  if (specifier !== undefined && other !== undefined) {
    scan.module.alternatives ??= [{ specifier, at: scan.at(earlier.value) }];
    scan.module.alternatives.push({ specifier: other, at: scan.at(value) });
  } else if (wholeOf(later).kind !== "object") joinValues(scan, wholeOf(later), wholeOf(earlier));
  else if (specifier !== undefined) addMembersOf(scan, placeOf(wholeOf(later)), earlier.value);
  else if (wholeOf(earlier).kind === "object") joinObjects(scan, wholeOf(later), earlier);
  return later;
}

function joinObjects(scan: FileScan, object: Declaration, earlier: Branch): void {
  const other = wholeOf(earlier);
  const lacking: Declaration[] = [];
  for (const member of other.statics) {
    const namesake = scan.members.value(object.statics, member.name);
    if (namesake) joinValues(scan, namesake, member);
    else lacking.push(member);
  }
  if (!other.naming.anonymous) return addMembersOf(scan, placeOf(object), earlier.value);
  // No code can name that object again, so its members move.
  object.statics.push(...lacking);
  other.statics = other.statics.filter((each) => !lacking.includes(each));
}

function joinValues(scan: FileScan, kept: Declaration, other: Declaration): void {
  const code = scan.functions.get(other)?.code;
  if (code && kept.kind === "function") return joinFunctions(scan, kept, code);
  if (kept.kind !== "variable" || hasWrittenType(kept) || other.kind !== "variable") return;
  const values = [other, kept].flatMap((each) => firstValueGivenTo(scan, each) ?? []);
  if (values.length < 2) return;
  becomeVariable(kept, holeSlot(kept.at, { kind: "values", ranges: values.map((each) => scan.range(each)) }));
}
