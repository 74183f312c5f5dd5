// Declares one member, however the code names it.
import { ts } from "ts-morph";
import { pathOf as pathInCode } from "../../code/origins.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { isKeyword, pathOf } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import type { Slot, TypeNode } from "../../model/types.js";
import { dottedNames, isAssignment, isFunctionCode, isNullish, plainName } from "../../syntax/nodes.js";
import { loadedBy } from "../idioms/lazy-loads.js";
import type { FileScan } from "../state/file-scan.js";
import { constantName } from "../state/formulas.js";
import { findPlace } from "../state/places.js";
import { describe } from "../tags/describe.js";
import { typeTag } from "../tags/tag-types.js";
import { closeNamespace } from "./closure.js";
import { defineAccessor } from "./functions.js";
import { hasOpaqueMembers } from "./objects.js";
import { define, type Definition } from "./values.js";
import { noteSetAgain, replaceFunction } from "./replacing.js";

export interface MemberDefinition extends Definition {
  owner: Place;
}

/** The `key` of `{ [key]: … }` and of `a[key]`. */
export function computedKey(node: ts.Node): ts.Expression | undefined {
  if (ts.isComputedPropertyName(node)) return node.expression;
  return ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
}

/** `Symbol.iterator`, or a constant that holds a symbol of its own. */
export function isSymbol(scan: FileScan, key: ts.Expression): boolean {
  if (!ts.isIdentifier(key)) return dottedNames(key)?.[0] === "Symbol";
  const type = scan.places.of(key) && findPlace(scan, key)?.declaration.type;
  return type !== undefined && isKeyword(type, "unique symbol");
}

/** A member whose key is the symbol that `names` lead to. */
export function computedMember(names: string[]): { name: string; computed: TypeNode } {
  return { name: `[${names.join(".")}]`, computed: { kind: "name", path: pathOf(...names), args: [], query: true } };
}

/** Declares the member that `key` names. A name that is computed at run time declares nothing. */
export function addMember(scan: FileScan, key: ts.Node, definition: MemberDefinition): void {
  const expression = computedKey(key);
  const name = plainName(key) ?? (expression && constantName(scan, expression));
  if (name !== undefined) {
    setMember(scan, name, key, definition);
    return;
  }
  const names = expression && dottedNames(expression);
  if (!names || !scan.isTopLevel(pathInCode(expression)!.root)) return;
  const symbol = computedMember(names);
  setMember(scan, symbol.name, key, definition).computed = symbol.computed;
}

/** Declares a member, or lets a later definition improve on an earlier one that said less. */
export function setMember(scan: FileScan, name: string, key: ts.Node, definition: MemberDefinition): Declaration {
  const { owner, value, docs } = definition;
  const existing = memberThatStays(scan, name, definition);
  const member = existing ?? createDeclaration("variable", name, scan.at(key));
  if (!existing) owner.declaration[owner.side].push(member);

  const loaded = existing ? undefined : lazilyLoaded(definition);
  if (loaded) define(scan, member, { ...definition, value: loaded, isConstant: true });
  else if (value && ts.isAccessor(value)) {
    defineAccessor(scan, member, ts.isGetAccessor(value) ? "get" : "set", value, definition);
  } else if (!existing || isImprovedBy(scan, existing, definition)) {
    defineMember(scan, member, definition);
    member.at = scan.at(key);
  } else {
    scan.claim(docs);
    if (!existing.doc) describe(existing, docs.at(-1));
  }
  return member;
}

/** The member that the owner has under this name, unless the definition does away with it. */
function memberThatStays(scan: FileScan, name: string, definition: MemberDefinition): Declaration | undefined {
  const { owner, value, docs } = definition;
  const existing = scan.members.value(owner.declaration[owner.side], name);
  if (!existing || !value) return existing;
  noteSetAgain(owner, existing);
  const isGone = isFunctionCode(value) && docs.length === 0 && replaceFunction(scan, owner, existing, value);
  return isGone ? undefined : existing;
}

/** `get Compiler() { return require("./compiler"); }` is another name for what it loads. */
function lazilyLoaded({ owner, value, docs }: MemberDefinition): ts.Expression | undefined {
  if (!value || !ts.isGetAccessor(value) || owner.side !== "statics" || owner.declaration.kind === "class") {
    return undefined;
  }
  const isTyped = docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "returns")?.type);
  return isTyped ? undefined : loadedBy(value);
}

function isImprovedBy(scan: FileScan, existing: Declaration, { value, docs }: Definition): boolean {
  if (existing.comment.virtual || closeNamespace(scan, existing)) return true;
  if (existing.statics.length || existing.instance.length) return false;
  if (hasWrittenType(existing)) return existing.kind === "function" && docs.some(givesType) && replacesFunction(value);
  return docs.some(givesType) || (scan.pending.has(existing) && value !== undefined && !isNullish(value));
}

/** `exports.parse = function () {}` under no condition, after which no earlier function is left. */
function replacesFunction(value: ts.Node | undefined): boolean {
  if (!value || !isFunctionCode(value) || !isAssignment(value.parent)) return false;
  const statement = value.parent.parent;
  return ts.isExpressionStatement(statement) && ts.isSourceFile(statement.parent);
}

const givesType = (doclet: Doclet): boolean =>
  (typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "enum")) !== undefined;

function defineMember(scan: FileScan, member: Declaration, definition: Definition): void {
  // A `@property` tag keeps its word on a value that has no doclet of its own.
  const isPromised = member.comment.virtual && member.type?.origin === "written" && definition.docs.length === 0;
  if (!isPromised || yieldsToValue(member, member.type!, definition.value)) define(scan, member, definition);
  if (member.comment.virtual) update(member, { comment: { virtual: false } });
}

/** Whether the value says more than the `@property` tag. If that has dotted tags, they become the member's own. */
function yieldsToValue(member: Declaration, { type }: Slot, value: ts.Node | undefined): boolean {
  if (!value) return false;
  if (isFunctionCode(value) || ts.isClassLike(value)) return type.kind !== "function";
  if (!ts.isObjectLiteralExpression(value) || hasOpaqueMembers(value) || type.kind !== "object") return false;
  const properties = type.members.filter((each) => each.kind === "property");
  if (properties.length < type.members.length) return false;
  member.statics = properties.map(({ name, type: slot, optional, doc }) =>
    createDeclaration("variable", name, member.at, { type: slot as Slot, optional, doc, comment: { virtual: true } }),
  );
  return true;
}
