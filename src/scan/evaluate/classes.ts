// Classes that are written with `class`, and what any class takes from its tags.
import { ts } from "ts-morph";
import { noteFlow } from "../flow/index.js";
import { baseExpressionOf } from "../../code/mixins.js";
import { bindingOf, scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type Use, usesOf } from "../../code/uses.js";
import { type Doclet, docOf, findTag } from "../../doclet/index.js";
import { bare, declaredType, holeSlot, inferredSlot, isKeyword, writtenSlot } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { becomeClass } from "../../model/kinds.js";
import type { Signature, Slot } from "../../model/types.js";
import { type FunctionCode, hasModifier, plainName } from "../../syntax/nodes.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace, prototypeAliases } from "../state/places.js";
import { describe, heritageSlots, propertiesOf } from "../tags/describe.js";
import { signatureFromTags, signaturesOf } from "../tags/signatures.js";
import { isBareFunction, isBareObject } from "../tags/tag-types.js";
import { typeParametersOf } from "../tags/type-parameters.js";
import { unwrap } from "./casts.js";
import { noteConstructor, noteRecord } from "./constructors.js";
import { nameOwnClass } from "./inner-classes.js";
import { addMember } from "./members.js";
import { fillNullFields } from "./placeholders.js";
import { withoutRepeats } from "./repeats.js";
import { visitStatements } from "./statements.js";
import { addStaticThisMembers, noteMethod } from "./this-members.js";
import type { Definition } from "./values.js";

export function hasClassTag(doclet: Doclet | undefined): boolean {
  return (
    findTag(doclet, "class", "interface", "classdesc", "constructs") !== undefined ||
    findTag(doclet, "kind")?.subject === "class"
  );
}

/** The tags that a class takes, however its code is written. */
export function describeClass(scan: FileScan, declaration: Declaration, doclet: Doclet | undefined): void {
  const [base, ...furtherBases] = heritageSlots(scan, doclet, "augments");
  becomeClass(declaration);
  declaration.typeParameters = typeParametersOf(scan, doclet);
  if (findTag(doclet, "interface")?.written === "record") noteRecord(scan, declaration);
  declaration.heritage.implements.push(...heritageSlots(scan, doclet, "implements"));
  declaration.heritage.mixes.push(...furtherBases, ...heritageSlots(scan, doclet, "mixes"));
  addProperties(scan, declaration, doclet);
  const inCode = declaration.heritage.base && bare(declaration.heritage.base);
  if (base) update(declaration, { heritage: { base } });
  if (inCode?.kind === "declared") extend(scan, declaration, placeOf(inCode.declaration), declaration.at.offset);
}

function addProperties(scan: FileScan, { instance }: Declaration, doclet: Doclet | undefined): void {
  instance.push(...propertiesOf(scan, doclet).filter(({ name }) => !scan.members.value(instance, name)));
}

/** The code names the base, and `@extends` adds the type arguments. */
export function extend(scan: FileScan, declaration: Declaration, { declaration: base }: Place, offset: number): void {
  const tagged = declaration.heritage.base?.origin === "written" ? declaration.heritage.base : undefined;
  const written = tagged && bare(tagged);
  const type = declaredType(base, written && "args" in written ? written.args : []);
  // A variable may hold anything, so the tag knows better.
  const isUnknown = base.kind === "variable" && base.type?.hole && !scan.pending.has(base);
  if (isUnknown && written?.kind === "name") base.type!.type = { ...written, args: [], query: true };
  update(declaration, { heritage: { base: tagged ? { ...tagged, type } : writtenSlot(scan.at(offset), type) } });
}

/** Links the prototypes alone, which passes on no static member. */
export function extendPrototype(scan: FileScan, declaration: Declaration, base: Place, offset: number): void {
  extend(scan, declaration, base, offset);
  update(declaration, { heritage: { inheritsStatics: declaration.heritage.inheritsStatics ?? false } });
}

/** `X.fn = X.prototype`: what is put on `member` from now on is put on the prototype. */
export function namePrototype(scan: FileScan, member: Declaration, prototype: Place): void {
  prototypeAliases(scan).set(member, prototype);
  scan.pending.delete(member);
  member.type = inferredSlot(member.at, declaredType(prototype.declaration));
}

/** `class X extends expression`. TypeScript takes only a name there, so anything else is given one. */
export function extendExpression(scan: FileScan, declaration: Declaration, expression: ts.Expression): void {
  if (expression.kind === ts.SyntaxKind.NullKeyword) return;
  const cast = castOfBase(scan, declaration, expression);
  const base =
    (cast ? undefined : findPlace(scan, expression)) ?? declareBase(scan, declaration.name, expression, cast);
  extend(scan, declaration, base, expression.getStart(scan.source));
}

/** A cast counts unless it only silences the checker, or `@extends` says more. One in a function is left to inference. */
function castOfBase(scan: FileScan, { heritage }: Declaration, expression: ts.Expression): Slot | undefined {
  if (!ts.isParenthesizedExpression(expression) || heritage.base || !scan.afterBody) return undefined;
  const { cast } = unwrap(scan, expression, []);
  return cast && !isKeyword(cast, "any") && !isBareFunction(cast) && !isBareObject(cast) ? cast : undefined;
}

function declareBase(scan: FileScan, subclassName: string, expression: ts.Expression, cast?: Slot): Place {
  const type = cast ?? holeSlot(scan.at(expression), { kind: "values", ranges: [scan.range(expression)] });
  const fields = { naming: { anonymous: true, subclassName }, readonly: true, type };
  return placeOf(scan.declare("variable", `${subclassName}_base`, expression, fields));
}

const isStatic = (member: ts.Node): boolean => hasModifier(member, ts.SyntaxKind.StaticKeyword);

export function defineClass(
  scan: FileScan,
  declaration: Declaration,
  code: ts.ClassLikeDeclaration,
  { docs }: Definition,
): void {
  const doclet = docs.at(-1);
  const hasPrivateNames = code.members.some(({ name }) => name && ts.isPrivateIdentifier(name));
  update(declaration, { asClass: { form: "modern", hasPrivateNames } });
  describeClass(scan, declaration, doclet);
  const base = baseExpressionOf(code);
  if (base) extendExpression(scan, declaration, base);
  if (ts.isClassExpression(code) && code.name) bindOwnName(scan, declaration, code.name);

  for (const member of withoutRepeats(scan, code.members)) {
    if (ts.isConstructorDeclaration(member)) readConstructor(scan, declaration, member, doclet);
    else if (ts.isClassStaticBlockDeclaration(member)) readStaticBlock(scan, declaration, member);
    else if (member.name) readMember(scan, declaration, member, member.name);
  }
  fillNullFields(scan, code);
  if (ts.isClassExpression(code)) nameOwnClass(scan, declaration, code);
  addStaticThisMembers(scan, declaration, code.members.filter(ts.isMethodDeclaration).filter(isStatic));
  if (declaration.signatures.length === 0 && findTag(doclet, "param")) {
    declaration.signatures = [constructorFromTags(scan, doclet!)];
  }
}

/** In `const A = class B {}`, the code and the comments in the body may say B. */
function bindOwnName(scan: FileScan, declaration: Declaration, name: ts.Identifier): void {
  const isNew = name.text !== declaration.name && !scan.places.named(name.text, name);
  if (isNew) scan.declare("alias", name.text, name, { target: declaration, naming: { nested: true } });
  scan.places.declare(bindingOf(name)!, placeOf(declaration));
}

function readConstructor(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  ofClass: Doclet | undefined,
): void {
  const own = scan.docsOf(code, "constructor");
  // Classic JSDoc puts a constructor's tags on its class.
  const tags = ofClass?.tags.filter(({ name }) => name === "param") ?? [];
  const usesClassTags = tags.length > 0 && !own.some((each) => findTag(each, "param"));
  defineConstructor(scan, declaration, code, usesClassTags ? [{ ...ofClass!, description: "", tags }] : own, own);
}

function readStaticBlock(scan: FileScan, declaration: Declaration, block: ts.ClassStaticBlockDeclaration): void {
  scan.places.declare(scopeOf(block).lookUp("this"), placeOf(declaration));
  const mayAddMembers = (each: ts.Statement): boolean =>
    ts.isExpressionStatement(each) || ts.isIterationStatement(each, false);
  visitStatements(scan, block.body.statements.filter(mayAddMembers));
}

function readMember(scan: FileScan, declaration: Declaration, member: ts.ClassElement, name: ts.PropertyName): void {
  const owner: Place = { declaration, side: isStatic(member) ? "statics" : "instance" };
  const field = ts.isPropertyDeclaration(member) ? member : undefined;
  const docs = scan.docsOf(member, plainName(name));
  addMember(scan, name, { owner, docs, value: field ? field.initializer : member, variable: field });
  // A static field is the one thing in a class body that a loop over keys finds.
  const declared =
    field && isStatic(member) ? undefined : scan.members.value(declaration[owner.side], plainName(name) ?? "");
  if (declared) update(declared, { asMember: { isInClassBody: true } });
  if (ts.isPrivateIdentifier(name) && ts.isMethodDeclaration(member)) noteMethod(scan, owner, { code: member });
}

/** A `constructor`, or the member that `@constructs` marks. `docs` give its signatures, and `own` stand above it. */
export function defineConstructor(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  docs: Doclet[],
  own: Doclet[] = docs,
): void {
  const { signatures, outline } = signaturesOf(scan, docs, code);
  noteFlow(scan, code, outline);
  const doclet = own.at(-1);
  scan.claim(own);
  becomeClass(declaration);
  declaration.signatures = signatures;
  noteConstructor(scan, declaration, { code, outline });
  if (!declaration.typeParameters.length) declaration.typeParameters = signatures[0]!.typeParameters;
  if (findTag(doclet, "hideconstructor")) update(declaration, { asClass: { hidesConstructor: true } });
  if (!ts.isConstructorDeclaration(code)) {
    if (!declaration.doc) describe(declaration, doclet);
    const base = declaration.heritage.base ?? heritageSlots(scan, doclet, "augments")[0];
    update(declaration, { heritage: { base } });
    return;
  }
  addProperties(scan, declaration, doclet);
  const takesBaseArguments = !findTag(docs.at(-1), "param") && passesArgumentsOn(code);
  if (takesBaseArguments || findTag(doclet, "inheritdoc", "override"))
    update(declaration, { comment: { inherits: true } });
  const limit = findTag(doclet, "private", "protected")?.name as "private" | "protected" | undefined;
  if (limit) update(declaration, { asClass: { constructorAccess: limit } });
}

/** `constructor(...args) { super(...args) }`, `constructor() { super(...arguments) }` */
function passesArgumentsOn(code: FunctionCode): boolean {
  const summary = summaryOf(code);
  const [first] = code.parameters;
  if (first && !first.dotDotDotToken) return false;
  return usesOf(first ? summary.parameters[0] : summary.argumentsObject).some(isSpreadIntoSuper);
}

function isSpreadIntoSuper(use: Use): boolean {
  if (use.role !== "spread" || !ts.isCallExpression(use.into)) return false;
  return use.into.expression.kind === ts.SyntaxKind.SuperKeyword && use.into.arguments.length === 1;
}

export function constructorFromTags(scan: FileScan, doclet: Doclet): Signature {
  const signature = signatureFromTags(scan, doclet);
  return { ...signature, doc: docOf("", signature.doc?.tags.filter(({ name }) => name === "param") ?? []) };
}
