// The plugins declare what each built script exports, and leave nothing else behind.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import { expect, onTestFinished, test, vi } from "vitest";
import dts from "../dist/bundlers/rollup.js";
import { cli, COMMONJS, compile, project, read, writeFiles } from "./support/project.js";

const BUNDLERS = { Rollup: rollup, Rolldown: rolldown };

/** One config. Its outputs go to `dist` unless they name a folder. */
async function bundle(cwd, entries, outputs = [{}], { bundler = "Rollup", plugins = [], ...options } = {}) {
  const input = Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, join(cwd, "src", file)]));
  const built = await BUNDLERS[bundler]({ input, plugins: [...plugins, dts({ cwd, ...options })], onLog() {} });
  await Promise.all(outputs.map(({ dir = "dist", ...output }) => built.write({ dir: join(cwd, dir), ...output })));
}

const AS_ESM = { format: "es", entryFileNames: "[name].mjs" };
const AS_CJS = { format: "cjs", entryFileNames: "[name].cjs" };
const compiled = (cwd, consumers) => compile(cwd, consumers, { folder: "dist" });
const declarationsIn = (cwd) =>
  readdirSync(join(cwd, "dist"), { recursive: true })
    .filter((name) => name.includes(".d."))
    .map((name) => name.replaceAll("\\", "/"))
    .sort();

const KILN = `/** @typedef {{ heat: number }} Options */
/** @param {Options} options */
exports.fire = function (options) { return options.heat; };
exports.Pot = class Pot { size = 1; };`;

test.each([
  ["Rollup", { index: "index.js" }],
  ["Rolldown", { index: "index.js" }],
  ["Rolldown", { index: "index.js", whole: "whole.js" }],
])("under %s, a CommonJS entry is the default export of an ES bundle, with entries %o", async (bundler, entries) => {
  const cwd = project({
    ...COMMONJS,
    "src/index.js": KILN,
    "src/whole.js": 'module.exports = { kiln: require("./index.js") };',
  });
  await bundle(cwd, entries, [AS_ESM, AS_CJS], { bundler, plugins: bundler === "Rollup" ? [commonjs()] : [] });
  const use =
    "const options: Options = { heat: 1 };\nexact<number>()(kiln.fire(options));\nconst pot: kiln.Pot = new kiln.Pot();";
  const consumers = {
    "a.mts": `import kiln, { type Options } from "./dist/index.mjs";\n${use}\n// @ts-expect-error\nimport { fire } from "./dist/index.mjs";`,
    "b.cts": `import kiln = require("./dist/index.cjs");\nimport type { Options } from "./dist/index.cjs";\n${use}`,
    ...(entries.whole && { "c.mts": 'import whole from "./dist/whole.mjs";\nwhole.kiln.fire({ heat: 1 });' }),
  };
  expect(await compiled(cwd, consumers)).toBe("");
});

test("a CommonJS entry follows Rollup's named exports, and its reading of __esModule", async () => {
  const cwd = project({
    ...COMMONJS,
    "src/fire.js": "/** @typedef {number} Heat */\n/** @param {Heat} heat */\nmodule.exports = function fire(heat) {};",
    "src/babel.js": 'Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = class Pot {};',
  });
  const outputs = [AS_ESM, { ...AS_CJS, exports: "named" }];
  await bundle(cwd, { fire: "fire.js", babel: "babel.js" }, outputs, { plugins: [commonjs()] });
  const consumers = {
    "a.mts": `import fire, { type Heat } from "./dist/fire.mjs";\nimport Pot from "./dist/babel.mjs";\nfire(1 as Heat); new Pot();`,
    "b.cts": 'import fire = require("./dist/fire.cjs");\nfire.default(1);\n// @ts-expect-error\nfire(1);',
  };
  expect(await compiled(cwd, consumers)).toBe("");
});

test.each(Object.keys(BUNDLERS))("under %s, a preserved module declares what is left of it", async (bundler) => {
  const cwd = project({
    "src/index.js": 'import { Pot, glaze } from "./parts/pot.js";\nexport const make = () => new Pot(glaze());',
    "src/parts/pot.js": `export class Pot { #size = 1; /** @param {number} glaze */ constructor(glaze) {} }
      export function glaze() { return Math.random(); }
      export function unused() {}
      export class Shard {}`,
  });
  await bundle(cwd, { index: "index.js" }, [{ preserveModules: true }], { bundler });
  const use = `import { make } from "./dist/index.js";
    import { Pot, Shard } from "./dist/parts/pot.js";
    const pot: Pot = make();
    let shard: Shard;
    // @ts-expect-error
    new Shard();
    // @ts-expect-error
    import { unused } from "./dist/parts/pot.js";`;
  expect(await compiled(cwd, { "a.ts": use })).toBe("");
});

const POTS = {
  "src/index.js": 'export { make } from "./make.js";',
  "src/make.js": 'import Pot from "./pot.js";\nexport const make = () => new Pot();',
  "src/pot.js": "export default class Pot { #size = 1; }",
};

test("two entries with one source have the same types", async () => {
  const cwd = project(POTS);
  await bundle(cwd, { pot: "pot.js", "pot.min": "pot.js" }, [{}, AS_CJS]);
  const consumers = {
    "a.ts": 'import A from "./dist/pot.js";\nimport B from "./dist/pot.min.js";\nconst a: A = new B();',
    "b.cts": 'import A = require("./dist/pot.cjs");\nimport B = require("./dist/pot.min.cjs");\nconst b: B = new A();',
  };
  expect(await compiled(cwd, consumers)).toBe("");
});

test("outputs and configs that share a folder keep their own classes and files", async () => {
  const cwd = project(POTS);
  const entries = { index: "index.js", pot: "pot.js" };
  await bundle(cwd, entries, [{}, { entryFileNames: "[name].min.js" }]);
  await bundle(cwd, { other: "index.js", jar: "pot.js" });
  const use = (index, pot) =>
    `import { make } from "./dist/${index}.js";\nimport Pot from "./dist/${pot}.js";\nconst pot: Pot = make();`;
  const consumers = { "a.ts": use("index", "pot"), "b.ts": use("index.min", "pot.min"), "c.ts": use("other", "jar") };
  expect(await compiled(cwd, consumers)).toBe("");
});

test.each([{ pot: "pot.js" }, { index: "index.js", pot: "pot.js" }])(
  "a folder that becomes CommonJS after the build gets export =, with entries %o",
  async (entries) => {
    const cwd = project(POTS);
    await bundle(cwd, entries, [{ dir: "dist/cjs", format: "cjs" }]);
    writeFiles(cwd, { "dist/cjs/package.json": '{ "type": "commonjs" }' });
    expect(await compiled(cwd, { "a.cts": 'import Pot = require("./dist/cjs/pot.js");\nnew Pot();' })).toBe("");
  },
);

test("a hand-written entry and one with an export * become export =, and a UMD bundle has its global", async () => {
  const cwd = project({
    "src/slug.js": '/** @param {string} text */\nexport default function slug(text) {}\nexport * from "./types.js";',
    "src/types.js": "/** @typedef {{ max: number }} Options */\nexport {};",
    "src/pot.js": "export default class Pot {}",
    "src/pot.d.ts": "export default class Pot<T = 1> { size: T }\nexport interface Glaze { hue: string }",
  });
  await bundle(cwd, { slug: "slug.js", pot: "pot.js" }, [AS_CJS]);
  await bundle(cwd, { umd: "slug.js" }, [{ ...AS_CJS, format: "umd", name: "Slug" }]);
  const use = `import slug = require("./dist/slug.cjs");
    import Pot = require("./dist/pot.cjs");
    slug("a");
    const options: slug.Options = { max: 1 }, glaze: Pot.Glaze = { hue: "red" }, pot: Pot<2> = new Pot<2>();
    const global: Slug.Options = options;`;
  expect(await compiled(cwd, { "a.cts": use })).toBe("");
});

test.each([
  ["type module", {}, AS_CJS, { index: "index.js", pot: "pot.js", glaze: "glaze.js" }],
  ["no type", COMMONJS, AS_ESM, { index: "index.js", pot: "pot.js" }],
  ["no type and one entry", COMMONJS, AS_CJS, { index: "index.js" }],
])("inference reads an ES source as one, whatever its output is, with %s", async (_, manifest, output, entries) => {
  const cwd = project({
    ...POTS,
    ...manifest,
    "src/index.js": `import Jar from "./jar.js";
      export { make } from "./make.js";
      export const jar = () => [new Jar()];
      export const load = () => import("./glaze.js");
      export const loadJar = async () => (await import("./jar.js")).default;`,
    "src/jar.js": "export default class Jar { lid = true; }",
    "src/glaze.js": "export let hue = 1;",
  });
  await bundle(cwd, entries, [output]);
  const use = `import { jar, load, loadJar, make } from "./dist/${output.entryFileNames.replace("[name]", "index")}";
    exact<boolean>()(jar()[0]!.lid);
    exact<number>()((await load()).hue);
    exact<boolean>()(new (await loadJar())().lid);
    // @ts-expect-error
    (await load()).default;
    // @ts-expect-error
    make().handle;`;
  expect(await compiled(cwd, { "a.mts": use })).toBe("");
});

test("inference finds the default export of a hand-written twin whose output is CommonJS", async () => {
  const cwd = project({
    ...POTS,
    "src/pot.js": "export default class Pot {}\nexport const sides = 1;",
    "src/pot.d.ts": "export default class Pot { private glaze; size: number }\nexport const sides: number;",
  });
  await bundle(cwd, { index: "index.js", pot: "pot.js" }, [AS_CJS]);
  const use = 'import { make } from "./dist/index.cjs";\nimport Pot from "./dist/pot.cjs";\nexact<Pot>()(make());';
  expect(await compiled(cwd, { "a.cts": use })).toBe("");
});

test("the namespace of an entry that is export = still has its default", async () => {
  const cwd = project({
    ...POTS,
    "src/index.js": 'export const load = () => import("./pot.js");\nexport * as pots from "./pot.js";',
  });
  await bundle(cwd, { index: "index.js", pot: "pot.js" }, [AS_CJS]);
  const use = `import { load, pots } from "./dist/index.cjs";
    import Pot = require("./dist/pot.cjs");
    exact<Pot>()(new pots.default());
    load().then((loaded) => {
      exact<Pot>()(new loaded.default());
      // @ts-expect-error
      new loaded();
    });`;
  expect(await compiled(cwd, { "a.cts": use })).toBe("");
});

test("a chunk in the folder types does not take the place of another source's declarations", async () => {
  const cwd = project({
    "src/index.js": '/** @param {import("./shape.js").Shape} shape */\nexport function draw(shape) {}',
    "src/shape.js": "/** @typedef {{ width: number }} Shape */\nexport {};",
    "src/types/shape.js": "export const sides = 4;",
  });
  await bundle(cwd, { index: "index.js", "types/shape": "types/shape.js" }, [AS_CJS]);
  const use = `import { draw } from "./dist/index.cjs";
    import { sides } from "./dist/types/shape.cjs";
    draw({ width: sides });
    // @ts-expect-error
    draw({});`;
  expect(await compiled(cwd, { "a.cts": use })).toBe("");
});

const CLOCK = {
  "node_modules/clock/package.json": '{ "name": "clock", "type": "module", "exports": "./index.js" }',
  "node_modules/clock/index.js": "export class Clock {}",
  "node_modules/clock/index.d.ts": "export class Clock { zone: string }\nexport interface Time { hour: number }",
};

test.each([{ index: "index.js" }, { index: "index.js", pot: "pot.js" }])(
  "a CommonJS output's types from an ES package compile under node16, with entries %o",
  async (entries) => {
    const source = `import { Clock } from "clock";
      /** @param {import("clock").Time} time */
      export const start = (time) => new Clock();
      export class Watch extends Clock {}`;
    const cwd = project({ ...POTS, ...CLOCK, "src/index.js": source });
    await bundle(cwd, entries, [AS_CJS]);
    const use = `import { start, Watch } from "./dist/index.cjs";
      exact<string>()(start({ hour: 1 }).zone);
      exact<string>()(new Watch().zone);
      // @ts-expect-error
      start({});`;
    expect(await compile(cwd, { "a.cts": use }, { folder: "dist", compilerOptions: { module: "node16" } })).toBe("");
  },
);

test.each([
  ['export { Clock } from "clock";', "lib.Clock"],
  ['import { Clock } from "clock";\nexport function start() {}\nstart.Clock = Clock;', "lib.start.Clock"],
])("a CommonJS output keeps the values of an ES package that it passes on: %s", async (source, name) => {
  const cwd = project({ ...CLOCK, "src/index.js": source });
  await bundle(cwd, { index: "index.js" }, [AS_CJS]);
  const use = `import lib = require("./dist/index.cjs");\nexact<string>()(new ${name}().zone);`;
  expect(await compiled(cwd, { "a.cts": use })).toBe("");
});

const WITH_GLOBALS = {
  ...POTS,
  "src/index.js": `/// <reference path="./script.d.ts" />
    /** @param {import("./kiln.js").Kiln} kiln @param {Clay} clay */
    export function fire(kiln, clay) {}`,
  "src/kiln.d.ts": "export interface Kiln { heat: Heat }\ndeclare global { type Heat = number; class Shelf {} }",
  "src/script.d.ts": "type Clay = string;",
};

test.each([{ index: "index.js" }, { index: "index.js", pot: "pot.js" }])(
  "a program that loads several outputs gets each global once, with entries %o",
  async (entries) => {
    const exports = { import: "./dist/index.mjs", require: "./dist/cjs/index.cjs" };
    const cwd = project({ ...WITH_GLOBALS, "package.json": JSON.stringify({ type: "module", exports }) });
    await bundle(cwd, entries, [{ dir: "demo" }, AS_ESM, { ...AS_CJS, dir: "dist/cjs" }]);
    await bundle(cwd, entries, [{ dir: "dist/other" }]);
    rmSync(join(cwd, "demo"), { recursive: true });
    const use = (file) => `import { fire } from "./dist/${file}";
      fire({ heat: 1 as Heat }, "red" as Clay);
      new Shelf();
      // @ts-expect-error
      fire({ heat: "low" }, "red");`;
    const consumers = { "a.mts": use("index.mjs"), "b.cts": use("cjs/index.cjs"), "c.ts": use("other/index.js") };
    expect(await compiled(cwd, consumers)).toBe("");
  },
);

test("what a plugin no longer writes is deleted, and nothing of another's", async () => {
  const cwd = project({ ...POTS, "src/extra.js": "export const extra = 1;", "dist/mine.d.ts": "export {};" });
  const others = ["command/extra.d.ts", "extra.d.ts", "mine.d.ts"];
  const expectFiles = (...names) => expect(declarationsIn(cwd)).toEqual([...others, ...names].sort());
  await cli(cwd, ["src/extra.js", "--out-dir", "dist/command"]);
  await bundle(cwd, { extra: "extra.js" });
  await bundle(cwd, { index: "index.js", pot: "pot.js" }, [{}], { maps: true });
  expectFiles(...["index.d.ts", "pot.d.ts", "types/make.d.ts"].flatMap((name) => [name, `${name}.map`]));
  await bundle(cwd, { index: "index.js" });
  expectFiles("index.d.ts");
  expect(existsSync(join(cwd, "dist/types"))).toBe(false);
  // A renamed entry looks like another config's, for as long as its script is there.
  rmSync(join(cwd, "dist/index.js"));
  await bundle(cwd, { main: "index.js" });
  expectFiles("main.d.ts");
});

test("not even force overwrites a source, or what another plugin writes", async () => {
  const cwd = project({ ...POTS, "src/pot.d.ts": "export default class Pot {}" });
  const inPlace = [{ dir: "src", entryFileNames: "pot.jsx" }];
  await expect(bundle(cwd, { pot: "pot.js" }, inPlace, { force: true })).rejects.toThrow(/overwritten-input/);
  expect(read(cwd, "src/pot.d.ts")).toBe("export default class Pot {}");
  const other = {
    name: "other",
    generateBundle() {
      this.emitFile({ type: "asset", fileName: "index.d.ts", source: "" });
    },
  };
  await expect(bundle(cwd, { index: "index.js" }, [{}], { force: true, plugins: [other] })).rejects.toThrow(
    /emitted-twice/,
  );
});

test("while packing, an output that package.json names must have all its declarations published", async () => {
  const manifest = {
    name: "kiln",
    version: "1.0.0",
    type: "module",
    exports: "./dist/index.js",
    files: ["dist/*.{js,ts}"],
  };
  const cwd = project({ ...POTS, "package.json": JSON.stringify(manifest) });
  vi.stubEnv("npm_command", "pack");
  onTestFinished(() => vi.unstubAllEnvs());
  const entries = { index: "index.js", pot: "pot.js" };
  await expect(bundle(cwd, entries)).rejects.toThrow(/dropped-types: Consumers need dist\/types\/make\.d\.ts/);
  await bundle(cwd, entries, [{ dir: "demo" }]);
});

test("a script's bundle exports none of its names", async () => {
  const cwd = project({ "src/index.js": "/** @typedef {number} Heat */\nfunction fire() {}\nconsole.log(fire);" });
  await bundle(cwd, { index: "index.js" });
  const use =
    'import type { Heat } from "./dist/index.js";\n// @ts-expect-error\nimport { fire } from "./dist/index.js";';
  expect(await compiled(cwd, { "a.ts": use })).toBe("");
});
