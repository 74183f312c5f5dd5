// What the command prints, and how it ends.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { parseCommand } from "../build/cli/arguments.js";
import { UsageError } from "../build/index.js";
import { cli, project, read, ROOT, writeFiles } from "./support/project.js";

const WARNS = {
  "src/a.js":
    "/**\n * @param {Strng} name\n * @param {number} size\n * @returns {void}\n */\nexport function f(name, size) {}",
};

/** The environment of a command that runs `script` first. */
function preloading(cwd, script) {
  writeFiles(cwd, { "preload.mjs": script });
  return { NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, "preload.mjs"))}` };
}

const onTerminal = (cwd) => ({ ...preloading(cwd, "process.stderr.isTTY = true;"), TERM: "xterm", NO_COLOR: "" });

test("--version is the package's", async () => {
  expect((await cli(ROOT, ["-v"])).stdout).toBe(`${JSON.parse(read(ROOT, "package.json")).version}\n`);
});

test.each([
  ["--outDir x", "There is no flag --outDir. Did you mean --out-dir?"],
  ["--out-dir", "--out-dir needs a value"],
  ["--out-dir --strict", "--out-dir needs a value"],
  ["--strict=yes", "--strict takes no value"],
  ["--format esm", "Did you mean --formats?"],
  ["--typedefs interfaces", 'Did you mean "interface"?'],
  ["--min-coverage lots", '--min-coverage must be a number from 0 to 100, not "lots".'],
  ["--ignore unknown-typ", 'Did you mean "unknown-type"?'],
  ["--names vector", "--names takes NAME=TYPE"],
  ["--out-file index.js", "--out-file must be a file that ends in .d.ts"],
  ["--global-name class", "--global-name must be an identifier"],
  ["--module-name ./x", "--module-name must be a package's name"],
  ["init --watch", "--watch does not go with init"],
])("%s is wrong usage", (line, message) => {
  expect(() => parseCommand(line.split(" "))).toThrow(UsageError);
  expect(() => parseCommand(line.split(" "))).toThrow(message);
});

test("JSDoc's flags that mean little here are accepted", () => {
  const { options, jsdoc } = parseCommand("-R README.md -u guides --verbose --pedantic -rc conf.json src".split(" "));
  expect(options).toEqual({ inputs: ["src"], strict: true });
  expect(jsdoc).toEqual({ configure: "conf.json", recurse: true });
});

test("no inputs is exit 2, with what was looked for and where", async () => {
  const cwd = project({});
  const expectUsage = async (args, ...parts) => {
    const { status, stdout, stderr } = await cli(cwd, args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    for (const part of parts) expect(stderr).toContain(part);
    expect(stderr).not.toMatch(/^\s+at /m);
  };
  await expectUsage([], '"exports", "main" or "module"', `${cwd}/package.json`, "doclet-dts src");
  await expectUsage(["sources"], '"sources"', cwd);
  rmSync(join(cwd, "package.json"));
  await expectUsage([], `${cwd} has no package.json`);
});

test("a warning has a place, a frame and a fix, and the flags decide whether it fails the run", async () => {
  const cwd = project(WARNS);
  const run = (line, env) => cli(cwd, ["src", ...line.split(" ").filter(Boolean)], env);

  const strict = await run("--strict --quiet");
  expect(strict).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("unknown-type") });
  expect(existsSync(join(cwd, "types"))).toBe(false);

  const { status, stdout, stderr } = await run("--coverage", { FORCE_COLOR: "1" });
  expect(status).toBe(0);
  expect(stderr.split("\n").slice(0, 4)).toEqual([
    expect.stringMatching(/^src\/a\.js:2:12: warning unknown-type: .*"Strng"/),
    "  2 |  * @param {Strng} name",
    "    |            ^^^^^",
    expect.stringMatching(/^ {2}fix: Did you mean "string"\?/i),
  ]);
  expect(stdout.split("\n")).toEqual([
    "1 of 3 parameters, results and properties is any:",
    expect.stringMatching(/^ {2}1 lost: /),
    "",
    expect.stringMatching(/^src\/a\.js:2:\d+: lost: f\(name\)$/),
    "",
    expect.stringMatching(
      /^Wrote 1 declaration file to types\/ in [\d.]+ m?s, type coverage 66.6% \(2 of 3\), 1 warning\.$/,
    ),
    "",
  ]);

  expect(await run("--quiet")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await run("--strict --ignore unknown-type --min-coverage 66")).toMatchObject({ status: 0, stderr: "" });
  expect(await run("--min-coverage 67")).toMatchObject({ status: 1, stderr: expect.stringContaining("low-coverage") });

  const terminal = onTerminal(cwd);
  expect((await run("", terminal)).stderr).toContain("\u001b[33mwarning unknown-type");
  expect((await run("", { ...terminal, NO_COLOR: "1" })).stderr).not.toContain("\u001b");

  writeFiles(cwd, { "types/a.d.ts": read(cwd, "types/a.d.ts").replace("size: number", "size: string") });
  const check = await run("--check --timings");
  expect(check).toMatchObject({ status: 1, stdout: expect.stringMatching(/^The check failed/) });
  expect(check.stderr).toMatch(/^ {2}-.*size: string.*\n {2}\+.*size: number/m);
  expect(check.stderr).toMatch(/^compare +\d+ ms\ntotal +\d+ ms$/m);
});

test("under npm pack, standard output is left to npm, and declarations that it would drop are a warning", async () => {
  const cwd = project({ "index.js": "export const a = 1;", ".gitignore": "/types" });
  expect(await cli(cwd, [], { npm_command: "pack" })).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(
      /warning unpacked-types: .*types\/index\.d\.ts .*\.gitignore.*Wrote 1 declaration file/s,
    ),
  });
});

test("a syntax error is exit 1 at its place, and nothing is written", async () => {
  const cwd = project({ ...WARNS, "src/b.js": "\nexport const = 1;" });
  const { status, stdout, stderr } = await cli(ROOT, ["src", "--cwd", cwd]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^src\/b\.js:2:\d+: error syntax-error: .*\n {2}2 \| export const = 1;/);
  expect(stdout).toBe("Nothing was written because of 1 error.\n");
  expect(existsSync(join(cwd, "types"))).toBe(false);
});

test("one cause is reported once, no format passes control characters on, and JSON has every place", async () => {
  const uses = Array.from({ length: 200 }, (_, index) => `/** @type {Gone} */ export let a${index};`).join("\n");
  const cwd = project({
    "src/a,%\u009b.js": `/** @type {<\u001b[2J\u0007\u009b\u202e 100%} */ export let b;\n${uses}`,
  });
  const [text, json, github] = [
    await cli(cwd, ["src", "--coverage"]),
    await cli(cwd, ["src", "--format", "json"]),
    await cli(cwd, ["src", "--format", "github"]),
  ];
  for (const { stdout, stderr } of [text, json, github])
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);

  expect(text.stderr.match(/unknown-type/g)).toHaveLength(1);
  expect(text.stderr.split("\n").length).toBeLessThan(25);

  const { diagnostics } = JSON.parse(json.stdout);
  expect(json.stderr).toBe("");
  expect(diagnostics).toHaveLength(201);
  expect(diagnostics.at(-1)).toEqual({
    code: "unknown-type",
    severity: "warning",
    file: "src/a,%\u009b.js",
    line: 201,
    column: 12,
    message: expect.stringContaining('"Gone"'),
    fix: expect.any(String),
  });

  expect(github.stdout).toMatch(
    /^::warning file=src\/a%2C%25\ufffd\.js,line=1,col=\d+,title=unreadable-type::.*100%25.*%0A/,
  );
});

/** A script that runs `statement` once, when the scan first searches the source of `WARNS`. */
const duringScan = (statement) => `const { matchAll } = String.prototype;
  String.prototype.matchAll = function (pattern) {
    if (this.includes("{Strng}")) {
      String.prototype.matchAll = matchAll;
      ${statement};
    }
    return matchAll.call(this, pattern);
  };`;

test("a bug of ours names the file and how to report it, and its stack comes only with --debug", async () => {
  const cwd = project(WARNS);
  const env = preloading(cwd, duringScan('throw new TypeError("x is not y")'));
  const { status, stderr } = await cli(cwd, ["src"], env);
  expect(status).toBe(1);
  expect(stderr).toMatch(/internal-error: .*working on src\/a\.js: x is not y\n.*Tell its maintainers/);
  expect(stderr).not.toContain("preload.mjs");
  expect((await cli(cwd, ["src", "--debug"], env)).stderr).toMatch(/^\s+at .*preload\.mjs/m);
});

test("a long build shows progress on a terminal, even while it is busy, and wipes it; a pipe gets none", async () => {
  const busy = duringScan("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000)");
  const runAfter = (script) => {
    const cwd = project(WARNS);
    return cli(cwd, ["src", "--ignore", "unknown-type"], { ...preloading(cwd, script), TERM: "xterm" });
  };
  const [terminal, pipe] = await Promise.all([runAfter(`${busy} process.stderr.isTTY = true;`), runAfter(busy)]);
  expect(terminal.stderr).toMatch(/\rReading 1 file \(\d+\.\d s\).*\r +\r$/s);
  expect(pipe).toMatchObject({ status: 0, stderr: "" });
});

test("--dry-run without init or --fix is wrong usage", async () => {
  const { status, stderr } = await cli(project({ "index.js": "export const a = 1;" }), ["--dry-run"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("is for --fix, init and adopt")]);
});

test("a long report leads with the cause that costs the most types, and -q keeps it quiet", async () => {
  const functions = (type, count) =>
    Array.from({ length: count }, (_, at) => `/** @param ${type} a */\nexport function f${at}(a) {}`).join("\n");
  const files = {
    "src/a.js": functions("string", 30),
    "src/b.js": functions("{Few}", 2),
    "src/c.js": functions("{Many}", 9),
  };
  const cwd = project(files);
  const heads = (await cli(cwd, ["src"])).stderr.split("\n").filter((line) => line.includes(" warning "));
  expect(heads.slice(0, 3).map((line) => line.split(":")[0])).toEqual(["src/c.js", "src/b.js", "src/a.js"]);
  expect(await cli(cwd, ["src", "-q"])).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("--coverage leads with its totals and the greatest gains, and only counts what is written as any", async () => {
  const cwd = project({
    "src/a.js": "/** @param {*} value */\nexport function open(value) {}\nexport function bare(a, b, c) { a + b + c; }",
  });
  const { stdout } = await cli(cwd, ["src", "--coverage"]);
  expect(stdout).toMatch(/^4 of 6 .*\n {2}3 not written.*\n {2}1 written as any.*\n\n.*most at:\n.*: bare \(3 types\)/);
  expect(stdout).not.toContain("open(value)");
});

test("a message says what came of the fault, its advice fits, and the caret spans the name", async () => {
  const cwd = project({
    "src/a.js": `/** @returns {geo.Pont} */ export function found() { return 1; }
      /** @param {Nowhere} at */ export function lost(at) {}
      /** @param {import("@/colour.js").Hue} hue */ export function aliased(hue) {}`,
  });
  const { stderr, stdout } = await cli(cwd, ["src", "--strict"]);
  expect(stderr).toMatch(/"geo.Pont", so the type is taken from the code\.\n.*\n.* \^{8}\n/);
  expect(stderr).toContain('"Nowhere", so it is declared as any.');
  expect(stderr).toMatch(/"@\/colour.js".*\n.*\n.*\n.*fix: If it is an alias/);
  expect(stdout).toMatch(/^Nothing was written because of 3 warnings under --strict/);
});

test("a flag of JSDoc's says that it changes the mode, and that subfolders are left out", async () => {
  const cwd = project({ "src/a.js": "export const a = 1;", "src/deep/b.js": "export const b = 1;" });
  const { stderr, stdout } = await cli(cwd, ["src", "-d", "out"]);
  expect(stderr).toMatch(/^-d is a flag of JSDoc's.*\n.*note skipped-subfolders: .* 1 source\./);
  expect(stdout).toContain("to out/types.d.ts in ");
  expect((await cli(cwd, ["src", "-r", "-d", "out"])).stderr).not.toContain("skipped-subfolders");
});

test("a flag of JSDoc's is named where it leaves the build without sources, and is refused for a workspace", async () => {
  const cwd = project({ "index.js": "export const a = 1;" });
  expect((await cli(cwd, ["-d", "out"])).stderr).toMatch(/^-d is a flag of JSDoc's.*\n.*Name the sources/);
  const { status, stderr } = await cli(cwd, ["index.js", "-d", "out", "--workspaces"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("does not go with --workspaces")]);
});

test("a misspelt tag is reported once for all its places, and a caret spans an optional parameter", async () => {
  const cwd = project({
    "src/index.js": ["a", "b"].map((name) => `/** @parm {number} n */\nexport function ${name}(n) {}\n`).join(""),
    "src/more.js": "/** @param {string} [text=''] */\nexport function c(value) {}",
  });
  const { stderr } = await cli(cwd, ["src", "--out-dir", "types"]);
  expect(stderr.split("warning misspelt-tag")).toHaveLength(2);
  expect(stderr).toContain("src/index.js:3:5: also here");
  expect(stderr).toContain(` ${"^".repeat("[text='']".length)}\n`);
});
