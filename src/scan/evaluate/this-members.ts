// Members that a constructor or a method declares by assigning to `this`.
import { ts } from "ts-morph";
import { findTag, hoverOf } from "../../doclet/index.js";
import { holeSlot, inferredSlot, isKeyword, unwrittenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType, type Place, update } from "../../model/declarations.js";
import { becomeObject, becomeVariable } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { describe } from "../tags/describe.js";
import type { CodeInScope, FileScan } from "../state/file-scan.js";
import { plainType } from "../tags/literals.js";
import { readConstructorLoops } from "./loops.js";
import { setMember } from "./objects.js";
import { placeOf, Scope } from "../state/scope.js";
import { isEmptyLiteral, isFunctionCode, isNullish, withoutParentheses } from "../../syntax/nodes.js";
import { slotOf, typeTag } from "../tags/tag-types.js";
import { findMemberSites, type MemberSite } from "./this-settings.js";
import { define } from "./values.js";

export function addThisMembers(scan: FileScan, declaration: Declaration, constructor: CodeInScope | undefined): void {
  const owner: Place = { declaration, side: "instance" };
  const inConstructor = constructor ? findMemberSites(scan, owner, constructor, true) : [];
  // A copy, since the functions that are found here are noted as methods too, and were read with their constructor.
  const methods = scan.methods.get(declaration)?.slice() ?? [];
  declareAll(scan, owner, [...inConstructor, ...methods.flatMap((each) => findMemberSites(scan, owner, each, false))]);
  if (!constructor) return;
  readConstructorLoops(scan, owner, constructor);
  typeFilledLists(scan, declaration, [constructor, ...methods]);
}

/** A `[]` that the constructor fills is a list of all that is put into it. Any other may be the consumer's to fill. */
function typeFilledLists(scan: FileScan, { instance }: Declaration, functions: CodeInScope[]): void {
  const [first = [], ...later] = functions.map(({ code }) => scan.bodies.factsOf(code).pushes);
  for (const name of new Set(first.map((each) => each.name))) {
    const slot = scan.members.value(instance, name)?.type;
    const pushes = [first, ...later].flat().filter((each) => each.name === name);
    const isOpen = slot?.origin === "inferred" && slot.type.kind === "array" && isKeyword(slot.type.element, "any");
    if (isOpen && !slot.hole && pushes.every(({ values }) => values))
      slot.hole = { kind: "values", ranges: pushes.flatMap(({ values }) => values!), refines: true, heldIn: "list" };
  }
}

export function addStaticThisMembers(scan: FileScan, declaration: Declaration, methods: CodeInScope[]): void {
  const owner = placeOf(declaration);
  declareAll(
    scan,
    owner,
    methods.flatMap((each) => findMemberSites(scan, owner, each, false)),
  );
}

function declareAll(scan: FileScan, owner: Place, sites: MemberSite[]): void {
  const byName = new Map<string, MemberSite[]>();
  for (const site of sites) {
    const name = site.within ?? site.name;
    if (!byName.get(name)?.push(site)) byName.set(name, [site]);
  }
  for (const [name, found] of byName) {
    const own = found.filter(({ within }) => within === undefined);
    if (own.length) declareMember(scan, owner, name, own);
    if (own.length && own.length < found.length) fillObject(scan, owner, own[0]!, found);
  }
}

/** `this.tools = {}; this.tools.has = function () { … }` */
function fillObject(scan: FileScan, owner: Place, { name, value: start }: MemberSite, sites: MemberSite[]): void {
  const member = scan.members.value(owner.declaration[owner.side], name);
  if (!start || !isEmptyLiteral(start) || member?.kind !== "variable" || hasWrittenType(member)) return;
  becomeObject(member);
  for (const { within, name: inner, key, docs, value } of sites)
    if (within !== undefined) setMember(scan, inner, key, { scope: new Scope(), docs, value, owner: placeOf(member) });
}

function declareMember(scan: FileScan, owner: Place, name: string, sites: MemberSite[]): void {
  const members = owner.declaration[owner.side];
  const existing = scan.members.value(members, name);
  const typed = sites.find(({ docs }) =>
    docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "function", "enum")),
  );
  const first = typed ?? sites.find(({ docs }) => docs.length) ?? sites[0]!;
  for (const { docs } of sites) for (const doclet of docs) scan.claimed.add(doclet);
  const isSettled =
    existing &&
    (existing.kind !== "variable" ||
      (typed
        ? hasWrittenType(existing) && !existing.comment.virtual
        : hasWrittenType(existing) || !scan.pending.has(existing)));
  if (isSettled || name === "constructor" || name === "__proto__") {
    if (existing && !existing.doc && existing.kind === "variable") describe(existing, first.docs.at(-1));
    if (existing?.kind === "accessor" && typed) typeAccessor(scan, existing, typed);
    return;
  }

  const member = existing ?? createDeclaration("variable", name, scan.at(first.key));
  if (!existing) members.push(update(member, { computed: first.computed }));
  const value = first.value && withoutParentheses(first.value);
  const isOnlyCode = value && (isFunctionCode(value) || ts.isClassExpression(value)) && first.inConstructor;
  if (typed || isOnlyCode) {
    // The names in a constructor's body are not the file's.
    define(scan, member, { scope: new Scope(), docs: first.docs, value: first.value, owner });
    if (member.kind === "function") update(member, { asMember: { isProperty: true } });
    if (member.kind !== "alias" && (member.kind !== "variable" || member.type?.origin === "written")) return;
    becomeVariable(member, member.type);
  } else describe(member, first.docs.at(-1));
  update(member, { asMember: { assigned: !existing } });
  // A field or a prototype's member that starts as `null` has that from the start, as if the constructor gave it.
  const start = scan.placeholders.get(member);
  const initial = start ? [{ ...first, value: start, inConstructor: true, isCertain: true, isDirect: false }] : [];
  const isBareField = existing !== undefined && !start && scan.placeholders.has(member);
  if (owner.side === "instance") scan.placeholders.delete(member);
  // The compiler gives a field with no value a type only from the constructor.
  const asked =
    isBareField && !sites.some(({ inConstructor }) => inConstructor)
      ? sites.map((each) => ({ ...each, isDirect: false }))
      : sites;
  member.type = inferredType(scan, owner.declaration, member, [...initial, ...asked]);
}

/** The comment on `this.size = …` serves for a `get size()` that has no type. */
function typeAccessor(scan: FileScan, accessor: Declaration, { docs }: MemberSite): void {
  const written = !hasWrittenType(accessor) && slotOf(scan, typeTag(docs.at(-1)));
  if (!written) return;
  accessor.type &&= written;
  accessor.setter &&= written;
  accessor.doc ??= hoverOf(docs.at(-1));
}

function inferredType(scan: FileScan, owner: Declaration, member: Declaration, sites: MemberSite[]): Slot {
  const { at } = member;
  const given = sites.filter((each): each is MemberSite & { value: ts.Expression } => each.value !== undefined);
  const initial = given.filter(({ inConstructor }) => inConstructor);
  const plain = initial.length === 1 && initial[0]!.isCertain && plainType(initial[0]!.value, false);
  const lists =
    plain && plain.kind === "array" ? given.filter(({ value }) => !plainType(value, false) && !isNullish(value)) : [];
  // `[]` says nothing of its elements, but another list that the field is given may. A private field is not worth the question.
  if (plain && lists.length > 0 && !member.name.startsWith("_"))
    return {
      ...holeSlot(at, { kind: "values", ranges: lists.map(({ value }) => scan.range(value)), refines: true }),
      type: plain,
    };
  if (plain) return inferredSlot(at, plain);
  if (initial.length === 1 && initial[0]!.isCertain && isEmptyLiteral(initial[0]!.value))
    return inferredSlot(at, { kind: "object", members: [] });
  if (given.every(({ value }) => isNullish(value))) return unwrittenSlot(at);
  const extent = scan.range(given[0]!.value);
  if (owner.asClass.form === "modern" && given.every(({ isDirect }) => isDirect)) {
    return holeSlot(at, { kind: "symbol", offset: given[0]!.key.getStart(scan.source), extent });
  }
  // As TypeScript does: the constructor decides, unless all it gives is null.
  const deciding = initial.some(({ value }) => !isNullish(value)) ? initial : given;
  const orUndefined = !initial.some(({ isCertain }) => isCertain) && initial.length < 2;
  return holeSlot(at, { kind: "values", ranges: deciding.map(({ value }) => scan.range(value)), orUndefined });
}
