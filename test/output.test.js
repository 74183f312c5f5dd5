// What a run writes, leaves alone and deletes. Most of these give the last step its files, since a build is slow.
import { spawnSync } from "node:child_process";
import fs, { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { build } from "../dist/index.js";
import { BUNDLE_MARK, GENERATED_MARK } from "../dist/model/mark.js";
import { deliver } from "../dist/output/index.js";
import { absolute } from "../dist/project/paths.js";
import { cli, compile, project, read, ROOT, writeFiles } from "./support/project.js";

const ours = (text = "export {};") => `${GENERATED_MARK}\n${text}\n`;
const mapOf = (file, mappings = "") => JSON.stringify({ version: 3, file, sources: [], mappings });
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

function tree(cwd, folder = "types") {
  const paths = readdirSync(join(cwd, folder), { recursive: true });
  return paths.map((path) => path.replaceAll("\\", "/")).sort();
}

/** The arguments of `deliver` for a build of `src` into `types` that gave these files. */
function delivery(cwd, files, { rootDir = "src", outDir = "types", ...more } = {}) {
  return [
    Object.entries(files).map(([path, text]) => ({ path: absolute(cwd, outDir, path), text })),
    [],
    { cwd: absolute(cwd), rootDir: absolute(cwd, rootDir), outDir: absolute(cwd, outDir), outputs: {}, ...more },
  ];
}

const put = (...given) => deliver(...delivery(...given)).diagnostics;

/** Makes the second call of a function of `fs` fail as the system would. */
function failSecondCall(name, code, errno) {
  const original = fs[name];
  let calls = 0;
  fs[name] = (...args) => {
    if (++calls === 2) throw Object.assign(new Error(code), { code, errno, syscall: name });
    return original(...args);
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs[name] = original;
    syncBuiltinESMExports();
  });
}

describe("the user's files", () => {
  test("one without the mark stops the run before anything is written, unless it is forced", async () => {
    const mine = "export declare const mine: 1;\n";
    const cwd = project({ "src/a.js": "export const a = 1;", "src/b.js": "export const b = 1;", "types/b.d.ts": mine });
    const { status, stderr } = await cli(cwd, ["src", "--out-dir", "types"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/foreign-file: types\/b\.d\.ts[^]*--force/);
    expect(tree(cwd)).toEqual(["b.d.ts"]);
    expect(read(cwd, "types/b.d.ts")).toBe(mine);
    expect(put(cwd, { "b.d.ts": ours() }, { force: true })).toEqual([]);
    expect(read(cwd, "types/b.d.ts")).toBe(ours());
  });

  test("a JSDoc config's output file is replaced", () => {
    const cwd = project({ "types/all.d.ts": "declare const old: 1;" });
    const outFile = absolute(cwd, "types/all.d.ts");
    expect(codes(put(cwd, { "all.d.ts": ours() }, { outFile }))).toEqual(["foreign-file"]);
    expect(put(cwd, { "all.d.ts": ours() }, { outFile, jsdocConfig: {} })).toEqual([]);
    expect(read(cwd, "types/all.d.ts")).toBe(ours());
  });

  test("a build beside the sources leaves a hand-written twin alone, even when forced", async () => {
    const twin = "export declare const b: 'written by hand';\r\n";
    const cwd = project({
      "src/a.js": 'export { b } from "./b.js";',
      "src/b.js": "export const b = 1;",
      "src/b.d.ts": twin,
      "src/gone.d.ts": ours(),
    });
    const options = { cwd, inputs: ["src"], outDir: "src" };
    expect((await build({ ...options, force: true })).diagnostics).toEqual([]);
    expect((await build({ ...options, check: true })).diagnostics).toEqual([]);
    expect(tree(cwd, "src")).toEqual(["a.d.ts", "a.js", "b.d.ts", "b.js"]);
    expect(read(cwd, "src/b.d.ts")).toBe(twin);
    const use = 'import { b } from "./src/a.js"; exact<"written by hand">()(b);';
    expect(await compile(cwd, { "use.ts": use }, { folder: "src" })).toBe("");
  });

  test("a map is ours only if it is a map of our file", () => {
    const cwd = project({ "types/a.d.ts": ours(), "types/a.d.ts.map": mapOf("a.d.ts"), "types/b.d.ts.map": "notes" });
    expect(put(cwd, { "a.d.ts": ours(), "a.d.ts.map": mapOf("a.d.ts", "AAAA") })).toEqual([]);
    expect(read(cwd, "types/a.d.ts.map")).toContain("AAAA");
    expect(codes(put(cwd, { "b.d.ts": ours(), "b.d.ts.map": mapOf("b.d.ts") }))).toEqual(["foreign-file"]);
    expect(put(cwd, { "a.d.ts": ours() })).toEqual([]);
    expect(tree(cwd)).toEqual(["a.d.ts", "b.d.ts.map"]);
  });

  test("no link leads a write or a deletion out of the output folder", () => {
    const cwd = project({ "elsewhere/old.d.ts": ours(), "types/a.d.ts": ours() });
    symlinkSync(join(cwd, "elsewhere"), join(cwd, "types/deep"), "junction");
    expect(codes(put(cwd, { "deep/er/b.d.ts": ours() }, { force: true }))).toEqual(["outside-output"]);
    expect(put(cwd, { "a.d.ts": ours() })).toEqual([]);
    symlinkSync(join(cwd, "elsewhere/old.d.ts"), join(cwd, "types/c.d.ts"));
    expect(codes(put(cwd, { "c.d.ts": ours("new") }))).toEqual(["foreign-file"]);
    expect(put(cwd, { "c.d.ts": ours("new") }, { force: true })).toEqual([]);
    expect(tree(cwd, "elsewhere")).toEqual(["old.d.ts"]);
    expect(read(cwd, "elsewhere/old.d.ts")).toBe(ours());
  });
});

describe("stale files", () => {
  test("go with their source, while another build's stay, with no cache to tell them apart", async () => {
    const cwd = project({
      "src/a.js": "export const a = 1;",
      "src/deep/b.js": "export const b = 1;",
      "src/typed.d.ts": "export type Typed = 1;",
      "tools/c.js": "export const c = 1;",
      "types/mine.d.ts": "export {};",
    });
    const run = (input) => build({ cwd, inputs: [input], outDir: "types", cache: false, verify: false });
    await run("src");
    await run("tools");
    expect(tree(cwd)).toEqual(["a.d.ts", "c.d.ts", "deep", "deep/b.d.ts", "mine.d.ts", "typed.d.ts"]);
    for (const gone of ["src/deep", "src/typed.d.ts"]) rmSync(join(cwd, gone), { recursive: true });
    await run("src");
    expect(tree(cwd)).toEqual(["a.d.ts", "c.d.ts", "mine.d.ts"]);
  });

  test("go when their source moves into a folder, and when it moves back", async () => {
    const cwd = project({ "src/a.js": "export const a = 1;", "src/util/b.js": "export const b = 1;" });
    const run = () => build({ cwd, inputs: ["src"], outDir: "types", verify: false });
    await run();
    renameSync(join(cwd, "src/a.js"), join(cwd, "src/util/a.js"));
    await run();
    expect(tree(cwd)).toEqual(["util", "util/a.d.ts", "util/b.d.ts"]);
    renameSync(join(cwd, "src/util/a.js"), join(cwd, "src/a.js"));
    await run();
    expect(tree(cwd)).toEqual(["a.d.ts", "util", "util/b.d.ts"]);
  });

  // The build gives index.d.ts and main.d.ts.
  test.each([
    ["goes", "whose source was the same name in another folder", "sub/index.d.ts", {}],
    ["goes", "whose source became an .mjs file", "old.d.ts", { "src/old.mjs": "" }],
    ["goes", "with a namesake among the tests", "old.d.ts", { "test/old.js": "" }],
    ["goes", "with a namesake in a dependency", "old.d.ts", { "node_modules/x/old.js": "" }],
    ["goes", "with a compiled copy", "old.d.ts", { "dist/index.js": "", "dist/main.js": "", "dist/old.js": "" }],
    ["goes", "whose source lay above the root", "_parent/old.d.ts", {}],
    ["stays", "whose source lies above the root", "_parent/old.d.ts", { "old.js": "" }],
    ["stays", "whose source is no input of this build", "old.d.ts", { "src/old.js": "" }],
    ["stays", "in another format", "index.d.cts", {}],
    ["stays", "from a folder of our sources", "old.d.ts", { "src/extra/old.js": "" }],
    ["stays", "from another package", "old.d.ts", { "packages/b/package.json": "{}", "packages/b/src/old.js": "" }],
    ["stays", "from a build into a folder of ours", "v1/index.d.ts", { "legacy/index.js": "" }],
    ["stays", "from a second build of our sources", "all/index.d.ts", { "types/all/main.d.ts": ours() }],
    ["stays", "that package.json names", "old.d.ts", { "package.json": '{ "types": "./types/old.d.ts" }' }],
    ["stays", "that is a bundle", "old.d.ts", { "types/old.d.ts": ours(BUNDLE_MARK) }],
    ["stays", "in a package of its own", "x/old.d.ts", { "types/x/package.json": "{}" }],
  ])("%s: a file %s", (fate, _title, file, others) => {
    const cwd = project({
      "src/index.js": "",
      "src/main.js": "",
      [`types/${file}`]: ours(),
      [`types/${file}.map`]: mapOf(posix.basename(file)),
      ...others,
    });
    expect(put(cwd, { "index.d.ts": ours(), "main.d.ts": ours() })).toEqual([]);
    const exist = [file, `${file}.map`].map((each) => existsSync(join(cwd, "types", each)));
    expect(exist).toEqual([fate === "stays", fate === "stays"]);
  });

  test("a bundle deletes nothing beside it", () => {
    const cwd = project({ "types/other.d.ts": ours() });
    put(cwd, { "all.d.ts": ours() }, { outFile: absolute(cwd, "types/all.d.ts") });
    expect(tree(cwd)).toEqual(["all.d.ts", "other.d.ts"]);
  });
});

describe("writing", () => {
  const before = { "types/a.d.ts": ours("old a"), "types/b.d.ts": ours("old b"), "types/gone.d.ts": ours() };
  const after = { "a.d.ts": ours("new a"), "new/er/c.d.ts": ours(), "b.d.ts": ours("new b") };

  function expectUnchanged(cwd) {
    expect(tree(cwd)).toEqual(["a.d.ts", "b.d.ts", "gone.d.ts"]);
    for (const [path, text] of Object.entries(before)) expect(read(cwd, path)).toBe(text);
  }

  test("an unchanged file is not touched, whatever its line ends", () => {
    const cwd = project({ "types/a.d.ts": ours(), "types/b.d.ts": ours().replaceAll("\n", "\r\n") });
    for (const name of ["a", "b"]) utimesSync(join(cwd, `types/${name}.d.ts`), 1000, 1000);
    put(cwd, { "a.d.ts": ours(), "b.d.ts": ours() });
    for (const name of ["a", "b"]) expect(statSync(join(cwd, `types/${name}.d.ts`)).mtimeMs).toBe(1_000_000);
  });

  test.each([
    ["a full disk", "writeFileSync", "ENOSPC", -28],
    ["a folder that is not writable", "mkdirSync", "EACCES", -13],
    ["a file that is locked", "renameSync", "EBUSY", -16],
  ])("%s gives a message and leaves the earlier output", (_title, call, code, errno) => {
    const cwd = project(before);
    failSecondCall(call, code, errno);
    const [only, ...others] = put(cwd, after);
    expect([only.code, others]).toEqual(["unwritable-output", []]);
    expect(only.message).toMatch(new RegExp(`^types/new/er/c.d.ts cannot be written: .*${code}`));
    expectUnchanged(cwd);
  });

  test("a file where a folder should be, and a folder where a file should be, give a message", () => {
    const cwd = project({ "types/deep": "a file" });
    mkdirSync(join(cwd, "types/a.d.ts"));
    expect(codes(put(cwd, { "deep/b.d.ts": ours() }, { force: true }))).toEqual(["unwritable-output"]);
    expect(codes(put(cwd, { "a.d.ts": ours() }, { force: true }))).toEqual(["unwritable-output"]);
    expect(tree(cwd)).toEqual(["a.d.ts", "deep"]);
  });

  test("a build that fails leaves the earlier output", async () => {
    const cwd = project({ ...before, "src/a.js": "export const a = 1;", "src/b.js": "export const = ;" });
    expect((await build({ cwd, inputs: ["src"], outDir: "types" })).ok).toBe(false);
    expectUnchanged(cwd);
  });

  test("a run that is killed leaves whole files, and the next one mends the rest", () => {
    const cwd = project(before);
    const script = `
      import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      import { deliver } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/output/index.js")))};
      const rename = fs.renameSync;
      fs.renameSync = (...args) => (rename(...args), process.kill(process.pid, "SIGKILL"));
      syncBuiltinESMExports();
      deliver(...${JSON.stringify(delivery(cwd, after))});`;
    spawnSync(process.execPath, ["--input-type=module", "--eval", script]);
    expect([read(cwd, "types/a.d.ts"), read(cwd, "types/b.d.ts")]).toEqual([ours("new a"), ours("old b")]);
    expect(tree(cwd).filter((path) => path.endsWith(".tmp"))).toHaveLength(2);
    expect(put(cwd, after)).toEqual([]);
    expect(tree(cwd)).toEqual(["a.d.ts", "b.d.ts", "new", "new/er", "new/er/c.d.ts"]);
    expect(read(cwd, "types/b.d.ts")).toBe(ours("new b"));
  });

  test("a run that starts and ends in the middle of another harms neither", () => {
    const cwd = project(before);
    let inner;
    const restore = () => {
      fs.renameSync = rename;
      syncBuiltinESMExports();
    };
    const rename = renameSync;
    onTestFinished(restore);
    fs.renameSync = (...args) => {
      restore();
      inner = put(cwd, after);
      rename(...args);
    };
    syncBuiltinESMExports();
    expect([put(cwd, after), inner]).toEqual([[], []]);
    expect(tree(cwd)).toEqual(["a.d.ts", "b.d.ts", "new", "new/er", "new/er/c.d.ts"]);
    for (const [path, text] of Object.entries(after)) expect(read(cwd, `types/${path}`)).toBe(text);
  });
});

describe("--check", () => {
  test("names a hand-written file as a build would, rather than calling it stale", async () => {
    const cwd = project({ "src/a.js": "export const a = 1;", "types/a.d.ts": "export const a: number;" });
    const { diagnostics } = await build({ cwd, inputs: ["src"], check: true });
    expect(diagnostics.map(({ code }) => code)).toEqual(["foreign-file"]);
  });

  test("writes nothing, and fails with a diff on what is stale, missing or left over", async () => {
    const cwd = project({ "src/a.js": "/** @type {number} */\nexport let a;", "src/gone.js": "export const g = 1;" });
    await build({ cwd, inputs: ["src"], outDir: "types" });
    const written = read(cwd, "types/a.d.ts");
    writeFiles(cwd, { "src/a.js": "/** @type {string} */\nexport let a;", "src/b.js": "export const b = 1;" });
    rmSync(join(cwd, "src/gone.js"));

    const { status, stderr } = await cli(cwd, ["src", "--out-dir", "types", "--check"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/types\/a\.d\.ts:\d+:1: error stale-output/);
    expect(stderr).toContain("missing-output: types/b.d.ts");
    expect(stderr).toContain("leftover-output: types/gone.d.ts");
    expect(tree(cwd)).toEqual(["a.d.ts", "gone.d.ts"]);
    expect(read(cwd, "types/a.d.ts")).toBe(written);
  });

  test("the diff is short, however much has changed", () => {
    const lines = (word) => ours(Array.from({ length: 5000 }, (_, index) => `${word} ${index}`).join("\n"));
    const cwd = project({ "types/a.d.ts": lines("old"), "types/b.d.ts": ours("one\ntwo\nthree") });
    const [a, b] = put(cwd, { "a.d.ts": lines("new"), "b.d.ts": ours("one\n2\nthree") }, { check: true });
    expect(a.diff).toMatch(/^-old 0$[^]*^\+new 0$/m);
    expect(a.diff.split("\n").length).toBeLessThan(15);
    expect(b).toMatchObject({ file: "types/b.d.ts", line: 3, diff: "@@ line 2 @@\n one\n-two\n+2\n three" });
  });
});
