// Doclets that give their own name and owner, with or without code under them.
import { ts } from "ts-morph";
import { originOf } from "../../code/origins.js";
import { scopeOf } from "../../code/scopes.js";
import { type Doclet, docOf, findTag } from "../../doclet/index.js";
import { keyword, pathOf, writtenSlot } from "../../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  hasWrittenType,
  type Place,
  type Side,
  update,
} from "../../model/declarations.js";
import { becomeClass, becomeLike, becomeObject, becomeTypeOnly } from "../../model/kinds.js";
import type { NamePath } from "../../model/types.js";
import { parseNamePath } from "../../types/index.js";
import { constructorFromTags, describeClass } from "../evaluate/classes.js";
import type { Comment } from "../../syntax/comments.js";
import { describe, heritageSlots, longnameOf, propertiesOf } from "../tags/describe.js";
import type { FileScan } from "../state/file-scan.js";
import { standsForParameter } from "../evaluate/installers.js";
import { describesCall } from "../evaluate/made-functions.js";
import { addMembers } from "../evaluate/objects.js";
import { namingTag, ownerTag } from "../tags/own-doclets.js";
import { classOfFor } from "../state/for-tags.js";
import { findMember } from "../state/places.js";
import { behindAliases, placeOf } from "../state/binding-places.js";
import { asAccess, assignedValue, dottedNames, isAssignment, isFunctionCode, plainName } from "../../syntax/nodes.js";
import { signatureFromTags } from "../tags/signatures.js";
import { slotOf } from "../tags/tag-types.js";
import { typeParametersOf } from "../tags/type-parameters.js";
import { addNamedType } from "../tags/typedefs.js";
import { restateMemberType } from "../tags/value-tags.js";
import { define } from "../evaluate/values.js";

export function enclosingClass({ within }: Comment): NamePath | undefined {
  const name = within.findLast(ts.isClassLike)?.name;
  return name && pathOf(name.text);
}

/** `@lends X.prototype` on an object literal: its members are that owner's. */
export function readLends(scan: FileScan, comment: Comment, doclet: Doclet): void {
  const tag = findTag(doclet, "lends");
  const written = tag?.subject ?? tag?.type?.text;
  const literal = [comment.host, comment.within.at(-1)].find((node) => node && ts.isObjectLiteralExpression(node));
  if (!written || !literal) return;
  const owner = placeOfPath(scan, parseNamePath(written), literal);
  const { declaration } = owner;
  if (declaration.kind === "variable") {
    if (owner.side === "instance" || scan.hasTagWithin(literal, "constructs"))
      describeClass(scan, declaration, undefined);
    else becomeObject(declaration);
  } else if (declaration.kind === "object" && owner.side === "instance") describeClass(scan, declaration, undefined);
  scan.pending.delete(declaration);
  // The literal may have been read already, as the value of the name that it is lent to.
  const { start, end } = scan.range(literal);
  if (owner.side === "instance")
    declaration.statics = declaration.statics.filter(({ at }) => at.offset < start || at.offset >= end);
  addMembers(scan, owner, literal as ts.ObjectLiteralExpression);
}

/** A plugin's parameter only stands for the class of its name, which this file may declare. */
function placeNamedAt(scan: FileScan, name: string, code: ts.Node): Place | undefined {
  const place = scan.places.named(name, code);
  return place && standsForParameter(scan, place.declaration) ? scan.places.named(name) : place;
}

function placeOfPath(scan: FileScan, path: NamePath, key: ts.Node): Place {
  const side: Side = path.steps.at(-1)?.name === "" ? "instance" : "statics";
  const steps = path.steps.filter(({ name }) => name !== "");
  const [first, ...rest] = steps;
  const global = first && scan.members.value(scan.globals.statics, first.name);
  let place = first ? (placeNamedAt(scan, first.name, key) ?? (global && placeOf(global))) : placeOf(scan.exports);
  for (const { name } of rest) place = place && findMember(scan, behindAliases(place), name, key);
  // `@lends ns.Name#` on `var Name = …`
  place ??= placeNamedAt(scan, steps.at(-1)?.name ?? "", key);
  return { declaration: place ? behindAliases(place).declaration : scan.standIn({ ...path, steps }, key), side };
}

/** The name and the value that a node declares. */
interface NamedCode {
  name?: string;
  value?: ts.Node;
  /** The `A` of `A.prototype.b = …`. */
  prototypeOf?: string[];
}

/** A doclet that gives a name of its own. */
interface VirtualDoclet {
  doclet: Doclet;
  comment: Comment;
  /** The code under the comment, if the doclet describes it. */
  code: NamedCode | undefined;
  path: NamePath;
  declaration: Declaration;
  /** What the file's top-level code declares under the same name, if the doclet stands on no code. */
  namesake: Declaration | undefined;
}

export function readVirtualDoclet(scan: FileScan, comment: Comment, doclet: Doclet): void {
  const code = describedCode(scan, comment, doclet);
  const path = longnameOf(doclet, code?.name) ?? pathInCode(scan, comment, doclet, code);
  const last = path?.steps.at(-1);
  if (!path || !last?.name) return;

  const nameTag = namingTag(doclet) ?? findTag(doclet, "alias");
  const at = scan.at(nameTag?.subjectOffset ?? doclet.start);
  const declaration = createDeclaration("variable", last.name, at, { comment: { virtual: true } });
  // `@name Table#[key:string]`
  if (/^\[\w+:string\]$/.test(last.name)) declaration.computed = keyword("string");
  const namesake = code ? undefined : scan.places.named(last.name)?.declaration;
  if (namesake && completeNamesake(scan, doclet, namesake)) return;
  if (!code && findTag(doclet, "interface")) return readInterface(scan, doclet, declaration, path);
  if (!code && isBareNamespace(doclet)) return readNamespace(scan, doclet, declaration, path);
  // Of the inner names, `Owner~name`, only a class is of use: comments may name it as a type.
  if (last.via === "~" && !findTag(doclet, "class")) return;

  restateMemberType(doclet, last.name);
  define(scan, declaration, { docs: [withFunctionTag(doclet)], value: code?.value });
  addValue(scan, { doclet, comment, code, path, declaration, namesake });
}

/** The code under a comment, if the doclet is its own or renames it by `@alias`. */
function describedCode(scan: FileScan, { host }: Comment, doclet: Doclet): NamedCode | undefined {
  const code = host && codeOf(host);
  if (!code) return undefined;
  const isOwnDoclet = scan.docsOf(host, code.name ?? "").includes(doclet);
  return isOwnDoclet || findTag(doclet, "alias") ? code : laterInChain(code, longnameOf(doclet, undefined));
}

/** `a.withSize = a.size = function () {}`, under a comment that names `size`. */
function laterInChain({ value }: NamedCode, path: NamePath | undefined): NamedCode | undefined {
  const name = path?.steps.at(-1)?.name;
  for (let each = value; each && isAssignment(each); each = each.right)
    if (name !== undefined && asAccess(each.left)?.name === name) return { name, value: assignedValue(each) };
  return undefined;
}

/** The full name of code whose doclet gives none: it is `@global`, or set on a prototype. */
function pathInCode(
  scan: FileScan,
  comment: Comment,
  doclet: Doclet,
  code: NamedCode | undefined,
): NamePath | undefined {
  if (!code?.name) return undefined;
  if (findTag(doclet, "global")) return pathOf(code.name);
  return code.prototypeOf && pluggedPath(scan, comment, code.prototypeOf, code.name);
}

/** Reads a doclet that is only the missing comment of an object or of a constructor. Returns whether it was one. */
function completeNamesake(scan: FileScan, doclet: Doclet, namesake: Declaration): boolean {
  // Imports may stand between a namespace's comment and its object.
  const isUndescribedObject = namesake.kind === "object" && !namesake.doc && !namesake.naming.longnames;
  if (isUndescribedObject && findTag(doclet, "namespace")) {
    describe(namesake, doclet);
    return true;
  }
  if (namesake.kind === "class" && findTag(doclet, "kind")?.subject === "constructor") {
    if (!hasWrittenType(namesake)) namesake.signatures = [constructorFromTags(scan, doclet)];
    return true;
  }
  return false;
}

function isBareNamespace(doclet: Doclet): boolean {
  return findTag(doclet, "namespace") !== undefined && !findTag(doclet, "property");
}

function readNamespace(scan: FileScan, doclet: Doclet, declaration: Declaration, path: NamePath): void {
  becomeTypeOnly(declaration, "namespace");
  describe(declaration, doclet);
  addNamedType(scan, declaration, path);
}

/** Puts a virtual value where its doclet says: on an owner, among the globals, or in the file. */
function addValue(scan: FileScan, virtual: VirtualDoclet): void {
  const { doclet, code, path, declaration, namesake } = virtual;
  const { module } = scan;
  const inClass = implicitClass(virtual) ?? classOfYuidoc(scan, virtual);
  const owner = ownerInPath(path) ?? inClass ?? implicitModule(scan, virtual);
  if (owner) module.additions.push({ owner, side: sideOf(virtual, owner === inClass), member: declaration });
  else if (findTag(doclet, "global")) scan.globals.statics.push(declaration);
  else if (namesake) describeFromAfar(namesake, declaration);
  else if (declaration.kind === "class" || findTag(doclet, "mixin", "namespace"))
    module.declarations.push(update(declaration, { naming: { nested: true } }));
  else if (code) return;
  else if (findTag(doclet, "enum")) addEnumType(scan, doclet, declaration, path);
  else module.unowned.push(declaration);
}

function ownerInPath(path: NamePath): NamePath | undefined {
  const isQualified = path.steps.length > 1 || path.module !== undefined;
  return isQualified ? { ...path, steps: path.steps.slice(0, -1) } : undefined;
}

/** A doclet that names no owner is about the class in whose body it stands. */
function implicitClass({ doclet, comment, code }: VirtualDoclet): NamePath | undefined {
  return code || ownerTag(doclet) || findTag(doclet, "alias") ? undefined : enclosingClass(comment);
}

/** `@method` under `@for`, unless it is about a function of the file's own. */
function classOfYuidoc(scan: FileScan, { doclet, namesake }: VirtualDoclet): NamePath | undefined {
  return namingTag(doclet)?.written === "method" && !namesake ? classOfFor(scan, doclet.start) : undefined;
}

/** Under `@module`, `@static` alone makes a member of the module. */
function implicitModule(scan: FileScan, { doclet, code, declaration }: VirtualDoclet): NamePath | undefined {
  const [module] = scan.module.names;
  if (module === undefined || code || !findTag(doclet, "static")) return undefined;
  return ownerTag(doclet) || scan.places.named(declaration.name) ? undefined : { module, steps: [] };
}

/** The side of its owner that a member is on, if the doclet or the code says. */
function sideOf({ doclet, comment, code, path }: VirtualDoclet, isInClassBody: boolean): Side | undefined {
  if (path.steps.at(-1)!.via === "#" || code?.prototypeOf) return "instance";
  if (findTag(doclet, "static")) return "statics";
  if (isInClassBody || standsOnThis(comment)) return "instance";
  const isDotted = path.steps.length > 1 && !ownerTag(doclet);
  return isDotted ? "statics" : undefined;
}

/** `this.size = …` in a function that is no member, also under another name for `this`. */
function standsOnThis({ host }: Comment): boolean {
  const assignment =
    host && ts.isExpressionStatement(host) && isAssignment(host.expression) ? host.expression : undefined;
  const origin = originOf(assignment?.left);
  const code = origin?.root.kind === "this" && origin.path.length === 1 ? origin.root.scope.node : undefined;
  return code !== undefined && (ts.isFunctionDeclaration(code) || ts.isVariableDeclaration(code.parent ?? code));
}

/** A plugin puts a member on the prototype of a class that it is handed, or that its file declares or imports. */
function pluggedPath(scan: FileScan, { host }: Comment, owner: string[], name: string): NamePath | undefined {
  const isParameter = scopeOf(host!).lookUp(owner[0]!).kind === "parameter";
  if (!isParameter && !scan.places.named(owner[0]!)) return undefined;
  return { steps: [...pathOf(...owner).steps, { name, via: "#" }] };
}

/** The `A` of `A.prototype.b = …`. */
export function prototypeOwnerOf(host: ts.Node | undefined): string[] | undefined {
  if (!host || !ts.isExpressionStatement(host) || !isAssignment(host.expression)) return undefined;
  const names = dottedNames(host.expression.left);
  return names && names.length > 2 && names.at(-2) === "prototype" ? names.slice(0, -2) : undefined;
}

/** A doclet that names one of the file's own declarations, but does not stand on it. */
function describeFromAfar(own: Declaration, virtual: Declaration): void {
  const isCallable = own.kind === "function" || own.kind === "class";
  if (isCallable && hasWrittenType(virtual) && virtual.signatures.length) {
    if (!hasWrittenType(own)) own.signatures = virtual.signatures;
    else if (own.kind === "function") own.signatures = [...own.signatures, ...virtual.signatures];
  }
  if (own.kind === "variable" && !hasWrittenType(own) && hasWrittenType(virtual) && virtual.kind !== "class")
    becomeLike(own, virtual);
  if (isCallable && virtual.kind === "class") {
    becomeClass(own);
    if (!own.typeParameters.length) own.typeParameters = virtual.typeParameters;
    const typed = new Set(own.instance.filter(hasWrittenType).map(({ name }) => name));
    const added = new Map(virtual.instance.filter(({ name }) => !typed.has(name)).map((each) => [each.name, each]));
    own.instance = [...added.values(), ...own.instance.filter(({ name }) => !added.has(name))];
  }
  if (own.kind !== "alias") own.doc ??= virtual.doc;
}

/** `@methodOf`, `@kind function` and `@ngdoc method` mean what `@function` does. */
function withFunctionTag(doclet: Doclet): Doclet {
  const kind = findTag(doclet, "kind", "ngdoc")?.subject;
  if (!findTag(doclet, "methodof") && kind !== "function" && kind !== "method") return doclet;
  const tag = { name: "function", written: "function", offset: doclet.start, text: "" };
  return { ...doclet, tags: [...doclet.tags, tag] };
}

function codeOf(host: ts.Node): NamedCode | undefined {
  if (ts.isVariableStatement(host)) return codeOf(host.declarationList.declarations[0] ?? host.declarationList);
  if (ts.isVariableDeclaration(host) || ts.isPropertyAssignment(host))
    return { name: plainName(host.name), value: host.initializer };
  if (ts.isExpressionStatement(host) && isAssignment(host.expression))
    return {
      name:
        dottedNames(host.expression.left)?.join(".") === "module.exports"
          ? undefined
          : asAccess(host.expression.left)?.name,
      value: host.expression.right,
      prototypeOf: prototypeOwnerOf(host),
    };
  if (ts.isAccessor(host)) return { name: plainName(host.name) };
  return (isFunctionCode(host) && !ts.isConstructorDeclaration(host)) || ts.isClassLike(host)
    ? { name: plainName(host.name), value: host }
    : undefined;
}

/** An enum that no code holds is no value, but comments can still name its type. */
function addEnumType(scan: FileScan, doclet: Doclet, value: Declaration, path: NamePath): void {
  const { name, at, doc } = value;
  const type = slotOf(scan, findTag(doclet, "enum")) ?? writtenSlot(at, keyword("number"));
  scan.module.unowned.push(value);
  scan.module.declarations.push(
    createDeclaration("typedef", name, at, { doc, type, naming: { longnames: [path], nested: true } }),
  );
}

function readInterface(scan: FileScan, doclet: Doclet, declaration: Declaration, path: NamePath): void {
  becomeTypeOnly(declaration, "interface");
  describe(declaration, doclet);
  declaration.typeParameters = typeParametersOf(scan, doclet);
  update(declaration, {
    heritage: { mixes: ["augments", "implements", "mixes"].flatMap((name) => heritageSlots(scan, doclet, name)) },
  });
  declaration.instance = propertiesOf(scan, doclet);
  if (describesCall(doclet)) {
    const { doc, ...signature } = signatureFromTags(scan, doclet);
    const tags = doc?.tags.filter(({ name }) => name === "param" || name === "returns") ?? [];
    declaration.signatures = [{ ...signature, typeParameters: [], doc: docOf("", tags) }];
  }
  addNamedType(scan, declaration, path);
}
