// Files as people save them, in trees as they are.
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { findInputs } from "../build/config/inputs.js";
import { build, UsageError } from "../build/index.js";
import { absolute } from "../build/project/paths.js";
import { brief, compile, consume, project } from "./support/project.js";

const CLEAN = `/**
 * Größe – “groß”, 5 €.
 * @class
 * @param {string|
 *   number} größe The size.
 */
export function Maß(größe) {}

/**
 * @function grow
 * @memberof Maß#
 * @param {Missing} by
 */
`;

const utf16le = (text) => Buffer.from(text, "utf16le");

function link(cwd, path, target) {
  mkdirSync(dirname(join(cwd, path)), { recursive: true });
  symlinkSync(target, join(cwd, path));
}

describe("text", () => {
  test("every way to save a file gives the same declarations, and the same places", async () => {
    let count = 0;
    const variants = {
      clean: CLEAN,
      bom: `\ufeff${CLEAN}`,
      crlf: CLEAN.replaceAll("\n", "\r\n"),
      cr: CLEAN.replaceAll("\n", "\r"),
      mixed: CLEAN.replaceAll("\n", () => ["\r\n", "\n", "\r"][count++ % 3]),
      le: utf16le(`\ufeff${CLEAN}`),
      be: utf16le(`\ufeff${CLEAN}`).swap16(),
      shebang: `#!/usr/bin/env node\n${CLEAN}`,
      tabs: CLEAN.replace(/^ \* /gm, "\t*\t").replace(/(@\w+|\}) /g, "$1\t"),
      nbsp: CLEAN.replace(/^ \* /gm, "\u00a0*\u00a0").replace(/(@\w+|\}) /g, "$1\u00a0"),
      capitals: CLEAN.replaceAll("@param", "@Param").replace("@memberof", "@memberOf"),
      starless: CLEAN.replace(/^ \* /gm, "   "),
    };
    const sources = Object.entries(variants).map(([name, bytes]) => [`src/${name}.js`, bytes]);
    const cwd = project({ ...Object.fromEntries(sources), "src/empty.js": "" });
    const { files, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types" });

    const textOf = (name) => files.find(({ path }) => path === `types/${name}.d.ts`).text.replace(/.*\n/, "");
    expect(textOf("clean")).toContain("Größe – “groß”, 5 €.");
    for (const name of Object.keys(variants)) {
      expect(textOf(name), name).toBe(textOf("clean"));
      const places = diagnostics
        .filter(({ file }) => file === `src/${name}.js`)
        .map(({ line, column }) => [line, column]);
      expect(places, name).toEqual([[name === "shebang" ? 13 : 12, 12]]);
    }
    const use = `import { Maß } from "./types/be.js"; import "./types/empty.js";
      equal<ConstructorParameters<typeof Maß>, [größe: string | number]>(); new Maß(1).grow(2);`;
    expect(await compile(cwd, { "use.ts": use })).toBe("");
  });

  test("package.json and tsconfig are decoded too", async () => {
    const paths = '{ "compilerOptions": { "paths": { "~/*": ["./src/größe/*"] } } }';
    const { text } = await consume(
      {
        "package.json": '\ufeff{\r\n"type": "module", "imports": { "#b": "./src/größe/b.js" } }',
        "jsconfig.json": utf16le(`\ufeff${paths}`),
        "src/a.js": 'export { 名前 } from "~/b.js";\nexport { 名前 as имя } from "#b";',
        "src/größe/b.js": "/** @type {string} */\nexport let 名前;",
      },
      'import { 名前, имя } from "./types/a.js"; exact<string>()(名前); exact<string>()(имя);',
    );
    expect(text).not.toContain("#b");
  });

  test("a damaged package.json is an error", async () => {
    const cwd = project({ "package.json": '{ "type": "module", }', "src/a.js": "export const a = 1;" });
    const { ok, diagnostics } = await build({ cwd, inputs: ["src"], write: false, verify: false, config: false });
    expect([ok, diagnostics.map(brief)]).toEqual([false, ["unreadable-manifest"]]);
  });

  test("stars that decorate are dropped, and stars that are text are kept", async () => {
    const source = `/**********\n * Ruled.\n **********/\nexport const a = 1;
      /**\n  Starless.\n  * one\n  **two**\n*/\nexport const b = 1;`;
    const { text } = await consume({ "src/a.js": source }, {});
    expect(text).toContain("/** Ruled. */");
    expect(text).toContain(" * Starless.\n * * one\n * **two**\n");
  });
});

describe("inputs", () => {
  const found = (cwd, ...inputs) =>
    findInputs(inputs, absolute(cwd), absolute(cwd, "src/types")).files.map((file) =>
      posix.relative(absolute(cwd), file),
    );

  test("a path that exists is a path, also at the start of a glob", () => {
    const odd = "é (v2) [id] {a,b}";
    const cwd = project({ [`${odd}/[a].js`]: "", [`${odd}/a.js`]: "", [`${odd}/deep/b.js`]: "", "!x/c.js": "" });
    expect(found(cwd, `${odd}/[a].js`)).toEqual([`${odd}/[a].js`]);
    expect(found(cwd, odd, `!${odd}/[a].js`)).toEqual([`${odd}/a.js`, `${odd}/deep/b.js`]);
    expect(found(cwd, `${odd}/*/*.js`)).toEqual([`${odd}/deep/b.js`]);
    expect(found(cwd, "!x")).toEqual(["!x/c.js"]);
  });

  test("backslashes separate folders", () => {
    const cwd = project({ "src/a.js": "", "src/deep/b.js": "", "src/deep/b.test.js": "" });
    expect(found(cwd, ".\\src\\a.js")).toEqual(["src/a.js"]);
    expect(found(cwd, "src\\deep\\", "!**\\*.test.js")).toEqual(["src/deep/b.js"]);
    expect(found(cwd, "src\\**\\*.js", "!src\\deep")).toEqual(["src/a.js"]);
  });

  test.each(["src", "src/**/*"])("%s leaves out dependencies, the output and what we generated", (input) => {
    const cwd = project({
      "src/a.js": "",
      "src/a.d.ts": "// Generated by doclet-dts. Do not edit.\n",
      "src/node_modules/x/index.js": "",
      "src/types/old.d.ts": "",
      "src/.cache/b.js": "",
      "src/folder.js/notes.txt": "",
    });
    expect(found(cwd, input)).toEqual(["src/a.js"]);
    expect(found(cwd, "src/node_modules/x/*.js")).toEqual(["src/node_modules/x/index.js"]);
  });

  test.each(["src", "src/**/*.js"])("%s follows links, and finds each file once", (input) => {
    const cwd = project({ "src/real/a.js": "", "spare/b.js": "", "unrelated.js": "" });
    const links = {
      alias: "real",
      "real/up": "..",
      top: "..",
      spare: "../spare",
      "self.js": "self.js",
      "broken.js": "gone",
    };
    for (const [path, target] of Object.entries(links)) link(cwd, `src/${path}`, target);
    link(cwd, "spare/back", "../src");
    expect(found(cwd, input)).toEqual(["src/real/a.js", "src/spare/b.js"]);
  });

  const CLUTTERED = Object.fromEntries(
    [
      ["index.js", "lib/test.js", "lib/build/plan.js", "lib/app.config.js", "lib/spec/rules.js"],
      ["test.js", "test/a.js", "lib/a.test.js", "lib/__mocks__/a.js", "lib/tests/a.js", "lib/a_test.js"],
      ["eslint.config.js", "Gruntfile.js", "webpack.prod.js", "lib/jest.config.js", "examples/a.js"],
      ["dist/a.js", "coverage/a.js", "lib/a.min.js", "lib/old.d.ts", "lib/old.d.ts.map"],
      ["keys.local.js", "lib/made/a.js", "lib/made/b.local.js", "lib/kept.local.js", "lib/draft.js"],
    ]
      .flat()
      .map((file) => [file, ""]),
  );
  const IGNORES = { ".gitignore": "*.local.js\r\nmade/\r\n", "lib/.gitignore": "/draft.js\n!kept.local.js\n" };

  test.each([".", "**/*"])("%s takes no tests, tool configs, build output or ignored files", (input) => {
    expect(found(project({ ...CLUTTERED, ...IGNORES }), input)).toEqual([
      "index.js",
      "lib/app.config.js",
      "lib/build/plan.js",
      "lib/kept.local.js",
      "lib/spec/rules.js",
      "lib/test.js",
    ]);
  });

  test.each([
    ["keys.local.js", ["keys.local.js"]],
    ["lib/made", ["lib/made/a.js", "lib/made/b.local.js"]],
    ["*.local.js", ["keys.local.js"]],
    ["{test,dist}/*.js", ["dist/a.js", "test/a.js"]],
    ["**/*.test.js", ["lib/a.test.js"]],
    ["*/__mocks__/*", ["lib/__mocks__/a.js"]],
  ])("%s names what a folder would pass over", (input, files) => {
    expect(found(project({ ...CLUTTERED, ...IGNORES }), input)).toEqual(files);
  });

  test("a test that is imported, or is an entry, is an input, and a test under another name is not", async () => {
    const cwd = project({
      "package.json": '{ "type": "module", "exports": { "./test": "./src/test/index.js" } }',
      "src/index.js": 'import "./tests/shapes.js";\n/** @type {Response | Shape} */\nexport let got;',
      "src/tests/shapes.js": "/** @typedef {1} Shape */\nexport {};",
      "src/test/index.js": "export const helper = 1;",
      "src/hit-test.js": "export const hits = 1;",
      "src/index-test.js": 'import "./index.js";\nclass Response {}',
    });
    const { files, diagnostics } = await build({ cwd, inputs: ["src"] });
    expect(diagnostics).toEqual([]);
    expect(files.map(({ path }) => path).sort()).toEqual(
      ["hit-test", "index", "test/index", "tests/shapes"].map((name) => `types/${name}.d.ts`),
    );
    const use = 'import { got } from "./types/index.js"; exact<Response | 1>()(got);';
    expect(await compile(cwd, { "use.ts": use })).toBe("");
  });

  test.each(["gone", "gone/*.js", "package.json/*.js", "package.json/a.js"])("%s names nothing", (input) => {
    expect(() => found(project({}), input)).toThrow(UsageError);
  });
});

describe("trees", () => {
  test("a module is one module through any link, and imports from where it really is", async () => {
    const cwd = project({
      "src/real/box.js": "export class Box { #secret; }",
      "src/a.js": 'export { Box } from "./alias/box.js";\nexport * from "./loop/loop/a.js";',
      "spare/linked.js": 'export { near } from "./near.js";',
      "spare/near.js": "/** @type {string} */\nexport let near;",
    });
    link(cwd, "src/alias", "real");
    link(cwd, "src/loop", ".");
    link(cwd, "src/linked.js", "../spare/linked.js");
    const { files, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "out\\types" });
    expect(diagnostics).toEqual([]);
    expect(files.map(({ path }) => path).sort()).toEqual(
      ["_parent/spare/near", "a", "linked", "real/box"].map((name) => `out/types/${name}.d.ts`),
    );
    const use = `import { Box } from "./out/types/a.js"; import { Box as Real } from "./out/types/real/box.js";
      import { near } from "./out/types/linked.js"; const box: Real = new Box(); exact<string>()(near);`;
    expect(await compile(cwd, { "use.ts": use }, { folder: "out" })).toBe("");
  });

  test("the folders on the way to a linked source stay out of the output", async () => {
    const elsewhere = project({
      "account/shared.js": 'export { Helper } from "./parts/helper.js";',
      "account/parts/helper.js": 'export { Helper } from "../class.js";',
      "account/class.js": "export class Helper { size = 1; }",
    });
    const cwd = project({ "src/index.js": 'export * from "./shared.js";' });
    link(cwd, "src/shared.js", join(elsewhere, "account/shared.js"));
    const { files } = await build({ cwd, inputs: ["src"] });
    expect(JSON.stringify(files)).not.toMatch(/account|doclet-dts-test/);
    const use = 'import { Helper } from "./types/index.js"; exact<number>()(new Helper().size);';
    expect(await compile(cwd, { "use.ts": use })).toBe("");
  });

  test("a workspace package stays an import", async () => {
    const cwd = project({
      "packages/a/package.json": '{ "name": "@w/a", "type": "module" }',
      "packages/a/src/a.js": '/** @type {import("@w/b").B} */\nexport let a;',
      "packages/b/package.json": '{ "name": "@w/b", "type": "module", "types": "b.d.ts" }',
      "packages/b/b.d.ts": "export type B = 'b';",
    });
    link(cwd, "node_modules/@w/b", "../../packages/b");
    const { files, diagnostics } = await build({ cwd: join(cwd, "packages/a"), inputs: ["src"], outDir: "types" });
    expect([files.map(({ path }) => path), diagnostics]).toEqual([["types/a.d.ts"], []]);
    rmSync(join(cwd, "packages/a/src"), { recursive: true });
    const use = 'import { a } from "./packages/a/types/a.js"; exact<"b">()(a);';
    expect(await compile(cwd, { "use.ts": use }, { folder: "packages/a/types" })).toBe("");
  });

  test("nothing that a source imports or a comment names leaves the output folder", async () => {
    const cwd = project({
      "far.js": "export class Far {}",
      "pkg/src/a.js": `/** @module ../../escaped */
        export { Far } from "../../far.js";
        /** @alias module:../../../escaped.b */
        export const b = 1;`,
    });
    const { files } = await build({ cwd, inputs: ["pkg/src"], outDir: "pkg/types" });
    expect(files.map(({ path }) => path).sort()).toEqual(["pkg/types/_parent/_parent/far.d.ts", "pkg/types/a.d.ts"]);
  });

  test("two inputs with one output are an error that names both", async () => {
    const cwd = project({ "src/a.js": "export const a = 1;", "src/a.jsx": "export const b = 1;" });
    const { diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types" });
    expect(diagnostics).toMatchObject([
      { code: "output-collision", file: "src/a.jsx", message: expect.stringContaining("a.js ") },
    ]);
    expect(existsSync(join(cwd, "types"))).toBe(false);
  });
});

test("an entry's imports are declared where its types need them, and give way to the output that package.json names", async () => {
  const exports = { types: "./types/index.d.ts", default: "./src/main.js" };
  const cwd = project({
    "package.json": JSON.stringify({ name: "sample", type: "module", exports }),
    "src/main.js": 'import "./effect.js";\nexport { inner } from "./index.js";',
    "src/index.js": "export const inner = 1;",
    "src/effect.js": "export const effect = 1;",
    "src/unused.js": "export const unused = 1;",
  });
  const { files } = await build({ cwd });
  expect(files.map(({ path }) => path).sort()).toEqual(["types/index.d.ts", "types/index_1.d.ts"]);
  expect(await compile(cwd, { "use.ts": 'import { inner } from "sample"; exact<1>()(inner);' })).toBe("");
});

test("in a bundle, a bare name resolves among the files that the entry imports", async () => {
  await consume(
    {
      "src/a.js": 'import "./b.js";\n/** @type {Size} */\nexport let size;',
      "src/b.js": "/** @typedef {1 | 2} Size */\nexport {};",
    },
    'import { size } from "./types/all.js"; exact<1 | 2>()(size);',
    { inputs: ["src/a.js"], outFile: "types/all.d.ts" },
  );
});
