import { ts } from "ts-morph";
import { type Doclet, docOf, findTag } from "../../doclet/index.js";
import { anySignature, bare, declaredType, holeSlot, inferredSlot, writtenSlot } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { becomeClass } from "../../model/kinds.js";
import type { Signature } from "../../model/types.js";
import { describe, heritageSlots, propertiesOf } from "../tags/describe.js";
import type { FileScan } from "../state/file-scan.js";
import { noteExtension } from "./expressions.js";
import { nameOwnClass } from "./inner-classes.js";
import { addMember, addMembers } from "./objects.js";
import { findPlace } from "../state/places.js";
import { fillNullFields } from "./placeholders.js";
import { withoutRepeats } from "./repeats.js";
import { placeOf, Scope } from "../state/scope.js";
import { signatureFromTags, signaturesOf } from "../tags/signatures.js";
import { visitStatements } from "./statements.js";
import { dottedNames, type FunctionCode, hasModifier, plainName } from "../../syntax/nodes.js";
import { typeParametersOf } from "../tags/type-parameters.js";
import { addStaticThisMembers } from "./this-members.js";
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
  if (findTag(doclet, "interface")?.written === "record") scan.records.push(declaration);
  declaration.heritage.implements.push(...heritageSlots(scan, doclet, "implements"));
  declaration.heritage.mixes.push(...furtherBases, ...heritageSlots(scan, doclet, "mixes"));
  declaration.instance.push(
    ...propertiesOf(scan, doclet).filter(({ name }) => !scan.members.value(declaration.instance, name)),
  );
  const inCode = declaration.heritage.base && bare(declaration.heritage.base);
  if (base) update(declaration, { heritage: { base } });
  if (inCode?.kind === "declared") extend(scan, declaration, placeOf(inCode.declaration), declaration.at.offset);
}

/** The code names the base, and `@extends` adds the type arguments. */
export function extend(scan: FileScan, declaration: Declaration, base: Place, offset: number): void {
  const tagged = declaration.heritage.base?.origin === "written" ? declaration.heritage.base : undefined;
  const written = tagged && bare(tagged);
  const type = declaredType(base.declaration, written && "args" in written ? written.args : []);
  // A variable may hold anything, so the tag knows better.
  if (
    tagged &&
    base.declaration.kind === "variable" &&
    !scan.pending.has(base.declaration) &&
    base.declaration.type?.hole &&
    written?.kind === "name"
  ) {
    base.declaration.type.type = { ...written, args: [], query: true };
  }
  update(declaration, { heritage: { base: tagged ? { ...tagged, type } : writtenSlot(scan.at(offset), type) } });
}

/** Links the prototypes alone, which passes on no static member. */
export function extendPrototype(scan: FileScan, declaration: Declaration, base: Place, offset: number): void {
  extend(scan, declaration, base, offset);
  update(declaration, { heritage: { inheritsStatics: declaration.heritage.inheritsStatics ?? false } });
}

/** `X.fn = X.prototype`: what is put on `member` from now on is put on the prototype. */
export function namePrototype(scan: FileScan, member: Declaration, prototype: Place): void {
  scan.prototypes.set(member, prototype);
  scan.pending.delete(member);
  member.type = inferredSlot(member.at, declaredType(prototype.declaration));
}

/** `class X extends expression`. TypeScript takes only a name there, so anything else is given one. */
function extendExpression(scan: FileScan, scope: Scope, declaration: Declaration, expression: ts.Expression): void {
  if (expression.kind === ts.SyntaxKind.NullKeyword) return;
  let base = findPlace(scan, scope, expression);
  if (!base) {
    const holder = scan.declare("variable", `${declaration.name}_base`, expression);
    update(holder, {
      naming: { anonymous: true, subclassName: declaration.name },
      readonly: true,
      type: holeSlot(holder.at, { kind: "values", ranges: [scan.range(expression)] }),
    });
    base = placeOf(holder);
  }
  extend(scan, declaration, base, expression.getStart(scan.source));
}

export function defineClass(
  scan: FileScan,
  declaration: Declaration,
  code: ts.ClassLikeDeclaration,
  { scope, docs }: Definition,
): void {
  const doclet = docs.at(-1);
  update(declaration, { asClass: { form: "modern" } });
  describeClass(scan, declaration, doclet);
  const base = code.heritageClauses?.[0]?.types[0]?.expression;
  if (base) extendExpression(scan, scope, declaration, base);
  // In `const A = class B {}`, the comments in the body may say B.
  if (ts.isClassExpression(code) && code.name && code.name.text !== declaration.name && !scope.get(code.name.text))
    update(scan.declare("alias", code.name.text, code.name), { target: declaration, naming: { nested: true } });
  if (code.members.some(({ name }) => name && ts.isPrivateIdentifier(name)))
    update(declaration, { asClass: { hasPrivateNames: true } });

  for (const member of withoutRepeats(scan, code.members)) {
    const owner: Place = {
      declaration,
      side: hasModifier(member, ts.SyntaxKind.StaticKeyword) ? "statics" : "instance",
    };
    if (ts.isConstructorDeclaration(member)) {
      const own = scan.docsOf(member, "constructor");
      // Classic JSDoc puts a constructor's tags on its class.
      const inherited = !own.some((each) => findTag(each, "param")) && doclet && findTag(doclet, "param");
      const signatureTags = inherited
        ? [{ ...doclet, description: "", tags: doclet.tags.filter(({ name }) => name === "param") }]
        : own;
      defineConstructor(scan, declaration, member, { scope, docs: signatureTags }, own);
    } else if (ts.isClassStaticBlockDeclaration(member)) {
      const inner = new Scope(scope);
      inner.self = placeOf(declaration);
      visitStatements(
        scan,
        inner,
        member.body.statements.filter((each) => ts.isExpressionStatement(each) || ts.isIterationStatement(each, false)),
      );
    } else if (member.name) {
      const field = ts.isPropertyDeclaration(member) ? member : undefined;
      const memberDocs = scan.docsOf(member, plainName(member.name));
      addMember(scan, member.name, {
        scope,
        owner,
        docs: memberDocs,
        value: field ? field.initializer : member,
        binding: field,
      });
      if (ts.isPrivateIdentifier(member.name) && ts.isMethodDeclaration(member) && owner.side === "instance") {
        scan.methods.set(declaration, [...(scan.methods.get(declaration) ?? []), { code: member, scope }]);
      }
    }
  }
  fillNullFields(scan, code);
  if (ts.isClassExpression(code)) nameOwnClass(scan, declaration, code);
  const statics = code.members
    .filter(ts.isMethodDeclaration)
    .filter((each) => hasModifier(each, ts.SyntaxKind.StaticKeyword));
  addStaticThisMembers(
    scan,
    declaration,
    statics.map((method) => ({ code: method, scope })),
  );
  if (!declaration.signatures.length && doclet && findTag(doclet, "param"))
    declaration.signatures = [constructorFromTags(scan, doclet)];
}

/** A `constructor`, or the member that `@constructs` marks. */
export function defineConstructor(
  scan: FileScan,
  declaration: Declaration,
  code: FunctionCode,
  { scope, docs }: Definition,
  own: Doclet[] = docs,
): void {
  const { signatures, outline } = signaturesOf(scan, docs, code);
  const doclet = own.at(-1);
  for (const each of own) scan.claimed.add(each);
  becomeClass(declaration);
  declaration.signatures = signatures;
  scan.functions.set(declaration, { code, scope, outline });
  if (!declaration.typeParameters.length) declaration.typeParameters = signatures[0]!.typeParameters;
  if (findTag(doclet, "hideconstructor")) update(declaration, { asClass: { hidesConstructor: true } });
  if (!ts.isConstructorDeclaration(code)) {
    if (!declaration.doc) describe(declaration, doclet);
    update(declaration, {
      heritage: { base: declaration.heritage.base ?? heritageSlots(scan, doclet, "augments")[0] },
    });
    return;
  }
  declaration.instance.push(
    ...propertiesOf(scan, doclet).filter(({ name }) => !scan.members.value(declaration.instance, name)),
  );
  if (findTag(doclet, "inheritdoc", "override") || (!findTag(docs.at(-1), "param") && passesArgumentsOn(scan, code)))
    update(declaration, { comment: { inherits: true } });
  const limit = findTag(doclet, "private", "protected")?.name;
  if (limit) update(declaration, { asClass: { constructorAccess: limit as "private" | "protected" } });
}

/** `constructor(...args) { super(...args) }`, `constructor() { super(...arguments) }` */
function passesArgumentsOn(scan: FileScan, code: FunctionCode): boolean {
  const facts = scan.bodies.factsOf(code);
  const [first] = code.parameters;
  const all = first ? first.dotDotDotToken && facts.parameters[0] : facts.arguments;
  return all?.has("spread-into-super") ?? false;
}

/** A class that a helper makes, or that has no code at all. */
export function defineClassFromTags(
  scan: FileScan,
  declaration: Declaration,
  { scope, docs, value }: Definition,
): void {
  const doclet = docs.at(-1)!;
  describeClass(scan, declaration, doclet);
  if (findTag(doclet, "param")) declaration.signatures = docs.map((each) => constructorFromTags(scan, each));
  if (!value || !ts.isCallExpression(value)) return;
  noteExtension(scan, declaration, value, scope);
  const [members, statics] = value.arguments.filter(ts.isObjectLiteralExpression);
  if (members && !scan.hasTagWithin(members, "lends"))
    addMembers(scan, scope, { declaration, side: "instance" }, members);
  if (statics && scan.extended.has(declaration) && !scan.hasTagWithin(statics, "lends"))
    addMembers(scan, scope, placeOf(declaration), statics);
  const [applied, ...others] = value.arguments;
  const isMixedIn = applied && !others.length && (dottedNames(applied) || ts.isCallExpression(applied));
  // `Mixin(Base)` is a class with the members of both, where the tag names only one.
  if (isMixedIn && declaration.heritage.base && !scan.extended.has(declaration))
    extendExpression(scan, scope, declaration, value);
  // No code shows what the helper adds, so the interfaces are all that says so.
  if (!members) declaration.heritage.mixes.push(...declaration.heritage.implements.splice(0));
  if (!declaration.heritage.base && !scan.extended.has(declaration) && !members && !declaration.signatures.length) {
    declaration.signatures = [{ ...anySignature(), returns: inferredSlot(declaration.at, declaredType(declaration)) }];
  }
}

export function constructorFromTags(scan: FileScan, doclet: Doclet): Signature {
  const signature = signatureFromTags(scan, doclet);
  return { ...signature, doc: docOf("", signature.doc?.tags.filter(({ name }) => name === "param") ?? []) };
}
