// Has the compiler print a type, unless it is too large. A type that holds another twice, level upon level, is a small
// graph but a huge text, which the compiler would build before it cut it short.
import type { Node } from "#typescript/ast";
import {
  type Checker,
  ObjectFlags,
  type Symbol as Member,
  SymbolFlags,
  type Type,
  TypeFormatFlags,
} from "#typescript/async";
import { LIMITS } from "../model/limits.js";

/** As in declaration emit: by structure where a name cannot be reached. The compiler cuts it at about 160 characters. */
const IN_SHORT =
  TypeFormatFlags.UseStructuralFallback |
  TypeFormatFlags.WriteClassExpressionAsTypeLiteral |
  TypeFormatFlags.UseTypeOfFunction;
export const IN_FULL = IN_SHORT | TypeFormatFlags.NoTruncation;

/** A generic type may have new parts without end. */
const MOST_MEASURED_TYPES = 300;
/** `name: ` and `; ` */
const MEMBER_PUNCTUATION = 4;

/** A type's text is at least `length` characters, and the texts of its `parts`. */
interface Outline {
  length: number;
  parts: readonly Type[];
  /** Those that the text spells out. */
  members?: Member[];
}

/** An object, a function or a constructor that is printed by its structure, and not by a name. */
const SPELLED_OUT = /^([{(<]|(abstract )?new )/;

export class TypePrinter {
  readonly #glance = memoized((type) => this.#glanceAt(type));
  readonly #outline = memoized((type) => this.#outlineOf(type));

  /** `scope` is the code that must be able to write the text. */
  constructor(
    readonly checker: Checker,
    readonly scope: Node,
  ) {}

  /** Nothing if the type is sure to be longer than the limit. */
  readonly print = memoized(async (type): Promise<string | undefined> => {
    const { text, isWhole } = await this.#glance(type);
    if (isWhole) return text;
    if (leastLength(type, await this.outlinesFrom(type, MOST_MEASURED_TYPES, () => true)) > LIMITS.inferredSize)
      return undefined;
    return this.checker.typeToString(type, this.scope, IN_FULL);
  });

  /**
   * The outlines of a type and of its parts. A type whose text is at hand and `isEnough` is not taken apart. It goes
   * level by level, so that the client sends each level's requests together.
   */
  async outlinesFrom(root: Type, most: number, isEnough: (text: string) => boolean): Promise<Map<Type, Outline>> {
    const outlineOf = async (type: Type): Promise<Outline> => {
      const { text, isWhole } = await this.#glance(type);
      return isWhole && isEnough(text) ? { length: text.length, parts: [] } : this.#outline(type);
    };
    const outlines = new Map<Type, Outline>();
    let level = [root];
    while (level.length > 0) {
      const found = await Promise.all(level.map(outlineOf));
      for (const [index, type] of level.entries()) outlines.set(type, found[index]!);
      const parts = new Set(found.flatMap((outline) => outline.parts));
      level = [...parts].filter((type) => !outlines.has(type)).slice(0, most - outlines.size);
    }
    return outlines;
  }

  /** As much of a type's text as comes cheap. */
  async #glanceAt(type: Type): Promise<{ text: string; isWhole: boolean }> {
    // The compiler copies a written type whole, even to cut it short, and its source bounds its size.
    const isWritten = await isWrittenOut(type);
    const text = await this.checker.typeToString(type, this.scope, isWritten ? IN_FULL : IN_SHORT);
    return { text, isWhole: isWritten || !text.includes("...") };
  }

  async #outlineOf(type: Type): Promise<Outline> {
    const { text } = await this.#glance(type);
    // The text of `{ a: 1 }[]` starts like that of an object.
    const isSpelledOut = SPELLED_OUT.test(text) && !(await this.checker.isArrayType(type));
    if (!isSpelledOut && (await type.getAliasSymbol())) return { length: 0, parts: await type.getAliasTypeArguments() };
    if (type.isUnionType() || type.isIntersectionType()) return { length: 0, parts: await type.getTypes() };
    if (isSpelledOut && type.isObjectType()) return this.#outlineOfMembers(type);
    return { length: 0, parts: type.isTypeReference() ? await this.checker.getTypeArguments(type) : [] };
  }

  async #outlineOfMembers(type: Type): Promise<Outline> {
    const { checker } = this;
    const [members, calls, constructs, indexes] = await Promise.all([
      type.getProperties(),
      type.getCallSignatures(),
      type.getConstructSignatures(),
      type.getIndexInfos(),
    ]);
    // A class has a `prototype`, which is not printed.
    const printed = members.filter(({ name }) => name !== "prototype");
    const signatures = [...calls, ...constructs];
    const parameters = await Promise.all(signatures.map((signature) => signature.getParameters()));
    const [values, results] = await Promise.all([
      checker.getTypeOfSymbol([...printed, ...parameters.flat()]),
      Promise.all(signatures.map((signature) => checker.getReturnTypeOfSignature(signature))),
    ]);
    return {
      length: printed.reduce((sum, { name }) => sum + name.length + MEMBER_PUNCTUATION, "{ }".length),
      parts: [...values, ...results, ...indexes.map(({ valueType }) => valueType)],
      members: printed,
    };
  }
}

/** An object or a function type that stands, as it is, in a declaration file. */
async function isWrittenOut(type: Type): Promise<boolean> {
  const flags = type.isObjectType() ? type.objectFlags & (ObjectFlags.Anonymous | ObjectFlags.Instantiated) : 0;
  const symbol = flags === ObjectFlags.Anonymous ? await type.getSymbol() : undefined;
  const isLiteral = symbol !== undefined && (symbol.flags & SymbolFlags.TypeLiteral) !== 0;
  return isLiteral && symbol.declarations.every(({ path }) => /\.d\.[cm]?ts$/.test(path));
}

function leastLength(root: Type, outlines: Map<Type, Outline>): number {
  const lengths = new Map<Type, number>();
  const lengthOf = (type: Type): number => {
    if (lengths.has(type)) return lengths.get(type)!;
    // Where a type holds itself, the compiler prints no more of it.
    lengths.set(type, 0);
    const { length = 0, parts = [] } = outlines.get(type) ?? {};
    const whole = parts.reduce((sum, part) => sum + lengthOf(part), length);
    lengths.set(type, whole);
    return whole;
  };
  return lengthOf(root);
}

function memoized<T>(compute: (type: Type) => T): (type: Type) => T {
  const results = new Map<Type, T>();
  return (type) => {
    if (!results.has(type)) results.set(type, compute(type));
    return results.get(type)!;
  };
}
