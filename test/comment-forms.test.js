// Comments that follow no one grammar, read as their authors meant them.
import { expect, test } from "vitest";
import { readDoclets } from "../build/doclet/index.js";
import { consume, ROOT, run } from "./support/project.js";

test("function types and records that mix the dialects", async () => {
  await consume(
    {
      "src/a.js": `
        /** @typedef {function(name: string, size?: number, ...rest: Date[]): void} Labelled */
        /** @typedef {function(this: Date, done: function(error: ?Error): void)} Nested */
        /** @typedef {Function(string): number} Capital */
        /** @typedef {function(string) => number} Arrow */
        /** @typedef {(string, Date) => void} Unlabelled */
        /** @typedef {(Array.<string>, 1|2) => void} Compound */
        /** @typedef {(size: number=) => void} Marked */
        /** @typedef {{ a: ?number=, b: [string]=, c: keyof { d: 1 } }} Fields */
        /**
         * @typedef {{
         *   url: "https://example.com", // it's closed by a }
         *   last: 1
         * }} Commented
         */
        /** @typedef {Map<K, V>} Table<K, V> */
        /**
         * @typedef {object} Quoted
         * @property {1} "a b"
         */
        export {};`,
    },
    `import type * as a from "./types/a.js";
    equal<a.Labelled, (name: string, size?: number, ...rest: Date[]) => void>();
    equal<a.Nested, (this: Date, done: (error: Error | null) => void) => any>();
    equal<[a.Capital, a.Arrow], [(text: string) => number, (text: string) => number]>();
    equal<a.Unlabelled, (text: string, date: Date) => void>();
    equal<a.Compound, (texts: string[], count: 1 | 2) => void>();
    equal<a.Marked, (size?: number) => void>();
    equal<a.Fields, { a?: number | null; b?: [string]; c: "d" }>();
    equal<a.Commented, { url: "https://example.com"; last: 1 }>();
    equal<a.Table<1, 2>, Map<1, 2>>();
    equal<a.Quoted, { "a b": 1 }>();`,
  );
});

test("prose after @class and @template stays in the hover", async () => {
  const source = `
    /**
     * @class Marks a page, as {@link Marker#mark()} does.
     * @template T - The item.
     * @template [U=string] The label.
     * @template V extends object
     */
    export class Marker { mark() {} }`;
  const { text } = await consume({ "src/a.js": source }, {});
  expect(text).toContain(
    " * Marks a page, as {@link Marker.mark} does.\n * @template T The item.\n * @template U The label.\n */",
  );
});

test("brackets make a @member optional", () => {
  const [{ tags }] = readDoclets("/** @member {number} [Box#size] */", 0);
  expect(tags).toMatchObject([{ subject: "Box#size", optional: true }]);
});

// Each is a form that comment-parser's own tokenizers reject or misread.
test.each([
  ["@param{a/b} c", { name: "param", type: { text: "a/b" }, subject: "c" }],
  ["@returns: the size", { name: "returns", text: " the size" }],
  ['@type {"}"} text', { type: { text: '"}"' }, text: " text" }],
  ["@type {it's} Bob's", { type: { text: "it's" }, text: " Bob's" }],
  ["@param {string name", { type: { text: "string", unclosed: true }, subject: "name" }],
  ["@extends Map<K, V> text", { type: { text: "Map<K, V>" }, text: " text" }],
  ["@returns {@link A}", { text: " {@link A}" }],
  ["@param a {T} text", { type: { text: "T" }, subject: "a", text: " text" }],
  ["@param {T} - text", { text: " - text" }],
  ["@param {T} a: text", { subject: "a", text: ": text" }],
  ["@param {T} a?", { subject: "a", optional: true }],
  ['@param {T} a."b c" text', { subject: 'a."b c"', text: " text" }],
  ["@param {T} [a=(b = 1)]", { subject: "a", defaultValue: "(b = 1)" }],
  ["@param {T} [a=] text", { subject: "a", optional: true, text: " text" }],
  ["@param {T} [a text", { subject: "a", optional: true, text: " text" }],
  ['@param {T} [a="b"]: text', { subject: "a", defaultValue: '"b"', text: ": text" }],
  ["@param {T} [a].b", { subject: "a.b", optional: true }],
  ["@typedef {T} A<K, V> text", { subject: "A", typeParameters: "K, V", text: " text" }],
])("%s is read as it was meant", (written, tag) => {
  expect(readDoclets(`/** ${written} */`, 0)[0].tags[0]).toMatchObject(tag);
});

test("@also starts an overload", async () => {
  const source = `/**
    * @param {string} a
    * @returns {1}
    * @also
    * @param {number} a
    * @returns {2}
    */
    export function f(a) {}`;
  await consume({ "src/a.js": source }, 'import { f } from "./types/a.js"; exact<1>()(f("")); exact<2>()(f(0));');
});

test("a tag that was read does not keep its file's text in memory", async () => {
  const script = `const { readDoclets } = await import("./build/doclet/index.js");
    gc();
    const before = process.memoryUsage().heapUsed;
    for (let version = 0; version < 50; version++) {
      const comment = "/** @type {{ key" + version + ": number }} */";
      readDoclets((comment + " ".repeat(1e6)).slice(0, comment.length), 0);
    }
    gc();
    console.log(process.memoryUsage().heapUsed - before);`;
  const { stdout } = await run(process.execPath, ["--expose-gc", "--input-type=module", "-e", script], ROOT);
  expect(parseInt(stdout)).toBeLessThan(10e6);
});
