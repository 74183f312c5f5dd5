import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { readJsdocRun } from "../../build/jsdoc/config/conf.js";
import { cli, COMMONJS, compile, project, read, ROOT, run, writeFiles } from "../support/project.js";

describe("reading a config", () => {
  const TREE = ["a.js", "_b.js", "c.jsdoc", "d.mjs", ".e.js", ".f/g.js", "one/h.js", "one/two/i.js", "once.js"];
  const files = Object.fromEntries(TREE.map((path) => [`src/${path}`, ""]));

  function reader() {
    const cwd = project({ ...files, "meta/package.json": '{ "name": "@scope/pack" }' });
    return async (conf, flags = {}, given = {}, configure = "conf/jsdoc.json") => {
      if (conf) writeFiles(cwd, { [configure]: typeof conf === "string" ? conf : JSON.stringify(conf) });
      const { options, ...rest } = await readJsdocRun({ ...(conf && { configure }), ...flags }, { cwd, ...given });
      const inputs = options.inputs.map((file) => posix.relative(`${cwd}/src`, file)).sort();
      return { ...options, ...rest, inputs, outFile: options.outFile && posix.relative(cwd, options.outFile) };
    };
  }
  const source = { include: ["src"] };

  test("the inputs are JSDoc's", async () => {
    const read = reader();
    const inputs = async (...args) => (await read(...args)).inputs;
    const top = ["_b.js", "a.js", "c.jsdoc", "once.js"];
    expect(await inputs({ source })).toEqual(top);
    expect(await inputs({ source, opts: { recurse: true } })).toEqual([...top, "one/h.js", "one/two/i.js"]);
    expect(await inputs({ source, recurseDepth: 2 }, { recurse: true })).toEqual([...top, "one/h.js"]);
    expect(await inputs({ source: { ...source, exclude: ["src/on"] } }, { recurse: true })).toEqual(top.slice(0, 3));
    expect(
      await inputs({ source: { include: "src", includePattern: "^/.*src/.\\.m?js$", excludePattern: "/a" } }),
    ).toEqual(["d.mjs"]);
    expect(await inputs({ source: { include: ["src/a.js"] } }, {}, { inputs: ["src/one", "README.md"] })).toEqual([
      "a.js",
      "one/h.js",
    ]);
    expect(await inputs(undefined, {}, { inputs: ["src"] })).toEqual(top.slice(1));
  });

  test("a declaration file that is named is an input, whatever the patterns say", async () => {
    const cwd = project({ "src/a.js": "", "src/unnamed.d.ts": "", "src/named.d.ts": "" });
    const { options } = await readJsdocRun({ recurse: true }, { cwd, inputs: ["src", "src/named.d.ts"] });
    expect(options.inputs.map((file) => posix.basename(file))).toEqual(["a.js", "named.d.ts"]);
  });

  test("the output is tsd-jsdoc's, and flags beat opts", async () => {
    const read = reader();
    const outFile = async (...args) => (await read(...args)).outFile;
    const opts = { destination: "typings", package: "meta/package.json" };
    expect(await outFile({ source })).toBe("out/types.d.ts");
    expect(await outFile({ source, opts })).toBe("typings/pack.d.ts");
    expect(await outFile({ source }, {}, { inputs: ["meta/package.json"] })).toBe("out/pack.d.ts");
    expect(await outFile({ source, opts: { ...opts, outFile: "x.d.ts" } }, { destination: "d" })).toBe("d/x.d.ts");
    expect(await read({ source, opts }, { destination: "console" })).toMatchObject({ toConsole: true, write: false });
    expect(await read({ source, opts: { moduleName: "a", globalName: "A" } }, {}, { moduleName: "b" })).toMatchObject({
      moduleName: "b",
      globalName: "A",
    });
  });

  test("it is JSON with comments and a byte-order mark, or a module", async () => {
    const read = reader();
    const json = `\uFEFF// A comment.\n{ "source": { /* another */ "include": ["src/a.js"] } }`;
    const body = `{ source: { include: ["src"], includePattern: /a\\.js$/g } }`;
    expect((await read(json, {}, {}, ".jsdocrc")).inputs).toEqual(["a.js"]);
    expect((await read(`module.exports = ${body};`, {}, {}, "conf.js")).inputs).toEqual(["a.js"]);
    expect((await read(`export default ${body};`, {}, {}, "conf.js")).inputs).toEqual(["a.js"]);
  });

  test("a wrong one is named with its fault", async () => {
    const read = reader();
    await expect(read('{\n  "source": {,\n}')).rejects.toThrow(/conf\/jsdoc.json:2:14: not valid JSON/);
    await expect(read({ source: { includePattern: "(" } })).rejects.toThrow(
      /"source.includePattern" must be a regular/,
    );
    await expect(read({ source: { include: ["nowhere"] } })).rejects.toThrow(/no source file or folder "nowhere"/);
    await expect(read({ source }, { access: ["secret"] })).rejects.toThrow(/not "secret"/);
    await expect(read("throw new Error('no');", {}, {}, "conf.js")).rejects.toThrow("conf.js cannot be loaded: no");
    await expect(read(undefined, { configure: "absent.json" })).rejects.toThrow(/no file absent.json/);
  });
});

const LIBRARY = {
  ...COMMONJS,
  "tools/tags.js": `
    require("jsdoc/env");
    exports.defineTags = (dictionary) => {
      dictionary.defineTag("internalConstructor", { onTagged: dictionary.lookUp("class").onTagged });
    };`,
  "Source/Core/Point.js": `
    /** @typedef {object} PointOptions
     * @property {vector} [start] */
    /** @alias Point
     * @constructor
     * @param {PointOptions} [options] */
    function Point(options) {}
    /** @param {(point: Point) => [number, number]} project */
    Point.prototype.map = function (project) {};
    /** Left out. */
    function scratch() {}
    export default Point;`,
  "Source/Core/defined.js": "export default function defined(value) { return value != null; }",
  "Source/Core/defined.d.ts": "export default function defined<T>(value: T): value is NonNullable<T>;",
  "Source/Scene/camera.js": `
    /** @internalConstructor
     * @param {Point} position */
    function camera(position) {}
    export default camera;`,
  "Source/Workers/worker.js": "this does not parse",
  "Source/Scene/_draft.js": "nor does this",
};

function confWith(template, plugin) {
  return JSON.stringify({
    source: { include: ["Source"], exclude: ["Source/Workers"], excludePattern: "(^|\\/|\\\\)_" },
    plugins: ["./tools/tags", "plugins/markdown", plugin],
    opts: { template, destination: "types", outFile: "Lib.d.ts", recurse: true, typedefs: "interface" },
  });
}

test("a config for tsd-jsdoc gives one importable file, by the command and as a template of JSDoc 3 and 4", async () => {
  const cwd = project({
    ...LIBRARY,
    "doclet-dts.config.json": '{ "names": { "vector": "[number, number]" } }',
    "old.json": confWith("tsd-jsdoc/dist", "tsd-jsdoc/dist/plugin"),
    "new.json": confWith("node_modules/doclet-dts/jsdoc", "node_modules/doclet-dts/jsdoc/plugin"),
    "broken.js": "function (",
    "types/Lib.d.ts": "declare class WrittenByTsdJsdoc {}",
  });
  const { status, stderr } = await cli(cwd, ["-c", "old.json"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/1 documented symbol .*scratch[^]*--documented/)]);
  expect(stderr).not.toContain("warning ");
  const use = `
    import { camera, defined, Point, type PointOptions } from "./types/Lib.js";
    declare module "./types/Lib.js" { interface PointOptions { added?: string } }
    const options: PointOptions = { start: [1, 2], added: "yes" };
    new camera(new Point(options));
    equal<Parameters<Point["map"]>, [project: (point: Point) => [number, number]]>();
    declare const maybe: string | undefined;
    if (defined(maybe)) exact<string>()(maybe);`;
  expect(await compile(cwd, { "use.ts": use })).toBe("");

  mkdirSync(join(cwd, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/doclet-dts"), "junction");
  const jsdoc = (name, ...args) => run(process.execPath, [join(ROOT, "node_modules", name, "jsdoc.js"), ...args], cwd);
  for (const name of ["jsdoc", "jsdoc3"]) {
    const result = await jsdoc(name, "-c", "new.json", "-d", name);
    expect(result.status, result.stderr).toBe(0);
    expect(read(cwd, `${name}/Lib.d.ts`)).toBe(read(cwd, "types/Lib.d.ts").replaceAll('"types/', `"${name}/`));
  }

  const [failed, explained] = await Promise.all([
    jsdoc("jsdoc", "-c", "new.json", "-d", "failed", "broken.js"),
    jsdoc("jsdoc", "-c", "new.json", "-X"),
  ]);
  expect([failed.status, existsSync(join(cwd, "failed"))]).toEqual([1, false]);
  expect(explained.stdout).toContain('"Point#map"');
});

test("--documented makes one module of scripts that a build step joins", async () => {
  const cwd = project({
    ...COMMONJS,
    "src/a.js": "/** A base. */\nclass Base { /** @returns {string} */ name() {} }\nvar scratch = 1;",
    "src/b.js": "/** A child. */\nclass Child extends Base {}\n/** The first. */\nvar first = new Child();",
  });
  const { status, stderr } = await cli(cwd, ["-r", "src", "-d", "types", "-t", "tsd-jsdoc/dist", "--documented"]);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("note")]);
  expect((await cli(cwd, ["src", "-d", "plain"])).stderr).toMatch(/2 sources are scripts[^]*--documented/);
  const use = `
    import * as lib from "./types/types.js";
    exact<string>()(lib.first.name());
    equal<Exclude<keyof typeof lib, "default">, "Base" | "Child" | "first">();`;
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test("-a, -p, -e and -d console work as in JSDoc", async () => {
  const source = `
    /** Café. @public */
    export class Shop {
      /** @public */ open() {}
      /** @protected */ count() {}
      /** @private */ hide() {}
      /** @ignore */ skip() {}
      /** Plain. */ plain() {}
    }`;
  const cwd = project({ "src/a.js": Buffer.from(source, "latin1") });
  const members = async (...flags) => {
    const { stdout } = await cli(cwd, ["src", "-d", "console", "-e", "latin1", "--no-verify", ...flags]);
    expect(stdout).toContain("Café");
    return stdout.match(/\w+(?=\(\): void)/g);
  };
  const lists = await Promise.all([members("-p"), members("-a", "public", "-a", "undefined")]);
  expect(lists).toEqual([
    ["open", "count", "hide", "plain"],
    ["open", "plain"],
  ]);
  expect(existsSync(join(cwd, "console"))).toBe(false);
});

test("init takes the config by -c, and its opts may hold the options that correct the output", async () => {
  const conf = { source: { include: ["src"] }, opts: { destination: "types", ambient: true, hide: ["_*"] } };
  const cwd = project({
    "package.json": '{ "name": "sample", "version": "1.0.0", "type": "module", "main": "src/a.js" }',
    "conf.json": JSON.stringify(conf),
    "src/a.js": "export class Box { size = 1; _own = 2; }",
  });
  expect((await cli(cwd, ["init", "-c", "conf.json"])).status).toBe(0);
  const [, ...args] = JSON.parse(read(cwd, "package.json")).scripts.prepack.split(" ");
  expect((await cli(cwd, args)).status).toBe(0);
  expect(await compile(cwd, { "use.ts": 'equal<keyof Box, "size">();' })).toBe("");
});
