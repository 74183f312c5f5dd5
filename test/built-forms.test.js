// The command never guesses what a built file exports, nor publishes an entry that has lost its re-exports.
import { join } from "node:path";
import { rollup } from "rollup";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, compile, project, read } from "./support/project.js";

const SLUG = "/** @param {string} text */\nexport default function slug(text) { return text; }";
const ASSIGNING = { "dist/index.cjs": "function slug(text) { return text; }\nmodule.exports = slug;" };

function dual(files, name = "index") {
  const conditions = {
    import: { types: `./types/${name}.d.mts`, default: `./src/${name}.js` },
    require: { types: `./types/${name}.d.cts`, default: `./dist/${name}.cjs` },
  };
  const exports = { [name === "*" ? "./*" : "."]: conditions };
  return project({ "package.json": JSON.stringify({ name: "slug", type: "module", exports }), ...files });
}

const reportsOf = async (cwd, options) => (await build({ cwd, ...options })).diagnostics.map(brief);

test("a lone default export needs its built file, and one among others does not", async () => {
  expect(await reportsOf(dual({ "src/index.js": SLUG }))).toEqual(["src/index.js:2 unbuilt-script"]);
  expect(await reportsOf(dual({ "src/index.js": SLUG }, "*"))).toEqual(["src/index.js:2 unbuilt-script"]);
  expect(await reportsOf(dual({ "src/index.js": `${SLUG}\nexport const most = 1;` }))).toEqual([]);
  const unpaired = project({ "src/index.js": SLUG, "src/inner.js": SLUG });
  expect(await reportsOf(unpaired, { inputs: ["src"], formats: ["cjs"] })).toEqual([
    "src/index.js:2 unknown-default-form",
  ]);
});

test.each([
  ["auto", "export ="],
  ["named", "export default"],
])("a UMD bundle with %s exports gives %s", async (exports, wanted) => {
  const cwd = dual({ "src/index.js": SLUG });
  const bundle = await rollup({ input: join(cwd, "src/index.js") });
  await bundle.write({ file: join(cwd, "dist/index.cjs"), format: "umd", name: "slug", exports });
  expect(await reportsOf(cwd)).toEqual([]);
  expect(read(cwd, "types/index.d.cts")).toContain(wanted);
});

const OPTIONS = "/** @typedef {{ max: number }} Options */";

test.each([
  [
    "has an export *",
    { "src/index.js": `${SLUG}\nexport * from "./types.js";`, "src/types.js": `${OPTIONS}\nexport {};` },
  ],
  [
    "is hand-written",
    {
      "src/index.js": SLUG,
      "src/index.d.ts": "export default function slug(text: string): string;\nexport interface Options { max: number }",
    },
  ],
  [
    "has values beside a default that is no function of its own",
    {
      "src/index.js": `export { default } from "./slug.js";\n${OPTIONS}\nexport const most = 1;\nexport class Table {}`,
      "src/slug.js": SLUG,
    },
    "exact<1>()(slug.most);\nconst table: slug.Table = new slug.Table();",
  ],
])("a source that %s follows module.exports too", async (_, files, more = "") => {
  const cwd = dual({ ...files, ...ASSIGNING });
  expect(await reportsOf(cwd)).toEqual([]);
  const consumers = {
    "a.cts": `import slug = require("./types/index.cjs");
      exact<string>()(slug("a"));
      const options: slug.Options = { max: 1 };
      // @ts-expect-error
      slug.default("a");\n${more}`,
    "b.mts": 'import slug, { type Options } from "./types/index.mjs";\nexact<string>()(slug("a"));',
  };
  expect(await compile(cwd, consumers)).toBe("");
});

test.each([
  ['export * from "@/colour.js";', "src/index.js:1 unresolved-reexport"],
  ['export { mix } from "./gone.js";', "src/index.js:1 unresolved-reexport"],
  ['export * from "./barrel.js";', "src/barrel.js:1 unresolved-reexport"],
  ['module.exports = require("./gone.js");', "src/index.js:1 unresolved-reexport"],
  ['export * from "listed";', "src/index.js:1 unresolved-reexport"],
  ['export { mix } from "listed";', "src/index.js:1 missing-module"],
  ['export { mix } from "untyped";', "src/index.js:1 missing-module"],
  ['export { default as Button } from "./Button.vue";', "src/index.js:1 missing-module"],
])("an entry with %s gets %s", async (entry, wanted) => {
  const cwd = project({
    "package.json":
      '{ "name": "paint", "type": "module", "exports": "./src/index.js", "dependencies": { "listed": "1" } }',
    "src/index.js": entry,
    "src/barrel.js": 'export * from "./gone.js";',
    "src/Button.vue": "<template />",
    "node_modules/untyped/package.json": "{}",
  });
  expect(await reportsOf(cwd)).toEqual([wanted]);
});

test.each([
  ["@/colour.js", /^If it is an alias/],
  ["#colour", /^Map it to a file under "imports"/],
  ["./colour.js", /^Correct the path/],
  ["@paint/colour", /^Install the package/],
])("the advice on a re-export from %s fits its form", async (specifier, advice) => {
  const cwd = project({ "src/index.js": `export * from "${specifier}";` });
  const { diagnostics } = await build({ cwd, inputs: ["src"], cache: false });
  expect(diagnostics).toMatchObject([{ code: "unresolved-reexport", fix: expect.stringMatching(advice) }]);
});

test("among named inputs, a name from a missing file stays with a warning, and export * from one is an error", async () => {
  const reportsFor = (entry) => reportsOf(project({ "src/index.js": entry }), { inputs: ["src"] });
  expect(await reportsFor('export { mix } from "./gone.js";')).toEqual(["src/index.js:1 missing-module"]);
  expect(await reportsFor('export * from "./gone.js";')).toEqual(["src/index.js:1 unresolved-reexport"]);
});
