// The last step for classes: which functions are constructors, and what they put on `this`.
import { ts } from "ts-morph";
import { docOf, findTag } from "../../doclet/index.js";
import { isKeyword, unionMembers } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import type { BodyFacts, Setting } from "../bodies/index.js";
import { describeClass, extend } from "./classes.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { addThisMembers } from "./this-members.js";
import { isCapitalized } from "../../model/names.js";

export function finishClasses(scan: FileScan): void {
  for (const [declaration, base] of scan.extended) {
    if (declaration.kind === "class" && !declaration.heritage.base)
      extend(scan, declaration, base, declaration.at.offset);
  }
  // Reading a constructor may find more of them, and a Map's loop sees what is added to it.
  for (const [declaration, read] of scan.functions) {
    if (scan.finished.has(declaration)) continue;
    if (declaration.kind === "function" && isConstructor(scan, declaration, read))
      describeClass(scan, declaration, read.doclet);
    if (declaration.kind !== "class") continue;
    scan.finished.add(declaration);
    if (!ts.isConstructorDeclaration(read.code)) adoptAsConstructor(scan, declaration, read);
    addThisMembers(scan, declaration, read);
  }
  for (const declaration of scan.methods.keys()) {
    if (declaration.kind === "variable" && declaration.type?.origin !== "written")
      describeClass(scan, declaration, undefined);
    if (scan.finished.has(declaration)) continue;
    scan.finished.add(declaration);
    addThisMembers(scan, declaration, undefined);
  }
  // To Closure, a record's member that may be undefined may be left out.
  for (const member of scan.records.flatMap(({ instance }) => instance))
    member.optional ||= member.type && unionMembers(member.type).some((each) => isKeyword(each, "undefined"));
}

function isConstructor(scan: FileScan, declaration: Declaration, { code, doclet }: CodeInScope): boolean {
  if (declaration.instance.length || declaration.heritage.base || declaration.heritage.mixes.length) return true;
  if (findTag(doclet, "this", "returns") || !isCapitalized(code.name?.getText(scan.source) ?? declaration.name))
    return false;
  return findTag(doclet, "augments") !== undefined || scan.bodies.factsOf(code).settings.some(assignsToThis);
}

function assignsToThis(setting: Setting): boolean {
  const isOwnMember = setting.kind === "assignment" && setting.within === undefined;
  return isOwnMember && setting.target.kind === "this" && !setting.isNested;
}

function adoptAsConstructor(scan: FileScan, declaration: Declaration, { code, outline, doclet }: CodeInScope): void {
  if (outline) outline.instanceOf = declaration;
  // Only a tag names its base, so no code passes static members on.
  if (declaration.heritage.base?.type.kind === "name")
    update(declaration, { heritage: { inheritsStatics: declaration.heritage.inheritsStatics ?? false } });
  // The comment describes the class, and its `@param` tags the constructor.
  if (doclet) {
    for (const signature of declaration.signatures)
      signature.doc = docOf("", signature.doc?.tags.filter(({ name }) => name === "param") ?? []);
  }
  update(declaration, { asClass: { callable: worksWithoutNew(scan.bodies.factsOf(code)) } });
}

/** It makes a result of its own and ignores `this`, or has `if (!(this instanceof A)) return new A()`. */
function worksWithoutNew({ returns, usesThis }: BodyFacts): boolean {
  if (returns.at(-1)?.isLast && !usesThis) return true;
  return returns.some(({ constructs, guards }) => constructs && guards.includes("called-with-new"));
}
