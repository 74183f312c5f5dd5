// Constructor functions that are made, or added to, inside other code, where the compiler would see plain functions.
import { ts } from "ts-morph";
import { findTag } from "../../doclet/index.js";
import { type Declaration, update } from "../../model/declarations.js";
import { describeClass } from "./classes.js";
import { placeOrDeclare } from "./effects.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { placeOf, Scope } from "../state/scope.js";
import { visitBody, visitStatements } from "./statements.js";
import {
  boundNames,
  declarationsOf,
  type FunctionCode,
  isFunctionCode,
  plainName,
  withoutParentheses,
} from "../../syntax/nodes.js";
import {
  additionsToHandedClass,
  classOf,
  hasOuterBase,
  innerClassStatements,
  localNamesOf,
  partsOfInnerClasses,
} from "../idioms/inner-classes.js";
import { anySignature, declaredType, pathOf, typeOfDeclared } from "../../model/build-types.js";
import { define } from "./values.js";

/** Notes a function whose result may be a constructor of its own making, or an instance of one. */
export function noteInnerClasses(scan: FileScan, read: CodeInScope): void {
  const { code, outline } = read;
  const signature = outline?.signatures.at(-1);
  if (!code.body || signature?.returns?.kind !== "slot" || !signature.returns.hole) return;
  // Outside the function, its type parameters would mean nothing. A mixin has one for its base.
  const isMixin = scan.bodies.factsOf(code).mixinBase !== undefined;
  if (signature.typeParameters.length <= Number(isMixin)) scan.mayHoldClasses.push(read);
}

/** Declares the constructors in those functions as local classes. The rest of their code is left to inference. */
export function readInnerClasses(scan: FileScan): void {
  for (const read of scan.mayHoldClasses) {
    const { code } = read;
    if (scan.results.has(code)) continue;
    if (scan.bodies.factsOf(code).mixinBase !== undefined) readMixinClass(scan, read);
    else if (readReturnedClass(scan, read)) continue;
    if (!ts.isBlock(code.body!) || read.outline!.signatures.at(-1)!.typeParameters.length) continue;
    const { statements } = code.body;
    const isTagged = (statement: ts.Statement, name: string): boolean =>
      findTag(scan.docsOf(statement, name).at(-1), "class") !== undefined;
    // Inference finds such a class by its name.
    const isUnique = (statement: ts.Statement): boolean =>
      !scan.members.all(scan.module.declarations, classOf(statement)!.name).length;
    const parts = new Set([
      ...innerClassStatements(code, statements).filter(isUnique),
      ...partsOfInnerClasses(statements, isTagged),
    ]);
    if (parts.size === 0) continue;
    const unread = statements.filter((each) => !parts.has(each));
    const locals = scopeOfLocals(scan, read.scope, code.parameters, unread);
    scan.module.outline.scopes.push(scan.range(code.body));
    const inner = new Scope(locals);
    visitBody(scan, inner, [...parts]);
    for (const { name } of [...parts].flatMap((part) => classOf(part) ?? []))
      scan.innerClasses.add(inner.get(name)!.declaration);
  }
}

/** `return class { … }`, `return new (class { … })()`. Returns whether the function is one of these. */
function readReturnedClass(scan: FileScan, { code, scope, outline }: CodeInScope): boolean {
  const [only, other] = scan.bodies.factsOf(code).returns;
  const value = only?.isCertain && !other ? withoutParentheses(scan.bodies.nodeAt(only.value)) : undefined;
  const made = value && ts.isNewExpression(value) ? withoutParentheses(value.expression) : value;
  const signature = outline!.signatures.at(-1)!;
  const statements = ts.isBlock(code.body!) ? [...code.body.statements] : [];
  if (!made || !ts.isClassExpression(made) || signature.async || code.asteriskToken) return false;
  if (!hasOuterBase(made, localNamesOf(code, statements)) || scan.hasTagWithin(made, "template")) return false;
  const locals = scopeOfLocals(scan, scope, code.parameters, statements);
  const { declaration } = placeOrDeclare(scan, locals, made, [], `${plainName(code.name) ?? "Inner"}_class`);
  update(declaration, { naming: { nested: true } });
  Object.assign(signature.returns!, {
    hole: undefined,
    type: made === value ? typeOfDeclared(declaration) : declaredType(declaration),
  });
  return true;
}

/** `(Base) => class extends Base { tag() { return this; } }`. The compiler cannot write `this` in a class that has no name. */
function readMixinClass(scan: FileScan, { code, scope, outline }: CodeInScope): void {
  const { returns, mixinBase } = scan.bodies.factsOf(code);
  const statements = ts.isBlock(code.body!) ? [...code.body.statements] : [];
  const value = returns.length === 1 ? withoutParentheses(scan.bodies.nodeAt(returns[0]!.value)) : undefined;
  const made =
    value && ts.isClassExpression(value)
      ? value
      : statements.filter(ts.isClassDeclaration).find(({ name }) => name?.text === plainName(value));
  const isDirect =
    made && plainName(made.heritageClauses?.[0]?.types[0]?.expression) === plainName(code.parameters[mixinBase!]!.name);
  const returnsThis = (member: ts.Node): boolean =>
    ts.isMethodDeclaration(member) &&
    scan.bodies
      .factsOf(member)
      .returns.some((each) => scan.bodies.nodeAt(each.value).kind === ts.SyntaxKind.ThisKeyword);
  if (!isDirect || !made.members.some(returnsThis)) return;

  const declaration = scan.declare("variable", `${plainName(made.name ?? code.name) ?? "Mixin"}_class`, made);
  define(scan, declaration, { scope: scopeOfLocals(scan, scope, code.parameters, statements), docs: [], value: made });
  // Only a constructor of this form lets TypeScript join the class to its base.
  const signatures = [{ ...anySignature(), returns: undefined }];
  update(declaration, {
    naming: { nested: true, anonymous: true },
    heritage: { base: undefined },
    comment: { inherits: false },
    signatures,
  });
  outline!.mixinClass = declaration;
}

/**
 * `module.exports = function (Image) { Image.prototype.crop = … }`. The parameter's name is all that tells which class
 * it is, so linking looks for more proof.
 */
export function readHandedClass(scan: FileScan, read: CodeInScope): void {
  const { parameters, body } = read.code;
  const name = plainName(parameters[0]?.name);
  if (!name || !body || !ts.isBlock(body)) return;
  const additions = additionsToHandedClass(body.statements, name);
  if (additions.length === 0) return;
  const owner = scan.standIn(pathOf(name), parameters[0]!);
  const scope = scopeOfLocals(scan, read.scope, parameters, [...body.statements]);
  scope.bind(name, placeOf(owner));
  scan.handedClasses.add(owner);
  visitStatements(scan, scope, additions);
}

/** Hides the outer names that the function's parameters, and the statements that are not read, declare again. */
export function scopeOfLocals(
  scan: FileScan,
  outer: Scope,
  parameters: readonly { name: ts.BindingName }[],
  unread: ts.Statement[],
): Scope {
  const locals = new Scope(outer);
  const declared = [...parameters, ...unread.flatMap(declarationsOf)];
  for (const name of declared.flatMap((each) => (each.name ? boundNames(each.name) : [])))
    locals.bind(name.text, scan.declareUnknown(name));
  return locals;
}

/** The class of `new (function () { … })()` and of `new exports.Point()`, neither of which the compiler knows. */
export function classOfNew(scan: FileScan, scope: Scope, value: ts.Expression, name: string): Declaration | undefined {
  if (!ts.isNewExpression(value)) return undefined;
  const callee = withoutParentheses(value.expression);
  if (ts.isFunctionExpression(callee) || ts.isClassExpression(callee)) {
    const { declaration } = placeOrDeclare(scan, scope, callee, [], `${name}_class`);
    if (declaration.kind !== "class") describeClass(scan, declaration, undefined);
    return declaration;
  }
  const known = ts.isIdentifier(callee) ? undefined : findPlace(scan, scope, callee)?.declaration;
  const isClass = known?.kind === "class" || (known?.kind === "function" && known.instance.length > 0);
  const isGeneric = isClass && [known, ...known.signatures].some(({ typeParameters }) => typeParameters.length);
  return isClass && !isGeneric ? known : undefined;
}

/** `return Name` in a class expression. The compiler cannot name that class, and would spell out its members. */
export function nameOwnClass(scan: FileScan, declaration: Declaration, { name, members }: ts.ClassExpression): void {
  for (const code of name ? (members.filter(isFunctionCode) as FunctionCode[]) : []) {
    const { onlyReturns, returns } = scan.bodies.factsOf(code);
    const value = onlyReturns && returns[0] && scan.bodies.nodeAt(returns[0].value);
    if (!value || !ts.isIdentifier(value) || value.text !== name!.text || code.parameters.length > 0) continue;
    const signature = scan.signatureOf(code);
    if (signature?.returns?.kind === "slot" && signature.returns.hole && !signature.async && !code.asteriskToken)
      Object.assign(signature.returns, { hole: undefined, type: typeOfDeclared(declaration) });
  }
}
