import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { typeOfDeclared, unwrittenSlot } from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import { becomeAccessor, becomeClass, becomeFunction } from "../../model/kinds.js";
import type { Signature, Slot } from "../../model/types.js";
import { returnsName } from "../idioms/factories.js";
import { describeClass, hasClassTag } from "./classes.js";
import { describe } from "../tags/describe.js";
import { noteInnerClasses, readHandedClass } from "./inner-classes.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { signaturesOf } from "../tags/signatures.js";
import type { FunctionCode } from "../../syntax/nodes.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import type { Definition } from "./values.js";

export function defineFunction(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  definition: Definition,
): void {
  const doclet = definition.docs.at(-1);
  const isClass = hasClassTag(doclet) && !ts.isMethodDeclaration(code) && !ts.isArrowFunction(code);
  const { signatures, outline } = signaturesOf(scan, definition.docs, code);
  const read = { code, scope: definition.scope, outline };
  becomeFunction(declaration, signatures);
  if (isClass) becomeClass(declaration);
  scan.withCode.set(declaration, read);
  if (!ts.isArrowFunction(code) && !ts.isMethodDeclaration(code)) scan.functions.set(declaration, { ...read, doclet });
  if (isClass) describeClass(scan, declaration, doclet);
  else noteMethod(scan, definition, read);
  noteOwnerAsResult(scan, signatures[0]!, code, definition);
  if (!isClass && definition.owner?.side !== "instance") noteInnerClasses(scan, read);
  if (!isClass && !definition.owner && code.parameters.length) scan.afterBody?.push(() => readHandedClass(scan, read));
}

/** `chart.size = function (size) { …; return chart; }`. The compiler cannot write a type that holds itself. */
function noteOwnerAsResult(
  scan: FileScan,
  signature: Signature,
  code: FunctionCode,
  { owner, scope }: Definition,
): void {
  const holder = owner?.side === "statics" ? owner.declaration : undefined;
  if (!holder || holder.kind === "class" || scope.get(holder.name)?.declaration !== holder) return;
  const { returns: result, code: facts } = signature;
  if (result?.kind === "slot" && result.hole && returnsName(code, holder.name, scan))
    Object.assign(result, { hole: undefined, type: typeOfDeclared(holder) });
  if (facts?.split?.given.name === holder.name) facts.split.given.kind = "this";
}

/** Remembers code in which `this` is an instance of its owner. */
function noteMethod(scan: FileScan, { owner }: Definition, read: CodeInScope): void {
  if (owner?.side !== "instance") return;
  const { declaration } = owner;
  const methods = scan.methods.get(declaration) ?? [];
  scan.methods.set(declaration, methods);
  methods.push(read);
  if (read.outline && declaration.asClass.form !== "modern" && !ts.isArrowFunction(read.code))
    read.outline.instanceOf = declaration;
}

/** Reads a getter or a setter into the one declaration that the pair makes. */
export function defineAccessor(
  scan: FileScan,
  declaration: Declaration,
  role: "get" | "set",
  code: FunctionCode,
  definition: Definition,
): void {
  const doclet = definition.docs.at(-1);
  for (const each of definition.docs) scan.claimed.add(each);
  // A private setter leaves a public getter to be read.
  if (
    role === "set" &&
    declaration.kind === "accessor" &&
    !declaration.privacy.access &&
    findTag(doclet, "private", "ignore")
  ) {
    noteMethod(scan, definition, { code, scope: definition.scope });
    return;
  }
  const earlierDoc = declaration.doc;
  describe(declaration, doclet);
  if (earlierDoc && role === "set") declaration.doc = earlierDoc;
  becomeAccessor(declaration);

  const { outline } = signaturesOf(scan, definition.docs.slice(-1), code);
  const signature = outline.signatures.at(-1)!;
  noteMethod(scan, definition, { code, scope: definition.scope, outline });
  const written = slotOf(scan, typeTag(doclet));
  if (role === "get") {
    if (written) written.ifLost = { kind: "result", extent: scan.range(code) };
    signature.returns = written ?? signature.returns;
    declaration.type = signature.returns as Slot;
    const result = findTag(doclet, "returns") && signature.doc?.tags.find(({ name }) => name === "returns");
    if (result && !declaration.doc?.text) declaration.doc = { text: result.text, tags: declaration.doc?.tags ?? [] };
  } else {
    const [parameter] = signature.parameters;
    if (parameter && written) parameter.type = written;
    declaration.setter = (parameter?.type as Slot | undefined) ?? unwrittenSlot(declaration.at);
  }
  shareAccessorType(declaration);
}

/** A type written on one of the pair is the other's too. */
function shareAccessorType(declaration: Declaration): void {
  const { type, setter } = declaration;
  if (!type || !setter) return;
  if (setter.origin !== "written") declaration.setter = type;
  else if (type.origin !== "written") declaration.type = setter;
}
