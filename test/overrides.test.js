// The options by which an author corrects what is generated: overrides, `hide` and `ambient`.
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, COMMONJS, consume, project } from "./support/project.js";

const SOURCE = `/** @typedef {Object} Options @property {number} size The size. @property {Object} extra */
/** A shelf. */
export class Shelf {
  /** Takes one down. @param {Object} key @returns {Object} */
  take(key) {}
  /** @returns {number} */
  count() { return 0; }
}
export function make(options) {}
export const kept = 1;`;

const OVERRIDE = `import type { Label } from "./label.js";
export declare class Shelf<T = Label> {
  take(key: string): T;
  take(key: number): T[];
  static empty: Shelf<never>;
}
export interface Options { extra?: Extra }
export declare function make(options: Options): Shelf;
export type Extra = { deep: boolean };`;

test.each([{}, { outFile: "types/index.d.ts" }, { maps: true }])(
  "an override replaces only what it names, with %j",
  async (options) => {
    const { text } = await consume(
      {
        "src/index.js": SOURCE,
        "src/index.override.d.ts": OVERRIDE,
        "src/label.js": "export class Label { text = ''; }",
      },
      `import { kept, make, Shelf, type Extra } from "./types/index.js";
    const extra: Extra = { deep: true };
    exact<string>()(make({ size: 1, extra }).take("a").text);
    exact<Date[]>()(new Shelf<Date>().take(1));
    exact<number>()(Shelf.empty.count() + kept);
    // @ts-expect-error
    new Shelf().take(true);
    // @ts-expect-error
    make({ extra });`,
      options,
    );
    for (const hover of ["A shelf.", "Takes one down.", "The size."]) expect(text).toContain(hover);
  },
);

test("it reaches what is the whole of a CommonJS module", async () => {
  await consume(
    {
      ...COMMONJS,
      "src/a.js": "module.exports = function (text) {};\nmodule.exports.version = 1;",
      "src/a.override.d.ts": "declare function parse(text: string): Date;\nexport = parse;",
    },
    'import parse = require("./types/a.js");\nexact<Date>()(parse("a"));\nexact<number>()(parse.version);',
  );
});

test.each([{}, { outFile: "types/index.d.ts" }])("it holds what a declaration file can, with %j", async (options) => {
  const { text } = await consume(
    {
      "src/index.js": `export class Bag { constructor(a) {} gone() {} }
        export function each(visit) {}
        export function old() {}
        export const LIMIT = -Math.abs(5);`,
      "src/label.js": "export class Label { text = ''; }\n/** @typedef {{ id: 1 }} Tag */",
      "src/more.js": "export const more = 1;",
      "src/index.override.d.ts": `import labels = require("./label.js");
        export type { Tag } from "./label.js";
        export * from "./more.js";
        interface Helper { label: labels.Label }
        declare function inner(): Helper;
        export { inner as outer };
        export interface Count { (text: string): number; unit: string }
        export class Bag { protected constructor(); [index: number]: string; /** @ignore */ gone(): void }
        export function each(this: Bag, visit: Count): void;
        /** @private */
        export function old(): void;
        export const LIMIT = -5;`,
    },
    `import * as all from "./types/index.js";
    equal<keyof typeof all, "Bag" | "each" | "more" | "outer" | "LIMIT">();
    equal<all.Tag["id"], 1>();
    equal<typeof all.LIMIT, -5>();
    equal<ThisParameterType<typeof all.each>, all.Bag>();
    equal<ReturnType<all.Count>, number>();
    equal<keyof all.Bag, number>();
    exact<string>()(all.outer().label.text);
    // @ts-expect-error
    new all.Bag();
    // @ts-expect-error
    type Hidden = all.Helper;`,
    { inputs: ["src/index.js"], ...options },
  );
  expect(text).toContain("interface Count ");
});

test.each([
  ["export const a = [1];", false, "src/a.override.d.ts:1 unreadable-override"],
  ["export function f() { return 1; }", false, "src/a.override.d.ts:1 unreadable-override"],
  ['declare module "b" { var b: 1 }', false, "src/a.override.d.ts:1 unreadable-override"],
  ['declare module "./b.js" { var b: 1 }', true, "src/a.override.d.ts:1 missing-module"],
  ["export function gone(): void;", true, "src/a.override.d.ts:1 stale-override"],
  ["export type Box = 1;", true, "src/a.override.d.ts:1 duplicate-name"],
  ["export class {{", false, "src/a.override.d.ts:1 syntax-error"],
  ["\nexport declare enum A { B }", false, "src/a.override.d.ts:2 unreadable-override"],
  ["\nexport declare const a: Nope;", true, "src/a.override.d.ts:2 unknown-type"],
])("a fault in an override is reported there: %j", async (override, ok, report) => {
  const cwd = project({ "src/a.js": "export const a = 1;\nexport class Box {}", "src/a.override.d.ts": override });
  const result = await build({ cwd, inputs: ["src"] });
  expect([result.ok, result.diagnostics.map(brief)]).toEqual([ok, [report]]);
  expect((await build({ cwd, inputs: ["src"], overrides: false })).diagnostics).toEqual([]);
});

test.each([{}, { outFile: "types/index.d.ts" }])(
  "it declares globals and brings in files, with %j",
  async (options) => {
    await consume(
      {
        "src/index.js": "export class Book { pages = 1; }\nexport function open() {}",
        "src/more.d.ts": "declare global { const edition: number }\nexport {};",
        "src/index.override.d.ts": `import "./more.js";
        export function open(): Shelf;
        declare global {
          interface Shelf { first: Book }
          var shelf: Shelf;
          function chapter(title: string): Book;
        }`,
      },
      `import { open, type Book } from "./types/index.js";
    exact<Book>()(chapter("One"));
    exact<Shelf>()(open());
    exact<number>()(globalThis.shelf.first.pages + edition);
    // @ts-expect-error
    chapter(1);`,
      { inputs: ["src/index.js"], ...options },
    );
  },
);

test.each([{}, { outFile: "types/index.d.ts" }])("export type exports no value, with %j", async (options) => {
  await consume(
    {
      "src/oven.js": "export class Tray { size = 1; }\nclass Rack { rows = 1; }\nexport const rack = new Rack();",
      "src/index.js": 'import { Tray } from "./oven.js";\nexport function bake() { return new Tray(); }',
      "src/index.override.d.ts": 'export type { Rack, Tray } from "./oven.js";',
    },
    `import * as all from "./types/index.js";
    exact<all.Tray>()(all.bake());
    equal<all.Rack["rows"], number>();
    // @ts-expect-error
    new all.Tray();`,
    { inputs: ["src/index.js"], ...options },
  );
});

test("it changes what its source adds to another file's class, and members with reserved names", async () => {
  await consume(
    {
      ...COMMONJS,
      "src/index.js": 'module.exports = require("./box.js");\nrequire("./lid.js");',
      "src/box.js": "function Box() {}\nBox.prototype.size = 1;\nBox.tools = { delete(a) {} };\nmodule.exports = Box;",
      "src/lid.js": 'const Box = require("./box.js");\nBox.prototype.close = function (how) {};',
      "src/lid.override.d.ts": `declare module "./box.js" {
        interface Box { close(how: "gently"): Box }
        namespace Box { namespace tools { function _delete(a: string): void; export { _delete as delete }; } }
      }`,
    },
    `import Box = require("./types/index.js");
    exact<Box>()(new Box().close("gently"));
    // @ts-expect-error
    Box.tools.delete(1);`,
  );
});

test("an override with no source, and a twin that lacks exports, each get a warning", async () => {
  const cwd = project({
    "src/a.js": "export const a = 1, b = 2;\n/** @private */\nexport const c = 3;",
    "src/a.d.ts": "export declare const a: 1;",
    "src/typo.override.d.ts": "export {};",
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"] });
  expect(diagnostics.map(brief)).toEqual(["unused-override", "src/a.d.ts:1 undeclared-exports"]);
  expect(diagnostics[1].message).toMatch(/exports: b\.$/);
});

test("hide makes the names that match private", async () => {
  await consume(
    { "src/a.js": "export class A { _own = 1; open = 2; static tmpOne() {} }\nconst b = 1;\nexport { b, b as _b };" },
    `import * as a from "./types/a.js";
    equal<keyof typeof a, "A" | "b">();
    equal<keyof a.A, "open">();
    // @ts-expect-error
    a.A.tmpOne();`,
    { hide: ["_*", "tmp*e"] },
  );
});

const SHOP =
  "/** @typedef {{ size: number }} Options */\nexport default class Box { /** @param {Options} options */ constructor(options) {} }\nconst open = () => new Box({ size: 1 });\nexport { open as unlock, open as unpack };";

test("ambient declarations are global", async () => {
  const { text } = await consume(
    { "src/index.js": SHOP },
    "exact<Box>()(unlock());\nexact<Box>()(unpack());\nnew Box({ size: 1 });",
    { ambient: true, outFile: "types/all.d.ts" },
  );
  expect(text).not.toMatch(/^(import|export) /m);
});

test.each([
  ["", false],
  ['\nimport { EventEmitter } from "node:events";\nexport class Till extends EventEmitter {}', true],
])("under a global name, a consumer's own namespace merges with them", async (more, nodeTypes) => {
  await consume(
    { "src/index.js": SHOP + more },
    {
      "own.d.ts": "declare namespace Shop { interface Box { ribbon: string } interface Options { gift?: boolean } }",
      "use.ts": `exact<string>()(new Shop.Box({ size: 1, gift: true }).ribbon);
        // @ts-expect-error
        new Box({ size: 1 });`,
    },
    { ambient: true, globalName: "Shop", outFile: "types/all.d.ts", nodeTypes },
  );
});

test.each([
  ["", false],
  ['shop.Till = class extends require("node:events") {};', true],
])("a global that is a member of another keeps its type there", async (more, nodeTypes) => {
  await consume(
    {
      ...COMMONJS,
      "src/index.js": `function shop() {}\nshop.Box = require("./box.js");\nshop.tools = require("./tools.js");\n${more}\nmodule.exports = shop;`,
      "src/box.js":
        "/** @typedef {{ size: number }} Options */\nmodule.exports = class Box { /** @param {Options} options */ constructor(options) {} };",
      "src/tools.js": "exports.count = () => 1;",
    },
    `const options: Box.Options = { size: 1 };
    const box: shop.Box = new shop.Box(options);
    exact<Box>()(box);
    exact<Box>()(new shop.Box(options));
    exact<number>()(shop.tools.count());`,
    { ambient: true, outFile: "types/all.d.ts", nodeTypes },
  );
});
