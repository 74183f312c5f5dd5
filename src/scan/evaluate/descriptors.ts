// Members that are defined by property descriptors.
import { ts } from "ts-morph";
import { pathOf } from "../../code/origins.js";
import { summaryOf } from "../../code/summary.js";
import { type Doclet, findTag } from "../../doclet/index.js";
import { unwrittenSlot } from "../../model/build-types.js";
import { type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { literalOf } from "../../model/formula.js";
import { becomeAlias, becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import {
  calleeName,
  dottedNames,
  isFunctionCode,
  isFunctionValue,
  plainName,
  propertyValue,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { FindingOf } from "../idioms/findings.js";
import { loadedBy } from "../idioms/lazy-loads.js";
import { originalOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { findPlace } from "../state/places.js";
import { describe } from "../tags/describe.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { defineAccessor } from "./functions.js";
import { openForUnknown } from "./lost-track.js";
import { computedMember, isSymbol, setMember } from "./members.js";
import { addMembersOf } from "./objects.js";

interface MemberKey {
  owner: Place;
  name: string;
  key: ts.Node;
}

/** `Object.defineProperty(owner, key, descriptor)` */
interface DescribedMember extends MemberKey {
  descriptor: ts.Expression;
  docs: Doclet[];
}

interface Part {
  value: ts.Node;
  docs: Doclet[];
}

type Parts = Map<string | undefined, Part>;

export function addDescribedMember(scan: FileScan, described: DescribedMember): void {
  const { owner, name, descriptor, docs } = described;
  if (name === "__esModule" || (name === "constructor" && owner.side === "instance")) return;
  const named = findPlace(scan, descriptor)?.declaration;
  if (named?.kind === "object" && docs.length === 0) return addFromObject(scan, described, named);
  const parts = partsOf(scan, withoutParentheses(descriptor));
  if (changesOnlyFlags(scan, described, parts)) return;

  const reexported = reexportedBy(scan, described, parts);
  // Babel defines these getters before it requires what they return.
  const source = scan.places.get(pathOf(reexported)?.root)?.declaration;
  if (source && scan.pending.has(source) && scan.afterBody) {
    scan.afterBody.push(() => addDescribedMember(scan, described));
    return;
  }
  const isAlias = reexported && findPlace(scan, reexported)?.declaration.kind !== "variable";
  const value = parts.get("value")?.value ?? (isAlias && !parts.get("get")!.docs.length ? reexported : undefined);
  if (value) addValue(scan, described, parts, value);
  else addAccessors(scan, described, parts);
}

/** Returns whether the key is a literal or a symbol. Any other declares nothing here. */
export function addKeyedMember(
  scan: FileScan,
  owner: Place,
  key: ts.Expression,
  descriptor: ts.Expression,
  docs: Doclet[],
): boolean {
  const symbol = isSymbol(scan, key) ? computedMember(dottedNames(key)!) : undefined;
  const name = symbol?.name ?? (ts.isLiteralExpression(key) ? key.text : undefined);
  if (name === undefined) return false;
  addDescribedMember(scan, { owner, name, key, descriptor, docs });
  const member = symbol && scan.members.value(owner.declaration[owner.side], name);
  if (member) member.computed = symbol.computed;
  return true;
}

function partsOf(scan: FileScan, descriptor: ts.Expression): Parts {
  const properties = ts.isObjectLiteralExpression(descriptor) ? descriptor.properties : [];
  const parts = properties.map(
    (each) => [plainName(each.name), { value: propertyValue(each), docs: scan.docsOf(each) }] as const,
  );
  return new Map(parts);
}

/** `{ enumerable: true }` leaves a member as it is, and a descriptor that we cannot see is most likely such a one. */
function changesOnlyFlags(scan: FileScan, { owner, name, docs }: DescribedMember, parts: Parts): boolean {
  const existing = scan.members.value(owner.declaration[owner.side], name);
  if (!existing || existing.comment.virtual || docs.length > 0) return false;
  if (["value", "get", "set"].some((part) => parts.has(part))) return false;
  const isLocked = parts.get("writable")?.value.kind === ts.SyntaxKind.FalseKeyword;
  if (isLocked && existing.kind === "variable") existing.readonly = true;
  return true;
}

/** The `a.b` of an export's `get() { return a.b; }`, which is how transpilers re-export, or a `require` there. */
function reexportedBy(scan: FileScan, { owner, name, docs }: DescribedMember, parts: Parts): ts.Expression | undefined {
  const getter = parts.get("get")?.value;
  const saysNothingNew = docs.length === 0 || typeTag(docs.at(-1))?.type?.text === name;
  if (owner.declaration !== scan.exports || !saysNothingNew || !getter || !isFunctionCode(getter)) return undefined;
  const returned = summaryOf(getter).soleExpression;
  return returned && dottedNames(returned) ? returned : loadedBy(getter);
}

function addValue(scan: FileScan, { owner, name, key, docs }: DescribedMember, parts: Parts, value: ts.Node): void {
  const own = docs.length > 0 ? docs : (parts.get("value")?.docs ?? []);
  const member = setMember(scan, name, key, { owner, docs: own, value });
  const isWritable = parts.get("writable")?.value.kind === ts.SyntaxKind.TrueKeyword;
  if (member.kind !== "function" && !isWritable) member.readonly = true;
}

function declareMember(scan: FileScan, { owner, name, key }: MemberKey): Declaration {
  const member = setMember(scan, name, key, { owner, docs: [] });
  scan.pending.delete(member);
  return member;
}

/** The member is a plain property, unless its getter and its setter have types of their own. */
function addAccessors(scan: FileScan, described: DescribedMember, parts: Parts): void {
  const { owner, docs } = described;
  const member = declareMember(scan, described);
  if (!hasWrittenType(member)) member.type = undefined;
  const known = member.type;
  for (const role of ["get", "set"] as const) {
    const part = parts.get(role);
    if (part && isFunctionCode(part.value)) defineAccessor(scan, member, role, part.value, { owner, docs: part.docs });
  }
  const doclet = docs.at(-1);
  scan.claim(docs);
  describe(member, doclet);
  const written = slotOf(scan, typeTag(doclet) ?? findTag(doclet, "returns"));
  if (!written && hasTwoTypes(member)) return;
  becomeVariable(member, written ?? known ?? member.type ?? member.setter ?? unwrittenSlot(member.at));
  member.setter = undefined;
  member.readonly ||= parts.has("get") && !parts.has("set");
}

const hasTwoTypes = ({ type, setter }: Declaration): boolean =>
  type !== undefined && setter !== undefined && type !== setter;

/** A descriptor that has been read as an object of its own. */
function addFromObject(scan: FileScan, memberKey: MemberKey, descriptor: Declaration): void {
  const { owner, name } = memberKey;
  if (scan.members.value(owner.declaration[owner.side], name)) return;
  const [value, get, set, writable] = ["value", "get", "set", "writable"].map((part) => {
    const found = scan.members.value(descriptor.statics, part);
    return found && originalOf(found);
  });
  const member = declareMember(scan, memberKey);
  const { doc, privacy } = descriptor.doc ? descriptor : (get ?? value ?? descriptor);
  update(member, { doc, privacy });
  if (value) becomeAlias(member, value);
  // `@type` on an entry of a list of descriptors is its member's.
  const types = [descriptor.type, value?.type, get?.signatures[0]?.returns, set?.signatures[0]?.parameters[0]?.type];
  member.type = bestOf(types.filter((type) => type?.kind === "slot")) ?? member.type;
  const isWritable = writable !== undefined && literalOf(writable) === true;
  member.readonly = value ? value.kind !== "function" && !isWritable : get !== undefined && !set;
  for (const accessor of [get, set]) noteReceiver(scan, accessor, owner);
}

const bestOf = (slots: Slot[]): Slot | undefined => slots.find(({ origin }) => origin === "written") ?? slots[0];

function noteReceiver(scan: FileScan, accessor: Declaration | undefined, owner: Place): void {
  const read = accessor && scan.functions.get(accessor);
  if (read?.outline && !ts.isArrowFunction(read.code) && owner.side === "instance") {
    read.outline.instanceOf ??= owner.declaration;
  }
}

/** `Object.defineProperties(owner, descriptors)` */
export function addDescribedMembers(scan: FileScan, owner: Place, descriptors: ts.Expression | undefined): void {
  if (!descriptors) return;
  const node = withoutParentheses(descriptors);
  if (calleeName(node) === "Object.getOwnPropertyDescriptors")
    return addMembersOf(scan, owner, (node as ts.CallExpression).arguments[0] ?? node);
  const named = findPlace(scan, node)?.declaration;
  const isListed = named ? named.kind === "object" && named.statics.length > 0 : ts.isObjectLiteralExpression(node);
  if (!isListed) return openForUnknown(scan, owner, node);
  for (const each of named?.kind === "object" ? named.statics.slice() : []) {
    if (each.computed || each.name === "constructor") continue;
    addFromObject(scan, { owner, name: each.name, key: node }, originalOf(each));
  }
  for (const property of ts.isObjectLiteralExpression(node) ? node.properties : []) {
    const name = plainName(property.name);
    if (name === undefined || !ts.isPropertyAssignment(property)) continue;
    const docs = scan.docsOf(property, name);
    addDescribedMember(scan, { owner, name, key: property.name, descriptor: property.initializer, docs });
  }
}

/** `X.prototype.__defineGetter__("name", function () { … })` */
export function defineGetter(
  scan: FileScan,
  { target, key, getter, role }: FindingOf<"getter">,
  docs: Doclet[],
  owner: Place | undefined = findPlace(scan, target),
): void {
  if (!owner || !ts.isStringLiteralLike(key) || !isFunctionValue(getter)) return;
  const loaded = owner.declaration === scan.exports && docs.length === 0 ? loadedBy(getter) : undefined;
  if (loaded) setMember(scan, key.text, key, { owner, docs, value: loaded, isConstant: true });
  else defineAccessor(scan, declareMember(scan, { owner, name: key.text, key }), role, getter, { owner, docs });
}
