// With no inputs, package.json says what to read and where to write.
import { posix } from "node:path";
import { expect, test } from "vitest";
import { loadSettings } from "../build/config/load.js";
import { build, UsageError } from "../build/index.js";
import { brief, compile, project } from "./support/project.js";

const SOURCE = "/** @type {number} */\nexport const size = 1;";

/** `files` lists sources, or gives each file's text. */
function packageOf(manifest, files) {
  const texts = Array.isArray(files) ? Object.fromEntries(files.map((file) => [file, SOURCE])) : files;
  return project({ "package.json": JSON.stringify({ type: "module", ...manifest }, undefined, 2), ...texts });
}

async function outputsOf(manifest, files, options) {
  const { cwd, outputs } = await loadSettings({ cwd: packageOf(manifest, files), ...options });
  return Object.entries(outputs)
    .map((pair) => pair.map((path) => posix.relative(cwd, path)).join(" > "))
    .sort();
}

test.each([
  ["no main", {}, ["index.js"], ["index.js > types/index.d.ts"]],
  ["a main without extension", { main: "lib/a" }, ["lib/a.js"], ["lib/a.js > types/a.d.ts"]],
  ["a main that is a folder", { main: "./lib/" }, ["lib/index.js"], ["lib/index.js > types/index.d.ts"]],
  ["a main with backslashes", { main: "lib\\a.js" }, ["lib/a.js"], ["lib/a.js > types/a.d.ts"]],
  ["module alone", { module: "src/a.mjs" }, ["src/a.mjs"], ["src/a.mjs > types/a.d.mts"]],
  [
    "a built main beside a module",
    { main: "dist/a.js", module: "src/a.js" },
    ["src/a.js"],
    ["src/a.js > types/a.d.ts"],
  ],
  [
    "a source field",
    { source: "src/a.js", exports: "./out.js", types: "dist/a.d.ts" },
    ["src/a.js", "out.js"],
    ["src/a.js > dist/a.d.ts"],
  ],
  ["typings without extension", { main: "a.js", typings: "dts/b" }, ["a.js"], ["a.js > dts/b.d.ts"]],
  ["a browser map", { main: "a.js", browser: { "./a.js": "./b.js" } }, ["a.js", "b.js"], ["a.js > types/a.d.ts"]],
  ["exports over main", { main: "a.js", exports: "./b.js" }, ["a.js", "b.js"], ["b.js > types/b.d.ts"]],
  [
    "a fallback array",
    { exports: [{ import: "./a.mjs" }, "./a.cjs"] },
    ["a.mjs", "a.cjs"],
    ["a.cjs > types/a.d.cts", "a.mjs > types/a.d.mts"],
  ],
  [
    "nested conditions, assets and null",
    {
      exports: {
        ".": { node: { import: { types: "./dts/n.d.ts", default: "./src/node.js" } }, default: "./src/web.js" },
        "./style.css": "./style.css",
        "./gone": null,
      },
    },
    ["src/node.js", "src/web.js"],
    ["src/node.js > dts/n.d.ts", "src/web.js > dts/web.d.ts"],
  ],
  [
    "one types condition for two platforms",
    { exports: { types: "./types/index.d.ts", browser: "./src/web.js", default: "./src/node.js" } },
    ["src/node.js", "src/web.js"],
    ["src/node.js > types/index.d.ts"],
  ],
  [
    "a wildcard, less its tests and what null hides",
    { exports: { "./*.js": { types: "./t/*.d.ts", default: "./src/*.js" }, "./own/*": null } },
    ["src/a.js", "src/b/c.js", "src/a.test.js", "src/own/d.js"],
    ["src/a.js > t/a.d.ts", "src/b/c.js > t/b/c.d.ts"],
  ],
  [
    "a wildcard for folders",
    { exports: { "./*": "./src/*/index.js" } },
    ["src/a/index.js", "src/a/other.js"],
    ["src/a/index.js > types/a/index.d.ts"],
  ],
  [
    "a wildcard over the whole package, within files",
    { exports: { "./*": "./*" }, files: ["lib", "a.js", "dist"] },
    ["a.js", "lib/b.js", "tool.js", "dist/a.js", "node_modules/x/index.js"],
    ["a.js > types/a.d.ts", "lib/b.js > types/lib/b.d.ts"],
  ],
  [
    "an entry outside the mirrored folder",
    { exports: { ".": { types: "./types/a.d.ts", default: "./src/a.js" }, "./cli": "./cli.js" } },
    ["src/a.js", "cli.js"],
    ["cli.js > types/cli.d.ts", "src/a.js > types/a.d.ts"],
  ],
])("%s", async (_title, manifest, files, expected) => {
  expect(await outputsOf(manifest, files)).toEqual(expected);
});

test("outFile bundles the main entry alone", async () => {
  const cwd = packageOf({ exports: { "./b": "./b.js", ".": "./a.js" } }, ["a.js", "b.js"]);
  expect((await loadSettings({ cwd, outFile: "index.d.ts" })).inputs).toEqual([`${cwd}/a.js`]);
});

test("outDir wins over where package.json points", async () => {
  const manifest = { main: "src/a.js", types: "dts/main.d.ts" };
  expect(await outputsOf(manifest, ["src/a.js"], { outDir: "tmp" })).toEqual(["src/a.js > tmp/a.d.ts"]);
});

test.each([
  ["does not exist", "dist/index.js", {}],
  ["it is in dist/", "dist/index.js", { "dist/index.js": SOURCE }],
  ["it is minified", "index.js", { "index.js": "function f(a){return a};var b=1;".repeat(40) }],
  ["it has a source map", "index.js", { "index.js": `${SOURCE}\n//# sourceMappingURL=index.js.map` }],
  ["a bundler's helpers", "index.js", { "index.js": "var __defProp = Object.defineProperty;" }],
  ["git ignores lib/", "lib/index.js", { "lib/index.js": SOURCE, ".gitignore": "node_modules\n/lib/\n" }],
  ["compiled from src/", "lib/index.js", { "lib/index.js": "exports.__esModule = true;" }],
])("a built entry is a usage error that says how to name the sources: %s", async (cause, main, files) => {
  const error = await build({ cwd: packageOf({ main }, { "src/index.js": SOURCE, ...files }) }).catch((each) => each);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(/^package\.json:3:3: The entry .* built bundle.*"doclet-dts src"/);
  expect(error.message).toContain(cause);
});

test("a documented file in dist, or one with a long line of data, is a source", async () => {
  expect(await outputsOf({ main: "dist/a.js" }, ["dist/a.js"])).toEqual(["dist/a.js > types/a.d.ts"]);
  const data = `export const table = [${"1234, ".repeat(500)}];`;
  expect(await outputsOf({ main: "a.js" }, { "a.js": data })).toEqual(["a.js > types/a.d.ts"]);
});

test("imports are followed, and a file that package.json names and no build writes is reported at its place", async () => {
  const cwd = packageOf(
    {
      types: "old.d.ts",
      exports: { ".": { types: "./index.d.ts", default: "./src/index.js" }, "./extra": "./dist/extra.js" },
    },
    {
      "src/index.js":
        'import { Box } from "./box.js";\n/** @returns {Corner} */\nexport function corner() { return new Box(); }',
      "src/box.js": "/** @typedef {{ x: number }} Corner */\nexport class Box { x = 1; }",
      "src/unused.js": SOURCE,
    },
  );
  const { files, diagnostics } = await build({ cwd });
  expect(files.map(({ path }) => path).sort()).toEqual(["index.d.ts", "types/box.d.ts"]);
  expect(diagnostics.map(brief)).toEqual(["package.json:9 built-entry", "package.json:3 unwritten-types"]);
  expect(await compile(cwd, { "use.ts": 'import { corner } from "./index.js"; exact<number>()(corner().x);' })).toBe(
    "",
  );
});

test("types in both formats for one source make a dual build, and a plain .d.ts stays plain", async () => {
  const cwd = packageOf(
    {
      name: "sample",
      exports: {
        import: { types: "./types/index.d.ts", default: "./src/index.js" },
        require: { types: "./types/index.d.cts", default: "./dist/index.cjs" },
      },
    },
    { "src/index.js": 'export * from "./size.js";', "src/size.js": SOURCE },
  );
  const { files, diagnostics } = await build({ cwd });
  expect(diagnostics).toEqual([]);
  expect(files.map(({ path }) => path).sort()).toEqual(
    ["index.d.cts", "index.d.ts", "size.d.cts", "size.d.ts"].map((name) => `types/${name}`),
  );
  const use = 'import { size } from "sample"; exact<number>()(size);';
  expect(await compile(cwd, { "use.mts": use, "use.cts": use }, { compilerOptions: { module: "node16" } })).toBe("");
});
