import type { Formula } from "./formula.js";
import type { Helper } from "./made-members.js";
import type { Doc, Position, Problem } from "./source.js";
import type { NamePath, Signature, Slot, TypeNode, TypeParameter } from "./types.js";

export type DeclarationKind =
  | "variable"
  | "accessor"
  | "function"
  | "class"
  /** A plain object or a `@namespace`: nothing but its `statics`. */
  | "object"
  | "enum"
  /** Another name for `target`. Linking replaces it. */
  | "alias"
  | "typedef"
  | "interface"
  /** A `@namespace` with no code behind it, which can hold types alone. */
  | "namespace"
  /** Declared in a `.d.ts` or `.ts` file, whose text is kept as it is. */
  | "handwritten";

export type Side = "statics" | "instance";

/** Something that members can be put on: a value, or its prototype. */
export interface Place {
  declaration: Declaration;
  side: Side;
}

/** The value of an enum's member, or of a constant that one may name. */
export type Constant =
  | { kind: "value"; value: string | number | boolean }
  | { kind: "name"; path: NamePath }
  | { kind: "operation"; operator: string; operands: Constant[] };

/**
 * Anything with a name, at the top of a file or as a member. One shape serves every kind, since classic code changes
 * a thing's kind after the fact: a function becomes a class when its prototype is assigned to.
 */
export interface Declaration {
  kind: DeclarationKind;
  name: string;
  at: Position;
  doc?: Doc;
  /** Also where the comment has nothing for the hover. */
  hasComment?: boolean;
  /** A variable's or a getter's type, a typedef's body, an enum's value type, or what an alias falls back on. */
  type?: Slot;
  setter?: Slot;
  /** A function's overloads, or a class's constructors. On a variable, what it is if inference finds nothing. */
  signatures: Signature[];
  typeParameters: TypeParameter[];
  base?: Slot;
  implements: Slot[];
  /** `@mixes`, and what an interface extends. */
  mixes: Slot[];
  /** What code copies to the value itself, rather than to its instances. */
  staticMixes?: Slot[];
  /** What is attached to the value, and the types nested under its name. */
  statics: Declaration[];
  instance: Declaration[];
  target?: Declaration | NamePath;
  /** The value that a variable with a written type is given, or that a hand-written `default` stands for. */
  sameAs?: Declaration;
  /** The `inner` of `wrap(inner)`. */
  wraps?: Declaration;
  computed?: TypeNode;
  constant?: Constant;
  /** The name, or the list of names, that it holds. */
  formula?: Formula;
  /** What it does to the objects that it is called with. */
  helper?: Helper;
  /** One of its enum's members, rather than a helper attached to the enum. */
  enumerated?: boolean;
  readonly?: boolean;
  optional?: boolean;
  access?: "private" | "protected";
  ignored?: boolean;
  internal?: boolean;
  /** `@inheritdoc` or `@override` */
  inherits?: boolean;
  /** Known only from an assignment such as `this.x = …`, which may set an inherited member. */
  assigned?: boolean;
  /** A function that each instance holds as a property of its own. */
  isProperty?: boolean;
  /** `false` where only its prototype is linked to its base, as by `util.inherits`. */
  inheritsStatics?: boolean;
  /** A constructor function that may be called without `new`. */
  callable?: boolean;
  /** A class that is written with `class`, which the compiler reads unaided. */
  isModern?: boolean;
  /** A class with `#names`, to which no other object is assignable. */
  hasPrivateNames?: boolean;
  /** A class that extends a dependency's abstract class without implementing all of its abstract members. */
  isAbstract?: boolean;
  /** A generated class, between a class and a base that it cannot extend as it is. */
  isBridge?: boolean;
  /** Comments may name it in lower case. */
  isYuidocClass?: boolean;
  hidesConstructor?: boolean;
  constructorAccess?: "private" | "protected";
  /** An object of constants, whose name as a type admits its values. */
  holdsConstants?: boolean;
  /** A typedef whose type parameters are those of the class or function around its comment. */
  capturesTypeParameters?: boolean;
  /** The name is generated, so no comment can refer to it. */
  anonymous?: boolean;
  /** Declared inside a function, or by a comment alone. */
  nested?: boolean;
  virtual?: boolean;
  /** Its comment names an owner, but neither `@static` nor `@instance`. */
  hasNoSide?: boolean;
  /** The full names that `@alias`, `@memberof` and `@name` give it. */
  longnames?: NamePath[];
  borrows?: { from: NamePath; as: string; side: Side; at: Position }[];
  events?: EventDeclaration[];
  /** What a hand-written name can be used as. */
  meaning?: { type: boolean; value: boolean; global: boolean };
  problems?: Problem[];
  /** Set by linking: where it is declared in the output. */
  home?: { file: string; owner?: Declaration; side?: Side };
}

export interface EventDeclaration {
  name: string;
  listener: Signature;
  doc?: Doc;
}

export function createDeclaration(kind: DeclarationKind, name: string, at: Position): Declaration {
  return { kind, name, at, signatures: [], typeParameters: [], implements: [], mixes: [], statics: [], instance: [] };
}

export function isValue({ kind, meaning }: Declaration): boolean {
  return meaning ? meaning.value : kind !== "typedef" && kind !== "interface" && kind !== "namespace";
}

export function isType({ kind, meaning }: Declaration): boolean {
  return meaning ? meaning.type : kind === "typedef" || kind === "interface" || kind === "class" || kind === "enum";
}

/** The top-level declaration that holds a declaration. */
export function rootOf(declaration: Declaration): Declaration {
  return declaration.home?.owner ? rootOf(declaration.home.owner) : declaration;
}

export function isDeclaration(target: Declaration | NamePath): target is Declaration {
  return "kind" in target;
}

/** Whether the author wrote any type for it. */
export function hasWrittenType({ type, signatures }: Declaration): boolean {
  const isWritten = (node: TypeNode | undefined): boolean => node?.kind === "slot" && node.origin === "written";
  return (
    isWritten(type) ||
    signatures.some(({ parameters, returns }) => isWritten(returns) || parameters.some((each) => isWritten(each.type)))
  );
}

/**
 * Finds declarations or exports by name in constant time. A list may grow; to remove from one, replace it with a new
 * array.
 */
export class NameIndex {
  readonly #tables = new WeakMap<object, { seen: number; byName: Map<string, unknown[]> }>();

  all<T extends { name: string }>(list: T[], name: string): T[] {
    if (list.length < 8) return list.filter((each) => each.name === name);
    let table = this.#tables.get(list);
    if (!table) this.#tables.set(list, (table = { seen: 0, byName: new Map() }));
    for (; table.seen < list.length; table.seen++) {
      const each = list[table.seen]!;
      table.byName.set(each.name, [...(table.byName.get(each.name) ?? []), each]);
    }
    return (table.byName.get(name) ?? []) as T[];
  }

  value(list: Declaration[], name: string): Declaration | undefined {
    return this.all(list, name).find(isValue);
  }
}
