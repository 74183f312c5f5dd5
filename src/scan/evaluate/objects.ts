// Object literals: as values, as enums, and as lists of members for something else.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../../doclet/index.js";
import { pathOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { mixInto } from "../../model/homes.js";
import { becomeObject } from "../../model/kinds.js";
import type { Position } from "../../model/source.js";
import type { Member, Slot, TypeNode } from "../../model/types.js";
import { loadedBy } from "../idioms/lazy-loads.js";
import { inheritFrom } from "./assignments.js";
import { defineConstructor } from "./classes.js";
import { describe, heritageSlots, propertiesOf } from "../tags/describe.js";
import type { FileScan } from "../state/file-scan.js";
import { defineAccessor } from "./functions.js";
import { constantName, findPlace, foreignPath } from "../state/places.js";
import { addComputedMembers } from "./loops.js";
import { withoutRepeats } from "./repeats.js";
import { placeOf, type Scope } from "../state/scope.js";
import {
  dottedNames,
  isFunctionCode,
  isNullish,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { typeTag } from "../tags/tag-types.js";
import { define, type Definition } from "./values.js";

/** Whether the literal has members that its own text does not name. */
export function hasOpaqueMembers(literal: ts.ObjectLiteralExpression): boolean {
  return literal.properties.some(
    (each) =>
      ts.isSpreadAssignment(each) || (plainName(each.name) === undefined && computedNames(each.name)?.[0] !== "Symbol"),
  );
}

const computedNames = (name: ts.Node): string[] | undefined => computedKey(name) && dottedNames(computedKey(name)!);

/** The `key` of `{ [key]: … }` and of `a[key]`. */
const computedKey = (node: ts.Node): ts.Expression | undefined =>
  ts.isComputedPropertyName(node)
    ? node.expression
    : ts.isElementAccessExpression(node)
      ? node.argumentExpression
      : undefined;

export function defineObject(
  scan: FileScan,
  declaration: Declaration,
  literal: ts.ObjectLiteralExpression,
  { scope, docs }: Definition,
  isFrozen = false,
): void {
  const doclet = docs.at(-1);
  becomeObject(declaration);
  if (findTag(doclet, "class")) scan.namedAsClasses.push({ declaration, doclet: doclet! });
  declaration.statics.push(
    ...propertiesOf(scan, doclet).filter(
      ({ name }) => literal.properties.some((each) => plainName(each.name) === name) || !findTag(doclet, "class"),
    ),
  );
  declaration.heritage.mixes.push(...heritageSlots(scan, doclet, "mixes"));
  addMembers(scan, scope, placeOf(declaration), literal, isFrozen);
  update(declaration, {
    value: {
      holdsConstants: declaration.statics.length > 0 && declaration.statics.every(({ value }) => value.constant),
    },
  });
}

export function addMembers(
  scan: FileScan,
  scope: Scope,
  owner: Place,
  literal: { properties: readonly ts.ObjectLiteralElementLike[] },
  isFrozen = false,
): void {
  for (const property of withoutRepeats(scan, literal.properties)) {
    if (ts.isSpreadAssignment(property)) {
      addMembersOf(scan, scope, owner, property.expression);
      continue;
    }
    const docs = scan.docsOf(property, plainName(property.name));
    const value = propertyValue(property);
    const code = ts.isExpression(value) ? withoutParentheses(value) : value;
    const isConstructor =
      findTag(docs.at(-1), "constructs") || (owner.side === "instance" && plainName(property.name) === "constructor");
    const setsPrototype = plainName(property.name) === "__proto__" && !ts.isComputedPropertyName(property.name);
    if (setsPrototype && ts.isPropertyAssignment(property)) {
      if (owner.side === "instance") inheritFrom(scan, scope, owner, property.initializer);
    } else if (isConstructor) {
      // Another file's class keeps its own constructor.
      if (isFunctionCode(code) && !foreignPath(owner.declaration))
        defineConstructor(scan, owner.declaration, code, { scope, docs });
    } else addMember(scan, property.name, { scope, docs, value, owner, isConstant: isFrozen });
  }
}

/** Copies the members of `source` to `owner`, as a spread or `Object.assign` does. */
export function addMembersOf(scan: FileScan, scope: Scope, owner: Place, source: ts.Expression): void {
  const node = withoutParentheses(source);
  if (ts.isObjectLiteralExpression(node)) return addMembers(scan, scope, owner, node);
  const from = findPlace(scan, scope, node);
  if (!from) return ts.isCallExpression(node) ? addComputedMembers(scan, scope, owner, node) : undefined;
  const path = foreignPath(from.declaration);
  const { declaration } = owner;
  if (owner.side === "instance" || path) mixInto(owner, from, scan.at(node));
  if (owner.side === "instance") return;
  if (path) {
    if (from.side === "instance") return;
    scan.spreads.set(declaration, [...(scan.spreads.get(declaration) ?? []), path]);
    // `Object.assign(Derived, Base)`
    update(declaration, { heritage: { inheritsStatics: true } });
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
  const name = plainName(key) ?? (names && constantName(scan, definition.scope, computedKey(key)!));
  if (name === undefined && !names) return undefined;
  const computed = name === undefined ? computedMember(names!) : undefined;
  return Object.assign(setMember(scan, name ?? computed!.name, key, definition), computed);
}

/** A member whose key is the symbol that `names` lead to. */
export function computedMember(names: string[]): { name: string; computed: TypeNode } {
  return { name: `[${names.join(".")}]`, computed: { kind: "name", path: pathOf(...names), args: [], query: true } };
}

/** Declares a member, or lets a later definition improve on an earlier one that said less. */
export function setMember(scan: FileScan, name: string, key: ts.Node, definition: Definition): Declaration {
  const { declaration: holder, side } = definition.owner!;
  const { value, docs } = definition;
  const existing = scan.members.value(holder[side], name);
  const member = existing ?? createDeclaration("variable", name, scan.at(key));
  if (!existing) holder[side].push(member);
  const loaded = value && side === "statics" && holder.kind !== "class" && lazilyLoaded(scan, value, docs);
  if (loaded && !existing) define(scan, member, { ...definition, value: loaded, isConstant: true });
  else if (value && ts.isAccessor(value))
    defineAccessor(scan, member, ts.isGetAccessor(value) ? "get" : "set", value, definition);
  else if (!existing || isImprovedBy(scan, existing, definition)) {
    // A `@property` tag keeps its word on a value that has no doclet of its own.
    const promised =
      existing?.comment.virtual && existing.type?.origin === "written" && !docs.length ? existing.type : undefined;
    const isPlain = !value || !(isFunctionCode(value) || ts.isClassLike(value));
    // Its dotted tags describe only some of a literal's members.
    const shape = value && ts.isObjectLiteralExpression(value) && !hasOpaqueMembers(value) ? promised?.type : undefined;
    const isShaped = shape?.kind === "object" && shape.members.every(({ kind }) => kind === "property");
    if (isShaped)
      member.statics = shape.members.flatMap((each) => (each.kind === "property" ? asVirtual(each, member.at) : []));
    if (!promised || isShaped || !(isPlain || promised.type.kind === "function")) define(scan, member, definition);
    update(member, { comment: { virtual: false } });
    member.at = scan.at(key);
  } else if (docs.length) {
    for (const each of docs) scan.claimed.add(each);
    if (!existing.doc) describe(existing, docs.at(-1));
  }
  return member;
}

/** `get Compiler() { return require("./compiler"); }` is another name for what it loads. */
function lazilyLoaded(scan: FileScan, code: ts.Node, docs: Doclet[]): ts.Expression | undefined {
  const isTyped = docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "returns")?.type);
  return ts.isGetAccessor(code) && !isTyped ? loadedBy(code, scan) : undefined;
}

function asVirtual({ name, type, optional, doc }: Member & { kind: "property" }, at: Position): Declaration {
  return createDeclaration("variable", name, at, { type: type as Slot, optional, doc, comment: { virtual: true } });
}

function isImprovedBy(scan: FileScan, existing: Declaration, { value, docs }: Definition): boolean {
  if (existing.comment.virtual || scan.opened.delete(existing)) return true;
  if (hasWrittenType(existing) || existing.statics.length || existing.instance.length) return false;
  const isTyped = docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "enum"));
  return isTyped || (scan.pending.has(existing) && value !== undefined && !isNullish(value));
}
