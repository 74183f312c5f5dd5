import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { FSWatcher } from "chokidar";
import { expect, onTestFinished, test, vi } from "vitest";
import { build, UsageError, watch } from "../dist/index.js";
import { project, read, ROOT, run, writeFiles } from "./support/project.js";

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const constant = (name, type) => `/** @type {${type}} */\nexport let ${name};`;

async function watching(cwd, options) {
  const results = [];
  const watcher = await watch({ cwd, ...options }, (result) => results.push(result));
  onTestFinished(() => watcher.close());
  const text = () =>
    results
      .at(-1)
      .files.map((file) => file.text)
      .join("");
  return { results, text, watcher };
}

test("it follows edits, new, renamed and deleted files, and ends where a cold build does", async () => {
  const cwd = project({
    "src/a.js": 'import { b } from "./b.js";\nexport const a = [b];',
    "src/b.js": constant("b", "number"),
    "src/still.js": constant("still", "Later"),
    "src/untouched.js": constant("untouched", "string"),
  });
  const { results, text } = await watching(cwd, { inputs: ["src"] });
  expect(results).toHaveLength(1);
  expect(read(cwd, "types/a.d.ts")).toContain("a: number[]");
  const { mtimeMs } = statSync(join(cwd, "types/untouched.d.ts"));

  writeFiles(cwd, { "src/b.js": constant("b", "string") });
  await eventually(() => expect(read(cwd, "types/a.d.ts")).toContain("a: string[]"));

  writeFiles(cwd, { "src/new/later.js": "export class Later {}" });
  await eventually(() => expect(text()).toContain("still: Later"));

  renameSync(join(cwd, "src/new"), join(cwd, "src/old"));
  await eventually(() => expect(read(cwd, "types/still.d.ts")).toContain("./old/later.js"));
  expect(existsSync(join(cwd, "types/new"))).toBe(false);

  writeFiles(cwd, { "src/b.js": "export let = ;" });
  await eventually(() =>
    expect(results.at(-1).diagnostics).toContainEqual(expect.objectContaining({ code: "syntax-error" })),
  );
  expect(read(cwd, "types/b.d.ts")).toContain("b: string");

  // As an editor saves, and a formatter straight after it.
  writeFiles(cwd, { "src/b.js.tmp": constant("b", "symbol") });
  renameSync(join(cwd, "src/b.js.tmp"), join(cwd, "src/b.js"));
  await new Promise((resolve) => setTimeout(resolve, 25));
  writeFiles(cwd, { "src/b.js": constant("b", "Date") });
  rmSync(join(cwd, "src/old"), { recursive: true });
  await eventually(() => expect(text()).toMatch(/a: Date\[\].*still: any/s));

  const cold = await build({ cwd, inputs: ["src"], cache: false, check: true });
  expect(cold.ok).toBe(true);
  expect(results.at(-1)).toEqual(cold);
  expect(statSync(join(cwd, "types/untouched.d.ts")).mtimeMs).toBe(mtimeMs);
});

test("a save whose event was lost is built after the next one", async () => {
  const { emit } = FSWatcher.prototype;
  const spy = vi.spyOn(FSWatcher.prototype, "emit").mockImplementation(function (...event) {
    return !JSON.stringify(event).includes("unheard.js") && emit.apply(this, event);
  });
  onTestFinished(() => spy.mockRestore());
  const cwd = project({ "src/unheard.js": constant("a", "number"), "src/b.js": constant("b", "number") });
  await watching(cwd, { inputs: ["src"] });
  writeFiles(cwd, { "src/unheard.js": constant("a", "string"), "src/b.js": constant("b", "boolean") });
  await eventually(() => expect(read(cwd, "types/unheard.d.ts")).toContain("a: string"));
  expect(read(cwd, "types/b.d.ts")).toContain("b: boolean");
});

test("a source that does not parse stays an error while others are saved", async () => {
  const cwd = project({ "src/a.js": constant("a", "number"), "src/b.js": constant("b", "number") });
  const { results } = await watching(cwd, { inputs: ["src"] });
  for (const files of [{ "src/a.js": "export let = ;" }, { "src/b.js": constant("b", "boolean") }]) {
    const count = results.length;
    writeFiles(cwd, files);
    await eventually(() => expect(results.length).toBeGreaterThan(count));
    expect(results.at(-1).ok).toBe(false);
  }
  writeFiles(cwd, { "src/a.js": constant("a", "string") });
  await eventually(() => expect(read(cwd, "types/b.d.ts")).toContain("b: boolean"));
});

test("it follows a tsconfig that another extends", async () => {
  const base = (target) => JSON.stringify({ compilerOptions: { paths: { "@value": [`../src/${target}.js`] } } });
  const cwd = project({
    "tsconfig.json": '{ "extends": "./configs/base.json" }',
    "configs/base.json": base("x"),
    "src/a.js": 'export { value } from "@value";',
    "src/x.js": constant("value", "number"),
    "src/y.js": constant("value", "string"),
  });
  // So that the watcher starts from the cache.
  await build({ cwd, inputs: ["src"] });
  await watching(cwd, { inputs: ["src"] });
  writeFiles(cwd, { "configs/base.json": base("y") });
  await eventually(() => expect(read(cwd, "types/a.d.ts")).toContain("./y.js"));
});

test("it sees a file come that an import, or the CommonJS entry, was waiting for", async () => {
  const exports = { require: { types: "./types/a.d.cts", default: "./dist/a.cjs" } };
  const cwd = project({
    "package.json": JSON.stringify({ name: "sample", type: "module", exports }),
    "src/a.js": "export default function run() {}",
    "src/b.js": 'export * from "../shared/late.js";',
  });
  await watching(cwd, { inputs: ["src"], outDir: "types", formats: ["esm", "cjs"] });
  // Nothing is written until the CommonJS entry is built.
  writeFiles(cwd, { "dist/a.cjs": "module.exports = function run() {};" });
  await eventually(() => expect(read(cwd, "types/a.d.cts")).toContain("export = run"));
  writeFiles(cwd, { "shared/late.js": constant("late", "number") });
  await eventually(() => expect(read(cwd, "types/b.d.mts")).toContain("late.mjs"));
  writeFiles(cwd, { "dist/a.cjs": "exports.default = function run() {};" });
  await eventually(() => expect(read(cwd, "types/a.d.cts")).toContain("export default run"));
});

test("it follows the config, survives a wrong one, and sees sources outside the inputs' folders", async () => {
  const cwd = project({
    "doclet-dts.config.js": 'export default { inputs: ["src"] };',
    "src/a.js": 'export { shared } from "../common/shared.js";',
    "common/shared.js": constant("shared", "number"),
  });
  const { results, text } = await watching(cwd);
  writeFiles(cwd, { "common/shared.js": constant("shared", "string") });
  await eventually(() => expect(text()).toContain("shared: string"));

  writeFiles(cwd, { "doclet-dts.config.js": 'export default { inputs: ["lib"], outDir: "dts" };' });
  await eventually(() => expect(results.at(-1).diagnostics[0]?.message).toContain('"lib"'));
  expect(results.at(-1)).toMatchObject({ ok: false, diagnostics: [{ code: "invalid-config" }] });
  expect(existsSync(join(cwd, "types/a.d.ts"))).toBe(true);

  writeFiles(cwd, { "lib/b.js": constant("b", "number") });
  await eventually(() => expect(readdirSync(join(cwd, "dts"))).toContain("b.d.ts"));
});

test("with no config it follows package.json and what a wildcard matches", async () => {
  const manifest = (exports) => ({ "package.json": JSON.stringify({ type: "module", exports }) });
  const cwd = project({ ...manifest("./src/a.js"), "src/a.js": constant("a", "1"), "src/b.js": constant("b", "2") });
  const { text } = await watching(cwd);
  expect(text()).not.toContain("b: 2");
  writeFiles(cwd, manifest({ "./*": "./src/*.js" }));
  await eventually(() => expect(text()).toContain("b: 2"));
  writeFiles(cwd, { "src/c.js": constant("c", "3") });
  await eventually(() => expect(text()).toContain("c: 3"));
});

test("wrong options reject at the start, and after close() the process ends by itself", async () => {
  const cwd = project({
    "src/a.js": constant("a", "1"),
    "use.js": `import { watch } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
      const watcher = await watch({ inputs: ["src"] }, ({ ok }) => console.log(ok));
      await watcher.close();`,
  });
  await expect(watch({ cwd, inputs: ["none"] })).rejects.toThrow(UsageError);
  expect(await run(process.execPath, ["use.js"], cwd)).toEqual({ status: 0, stdout: "true\n", stderr: "" });
});

test("--watch prints a line of JSON for each build, and a signal ends it", async () => {
  const cwd = project({ "src/a.js": constant("a", "Gone") });
  const child = spawn(process.execPath, [join(ROOT, "bin/doclet-dts.js"), "src", "--watch", "--format=json"], { cwd });
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  const reports = () =>
    output
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line).diagnostics.length);
  await eventually(() => expect(reports()).toEqual([1]));
  writeFiles(cwd, { "src/a.js": constant("a", "number") });
  await eventually(() => expect(reports().at(-1)).toBe(0));
  child.kill("SIGINT");
  expect([
    [130, null],
    [null, "SIGINT"],
  ]).toContainEqual(await once(child, "exit"));
});

test.each([
  ["console", "stdout", /^\/\/ Generated.*\s+export declare let a: number;\n$/],
  ["out", "stderr", /^-d is a flag of JSDoc's/],
])("--watch with -d %s prints what one build does", async (destination, stream, wanted) => {
  const cwd = project({ "src/a.js": constant("a", "number") });
  const child = spawn(process.execPath, [join(ROOT, "bin/doclet-dts.js"), "src", "-w", "-d", destination], { cwd });
  onTestFinished(() => void child.kill());
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (printed[name] += chunk));
  await eventually(() => expect(printed.stdout + printed.stderr).toContain("Watching for changes."));
  await eventually(() => expect(printed[stream]).toMatch(wanted));
});

test("a source folder that is deleted and made again is still watched", async () => {
  const cwd = project({ "src/a.js": constant("a", "number"), "src/part/b.js": constant("b", "number") });
  const { text } = await watching(cwd, { inputs: ["src"] });
  for (const [folder, name] of [
    ["src/part", "c"],
    ["src", "d"],
  ]) {
    rmSync(join(cwd, folder), { recursive: true });
    writeFiles(cwd, { [`${folder}/back.js`]: constant(`${name}1`, "string") });
    await eventually(() => expect(text()).toContain(`${name}1: string`));
    writeFiles(cwd, { [`${folder}/later.js`]: constant(`${name}2`, "Date") });
    await eventually(() => expect(text()).toContain(`${name}2: Date`));
  }
});

test("a listener that throws does not end the watch", async () => {
  const cwd = project({ "src/a.js": constant("a", "number") });
  const watcher = await watch({ cwd, inputs: ["src"] }, () => {
    throw new Error("the listener's own");
  });
  onTestFinished(() => watcher.close());
  for (const type of ["string", "Date"]) {
    writeFiles(cwd, { "src/a.js": constant("a", type) });
    await eventually(() => expect(read(cwd, "types/a.d.ts")).toContain(`a: ${type}`));
  }
});

test("an override is followed as it comes, changes and goes", async () => {
  const cwd = project({ "src/a.js": constant("a", "number") });
  const { text } = await watching(cwd, { inputs: ["src"] });
  for (const type of ["string", "Date"]) {
    writeFiles(cwd, { "src/a.override.d.ts": `export declare let a: ${type};` });
    await eventually(() => expect(text()).toContain(`a: ${type}`));
  }
  rmSync(join(cwd, "src/a.override.d.ts"));
  await eventually(() => expect(text()).toContain("a: number"));
});

test("it sees a README come, and a config above the package", async () => {
  const root = project({
    "inner/package.json": '{ "name": "inner", "type": "module" }',
    "inner/src/index.js": `export function run() {}\n${constant("plugin", "Plugin")}`,
  });
  const { results } = await watching(join(root, "inner"), { inputs: ["src"], examples: true });
  const reports = (code) =>
    eventually(() => expect(results.at(-1).diagnostics.map((each) => each.code)).toContain(code));
  writeFiles(root, { "inner/README.md": "```js\nrun(1);\n```\n" });
  await reports("rejected-example");
  writeFiles(root, { "jsconfig.json": '{ "compilerOptions": { "lib": ["es2022"] } }' });
  await reports("unknown-type");
});
