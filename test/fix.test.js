import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { applyPatch } from "diff";
import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, cli, project, read } from "./support/project.js";

const source = (options, type, result, name) => `export class Crate {}
/**
 * Größe, „${"é".repeat(3)}“ optoins.
 * @param {Object} [${options}] - é optoins
 * @param {number} ${options}.size
 * @param ${type} label
 * @param {${name}} crate
 * @returns ${result}
 */
export function pack(options, label, crate) { return "optoins".length; }
`;
const WRONG = source("optoins", "string", "number", "crate");
const RIGHT = source("options", "{string}", "{number}", "Crate");

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "Latin-1 with CR": (text) => Buffer.from(text.replace(/[„“]/g, '"').replaceAll("\n", "\r"), "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

test.each(Object.keys(ENCODINGS))("it corrects a file in %s, and a second run changes nothing", async (name) => {
  const cwd = project({ "src/a.js": ENCODINGS[name](WRONG) });
  const options = { cwd, inputs: ["src"], fix: true, encoding: name.startsWith("Latin") ? "latin1" : undefined };
  const first = await build(options);
  expect([first.diagnostics, first.fixes.map(({ path }) => path)]).toEqual([[], ["src/a.js"]]);
  expect(readFileSync(join(cwd, "src/a.js"))).toEqual(ENCODINGS[name](RIGHT));
  expect(read(cwd, "types/a.d.ts")).toContain("crate: Crate");
  expect((await build(options)).fixes).toEqual([]);
});

test("a report says what can be fixed, and a dry run prints the diff and writes nothing", async () => {
  const cwd = project({ "src/a.js": WRONG });
  const { stdout, stderr } = await cli(cwd, ["src", "--fix", "--dry-run"]);
  expect(stderr.match(/--fix does this/g)).toHaveLength(4);
  expect(stdout).toContain("- * @returns number\n");
  expect(stdout).toContain("+ * @returns {number}\n");
  expect([read(cwd, "src/a.js"), existsSync(join(cwd, "types"))]).toEqual([WRONG, false]);
});

test("the diff of a dry run applies as a patch, tabs and all", async () => {
  const tabbed = (text) => text.replaceAll("\n *", "\n\t*");
  const { stdout } = await cli(project({ "src/a.js": tabbed(WRONG) }), ["src", "--fix", "--dry-run", "-q"]);
  expect(stdout).toMatch(/^--- a\/src\/a.js\n\+\+\+ b\/src\/a.js\n/);
  expect(applyPatch(tabbed(WRONG), stdout)).toBe(tabbed(RIGHT));
});

test("it edits nothing when writing is off, and leaves what is ignored", async () => {
  const cwd = project({ "src/a.js": WRONG });
  expect((await build({ cwd, inputs: ["src"], fix: true, write: false })).fixes).toHaveLength(1);
  expect(read(cwd, "src/a.js")).toBe(WRONG);
  await build({ cwd, inputs: ["src"], fix: true, ignore: ["unknown-parameter"] });
  expect(read(cwd, "src/a.js")).toBe(source("optoins", "{string}", "{number}", "Crate"));
});

test.each(["{string", "{{ a: string }", "{Array.<string>"])("it adds the one brace that %s lacks", async (type) => {
  const text = (written) => `/**\n * @param ${written} name Who.\n */\nexport function greet(name) {}`;
  const cwd = project({ "src/a.js": text(type) });
  expect((await build({ cwd, inputs: ["src"], fix: true })).diagnostics).toEqual([]);
  expect(read(cwd, "src/a.js")).toBe(text(`${type}}`));
});

test.each(["string}", "{ string", "widget"])("it does not take the type %s for a misspelt name", async (type) => {
  const text = `/** @param ${type} name Who. */\nexport function greet(name) {}`;
  const cwd = project({ "src/a.js": text });
  const { diagnostics } = await build({ cwd, inputs: ["src"], fix: true });
  expect([diagnostics.length, read(cwd, "src/a.js")]).toEqual([1, text]);
});

test("what has more than one answer is left", async () => {
  const text = "export class Ab {}\nexport class AB {}\n/** @param {ab} other */\nexport function f(first, second) {}";
  const cwd = project({ "src/a.js": text });
  const { fixes, diagnostics } = await build({ cwd, inputs: ["src"], fix: true });
  expect([fixes, diagnostics.map(({ fixable }) => fixable), read(cwd, "src/a.js")]).toEqual([
    [],
    [undefined, undefined],
    text,
  ]);
});

test("a read-only source is an error, and no source is changed", async () => {
  const cwd = project({ "src/a.js": WRONG, "src/b.js": WRONG });
  chmodSync(join(cwd, "src/b.js"), 0o444);
  const { ok, diagnostics } = await build({ cwd, inputs: ["src"], fix: true });
  expect([ok, brief(diagnostics[0]), read(cwd, "src/a.js")]).toEqual([false, "unwritable-source", WRONG]);
});

test("it never changes the code", async () => {
  const name = fc.constantFrom("size", "szie", "crate", "é", "string");
  const tag = fc.oneof(
    fc
      .tuple(fc.constantFrom("{number}", "number", "{crate}", "{CRATE[]}", "{number", "number}", ""), name)
      .map(([type, each]) => `@param ${type} ${each}`),
    fc.constantFrom("@returns number", "@returns  string", "@returns {crate}", "@type {crate}"),
  );
  const declaration = fc.tuple(
    fc.array(tag, { maxLength: 3 }),
    fc.constantFrom(" ", "\n * ", "\r\n"),
    fc.uniqueArray(name, { maxLength: 3 }),
  );
  const codeOf = (text) =>
    ts.createPrinter({ removeComments: true }).printFile(ts.createSourceFile("a.js", text, ts.ScriptTarget.Latest));
  const files = fc
    .sample(fc.array(declaration, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 200 })
    .map((all, at) => [
      `src/f${at}.js`,
      all
        .map(
          ([tags, gap, names], index) =>
            `/** ${tags.join(gap)}*/export function f${index}(${names}) { return "szie crate number"; }`,
        )
        .join(""),
    ]);
  const cwd = project({ ...Object.fromEntries(files), "src/crate.js": "export class Crate {}" });
  expect((await build({ cwd, inputs: ["src"], fix: true })).fixes.length).toBeGreaterThan(100);
  for (const [path, text] of files) expect(codeOf(read(cwd, path))).toBe(codeOf(text));
  expect((await build({ cwd, inputs: ["src"], fix: true })).fixes).toEqual([]);
});

/** Each tag sits on a function with these parameters. Returns the tags as `fix` leaves them. */
async function fixed(cases) {
  const text = cases.map(([tag, names], at) => `/** ${tag} */\nexport function f${at}(${names}) {}\n`).join("");
  const cwd = project({ "src/a.js": `${text}export class Crate {}` });
  await build({ cwd, inputs: ["src"], fix: true, verify: false });
  return [...read(cwd, "src/a.js").matchAll(/\/\*\* (.*) \*\//g)].map((match) => match[1]);
}

test("it corrects a slip of the hand", async () => {
  const cases = [
    ["@param {string} nmae", "name", "@param {string} name"],
    ["@param {string} calback", "callback", "@param {string} callback"],
    ["@param {string} seperator", "separator", "@param {string} separator"],
    ["@param {string} base_url", "baseURL", "@param {string} baseURL"],
    ["@param string | RegExp pattern - what", "pattern", "@param {string | RegExp} pattern - what"],
    ["@param Date when - the day", "when", "@param {Date} when - the day"],
    ["@param Crate crate", "crate", "@param {Crate} crate"],
  ];
  expect(await fixed(cases)).toEqual(cases.map((each) => each[2]));
});

test("it leaves what may mean something else", async () => {
  const cases = [
    ["@param {number} timeout", "callback"],
    ["@param {number} minX", "minY"],
    ["@param {number} item", "items"],
    ["@param {number} value1", "value2"],
    ["@param {string} text", "next"],
    ["@param {string} reader", "render"],
    ["@param number how often to try", "times"],
    ["@param The name to greet", "name"],
    ["@param Date format", "format"],
    ["@param Widget what to draw", "widget"],
    ["@param {{ crate: crate }} box", "box"],
    ['@param {"crate" | crate} box', "box"],
    ["@param {string | number size", "size"],
    ["@param {Object.<string, number> sizes", "sizes"],
  ];
  expect(await fixed(cases)).toEqual(cases.map(([tag]) => tag));
});

test("it edits no file that is only imported, and none when the build has an error", async () => {
  const cwd = project({ "src/a.js": 'export * from "./vendor/b.js";', "src/vendor/b.js": WRONG });
  const { diagnostics } = await build({ cwd, inputs: ["src", "!src/vendor"], fix: true });
  expect(diagnostics.map(({ fixable }) => fixable)).toEqual([undefined, undefined, undefined, undefined]);
  expect((await build({ cwd, inputs: ["src"], fix: true, plugins: ["./absent.js"] })).ok).toBe(false);
  expect(read(cwd, "src/vendor/b.js")).toBe(WRONG);
});

test("it keeps bytes that do not decode, and removes what a killed run left", async () => {
  const text = (name) => Buffer.from(`// \xe9\n/** @param {string} ${name} */\nexport function f(name) {}`, "latin1");
  const cwd = project({ "src/a.js": text("nmae"), "src/.doclet-dts-99999999-a.tmp": "" });
  await build({ cwd, inputs: ["src"], fix: true });
  expect([readFileSync(join(cwd, "src/a.js")), readdirSync(join(cwd, "src"))]).toEqual([text("name"), ["a.js"]]);
});
