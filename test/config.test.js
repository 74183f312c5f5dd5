import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCommand } from "../build/cli/arguments.js";
import { FLAGS } from "../build/cli/flags.js";
import { loadSettings } from "../build/config/load.js";
import { SHAPES } from "../build/config/shapes.js";
import { build, UsageError } from "../build/index.js";
import * as api from "../build/index.js";
import { project, read, ROOT, writeFiles } from "./support/project.js";

const SOURCES = { "src/a.js": "export const a = 1;", "lib/b.js": "export const b = 1;" };
const OPTIONS = '{ "inputs": ["src"], "outDir": "é" }';
const flagOf = (key) => key.replace(/[A-Z]/g, "-$&").toLowerCase();

async function faultIn(files, options) {
  const error = await build({ cwd: project({ ...SOURCES, ...files }), ...options }).catch((each) => each);
  expect(error).toBeInstanceOf(UsageError);
  return error.message;
}

test.each([
  ["doclet-dts.config.js", `export default ${OPTIONS};`],
  ["doclet-dts.config.mjs", `export default Promise.resolve(${OPTIONS});`],
  ["doclet-dts.config.cjs", `\ufeffmodule.exports = ${OPTIONS};`],
  ["doclet-dts.config.js", Buffer.from(`\ufeffexport default ${OPTIONS};`, "utf16le")],
  ["doclet-dts.config.json", '\ufeff// Ours\r\n{ "$schema": "x", "inputs": ["src"], "outDir": "é", }'],
  ["doclet-dts.config.json", Buffer.from(`\ufeff${OPTIONS}`, "utf16le").swap16()],
  [
    "package.json",
    Buffer.concat([Buffer.from('{ "author": "é",', "latin1"), Buffer.from(`"doclet-dts": ${OPTIONS} }`)]),
  ],
])("a config in %s is read (%#)", async (name, content) => {
  const cwd = project({ ...SOURCES, [name]: content });
  const before = readdirSync(cwd);
  expect(await loadSettings({ cwd })).toMatchObject({ inputs: [`${cwd}/src/a.js`], outDir: `${cwd}/é` });
  expect(readdirSync(cwd)).toEqual(before);
});

test.each([
  ["js", "export default"],
  ["cjs", "module.exports ="],
])("each call reads a .%s config anew", async (extension, start) => {
  const cwd = project(SOURCES);
  for (const outDir of ["one", "two"]) {
    writeFiles(cwd, { [`doclet-dts.config.${extension}`]: `${start} { inputs: ["src"], outDir: "${outDir}" };` });
    expect((await loadSettings({ cwd })).outDir).toBe(`${cwd}/${outDir}`);
  }
});

test("a .js config is read in the format that it is written in, whatever the package's", async () => {
  for (const [type, start] of [
    ["commonjs", "export default"],
    ["module", "module.exports ="],
  ]) {
    const cwd = project({
      ...SOURCES,
      "package.json": `{ "type": "${type}" }`,
      "doclet-dts.config.js": `${start} ${OPTIONS};`,
    });
    expect((await loadSettings({ cwd })).outDir).toBe(`${cwd}/é`);
  }
});

test("flags win, key by key, and tables merge", async () => {
  const config = {
    inputs: ["src"],
    outFile: "all.d.ts",
    strict: true,
    verify: false,
    maps: true,
    names: { a: "1", b: "2" },
  };
  const cwd = project({ ...SOURCES, "doclet-dts.config.json": JSON.stringify(config) });
  const { options } = parseCommand(["lib", "--no-strict", "--verify", "--names", "b=() => 3", "--out-dir", "tmp"]);
  expect(await loadSettings({ cwd, ...options })).toMatchObject({
    inputs: [`${cwd}/lib/b.js`],
    outFile: `${cwd}/tmp/all.d.ts`,
    strict: false,
    verify: true,
    maps: true,
    names: { a: "1", b: "() => 3" },
  });
  expect(await loadSettings({ cwd, inputs: ["lib"], config: false })).toMatchObject({ strict: false, maps: false });
});

test("the config is no input", async () => {
  const cwd = project({ "a.js": "", "doclet-dts.config.js": 'export default { inputs: ["."] };' });
  expect((await loadSettings({ cwd })).inputs).toEqual([`${cwd}/a.js`]);
});

test("the paths of a config start from its own folder", async () => {
  const cwd = project({ ...SOURCES, "a (b)/types.json": '{ "inputs": ["../src/*.js"], "outDir": "..\\\\dts" }' });
  const expected = { inputs: [`${cwd}/src/a.js`], outDir: `${cwd}/dts` };
  expect(await loadSettings({ cwd, config: "a (b)/types.json" })).toMatchObject(expected);
});

test.each([
  ["doclet-dts.config.json", '{\n  "outdir": "x"\n}', ':2:3: There is no option "outdir". Did you mean "outDir"?'],
  ["doclet-dts.config.json", '{ "include": [] }', ':1:3: There is no option "include". Did you mean "inputs"?'],
  ["doclet-dts.config.json", '{ "__proto__": {} }', ':1:3: There is no option "__proto__"'],
  ["doclet-dts.config.json", '{ "formats": [\n"esm",\n"cj"] }', ':3:1: "formats[1]" must be "esm" or "cjs", not "cj"'],
  ["doclet-dts.config.json", '{ "inputs": "src" }', ':1:3: "inputs" must be an array of strings, not "src".'],
  ["doclet-dts.config.json", '{ "ignore": ["unknown-typ"] }', ':1:14: "ignore[0]" must be the code of a diagnostic'],
  ["doclet-dts.config.json", '{\n  "maps": true\n  "force": true }', ":3:3: This is not valid JSON: comma expected."],
  ["doclet-dts.config.json", "", ":1:1: This is not valid JSON"],
  ["doclet-dts.config.json", Buffer.from(OPTIONS, "latin1"), ':1:22: "outDir" holds bytes that are not UTF-8'],
  ["doclet-dts.config.json", '{ "encoding": "ebcdic" }', ':1:3: "encoding" must be an encoding'],
  ["doclet-dts.config.json", "[]", ":1:1: The config must be an object"],
  ["package.json", '{\n"doclet-dts": {\n"names": { "a": 1 } } }', ':3:12: "names.a" must be a string'],
  ["package.json", '{ "main": }', ":1:11: This is not valid JSON"],
  [
    "doclet-dts.config.js",
    "// strict: true\nexport default {\n  strict: 1 };",
    ':3:3: "strict" must be true or false, not 1.',
  ],
  ["doclet-dts.config.js", "export const inputs = [];", ":1:1: The default export must be an object"],
  ["doclet-dts.config.js", "\nexport default { a: nothing };", ":2:1: The config could not be loaded: nothing is not"],
  ["doclet-dts.config.mjs", "\n\nexport default { a: ; };", ":3:1: The config could not be loaded: Unexpected token"],
  ["doclet-dts.config.cjs", "\nmodule.exports = { a: ; };", ":2:1: The config could not be loaded: Unexpected token"],
])("a fault in %s has its place: %j", async (name, text, message) => {
  expect(await faultIn({ [name]: text })).toContain(name + message);
});

test("the options of build() are checked as a config is", async () => {
  expect(await faultIn({}, { outdir: "x" })).toContain('Did you mean "outDir"?');
  expect(await faultIn({}, { minCoverage: 101 })).toContain("a number from 0 to 100");
  expect(await faultIn({}, { inputs: ["src"], moduleName: "x" })).toContain("needs --out-file");
  expect(await faultIn({}, { config: "none.json" })).toBe("none.json does not exist.");
  expect(await faultIn({ "doclet-dts.config.js": "", "doclet-dts.config.json": "" })).toContain("more than one config");
});

test("schema.json has every option that JSON can hold, with its shape and the words of its type", () => {
  const { properties, additionalProperties } = JSON.parse(read(ROOT, "schema.json"));
  const documented = read(ROOT, "src/model/options.ts").matchAll(/\/\*\* (.*) \*\/\s+(\w+)\?:/g);
  const descriptions = new Map([...documented].map(([, text, key]) => [key, text]));
  const options = Object.entries(SHAPES).filter(([, { type }]) => type !== "function");
  expect(additionalProperties).toBe(false);
  expect(properties).toEqual({
    $schema: { type: "string" },
    ...Object.fromEntries(options.map(([key, shape]) => [key, { description: descriptions.get(key), ...shape }])),
  });
});

test("every option that can be written as text has a flag", () => {
  const keys = Object.keys(SHAPES).filter((key) => key !== "inputs" && SHAPES[key].type !== "function");
  expect(keys.filter((key) => !FLAGS.has(flagOf(key)) && !FLAGS.has(`no-${flagOf(key)}`))).toEqual([]);
  const args =
    "--formats esm,cjs --ignore unknown-type --ignore missing-name --no-cache --cache-dir c --min-coverage=9.5";
  expect(parseCommand(args.split(" ")).options).toEqual({
    formats: ["esm", "cjs"],
    ignore: ["unknown-type", "missing-name"],
    cache: false,
    cacheDir: "c",
    minCoverage: 9.5,
  });
});

test("the reference has every flag, option and export", () => {
  // The reference links to this section for JSDoc's own flags.
  const [jsdocFlags] = /^### JSDoc configs$[^#]*/m.exec(read(ROOT, "docs/migrating.md"));
  const reference = read(ROOT, "docs/reference.md") + jsdocFlags;
  const words = [...[...FLAGS.keys()].map((flag) => `--${flag}`), ...Object.keys(SHAPES), ...Object.keys(api)];
  expect(words.filter((word) => !new RegExp(`\`${word}[\` (]`).test(reference))).toEqual([]);
});
