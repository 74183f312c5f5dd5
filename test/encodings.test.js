// Sources that are not UTF-8, and bytes that do not decode.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build, explain } from "../dist/index.js";
import { brief, cli, consume, project, read } from "./support/project.js";

const bytes = (text) => Buffer.from(text, "latin1");
const paint = (word) => `// Paints.\n/** @param {"${word}"} colour */\nexport function paint(colour) {}\n`;

test.each([
  // The second byte of 表 is that of a backslash.
  ["shift_jis", bytes(paint("\x90\xd4\x95\x5c")), "赤表"],
  ["GBK", bytes(paint("\xba\xec")), "红"],
  ["latin1", bytes(paint("\x80\xe9")), "€é"],
  ["utf16le", Buffer.from(paint("赤"), "utf16le"), "赤"],
  ["shift_jis", Buffer.from(`\ufeff${paint("é")}`), "é"],
])("under the encoding %s, a source gives its own text (%#)", async (encoding, source, word) => {
  const use = `import { paint } from "./types/a.js"; equal<Parameters<typeof paint>, [colour: "${word}"]>();`;
  await consume({ "src/a.js": source }, use, { encoding });
});

test("--encoding is a flag of any build, and the way out that the error names", async () => {
  const cwd = project({ "src/a.js": bytes(paint("\x90\xd4")) });
  const { status, stderr } = await cli(cwd, ["src"]);
  expect([status, existsSync(join(cwd, "types"))]).toEqual([1, false]);
  expect(stderr).toMatch(/^src\/a.js:2:14: error undecodable-text[^]*--encoding/);
  expect((await cli(cwd, ["src", "--encoding", "sjis"])).status).toBe(0);
  expect(read(cwd, "types/a.d.ts")).toContain('"赤"');
});

test("bytes that cannot reach the output change nothing", async () => {
  const source = (word) => `/** @license ${word} */
    // ${word}
    /** ${word} */
    function helper() { return "${word}".length; }
    /** ${word} @private */
    export const hidden = "${word}";
    /** Clean. */
    export function size() { /* ${word} */ return helper(); }`;
  const resultFor = (word) => {
    const files = { "src/a.js": bytes(source(word)), "src/b.js": "/** \ufffd \ua001 */ export const b = 1;" };
    return build({ cwd: project(files), inputs: ["src"], write: false });
  };
  expect(await resultFor("Jos\xe9 \x90\xd4")).toEqual(await resultFor("Jose"));
});

test.each([
  ["a description", "/** Jos\xe9 */ export const a = 1;"],
  ["a value", 'export const a = "\xe9";'],
  ["an inferred type", 'export const a = () => ({ "\xe9": 1 });'],
  ["a name", "export const caf\xe9 = 1;"],
  ["a space in code", "module.exports\xa0= 1;"],
  ["a space after a tag", "/** @private\xa0*/ export const a = 1;"],
  ["a type's name", "/** @type {Gr\xf6sse} */ export let a;"],
  ["a typedef", "/** @typedef {number} Gr\xf6sse */ export {};"],
  ["a specifier", 'export * from "./\xe9.js";'],
  ["a string that then does not end", 'function f() { return "\x95\x5c"; }'],
])("bad bytes in %s are an error at their line", async (_, line) => {
  const cwd = project({ "src/a.js": bytes(`// Jos\xe9\n${line}\n// Jos\xe9`) });
  const { ok, diagnostics, files } = await build({ cwd, inputs: ["src"] });
  expect([ok, diagnostics.map(brief), files]).toEqual([false, ["src/a.js:2 undecodable-text"], []]);
});

test.each([{}, { outFile: "all.d.ts" }])("they are traced from the file that they reach, with %j", async (options) => {
  const cwd = project({
    "src/a.js": 'import { make } from "./b.js";\nexport const made = [make()];',
    "src/b.js": bytes('// \xe9\n\nexport const make = () => ({ "\xe9": 1 });'),
  });
  const { diagnostics } = await build({ cwd, inputs: ["src/a.js"], ...options });
  expect(diagnostics.map(brief)).toEqual(["src/b.js:3 undecodable-text"]);
});

test("UTF-16 without its mark is named as the cause, and doclets are checked as declarations are", async () => {
  const wide = project({ "src/a.js": Buffer.from("export const a = 1;", "utf16le") });
  expect((await build({ cwd: wide, inputs: ["src"] })).diagnostics.map(brief)).toEqual(["src/a.js:1 undecodable-text"]);
  const cwd = project({ "src/a.js": bytes("/** Jos\xe9 */ export const a = 1;") });
  await expect(explain({ cwd, inputs: ["src"] })).rejects.toThrow("not utf-8");
  expect((await explain({ cwd, inputs: ["src"], encoding: "latin1" }))[0].description).toBe("José");
});
