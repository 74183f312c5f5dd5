// Doclets that give their own name and owner, with or without code under them.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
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
import { addMembers } from "../evaluate/objects.js";
import { namingTag, ownerTag } from "../tags/own-doclets.js";
import { findMember } from "../state/places.js";
import { behindAliases, placeOf, Scope } from "../state/scope.js";
import { asAccess, dottedNames, isAssignment, isFunctionCode, plainName } from "../../syntax/nodes.js";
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
  const scope = scan.scopeAt(comment.start);
  const owner = placeOfPath(scan, scope, parseNamePath(written), literal);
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
  addMembers(scan, scope, owner, literal as ts.ObjectLiteralExpression);
}

function placeOfPath(scan: FileScan, scope: Scope, path: NamePath, key: ts.Node): Place {
  const side: Side = path.steps.at(-1)?.name === "" ? "instance" : "statics";
  const steps = path.steps.filter(({ name }) => name !== "");
  const [first, ...rest] = steps;
  const global = first && scan.members.value(scan.globals.statics, first.name);
  let place = first ? (scope.get(first.name) ?? (global && placeOf(global))) : placeOf(scan.exports);
  for (const { name } of rest) place = place && findMember(scan, behindAliases(place), name, key);
  // `@lends ns.Name#` on `var Name = …`
  place ??= scope.get(steps.at(-1)?.name ?? "");
  return { declaration: place ? behindAliases(place).declaration : scan.standIn({ ...path, steps }, key), side };
}

export function readVirtualDoclet(scan: FileScan, comment: Comment, doclet: Doclet): void {
  const code = comment.host && codeOf(comment.host);
  const isAboveCode = code !== undefined && scan.docsOf(comment.host!, code.name ?? "").includes(doclet);
  const usesCode = code !== undefined && (isAboveCode || findTag(doclet, "alias") !== undefined);
  const nameInCode = usesCode ? code.name : undefined;
  const onPrototype = usesCode ? code.prototypeOf : undefined;
  const isGlobal = findTag(doclet, "global") !== undefined;
  const path =
    longnameOf(doclet, nameInCode) ??
    (nameInCode && isGlobal
      ? pathOf(nameInCode)
      : nameInCode && onPrototype
        ? pluggedPath(scan, comment, onPrototype, nameInCode)
        : undefined);
  const last = path?.steps.at(-1);
  if (!path || !last?.name) return;

  const declaration = createDeclaration(
    "variable",
    last.name,
    scan.at((namingTag(doclet) ?? findTag(doclet, "alias"))?.subjectOffset ?? doclet.start),
  );
  update(declaration, { comment: { virtual: true } });
  const namesake = scan.root.own(last.name)?.declaration;
  // Imports may stand between a namespace's comment and its object.
  if (
    !usesCode &&
    findTag(doclet, "namespace") &&
    namesake?.kind === "object" &&
    !namesake.doc &&
    !namesake.naming.longnames
  )
    return describe(namesake, doclet);
  if (!usesCode && namesake?.kind === "class" && findTag(doclet, "kind")?.subject === "constructor") {
    if (!hasWrittenType(namesake)) namesake.signatures = [constructorFromTags(scan, doclet)];
    return;
  }
  if (!usesCode && findTag(doclet, "interface")) return readInterface(scan, doclet, declaration, path);
  if (!usesCode && findTag(doclet, "namespace") && !findTag(doclet, "property")) {
    becomeTypeOnly(declaration, "namespace");
    describe(declaration, doclet);
    return addNamedType(scan, declaration, path);
  }
  if (last.via === "~" && !findTag(doclet, "class")) return;

  restateMemberType(doclet, last.name);
  const docs = [
    findTag(doclet, "methodof") || ["function", "method"].includes(findTag(doclet, "kind", "ngdoc")?.subject ?? "")
      ? asFunction(doclet)
      : doclet,
  ];
  // The code around it may be a function's body, whose names are not the file's.
  define(scan, declaration, { scope: new Scope(), docs, value: usesCode ? code.value : undefined });
  const inClass = ownerTag(doclet) || findTag(doclet, "alias") || usesCode ? undefined : enclosingClass(comment);
  const isStatic = findTag(doclet, "static") !== undefined;
  const [moduleName] = scan.module.names;
  // Under `@module`, `@static` alone makes a member of the module.
  const isOfModule =
    isStatic && moduleName !== undefined && !usesCode && !ownerTag(doclet) && !scan.root.own(last.name);
  const owner =
    path.steps.length > 1 || path.module !== undefined
      ? { ...path, steps: path.steps.slice(0, -1) }
      : (inClass ?? (isOfModule ? { module: moduleName, steps: [] } : undefined));
  const side =
    last.via === "#" || onPrototype || (owner === inClass && !isStatic)
      ? "instance"
      : isStatic || (path.steps.length > 1 && !ownerTag(doclet))
        ? "statics"
        : undefined;
  if (owner) scan.module.additions.push({ owner, side, member: declaration });
  else if (isGlobal) scan.globals.statics.push(declaration);
  else if (namesake && !usesCode) describeFromAfar(namesake, declaration);
  else if (declaration.kind === "class" || findTag(doclet, "mixin", "namespace"))
    scan.module.declarations.push(update(declaration, { naming: { nested: true } }));
  else if (!usesCode && findTag(doclet, "enum")) addEnumType(scan, doclet, declaration, path);
  else if (!usesCode) scan.module.unowned.push(declaration);
}

/** A plugin puts a member on the prototype of a class that it is handed, or that its file declares or imports. */
function pluggedPath(scan: FileScan, { within }: Comment, owner: string[], name: string): NamePath | undefined {
  const isParameter = within
    .filter(isFunctionCode)
    .some(({ parameters }) => parameters.some((each) => plainName(each.name) === owner[0]));
  return isParameter || scan.root.own(owner[0]!)
    ? { steps: [...pathOf(...owner).steps, { name, via: "#" }] }
    : undefined;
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

const asFunction = (doclet: Doclet): Doclet => ({
  ...doclet,
  tags: [...doclet.tags, { name: "function", written: "function", offset: doclet.start, text: "" }],
});

/** The name and the value that a node declares. */
function codeOf(host: ts.Node): { name?: string; value?: ts.Node; prototypeOf?: string[] } | undefined {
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
  addNamedType(scan, declaration, path);
}
