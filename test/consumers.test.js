// The output asks of a consumer only what the package does.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { npm } from "./packing/checkers.js";
import { brief, cli, compile, consume, project, ROOT } from "./support/project.js";

const jsconfig = (compilerOptions) => ({ "jsconfig.json": JSON.stringify({ compilerOptions }) });
const manifest = (fields) => ({ "package.json": JSON.stringify({ name: "sample", type: "module", ...fields }) });
const installed = (name, files, fields) =>
  Object.fromEntries(
    Object.entries({ "package.json": JSON.stringify({ name, ...fields }), ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );

async function built(files, { nodeTypes, ...options } = {}) {
  const cwd = project(files, { nodeTypes });
  const { diagnostics, files: output } = await build({ cwd, inputs: ["src"], ...options });
  return { cwd, diagnostics, reports: diagnostics.map(brief), text: output.map(({ text }) => text).join("") };
}

const BROWSER = { compilerOptions: { lib: ["es2022", "dom"], skipDefaultLibCheck: false } };
const NODE = { compilerOptions: { lib: ["es2022"], types: ["node"] } };

test("with no config, inferred types compile in a browser and in Node", async () => {
  const source = `export const timer = setTimeout(() => {});
    export function setInterval() { return globalThis.setInterval(() => {}); }
    export class Request { static load(from) { return fetch(from).then(({ ok }) => ok); } }
    export const subtle = crypto.subtle;
    export const pairs = () => new Headers().entries();`;
  const { cwd, text } = await built({ "src/a.js": source }, { nodeTypes: true });
  const use = (more) => ({
    "use.ts": `import { timer, pairs } from "./types/a.js";\nexact<[string, string][]>()([...pairs()]);\n${more}`,
  });
  expect(await compile(cwd, use("timer.unref();"), NODE), text).toBe("");
  rmSync(join(cwd, "node_modules"), { recursive: true });
  expect(await compile(cwd, use("exact<number>()(timer);"), BROWSER), text).toBe("");
});

test("types that leaves Node out keeps its globals out, and those of other installed packages", async () => {
  const files = {
    ...jsconfig({ types: [] }),
    ...installed("@types/stray", { "index.d.ts": "interface Stray {}" }),
    "src/a.js": "/** @type {Buffer} */\nexport let a;\n/** @type {Stray} */\nexport let b;",
  };
  const { reports, text } = await built(files, { nodeTypes: true });
  expect(reports).toEqual(["src/a.js:1 unknown-type", "src/a.js:3 unknown-type"]);
  expect(text).not.toContain("reference");
});

test("a lib without the DOM has none of its names, and what lies beyond the lib is referenced", async () => {
  const source = `/** @type {Plugin} */\nexport let plugin;
    export const later = Promise.withResolvers();
    export const headers = async () => (await fetch("")).headers;`;
  const files = { ...jsconfig({ lib: ["es2022"] }), "src/a.js": source };
  const { cwd, reports, text } = await built(files, { nodeTypes: true });
  expect(reports).toEqual(["src/a.js:1 unknown-type"]);
  expect(text).not.toContain("undici");
  const use = `import { later, headers } from "./types/a.js";
    exact<Promise<any>>()(later.promise);
    exact<Promise<Headers>>()(headers());`;
  expect(await compile(cwd, { "use.ts": use }, NODE), text).toBe("");
});

test("a worker's project has no DOM, and needs no reference for the names that both have", async () => {
  const source = "/** @type {Element} */\nexport let a;\n/** @type {Request} */\nexport let b;";
  const { reports, text } = await built({ ...jsconfig({ lib: ["es2022", "webworker"] }), "src/a.js": source });
  expect(reports).toEqual(["src/a.js:1 unknown-type"]);
  expect(text).toContain("b: Request");
  expect(text).not.toContain("reference");
});

test("a source's reference to a library is copied only if consumers can take it", async () => {
  const lines = '/// <reference lib="WebWorker" />\n/// <reference lib="nonsense" />\n';
  const unused = await built({ "src/a.js": `${lines}/** @type {Element} */\nexport let a;` });
  expect([unused.reports, await compile(unused.cwd, {}, BROWSER)]).toEqual([[], ""]);
  const used = await built({ "src/a.js": `${lines}/** @type {FetchEvent} */\nexport let a;` });
  expect(used.reports).toEqual(["src/a.js:3 clashing-libraries"]);
});

test("the references of a hand-written file are verified", async () => {
  const references = ['types="gone"', 'lib="nonsense"', 'path="./gone.d.ts"'].map(
    (each) => `/// <reference ${each} />`,
  );
  const { cwd, reports } = await built({ "src/a.d.ts": `${references.join("\n")}\nexport const a: number;` });
  expect(reports).toEqual(expect.arrayContaining([1, 2].map((line) => `src/a.d.ts:${line} invalid-type`)));
  expect(await compile(cwd, { "use.ts": 'import { a } from "./types/a.js";\nexact<number>()(a);' })).toBe("");
});

test("* in types stands for all of typeRoots", () =>
  consume(
    {
      ...jsconfig({ types: ["*"], typeRoots: ["typings"] }),
      "typings/own/index.d.ts": "interface Stamp { time: number }",
      "src/a.js": "/** @type {Stamp} */\nexport let stamp;",
    },
    'import { stamp } from "./types/a.js";\nexact<number>()(stamp.time);',
  ));

test.each([
  ["export async function f() { const text = await fs.promises.readFile(''); return text; }", true],
  ["export const f = () => process.cwd();", true],
  ["export function f(given) { fs.rmSync(''); return given.process(); }", false],
])("without @types/node, %s is reported: %s", async (code, isReported) => {
  const { reports } = await built({ "src/a.js": `import fs from "node:fs";\n${code}` });
  expect(reports).toEqual(isReported ? ["src/a.js:1 missing-node-types"] : []);
});

const GADGET = {
  ...installed("gadget", { "index.js": "exports.Gadget = class {};" }),
  ...installed("@types/gadget", { "index.d.ts": "export class Gadget { size: number }" }),
  ...installed("typed", { "index.d.ts": "export class Typed {}" }),
  ...installed("@types/typed", { "index.d.ts": "export class Typed {}" }),
  ...installed("@types/stamps", { "index.d.ts": "interface Stamp {}" }),
};
const MAKE = { "src/a.js": 'import { Gadget } from "gadget";\nexport const make = () => new Gadget();' };
const DEV_ONLY = { dependencies: { gadget: "1" }, devDependencies: { "@types/gadget": "1", typed: "1" } };

test.each([
  ["an inferred type", DEV_ONLY, MAKE, "@types/gadget, which is only a devDependency"],
  ["a re-export", DEV_ONLY, { "src/a.js": 'export * from "typed";' }, "need typed, which is only"],
  ["a copied file", DEV_ONLY, { "src/a.d.ts": 'export { Typed } from "typed";' }, "need typed, which is only"],
  ["a global", DEV_ONLY, { "src/a.js": "/** @type {Stamp} */\nexport let a;" }, "@types/stamps, which package.json"],
  ["nothing public", DEV_ONLY, { "src/a.js": 'import { Gadget } from "gadget";\nexport const a = new Gadget().size;' }],
  ["a private package", { ...DEV_ONLY, private: true }, MAKE],
  ["a peer", { peerDependencies: { gadget: "1", "@types/gadget": "1" } }, MAKE],
  ["a package with its own types", { dependencies: { typed: "1" } }, { "src/a.js": 'export * from "typed";' }],
])("what consumers will lack is reported, for %s", async (_, fields, files, message) => {
  const { diagnostics } = await built({ ...manifest(fields), ...GADGET, ...files });
  const wanted = { code: "missing-dependency", message: expect.stringContaining(message ?? "") };
  expect(diagnostics).toMatchObject(message ? [wanted] : []);
});

test("a bundle is judged by what it names", async () => {
  const reportsFor = async (name) => {
    const parts = 'import { Typed } from "typed";\nexport const typed: Typed;\nexport const plain: number;';
    const sources = { "src/a.js": `export { ${name} } from "../parts.js";`, "parts.d.ts": parts };
    return (await built({ ...manifest(DEV_ONLY), ...GADGET, ...sources }, { outFile: "types/a.d.ts" })).reports;
  };
  expect(await reportsFor("plain")).toEqual([]);
  expect(await reportsFor("typed")).toEqual(["parts.d.ts:1 missing-dependency"]);
});

test("init offers to move such a package, and packing fails until it is moved or waived", async () => {
  const cwd = project({ ...manifest({ ...DEV_ONLY, exports: "./src/a.js" }), ...GADGET, ...MAKE });
  expect((await cli(cwd, ["init"])).stdout).toMatch(/note: .*@types\/gadget.*under "dependencies"/);
  const packing = { npm_lifecycle_event: "prepack" };
  const refused = await cli(cwd, [], packing);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining("error missing-dependency")]);
  expect((await cli(cwd, ["--ignore", "missing-dependency"], packing)).status).toBe(0);
});

test.skipIf(process.platform === "win32")("packing is noticed from a script that prepack calls", async () => {
  const build = `node "${join(ROOT, "bin/doclet-dts.js")}"`;
  const scripts = { prepack: "npm run build", pack: "npm run build && echo npm pack", build };
  const fields = { ...DEV_ONLY, version: "1.0.0", exports: "./src/a.js", scripts };
  const cwd = project({ ...manifest(fields), ...GADGET, ...MAKE });
  const built = await npm(["run", "pack"], cwd);
  expect([built.status, built.stderr]).toEqual([0, expect.stringContaining("warning missing-dependency")]);
  const packed = await npm(["pack", "--dry-run"], cwd);
  expect([packed.status, packed.stderr]).toEqual([1, expect.stringContaining("error missing-dependency")]);
});

test("inference names a dependency's dependency through the listed package, or says why it cannot", async () => {
  const outer = `import * as inner from "inner";
    export interface Door extends inner.Door {}
    export function open(): inner.Door;
    export function peek(): inner.Secret;`;
  const { cwd, diagnostics, reports, text } = await built({
    ...manifest({ dependencies: { outer: "1" } }),
    ...installed("outer", { "index.d.ts": `${outer}\nexport {};` }, { dependencies: { inner: "1" } }),
    ...installed("inner", { "index.d.ts": "export interface Door { width: number }\nexport interface Secret {}" }),
    "src/a.js": 'import { open, peek } from "outer";\nexport const door = open();\nexport const secret = peek();',
  });
  expect(reports).toEqual(["src/a.js:3 not-inferred"]);
  expect(diagnostics[0].message).toContain('the package "inner"');
  expect(text).not.toContain("inner");
  expect(await compile(cwd, { "use.ts": 'import { door } from "./types/a.js";\nexact<number>()(door.width);' })).toBe(
    "",
  );
});

test.each([
  [{ exports: { "./*": { import: "./src/*.js" } } }, ["src/a.js:1 unmarked-es-module"]],
  [{ main: "src/a" }, ["src/a.js:1 unmarked-es-module"]],
  [{ main: "dist/a.js", module: "src/a.js" }, []],
])("ES sources in a package with no type and %j give %j", async (fields, wanted) => {
  const files = { ...manifest({ type: undefined, ...fields }), "src/a.js": "export default 1;" };
  expect((await built(files)).reports).toEqual(wanted);
});

test.each([{}, { outFile: "types/a.d.ts" }])("two formats declare a global once, with %j", async (options) => {
  const files = {
    "src/a.js": 'import "./money.js";\n/** @type {Money} */\nexport let price;',
    "src/money.d.ts": "/** Cents. */\nexport type Cents = number;\ndeclare global { type Money = { cents: Cents } }",
  };
  const { cwd, reports, text } = await built(files, { formats: ["esm", "cjs"], ...options });
  const use = { "use.cts": 'import { price } from "./types/a.cjs";\nexact<number>()(price.cents);' };
  expect([reports, await compile(cwd, use)], text).toEqual([[], ""]);
  expect(text).toMatch(/<reference path=.*\.d\.mts/);
});

test("of two patterns in imports, the one with more before its star wins", () =>
  consume(
    {
      ...manifest({ imports: { "#lib/*.generated.js": "./made/*.js", "#lib/sub/*": "./src/*" } }),
      "src/b.generated.js": "export let b = 1;",
      "src/a.js": 'export { b } from "#lib/sub/b.generated.js";',
    },
    'import { b } from "./types/a.js";\nexact<number>()(b);',
  ));

test.each([{}, { outFile: "types/a.d.ts" }])("a hand-written file brings its globals along, with %j", (options) =>
  consume(
    {
      ...jsconfig({ types: ["stamps", "node"] }),
      ...installed("@types/stamps", { "index.d.ts": "interface Stamp { time: number }" }),
      "src/a.d.ts": "/** Sends it. */\nexport function send<T>(bytes: Buffer, more: T): Stamp;",
    },
    'import { send } from "./types/a.js";\nexact<number>()(send(Buffer.from(""), 1).time);',
    { nodeTypes: true, ...options },
  ),
);
