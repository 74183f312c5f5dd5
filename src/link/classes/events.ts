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
  update,
} from "../../model/declarations.js";
import type { LibraryType, Parameter, Signature, Slot, TypeNode } from "../../model/types.js";
import { baseOf } from "./heritage.js";
import { attachMember } from "../../model/homes.js";
import { becomeVariable } from "../../model/kinds.js";
import { findInherited, inheritedSignatures, libraryAncestor } from "./ancestry.js";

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
  const inheritedEvents = (base: Declaration | undefined): EventDeclaration[] =>
    base ? [...(base.events ?? []), ...inheritedEvents(baseOf(base))] : [];
  const ownEvents = owner.events ?? [];
  for (const name of LISTENING_METHODS) {
    const own = members.value(owner[side], name);
    if (own) {
      // A subclass's own method hides the overloads that it would have inherited.
      if (own.kind === "function")
        own.signatures = withEvents([...ownEvents, ...inheritedEvents(baseOf(owner))], own.signatures);
      continue;
    }
    const inherited = ownEvents.length ? findInherited(members, owner, side, name) : undefined;
    const ancestor = ownEvents.length && !inherited ? libraryAncestor(owner) : undefined;
    const library = ancestor && (bare(ancestor) as LibraryType);
    if (!inherited && !(library && libraryMembers(library, ancestor).includes(name))) continue;

    const method = createDeclaration("function", name, owner.at);
    const general = inherited
      ? inherited.member.kind === "function"
        ? inheritedSignatures(inherited)
        : undefined
      : wellKnownSignature(library!, name);
    if (general)
      update(method, {
        signatures: withEvents(ownEvents, general),
        asMember: { isProperty: inherited?.member.asMember.isProperty },
      });
    else {
      // Overloads that we cannot repeat are kept by intersection.
      const typed = withEvents(ownEvents, [emitterSignature()]).slice(0, -1);
      const base = bare(owner.heritage.base!);
      const kept: TypeNode = {
        kind: "indexed",
        object: base.kind === "declared" ? declaredType(base.declaration, base.args) : base,
        index: literal(name),
      };
      const calls: TypeNode = { kind: "object", members: typed.map((signature) => ({ kind: "call", signature })) };
      becomeVariable(method, inferredSlot(owner.at, intersectionOf([calls, kept])));
    }
    attachMember(owner, side, method);
  }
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
