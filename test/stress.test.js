// Inputs and surroundings that once gave a wrong result in silence, or no result at all.
import { existsSync, lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../build/index.js";
import { joinPath } from "../build/project/paths.js";
import {
  brief,
  cli,
  COMMONJS,
  compile,
  consume,
  linkNodeTypes,
  project,
  read,
  ROOT,
  run,
  writeFiles,
} from "./support/project.js";

const SOURCE = { "src/a.js": "export const a = 1;" };

test("members that are nested past the limit are an error with a place", async () => {
  const steps = Array.from({ length: 6000 }, (_, at) => `const n${at + 1} = n${at}.x = {};`);
  const cwd = project({ "src/a.js": ["export const n0 = {};", ...steps].join("\n") });
  const { diagnostics } = await build({ cwd, inputs: ["src"] });
  expect(diagnostics).toEqual([expect.objectContaining({ code: "code-too-deep", file: "src/a.js", line: 401 })]);
});

test("functions that pass an argument round in a circle are each asked once whether they need it", async () => {
  const step = (at) => `export function step${at}(node, state) { ${`step${(at + 1) % 12}(node, state);`.repeat(30)} }`;
  const cwd = project({ "src/a.js": Array.from({ length: 12 }, (_, at) => step(at)).join("\n") });
  expect((await build({ cwd, inputs: ["src"] })).diagnostics).toEqual([]);
  expect(read(cwd, "types/a.d.ts")).toContain("state?: any");
});

test.skipIf(process.platform === "win32")("an output path that is a dangling link stays, with an error", async () => {
  const cwd = project(SOURCE);
  mkdirSync(join(cwd, "types"));
  symlinkSync("nowhere", join(cwd, "types/a.d.ts"));
  expect((await build({ cwd, inputs: ["src"] })).diagnostics.map(brief)).toEqual(["foreign-file"]);
  expect(lstatSync(join(cwd, "types/a.d.ts")).isSymbolicLink()).toBe(true);
});

test.skipIf(!existsSync("/dev/full"))("doclets that cannot be printed are an error", async () => {
  const script = `"${process.execPath}" "${join(ROOT, "bin/doclet-dts.js")}" -X src > /dev/full`;
  const { status, stderr } = await run("sh", ["-c", script], project(SOURCE));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/standard output cannot be written/)]);
});

test("many builds at once print nothing, and leave no listener", async () => {
  const script = `const { build } = await import(${JSON.stringify(join(ROOT, "dist/index.js"))});
    const listeners = () => JSON.stringify(process.eventNames().map((name) => [name, process.listenerCount(name)]));
    const before = listeners();
    await Promise.all(Array.from({ length: 12 }, () => build({ inputs: ["src"], write: false, cache: false })));
    if (listeners() !== before) console.log(before, listeners());`;
  expect(await run(process.execPath, ["--input-type=module", "-e", script], project(SOURCE))).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

test("the summary says what was written, and counts no coverage of nothing", async () => {
  const cwd = project({ "src/a.js": "export class A {}", "src/b.js": "export class B {}" });
  const summary = async () => (await cli(cwd, ["src"])).stdout.replace(/ in [\d.]+ m?s/, "");
  expect(await summary()).toBe("Wrote 2 declaration files to types/.\n");
  expect(await summary()).toBe("Checked 2 declaration files in types/, all up to date.\n");
  writeFiles(cwd, { "src/b.js": "export class C {}" });
  expect(await summary()).toBe("Updated 1 of 2 declaration files in types/.\n");
});

test("the types of a linked sibling are found once they are built", async () => {
  const root = project({
    "sibling/package.json": '{ "name": "sibling", "types": "out/types/index.d.ts" }',
    "sibling/out/index.js": "",
    "own/package.json": '{ "type": "module" }',
    "own/src/a.js": '/** @type {import("sibling").Size} */\nexport let size;',
  });
  const cwd = join(root, "own");
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(root, "sibling"), join(cwd, "node_modules/sibling"), "junction");
  expect((await build({ cwd, inputs: ["src"] })).diagnostics.map(brief)).toEqual(["src/a.js:1 missing-module"]);
  writeFiles(root, { "sibling/out/types/index.d.ts": "export type Size = number;" });
  expect((await build({ cwd, inputs: ["src"] })).diagnostics).toEqual([]);
  expect(read(cwd, "types/a.d.ts")).toContain("Size");
});

test("an output folder outside the project finds the project's packages", async () => {
  const cwd = project(
    {
      "node_modules/units/package.json": '{ "name": "units", "exports": { "types": "./main.d.ts" } }',
      "node_modules/units/main.d.ts": "export declare function metre(): number;",
      "src/a.js":
        'import { metre } from "units";\nexport const one = metre();\n/** @type {Buffer} */\nexport let bytes;',
    },
    { nodeTypes: true },
  );
  const { diagnostics, files } = await build({ cwd, inputs: ["src"], outDir: join(project({}), "types") });
  expect(diagnostics).toEqual([]);
  expect(files[0].text).toMatch(/one: number.*bytes: Buffer/s);
});

test("without @types/node, Node's names stay, and compile once it is there", async () => {
  const cwd = project({
    ...COMMONJS,
    "src/a.js":
      'const Emitter = require("node:events");\n/** Lines. */\nmodule.exports = class extends Emitter {\n/** @param {Buffer} data @param {NodeJS.Timeout} timer */\nsend(data, timer) {} };',
  });
  expect((await build({ cwd, inputs: ["src"] })).diagnostics.map(brief)).toEqual(["src/a.js:1 missing-node-types"]);
  linkNodeTypes(cwd);
  const use =
    'import Line = require("./types/a.js");\nnew Line().on("a", () => {}).send(Buffer.from("a"), setTimeout(() => {}));\n// @ts-expect-error\nnew Line().send("a", 1);';
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test.each([
  ["a written type", '/** @type {import("zipped").Size} */\nexport let size;'],
  ["a base", 'import { Shape } from "zipped";\nexport class Box extends Shape {}'],
  ["a re-export", 'export { Shape } from "zipped";'],
  ["all that it exports", 'export * from "zipped";'],
  ["an inferred type", 'import { measure } from "./relay.js";\nexport const sizes = [measure()];'],
  ["one of Node's types", "/** @type {Buffer} */\nexport let bytes;"],
])("under Plug'n'Play, one error names the cause where a package gives %s", async (_, source) => {
  const cwd = project({ ".pnp.cjs": "", "a.js": source, "relay.js": 'export { measure } from "zipped";' });
  const { ok, diagnostics } = await build({ cwd, inputs: ["a.js"] });
  expect([ok, diagnostics.map(brief)]).toEqual([false, ["plug-and-play"]]);
});

test("under Plug'n'Play, a package that no public type needs is no fault", async () => {
  const source =
    'import { measure } from "zipped";\n/** @returns {number} */\nexport const size = (of) => measure(of);';
  const cwd = project({ ".pnp.cjs": "", "src/a.js": source });
  expect(await build({ cwd, inputs: ["src"] })).toMatchObject({ ok: true, diagnostics: [] });
});

test.each([
  ["an ES module", {}],
  ["a project with typeRoots", { "tsconfig.json": '{ "compilerOptions": { "typeRoots": ["typings"] } }' }],
])("without @types/node, Node's names stay in %s too", async (_, files) => {
  const cwd = project({ ...files, "src/a.js": "/** @type {Buffer} */\nexport let bytes;" });
  expect((await build({ cwd, inputs: ["src"] })).diagnostics.map(brief)).toEqual(["src/a.js:1 missing-node-types"]);
  expect(read(cwd, "types/a.d.ts")).toContain("bytes: Buffer");
});

test("a CommonJS file's types from an ES module compile under node16, and optional keys under exactOptionalPropertyTypes", async () => {
  const { cwd } = await consume(
    {
      "node_modules/modern/package.json":
        '{ "name": "modern", "type": "module", "exports": { "import": "./main.js" } }',
      "node_modules/modern/main.d.ts": "export interface Mode { fast: boolean }",
      "src/shape.js": "/** @typedef {Object} Shape @property {number} [size] */\nexport {};",
      "src/a.cjs": `/** @import { Shape } from "./shape.js" with { "resolution-mode": "import" } */
        /** @import { Mode } from "modern" with { "resolution-mode": "import" } */
        /** @param {Shape} shape @param {Mode} mode */
        exports.draw = (shape, mode) => {};`,
    },
    "",
  );
  const use =
    'import { draw } from "./types/a.cjs";\ndraw({ size: undefined }, { fast: true });\n// @ts-expect-error\ndraw({}, 1);';
  const compilerOptions = { module: "node16", exactOptionalPropertyTypes: true };
  expect(await compile(cwd, { "use.ts": use }, { compilerOptions })).toBe("");
});

test("the project's tsconfig decides where specifiers and globals lead", async () => {
  await consume(
    {
      "package.json":
        '{ "type": "module", "imports": { "#mode": { "dev": "./src/dev.js", "default": "./src/live.js" } } }',
      "tsconfig.json": JSON.stringify({
        compilerOptions: { customConditions: ["dev"], rootDirs: ["src", "made"], lib: ["es2022", "webworker"] },
      }),
      "made/table.js": "export const rows = 1;",
      "src/dev.js": 'export const mode = "dev";',
      "src/live.js": 'export const mode = "live";',
      "src/a b.js": "export const spaced = true;",
      "src/a.js": `export { mode } from "#mode";
        export { rows } from "./table.js";
        export { spaced } from "./a%20b.js?fresh";
        /** @param {FetchEvent} event */
        export const urlOf = (event) => event.request.url;`,
    },
    `import * as a from "./types/a.js";
    equal<[typeof a.mode, typeof a.rows, typeof a.spaced, ReturnType<typeof a.urlOf>], ["dev", 1, true, string]>();`,
  );
});

test("a network path keeps its two slashes", () => {
  expect(joinPath("//server/share/project", "../types", "a.d.ts")).toBe("//server/share/types/a.d.ts");
});

test("a project that sets exactOptionalPropertyTypes keeps its optional keys as they are written", async () => {
  const { cwd } = await consume(
    {
      "jsconfig.json": '{ "compilerOptions": { "exactOptionalPropertyTypes": true } }',
      "src/a.js": "/** @param {{ size?: number }} shape */\nexport function draw(shape) {}",
    },
    "",
  );
  const use = 'import { draw } from "./types/a.js";\ndraw({});\n// @ts-expect-error\ndraw({ size: undefined });';
  expect(await compile(cwd, { "use.ts": use }, { compilerOptions: { exactOptionalPropertyTypes: true } })).toBe("");
});
