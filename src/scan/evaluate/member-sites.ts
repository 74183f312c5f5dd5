// Joins what a constructor or a method puts on its owner to the comments there.
import { ts } from "ts-morph";
import { pathOf } from "../../code/origins.js";
import { scopeOf } from "../../code/scopes.js";
import { type MemberWrite, type Write, writesToPrototype, writesToResult, writesToThis } from "../../code/writes.js";
import type { Doclet } from "../../doclet/index.js";
import type { Place } from "../../model/declarations.js";
import type { TypeNode } from "../../model/types.js";
import { dottedNames, type FunctionCode, plainName, propertyValue } from "../../syntax/nodes.js";
import { findingOf, findingsOf } from "../idioms/table.js";
import type { FileScan } from "../state/file-scan.js";
import { constantName } from "../state/formulas.js";
import { isOfProject } from "../state/places.js";
import { addDescribedMember, addDescribedMembers, defineGetter } from "./descriptors.js";
import { noteHelperCall } from "./helper-calls.js";
import { addMember, computedMember, isSymbol } from "./members.js";

/** One place that gives a member a value or a comment. */
export interface MemberSite extends Pick<MemberWrite, "key" | "within" | "value" | "isDirect">, Timing {
  name: string;
  computed?: TypeNode;
  docs: Doclet[];
  /** It is sure to run in a method that the constructor always calls. */
  isSetUp?: boolean;
}

interface Timing {
  inConstructor: boolean;
  /** It runs whenever its function does. */
  isCertain: boolean;
}

export function findMemberSites(
  scan: FileScan,
  owner: Place,
  code: FunctionCode,
  isConstructor: boolean,
): MemberSite[] {
  return writesTo(scan, owner, code, isConstructor).flatMap((write) => {
    const timing = { inConstructor: isConstructor && !write.isNested, isCertain: write.isCertain };
    if (write.kind === "literal") {
      addAccessors(scan, owner, write.literal);
      return sitesInLiteral(scan, write.literal, timing);
    }
    if (write.kind !== "call") return siteOf(scan, write, timing) ?? [];
    if (timing.inConstructor || lendsThis(scan, write.call)) handOver(scan, owner, write, code);
    return readCall(scan, owner, write).flatMap((source) => sitesInLiteral(scan, source, timing));
  });
}

/** In the order of the text. */
function writesTo(scan: FileScan, { declaration, side }: Place, code: FunctionCode, isConstructor: boolean): Write[] {
  const writes = writesToThis(code);
  const count = writes.length;
  // What a constructor returns is the instance: `var self = {}; …; return self`.
  if (isConstructor) writes.push(...writesToResult(code));
  if (side === "instance") {
    const name = scopeOf(code).lookUp(declaration.name);
    const isOwner = scan.isTopLevel(name) || name.kind === "function" || name.kind === "class";
    if (isOwner) writes.push(...writesToPrototype(code, name));
  }
  return writes.length > count ? writes.sort((a, b) => a.code.pos - b.code.pos) : writes;
}

function siteOf(scan: FileScan, write: Write & MemberWrite, timing: Timing): MemberSite | undefined {
  const { key, within, value, isDirect } = write;
  const member = write.name === undefined ? memberAt(scan, key as ts.Expression) : { name: write.name };
  if (!member) return undefined;
  const docs = docsOf(scan, write, member.name);
  if (write.kind === "mention" && docs.length === 0) return undefined;
  return { key, within, value, isDirect, docs, ...member, ...timing };
}

/** The member that `this[key]` names, if `key` is a constant of the file: a string or a symbol. */
function memberAt(scan: FileScan, key: ts.Expression): { name: string; computed?: TypeNode } | undefined {
  const { root } = pathOf(key)!;
  if (!scan.places.has(root) && root.name !== "Symbol") return undefined;
  if (isSymbol(scan, key)) return computedMember(dottedNames(key)!);
  const name = constantName(scan, key);
  return name === undefined ? undefined : { name };
}

function docsOf(scan: FileScan, { statement }: Write, name: string | undefined): Doclet[] {
  return statement ? scan.docsOf(statement, name) : [];
}

function addAccessors(scan: FileScan, owner: Place, { properties }: ts.ObjectLiteralExpression): void {
  for (const value of properties.filter(ts.isAccessor))
    addMember(scan, value.name, { owner, value, docs: scan.docsOf(value, plainName(value.name)) });
}

function sitesInLiteral(scan: FileScan, literal: ts.Node, timing: Timing): MemberSite[] {
  return (ts.isObjectLiteralExpression(literal) ? literal.properties : []).flatMap((property) => {
    const name = plainName(property.name);
    if (name === undefined || ts.isAccessor(property)) return [];
    const value = propertyValue(property) as ts.Expression;
    return { ...timing, name, key: property.name!, value, docs: scan.docsOf(property, name), isDirect: false };
  });
}

/** `addLevels.call(this)`, where that is a plain function of the file, and so as good as a method. */
function lendsThis(scan: FileScan, call: ts.CallExpression): boolean {
  const { callee, self } = findingOf("invocation", call)!;
  return self !== undefined && scan.places.of(callee)?.declaration.kind === "function";
}

/** `Object.assign(this, DEFAULTS)`, `addLocking(this)`. Linking knows what they give. */
function handOver(scan: FileScan, instance: Place, { call }: Write & { kind: "call" }, code: FunctionCode): void {
  const listsMembers = findingOf("copy", call)?.sources.every(ts.isObjectLiteralExpression);
  if (!listsMembers) noteHelperCall(scan, call, [], { maker: { code, instance } });
}

/** Declares the members that a call describes, and returns the objects whose members it copies. */
function readCall(scan: FileScan, owner: Place, write: Write & { kind: "call" }): ts.Expression[] {
  const copy = findingOf("copy", write.call);
  if (copy && !isOfProject(scan, write.call.expression)) return copy.sources;
  if (copy?.sources.every(ts.isObjectLiteralExpression)) return copy.sources;
  const getter = findingOf("getter", write.call);
  if (getter) defineGetter(scan, getter, docsOf(scan, write, plainName(getter.key)), owner);
  const found = findingsOf(write.call).find((each) => "isStandard" in each && each.isStandard);
  if (found?.kind === "descriptors") addDescribedMembers(scan, owner, found.descriptors);
  if (found?.kind !== "descriptor" || !found.descriptor || !ts.isLiteralExpression(found.key)) return [];
  const { key, descriptor } = found;
  addDescribedMember(scan, { owner, name: key.text, key, descriptor, docs: docsOf(scan, write, key.text) });
  return [];
}
