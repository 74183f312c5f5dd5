// `doclet-dts adopt`: the overrides that it writes, as a consumer finds them once the old types are gone.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, cli, COMMONJS, compile, project, read } from "./support/project.js";

const overridesIn = (cwd) =>
  Object.fromEntries(
    readdirSync(join(cwd, "src"), { recursive: true })
      .filter((file) => file.includes(".override."))
      .map((file) => [file.replaceAll("\\", "/"), read(cwd, `src/${file}`)]),
  );

/** Adopts `old` twice, deletes it, builds, and compiles `use`. */
async function adopt(files, use, { old = "old", nodeTypes = false, reports = [] } = {}) {
  const cwd = project(files, { nodeTypes });
  const { status, stdout, stderr } = await cli(cwd, ["adopt", old, "src"]);
  expect([status, stderr]).toEqual([0, ""]);
  const overrides = overridesIn(cwd);
  expect((await cli(cwd, ["adopt", old, "src"])).stdout).toContain("nothing to adopt");
  expect(overridesIn(cwd)).toEqual(overrides);

  rmSync(join(cwd, old), { recursive: true });
  const result = await build({ cwd, inputs: ["src"] });
  expect(result.diagnostics.map(brief)).toEqual(reports);
  expect(await compile(cwd, { "use.ts": use })).toBe("");
  return { cwd, stdout, overrides, output: result.files.map(({ text }) => text).join("\n") };
}

test("one old file is spread over the sources, and only the difference is taken", async () => {
  const { stdout, overrides, output } = await adopt(
    {
      "src/index.js": `export { Shelf } from "./shelf.js";
        /** Finds a thing. @param {Array} list @param {Function} test */
        export function find(list, test) { return list.find(test); }
        /** @param {number} side @returns {number} */
        export function area(side) { return side * side; }
        export async function load() {}
        /** @private */
        export function inner() {}`,
      "src/shelf.js": `export class Shelf {
          /** @param {Object} options */
          constructor(options) {}
          take(key) {}
          /** @returns {number} */
          count() { return 0; }
        }`,
      "old/index.d.ts": `/*! Copyright The Shelf Authors. MIT licence. */
export type Test<T> = (item: T) => boolean;
export interface ShelfOptions { size?: number; order?: Order; ticket?: { [brand]: true } }
declare const brand: unique symbol;
declare const enum Order { Up = "up", Down = "down" }
export function find<T>(list: T[], test: Test<T>): T | undefined;
export function area(side: number): number;
export function load(): string;
export function inner(): void;
export function removed(): void;
export class Shelf<T = string> {
    constructor(options?: ShelfOptions);
    take(key: string): T;
    take(keys: string[]): T[];
    count(): number;
    dust(): void;
}
export {};`,
    },
    `import { find, load, Shelf, type ShelfOptions, type Test } from "./types/index.js";
    const isLong: Test<string> = (word) => word.length > 3;
    const options: ShelfOptions = { order: "up" };
    exact<string | undefined>()(find(["a"], isLong));
    exact<Date[]>()(new Shelf<Date>(options).take(["a"]));
    exact<Promise<void>>()(load());
    // @ts-expect-error
    find([1], isLong);
    // @ts-expect-error
    new Shelf().dust();`,
  );
  expect(Object.keys(overrides).sort()).toEqual(["index.override.d.ts", "shelf.override.d.ts"]);
  expect(overrides["shelf.override.d.ts"]).toContain("interface ShelfOptions");
  expect(Object.values(overrides).join()).not.toMatch(/area|count|removed|inner|dust|load/);
  expect(overrides["index.override.d.ts"]).toContain("// Copyright The Shelf Authors. MIT licence.");
  expect(output).toContain("Finds a thing.");
  expect(stdout).toMatch(/index\.d\.ts:8:17: not adopted: "load", since the code makes it async/);
  expect(stdout).toMatch(/"inner", since the sources mark it private/);
  expect(stdout).toMatch(/"removed", since the code does not have it/);
  expect(stdout).toMatch(/"Shelf#dust", since the code does not have it/);
});

test("export = with a namespace, interfaces for classes, and members under computed names", async () => {
  const { overrides } = await adopt(
    {
      ...COMMONJS,
      "src/index.js": `const Client = require("./client.js");
        require("./retry.js");
        module.exports = function (options) { return new Client(options); };
        module.exports.tools = { delete(key) {}, version: "1" };`,
      "src/client.js": `const { EventEmitter } = require("node:events");
        class Client extends EventEmitter { close(done) {} ping() {} }
        for (const name of process.argv) Client.prototype[name] = function () {};
        module.exports = Client;`,
      "src/retry.js": 'const Client = require("./client.js");\nClient.prototype.retry = function (times) {};',
      "old/index.d.ts": `/// <reference types="node" />
import { EventEmitter } from "node:events";
import * as net from "node:net";
declare function connect(options?: connect.Options): connect.Connection;
declare namespace connect {
  interface Options extends net.SocketConstructorOpts { port?: number }
  interface Commands { get(key: string): Promise<string> }
  interface Connection extends EventEmitter, Commands {
    close(done?: (error?: Error) => void): void;
    ping(): void;
    retry(times: number): Connection;
    on(event: "line", listener: (line: Buffer) => void): this;
    on(event: string | symbol, listener: (...args: any[]) => void): this;
  }
  const tools: { delete(key: string): boolean; version: string };
  namespace codes { type Code = 1 | 2 }
}
export = connect;`,
    },
    `import connect = require("./types/index.js");
    const options: connect.Options = { port: 1, readable: true };
    const client: connect.Connection = connect(options).retry(2).on("line", (line) => exact<Buffer>()(line));
    exact<Promise<string>>()(client.get("a"));
    exact<boolean>()(connect.tools.delete("a"));
    equal<connect.codes.Code, 1 | 2>();
    // @ts-expect-error
    connect({ prot: 1 });
    // @ts-expect-error
    new connect.Connection();`,
    { nodeTypes: true, reports: ["src/client.js:3 unknown-members"] },
  );
  expect(overrides["retry.override.d.ts"]).toContain("retry(times: number)");
});

test("a generic base gets its arguments, and an accessor stays one", async () => {
  await adopt(
    {
      "src/index.js": `export class Store { get last() { return JSON.parse("1"); } }
        export class Dates extends Store {}`,
      "old/index.d.ts": "export class Store<T = unknown> { get last(): T }\nexport class Dates extends Store<Date> {}",
    },
    `import { Dates, Store } from "./types/index.js";
    exact<Date>()(new Dates().last);
    class Words extends Store<string> { get last() { return "a"; } }
    // @ts-expect-error
    new Dates().last = new Date();`,
  );
});

test("the members of a generic interface go to the object that has that type", async () => {
  await adopt(
    {
      ...COMMONJS,
      "src/index.js": 'exports.app = require("./app.js");',
      "src/app.js": "exports.use = function (part) {};\nexports.delete = function (key) {};",
      "old/index.d.ts": `interface Router<Key> { delete(key: Key): this }
interface App<Part = string> extends Router<number> { use(part: Part): void }
export const app: App<Date>;
export {};`,
    },
    `import { app } from "./types/index.js";
    app.delete(1).use(new Date());
    // @ts-expect-error
    app.use("a");
    // @ts-expect-error
    app.delete("a");`,
  );
});

test("declare module, with its subpaths and its globals", async () => {
  const { stdout } = await adopt(
    {
      "package.json": '{ "name": "sample", "main": "src/index.js" }',
      "src/index.js": `module.exports = class Book { add(title) {} };
        module.exports.install = (target) => { target.chapter = () => {}; };`,
      "src/count.js": "module.exports = function (book) {};",
      "old.d.ts": `declare class Book { add(title: string): Book.Chapter }
declare namespace Book { interface Chapter { title: string } }
declare var chapter: (title: string) => Book.Chapter;
declare var appendix: () => void;
declare module "sample" { export = Book; }
declare module "sample/count" { function count(book: Book): number; export = count; }
declare module "sample/gone" { export const a: 1; }`,
    },
    `import Book = require("./types/index.js");
    import count = require("./types/count.js");
    exact<Book.Chapter>()(chapter("One"));
    exact<number>()(count(new Book()));
    // @ts-expect-error
    count("book");
    // @ts-expect-error
    appendix();`,
    { old: "old.d.ts" },
  );
  expect(stdout).toMatch(/"appendix", since the code does not have it[^]*"sample\/gone", since no source/);
});

test("a dependency's types stay imports, and those of a package that came with the old types are copied", async () => {
  const { overrides } = await adopt(
    {
      "package.json": '{ "name": "sample", "type": "module", "dependencies": { "paint": "1" } }',
      "node_modules/paint/package.json": '{ "name": "paint" }',
      "node_modules/paint/index.d.ts": "export class Colour { private hue }",
      "src/index.js": "export function draw(shape, colour) {}",
      "old/node_modules/shapes/package.json": '{ "name": "shapes" }',
      "old/node_modules/shapes/index.d.ts": "export interface Shape { sides: number }",
      "old/package.json": '{ "name": "@types/sample" }',
      "old/LICENSE": "Copyright The Old Authors",
      "old/index.d.ts": `import * as paint from "paint";
import { Shape } from "shapes";
export import Colour = paint.Colour;
export function draw(shape: Shape, colour: paint.Colour): void;`,
    },
    `import { Colour } from "paint";
    import * as all from "./types/index.js";
    const colour: all.Colour = new Colour();
    all.draw({ sides: 3 }, colour);
    // @ts-expect-error
    all.draw({ sides: "3" }, colour);
    // @ts-expect-error
    new all.Colour();`,
  );
  expect(overrides["index.override.d.ts"]).toMatch(/^\/\/ Copyright The Old Authors\n/);
});

test("a hand-written file beside its source can be adopted, and a typedef keeps the keys that it gained", async () => {
  const { stdout } = await adopt(
    {
      "src/index.js": `/** @typedef {Object} Options @property {Object} [style] @property {boolean} [isNew] */
        /** @param {Options} options */
        export function draw(options) {}`,
      "src/index.d.ts":
        "export interface Options { style?: { width: number } }\nexport function draw(options: Options): void;",
    },
    `import { draw } from "./types/index.js";
    draw({ style: { width: 1 }, isNew: true });
    // @ts-expect-error
    draw({ style: { width: "1" } });`,
    { old: "src/index.d.ts" },
  );
  expect(stdout).toContain("Delete src/index.d.ts.");
});

test("the author's own override wins, and keeps its bytes", async () => {
  const own =
    "\ufeff// Mine.\r\nexport class Box {\r\n    open(how: number): void; // On purpose.\r\n}\r\ninterface Extra { a: 1 }\r\n";
  const { overrides } = await adopt(
    {
      "src/index.js": "export class Box { open(how) {} put(item) {} }",
      "src/index.override.d.ts": own,
      "old/index.d.ts":
        "type Label = string;\nexport class Box<T> { open(how: string): void; put(item: T | Label[]): void }\nexport {};",
    },
    `import { Box, type Extra } from "./types/index.js";
    equal<Extra["a"], 1>();
    new Box<Date>().open(1);
    // @ts-expect-error
    new Box<Date>().put(1);`,
  );
  expect(overrides["index.override.d.ts"]).toContain(
    "\ufeff// Mine.\r\nexport class Box<T> {\r\n    open(how: number): void; // On purpose.\r\n    put(item: T | Label[]): void;\r\n}\r\n",
  );
});

test("an entry's override lists only the types that the entry does not export by using them", async () => {
  const { overrides } = await adopt(
    {
      "package.json": '{ "name": "sample", "type": "module", "main": "src/index.js" }',
      "src/index.js": 'export { open } from "./open.js";\nexport function shut(how) {}',
      "src/open.js": "export function open(options, key) {}",
      "old/index.d.ts": `export interface Options { wide: boolean }
        export type _Key = string;
        type Local = 1 | 2;
        export function open(options: Options, key: _Key): void;
        export function shut(how: Local): void;
        export {};`,
    },
    `import { open, type Options, type _Key } from "./types/index.js";
    // @ts-expect-error
    import type { Local } from "./types/index.js";
    equal<Parameters<typeof open>, [Options, _Key]>();`,
  );
  expect(overrides["index.override.d.ts"]).toContain('export type { _Key } from "./open.js";');
  expect(overrides["index.override.d.ts"]).not.toContain("Options");
});

test("a CommonJS entry whose override would hold only a needless list gets none", async () => {
  const { overrides } = await adopt(
    {
      "package.json": '{ "name": "sample", "main": "src/index.js" }',
      "src/index.js": 'module.exports = function () {};\nmodule.exports.Door = require("./door.js");',
      "src/door.js": "module.exports = class Door { open(options) {} };",
      "old/index.d.ts": `declare function house(): void;
        declare namespace house { interface Options { wide: boolean } class Door { open(options: Options): void } }
        export = house;`,
    },
    `import house = require("./types/index.js");
    equal<Parameters<house.Door["open"]>[0], house.Options>();
    equal<house.Options["wide"], boolean>();`,
  );
  expect(Object.keys(overrides)).toEqual(["door.override.d.ts"]);
});

test("each addition to a global interface is taken, also beside the author's own", async () => {
  await adopt(
    {
      "src/index.js": "export function install() {}",
      "src/index.override.d.ts": "declare global {\n  interface Array<T> { first: T }\n}\nexport {};\n",
      "old/index.d.ts": `export function install(): void;
        declare global { interface String { shout(): 1 } interface Array<T> { first: unknown; last: T } }
        declare global { interface String { whisper(): 2 } }`,
    },
    `import "./types/index.js";
    exact<[1, 2]>()(["a".shout(), "a".whisper()] as [1, 2]);
    exact<number>()([1].first);
    exact<number>()([1].last);`,
  );
});

test("an entry with a source map is adopted for among the sources, and not in a build's folder", async () => {
  const filesIn = (folder) => ({
    "package.json": `{ "name": "sample", "main": "${folder}/index.js" }`,
    [`${folder}/index.js`]: "exports.open = function (how) {};\n//# sourceMappingURL=index.js.map",
    "old.d.ts": "export function open(how: string): void;",
  });
  const cwd = project(filesIn("src"));
  expect((await cli(cwd, ["adopt", "old.d.ts"])).status).toBe(0);
  expect(overridesIn(cwd)).toEqual({ "index.override.d.ts": "export function open(how: string): void;\n" });
  const { status, stderr } = await cli(project(filesIn("lib")), ["adopt", "old.d.ts"]);
  expect(status).toBe(2);
  expect(stderr).toContain('"doclet-dts adopt old.d.ts FOLDER"');
});

test("new imports go after the author's comment, and the old types' library comes along", async () => {
  const { overrides } = await adopt(
    {
      "src/index.js":
        'export { Box } from "./box.js";\nexport function open(box, scope) {}\nexport function shut(lid) {}',
      "src/box.js": "export class Box {}\nexport class Lid {}",
      "src/index.override.d.ts":
        'import type { Lid } from "./box.js"; /* Two\nlines. */ export function shut(\n  lid: Lid,\n): void;\n',
      "old/index.d.ts": `/// <reference lib="scripthost" />
        export class Box {}
        export function open(box: Box, scope: TextStreamReader): void;`,
    },
    `import { open } from "./types/index.js";
    equal<Parameters<typeof open>[1]["AtEndOfStream"], boolean>();`,
  );
  expect(overrides["index.override.d.ts"]).toMatch(
    /^\/\/\/ <reference lib="scripthost"[^]*lines\. \*\/\nimport type { Box }/,
  );
});

test("an unknown name replaces no type of the sources, and is reported at its line below the notice", async () => {
  const cwd = project({
    "src/index.js": "/** @param {string} how */\nexport function open(how) {}\nexport function shut(how, times) {}",
    "old/package.json": '{ "exports": { ".": "./index.js", "./gone": "./gone.js" } }',
    "old/gone.d.ts": "export const a: 1;",
    "old/index.d.ts": `// Copyright The Authors
      import { How } from "not-installed";
      export function open(how: How, times: number): void;
      export function shut(how: Missing, times: number): void;`,
  });
  const { stdout, stderr } = await cli(cwd, ["adopt", "old", "src"]);
  expect(overridesIn(cwd)).toEqual({
    "index.override.d.ts": "// Copyright The Authors\n\nexport function shut(how: Missing, times: number): void;\n",
  });
  expect(stderr).toMatch(/index\.override\.d\.ts:3:27: warning unknown-type/);
  expect(stdout).toMatch(/"\.\/gone", since no source[^]*"open", since it names How/);
});

test("a class that the old types also make callable gets its constructor", async () => {
  await adopt(
    {
      ...COMMONJS,
      "src/index.js": "exports.agent = class Agent { constructor(options) {} };",
      "old/index.d.ts": `declare class Agent { constructor(options: string) }
        export const agent: typeof Agent & ((options: string) => Agent);
        export {};`,
    },
    `import { agent } from "./types/index.js";
    new agent("a");
    // @ts-expect-error
    new agent(1);`,
  );
});

test("a private class that is its file's module.exports can be named from another override", async () => {
  await adopt(
    {
      ...COMMONJS,
      "src/index.js": `const Reply = require("./reply.js");
        exports.Reply = Reply;
        exports.last = function () { return new Reply(); };
        exports.send = function (done) {};`,
      "src/reply.js": `module.exports = Reply;
        /** @constructor @api private */
        function Reply() { this.status = 200; this.text = ""; }
        require("node:util").inherits(Reply, require("node:stream"));`,
      "old/index.d.ts": `declare class Reply { status: number; text: string }
        export function last(): Reply;
        export function send(done: (reply: Reply) => void): void;
        export {};`,
    },
    `import { send } from "./types/index.js";
    send((reply) => exact<number>()(reply.status));`,
    { nodeTypes: true },
  );
});

test("the keys of a mapped type go to the value that has them", async () => {
  const { stdout } = await adopt(
    {
      ...COMMONJS,
      "src/index.js": "function request() {}\nrequest.get = function (url) {};\nmodule.exports = request;",
      "old/index.d.ts": `type Methods<T> = { [key in "get" | "trace"]: (url: string) => T };
        interface Static<T = number> extends Methods<T> { (): void }
        declare const request: Static;
        export = request;`,
    },
    `import request = require("./types/index.js");
    exact<number>()(request.get("/"));
    // @ts-expect-error
    request.get(1);
    // @ts-expect-error
    request.trace("/");`,
  );
  expect(stdout).toContain('"request.trace", since the code does not have it');
});

const SMALL = {
  "src/index.js": "export function open(how) {}",
  "old.d.ts": "export function open(how: string): void;",
};

test("--dry-run prints the diff, and writes nothing", async () => {
  const cwd = project(SMALL);
  const { status, stdout } = await cli(cwd, ["adopt", "old.d.ts", "src", "--dry-run"]);
  expect([status, overridesIn(cwd), existsSync(join(cwd, "types"))]).toEqual([0, {}, false]);
  expect(stdout).toMatch(
    /Would write src\/index\.override\.d\.ts:\n.*\n {2}\+export function open\(how: string\): void;/,
  );
});

test.each([
  [["nowhere"], {}, 2, /adopt names nowhere, which is no file/],
  [[], {}, 2, /adopt needs the old declarations/],
  [["old.d.ts", "src"], { "old.d.ts": "export function open(: void;" }, 2, /old\.d\.ts:1: /],
  [
    ["old.d.ts", "src"],
    { "old.d.ts": 'import { How } from "./gone";\nexport function open(how: How): void;' },
    2,
    /old\.d\.ts:1: .*gone/,
  ],
  [["old.d.ts", "src"], { "old.d.ts": "" }, 2, /declares nothing/],
  [["old.d.ts", "src"], { "src/index.js": "export function (" }, 1, /syntax-error[^]*Nothing was written/],
  [["old.d.ts", "src", "--check"], {}, 2, /--dry-run/],
])("adopt %j with %j fails, and writes nothing", async (args, files, status, message) => {
  const cwd = project({ ...SMALL, ...files });
  const result = await cli(cwd, ["adopt", ...args]);
  expect([result.status, overridesIn(cwd)]).toEqual([status, {}]);
  expect(result.stderr).toMatch(message);
});

test("our own output has nothing to adopt", async () => {
  const cwd = project({
    "src/index.js": `export * from "./box.js";
      /** @template T @param {T[]} list @param {(item: T) => boolean} test @returns {T extends string ? 1 : 2} */
      export function find(list, test) {}`,
    "src/box.js": `/** @typedef {{ size?: number }} Options */
      /** @enum {number} */ export const Side = { LEFT: 0, RIGHT: 1 };
      /** @enum {string} */ export const Tone = { DARK: "dark" };
      class Lid { /** @private */ hinge = 1; }
      export class Box { #a; lid = new Lid(); /** @param {Options} options */ constructor(options) {} }`,
  });
  await build({ cwd, inputs: ["src"] });
  const before = readFileSync(join(cwd, "types/box.d.ts"));
  expect((await cli(cwd, ["adopt", "types", "src"])).stdout).toBe("There is nothing to adopt; no file was changed.\n");
  expect([overridesIn(cwd), readFileSync(join(cwd, "types/box.d.ts"))]).toEqual([{}, before]);
});

test("adopt has a help text of its own", async () => {
  expect((await cli(project({}), ["adopt", "--help"])).stdout).toContain("Usage: doclet-dts adopt OLD");
});
