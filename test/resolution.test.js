// Names and specifiers that depend on the project around the sources.
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { COMMONJS, compile, consume, project, read } from "./support/project.js";

const dependency = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ "package.json": JSON.stringify({ name, version: "1.0.0", ...manifest }), ...files }).map(
      ([path, text]) => [`node_modules/${name}/${path}`, text],
    ),
  );

const DEPENDENCIES = {
  ...dependency(
    "modern",
    { type: "module", exports: { ".": "./index.js", "./extra": "./extra.js" } },
    {
      "index.d.ts": `export default class Client<T = string> { send(value: T): Reply }
        export interface Reply { ok: boolean }
        export abstract class Job { abstract run(): number }
        export function connect(): Client<number>;
        export const VERSION: "1";
        export enum Mode { A }`,
      "extra.d.ts": "export type Pair<A, B> = [A, B];",
    },
  ),
  ...dependency("legacy", {}, { "index.js": "" }),
  ...dependency(
    "@types/legacy",
    {},
    {
      "index.d.ts":
        "declare class Old { id: number } declare namespace Old { interface Options { n: 1 } } export = Old;",
    },
  ),
  ...dependency("untyped", {}, { "index.js": "exports.a = 1;" }),
};

test("types, bases and values come from dependencies, in both module formats", async () => {
  await consume(
    {
      ...DEPENDENCIES,
      "src/a.js": `import Client, { Job, Mode, connect, VERSION } from "modern";
        import * as all from "modern";
        import Old from "legacy";
        import untyped from "untyped";
        export { Job } from "modern";
        export * from "modern/extra";
        /** @extends {Client<Date>} */
        export class Dated extends Client { /** @override */ send(value) { return lookup(); } }
        export class Nightly extends Job { run() { return untyped.a; } }
        /** @param {all.Reply} a @param {Old.Options} b @param {import("modern/extra").Pair<1>} c @param {VERSION} d
         * @param {Mode} e @param {module:modern.Reply} f */
        export function f(a, b, c, d, e, f) {}
        export const client = connect();
        export const reply = () => client.send(1);`,
      "src/b.cjs": `const Old = require("legacy");
        /** @param {Old.Options} options @param {import("modern").Reply} reply */
        exports.make = (options, reply) => new Old();
        exports.Sub = class extends Old {};`,
    },
    `import Client, { Job, Mode, type Reply } from "modern";
    import * as a from "./types/a.js";
    import { make, Sub } from "./types/b.cjs";
    exact<(value: Date) => Reply>()(new a.Dated().send);
    const job: a.Job = new a.Nightly();
    equal<Parameters<typeof a.f>, [Reply, import("legacy").Options, a.Pair<1, any>, "1", Mode, Reply]>();
    exact<Client<number>>()(a.client);
    exact<number>()(make({ n: 1 }, a.reply()).id + new Sub().id);`,
  );
});

test("a dependency that lacks a name or has no types is reported, and only that is any", async () => {
  const { diagnostics } = await consume(
    {
      ...DEPENDENCIES,
      "src/a.js": `/**
        * @param {import("modern").Replies} a
        * @param {import("untyped").Thing[]} b
        * @param {import("modern/hidden").Thing} c
        * @param {import("modern").Reply<1>} d
        */
        export function f(a, b, c, d) {}`,
    },
    `import { f } from "./types/a.js";
    equal<Parameters<typeof f>, [any, any[], any, import("modern").Reply]>();`,
    {
      reports: [
        "src/a.js:2 unknown-member",
        "src/a.js:3 missing-module",
        "src/a.js:4 missing-module",
        "src/a.js:5 surplus-type-arguments",
      ],
    },
  );
  expect(diagnostics[1].fix).toContain("@types");
});

test("specifiers that only the author's tools resolve are rewritten, in comments and in code", async () => {
  const manifest = {
    name: "sample",
    type: "module",
    exports: { "./self": "./src/lib/self.js" },
    imports: { "#lib/*": "./src/lib/*.js", "#env": { node: "./src/lib/env.js", default: "./src/lib/other.js" } },
  };
  const valued = (value) => `export const value = ${value};\n/** @typedef {${value}} Kind */`;
  await consume(
    {
      "package.json": JSON.stringify(manifest),
      "base.json":
        '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["gone/*", "src/*"], "one": ["src/lib/one"] } } }',
      "tsconfig.json": '// With a comment.\n{ "extends": "./base.json", }',
      "src/lib/one.js": valued(1),
      "src/lib/two/index.js": valued(2),
      "src/lib/three.mjs": valued(3),
      "src/lib/four.js": valued(4),
      "src/lib/env.js": valued(5),
      "src/lib/other.js": valued(5),
      "src/lib/self.js": valued(6),
      "src/lib/bare.js": valued(7),
      "src/a.js": `import { value as two } from "@/lib/two";
        export { value as one } from "one";
        export * as four from "#lib/four";
        /** @import { Kind } from "#env" */
        /** @typedef {[import("@/lib/three.mjs").Kind, Kind, import("sample/self").Kind, import("src/lib/bare").Kind]} All */
        export const list = /** @type {const} */ ([two]);`,
    },
    `import * as a from "./types/a.js";
    equal<[typeof a.one, typeof a.list, a.four.Kind, a.All], [1, readonly [2], 4, [3, 5, 6, 7]]>();`,
  );
});

test("a file that no input names is emitted only if a public type needs it", async () => {
  const { files } = await consume(
    {
      "src/index.js": `import { Needed } from "./needed.js";
        import { count } from "./body-only.js";
        /** @returns {Needed} */
        export const make = () => new Needed();
        export const size = count();`,
      "src/needed.js": '/** @import { Deep } from "./deep.js" */\nexport class Needed { /** @type {Deep} */ deep; }',
      "src/deep.js": "/** @typedef {{ id: number }} Deep */\nexport {};",
      "src/body-only.js": "export const count = () => 1;",
    },
    'import { make, size } from "./types/index.js"; exact<number>()(make().deep.id); exact<number>()(size);',
    { inputs: ["src/index.js"] },
  );
  expect(files.map(({ path }) => path)).toEqual(["types/deep.d.ts", "types/index.d.ts", "types/needed.d.ts"]);
});

const tsconfig = (compilerOptions) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });

test("require finds what Node finds: JSON, a folder's main, and the export named module.exports", async () => {
  await consume(
    {
      ...COMMONJS,
      ...dependency(
        "dual",
        { exports: { import: "./a.mjs", require: "./a.cjs" } },
        { "a.d.mts": 'export const by: "import";', "a.d.cts": 'export const by: "require";' },
      ),
      "src/data.json": '{ "size": 1 }',
      "src/part.js": "exports.isFile = true;",
      "src/part/package.json": '{ "main": "start" }',
      "src/part/start.js": "exports.isFolder = true;",
      "src/box.mjs": 'class Box { side = 1; }\nexport { Box as "module.exports" };\nexport default 3;',
      "src/a.js": `const Box = require("./box.mjs");
        exports.all = { size: require("./data").size, by: [require("dual").by], box: new Box() };
        exports.part = require("./part/");`,
    },
    `import { all, part } from "./types/a.js";
    equal<[typeof all.size, typeof all.by, typeof all.box.side], [number, "require"[], number]>();
    exact<boolean>()(part.isFolder);`,
  );
});

test("require does not try .mjs", async () => {
  const files = { ...COMMONJS, "src/b.mjs": "export const b = 1;", "src/a.js": 'exports.b = require("./b");' };
  await consume(files, "", { reports: ["src/a.js:1 missing-module"] });
});

test("under moduleResolution bundler, packages and conditions are read as a bundler reads them", async () => {
  const imports = { "#host": { node: "./src/server.js", default: "./src/page.js" } };
  const cwd = project({
    "package.json": JSON.stringify({ type: "module", imports }),
    ...tsconfig({ moduleResolution: "Bundler" }),
    ...dependency(
      "loose",
      { type: "module", types: "index.d.ts" },
      { "index.d.ts": 'export * from "./inner";', "inner.d.ts": "export function count(): number;" },
    ),
    "src/server.js": 'export const host = "server";',
    "src/page.js": 'export const host = "page";',
    "src/a.js": 'import { count } from "loose";\nexport const total = count();\nexport { host } from "#host";',
  });
  expect((await build({ cwd, inputs: ["src"] })).diagnostics).toEqual([]);
  const use = 'import * as a from "./types/a.js";\nequal<[typeof a.total, typeof a.host], [number, "page"]>();';
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test.each([
  ["typeRoots", tsconfig({ typeRoots: ["typings"] }), ""],
  ["a name in types", tsconfig({ typeRoots: ["typings"], types: ["own"] }), ""],
  ["a path in types", tsconfig({ types: ["./typings/own"] }), ""],
  ["a package's file in types", tsconfig({ types: ["kit/client"] }), ""],
  ["a reference to a path", {}, '/// <reference path="../typings/own/index.d.ts" />'],
  ["a reference to a package", {}, '/// <reference types="kit" />'],
])("globals come from %s, and consumers get them too", async (_, config, directive) => {
  const globals = "interface Stamp { time: number }\ndeclare const BUILD: string;";
  await consume(
    {
      ...config,
      ...dependency("kit", { types: "client.d.ts" }, { "client.d.ts": globals }),
      "typings/own/index.d.ts": globals,
      "src/a.js": `${directive}\n/** @param {Stamp} stamp */\nexport const label = (stamp) => BUILD;`,
    },
    'import { label } from "./types/a.js";\nexact<(stamp: { time: number }) => string>()(label);',
  );
});

test("an ES module's import of its own package leads to the sources", async () => {
  const { text } = await consume(
    {
      "package.json": JSON.stringify({
        name: "own",
        type: "module",
        exports: { "./part": { "module-sync": "./src/sync.js", default: "./src/other.js" } },
      }),
      "src/sync.js": 'export const by = "module-sync";',
      "src/other.js": 'export const by = "default";',
      "src/a.js": 'export { by } from "own/part";',
    },
    'import { by } from "./types/a.js";\nequal<typeof by, "module-sync">();',
  );
  expect(text).not.toContain("own/part");
});

test("a declared dependency that paths maps keeps its own name", async () => {
  const { files, text } = await consume(
    {
      "package.json": '{ "type": "module", "dependencies": { "modern": "1" } }',
      ...DEPENDENCIES,
      ...tsconfig({ paths: { modern: ["./vendor/modern.js"] } }),
      "vendor/modern.js": "export class Job {}",
      "src/a.js": 'export { Job } from "modern";',
    },
    'import type { Job } from "./types/a.js";\nequal<Job, import("modern").Job>();',
  );
  expect([files.length, text]).toEqual([1, expect.stringContaining('from "modern"')]);
});

test.each([{}, { outFile: "types/a.d.ts" }])(
  "a module that typeRoots declares reaches consumers, with %o",
  async (options) => {
    const cwd = project({
      ...tsconfig({ typeRoots: ["typings"] }),
      "typings/untyped/index.d.ts": 'declare module "untyped" { export interface Item { id: number } }',
      "src/a.js": '/** @type {import("untyped").Item} */\nexport let item;',
    });
    expect((await build({ cwd, inputs: ["src"], strict: true, ...options })).ok).toBe(true);
    expect(read(cwd, "types/a.d.ts")).toContain("/// <reference path=");
    expect(await compile(cwd, { "use.ts": 'import { item } from "./types/a.js";\nexact<number>()(item.id);' })).toBe(
      "",
    );
  },
);

test("a bare name is a member of a package's namespace only in a file that imports the package", async () => {
  const cwd = project({
    ...DEPENDENCIES,
    "src/near.js": `import Old from "legacy";
      /** @param {Options} options */
      export const open = (options) => new Old();`,
    "src/far.js": `/** @param {Options} options */
      export function close(options) {}`,
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types" });
  expect(diagnostics.map(({ code, file }) => [code, file])).toEqual([["unknown-type", "src/far.js"]]);
  expect(read(cwd, "types/near.d.ts")).toContain("Options");
  expect(read(cwd, "types/far.d.ts")).toContain("options: any");
});
