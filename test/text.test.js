// What users write stays text: in the declarations, and on the terminal.
import { expect, test } from "vitest";
import { cli, consume, project } from "./support/project.js";

const CONTROL = /[^\P{Cc}\n\t]|[\u2028\u2029\u202e]/u;
const DIRECTIVE = '/// <reference path="gone.d.ts" />';

test("no description, name, value, default or file name ends its comment or its string", async () => {
  const value = `a"b'c\`\${d}\\ */ \n${DIRECTIVE}\n\u2028\u001b[2J`;
  const literal = JSON.stringify(value).replace("\u2028", "\\u2028");
  const name = process.platform === "win32" ? "it's `${odd}`" : `it's "\`\${odd}\`"\n\u001b *`;
  const { text } = await consume(
    {
      "src/a.js": `
        /**
         * One *\\/ two *\u001b/ three *{@link module:x /} four\u2028${DIRECTIVE}
         * ${DIRECTIVE}
         * @ts-nocheck
         * @param {string} [a=*\\/] // @ts-ignore
         * @param {string} [b] Ends in a star *
         */
        export function f(a, b = "*/ export declare const injected: 1; /*") {}
        /** @enum {string} */
        export const Kind = { ${literal}: ${literal} };
        /** @default */
        export const fallback = ${literal};
        export { fallback as ${literal} };
        export { inner } from ${JSON.stringify(`./${name}/${name}.js`)};
        export { default as anonymous } from ${JSON.stringify(`./${name}/${name}.js`)};`,
      [`src/${name}/${name}.js`]: "export const inner = 1;\nexport default class { a = 1; }",
    },
    `import * as all from "./types/a.js";
    equal<keyof typeof all, "f" | "Kind" | "fallback" | "inner" | "anonymous" | ${literal}>();
    exact<${literal}>()(all[${literal}]);
    const member: string = all.Kind[${literal}];
    exact<1>()(all.inner);
    exact<number>()(new all.anonymous().a);`,
  );
  expect(text).not.toMatch(CONTROL);
  expect(text).not.toMatch(/^\s*\/\/\/|@ts-/m);
});

test("members named like those of Object.prototype are ordinary members", async () => {
  await consume(
    {
      "src/a.js": `
        /**
         * @typedef {Object} Odd
         * @property {1} __proto__
         * @property {2} constructor
         * @property {3} toString
         * @__proto__ a tag
         * @hasOwnProperty another
         */
        /** @typedef {{ __proto__: 1, constructor: 2, toString: 3 }} valueOf */
        /**
         * @param {Object} options
         * @param {1} options.__proto__
         * @param {2} options.constructor
         * @param {valueOf} __proto__
         */
        export function toString(options, __proto__) {}
        /** @enum {string} */
        export const Names = { constructor: "a", toString: "b", ["__proto__"]: "c" };
        export const object = { constructor: 1, toString: "", ["__proto__"]: true };
        export class Box {
          /** @returns {1} */
          __proto__() { return 1; }
          /** @returns {"box"} */
          static toString() { return "box"; }
        }
        export const __proto__ = 1, constructor = 2;`,
    },
    `import * as a from "./types/a.js";
    equal<[a.Odd["__proto__"], a.Odd["constructor"], a.Odd["toString"]], [1, 2, 3]>();
    equal<Parameters<typeof a.toString>[0], { __proto__: 1; constructor: 2 }>();
    equal<Parameters<typeof a.toString>[1], { __proto__: 1; constructor: 2; toString: 3 }>();
    equal<keyof typeof a.Names, "constructor" | "toString" | "__proto__">();
    equal<typeof a.object, { constructor: number; toString: string; __proto__: boolean }>();
    exact<1>()(new a.Box().__proto__());
    exact<"box">()(a.Box.toString());
    exact<1>()(a.__proto__);
    exact<2>()(a.constructor);`,
  );
});

test("no control character reaches the terminal, from a source, a file name or a diff", async () => {
  const name = process.platform === "win32" ? "a\u202e" : "a\u001b[2J\u202e";
  const cwd = project({
    [`src/${name}.js`]: "/** \u001b]0;title\u0007 @type {Array<\u001b[31m\u009b} */ export let a;",
    [`types/${name}.d.ts`]: "\u001b[2J\n",
  });
  const { stdout, stderr } = await cli(cwd, ["src", "--out-dir", "types", "--check", "--coverage"]);
  expect(stderr).toMatch(/unreadable-type[^]*stale-output/);
  expect(stdout + stderr).not.toMatch(CONTROL);
});
