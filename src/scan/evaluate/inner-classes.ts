// Classes that are made inside a function, which the compiler would see as plain functions, or could not name.
import { ts } from "ts-morph";
import { baseExpressionOf, mixinBaseOf } from "../../code/mixins.js";
import { bindingOf, isDeclaredIn } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { findTag } from "../../doclet/index.js";
import { anySignature, declaredType, typeOfDeclared } from "../../model/build-types.js";
import { type Declaration, update } from "../../model/declarations.js";
import type { FunctionOutline } from "../../model/modules.js";
import type { Signature } from "../../model/types.js";
import { asAccess, type FunctionCode, isFunctionCode, plainName, withoutParentheses } from "../../syntax/nodes.js";
import { classDeclaredBy, classStatementsOf, hasFixedBase, statementsOfConstructors } from "../idioms/inner-classes.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { exposeLocals, findPlace, isOfProject } from "../state/places.js";
import { fillResult, readBuiltResult } from "./built-results.js";
import { describeClass } from "./classes.js";
import { placeOrDeclare } from "./effects.js";
import { visitBody } from "./statements.js";
import { define } from "./values.js";
import { isReadAsWrapper } from "./wrappers.js";

interface Holder {
  declaration: Declaration;
  code: FunctionCode;
  outline: FunctionOutline;
}

/** Functions whose result may be a class of their own making, or an instance of one. */
const holders = fileTable((): Holder[] => []);
/** Those that are written with `class` and declared here. */
const innerClasses = fileTable(() => new Set<Declaration>());

export const isInnerClass = (scan: FileScan, declaration: Declaration): boolean => innerClasses(scan).has(declaration);

export function noteInnerClasses(scan: FileScan, holder: Holder): void {
  const { code, outline } = holder;
  const { returns, typeParameters } = outline.signatures.at(-1)!;
  if (!code.body || returns?.kind !== "slot" || !returns.hole) return;
  // Outside the function, its type parameters would mean nothing. A mixin has one for its base.
  const isMixin = typeParameters.length === 1 && mixinBaseOf(code) !== undefined;
  if (typeParameters.length === 0 || isMixin) holders(scan).push(holder);
}

/** Declares the constructors in those functions as local classes. The rest of their code is left to inference. */
export function readInnerClasses(scan: FileScan): void {
  for (const { declaration, code, outline } of holders(scan)) {
    if (isReadAsWrapper(scan, code)) continue;
    const summary = summaryOf(code);
    const signature = outline.signatures.at(-1)!;
    const basePosition = mixinBaseOf(code);
    if (basePosition !== undefined) outline.mixinClass = declareMixinClass(scan, summary, basePosition);
    else if (readReturnedClass(scan, summary, signature)) continue;
    if (signature.typeParameters.length > 0) continue;
    readClassStatements(scan, summary);
    if (declaration.kind !== "class") readBuiltResult(scan, summary, signature);
  }
}

/** The functions whose class statements have been read. */
const readBodies = fileTable(() => new Set<Summary>());

export function readClassStatements(scan: FileScan, summary: Summary): void {
  if (readBodies(scan).has(summary)) return;
  readBodies(scan).add(summary);
  const isTagged = (statement: ts.Statement, name: string): boolean =>
    findTag(scan.docsOf(statement, name).at(-1), "class") !== undefined;
  // Inference finds such a class by its name.
  const isUnique = (statement: ts.Statement): boolean =>
    scan.members.all(scan.module.declarations, classDeclaredBy(statement)!.binding.name).length === 0;
  const modern = classStatementsOf(summary).filter(isUnique);
  const statements = [...modern, ...statementsOfConstructors(summary, isTagged)];
  if (statements.length === 0) return;
  exposeLocals(scan, summary.code);
  scan.module.outline.scopes.push(scan.range(summary.code.body!));
  visitBody(scan, statements);
  for (const statement of modern) {
    const place = scan.places.get(classDeclaredBy(statement)!.binding);
    if (place) innerClasses(scan).add(place.declaration);
  }
}

/** `return class { … }`, `return new (class { … })()`. Returns whether the function is one of these. */
function readReturnedClass(scan: FileScan, summary: Summary, signature: Signature): boolean {
  const { code, onlyReturn } = summary;
  if (!onlyReturn || !summary.returnsDirectly) return false;
  const value = withoutParentheses(onlyReturn.value);
  const made = ts.isNewExpression(value) ? withoutParentheses(value.expression) : value;
  if (!ts.isClassExpression(made) || scan.hasTagWithin(made, "template")) return false;
  if (!hasFixedBase(made, (binding) => isDeclaredIn(binding, code))) return false;
  exposeLocals(scan, code);
  const { declaration } = placeOrDeclare(scan, made, [], `${plainName(code.name) ?? "Inner"}_class`);
  update(declaration, { naming: { nested: true } });
  fillResult(signature, made === value ? typeOfDeclared(declaration) : declaredType(declaration));
  return true;
}

/** `(Base) => class extends Base { tag() { return this; } }`. The compiler cannot write `this` in a nameless class. */
function declareMixinClass(scan: FileScan, summary: Summary, basePosition: number): Declaration | undefined {
  const { code, parameters } = summary;
  const made = classReturnedBy(summary);
  if (!made || bindingOf(baseExpressionOf(made)) !== parameters[basePosition]) return undefined;
  if (!made.members.some((each) => ts.isMethodDeclaration(each) && summaryOf(each).mayReturnThis)) return undefined;

  const declaration = scan.declare("variable", `${plainName(made.name ?? code.name) ?? "Mixin"}_class`, made);
  exposeLocals(scan, code);
  define(scan, declaration, { docs: [], value: made });
  return update(declaration, {
    naming: { nested: true, anonymous: true },
    heritage: { base: undefined },
    comment: { inherits: false },
    // Only a constructor of this form lets TypeScript join the class to its base.
    signatures: [{ ...anySignature(), returns: undefined }],
  });
}

function classReturnedBy({ returns, statements }: Summary): ts.ClassLikeDeclaration | undefined {
  const value = returns.length === 1 ? withoutParentheses(returns[0]!.value) : undefined;
  if (!value || ts.isClassExpression(value)) return value;
  return statements.filter(ts.isClassDeclaration).find(({ name }) => bindingOf(name) === bindingOf(value));
}

/** The class of `new (function () { … })()` and of `new exports.Point()`, neither of which the compiler knows. */
export function classOfNew(scan: FileScan, value: ts.Expression, name: string): Declaration | undefined {
  if (!ts.isNewExpression(value)) return undefined;
  const callee = withoutParentheses(value.expression);
  if (ts.isFunctionExpression(callee) || ts.isClassExpression(callee)) {
    const { declaration } = placeOrDeclare(scan, callee, [], `${name}_class`);
    if (declaration.kind !== "class") describeClass(scan, declaration, undefined);
    return declaration;
  }
  const known = ts.isIdentifier(callee) ? undefined : findPlace(scan, callee)?.declaration;
  // The compiler knows any other import, but not one that is reached through the file's own exports.
  const isOwnExport =
    known !== undefined && findPlace(scan, asAccess(callee)?.holder ?? callee)?.declaration === scan.exports;
  if (isOwnExport && isOfProject(scan, callee)) return known;
  const isClass = known?.kind === "class" || (known?.kind === "function" && known.instance.length > 0);
  if (!isClass) return undefined;
  const isGeneric = [known, ...known.signatures].some(({ typeParameters }) => typeParameters.length > 0);
  return isGeneric ? undefined : known;
}

/** `return Name` in a class expression. The compiler cannot name that class, and would spell out its members. */
export function nameOwnClass(scan: FileScan, declaration: Declaration, { name, members }: ts.ClassExpression): void {
  for (const code of name ? members : []) {
    if (!isFunctionCode(code) || code.parameters.length > 0) continue;
    const { soleExpression, returnsDirectly } = summaryOf(code);
    const givesClass = returnsDirectly && soleExpression && bindingOf(soleExpression) === bindingOf(name);
    const signature = givesClass ? scan.signatureOf(code) : undefined;
    if (signature) fillResult(signature, typeOfDeclared(declaration));
  }
}
