// Names and specifiers that depend on the project around the sources.
import { expect, test } from "vitest";
import { consume } from "./support/project.js";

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
