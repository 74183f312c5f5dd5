// After `init`, the tarball holds the right types, or the author is told why not.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planInit } from "../dist/init/index.js";
import { expectConsumersCompile } from "./packing/checkers.js";
import { publish } from "./packing/publish.js";
import { cli, project } from "./support/project.js";

const exporting = (name) => `/** @type {number} */\nexport const ${name} = 1;`;
const ESM = { name: "gauge", version: "1.0.0", type: "module" };

async function init(manifest, files) {
  const cwd = project({ "package.json": JSON.stringify({ ...ESM, ...manifest }), ...files });
  const { path, after, notes } = await planInit({ cwd });
  writeFileSync(path, after);
  expect((await planInit({ cwd })).after).toBe(after);
  return { cwd, fields: JSON.parse(after), notes: notes.join("\n") };
}

const NAMESAKE = {
  "src/index.js": `export * from "./gauge.js";\n${exporting("all")}`,
  "src/gauge.js": exporting("one"),
};
const BUILT = { "dist/gauge.js": "const one = 1, all = 1;\nexport { all, one };" };

test.each([
  ["its exports", BUILT],
  [
    "its source map",
    { ...BUILT, "dist/gauge.js.map": '{ "version": 3, "sources": ["../src/gauge.js", "../src/index.js"] }' },
  ],
  ["Vite's config", { "vite.config.js": 'export default { build: { lib: { entry: "src/index.js" } } };' }],
  ["Rollup's config", { "rollup.config.js": 'export default { input: "./src/index.js" };' }],
])("a built entry that has another source's name is traced by %s", async (_, files) => {
  const { fields } = await init({ exports: "./dist/gauge.js" }, { ...NAMESAKE, ...files });
  expect(fields.types).toBe("./types/index.d.ts");
});

test("where nothing tells which source is the entry, init asks", async () => {
  const cwd = project({ "package.json": JSON.stringify({ ...ESM, exports: "./dist/gauge.js" }), ...NAMESAKE });
  const { status, stderr } = await cli(cwd, ["init"]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/src\/gauge\.js.*src\/index\.js|src\/index\.js.*src\/gauge\.js/s),
  ]);
});

const ENTRY = { "src/index.js": exporting("size") };
const PLAIN = { type: "module", exports: "./src/index.js", files: ["src"] };

test.each([
  [
    "a prepare script that empties the output folder",
    { prepare: `node -e "fs.rmSync('types', { recursive: true, force: true })"` },
  ],
  ["a prepack script that ends in a comment", { prepack: "node -e 0 # nothing to build yet" }],
])("the declarations are packed in spite of %s", async (_, scripts) => {
  const { files } = await publish({ ...PLAIN, scripts }, ENTRY, { esmOnly: true });
  expect(files).toContain("types/index.d.ts");
});

test("a glob in .gitignore that covers the declarations is reported", async () => {
  const { notes } = await init({ exports: "./src/index.js" }, { ...ENTRY, ".gitignore": "types/**/*.d.ts" });
  expect(notes).toContain("npm will leave types/index.d.ts out");
});

test("a types path is never written where a shell would run it", async () => {
  const manifest = { ...ESM, main: "src/index.js", types: "./t$(touch MARK)/index.d.ts" };
  const cwd = project({
    "package.json": JSON.stringify(manifest),
    "doclet-dts.config.json": '{ "inputs": ["src"] }',
    ...ENTRY,
  });
  const { status, stderr } = await cli(cwd, ["init"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot stand in a script")]);
  expect(existsSync(join(cwd, "MARK"))).toBe(false);
});

test("Yarn gets a prepack script, since it runs no prepare", async () => {
  const manifest = { ...PLAIN, scripts: { prepare: "doclet-dts" } };
  expect((await init(manifest, ENTRY)).fields.scripts).toEqual({ prepare: "doclet-dts" });
  expect((await init({ ...manifest, packageManager: "yarn@4.0.0" }, ENTRY)).fields.scripts.prepack).toBe("doclet-dts");
});

test("under pnpm, the types go with the entries of publishConfig", async () => {
  const manifest = { exports: "./src/index.js", publishConfig: { exports: "./dist/index.js" } };
  const { fields } = await init(manifest, { ...ENTRY, "pnpm-lock.yaml": "" });
  expect(fields.exports).toBe("./src/index.js");
  expect(fields.publishConfig.exports["."]).toEqual({ types: "./types/index.d.ts", default: "./dist/index.js" });
});

test("deep imports of a package with no exports have types", async () => {
  const { consumer } = await publish(
    { main: "lib/index.js", files: ["lib"] },
    {
      "lib/index.js": "exports.units = require('./units');",
      "lib/units.js": "/** @type {string} */\nexports.unit = 'px';",
    },
    { esmOnly: false },
  );
  await expectConsumersCompile(consumer, {
    "use.cts":
      'import { unit } from "shapes/lib/units";\nunit satisfies string;\n// @ts-expect-error\nunit satisfies number;',
  });
});
