// One declaration file for a whole package.
import { describe, expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, COMMONJS, consume, project } from "./support/project.js";

const ENTRY = { inputs: ["src/index.js"], outFile: "types/index.d.ts" };
const ALL = { outFile: "types/index.d.ts" };

const DEPENDENCY = {
  "node_modules/clock/package.json": '{ "name": "clock", "types": "index.d.ts" }',
  "node_modules/clock/index.d.ts": "export class Clock { now(): number }\nexport interface Options { zone: string }",
};

describe("with an entry", () => {
  test("it has what the exports reach, under names that do not clash or capture", async () => {
    const { files, text } = await consume(
      {
        ...DEPENDENCY,
        "src/index.js": `
          export { default, draw as paint } from "./pen.js";
          export * from "./shapes.js";
          export * as units from "./units.js";
          export * as kinds from "./kinds.js";
          export * as time from "./time.js";
          export * from "clock";
          /** @typedef {import("./pen.js").Options} Options */`,
        "src/pen.js": `
          /** @typedef {{ width: number }} Options */
          /** @typedef {import("./shapes.js").Item} Item */
          export default class Pen {
            /** @param {Options} options @param {import("clock").Options} timing */
            constructor(options, timing) {}
          }
          /** @param {Item} item @returns {globalThis.Map<string, Item>} */
          export function draw(item) {}
          export function neverExported() {}`,
        "src/shapes.js": `
          import { Clock } from "clock";
          /** @typedef {{ id: number }} Item */
          /** @template {import("./shapes.js").Item} Item */
          export class Map extends Clock {
            /** @param {Item} item @param {import("./private.js").Options} options */
            add(item, options) {}
          }
          /** @private */
          export const hidden = 1;
          export default 5;`,
        "src/private.js": "/** @typedef {{ depth: string }} Options */\nexport const unreached = 1;",
        "src/units.js": `
          export { units, paint } from "./index.js";
          export const px = 1;
          /** @typedef {"px" | "em"} Unit */
          export default "px";`,
        "src/kinds.js": "/** @typedef {1 | 2} Kind */\nexport {};",
        "src/time.js": 'export * from "clock";',
      },
      `import Pen, { paint, Map as Atlas, units, kinds, time, Clock, type Options, type Item } from "./types/index.js";
      import * as all from "./types/index.js";
      equal<Options, { width: number }>();
      equal<ConstructorParameters<typeof Pen>[1]["zone"], string>();
      exact<Map<string, Item>>()(paint({ id: 1 }));
      new Atlas<{ id: 1 }>().add({ id: 1 }, { depth: "deep" });
      // @ts-expect-error
      new Atlas<{ id: string }>();
      exact<number>()(new Atlas().now() + new time.Clock().now() + new Clock().now());
      equal<typeof units.px, 1>();
      equal<units.Unit, "px" | "em">();
      equal<kinds.Kind, 1 | 2>();
      equal<keyof typeof kinds, never>();
      units.units.paint({ id: units.default.length });
      equal<keyof typeof all, "default" | "paint" | "Map" | "units" | "kinds" | "time" | "Clock">();`,
      ENTRY,
    );
    expect(files.map(({ path }) => path)).toEqual(["types/index.d.ts"]);
    expect(text).not.toMatch(/neverExported|unreached|hidden|"\.\.?\//);
    expect(text).toContain('import { Clock } from "clock";');
    // The typedefs that only import a type are gone.
    expect(text.match(/type (Options|Item)\w* =/g)).toHaveLength(3);
  });

  test("export = keeps the types of its file, also when the entry only passes it on", async () => {
    await consume(
      {
        ...COMMONJS,
        "src/index.js": 'module.exports = require("./book.js");',
        "src/book.js": `
          const Sheet = require("./sheet.js");
          const BLANK = Symbol("blank");
          /** @typedef {typeof BLANK} BLANK */
          /** @typedef {import("./sheet.js")} Page */
          /** @typedef {{ title: string }} Options */
          class Book {
            /** @param {Options} options @returns {Sheet} */
            open(options) {}
          }
          module.exports = Book;
          module.exports.Sheet = Sheet;
          module.exports.BLANK = /** @type {typeof BLANK} */ (BLANK);
          module.exports.tools = require("./tools.js");`,
        "src/sheet.js": "/** @typedef {{ rows: number }} Options */\nmodule.exports = class Sheet { rows = 1; };",
        "src/tools.js": "exports.trim = () => true;",
      },
      `import Book = require("./types/index.js");
      equal<Book.Options, { title: string }>();
      equal<Book.Sheet.Options, { rows: number }>();
      equal<Book.BLANK, typeof Book.BLANK>();
      equal<Book.Page, Book.Sheet>();
      exact<Book.Sheet>()(new Book().open({ title: "" }));
      exact<boolean>()(Book.tools.trim());`,
      ENTRY,
    );
  });

  test("the input that package.json names is the entry, and the others' names still resolve", async () => {
    const { text } = await consume(
      {
        "package.json": '{ "name": "sample", "type": "module", "exports": "./src/main.js" }',
        "src/main.js": "/** @returns {Size} */\nexport default function measure() {}",
        "src/size.js": "/** @typedef {{ width: number }} Size */\nexport function internal() {}",
      },
      'import measure from "./types/index.js"; exact<{ width: number }>()(measure());',
      ALL,
    );
    expect(text).not.toContain("internal");
  });

  test("it is repaired, and only what it holds is reported, at its own source", async () => {
    const { repairs } = await consume(
      {
        "src/index.js": 'export { Child, keyed } from "./child.js";',
        "src/base.js": "export class Base {\n  /** @param {string} a */\n  run(a) {}\n}",
        "src/child.js": `import { Base } from "./base.js";
          export class Child extends Base {
            /** @param {number} a */
            run(a) {}
          }
          /** @type {{ a: 1 }["b"]} */
          export let keyed;
          /** @type {Nowhere} */
          export let unreached;`,
      },
      'import { Child } from "./types/index.js"; new Child().run(1);',
      { ...ENTRY, reports: ["src/child.js:4 incompatible-override", "src/child.js:6 invalid-type"] },
    );
    expect(Object.keys(repairs)).toHaveLength(2);
  });

  test("a script on its own stays global", async () => {
    await consume(
      { ...COMMONJS, "src/index.js": "/** @returns {number} */\nfunction answer() {}" },
      "exact<number>()(answer());",
      ENTRY,
    );
  });
});

describe("with several inputs", () => {
  test("it exports all that they export, the nameless under their declared names", async () => {
    await consume(
      {
        "src/index.js": 'export { default as Camera } from "./Camera.js";\nexport default function start() {}',
        "src/Camera.js": "/** @typedef {{ fov: number }} Options */\nexport default class Camera { zoom = 1; }",
        "src/Math.js": "/** @alias Math */\nconst ExtraMath = { TAU: 6.28 };\nexport default ExtraMath;",
        "src/is-even/index.js": "export default (/** @type {number} */ n) => n % 2 === 0;",
        "src/legacy.cjs": "/** @typedef {{ old: true }} Options */\nmodule.exports = class Legacy {};",
        "src/more.js": "export const reset = 1;",
        "src/other.js": "export const reset = 'other';\n/** @typedef {{ other: 1 }} Options */",
      },
      `import begin, { start, Camera, Math, ExtraMath, isEven, Legacy, reset } from "./types/index.js";
      import type { Options, Options_1 } from "./types/index.js";
      equal<typeof begin, typeof start>();
      exact<number>()(new Camera().zoom);
      equal<typeof Math, typeof ExtraMath>();
      exact<boolean>()(isEven(Math.TAU));
      equal<Legacy.Options, { old: true }>();
      equal<typeof reset, 1>();
      equal<[Options, Options_1], [{ fov: number }, { other: 1 }]>();`,
      { ...ALL, reports: ["src/other.js:1 export-clash", "src/other.js:2 export-clash"] },
    );
  });

  test("the globals of scripts become exports", async () => {
    await consume(
      {
        ...COMMONJS,
        "src/a.js": "/** @constructor */\nfunction Point() { this.x = 0; }",
        "src/b.js": "/** @returns {Point} */\nfunction origin() {}",
        "src/c.d.ts": "interface Window { start: Point }",
      },
      `import { origin, Point } from "./types/index.js";
      exact<Point>()(origin());
      exact<Point>()(window.start);
      // @ts-expect-error
      globalThis.Point;`,
      ALL,
    );
  });
});

describe("hand-written declarations", () => {
  const FILES = {
    ...DEPENDENCY,
    "src/index.js": `
      export * from "./api.js";
      export { default as legacy } from "./legacy.cjs";
      /** @typedef {{ own: true }} Options */
      /** @typedef {import("./companion.js").Level} Level */
      export class Node { id = 1; }`,
    "src/api.js": "export {};",
    "src/api.d.ts": `
      /// <reference path="./globals.d.ts" />
      import { Clock, type Options as Timing } from "clock";
      import * as parts from "./parts.js";
      import Anonymous, { type Options as PartOptions } from "./parts.js";
      import Legacy = require("./legacy.cjs"); import { Style } from "./legacy.cjs";
      import { Gone } from "not-installed";
      export type { Wheel } from "./parts.js";
      interface Options extends PartOptions, Timing { depth: number }
      /** Opens it. */
      export declare function open(options: Options): Node;
      export declare function open<Wheel>(wheel: Wheel, real: parts.Wheel): [Wheel, Legacy.Mode];
      export declare const first: import("./index.js").Node, second: typeof parts;
      export declare class Timer extends Clock { [parts.tag]: Anonymous; gone: Gone; wrong: Options["nope"] }
      export declare namespace Kit {
        interface Options { inner: PartOptions }
        export { Options, Timer, Anonymous, Style };
      }
      export import Inner = Kit.Options;
      declare module "./parts.js" { interface Options { added: Wheel } }
      declare module "clock" { interface Clock { tick(): Options } }
      declare global { var timer: Timer }
      interface Unreached {}`,
    "src/parts.d.ts": `
      export interface Options { size: number }
      export class Wheel { spokes: number }
      export const tag: unique symbol;
      export default class { anonymous: true }`,
    "src/globals.d.ts": "declare const VERSION: string;",
    "src/legacy.d.cts": `declare function legacy(): legacy.Mode;
      declare namespace legacy { type Mode = "old"; export { Mode, Mode as Style } }
      export = legacy;`,
    "src/companion.ts": "export type Level = 1 | 2;\nexport type Unused = 3;",
  };
  const use = (from) => `
    import { open, first, second, Timer, Kit, legacy, Node as Own, Wheel } from "${from}";
    import type { Options, Level, Inner } from "${from}";
    equal<[Options, Level], [{ own: true }, 1 | 2]>();
    exact<Node>()(open({ size: 1, zone: "", depth: 1, added: { spokes: 1 } }));
    exact<[string, "old"]>()(open("" as string, { spokes: 1 }));
    exact<Own>()(first);
    exact<true>()(new Timer()[second.tag].anonymous);
    exact<true>()(new Kit.Anonymous().anonymous);
    exact<number>()(timer.tick().depth);
    equal<Inner["inner"]["added"], Wheel>();
    exact<"old">()(legacy());
    equal<Kit.Style, "old">();
    exact<string>()(VERSION);
    // @ts-expect-error
    new Wheel();`;
  const reports = ["src/api.d.ts:1 surplus-exports", "src/api.d.ts:7 missing-module", "src/api.d.ts:14 invalid-type"];

  test("are inlined, with their names, globals and augmentations", async () => {
    const { files, text } = await consume(FILES, use("./types/index.js"), { ...ENTRY, reports });
    expect(files).toHaveLength(1);
    expect(text).toContain("/** Opens it. */\nexport declare function open(");
    expect(text).not.toMatch(/Unreached|Unused|"\.\.?\//);
  });

  test("are inlined into a declare module too", async () => {
    await consume(FILES, use("kit"), { ...ENTRY, moduleName: "kit", reports });
  });

  const AMBIENT = {
    "src/index.js": '/** @returns {import("untyped").Thing} */\nexport function make() {}',
    "src/shims.d.ts": 'declare module "untyped" {\n  export interface Thing { id: number }\n}',
  };

  test("a module that one declares gets a file beside the bundle, or a place beside the declare module", async () => {
    const apart = await consume(AMBIENT, 'import { make } from "./types/index.js"; exact<number>()(make().id);', {
      ...ALL,
      reports: ["src/shims.d.ts:1 ambient-module-apart"],
    });
    expect(apart.files.map(({ path }) => path)).toEqual(["types/index.d.ts", "types/index.ambient.d.ts"]);
    const named = await consume(AMBIENT, 'import { make } from "kit"; exact<number>()(make().id);', {
      ...ALL,
      moduleName: "kit",
    });
    expect(named.files).toHaveLength(1);
  });
});

describe("a module name and a global name", () => {
  const MODULE = {
    ...DEPENDENCY,
    "src/index.js": `import { Clock } from "clock";
      /** @typedef {Object} Size
       * @property {number} width */
      /** @param {Size} size */
      export const area = (size) => size.width;
      export default class Watch extends Clock {}`,
  };
  const AS_GLOBAL = "const size: Shapes.Size = { width: 1 }; exact<number>()(Shapes.area(size));";

  test("a global name serves scripts, and the module still serves imports", async () => {
    await consume(
      MODULE,
      {
        "global.d.ts": "declare const measured: Shapes.Size;",
        "use.ts": 'import "./types/index.js"; exact<number>()(measured.width);',
      },
      { ...ENTRY, globalName: "Shapes" },
    );
  });

  test("both at once, with typedefs that a consumer augments", async () => {
    await consume(
      MODULE,
      `import Watch, { type Size } from "@scope/shapes";
      declare module "@scope/shapes" { interface Size { height?: number } }
      equal<keyof Size, "width" | "height">();
      exact<number>()(new Watch().now());
      ${AS_GLOBAL}`,
      { ...ENTRY, moduleName: "@scope/shapes", globalName: "Shapes", typedefs: "interface" },
    );
  });

  test("both at once around export =", async () => {
    await consume(
      { ...COMMONJS, "src/index.js": "module.exports = class Box { size = 1; };" },
      'import Imported = require("box"); const box: Box = new Box(); exact<Imported>()(box);',
      { ...ENTRY, moduleName: "box", globalName: "Box" },
    );
  });
});

test("a long chain of modules is bundled, to the same bytes in any folder", async () => {
  const chain = Array.from({ length: 100 }, (_, index) => [
    `src/m${index}.js`,
    `export * as next${index} from "./m${(index + 1) % 100}.js";\nexport const value = ${index};`,
  ]);
  const options = { inputs: ["src/m0.js"], outFile: "index.d.ts", write: false };
  const [first, second] = [
    await build({ ...options, cwd: project(Object.fromEntries(chain)) }),
    await build({ ...options, cwd: project(Object.fromEntries(chain.toReversed())) }),
  ];
  expect(first.diagnostics.map(brief)).toEqual([]);
  expect(first.files[0].text).toContain(": 99;");
  expect(second.files).toEqual(first.files);
});

test("a default import of a hand-written `export =` is the `default` that its namespace lists", async () => {
  const declared = (name, body) => `
    declare namespace ${name} { export { ${name}_ as default } }
    declare class ${name}_ ${body}
    declare class ${name} extends ${name}_ { static onlyOuter: 1 }
    export = ${name};`;
  const files = {
    ...COMMONJS,
    "src/part.d.ts": declared("Part", "{ size: number }"),
    "src/gear.d.ts": `import Part from "./part.js"; ${declared("Gear", "extends Part { teeth: number }")}`,
    "src/index.js": `/** @type {typeof import("./gear.js").default} */ exports.Gear = require("./gear.js");`,
    "src/gear.js": "",
  };
  const use = `
    import { Gear } from "./types/index.js";
    exact<number>()(new Gear().size);
    // @ts-expect-error
    Gear.onlyOuter;`;
  await consume(files, use, ENTRY);
});

test("a namespace that would lack a dependency's names is an error", async () => {
  const cwd = project({
    "node_modules/clock/package.json": '{ "types": "index.d.ts" }',
    "node_modules/clock/index.d.ts": "export const now: number;",
    "src/index.js": 'export * as time from "./time.js";',
    "src/time.js": 'export * from "clock";\nexport const zone = 1;',
  });
  const { ok, diagnostics } = await build({ cwd, ...ENTRY });
  expect([ok, diagnostics.map(({ code }) => code)]).toEqual([false, ["star-in-namespace"]]);
});

test("what a script adds to a platform class is no export", async () => {
  const files = {
    ...COMMONJS,
    "src/trim.js": "/** @returns {string} */ String.prototype.tidy = function () { return this.trim(); };",
    "src/size.js": "exports.size = 1;",
  };
  const use = `
    import { size } from "./types/index.js";
    exact<number>()(size);
    // @ts-expect-error
    import type { String } from "./types/index.js";`;
  await consume(files, use, ALL);
});
