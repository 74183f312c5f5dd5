// Functions, methods and accessors that have code of their own.
import { ts } from "ts-morph";
import { originOf } from "../../code/origins.js";
import { summaryOf } from "../../code/summary.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { typeOfDeclared, unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import { becomeAccessor, becomeClass, becomeFunction } from "../../model/kinds.js";
import type { Range } from "../../model/source.js";
import type { Signature, Slot } from "../../model/types.js";
import { noteConversion, noteFlow, noteReturnedValues } from "../flow/index.js";
import { type FunctionCode, hasModifier, isAssignment } from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";
import { describe } from "../tags/describe.js";
import { signaturesOf } from "../tags/signatures.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { describeClass, hasClassTag } from "./classes.js";
import { noteConstructor } from "./constructors.js";
import { noteInnerClasses } from "./inner-classes.js";
import { readInstaller } from "./installers.js";
import { noteOwnMethod } from "./registries.js";
import { noteMethod } from "./this-members.js";
import type { Definition } from "./values.js";

export function defineFunction(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  { docs, owner }: Definition,
): void {
  const doclet = docs.at(-1);
  const mayConstruct = !ts.isMethodDeclaration(code) && !ts.isArrowFunction(code);
  const { signatures, outline } = signaturesOf(scan, docs, code);
  noteFlow(scan, code, outline);
  const read = { code, outline, doclet };
  becomeFunction(declaration, signatures);
  scan.functions.set(declaration, read);
  if (mayConstruct) noteConstructor(scan, declaration, read);
  if (owner?.side === "statics") {
    noteOwnerAsResult(scan, signatures[0]!, code, owner.declaration);
    noteOwnMethod(scan, code, owner.declaration);
  }
  if (mayConstruct && hasClassTag(doclet)) {
    becomeClass(declaration);
    describeClass(scan, declaration, doclet);
  } else if (owner?.side === "instance") {
    noteMethod(scan, owner, read);
  } else {
    noteInnerClasses(scan, { declaration, code, outline });
    if (scan.afterBody) readInstaller(scan, declaration);
  }
}

/** A function whose whole signature a `@type` gives. Linking finds that signature. */
export function describeTypedFunction(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  { owner, variable }: Definition,
): void {
  const isOnPrototype = owner?.side === "instance" && !variable && !isOnThis(code);
  const isMethod = ts.isMethodDeclaration(code) || isOnPrototype;
  const isAsync = hasModifier(code, ts.SyntaxKind.AsyncKeyword) && !code.asteriskToken;
  update(declaration, { value: { typedFunction: { isMethod, isAsync } } });
  if (isMethod) noteMethod(scan, owner, { code });
}

/** `this.draw = function () {}` */
const isOnThis = ({ parent }: FunctionCode): boolean =>
  isAssignment(parent) && originOf(parent.left)?.root.kind === "this";

/** `chart.size = function (size) { …; return chart; }`. The compiler cannot write a type that holds itself. */
function noteOwnerAsResult(scan: FileScan, signature: Signature, code: FunctionCode, owner: Declaration): void {
  const variable = owner.kind === "class" ? undefined : scan.places.variableFor(owner, code);
  if (!variable) return;
  const summary = summaryOf(code);
  const { returns: result, code: facts } = signature;
  const alwaysReturns = summary.returnsDirectly && summary.returns.at(-1)?.isCertain && !summary.hasBareReturn;
  if (result?.kind === "slot" && result.hole && alwaysReturns && summary.returnedBinding === variable) {
    Object.assign(result, { hole: undefined, type: typeOfDeclared(owner) });
  }
  const given = facts?.split?.given;
  const isOwner = ({ start, end }: Range): boolean =>
    variable.references.some((each) => each.end === end && scan.at(each).offset === start);
  if (given && !given.orUndefined && given.values.every(isOwner)) given.kind = "this";
}

/** Reads a getter or a setter into the one declaration that the pair makes. */
export function defineAccessor(
  scan: FileScan,
  declaration: Declaration,
  role: "get" | "set",
  code: FunctionCode,
  { docs, owner }: Definition,
): void {
  const doclet = docs.at(-1);
  scan.claim(docs);
  // A private setter leaves a public getter to be read.
  const hasPublicGetter = role === "set" && declaration.kind === "accessor" && !declaration.privacy.access;
  if (hasPublicGetter && findTag(doclet, "private", "ignore")) return noteMethod(scan, owner, { code });
  if (declaration.kind !== "accessor") describe(declaration, doclet);
  else if (role === "set") describeLaterSetter(declaration, doclet);
  else describeLaterGetter(declaration, doclet);
  becomeAccessor(declaration);

  const { outline } = signaturesOf(scan, docs.slice(-1), code);
  noteFlow(scan, code, outline);
  const signature = outline.signatures.at(-1)!;
  noteMethod(scan, owner, { code, outline });
  const written = slotOf(scan, typeTag(doclet));
  if (role === "set") {
    typeSetter(declaration, signature, written);
    if (!scan.module.hasCheckComment) noteConversion(code, declaration.setter!);
  } else {
    if (written) written.ifLost = { kind: "result", extent: scan.range(code) };
    if (written) noteReturnedValues(scan, code, written);
    typeGetter(declaration, signature, written, findTag(doclet, "returns") !== undefined);
  }
  shareAccessorType(declaration);
}

/** The getter keeps its text and its access. */
function describeLaterSetter(accessor: Declaration, doclet: Doclet | undefined): void {
  const { doc, privacy } = accessor;
  accessor.doc = undefined;
  describe(accessor, doclet);
  const isSetterProtected = !privacy.access && accessor.privacy.access === "protected";
  if (isSetterProtected) update(accessor, { privacy: { access: undefined }, asMember: { isSetterProtected } });
  if (doc) update(accessor, { doc, asMember: { setterDoc: accessor.doc } });
}

/** The setter's comment serves for both only if the getter has none. */
function describeLaterGetter(accessor: Declaration, doclet: Doclet | undefined): void {
  if (!doclet) return;
  const { doc: setterDoc, privacy: ofSetter } = accessor;
  update(accessor, { privacy: { access: undefined, ignored: false } });
  describe(accessor, doclet);
  if (accessor.doc !== setterDoc) update(accessor, { asMember: { setterDoc } });
  if (accessor.privacy.access || accessor.privacy.ignored) return;
  if (ofSetter.access === "private" || ofSetter.ignored) accessor.readonly = true;
  else if (ofSetter.access === "protected") update(accessor, { asMember: { isSetterProtected: true } });
}

function typeGetter(
  accessor: Declaration,
  signature: Signature,
  written: Slot | undefined,
  hasResultTag: boolean,
): void {
  signature.returns = written ?? signature.returns;
  accessor.type = signature.returns as Slot;
  // The words of `@returns` describe a getter that has no others.
  const result = hasResultTag ? signature.doc?.tags.find(({ name }) => name === "returns") : undefined;
  if (result && !accessor.doc?.text) accessor.doc = { text: result.text, tags: accessor.doc?.tags ?? [] };
}

function typeSetter(accessor: Declaration, { parameters: [parameter] }: Signature, written: Slot | undefined): void {
  if (parameter && written) parameter.type = written;
  accessor.setter = (parameter?.type as Slot | undefined) ?? unwrittenSlot(accessor.at);
}

/** A type written on one of the pair is the other's too. An inferred one is not that of a setter that converts. */
function shareAccessorType(declaration: Declaration): void {
  const { type, setter } = declaration;
  if (!type || !setter) return;
  if (setter.flow?.kind === "converted" && type.origin !== "written") return;
  if (setter.origin !== "written") declaration.setter = type;
  else if (type.origin !== "written") declaration.type = setter;
}
