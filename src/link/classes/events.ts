// `@event` doclets, as overloads of their owner's methods for listening.
import {
  anySignature,
  anyType,
  bare,
  declaredType,
  inferredSlot,
  intersectionOf,
  keyword,
  literal,
  platformType,
  unionOf,
} from "../../model/build-types.js";
import {
  createDeclaration,
  type Declaration,
  type EventDeclaration,
  type NameIndex,
  type Side,
} from "../../model/declarations.js";
import type { LibraryType, Parameter, Signature, Slot, TypeNode } from "../../model/types.js";
import { baseOf } from "./heritage.js";
import { attachMember } from "../../model/homes.js";
import { findInherited, type Inherited, inheritedSignatures, libraryAncestor } from "./ancestry.js";

const LISTENING_METHODS = [
  "on",
  "once",
  "off",
  "addListener",
  "removeListener",
  "addEventListener",
  "removeEventListener",
];

/** Bases must be done before their subclasses, which then inherit the typed methods. */
export function addListenerOverloads(
  members: NameIndex,
  owner: Declaration,
  libraryMembers: (base: LibraryType, slot: Slot) => string[],
): void {
  const side: Side = owner.kind === "class" || owner.kind === "interface" ? "instance" : "statics";
  for (const name of LISTENING_METHODS) {
    const own = members.value(owner[side], name);
    // What `emit` is given does not reach the listeners of the DOM's methods as it is.
    if (name.endsWith("EventListener") && allEventsOf(owner).some(({ isEmitted }) => isEmitted)) continue;
    // A subclass's own method hides the overloads that it would have inherited.
    if (own?.kind === "function") own.signatures = withEvents(allEventsOf(owner), own.signatures);
    if (own || !owner.events?.length) continue;
    const inherited = findInherited(members, owner, side, name);
    const method = inherited ? overrideOf(owner, name, inherited) : libraryOverrideOf(owner, name, libraryMembers);
    if (method) attachMember(owner, side, method);
  }
}

/** The events of a declaration, and then those of its bases. */
function allEventsOf(owner: Declaration | undefined): EventDeclaration[] {
  return owner ? [...(owner.events ?? []), ...allEventsOf(baseOf(owner))] : [];
}

/** The override that adds an owner's events to a method which it inherits from one of the project's classes. */
function overrideOf(owner: Declaration, name: string, inherited: Inherited): Declaration {
  if (inherited.member.kind !== "function") return intersectedMethod(owner, name);
  const signatures = withEvents(owner.events!, inheritedSignatures(inherited));
  const { isProperty } = inherited.member.asMember;
  return createDeclaration("function", name, owner.at, { signatures, asMember: { isProperty } });
}

/** The override that adds an owner's events to a method of a library's class, if it extends one that has the method. */
function libraryOverrideOf(
  owner: Declaration,
  name: string,
  libraryMembers: (base: LibraryType, slot: Slot) => string[],
): Declaration | undefined {
  const ancestor = libraryAncestor(owner);
  if (!ancestor) return undefined;
  const library = bare(ancestor) as LibraryType;
  if (!libraryMembers(library, ancestor).includes(name)) return undefined;
  const general = wellKnownSignature(library, name);
  if (!general) return intersectedMethod(owner, name);
  return createDeclaration("function", name, owner.at, { signatures: withEvents(owner.events!, general) });
}

/** `on: { (event: "a", …): this } & Base["on"]`, which keeps the base's overloads where we cannot repeat them. */
function intersectedMethod(owner: Declaration, name: string): Declaration {
  const typed = withEvents(owner.events!, [emitterSignature()]).slice(0, -1);
  const calls: TypeNode = { kind: "object", members: typed.map((signature) => ({ kind: "call", signature })) };
  const base = bare(owner.heritage.base!);
  const object = base.kind === "declared" ? declaredType(base.declaration, base.args) : base;
  const kept: TypeNode = { kind: "indexed", object, index: literal(name) };
  return createDeclaration("variable", name, owner.at, { type: inferredSlot(owner.at, intersectionOf([calls, kept])) });
}

/** An overload for each event, shaped like the method's general signature, and then the signatures that it had. */
function withEvents(events: EventDeclaration[], signatures: Signature[]): Signature[] {
  const general = signatures.findLast(({ parameters }) => parameters.length >= 2 || parameters[0]?.rest);
  if (!general || events.length === 0) return signatures;
  const [first, second, ...rest] = general.parameters[0]!.rest ? [] : general.parameters;
  const typed = events.map(({ name, listener, doc }): Signature => ({
    typeParameters: [],
    parameters: [
      { name: first?.name ?? "event", type: literal(name) },
      { name: second?.name ?? "listener", type: { kind: "function", signature: listener } },
      ...(general.typeParameters.length ? [] : rest),
    ],
    returns: general.typeParameters.length ? anyType() : general.returns,
    doc,
  }));
  return [...typed, ...signatures];
}

function emitterSignature(): Signature {
  const listener: TypeNode = { kind: "function", signature: { ...anySignature(), returns: keyword("void") } };
  const parameters = [
    { name: "event", type: unionOf([keyword("string"), keyword("symbol")]) },
    { name: "listener", type: listener },
  ];
  return { typeParameters: [], parameters, returns: keyword("this"), isOfLibrary: true };
}

/** The one signature of `EventEmitter`'s and `EventTarget`'s methods, spelled so that it needs neither's helper types. */
function wellKnownSignature({ name: { path, specifier }, args }: LibraryType, method: string): Signature[] | undefined {
  if (/^(node:)?events$/.test(specifier ?? "") && args.length === 0) return [emitterSignature()];
  if (specifier !== undefined || path.join() !== "EventTarget") return undefined;
  const original = platformType("Parameters", {
    kind: "indexed",
    object: platformType("EventTarget"),
    index: literal(method),
  });
  const at = (index: number): TypeNode => ({ kind: "indexed", object: original, index: literal(index) });
  const parameters: Parameter[] = [
    { name: "type", type: keyword("string") },
    { name: "listener", type: at(1) },
    { name: "options", type: at(2), optional: true },
  ];
  return [{ typeParameters: [], parameters, returns: keyword("void"), isOfLibrary: true }];
}
