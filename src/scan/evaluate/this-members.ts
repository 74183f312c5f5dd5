// Members that a constructor or a method declares by assigning to `this`.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { isAlwaysReached, setUpMethods } from "../flow/index.js";
import { type Doclet, findTag, hoverOf } from "../../doclet/index.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { becomeObject, becomeVariable } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import {
  type FunctionCode,
  isEmptyLiteral,
  isFunctionCode,
  isNullish,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { placeOf } from "../state/binding-places.js";
import type { FileScan, ReadFunction } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { describe } from "../tags/describe.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { addLaterKeys, addLaterLiterals, typeFilledLists, isPlaceholderFunction, typeOfField } from "./field-types.js";
import { addIndex } from "./list-classes.js";
import { readConstructorLoops } from "./loops.js";
import { openFilledInstance } from "./lost-track.js";
import { findMemberSites, type MemberSite } from "./member-sites.js";
import { setMember } from "./members.js";
import { dropPlaceholder, placeholderOf } from "./placeholders.js";
import { define } from "./values.js";

/** For each class, the code in which `this` is one of its instances. */
export const methodsByClass = fileTable(() => new Map<Declaration, FunctionCode[]>());

export function noteMethod(scan: FileScan, owner: Place | undefined, { code, outline }: ReadFunction): void {
  if (owner?.side !== "instance") return;
  const { declaration } = owner;
  append(methodsByClass(scan), declaration, code);
  if (outline && declaration.asClass.form !== "modern" && !ts.isArrowFunction(code)) outline.instanceOf = declaration;
}

export function addThisMembers(scan: FileScan, declaration: Declaration, constructor: FunctionCode | undefined): void {
  const owner: Place = { declaration, side: "instance" };
  const inConstructor = constructor ? findMemberSites(scan, owner, constructor, true) : [];
  // A copy, since the functions that are found here are noted as methods too, and were read with their constructor.
  const methods = methodsByClass(scan).get(declaration)?.slice() ?? [];
  const setUp = constructor && setUpMethods(constructor, methods);
  const inMethods = methods.flatMap((each) => {
    const sites = findMemberSites(scan, owner, each, false);
    return setUp?.has(each)
      ? sites.map((site) => ({ ...site, isSetUp: isAlwaysReached(summaryOf(each), site.key) }))
      : sites;
  });
  declareAll(scan, owner, [...inConstructor, ...inMethods]);
  addIndex(scan, declaration, constructor ? [constructor, ...methods] : methods);
  if (declaration.kind === "class") openFilledInstance(scan, owner, constructor, methods);
  if (!constructor) return;
  for (const code of [constructor, ...(setUp ?? [])]) readConstructorLoops(scan, owner, code, constructor);
  typeFilledLists(scan, declaration, constructor, methods);
}

export function addStaticThisMembers(scan: FileScan, declaration: Declaration, methods: FunctionCode[]): void {
  const owner = placeOf(declaration);
  const sites = methods.flatMap((each) => findMemberSites(scan, owner, each, false));
  declareAll(scan, owner, sites);
}

function declareAll(scan: FileScan, owner: Place, sites: MemberSite[]): void {
  const byName = new Map<string, MemberSite[]>();
  for (const site of sites) if (site.within === undefined) append(byName, site.name, site);
  for (const site of sites) if (site.within !== undefined) byName.get(site.within)?.push(site);
  for (const [name, found] of byName) {
    const own = found.filter(({ within }) => within === undefined);
    declareMember(scan, owner, name, own);
    const member = scan.members.value(owner.declaration[owner.side], name);
    if (member?.kind === "variable") addLaterLiterals(member, own);
    if (member?.kind === "variable" && own.length < found.length) addLaterKeys(member, found);
    const filling = found.filter(({ within, inConstructor }) => within !== undefined && inConstructor);
    if (filling.length > 0) fillObject(scan, owner, own[0]!, filling);
  }
}

/** `this.tools = {}; this.tools.has = function () { … }` */
function fillObject(scan: FileScan, owner: Place, { name, value: start }: MemberSite, sites: MemberSite[]): void {
  const member = scan.members.value(owner.declaration[owner.side], name);
  if (!start || !isEmptyLiteral(start) || member?.kind !== "variable" || hasWrittenType(member)) return;
  becomeObject(member);
  for (const { name: inner, key, docs, value } of sites)
    setMember(scan, inner, key, { docs, value, owner: placeOf(member) });
}

const givesType = (doclet: Doclet): boolean =>
  (typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "function", "enum")) !== undefined;

function declareMember(scan: FileScan, owner: Place, name: string, sites: MemberSite[]): void {
  for (const { docs } of sites) scan.claim(docs);
  const members = owner.declaration[owner.side];
  const existing = scan.members.value(members, name);
  const typed = sites.find(({ docs }) => docs.some(givesType));
  const first = typed ?? sites.find(({ docs }) => docs.length > 0) ?? sites[0]!;
  const isReserved = name === "constructor" || name === "__proto__";
  if (isReserved || (existing && isSettled(scan, existing, typed !== undefined))) {
    if (existing) addComment(scan, existing, first, typed);
    return;
  }

  const member = existing ?? createDeclaration("variable", name, scan.at(first.key), { computed: first.computed });
  if (!existing) members.push(member);
  const isReplaced = first.value && sites.length > 1 && isPlaceholderFunction(first.value);
  if (!typed && (isReplaced || !givesCode(first))) describe(member, first.docs.at(-1));
  else if (defineFromSite(scan, member, owner, first)) return;
  const holdsInstance = sites.every(({ value }) => value !== undefined && ts.isNewExpression(value));
  update(member, { asMember: { assigned: !existing, holdsInstance } });
  member.type = typeOfField(scan, owner.declaration, member, withFirstValue(scan, member, sites, first));
  if (owner.side === "instance") dropPlaceholder(scan, member);
}

/** Whether a member that the class declares by other means needs nothing from the assignments. */
function isSettled(scan: FileScan, member: Declaration, isAssignmentTyped: boolean): boolean {
  if (member.kind !== "variable") return true;
  if (isAssignmentTyped) return hasWrittenType(member) && !member.comment.virtual;
  return hasWrittenType(member) || !scan.pending.has(member);
}

function addComment(scan: FileScan, member: Declaration, first: MemberSite, typed: MemberSite | undefined): void {
  if (member.kind === "variable" && !member.doc) describe(member, first.docs.at(-1));
  if (member.kind === "accessor" && typed) typeAccessor(scan, member, typed.docs.at(-1));
}

/** The comment on `this.size = …` serves for a `get size()` that has no type. */
function typeAccessor(scan: FileScan, accessor: Declaration, doclet: Doclet | undefined): void {
  const written = !hasWrittenType(accessor) && slotOf(scan, typeTag(doclet));
  if (!written) return;
  accessor.type &&= written;
  accessor.setter &&= written;
  accessor.doc ??= hoverOf(doclet);
}

/** The constructor gives it a function or a class. */
function givesCode({ value, inConstructor }: MemberSite): boolean {
  const node = value && withoutParentheses(value);
  return inConstructor && node !== undefined && (isFunctionCode(node) || ts.isClassExpression(node));
}

/** Returns whether that has given the member its type. */
function defineFromSite(scan: FileScan, member: Declaration, owner: Place, { docs, value }: MemberSite): boolean {
  define(scan, member, { docs, value, owner });
  if (member.kind === "function") update(member, { asMember: { isProperty: true } });
  const isUntyped = member.kind === "alias" || (member.kind === "variable" && member.type?.origin !== "written");
  if (isUntyped) becomeVariable(member, member.type);
  return !isUntyped;
}

/** A field or a prototype's member that starts as `null` has that from the start, as if the constructor gave it. */
function withFirstValue(scan: FileScan, member: Declaration, sites: MemberSite[], first: MemberSite): MemberSite[] {
  const placeholder = placeholderOf(scan, member);
  if (!placeholder) return sites;
  const { start: value } = placeholder;
  // No consumer sees a `null` that the constructor always replaces.
  const isReplaced = sites.some(({ inConstructor, isCertain }) => inConstructor && isCertain);
  if (value && isReplaced) {
    const isEverNull = sites.some((site) => site.value && isNullish(site.value));
    if (!isEverNull) return sites.map((each) => ({ ...each, isDirect: false }));
  }
  if (value) return [{ ...first, value, inConstructor: true, isCertain: true, isDirect: false }, ...sites];
  // The compiler gives a field with no value a type only from the constructor.
  const isSetInConstructor = sites.some(({ inConstructor }) => inConstructor);
  const isBareField = member.asMember.assigned === false;
  return isBareField && !isSetInConstructor ? sites.map((each) => ({ ...each, isDirect: false })) : sites;
}
