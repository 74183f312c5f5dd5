import type { Route } from "./branches.js";
import type { Formula } from "./formula.js";
import type { Helper } from "./made-members.js";
import type { Doc, Position, Problem, Range } from "./source.js";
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

/**
 * Anything with a name, at the top of a file or as a member. One shape serves every kind, since classic code changes
 * a thing's kind after the fact: a function becomes a class when its prototype is assigned to.
 */
export interface Declaration extends Readonly<Parts> {
  /** Only the functions of `kinds.ts` change it. */
  readonly kind: DeclarationKind;
  name: string;
  /** The key of a member that is named in brackets, such as `[Symbol.iterator]`. `string` stands for any name. */
  computed?: TypeNode;
  at: Position;
  doc?: Doc;

  /** A variable's or a getter's type, a typedef's body, an enum's value type, or what an alias falls back on. */
  type?: Slot;
  setter?: Slot;
  /** A function's overloads, or a class's constructors. On a variable, what it is if inference finds nothing. */
  signatures: Signature[];
  typeParameters: TypeParameter[];
  readonly?: boolean;
  optional?: boolean;
  /** What an alias stands for. */
  target?: Declaration | NamePath;
  /** What a hand-written name can be used as. */
  meaning?: { type: boolean; value: boolean; global: boolean; isMarkedPrivate?: boolean };

  /** What is attached to the value, and the types nested under its name. */
  statics: Declaration[];
  instance: Declaration[];
  events?: EventDeclaration[];

  problems?: Problem[];
  home: Home;
}

/** Where a declaration stands in the output. */
interface Home {
  file: string;
  owner?: Declaration;
  side?: Side;
  /** Linking has not set it, so it only names the file that declares it. All that reaches the output has a real home. */
  isProvisional?: true;
}

/** The details of a declaration, by subject. `update` replaces a part and never changes one, so copies may share them. */
interface Parts {
  naming: Readonly<Naming>;
  comment: Readonly<CommentFacts>;
  privacy: Readonly<Privacy>;
  heritage: Readonly<Heritage>;
  value: Readonly<ValueFacts>;
  asClass: Readonly<ClassFacts>;
  asMember: Readonly<MemberFacts>;
}

/** How comments and code can refer to a declaration. */
interface Naming {
  /** The name is generated, so no comment can refer to it. */
  anonymous?: boolean;
  /** The name is not in the file's top scope: it is declared inside a function, or by a comment alone. */
  nested?: boolean;
  /** The function, block or class that a type is declared in. There, its name goes before any other of the file. */
  scope?: Range;
  /** The full names that `@alias`, `@memberof` and `@name` give it. */
  longnames?: readonly NamePath[];
  /** Comments may name it in lower case, as YUIDoc's name a class. */
  allowsLowerCase?: boolean;
  /** The name of the class that it was generated to be the base of. Code reaches it through that class. */
  subclassName?: string;
  /** The name of the function that returns it. Code reaches it through that function. */
  factoryName?: string;
  /** An override's `declare global`. Its members go by their own names, in every file. */
  isGlobalScope?: boolean;
  /** An override declares it and, on purpose, does not export it. */
  staysLocal?: boolean;
}

/** What a declaration's comment says, apart from its types and its hover. */
interface CommentFacts {
  /** It has a comment, even if one with nothing for the hover. */
  exists?: boolean;
  /** The comment alone declares it, with no code. */
  virtual?: boolean;
  /** `@inheritdoc` or `@override` */
  inherits?: boolean;
  /** `@public`, which an override needs to be more open than its base. */
  saysPublic?: boolean;
  /** How many of a typedef's type parameters, at their end, are those of the classes and functions around its comment. */
  capturedTypeParameters?: number;
  /** An override has replaced its type, its signatures or its constructors. */
  isOverridden?: boolean;
}

/** The marks that may keep a declaration out of the output. */
export interface Privacy {
  access?: "private" | "protected";
  ignored?: boolean;
  internal?: boolean;
}

/** Where a declaration gets members from. */
interface Heritage {
  base?: Slot;
  /** `false` where only its prototype is linked to its base, as by `util.inherits`. */
  inheritsStatics?: boolean;
  implements: Slot[];
  /** `@mixes`, and what an interface extends. */
  mixes: Slot[];
  /** What code copies to the value itself, rather than to its instances. */
  staticMixes?: Slot[];
  borrows?: readonly { from: NamePath; as: string; side: Side; at: Position }[];
}

/** What the code shows of a declaration's value. */
interface ValueFacts {
  /** The value that a variable with a written type is given, or that a hand-written `default` stands for. */
  sameAs?: Declaration;
  /** The function that it is given by name, where its tags alone describe it. */
  givenFunction?: Declaration;
  /** The `inner` of `wrap(inner)`. */
  wraps?: Declaration;
  /** The function that it builds and returns, where its comment gives the result another type. */
  callableResult?: Declaration;
  /** An object of constants, whose name as a type admits its values. */
  holdsConstants?: boolean;
  /** The constant, or the list of names, that it holds. */
  formula?: Formula;
  /** What it does to the objects that it is called with. */
  helper?: Helper;
  /** The data that it sets on a parameter, where its own file never shows that to be an instance. */
  fieldsSet?: readonly { position: number; name: string; at: Position }[];
  /** The wrapper that makes it gives a promise to a call that has no callback. */
  promisesInstead?: boolean;
  /** A function that leaves its first argument as it is, whatever its name suggests. */
  onlyReadsFirst?: boolean;
  /** A function that makes a subclass of its `this`. A `custom` one gives some keys a meaning of its own. */
  makesSubclass?: "plain" | "custom";
  /** It is the result of `base.method({ … })`. If that makes no subclass, it is a variable of the type `otherwise`. */
  madeBy?: { base: Declaration; method: string; otherwise: Slot };
  /** It is a function whose whole signature a `@type` gives. */
  typedFunction?: { isMethod: boolean; isAsync: boolean };
  /** A hand-written generic with a constraint or a default, which the model does not hold. */
  hasUnreadBounds?: boolean;
  /** A hand-written type of one call, of which `Parameters` and `ReturnType` lose nothing. */
  plainCall?: { mayReturnPromise: boolean };
  /** A variable that holds one of these classes. Its name is also the type of their instances. */
  classes?: readonly Declaration[];
  /** An object that is written as `itself || {}`, so other files may add to it. */
  isReopened?: boolean;
  /** An object that is written as `{}`. */
  startsEmpty?: boolean;
  /** Such an object that is a key of another literal. It takes any name, also once it has members. */
  isForOthers?: boolean;
  /** The class that it is an instance of. What the code sets on it may be a field of that class. */
  madeWith?: Declaration;
  /** The other imports that a variable may hold in place of its first. */
  otherImports?: Declaration[];
  /** It takes any name, which no namespace can. So it holds its classes as values, with their types beside it. */
  isOpenValue?: boolean;
}

interface ClassFacts {
  /**
   * A modern class is written with `class`, which the compiler reads unaided. A bridge is generated, between a class and
   * a base that it cannot extend as it is. Any other class is made of a function, an object or a comment.
   */
  form?: "modern" | "bridge";
  /** A constructor function that may be called without `new`. */
  callable?: boolean;
  /** It has `#names`, so no other object is assignable to it. */
  hasPrivateNames?: boolean;
  /** It extends a dependency's abstract class without implementing all of its abstract members. */
  isAbstract?: boolean;
  /** The names of the parameters whose keys its constructor copies to `this`. */
  copiedParameters?: readonly string[];
  hidesConstructor?: boolean;
  constructorAccess?: "private" | "protected";
}

interface MemberFacts {
  /** One of its enum's members, rather than a helper attached to the enum. */
  enumerated?: boolean;
  /** Known only from an assignment such as `this.x = …`, which may set an inherited member. */
  assigned?: boolean;
  /** The routes on which the code gives it, where it is optional only because others do not. */
  routes?: Route[];
  /** Each value that the code gives this field is made with `new`. */
  holdsInstance?: boolean;
  /** A `class` body declares it, so no loop over the prototype's keys finds it. */
  isInClassBody?: boolean;
  /** A function that each instance holds as a property of its own. */
  isProperty?: boolean;
  /** Its comment names an owner, but neither `@static` nor `@instance`. */
  hasNoSide?: boolean;
  /** What the comment of a setter says, where its getter has one of its own. */
  setterDoc?: Doc;
  isSetterProtected?: boolean;
}

/** New values for some fields of a declaration, and for some fields of its parts. */
export type Fields = Partial<Omit<Declaration, "kind" | keyof Parts>> & {
  [Name in keyof Parts]?: Partial<Parts[Name]>;
};

export interface EventDeclaration {
  name: string;
  listener: Signature;
  /** No comment declares it: the code passes it to `emit`. */
  isEmitted?: boolean;
  doc?: Doc;
}

const PART_NAMES: ReadonlySet<string> = new Set<keyof Parts>([
  "naming",
  "comment",
  "privacy",
  "heritage",
  "value",
  "asClass",
  "asMember",
]);

/** Most parts of most declarations are empty, so they share this one. */
const EMPTY = Object.freeze({});

export function createDeclaration(kind: DeclarationKind, name: string, at: Position, fields?: Fields): Declaration {
  const declaration: Declaration = {
    kind,
    name,
    at,
    signatures: [],
    typeParameters: [],
    statics: [],
    instance: [],
    naming: EMPTY,
    comment: EMPTY,
    privacy: EMPTY,
    heritage: { implements: [], mixes: [] },
    value: EMPTY,
    asClass: EMPTY,
    asMember: EMPTY,
    home: { file: at.file, isProvisional: true },
  };
  return fields ? update(declaration, fields) : declaration;
}

/** Sets the fields that are given, and keeps the others, also within a part: `update(a, { privacy: { ignored: true } })`. */
export function update<T extends Declaration>(declaration: T, fields: Fields & { kind?: never }): T {
  const record = declaration as object as Record<string, object | undefined>;
  for (const name in fields) {
    const given = (fields as typeof record)[name];
    record[name] = PART_NAMES.has(name) ? { ...record[name], ...given } : given;
  }
  return declaration;
}

/** A shallow copy with some fields set, as by `update`. */
export function copyWith(declaration: Declaration, fields: Fields): Declaration {
  return update({ ...declaration }, fields);
}

export function addLongname(declaration: Declaration, longname: NamePath): void {
  update(declaration, { naming: { longnames: [...(declaration.naming.longnames ?? []), longname] } });
}

export function isValue({ kind, meaning }: Declaration): boolean {
  return meaning ? meaning.value : kind !== "typedef" && kind !== "interface" && kind !== "namespace";
}

export function isType({ kind, meaning, value }: Declaration): boolean {
  if (meaning) return meaning.type;
  return (
    kind === "typedef" || kind === "interface" || kind === "class" || kind === "enum" || value.classes !== undefined
  );
}

/** Whether linking has put it in a file or on an owner. A member whose owner is unknown stays without a home. */
export function hasHome({ home }: Declaration): boolean {
  return !home.isProvisional;
}

/** The top-level declaration that holds a declaration. */
export function rootOf(declaration: Declaration): Declaration {
  return declaration.home.owner ? rootOf(declaration.home.owner) : declaration;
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
