// The emitted text, as someone who opens it reads it.
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { consume, project } from "./support/project.js";

const WORDS = "alignment background decoration foreground indentation justification orientation".split(" ");
const UNION = WORDS.map((word) => `"${word}"`).join("|");

const SOURCE = `
  export const a = 1;
  export const b = 2;
  /** Described. */
  export const c = 3;
  /** @typedef {${UNION}} Word */
  /** @typedef {{ x: number }} Point */
  export class Text {
    /** @type {{ orientationAndAlignment: Map<string, Point>, justificationAndIndentation: Map<string, Word> }} */
    style;
    /** ${WORDS.slice(0, 5)
      .map((word) => `@param {Word} ${word}`)
      .join("\n")} */
    set(${WORDS.slice(0, 5).map((word) => word)}, ...more) {}
    /** @param {${UNION}} word */
    pick(word) {}
  }
  export { ${WORDS.map((word) => `a as ${word}`)} };`;

const lines = (margin, before, after = "") => WORDS.map((word) => `${margin}${before(word)}${after}`).join("\n");

test("long types and lists get a line for each part, and tall declarations a blank line around them", async () => {
  const use = 'import { Text, type Word } from "./types/index.js"; equal<Parameters<Text["pick"]>, [word: Word]>();';
  const { text } = await consume({ "src/index.js": SOURCE }, use);
  expect(text).toContain("edit.\n\nexport declare const a: 1;\nexport declare const b: 2;\n\n/** Described. */\n");
  expect(text).toContain(`\n\nexport type Word =\n${lines("  ", (word) => `| "${word}"`)};\n\n`);
  expect(text).toContain("export type Point = { x: number };");
  expect(text).toContain("  style: {\n    orientationAndAlignment: Map<string, Point>;\n");
  expect(text).toContain("  set(\n    alignment: Word,\n");
  expect(text).toContain(`  pick(\n    word:\n${lines("      ", (word) => `| "${word}"`)}\n  ): void;`);
  expect(text.endsWith(`\n\nexport {\n${lines("  ", (word) => `a as ${word}`, ",")}\n};\n`)).toBe(true);

  // Repair and maps point into a second printing, which carries markers. It must break its lines in the same places.
  const options = { inputs: ["src"], outDir: "types", write: false };
  const mapped = await build({ ...options, cwd: project({ "src/index.js": SOURCE }), maps: true });
  expect(mapped.files[0].text).toBe(`${text}//# sourceMappingURL=index.d.ts.map\n`);
  const wrapped = await build({
    cwd: project({ "src/index.js": SOURCE }),
    inputs: ["src"],
    outFile: "a.d.ts",
    moduleName: "a",
  });
  for (const each of [text, wrapped.files[0].text]) expect(each).not.toMatch(/ \n|\n\n\n/);
});

test("a union of 10,000 members is printed, traced and mended", async () => {
  const members = Array.from({ length: 10_000 }, (_, index) => `"m${index}"`);
  const { text } = await consume(
    { "src/index.js": `/** @typedef {${members.join(" | ")} | { a: 1 }["b"]} Many */\nexport {};` },
    'import type { Many } from "./types/index.js"; const last: Many = "m9999";',
    { maps: true, reports: ["src/index.js:1 invalid-type"] },
  );
  expect(text).toContain('  | "m9999"\n');
});

test("typedefs: interface makes interfaces of the object typedefs, and leaves the others", async () => {
  const { text } = await consume(
    {
      "src/index.js": `
        /** @typedef {Object} Base
         * @property {number} id */
        /** @typedef {Base & { name: string }} Named */
        /** @typedef {Base & { id: 1 }} Narrowed */
        /** @template T
         * @typedef {{ (item: T): void, new (): Base, [index: number]: T, get size(): number, set size(to: string) }} Odd */
        /** @typedef {string | Base} Either */
        /** @callback Listener
         * @param {Base} event */
        export class Owner {}
        /** @typedef {{ deep: true }} Owner~Options */`,
    },
    `import type { Base, Named, Narrowed, Odd, Owner } from "./types/index.js";
    declare module "./types/index.js" {
      interface Base { added: boolean }
      interface Named { alias: string }
      namespace Owner { interface Options { more: 1 } }
    }
    equal<keyof Named, "id" | "name" | "added" | "alias">();
    equal<keyof Owner.Options, "deep" | "more">();
    equal<Narrowed["id"], 1>();
    declare const odd: Odd<string>;
    odd(odd[0]);
    odd.size = "";
    exact<number>()(odd.size);
    exact<Base>()(new odd());`,
    { typedefs: "interface" },
  );
  expect([...text.matchAll(/\btype (\w+)/g)].map((match) => match[1])).toEqual(["Narrowed", "Either", "Listener"]);
});

test("a module that a loop copies is passed on once", async () => {
  const { text } = await consume(
    {
      "src/a.cjs": `const b = require("./b.cjs");
        Object.keys(b).forEach(function (key) { exports[key] = b[key]; });`,
      "src/b.cjs": "exports.size = 1;",
    },
    `import a, { size } from "./types/a.cjs";
    export const copied: number = size;
    // @ts-expect-error All that the loop copies is known.
    a.sizes;`,
  );
  expect(text.match(/export \*/g)).toHaveLength(1);
});
