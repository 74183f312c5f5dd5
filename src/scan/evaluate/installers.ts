// `function addLocking(target) { target.lock = … }`: a function that puts members of its own on what it is given. Its
// statements are read like top-level code, with a stand-in for the parameter. Linking gives the members to each argument.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { namesCode } from "../../code/modules.js";
import { originOf, pathOf as pathInCode, positionIn } from "../../code/origins.js";
import { type Binding, bindingOf, isDeclaredIn } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { holeSlot, pathOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type Side, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import { type InstallEffect, RECEIVER } from "../../model/made-members.js";
import type { FunctionOutline } from "../../model/modules.js";
import { isCapitalized } from "../../model/names.js";
import { BOOKKEEPING } from "../../model/well-known.js";
import {
  asAccess,
  assignedValue,
  type FunctionCode,
  isAssignment,
  isFunctionValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { onlyDeclarationOf, subjectOf } from "../idioms/inner-classes.js";
import { methodMadeBy } from "../idioms/made-methods.js";
import { findingsOf } from "../idioms/table.js";
import type { FileScan, ReadFunction } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { classOfFor } from "../state/for-tags.js";
import { exposeLocals } from "../state/places.js";
import { longnameOf } from "../tags/describe.js";
import { isNamedOrUsedAsClass } from "./constructors.js";
import { readClassStatements } from "./inner-classes.js";
import { visitStatements } from "./statements.js";
import { isReadAsWrapper } from "./wrappers.js";
import { conditionOf } from "../made/conditions.js";

/** A statement that sets members on a parameter, on `this`, or on the prototype of one. */
interface Step {
  statement: ts.Statement;
  expression: ts.Expression;
  /** The `part` of `var part = target.part = …`. */
  variable?: Binding;
  /** What the members are set on. */
  holder: ts.Expression;
  target: Binding;
  side: Side;
  /** The member's name, where it is one assignment. */
  name?: string;
  givesCode: boolean;
}

/** What stands for a parameter, or for `this`, while the function's statements are read. */
interface StandIn {
  declaration: Declaration;
  position: number;
  steps: Step[];
}

const installs = fileTable(() => new Map<FunctionCode, StandIn[]>());
const standIns = fileTable(() => new Set<Declaration>());

export const standsForParameter = (scan: FileScan, declaration: Declaration): boolean =>
  standIns(scan).has(declaration);

/** What a function installs. It is asked once the classes are finished, since methods add fields. */
export function installsOf(scan: FileScan, { code, outline: installer }: ReadFunction): InstallEffect[] {
  return (installs(scan).get(code) ?? []).flatMap(({ declaration, position, steps }) =>
    SIDES.flatMap((side): InstallEffect[] => {
      const members = declaration[side].filter(({ name }) => !BOOKKEEPING.has(name));
      const methods = members.flatMap((member) => methodOf(scan, member) ?? []);
      const conditions = members.flatMap(({ name }) => {
        const statements = steps.flatMap((step) => (step.side === side && step.name === name ? step.statement : []));
        const condition = conditionOf(scan, code, steps[0]!.target, statements);
        return condition ? { name, ...condition } : [];
      });
      return members.length > 0
        ? [{ kind: "install", target: { position, side }, members, conditions, installer, methods }]
        : [];
    }),
  );
}

const SIDES = ["statics", "instance"] as const;

export const setsMembers = (code: FunctionCode): boolean => stepsOf(code).length > 0;

/** Most functions that set only data fill a result. They are read once a call shows that they are given an instance. */
export function readInstaller(scan: FileScan, declaration: Declaration, isGivenInstance = false): void {
  if (scan.afterBody) {
    scan.afterBody.push(() => readInstaller(scan, declaration, isGivenInstance));
    return;
  }
  const { code } = scan.functions.get(declaration)!;
  if (installs(scan).has(code) || isReadAsWrapper(scan, code)) return;
  const byTarget = new Map<Binding, Step[]>();
  for (const step of stepsOf(code)) append(byTarget, step.target, step);
  for (const [target, all] of byTarget) {
    if (target.kind === "this" && mayBeConstructor(declaration, code)) continue;
    // Under a class's name, the parameter leads to the owner that the comments name too.
    const steps = all.filter((step) => !isLent(scan, step) && (isCapitalized(target.name) || !namesOwner(scan, step)));
    const isMeant =
      isGivenInstance || steps.some((step) => step.givesCode || step.side === "instance" || isDocumented(scan, step));
    if (isMeant && steps.length > 0) readSteps(scan, code, target, steps);
    else noteFields(scan, declaration, positionIn(code, target), steps);
  }
}

/** Another file may hand the function its `this`, which then has these fields. */
function noteFields(scan: FileScan, declaration: Declaration, position: number | undefined, steps: Step[]): void {
  if (position === undefined) return;
  const fields = steps.flatMap(({ name, holder }) =>
    name === undefined ? [] : { position, name, at: scan.at(holder) },
  );
  update(declaration, { value: { fieldsSet: [...(declaration.value.fieldsSet ?? []), ...fields] } });
}

const mayBeConstructor = ({ kind, name, instance, heritage }: Declaration, code: FunctionCode): boolean =>
  kind !== "function" || instance.length > 0 || heritage.base !== undefined || isNamedOrUsedAsClass(code, name);

const isDocumented = (scan: FileScan, { statement, name }: Step): boolean => scan.docsOf(statement, name).length > 0;

const isLent = (scan: FileScan, { statement }: Step): boolean => scan.hasTagWithin(statement, "lends");

/** A comment that names the member's owner is read as a doclet of its own. */
function namesOwner(scan: FileScan, { statement, expression, name }: Step): boolean {
  // The comment names one member, and `a.x = a.y = …` sets two.
  if (isAssignment(expression) && isAssignment(expression.right)) return false;
  const doclet = scan.docsOf(statement, name).at(-1);
  const path = doclet && longnameOf(doclet, name);
  return path !== undefined && (path.steps.length > 1 || path.module !== undefined);
}

function stepsOf(code: FunctionCode): Step[] {
  return summaryOf(code).openStatements.flatMap((statement) => asStep(statement, code) ?? []);
}

function asStep(statement: ts.Statement, code: FunctionCode): Step | undefined {
  const { binding: variable, value } = (ts.isVariableStatement(statement) && onlyDeclarationOf(statement)) || {};
  const named = value && ts.isExpression(value) ? withoutParentheses(value) : undefined;
  const expression = ts.isExpressionStatement(statement) ? statement.expression : named;
  if (!expression || (named && !isAssignment(named))) return undefined;
  const { holder, name, givesCode = false } = writeIn(expression) ?? {};
  const origin = originOf(holder);
  if (!holder || !origin || origin.root.scope.node !== code) return undefined;
  const { root: target, path } = origin;
  const isGiven = target.kind === "this" || (positionIn(code, target) !== undefined && changesOf(target).length === 0);
  if (!isGiven || path.length > 1 || (path.length === 1 && path[0] !== "prototype")) return undefined;
  return {
    statement,
    expression,
    variable,
    holder,
    target,
    side: path.length > 0 ? "instance" : "statics",
    name,
    givesCode,
  };
}

/** `holder.name = …`, `Object.assign(holder, { … })`, `Object.defineProperty(holder, "name", …)` */
function writeIn(node: ts.Expression): Pick<Step, "holder" | "name" | "givesCode"> | undefined {
  if (isAssignment(node)) {
    const access = asAccess(node.left);
    const value = assignedValue(node);
    const isMember = access && access.name !== "prototype" && access.name !== "__proto__";
    return isMember ? { ...access, givesCode: isCode(value) } : undefined;
  }
  for (const found of findingsOf(node)) {
    const listsMembers =
      (found.kind === "copy" && found.sources.length > 0 && found.sources.every(ts.isObjectLiteralExpression)) ||
      (found.kind === "descriptors" && ts.isObjectLiteralExpression(found.descriptors)) ||
      ((found.kind === "descriptor" || found.kind === "getter") && ts.isStringLiteralLike(found.key));
    if (listsMembers) return { holder: found.target, givesCode: true };
  }
  return undefined;
}

const isCode = (value: ts.Expression): boolean =>
  isFunctionValue(value) || ts.isClassExpression(value) || namesCode(value) || methodMadeBy(value) !== undefined;

function readSteps(scan: FileScan, code: FunctionCode, target: Binding, steps: Step[]): void {
  const at = scan.at(steps[0]!.holder);
  const standIn = createDeclaration("alias", target.name, at, {
    target: pathOf(target.name),
    naming: { anonymous: true },
  });
  standIns(scan).add(standIn);
  append(installs(scan), code, { declaration: standIn, position: positionIn(code, target) ?? RECEIVER, steps });
  exposeLocals(scan, code);
  for (const { holder, side } of steps) {
    const { root, path } = pathInCode(holder)!;
    scan.places.declare(root, { declaration: standIn, side: path.length > 0 ? "statics" : side });
  }
  if (steps.some((step) => installsLocal(step, code))) readClassStatements(scan, summaryOf(code));
  visitStatements(scan, statementsToRead(code, target, steps));
  for (const side of SIDES) {
    for (const member of standIn[side]) {
      joinValues(
        scan,
        member,
        steps.filter((step) => step.side === side && step.name === member.name),
      );
    }
  }
}

/** `target.Part = Part`, where the function itself declares that. */
function installsLocal({ expression }: Step, code: FunctionCode): boolean {
  const value = bindingOf(assignedValue(expression));
  return value !== undefined && value.kind !== "parameter" && isDeclaredIn(value, code);
}

/** Data that the function sets in several places, as in the branches of a test, may be any of those values. */
function joinValues(scan: FileScan, member: Declaration, steps: Step[]): void {
  const values = steps.map(({ expression }) => assignedValue(expression));
  if (values.length < 2 || values.every(isFunctionValue) || member.comment.exists) return;
  becomeVariable(member, holeSlot(member.at, { kind: "values", ranges: values.map((each) => scan.range(each)) }));
  update(member, { statics: [], signatures: [], target: undefined });
}

/** The steps, and what builds on the members that they set: `target.Part.prototype.size = …` */
function statementsToRead(code: FunctionCode, target: Binding, steps: Step[]): ts.Statement[] {
  const own = new Set<ts.Statement>(steps.map(({ statement }) => statement));
  const names = new Set(steps.map(({ name }) => name));
  return summaryOf(code).openStatements.filter((statement) => {
    if (own.has(statement)) return true;
    const subject = subjectOf(statement);
    if (subject?.path.length && steps.some(({ variable }) => variable === subject.root)) return true;
    if (!ts.isExpressionStatement(statement) || subject?.root !== target) return false;
    const [member, ...below] = subject.path.slice(subject.path[0] === "prototype" ? 1 : 0);
    const isOnMember = below.length > 0 || !isAssignment(statement.expression);
    return member !== undefined && isOnMember && names.has(member);
  });
}

function methodOf(scan: FileScan, member: Declaration): FunctionOutline | undefined {
  const read = scan.functions.get(member);
  return read && !ts.isArrowFunction(read.code) ? read.outline : undefined;
}

/**
 * Where no call can be followed, the parameter's name is all that tells which class is meant. A comment on a member of
 * its prototype vouches for that. For the others, linking looks for more proof.
 */
export function addMembersByName(scan: FileScan): void {
  for (const standIn of standIns(scan)) {
    const isClassName = isCapitalized(standIn.name);
    for (const side of SIDES) {
      for (const member of standIn[side]) {
        const isGuess = member.naming.longnames === undefined;
        const isVouchedFor = isClassName ? !isGuess : side === "instance" && member.comment.exists === true;
        if (!isClassName && !isVouchedFor) {
          addForClass(scan, standIn, member);
          continue;
        }
        scan.module.additions.push({ owner: pathOf(standIn.name), side, member, viaParameter: !isVouchedFor, isGuess });
      }
    }
  }
}

/** Under YUIDoc's `@for`, a documented member is that class's. A parameter of another name is its prototype. */
function addForClass(scan: FileScan, standIn: Declaration, member: Declaration): void {
  const owner = member.comment.exists ? classOfFor(scan, member.at.offset) : undefined;
  if (!owner || member.kind === "class") return;
  const side = owner.steps.at(-1)?.name === standIn.name ? "statics" : "instance";
  scan.module.additions.push({ owner, side, member, isGuess: true });
}
