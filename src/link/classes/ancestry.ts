// Finds what a class inherits.
import { anyType, bare, writtenSlot } from "../../model/build-types.js";
import { createDeclaration, type Declaration, type NameIndex, type Side } from "../../model/declarations.js";
import type { Position } from "../../model/source.js";
import type { DeclaredType, LibraryType, Member, Signature, Slot, TypeNode } from "../../model/types.js";
import { mapSignature, substitute } from "../../model/walk.js";
import { baseOf } from "./heritage.js";

/** A member of a supertype, with the type arguments that the classes in between pass to its owner. */
export interface Inherited {
  member: Declaration;
  args: Map<string, TypeNode>;
}

type Arguments = Inherited["args"];

function argumentsOf({ declaration, args }: DeclaredType, outer: Arguments): Arguments {
  return new Map(
    declaration.typeParameters.map(({ name, default: fallback }, index) => {
      const given = args[index];
      return [name, given ? substitute(given, outer) : (fallback ?? anyType())];
    }),
  );
}

/** The nearest member of that name. A base comes before what is implemented or mixed in. */
export function findInherited(
  members: NameIndex,
  owner: Declaration,
  side: Side,
  name: string,
  alsoImplemented = false,
): Inherited | undefined {
  const seen = new Set<Declaration>([owner]);
  const waiting: { type: TypeNode; args: Arguments; at: Position }[] = [];
  const addSupertypes = (subclass: Declaration, args: Arguments): void => {
    const isMerged = alsoImplemented || (subclass.asClass.form === "bridge" && side === "instance");
    const body = alsoImplemented && subclass.kind === "typedef" ? subclass.type : undefined;
    for (const slot of [
      subclass.heritage.base,
      body,
      ...(isMerged ? [...subclass.heritage.implements, ...subclass.heritage.mixes] : []),
    ].reverse())
      if (slot) waiting.push({ type: slot, args, at: slot.at });
  };
  addSupertypes(owner, new Map());
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { args: outer, at } = next;
    const type = bare(next.type);
    if (type.kind === "intersection") waiting.push(...type.types.map((each) => ({ type: each, args: outer, at })));
    const shaped = type.kind === "object" ? asDeclaration(type.members, name, at) : undefined;
    if (shaped) return { member: shaped, args: outer };
    if (type.kind !== "declared" || seen.has(type.declaration)) continue;
    seen.add(type.declaration);
    const args = argumentsOf(type, outer);
    const member = members.value(type.declaration[side], name);
    if (member) return { member, args };
    addSupertypes(type.declaration, args);
  }
  return undefined;
}

/** A method of an object type, as if an interface declared it. */
function asDeclaration(members: Member[], name: string, at: Position): Declaration | undefined {
  const signatures = members.flatMap((member) => {
    const type = member.kind === "property" && member.name === name ? bare(member.type) : undefined;
    if (type?.kind === "function" && !type.construct) return [type.signature];
    return member.kind === "method" && member.name === name ? [member.signature] : [];
  });
  const slotted = (type: TypeNode): Slot => (type.kind === "slot" ? type : writtenSlot(at, type));
  if (signatures.length === 0) return undefined;
  return {
    ...createDeclaration("function", name, at),
    signatures: signatures.map((each) => mapSignature(each, slotted)),
  };
}

/** The nearest ancestor that has a constructor of its own. */
export function inheritedConstructor(subclass: Declaration): Inherited | undefined {
  let args: Arguments = new Map();
  for (let each = subclass, base = baseOf(each); base; each = base, base = baseOf(each)) {
    args = argumentsOf(bare(each.heritage.base!) as DeclaredType, args);
    if (base.signatures.length) return { member: base, args };
  }
  return undefined;
}

/** The class of the platform or of a dependency that stands at the top of a class's ancestry. */
export function libraryAncestor(declaration: Declaration): Slot | undefined {
  let top = declaration;
  for (let base = baseOf(top); base; base = baseOf(top)) top = base;
  return top.heritage.base && bare(top.heritage.base).kind === "library" ? top.heritage.base : undefined;
}

export function inheritedSignatures({ member, args }: Inherited): Signature[] {
  return member.signatures.map((signature) => mapSignature(signature, (type) => substitute(type, args)));
}

/** Finds inherited members for many classes in turn, bases first, without walking a long ancestry for each member. */
export class Ancestry {
  readonly #fromLibrary = new Map<Declaration, ReadonlySet<string>>();
  readonly #implementing = new Set<Declaration>();
  readonly #noted = new Set<Declaration>();
  /** The member names of every class that another extends. */
  readonly #inheritable = new Set<string>();

  constructor(
    readonly members: NameIndex,
    readonly libraryMembers: (base: LibraryType, slot: Slot) => string[],
  ) {}

  /** Registers a class before its members are looked up. Returns the names that it inherits from a library. */
  enter(subclass: Declaration): ReadonlySet<string> {
    const base = baseOf(subclass);
    if (subclass.heritage.implements.length || subclass.heritage.mixes.length || (base && this.#implementing.has(base)))
      this.#implementing.add(subclass);
    let names = base && this.#fromLibrary.get(base);
    if (!names) {
      const ancestor = libraryAncestor(subclass);
      names = new Set(ancestor && this.libraryMembers(bare(ancestor) as LibraryType, ancestor));
    }
    this.#fromLibrary.set(subclass, names);
    return names;
  }

  inherited(subclass: Declaration, side: Side, name: string): Inherited | undefined {
    for (let base = declaredBase(subclass); base && !this.#noted.has(base); base = declaredBase(base)) {
      this.#noted.add(base);
      for (const member of [...base.instance, ...base.statics]) this.#inheritable.add(member.name);
    }
    return this.#inheritable.has(name) ? findInherited(this.members, subclass, side, name) : undefined;
  }

  /** A member of an interface or a mixin of the class, or of one of its ancestors. */
  implemented(subclass: Declaration, name: string): Inherited | undefined {
    return this.#implementing.has(subclass) ? findInherited(this.members, subclass, "instance", name, true) : undefined;
  }
}

function declaredBase({ heritage }: Declaration): Declaration | undefined {
  const type = heritage.base && bare(heritage.base);
  return type?.kind === "declared" ? type.declaration : undefined;
}
