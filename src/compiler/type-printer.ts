// Has the compiler print a type, unless it is too large. A type that holds another twice, level upon level, is a small
// graph but a huge text, which the compiler would build before it cut it short.
import type { Node } from "#typescript/ast";
import { type Checker, type Type, TypeFormatFlags } from "#typescript/async";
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
}

const mayBeCut = (text: string): boolean => text.includes("...");

export class TypePrinter {
  readonly #short = memoized((type) => this.checker.typeToString(type, this.scope, IN_SHORT));
  readonly #outline = memoized((type) => this.#outlineOf(type));

  /** `scope` is the code that must be able to write the text. */
  constructor(
    readonly checker: Checker,
    readonly scope: Node,
  ) {}

  /** Nothing if the type is sure to be longer than the limit. */
  readonly print = memoized(async (type): Promise<string | undefined> => {
    const short = await this.#short(type);
    if (!mayBeCut(short)) return short;
    if (leastLength(type, await this.#outlinesFrom(type)) > LIMITS.inferredSize) return undefined;
    return this.checker.typeToString(type, this.scope, IN_FULL);
  });

  /** Level by level, so that the client sends each level's requests together. */
  async #outlinesFrom(root: Type): Promise<Map<Type, Outline>> {
    const outlines = new Map<Type, Outline>();
    let level = [root];
    while (level.length > 0) {
      const found = await Promise.all(level.map(this.#outline));
      for (const [index, type] of level.entries()) outlines.set(type, found[index]!);
      const parts = new Set(found.flatMap((outline) => outline.parts));
      level = [...parts].filter((type) => !outlines.has(type)).slice(0, MOST_MEASURED_TYPES - outlines.size);
    }
    return outlines;
  }

  async #outlineOf(type: Type): Promise<Outline> {
    const short = await this.#short(type);
    if (!mayBeCut(short)) return { length: short.length, parts: [] };
    const alias = await type.getAliasSymbol();
    if (alias && !short.startsWith("{")) return { length: 0, parts: await type.getAliasTypeArguments() };
    if (type.isUnionType() || type.isIntersectionType()) return { length: 0, parts: await type.getTypes() };
    if (type.isTypeReference() && !short.startsWith("{"))
      return { length: "[]".length, parts: await this.checker.getTypeArguments(type) };
    return type.isObjectType() ? this.#outlineOfMembers(type) : { length: 0, parts: [] };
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
    const [values, results] = await Promise.all([
      checker.getTypeOfSymbol(printed),
      Promise.all([...calls, ...constructs].map((signature) => checker.getReturnTypeOfSignature(signature))),
    ]);
    return {
      length: printed.reduce((sum, { name }) => sum + name.length + MEMBER_PUNCTUATION, "{ }".length),
      parts: [...values, ...results, ...indexes.map(({ valueType }) => valueType)],
    };
  }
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
