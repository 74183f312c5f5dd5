// After `init`, the tarball holds the right types, or the author is told why not.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planInit } from "../build/init/index.js";
import { expectConsumersCompile } from "./packing/checkers.js";
import { publish } from "./packing/publish.js";
import { cli, project, writeFiles } from "./support/project.js";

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
  ["a prepack script that leaves the folder, and then the shell", { prepack: "cd src && exit 0" }],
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

const UNUSUAL = { "src/start.js": NAMESAKE["src/index.js"], "src/gauge.js": NAMESAKE["src/gauge.js"] };

test.each([
  ["its exports", {}, BUILT],
  ["its source map", {}, { "dist/gauge.js.map": '{ "sourceRoot": null, "sources": ["../src/start.js"] }' }],
  ["a bundler's command line", { scripts: { build: "esbuild src/start.js --bundle --outfile=dist/gauge.js" } }, {}],
  [
    "the name of an input",
    {},
    {
      "vite.config.js": 'export default { entry: { gauge: resolve(here, "src", "start.js"), more: "src/gauge.js" } };',
    },
  ],
])("an entry that is not called index is traced by %s", async (_, manifest, files) => {
  const { fields } = await init({ exports: "./dist/gauge.js", ...manifest }, { ...UNUSUAL, ...files });
  expect(fields.types).toBe("./types/start.d.ts");
});

test("a source with the entry's name and its exports is the entry, though the index re-exports it", async () => {
  const { fields } = await init({ exports: "./dist/gauge.js" }, { ...NAMESAKE, "dist/gauge.js": "export let one;" });
  expect(fields.types).toBe("./types/gauge.d.ts");
});

test.each([
  [{ prepare: "git clean -fdx types" }, { prepare: "git clean -fdx types && doclet-dts", prepack: "doclet-dts" }],
  [{ prepare: "npx husky || true" }, { prepare: "npx husky || true", prepack: "doclet-dts" }],
  [{ prepack: "doclet-dts --no-write" }, { prepack: "doclet-dts --no-write && doclet-dts" }],
  [{ prepack: "serve &" }, { prepack: "(serve &) && doclet-dts" }],
])("the scripts %j become %j", async (scripts, wanted) => {
  expect((await init({ ...PLAIN, scripts }, ENTRY)).fields.scripts).toEqual(wanted);
});

test.each([
  ["ignore-scripts is set", {}, { ".npmrc": "ignore-scripts = true" }],
  ["pnpm publishes only out", { publishConfig: { directory: "out" } }, { "pnpm-lock.yaml": "" }],
  ["Consumers can import extra.js", { exports: undefined, main: "src/index.js", files: undefined }, { "extra.js": "" }],
])("the author is told that %s", async (note, manifest, files) => {
  expect((await init({ ...PLAIN, ...manifest }, { ...ENTRY, ...files })).notes).toContain(note);
});

test("Yarn 1 takes nothing from publishConfig", async () => {
  const manifest = { exports: "./src/index.js", publishConfig: { exports: "./dist/index.js" } };
  const { fields } = await init(manifest, { ...ENTRY, "yarn.lock": "# yarn lockfile v1" });
  expect([fields.publishConfig, fields.types]).toEqual([manifest.publishConfig, "./types/index.d.ts"]);
});

test("the .gitignore of a workspace's root is reported too", async () => {
  const root = project({ "package.json": '{ "workspaces": ["parts/*"] }', ".gitignore": "*.d.ts" });
  const cwd = join(root, "parts/gauge");
  writeFiles(cwd, { "package.json": '{ "exports": "./src/index.js" }', ".gitignore": "logs", ...ENTRY });
  expect((await planInit({ cwd })).notes[0]).toContain("because of ../../.gitignore");
});

test("packing fails for a file that only an import brings into the output", async () => {
  const cwd = project({
    "package.json": JSON.stringify({
      ...ESM,
      exports: "./src/index.js",
      types: "types/index.d.ts",
      files: ["src", "types/index.d.ts"],
    }),
    ...NAMESAKE,
  });
  const { status, stderr } = await cli(cwd, [], { npm_lifecycle_event: "prepack" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/error dropped-types: .*types\/gauge\.d\.ts, .*"files"/);
});

test.each([
  ["fails", "doclet-dts src", 1],
  ["fails", "npm run types", 1],
  ["is left to a later step", "doclet-dts src && node copy-types.js", 0],
])("packing with types that lead nowhere %s under %s", async (_, prepack, status) => {
  const exports = { types: "./types/gone.d.ts", default: "./src/index.js" };
  const scripts = { prepack, types: "doclet-dts src" };
  const cwd = project({ "package.json": JSON.stringify({ ...ESM, exports, scripts }), ...ENTRY });
  const result = await cli(cwd, ["src"], { npm_lifecycle_event: "prepack" });
  expect([result.status, result.stderr.includes("error dangling-types")]).toEqual([status, status === 1]);
});

test.each([
  ["beside the entry", { main: "index.js" }, { "index.js": "exports.a = 1;", "gulpfile.js": "(" }, "units"],
  [
    "that is compiled from a source",
    { main: "dist/index.js", files: ["dist"] },
    { "src/index.js": "exports.a = 1;", "dist/index.js": "exports.a = 1;", "dist/units.js": "exports.unit = 'px';" },
    "src/units",
  ],
])("a deep import of a file %s has types", async (_, manifest, files, source) => {
  const units = { [`${source}.js`]: "/** @type {string} */\nexports.unit = 'px';" };
  const { consumer } = await publish(manifest, { ...files, ...units }, { esmOnly: false });
  await expectConsumersCompile(consumer, {
    "use.cts": `import { unit } from "shapes/${source.replace("src", "dist")}";
      unit satisfies string;
      // @ts-expect-error
      unit satisfies number;`,
  });
});

test("under files, .gitignore no longer counts, and an exclusion does", async () => {
  const files = { ...ENTRY, ".gitignore": "types" };
  expect((await init(PLAIN, files)).notes).not.toContain("npm will leave");
  const { notes } = await init({ ...PLAIN, files: ["src", "types", "!**/*.ts"] }, files);
  expect(notes).toContain('types/index.d.ts out of the package, because of "files"');
});

test.each([
  ["node .husky/install.mjs", false],
  ["npm run hooks", false],
  ["cd .. && husky app/.husky", false],
  ['if [ -z "$CI" ]; then pnpm exec lefthook install; fi', false],
  ["command -v husky >/dev/null 2>&1 && husky || true", false],
  [`node -e "if (process.env.CI) { process.exit(0); } process.exit(1)" || husky`, false],
  ["husky && rollup src/hooks/index.js", true],
  [`node -e "fs.rmSync('types'); 0"`, true],
])("a prepare script %s gains the command: %s", async (prepare, gains) => {
  const { fields } = await init({ ...PLAIN, scripts: { prepare, hooks: "simple-git-hooks" } }, ENTRY);
  expect(fields.scripts.prepare).toBe(gains ? `${prepare} && doclet-dts` : prepare);
});

test("the types field describes the entry that needs no platform's condition", async () => {
  const exports = { "react-native": "./src/native.js", default: "./src/index.js" };
  const { fields } = await init({ exports }, { ...ENTRY, "src/native.js": "export const onPhone = 1;" });
  expect(fields.types).toBe("./types/index.d.ts");
});

test("under Yarn 1, .yarnignore counts, and takes the place of .gitignore", async () => {
  const notesWith = async (lists) => {
    const files = { "yarn.lock": "# yarn lockfile v1", "package.json": '{ "exports": "./src/index.js" }' };
    const cwd = project({ ...files, ...ENTRY, ...lists });
    return (await cli(cwd, ["init"], { npm_config_user_agent: "yarn/1.22.22" })).stdout;
  };
  expect(await notesWith({ ".yarnignore": "types" })).toContain("because of .yarnignore");
  expect(await notesWith({ ".yarnignore": "logs", ".gitignore": "types" })).not.toContain("because of");
});
