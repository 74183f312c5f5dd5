// What a function returns, where its code says more than its comment.
import {
  anyType,
  bare,
  holeSlot,
  inferredSlot,
  isKeyword,
  isPlatformType,
  keyword,
  platformType,
  typeOfDeclared,
  unionMembers,
  unionOf,
} from "../../model/build-types.js";
import type { CallFacts, Results } from "../../model/call-facts.js";
import { type Declaration, NameIndex } from "../../model/declarations.js";
import { isSameType } from "../../model/same-type.js";
import type { Hole, LibraryType, Signature, Slot, TypeNode } from "../../model/types.js";
import { ownTypes, someType } from "../../model/walk.js";
import { findInherited, libraryAncestor } from "../classes/ancestry.js";
import { baseOf } from "../classes/heritage.js";
import { Names } from "../names/names.js";
import { isPromise } from "../names/type-linker.js";

type Split = NonNullable<CallFacts["split"]>;

/** The result without the deciding argument and with it. Nothing if the two cannot be told apart. */
export function splitResult(
  declaration: Declaration,
  whole: Slot,
  { absent, given }: Split,
): { absent: Slot; given: Slot } | undefined {
  const isTelling = ({ kind }: Results): boolean =>
    kind === "promise" || (kind === "this" && declaration.home.owner !== undefined);
  const written = whole.origin === "written" && !isKeyword(whole, "any") ? unionMembers(whole) : [];
  if (!isTelling(absent) && !isTelling(given) && !plainResultsDiffer(whole, written, absent, given)) return undefined;

  const slotFor = (own: Results, other: Results): Slot => {
    const part = (type: TypeNode): Slot => ({ ...whole, type, hole: undefined, problems: undefined });
    if (own.kind === "nothing") return part(keyword("void"));
    if (own.kind === "this" && isTelling(own)) return part(keyword("this"));
    const choices = written.filter((each) =>
      own.kind === "promise" ? isPromise(each) : !accountsFor(other, each, declaration),
    );
    const areSettled = choices.length < written.length || isTelling(own) || other.kind !== "other";
    if (choices.length > 0 && areSettled) return part(unionOf(choices));
    return slotToInfer(whole, own, choices.length > 0);
  };
  return { absent: slotFor(absent, given), given: slotFor(given, absent) };
}

/** Whether two ways to call differ in their results, where neither returns a promise or `this`. */
function plainResultsDiffer(whole: Slot, written: TypeNode[], absent: Results, given: Results): boolean {
  if (absent.kind !== "other") return false;
  // `size()` reads, and `size(1)` sets.
  if (given.kind === "nothing") return true;
  const choices = written.filter((each) => !isKeyword(each, "null", "undefined", "void"));
  return given.kind === "other" && (choices.length > 1 || whole.hole !== undefined);
}

/** A hole for the type of some of a function's returns. One that `refines` keeps the whole result until it is filled. */
function slotToInfer(whole: Slot, { values, orUndefined }: Results, refines: boolean): Slot {
  const hole: Hole = { kind: "values", ranges: values, orUndefined, refines };
  return { ...holeSlot(whole.at, hole), type: refines ? bare(whole) : anyType() };
}

/** Whether one choice of a written result stands for these returns. */
function accountsFor({ kind }: Results, type: TypeNode, { home }: Declaration): boolean {
  if (kind === "this") return home.owner !== undefined && describesOwner(type, home.owner);
  return kind === "promise" ? isPromise(type) : kind === "nothing" && isKeyword(type, "void", "undefined");
}

/** Whether a type is the owner's or one of its bases', which `this` is more exact than. */
function describesOwner(type: TypeNode, owner: Declaration): boolean {
  const inner = bare(type);
  if (isKeyword(inner, "this")) return true;
  // What an object inherits from is left to inference, so a dependency's class is taken to be that.
  if (inner.kind === "library") {
    const ancestor = libraryAncestor(owner);
    return inner.name.specifier !== undefined && (owner.kind !== "class" || ancestor !== undefined);
  }
  for (let each: Declaration | undefined = owner; each && inner.kind === "declared"; each = baseOf(each))
    if (each === inner.declaration) return inner.args.length === 0;
  return false;
}

/** A method that returns `this` gives whatever it is called on, such as a subclass, or an object that it was mixed into. */
export function returnReceiver(names: Names, member: Declaration): void {
  const [signature, ...overloads] = member.signatures;
  if (member.kind !== "function" || !signature || overloads.length > 0) return;
  const result = signature.returns;
  if (result?.kind !== "slot") return;
  const { owner, side } = member.home;
  if (!owner) {
    if (result.hole && isChainingExport(signature))
      member.signatures = [{ ...signature, returns: inferredSlot(result.at, keyword("this")) }];
    return;
  }
  const isChain = returnsThis(names.entities.members, member, new Set());
  // `return size ? this : this.reset()` has one result, however it is called.
  if (signature.code?.split && (isChain || repeatsResult(names.entities.members, member, result)))
    signature.code = { ...signature.code, split: undefined };
  if (!isChain) return;
  // TypeScript has no `this` type in a static method.
  const isStatic = owner.kind === "class" && side === "statics";
  const { isClassic } = names.entities.sourceOf(member.at);
  const needsSpellingOut = isStatic && isKeyword(result, "this");
  if (!needsSpellingOut && !isVaguerThanThis(signature, result, owner, isClassic)) return;
  const receiver = isStatic ? typeOfDeclared(owner) : keyword("this");
  const type = signature.async ? platformType("Promise", receiver) : receiver;
  member.signatures = [{ ...signature, returns: { ...result, type, hole: undefined } }];
}

/** Whether it returns `this`, or else calls methods of `this` whose written result is its own. */
function repeatsResult(members: NameIndex, { home, signatures }: Declaration, result: Slot): boolean {
  const isSame = (name: string): boolean => {
    const other = members.value(home.owner![home.side!], name)?.signatures.at(-1)?.returns;
    return other?.kind === "slot" && other.origin === "written" && isSameType(other, result);
  };
  return describesOwner(result, home.owner!) && signatures[0]!.code?.returnsThis?.every(isSame) === true;
}

/** `exports.use = function () { return this; }` */
function isChainingExport({ async, receiver, code }: Signature): boolean {
  return !async && !receiver && code?.returnsThis?.length === 0;
}

function isVaguerThanThis({ async }: Signature, result: Slot, owner: Declaration, isClassic: boolean): boolean {
  if (result.hole || (isClassic && result.flow?.kind === "given" && isAnyObjectOrTable(result))) return true;
  if (async && isPlatformType(result, "Promise") && isKeyword((bare(result) as LibraryType).args[0]!, "any"))
    return true;
  if (!isClassic || !describesOwner(result, owner)) return false;
  // An object has no name of its own, so its author names what it is made from. A base lacks the class's members.
  const named = bare(result);
  return owner.kind !== "class" || (named.kind === "declared" && named.declaration !== owner);
}

const isAnyObjectOrTable = (type: TypeNode): boolean => isKeyword(type, "any") || isPlatformType(type, "Record");

function returnsThis(members: NameIndex, member: Declaration | undefined, seen: Set<Declaration>): boolean {
  if (!member || seen.has(member)) return member !== undefined;
  seen.add(member);
  const { owner, side } = member.home;
  const named = (name: string): Declaration | undefined => {
    const found = members.value(owner![side!], name) ?? findInherited(members, owner!, side!, name)?.member;
    return found?.home.owner && !found.signatures.at(-1)?.async ? found : undefined;
  };
  const methods = member.signatures.at(-1)?.code?.returnsThis;
  return (
    methods !== undefined &&
    seen.size < LONGEST_CHAIN &&
    methods.every((name) => returnsThis(members, named(name), seen))
  );
}

/** More methods than any call passes through on its way to `return this`. */
const LONGEST_CHAIN = 32;

/** A written type that names nothing gives way to what the code has. Its warning stays. */
export function inferLostTypes(declaration: Declaration): void {
  const isLost = (type: TypeNode): boolean => type.kind === "keyword" && type.lost === true;
  for (const slot of ownTypes(declaration)) {
    if (slot.kind !== "slot" || !slot.ifLost || !someType(slot, isLost)) continue;
    const type = bare(slot);
    const inner =
      isPlatformType(type, "Promise") && slot.ifLost.kind === "result" ? bare((type as LibraryType).args[0]!) : type;
    const element = inner.kind === "array" ? inner.element : inner;
    if (isLost(inner)) Object.assign(slot, { origin: "inferred", hole: slot.ifLost, type: inner });
    // `Array<Unknown>`, `Unknown|null`: what else was written stands, unless the code gives a whole type.
    else if (unionMembers(element).some(isLost))
      Object.assign(slot, { origin: "inferred", hole: { ...slot.ifLost, refines: true } });
  }
}
