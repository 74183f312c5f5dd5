// The last step for classes: which functions are constructors, and what they put on `this`.
import { ts } from "ts-morph";
import { findPlace, isOfProject } from "../state/places.js";
import { isBareFunction, isBuiltInValue, slotOf } from "../tags/tag-types.js";
import { STANDARD_OBJECTS } from "../../model/well-known.js";
import { guardsOf } from "../../code/guards.js";
import { anyWithin, holds } from "../../code/lists.js";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { type Write, writesToThis } from "../../code/writes.js";
import { docOf, findTag } from "../../doclet/index.js";
import { isKeyword, simpleName, unionMembers } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import { isCapitalized } from "../../model/names.js";
import { type FunctionCode, plainName, withoutParentheses } from "../../syntax/nodes.js";
import type { FileScan, ReadFunction } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { describeClass, extendPrototype } from "./classes.js";
import { extendMadeClasses } from "./made-classes.js";
import { addThisMembers, methodsByClass } from "./this-members.js";
import { openResultOf } from "./factories.js";
import { setsMembers } from "./installers.js";
import { isReadAsWrapper } from "./wrappers.js";
import { makesObjectWithMethods } from "../idioms/factories.js";
import { originalOf, placeOf } from "../state/binding-places.js";

/** The code of each function that is a constructor, or may turn out to be one. */
const constructors = fileTable(() => new Map<Declaration, ReadFunction>());
/** Classes whose `this.x = …` have been read. */
const finished = fileTable(() => new Set<Declaration>());
/** Closure's `@record` classes. */
const records = fileTable((): Declaration[] => []);

export function noteConstructor(scan: FileScan, declaration: Declaration, read: ReadFunction): void {
  constructors(scan).set(declaration, read);
}

export function noteRecord(scan: FileScan, declaration: Declaration): void {
  records(scan).push(declaration);
}

/** Says that a class has all its members. */
export function noteFinished(scan: FileScan, declaration: Declaration): void {
  finished(scan).add(declaration);
}

/** `function Zip() { return { read() {} }; }` gives the same with `new` as without, and is most likely used so. */
export function adoptObjectMakers(scan: FileScan): void {
  const whole = originalOf(scan.exports);
  for (const [declaration, { code, doclet }] of constructors(scan)) {
    const isNamelessModule = declaration === whole && declaration.naming.anonymous === true;
    const result = openResultOf(declaration);
    if (!result || isBareFunction(result) || isReadAsWrapper(scan, code)) continue;
    if (!isNamelessModule && !isNamedOrUsedAsClass(code, declaration.name)) continue;
    if (makesObjectWithMethods(summaryOf(code)) && !setsMembers(code)) describeClass(scan, declaration, doclet);
  }
}

export function finishClasses(scan: FileScan): void {
  extendMadeClasses(scan);
  // Reading a constructor may find more of them, and a Map's loop sees what is added to it.
  for (const [declaration, read] of constructors(scan)) {
    if (finished(scan).has(declaration)) continue;
    if (declaration.kind === "function" && isConstructor(declaration, read))
      describeClass(scan, declaration, read.doclet);
    if (declaration.kind !== "class") continue;
    if (!ts.isConstructorDeclaration(read.code)) {
      adoptAsConstructor(declaration, read);
      takeResultOfFactory(scan, declaration, read);
    }
    finish(scan, declaration, read.code);
  }
  for (const declaration of methodsByClass(scan).keys()) {
    const isUntyped = declaration.kind === "variable" && declaration.type?.origin !== "written";
    if (isUntyped) describeClass(scan, declaration, undefined);
    if (!finished(scan).has(declaration)) finish(scan, declaration, undefined);
  }
  // To Closure, a record's member that may be undefined may be left out.
  for (const member of records(scan).flatMap(({ instance }) => instance)) {
    member.optional ||= member.type && unionMembers(member.type).some((each) => isKeyword(each, "undefined"));
  }
}

function finish(scan: FileScan, declaration: Declaration, constructor: FunctionCode | undefined): void {
  noteFinished(scan, declaration);
  addThisMembers(scan, declaration, constructor);
}

function isConstructor({ name, instance, heritage }: Declaration, { code, doclet, outline }: ReadFunction): boolean {
  if (instance.length > 0 || heritage.base || heritage.mixes.length > 0) return true;
  // A method's own name is only for stack traces: `handler: function MouseHandler() {}`
  if (outline?.instanceOf && !isCapitalized(name)) return false;
  if (findTag(doclet, "this", "returns") || !isNamedOrUsedAsClass(code, name)) return false;
  return findTag(doclet, "augments") !== undefined || writesToThis(code).some(setsOwnField);
}

/** `Shape`, `_Date`, or a function that its file calls with `new`. */
export function isNamedOrUsedAsClass(code: FunctionCode, name: string): boolean {
  if (isCapitalized((plainName(code.name) ?? name).replace(/^_+/, ""))) return true;
  const binding = bindingOf(ts.isVariableDeclaration(code.parent) ? code.parent.name : code.name);
  return (binding?.references ?? []).some((each) => ts.isNewExpression(each.parent) && each.parent.expression === each);
}

const setsOwnField = (write: Write): boolean =>
  write.kind === "assignment" && write.within === undefined && !write.isNested;

function adoptAsConstructor(declaration: Declaration, { code, outline, doclet }: ReadFunction): void {
  if (outline) outline.instanceOf = declaration;
  // Only a tag names its base, so no code passes static members on.
  const { base, inheritsStatics = false } = declaration.heritage;
  if (base?.type.kind === "name") update(declaration, { heritage: { inheritsStatics } });
  // The comment describes the class, and its `@param` tags the constructor.
  for (const signature of doclet ? declaration.signatures : []) {
    signature.doc = docOf("", signature.doc?.tags.filter(({ name }) => name === "param") ?? []);
  }
  update(declaration, { asClass: { callable: worksWithoutNew(summaryOf(code)) } });
}

/** A factory under `@constructor` gives what its `@returns` says, with `new` or without. */
function takeResultOfFactory(scan: FileScan, declaration: Declaration, { code, doclet }: ReadFunction): void {
  const { name, instance, heritage } = declaration;
  if (instance.length > 0 || heritage.base || !isFactory(summaryOf(code))) return;
  const result = slotOf(scan, findTag(doclet, "returns"));
  const { onlyReturn } = summaryOf(code);
  const other = !result && onlyReturn ? classMadeBy(scan, onlyReturn.value) : undefined;
  if (other && other !== declaration) extendPrototype(scan, declaration, placeOf(other), declaration.at.offset);
  const made = result && simpleName(result);
  if (made && made !== name && isCapitalized(made) && !STANDARD_OBJECTS.has(made) && !isBuiltInValue(result.type))
    heritage.mixes.push(result);
}

/** The project's class that `new Other()` names. */
function classMadeBy(scan: FileScan, value: ts.Expression): Declaration | undefined {
  if (!ts.isNewExpression(value)) return undefined;
  const made = findPlace(scan, value.expression)?.declaration;
  const isOwn = made !== undefined && (scan.functions.has(made) || made.kind === "class");
  return isOwn || isOfProject(scan, value.expression) ? made : undefined;
}

const isFactory = ({ returns, usesThis }: Summary): boolean => returns.at(-1)?.isLast === true && !usesThis;

/** It makes a result of its own and ignores `this`, or has `if (!(this instanceof A)) return new A()`. */
function worksWithoutNew(summary: Summary): boolean {
  if (isFactory(summary)) return true;
  return summary.returns.some(({ value }) => {
    return constructs(value) && guardsOf(value).some(({ condition }) => asksForNew(summary, condition));
  });
}

/** `return new A()`, `return new A().start()` */
function constructs(value: ts.Expression): boolean {
  let node = withoutParentheses(value);
  if (ts.isConditionalExpression(node)) return constructs(node.whenTrue) || constructs(node.whenFalse);
  while (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) node = withoutParentheses(node.expression);
  return ts.isNewExpression(node);
}

/** `this instanceof A`, `new.target` */
function asksForNew({ lists, thisUses }: Summary, condition: ts.Expression): boolean {
  if (anyWithin(lists.newTargets, condition)) return true;
  return thisUses.some((use) => use.role === "tested" && use.test.asks === "instance" && holds(condition, use.node));
}
