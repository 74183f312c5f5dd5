// Comments that follow no one grammar, read as their authors meant them.
import { expect, test } from "vitest";
import { readDoclets } from "../dist/doclet/index.js";
import { consume } from "./support/project.js";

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
