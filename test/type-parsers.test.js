// Which parser reads which type. The Pratt parser is first, and TypeScript's takes only the kinds that are listed here.
import { parse, tryParse } from "jsdoc-type-pratt-parser";
import { expect, test } from "vitest";
import { parseWithPratt } from "../build/types/pratt-parser.js";
import { parseWithEither } from "../build/types/read.js";
import { parseWithTypeScript } from "../build/types/typescript-parser.js";

/** Without the flags that are off, which one parser leaves out and another does not. */
const plain = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (value === false && key !== "value" ? undefined : value)));

function expectReading(text, parser, meaning) {
  expect(plain(parseWithEither(text))).toEqual({ parser, type: plain(parseWithTypeScript(meaning)) });
}

test.each([
  "string",
  "a.B | null",
  'import("./a.js").B<string>',
  'typeof import("./a.js")',
  "[a: string, b?: number, ...rest: A[]]",
  "[string, number?, ...boolean[]]",
  "A & B | C",
  "Map<string, A[]>",
  "<T extends A = B>(this: C, a: T, b?: D, ...c: E[]) => T | F",
  "new (a: string) => A",
  "{ a: string; b?: 1; readonly c: 1; f(a: A): B; (a: A): B; new (a: A): B; [key: string]: C }",
  "{ readonly [K in keyof T]?: T[K] }",
  'A["b"][0][number]',
  "readonly A[]",
  "T extends Array<infer U> ? U : never",
  "(a: unknown) => asserts a is B",
  "-1n | `a` | true | this",
  "function(this:A, !B=, ...?C): D",
  "Object.<string, *>",
  "module:a/b-c~D#event:e",
  "external:A",
])("the Pratt parser reads %s as TypeScript's would", (text) => expectReading(text, "pratt", text));

test("the Pratt parser's binding holds where TypeScript's parser rejects the type", () => {
  expect(parseWithEither("function(): a-b | c")).toMatchObject({ parser: "pratt", type: { kind: "union" } });
});

test.each([
  ["a reserved word as a name", "function | string"],
  ["a leading operator", "| A | B"],
  ["a comment", "{ a: A /* first */ }"],
  ["a number that is not decimal", "0xff | 1_000"],
  ["a dotted or compound index", "A[b.C | D]"],
  ["`readonly` before a union or a later entry", "readonly A[] | B"],
  ["a union or a modifier in a type parameter", "<const T extends A | B>(a: T) => T"],
  ["a union in a conditional type", "T extends A | B ? C | D : E"],
  ["`infer` with a constraint or outside type arguments", "T extends [infer U extends A] ? U : never"],
  ["an abstract constructor", "abstract new () => A"],
  ["a destructured parameter", "({ a }: A) => void"],
  ["an arrow's parameter named `module`", "(module: Module) => void"],
  ["an arrow's unnamed parameters", "(A[], B) => void"],
  ["named parameters in `function(…)`", "function(a: A, b?: B): C"],
  ["a tuple with some labels", "[a: A, B]"],
  ["an accessor or an optional method", "{ get a(): A; b?(): B }"],
  ["a `readonly` optional property", "{ readonly a?: A }"],
  ["a dotted computed key", "{ [Symbol.iterator](): A }"],
  ["`as` or `-` in a mapped type", "{ -readonly [K in A as B]-?: C }"],
  ["a Closure file path", "./shapes.Circle"],
  ["a namepath beside TypeScript's syntax", "(a: A#b) => void"],
])("the Pratt parser rejects %s, so TypeScript's reads it", (_kind, text) => {
  expect(() => tryParse(text)).toThrow();
  expectReading(text, "typescript", text);
});

test.each([
  ["an operator after a result", "function(): A | B", "function(): (A | B)"],
  ["an operator after a predicate", "(a: A) => a is B | C", "(a: A) => a is (B | C)"],
  ["an operator after `...`", "function(...A | B)", "function(...(A | B))"],
  ["a union before `extends`", "A | B extends C ? D : E", "(A | B) extends C ? D : E"],
  ["chained conditions", "A extends B ? C : D extends E ? F : G", "A extends B ? C : (D extends E ? F : G)"],
  ["a function type after `extends`", "A extends () => B ? C : D", "A extends (() => B) ? C : D"],
  ["`=` after a union", "function(A | B=)", "function((A | B)=)"],
  ["`=` after a result", "function(function(): A=)", "function((function(): A)=)"],
  ["`?` before an intersection", "?A & B", "A & B | null"],
  ["a label that starts namepaths too", "[module: A]", "[module : A]"],
  ["an escape", String.raw`"\x41"`, '"A"'],
  ["`typeof` before brackets", "typeof a[number]", "(typeof a)[number]"],
  ["`?=` as a last entry", "function(A, ?=)", "function(A, any=)"],
  ["`Function(…)`", "Function(A)", "function(A)"],
  ["a computed key", "{ [string]: A }", "{ [key: string]: A }"],
])("the Pratt parser misreads %s, so TypeScript's reads it", (_kind, text, meaning) => {
  expect(() => tryParse(text)).not.toThrow();
  expect(plain(parseWithPratt(text)?.type ?? null)).not.toEqual(plain(parseWithTypeScript(meaning)));
  expectReading(text, "typescript", meaning);
});

test("TypeScript's parser reads a template with placeholders, since a faulty one stalls the Pratt parser", () => {
  expectReading("`a${B}`", "typescript", "`a${B}`");
  expect(parseWithEither("`${}`")).toBeUndefined();
});

test.each(["[A, B |]", "(a: A, b: ) => void", "(a: A, b: Array<) => void", "<T>A"])(
  "%s is unreadable, though the Pratt parser accepts it",
  (text) => {
    expect(() => parse(text, "typescript")).not.toThrow();
    expect(parseWithEither(text)).toBeUndefined();
  },
);
