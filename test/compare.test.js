import { expect, test } from "vitest";
import { build, UsageError } from "../dist/index.js";
import { project, writeFiles } from "./support/project.js";

const SOURCE = `export class Box {
  /** @private */
  secret = 1;
  /** @param {number} by @returns {?Box} */
  grow(by) {}
  /** @param {Box} other @param {Mode} [mode] @returns {Array.<Box>} */
  join(other, mode) {}
  label(text) { return JSON.parse(text); }
  added() {}
}
/** @typedef {"fast" | "slow"} Mode */
/** @param {{ size: number, name: string }} options */
export function make(options) {}`;

const OLD = `declare class Box {
  private other;
  grow(by: number | string): Box;
  join(other: Box, mode?: "slow" | "fast"): Box[];
  label(text: string): string;
  shrink(): void;
}
declare function make(options: { size: number }): void;
declare const VERSION: string;`;

const LOST = [
  "compare-accepts-less Box#grow",
  "compare-promises-less Box#grow",
  "compare-became-any Box#label",
  "compare-missing Box#shrink",
  "compare-accepts-less make",
  "compare-missing VERSION",
].sort();

async function differences(cwd, compare) {
  const { diagnostics } = await build({ cwd, inputs: ["src"], compare });
  return [...new Set(diagnostics.map(({ code, message }) => `${code} ${message.split('"')[1]}`))].sort();
}

const asModule = OLD.replaceAll("declare ", "export declare ");

test.each([
  ["a module", "old.d.ts", { "old.d.ts": asModule }],
  ["tsd-jsdoc's globals", "old.d.ts", { "old.d.ts": OLD }],
  [
    "tsd-jsdoc's declare module",
    "old.d.ts",
    { "old.d.ts": `declare module "box" {\n${OLD.replaceAll("declare ", "")}\n}` },
  ],
  ["a folder", "old", { "old/index.d.ts": asModule }],
  [
    "a package",
    "@types/box",
    { "node_modules/@types/box/package.json": "{}", "node_modules/@types/box/index.d.ts": asModule },
  ],
])("against %s, it warns of each loss, and of no addition or other spelling", async (_, compare, old) => {
  expect(await differences(project({ "src/index.js": SOURCE, ...old }), compare)).toEqual(LOST);
});

test("a parameter that now takes any value has lost its type", async () => {
  const cwd = project({
    "src/index.js": `export function show(text) { if (typeof text === "function") text(); else console.log(text, 1); }`,
    "old.d.ts": "export declare function show(text: string): void;",
  });
  expect(await differences(cwd, "old.d.ts")).toEqual(["compare-became-any show"]);
});

test("each subpath and format of an old package is held against its own new entry, and a loss is said once", async () => {
  const manifest = (exports) => JSON.stringify({ name: "sample", type: "module", exports });
  const cwd = project({
    "package.json": manifest({
      ".": { browser: "./src/browser.js", import: "./src/esm.js", require: "./src/cjs.cjs" },
      "./part": "./src/piece.js",
    }),
    "src/browser.js": "export {};",
    "src/esm.js": "export const both = 1;",
    "src/cjs.cjs": "exports.both = 1;\nexports.old = 1;",
    "src/piece.js": "export const kept = 1;",
    "node_modules/last/package.json": manifest({
      ".": { import: { types: "./a.d.ts" }, require: { types: "./a.d.cts" } },
      "./part": "./part.js",
      "./gone": "./gone.js",
    }),
    "node_modules/last/a.d.ts": "export const both: number, modern: number, neither: number;",
    "node_modules/last/a.d.cts": "export const both: number, old: number, neither: number;",
    "node_modules/last/part.d.ts": "export const kept: number, dropped: number;",
    "node_modules/last/gone.d.ts": "export const whole: number;",
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"], compare: "last" });
  expect(diagnostics.map(({ message }) => message.split('"')[1])).toEqual(["neither", "modern", "dropped", "whole"]);
});

test("the last output, in its own place, shows what an edit loses", async () => {
  const cwd = project({ "src/index.js": SOURCE, "src/more.js": "export const more = 1;" });
  await build({ cwd, inputs: ["src"] });
  expect(await differences(cwd, "types")).toEqual([]);
  writeFiles(cwd, { "src/more.js": "export const less = 1;" });
  expect(await differences(cwd, "types")).toEqual(["compare-missing more"]);
});

test.each([
  ["absent", /no file, folder or installed package/],
  ["src/index.js", /no \.d\.ts file/],
  ["src", /holds no declarations/],
  ["broken.d.ts", /broken\.d\.ts:1: /],
])("%s is refused with its cause", async (compare, cause) => {
  const built = build({
    cwd: project({ "src/index.js": SOURCE, "broken.d.ts": "declare class {{" }),
    inputs: ["src"],
    compare,
  });
  await expect(built).rejects.toThrow(UsageError);
  await expect(built).rejects.toThrow(cause);
});

test("it names lost globals and subpaths, says what is private, and lists a class's lost members together", async () => {
  const cwd = project({
    "package.json": '{ "name": "x", "main": "src/index.js" }',
    "src/index.js": "module.exports = class X { /** @private */ tidy() {} /** @ignore */ sweep() {} };",
    "old.d.ts": `declare class X { tidy(): void; sweep(): void; a(): void; b(): void; c(): void }
      declare var chapter: (title: string) => void;
      declare module "x" { export = X; }
      declare module "x/extra" { export function gone(): void }`,
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"], compare: "old.d.ts" });
  expect(diagnostics.map(({ message }) => message).sort()).toEqual([
    '"X" is a global in the old declarations, and not in the new.',
    '"X" lacks 3 members that the old declarations have: a, b, c.',
    '"X#sweep" is public in the old declarations, and is marked private in the sources.',
    '"X#tidy" is public in the old declarations, and is marked private in the sources.',
    '"chapter" is a global in the old declarations, and not in the new.',
    '"x/extra" is a module in the old declarations, and the new have no file for it.',
  ]);
});

test("a chainable type of another name is compared once, not once for each path through it", async () => {
  const links = (form) => Array.from({ length: 30 }, (_, at) => form(`p${at}`)).join("\n");
  const cwd = project({
    "src/index.js": `export class Raw { /** @private */ x = 1; }
      export class Chain { ${links((name) => `/** @type {Chain} */ ${name};`)} /** @type {Raw} */ raw; }
      /** @returns {Chain} */ export function expect() {}`,
    "old.d.ts": `export class Raw { private x; }
      interface Assertion { ${links((name) => `${name}: Assertion;`)} raw: Raw }
      export function expect(): Assertion; export {};`,
  });
  expect(await differences(cwd, "old.d.ts")).toEqual([]);
});

test("a class of a module that takes any name is still there, as a value and as a type", async () => {
  const cwd = project({
    "src/index.cjs": `exports.Box = require("./box.cjs");
      exports.add = function (name, value) { exports[name] = value; };`,
    "src/box.cjs": "module.exports = class Box { /** @param {number} by */ constructor(by) {} grow() {} };",
    "old/index.d.cts": "export declare class Box { constructor(by: number | string); grow(): void; shrink(): void }",
  });
  expect(await differences(cwd, "old")).toEqual(["compare-accepts-less Box", "compare-missing Box#shrink"]);
});
