// A `.d.mts` and a `.d.cts` from one set of sources.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { expectCheckersAccept, pack } from "./packing/checkers.js";
import { brief, COMMONJS, compile, consume, project } from "./support/project.js";

const formats = ["esm", "cjs"];

function expectOwnFormatOnly(files) {
  for (const { path, text } of files) {
    const extensions = [...text.matchAll(/"\.\.?\/[^"]*\.(\w*js)"/g)].map((match) => match[1]);
    expect(new Set([...extensions, `${path.at(-3)}js`]).size, `${path}\n${text}`).toBe(1);
  }
}

test("ES modules get a CommonJS twin, which reaches a dependency that only import can find", async () => {
  const use = `
    exact<number>()(new lib.default().size.width);
    exact<string>()(lib.tick().zone);
    exact<string>()(lib.stamp().zone);
    equal<lib.Ticker, ReturnType<typeof lib.tick>>();
    exact<1>()(lib.units.px);`;
  const { files } = await consume(
    {
      "node_modules/clock/package.json": '{ "name": "clock", "type": "module", "exports": { "import": "./index.js" } }',
      "node_modules/clock/index.d.ts":
        "export default class Clock { zone: string }\nexport interface Time { zone: string }",
      "src/index.js": `import Clock from "clock";
        export { default } from "./box.js";
        export * from "./stamp.js";
        export * as units from "./units.mjs";
        /** @typedef {import("clock").default} Ticker */
        /** @returns {Clock} */
        export function tick() {}`,
      "src/box.js": "export default class Box {\n  /** @type {import('./size.js').Size} */\n  size;\n}",
      "src/size.d.ts":
        'import type { px } from "./units.mjs";\nexport interface Size { width: number; unit: typeof px }',
      "src/stamp.d.ts": `import Clock, { type Time } from "clock";
        export function stamp(clock?: Clock, at?: import("clock").Time): Time;`,
      "src/units.mjs": "export const px = 1;",
    },
    {
      "use.mts": `import * as lib from "./types/index.mjs"; ${use}`,
      "use.cts": `import lib = require("./types/index.cjs"); ${use}`,
    },
    { formats },
  );
  expect(files).toHaveLength(10);
  expectOwnFormatOnly(files);
});

const COMMONJS_SOURCES = {
  ...COMMONJS,
  "src/index.js": `
    /** @typedef {{ deep: boolean }} Options */
    /** @param {Options} options @returns {import("./tree.js")} */
    function parse(options) {}
    parse.Tree = require("./tree.js");
    parse.walker = require("./walker.js");
    /** @returns {ReturnType<import("./tree.js")["first"]>} */
    parse.leaf = () => {};
    /** @type {import("./walker.js").Order} */
    parse.order = "pre";
    module.exports = parse;`,
  "src/tree.js":
    "class Leaf { text = ''; }\nclass Tree { first() { return new Leaf(); } }\nTree.Leaf = Leaf;\nmodule.exports = Tree;",
  "src/walker.d.ts": `import Tree = require("./tree.js");
    declare function walk(tree: Tree, again: import("./tree.js")): walk.Order;
    declare namespace walk { type Order = "pre" | "post" }
    export = walk;`,
};
const USES_PARSE = `
  const tree = parse({ deep: true } satisfies parse.Options);
  exact<parse.Tree>()(tree);
  exact<string>()(parse.leaf().text);
  exact<typeof parse.order>()(parse.walker(tree, tree));
  equal<typeof parse.order, "pre" | "post">();`;
const CONSUMERS = {
  "use.mts": `import parse, { type Options } from "./types/index.mjs"; equal<Options, parse.Options>(); ${USES_PARSE}`,
  "use.cts": `import parse = require("./types/index.cjs"); ${USES_PARSE}`,
};

test("export = is the default export of the ES twin", async () => {
  expectOwnFormatOnly((await consume(COMMONJS_SOURCES, CONSUMERS, { formats })).files);
});

test("a bundle comes in both formats", async () => {
  const options = { formats, inputs: ["src/index.js"], outFile: "types/index.d.ts" };
  const { files } = await consume(COMMONJS_SOURCES, CONSUMERS, options);
  expect(files.map(({ path }) => path)).toEqual(["types/index.d.mts", "types/index.d.cts"]);
});

test("a default export follows the built CommonJS file, so that the checkers accept either kind", async () => {
  const entry = (name, types = name) => ({
    import: { types: `./types/${types}.d.mts`, default: `./dist/${name}.mjs` },
    require: { types: `./types/${types}.d.cts`, default: `./dist/${name}.cjs` },
  });
  const manifest = {
    name: "shapes",
    version: "1.0.0",
    license: "MIT",
    type: "module",
    main: "./dist/index.cjs",
    types: "./types/index.d.cts",
    exports: { ".": entry("index"), "./named": entry("named") },
    typesVersions: { "*": { named: ["./types/named.d.cts"] } },
    files: ["dist", "types"],
  };
  const cwd = project({
    "package.json": JSON.stringify(manifest),
    "src/index.js": 'export { default } from "./box.js";\n/** @typedef {{ width: number }} Size */',
    "src/box.js": "/** @template T */\nexport default class Box {\n  /** @type {T} */\n  item;\n}",
    "src/named.js": "export default function make() { return 1; }\nexport const count = 2;",
    "dist/index.mjs": "export default class Box {}",
    "dist/index.cjs": "'use strict';\nclass Box {}\nmodule.exports = Box;",
    "dist/named.mjs": "export default function make() {}\nexport const count = 2;",
    "dist/named.cjs":
      'Object.defineProperty(exports, "__esModule", { value: true });\nexports.count = 2;\nexports.default = function make() {};',
  });
  const consumers = {
    "use.cts": `import Box = require("shapes"); import named = require("shapes/named");
      const box: Box<Box.Size> = new Box();
      exact<number>()(box.item.width + named.default() + named.count);`,
    "use.mts": `import Box, { type Size } from "shapes"; import make from "shapes/named";
      exact<number>()(new Box<Size>().item.width + make());`,
  };
  expect((await build({ cwd, inputs: ["src"], outDir: "types", formats })).diagnostics).toEqual([]);
  expect(await compile(cwd, consumers)).toBe("");
  await expectCheckersAccept((await pack(cwd)).tarball, { esmOnly: false });

  rmSync(join(cwd, "types"), { recursive: true });
  for (const name of ["index", "named"]) {
    const bundled = await build({ cwd, inputs: [`src/${name}.js`], outFile: `types/${name}.d.ts`, formats });
    expect(bundled.diagnostics).toEqual([]);
  }
  expect(await compile(cwd, consumers)).toBe("");
});

test("a script keeps one file, and two sources that would share their twins are an error", async () => {
  const cwd = project({
    ...COMMONJS,
    "src/globals.js": "var count = 1;",
    "src/a.cjs": "exports.a = 1;",
    "src/a.mjs": "export const a = 1;",
  });
  const { files, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types", formats, write: false });
  expect(files.map(({ path }) => path).filter((path) => path.includes("globals"))).toEqual(["types/globals.d.ts"]);
  expect(diagnostics.map(brief)).toEqual(["src/a.mjs:1 output-collision"]);
});
