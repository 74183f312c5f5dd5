// Object literals: as values, as enums, and as lists of members for something else.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../doclet/doclet.js";
import { pathOf, typeOfDeclared, unwrittenSlot, writtenSlot } from "../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType } from "../model/declarations.js";
import { defineConstructor } from "./classes.js";
import { describe, heritageSlots, propertiesOf } from "./describe.js";
import type { FileScan } from "./file-scan.js";
import { defineAccessor } from "./functions.js";
import { findPlace, foreignPath } from "./places.js";
import { type Place, placeOf, type Scope } from "./scope.js";
import { dottedNames, isFunctionCode, isNullish, plainName, withoutParentheses } from "./syntax.js";
import { slotOf, typeTag } from "./tag-types.js";
import { define, type Definition } from "./values.js";

/** Whether the literal has members that its own text does not name. */
export function hasOpaqueMembers(literal: ts.ObjectLiteralExpression): boolean {
  return literal.properties.some(
    (each) =>
      ts.isSpreadAssignment(each) || (plainName(each.name) === undefined && computedNames(each.name)?.[0] !== "Symbol"),
  );
}

const computedNames = (name: ts.Node): string[] | undefined =>
  ts.isComputedPropertyName(name) ? dottedNames(name.expression) : undefined;

export function defineObject(
  scan: FileScan,
  declaration: Declaration,
  literal: ts.ObjectLiteralExpression,
  { scope, docs }: Definition,
  isFrozen = false,
): void {
  const doclet = docs.at(-1);
  declaration.kind = "object";
  declaration.type = undefined;
  declaration.statics.push(
    ...propertiesOf(scan, doclet).filter(
      ({ name }) => literal.properties.some((each) => plainName(each.name) === name) || !findTag(doclet, "class"),
    ),
  );
  declaration.mixes.push(...heritageSlots(scan, doclet, "mixes"));
  addMembers(scan, scope, placeOf(declaration), literal, isFrozen);
  declaration.holdsConstants = declaration.statics.length > 0 && declaration.statics.every(({ constant }) => constant);
}

export function defineEnum(
  scan: FileScan,
  declaration: Declaration,
  literal: ts.ObjectLiteralExpression,
  { scope, docs }: Definition,
): void {
  declaration.kind = "enum";
  declaration.type = slotOf(
    scan,
    findTag(docs.at(-1), "enum")?.type ? findTag(docs.at(-1), "enum") : typeTag(docs.at(-1)),
  );
  addMembers(scan, scope, placeOf(declaration), literal, true);
  for (const member of declaration.statics)
    member.enumerated = member.kind !== "function" && member.kind !== "accessor";
}

export function addMembers(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  literal: ts.ObjectLiteralExpression,
  isFrozen = false,
): void {
  for (const property of literal.properties) {
    if (ts.isSpreadAssignment(property)) {
      addMembersOf(scan, scope, owner, property.expression);
      continue;
    }
    const docs = scan.docsOf(property, plainName(property.name));
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
    const code = ts.isExpression(value) ? withoutParentheses(value) : value;
    const isConstructor =
      findTag(docs.at(-1), "constructs") || (owner.side === "instance" && plainName(property.name) === "constructor");
    if (isConstructor) {
      if (isFunctionCode(code)) defineConstructor(scan, owner.declaration, code, { scope, docs });
    } else addMember(scan, property.name, { scope, docs, value, owner, isConstant: isFrozen });
  }
}

/** Copies the members of `source` to `owner`, as a spread or `Object.assign` does. */
export function addMembersOf(scan: FileScan, scope: Scope, owner: Place, source: ts.Expression): void {
  const node = withoutParentheses(source);
  if (ts.isObjectLiteralExpression(node)) return addMembers(scan, scope, owner, node);
  const from = findPlace(scan, scope, node);
  if (!from) return;
  const path = foreignPath(from.declaration);
  const { declaration } = owner;
  if (owner.side === "instance")
    declaration.mixes.push({ ...writtenSlot(scan.at(node), typeOfDeclared(from.declaration)), origin: "inferred" });
  else if (path) {
    scan.spreads.set(declaration, [...(scan.spreads.get(declaration) ?? []), path]);
    // `Object.assign(Derived, Base)`
    declaration.inheritsStatics = true;
  } else {
    for (const member of from.declaration[from.side]) {
      if (scan.members.value(declaration.statics, member.name)) continue;
      declaration.statics.push({
        ...createDeclaration("alias", member.name, member.at),
        target: member,
        type: member.type,
      });
    }
  }
}

/** Declares the member that `key` names on `definition.owner`. A name that is computed at run time declares nothing. */
export function addMember(scan: FileScan, key: ts.Node, definition: Definition): Declaration | undefined {
  const names = computedNames(key);
  const constant =
    names && findPlace(scan, definition.scope, (key as ts.ComputedPropertyName).expression)?.declaration.constant;
  const name = plainName(key) ?? (constant?.kind === "value" ? String(constant.value) : undefined);
  if (name === undefined && !names) return undefined;
  const member = setMember(scan, name ?? `[${names!.join(".")}]`, key, definition);
  if (name === undefined) member.computed = { kind: "name", path: pathOf(...names!), args: [], query: true };
  return member;
}

/** Declares a member, or lets a later definition improve on an earlier one that said less. */
export function setMember(scan: FileScan, name: string, key: ts.Node, definition: Definition): Declaration {
  const { declaration: holder, side } = definition.owner!;
  const { value, docs } = definition;
  const existing = scan.members.value(holder[side], name);
  const member = existing ?? createDeclaration("variable", name, scan.at(key));
  if (!existing) holder[side].push(member);
  if (value && ts.isAccessor(value))
    defineAccessor(scan, member, ts.isGetAccessor(value) ? "get" : "set", value, definition);
  else if (!existing || isImprovedBy(scan, existing, definition)) {
    // A `@property` tag keeps its word on a value that has no doclet of its own.
    const promised =
      existing?.virtual && existing.type?.origin === "written" && !docs.length ? existing.type : undefined;
    const isPlain = !value || !(isFunctionCode(value) || ts.isClassLike(value));
    if (!promised || !(isPlain || promised.type.kind === "function")) define(scan, member, definition);
    member.virtual = false;
    member.at = scan.at(key);
  } else if (docs.length) {
    for (const each of docs) scan.claimed.add(each);
    if (!existing.doc) describe(existing, docs.at(-1));
  }
  return member;
}

function isImprovedBy(scan: FileScan, existing: Declaration, { value, docs }: Definition): boolean {
  if (existing.virtual) return true;
  if (hasWrittenType(existing) || existing.statics.length || existing.instance.length) return false;
  const isTyped = docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "enum"));
  return isTyped || (scan.pending.has(existing) && value !== undefined && !isNullish(value));
}

/** `Object.defineProperty(owner, name, descriptor)` */
export function addDescribedMember(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  key: ts.Node,
  descriptor: ts.Expression,
  docs: Doclet[],
): void {
  const name = plainName(key);
  if (name === undefined || name === "__esModule" || (name === "constructor" && owner.side === "instance")) return;
  const literal = withoutParentheses(descriptor);
  const parts = new Map(
    (ts.isObjectLiteralExpression(literal) ? literal.properties : []).map((each) => [plainName(each.name), each]),
  );
  const valueOf = (part: string): ts.Node | undefined => {
    const property = parts.get(part);
    return property && ts.isPropertyAssignment(property)
      ? property.initializer
      : property && ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
  };
  const docsOf = (part: string): Doclet[] => (parts.has(part) ? scan.docsOf(parts.get(part)!) : []);

  const reexported = owner.declaration === scan.exports && !docs.length ? returnedName(valueOf("get")) : undefined;
  const isReexport =
    reexported && !docsOf("get").length && findPlace(scan, scope, reexported)?.declaration.kind !== "variable";
  if (parts.has("value") || isReexport) {
    const member = setMember(scan, name, key, {
      scope,
      owner,
      docs: docs.length ? docs : docsOf("value"),
      value: valueOf("value") ?? reexported,
    });
    if (member.kind !== "function" && valueOf("writable")?.kind !== ts.SyntaxKind.TrueKeyword) member.readonly = true;
    return;
  }

  const member = setMember(scan, name, key, { scope, owner, docs: [] });
  scan.pending.delete(member);
  if (!hasWrittenType(member)) member.type = undefined;
  const known = member.type;
  for (const role of ["get", "set"] as const) {
    const code = valueOf(role);
    if (code && isFunctionCode(code)) defineAccessor(scan, member, role, code, { scope, owner, docs: docsOf(role) });
  }
  for (const each of docs) scan.claimed.add(each);
  describe(member, docs.at(-1));
  const written = slotOf(scan, typeTag(docs.at(-1)) ?? findTag(docs.at(-1), "returns"));
  member.kind = "variable";
  member.type = written ?? known ?? member.type ?? member.setter ?? unwrittenSlot(member.at);
  member.setter = undefined;
  member.readonly ||= parts.has("get") && !parts.has("set");
}

/** The `a.b` of `function () { return a.b; }`, which is how transpilers re-export. */
function returnedName(getter: ts.Node | undefined): ts.Expression | undefined {
  const body = getter && isFunctionCode(getter) ? getter.body : undefined;
  const [only] = body && ts.isBlock(body) && body.statements.length === 1 ? body.statements : [];
  const returned = only && ts.isReturnStatement(only) ? only.expression : body && !ts.isBlock(body) ? body : undefined;
  return returned && dottedNames(returned) ? returned : undefined;
}

/** `Object.defineProperties(owner, descriptors)` */
export function addDescribedMembers(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  descriptors: ts.Expression | undefined,
): void {
  const literal = descriptors && withoutParentheses(descriptors);
  for (const property of literal && ts.isObjectLiteralExpression(literal) ? literal.properties : []) {
    if (!ts.isPropertyAssignment(property)) continue;
    addDescribedMember(
      scan,
      scope,
      owner,
      property.name,
      property.initializer,
      scan.docsOf(property, plainName(property.name)),
    );
  }
}
