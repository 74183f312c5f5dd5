import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planInit } from "../build/init/index.js";
import { build } from "../build/index.js";
import { packedIn } from "../build/package/packlist.js";
import { cli, compile, project } from "./support/project.js";

const SOURCE = "/** @type {number} */\nexport const size = 1;";

/** Runs init twice, and gives what the first run made. The second must change nothing. */
async function init(manifest, files, options) {
  const texts = Array.isArray(files) ? Object.fromEntries(files.map((file) => [file, SOURCE])) : files;
  const written =
    typeof manifest === "string" || Buffer.isBuffer(manifest) ? manifest : JSON.stringify(manifest, undefined, 2);
  const cwd = project({ "package.json": written, ...texts });
  const { path, after, bytes, notes } = await planInit({ cwd, ...options });
  writeFileSync(path, bytes);
  expect((await planInit({ cwd })).bytes).toEqual(bytes);
  return { cwd, bytes, text: bytes.toString(), fields: JSON.parse(after), notes: notes.join("\n") };
}

const typed = (types, script) => ({ types: `./types/${types}`, default: `./${script}` });

test.each([
  ["a string", "./src/a.js", ["src/a.js"], { ".": typed("a.d.ts", "src/a.js") }],
  [
    "a source for each format",
    { import: "./a.mjs", require: "./a.cjs" },
    ["a.mjs", "a.cjs"],
    { import: typed("a.d.mts", "a.mjs"), require: typed("a.d.cts", "a.cjs") },
  ],
  [
    "one types condition that cannot serve both formats",
    { types: "./types/a.d.ts", import: "./src/a.js", require: "./dist/a.cjs" },
    ["src/a.js"],
    { import: typed("a.d.mts", "src/a.js"), require: typed("a.d.cts", "dist/a.cjs") },
  ],
  [
    "a types condition that comes last",
    { default: "./a.js", types: "./dts/main.d.ts" },
    ["a.js"],
    { types: "./dts/main.d.ts", default: "./a.js" },
  ],
  [
    "a types condition in the wrong format",
    { types: "./types/a.d.ts", default: "./a.cjs" },
    ["a.cjs"],
    typed("a.d.cts", "a.cjs"),
  ],
  [
    "a plain .d.ts beside a .d.cts",
    { import: typed("a.d.ts", "src/a.js"), require: typed("a.d.cts", "dist/a.cjs") },
    ["src/a.js"],
    { import: typed("a.d.ts", "src/a.js"), require: typed("a.d.cts", "dist/a.cjs") },
  ],
  ["a null branch", { node: "./a.js", default: null }, ["a.js"], { node: typed("a.d.ts", "a.js"), default: null }],
  [
    "a fallback array",
    { ".": [{ import: "./a.js" }, "./a.js"] },
    ["a.js"],
    { ".": { types: "./types/a.d.ts", default: [{ import: "./a.js" }, "./a.js"] } },
  ],
  [
    "types for old compilers",
    { "types@<5": "./old.d.ts", default: "./a.js" },
    ["a.js"],
    { "types@<5": "./old.d.ts", ...typed("a.d.ts", "a.js") },
  ],
  [
    "built wildcards",
    { "./icons/*": { import: "./dist/esm/icons/*.mjs", require: "./dist/cjs/icons/*.cjs" }, "./a.css": "./a.css" },
    ["src/icons/sun.js"],
    {
      "./icons/*": {
        import: typed("icons/*.d.mts", "dist/esm/icons/*.mjs"),
        require: typed("icons/*.d.cts", "dist/cjs/icons/*.cjs"),
      },
      "./a.css": "./a.css",
    },
  ],
])("conditions for %s", async (_title, exports, files, expected) => {
  const { fields } = await init({ type: "module", exports }, files);
  expect(JSON.stringify(fields.exports)).toBe(JSON.stringify(expected));
});

test("the mark, tabs, line ends, blank lines, spellings and one-line containers stay as they were", async () => {
  const lines = (...texts) => `\ufeff${texts.join("\r\n")}`;
  const { text } = await init(
    lines(
      "{",
      '\t"name": "caf\\u00e9",',
      "",
      '\t"main": "a.js",',
      '\t"files": [ "a.js" ],',
      '\t"scripts": {',
      '\t\t"test": "x"',
      "\t},",
      '\t"n": 1.0',
      "}",
    ),
    ["a.js"],
  );
  expect(text).toBe(
    lines(
      "{",
      '\t"name": "caf\\u00e9",',
      "",
      '\t"main": "a.js",',
      '\t"types": "./types/a.d.ts",',
      '\t"files": [ "a.js", "types" ],',
      '\t"scripts": {',
      '\t\t"test": "x",',
      '\t\t"prepack": "doclet-dts"',
      "\t},",
      '\t"n": 1.0',
      "}",
    ),
  );
  expect((await init('{"main":"a.js"}', ["a.js"])).text).toBe(
    '{"main":"a.js","types":"./types/a.d.ts","scripts":{"prepack":"doclet-dts"}}',
  );
});

test.each([
  [{ prepack: "npm run build" }, "npm run build && doclet-dts"],
  [{ prepack: "doclet-dts --check" }, "doclet-dts --check && doclet-dts"],
  [{ prepack: "npx doclet-dts --strict" }, "npx doclet-dts --strict"],
  [{ prepack: "npm run build", build: "run-s build:*", "build:types": "doclet-dts" }, "npm run build"],
  [{ prepack: "npm run prepack" }, "npm run prepack && doclet-dts"],
])("the scripts %j", async (scripts, prepack) => {
  expect((await init({ scripts }, ["index.js"])).fields.scripts).toEqual({ ...scripts, prepack });
});

test("files gains only what it lacks, and is never made, which would drop the sources", async () => {
  const filesOf = async (manifest) => (await init({ main: "src/a.js", ...manifest }, ["src/a.js"])).fields.files;
  expect(await filesOf({ files: ["src", "./types/"] })).toEqual(["src", "./types/"]);
  expect(await filesOf({ files: ["src"], types: "a.d.ts" })).toEqual(["src", "types", "a.d.ts"]);
  expect(await filesOf({ files: ["src/*.js"], types: "src/a.d.ts" })).toEqual(["src/*.js", "src/*.d.ts"]);
  const { fields, notes } = await init({}, { "index.js": SOURCE, ".gitignore": "types/\n" });
  expect(fields.files).toBeUndefined();
  expect(notes).toContain("npm will leave types/index.d.ts out");
});

test("for built entries the sources are guessed and recorded, and the folder of types is kept", async () => {
  const { fields, notes } = await init({ main: "dist/index.umd.js", types: "dist/lib.d.ts" }, [
    "src/index.js",
    "src/a.test.js",
  ]);
  expect(fields["doclet-dts"]).toEqual({
    inputs: ["src"],
    entries: ["src/index.js"],
    outDir: "dist",
  });
  expect(fields.types).toBe("./dist/index.d.ts");
  expect(notes).toContain("src was taken for their sources");
});

test("inputs and flags are recorded, so that the bare command repeats them", async () => {
  const options = { inputs: ["code/a.js"], outFile: "index.d.ts" };
  const manifest = { exports: { import: "./dist/x.mjs", require: "./dist/x.js" }, files: ["dist"] };
  const { fields } = await init(manifest, ["code/a.js"], options);
  expect(fields["doclet-dts"]).toEqual({ ...options, formats: ["esm", "cjs"] });
  expect(fields.exports.import.types).toBe("./index.d.mts");
  expect(fields.types).toBe("./index.d.cts");
  expect(fields.files).toEqual(["dist", "index.d.mts", "index.d.cts"]);
});

test("a config file is followed, and never edited", async () => {
  const manifest = { exports: { import: "./dist/a.mjs", require: "./dist/a.js" } };
  const files = { "src/a.js": SOURCE, "doclet-dts.config.json": '{ "inputs": ["src"], "outDir": "dts" }' };
  const { fields } = await init(manifest, files);
  expect(fields.exports.require.types).toBe("./dts/a.d.cts");
  expect(fields.scripts.prepack).toBe("doclet-dts --formats esm,cjs --entries src/a.js");
  expect(fields["doclet-dts"]).toBeUndefined();
  await expect(init(manifest, files, { maps: true })).rejects.toThrow('Put "maps": true there');
});

test("declarations that are not ours are named before the first build stops at them", async () => {
  const { notes } = await init({ types: "types/index.d.ts" }, { "index.js": SOURCE, "types/index.d.ts": "export {};" });
  expect(notes).toMatch(/types\/index\.d\.ts was not generated.*--force/);
});

test("a manifest in UTF-16 is read, and --dry-run only prints", async () => {
  const before = Buffer.from('\ufeff{\n  "name": "é",\n  "main": "a.js"\n}\n', "utf16le");
  const cwd = project({ "package.json": before, "a.js": SOURCE });
  const added = '+  "types": "./types/a.d.ts",';
  expect(await cli(cwd, ["init", "--dry-run"])).toMatchObject({ status: 0, stdout: expect.stringContaining(added) });
  expect(readFileSync(join(cwd, "package.json"))).toEqual(before);
  expect((await cli(cwd, ["init"])).stdout).toContain(added);
  const after = readFileSync(join(cwd, "package.json")).toString("utf16le");
  expect(after).toMatch(/^\ufeff{\n {2}"name": "é",\n.*\n {2}"types": "\.\/types\/a\.d\.ts"/);
  expect((await cli(cwd, ["init"])).stdout).toContain("nothing was changed");
});

test("named inputs get a note on a script that still builds from a JSDoc config", async () => {
  const scripts = { types: "doclet-dts -c conf.json", docs: "jsdoc -c conf.json" };
  const options = { inputs: ["src"], outFile: "types/types.d.ts" };
  const { notes } = await init({ main: "src/a.js", scripts }, ["src/a.js"], options);
  expect(notes).toContain('The "types" script builds from a JSDoc config');
  expect(notes).not.toContain('"docs"');
});

test("repeated keys, numeric keys and bytes that are not UTF-8 stay, also in a script that is edited", async () => {
  const manifest = (types, command) =>
    Buffer.from(
      `{"//":"one","author":"\xcd\xf5","main":"a.js",${types}"2":0,"1":0,"//":"two","\xe9":1,"\xe8":2,` +
        `"scripts":{"//":"a","prepack":"echo \xd0\xa1\\u00e9${command} # \xc3\xf7","//":"b"}}`,
      "latin1",
    );
  const { bytes } = await init(manifest("", ""), ["a.js"]);
  expect(bytes.toString("latin1")).toBe(manifest('"types":"./types/a.d.ts",', " && doclet-dts").toString("latin1"));
});

/** Sets the package up, builds it, and gives what its tarball would hold. */
async function packed(manifest, files, options) {
  const { cwd, fields } = await init({ type: "module", ...manifest }, files, options);
  expect((await build({ cwd })).diagnostics).toEqual([]);
  return { cwd, files: (await packedIn(cwd, fields)).filter((file) => file !== "package.json").sort() };
}

test.each([[undefined], [{ inputs: ["src"] }]])("only what the entries reach is published (%j)", async (options) => {
  const { cwd, files } = await packed(
    { exports: { ".": "./dist/index.js", "./icons/*": "./dist/icons/*.js" }, files: ["dist"] },
    {
      "src/index.js": 'import "./effect.js";\n/** @type {Size} */\nexport let size;\nexport { Box } from "./box.js";',
      "src/box.js": "export class Box {}",
      "src/shapes.js": "/** @typedef {1 | 2} Size */\nexport {};",
      "src/effect.js": SOURCE,
      "src/admin.js": 'import { Box } from "./box.js";\nBox.prototype.unlock = function () {};',
      "src/icons/sun.js": SOURCE,
      "src/icons/moon.local.js": SOURCE,
      ".gitignore": "*.local.js",
    },
    options,
  );
  expect(files).toEqual(["box", "icons/sun", "index", "shapes"].map((name) => `types/${name}.d.ts`));
  const use = 'import { Box, size } from "./types/index.js"; exact<1 | 2>()(size); equal<keyof Box, never>();';
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test.each([
  ["files", { files: ["lib/index.js", "lib/deep.js"] }, {}],
  [".npmignore", {}, { ".npmignore": "lib/secret.js" }],
])("a file that %s publishes is an entry, and one that it leaves out is not", async (_, manifest, lists) => {
  const sources = { "lib/index.js": SOURCE, "lib/deep.js": SOURCE, "lib/secret.js": SOURCE, ...lists };
  for (const options of [undefined, { inputs: ["lib"] }]) {
    const { files } = await packed({ main: "lib/index.js", ...manifest }, sources, options);
    expect(files).toEqual(["lib/deep.js", "lib/index.js", "types/deep.d.ts", "types/index.d.ts"]);
  }
});

test("files gains the declarations, and nothing that lies among them", async () => {
  const { files } = await packed(
    { main: "dist/p.js", types: "dist/p.d.ts", files: ["dist/p.js", "!dist/b.d.ts"] },
    {
      "src/index.js": 'export * from "./a.js";\nexport * from "./b.js";',
      "src/a.js": SOURCE,
      "src/b.js": "export {};",
      "dist/p.js": SOURCE,
      "dist/p.js.map": "{}",
      "dist/notes.d.ts": "export {};",
    },
    { inputs: ["src/index.js"] },
  );
  expect(files).toEqual(["dist/a.d.ts", "dist/index.d.ts", "dist/p.js"]);
});
