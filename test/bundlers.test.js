// The plugins, in the real bundlers.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { rolldown } from "rolldown";
import { rollup, watch } from "rollup";
import { build as viteBuild } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import forRollup from "../dist/bundlers/rollup.js";
import forVite from "../dist/bundlers/vite.js";
import { compile, project, read, writeFiles } from "./support/project.js";

const SOURCES = {
  "src/index.js": 'export { Gauge } from "./gauge.js";',
  "src/gauge.js":
    "export class Gauge {\n  #level = 0;\n  /** @param {import('./units.js').Unit} unit */\n  read(unit) { return this.#level; }\n}",
  "src/units.js": '/** @typedef {"bar" | "psi"} Unit */\nexport {};',
  "src/reset.js": '/** @param {import("./gauge.js").Gauge} gauge */\nexport default function reset(gauge) {}',
};
const use = (from) =>
  `import { Gauge } from "./dist/${from}";\nexact<number>()(new Gauge().read("bar"));\n// @ts-expect-error\nnew Gauge().read("atm");`;

test.each([
  ["Rollup", rollup],
  ["Rolldown", rolldown],
])("%s writes declarations beside each format's bundle", async (_, bundler) => {
  const cwd = project(SOURCES);
  const bundle = await bundler({ input: join(cwd, "src/index.js"), plugins: [forRollup({ cwd })] });
  for (const [name, format] of [
    ["index.js", "es"],
    ["index.mjs", "es"],
    ["index.cjs", "cjs"],
  ])
    await bundle.write({ file: join(cwd, "dist", name), format });
  expect(readdirSync(join(cwd, "dist")).filter((name) => name.endsWith("ts"))).toEqual([
    "index.d.cts",
    "index.d.mts",
    "index.d.ts",
  ]);
  expect(
    await compile(
      cwd,
      { "a.ts": use("index.js"), "b.mts": use("index.mjs"), "c.cts": use("index.cjs") },
      { folder: "dist" },
    ),
  ).toBe("");
});

test("several entries share their classes, and a lone default is the whole of a CommonJS entry", async () => {
  const cwd = project(SOURCES);
  const input = { main: join(cwd, "src/index.js"), reset: join(cwd, "src/reset.js") };
  const bundle = await rollup({ input, plugins: [forRollup({ cwd })] });
  await bundle.write({ dir: join(cwd, "dist"), format: "es" });
  await bundle.write({ dir: join(cwd, "dist"), format: "cjs", entryFileNames: "[name].cjs" });
  const consumers = {
    "a.ts": `${use("main.js")}\nimport reset from "./dist/reset.js";\nreset(new Gauge());`,
    "b.cts": `${use("main.cjs")}\nimport reset = require("./dist/reset.cjs");\nreset(new Gauge());`,
  };
  expect(await compile(cwd, consumers, { folder: "dist" })).toBe("");
});

test("Vite's aliases are followed, and warnings go through Vite", async () => {
  const cwd = project({
    ...SOURCES,
    "src/index.js": 'export { Gauge } from "@/gauge.js";\n/** @type {Nope} */\nexport let loose;',
  });
  const warnings = [];
  await viteBuild({
    root: cwd,
    configFile: false,
    logLevel: "silent",
    resolve: { alias: { "@": join(cwd, "src") } },
    plugins: [forVite()],
    build: {
      lib: { entry: "src/index.js", fileName: "index", formats: ["es", "cjs"] },
      rolldownOptions: { onwarn: ({ message }) => warnings.push(message) },
    },
  });
  expect(warnings).toEqual([expect.stringContaining("src/index.js:2:12: unknown-type")]);
  expect(await compile(cwd, { "a.ts": use("index.js"), "b.cts": use("index.cjs") }, { folder: "dist" })).toBe("");
});

test("under strict, a warning fails the bundler's build", async () => {
  const cwd = project({ "src/index.js": "/** @type {Nope} */\nexport let loose;" });
  const bundle = await rollup({ input: join(cwd, "src/index.js"), plugins: [forRollup({ cwd, strict: true })] });
  await expect(bundle.generate({ dir: join(cwd, "dist") })).rejects.toThrow(/unknown-type/);
});

test("in watch mode, a file that holds only types is followed too", async () => {
  const cwd = project(SOURCES);
  const watcher = watch({
    input: join(cwd, "src/index.js"),
    output: { dir: join(cwd, "dist") },
    plugins: [forRollup({ cwd })],
  });
  onTestFinished(() => watcher.close());
  await vi.waitFor(() => expect(read(cwd, "dist/index.d.ts")).toContain("psi"), { timeout: 60_000 });
  const edited = async () => {
    writeFiles(cwd, { "src/units.js": '/** @typedef {"atm"} Unit */\nexport {};' });
    await vi.waitFor(() => expect(read(cwd, "dist/index.d.ts")).toContain("atm"), { timeout: 5000 });
  };
  // The bundler starts to watch a little after it has written.
  await vi.waitFor(edited, { timeout: 60_000 });
});

test("a hand-written declaration file beside the bundle is not overwritten", async () => {
  const cwd = project({ ...SOURCES, "index.d.ts": "export const mine: 1;" });
  const write = async (options) => {
    const bundle = await rollup({ input: join(cwd, "src/index.js"), plugins: [forRollup({ cwd, ...options })] });
    await bundle.write({ file: join(cwd, "index.js") });
  };
  await expect(write()).rejects.toThrow(/foreign-file: index\.d\.ts/);
  expect(read(cwd, "index.d.ts")).toBe("export const mine: 1;");
  await write({ force: true });
  expect(read(cwd, "index.d.ts")).toContain("class Gauge");
});

test("an entry that is not JavaScript is named", async () => {
  const cwd = project({ ...SOURCES, "src/typed.ts": "export const size: number = 1;" });
  const warnings = [];
  const bundle = await rolldown({
    input: [join(cwd, "src/index.js"), join(cwd, "src/typed.ts")],
    plugins: [forRollup({ cwd })],
    onwarn: ({ message, plugin }) => plugin && warnings.push(message),
  });
  await bundle.write({ dir: join(cwd, "dist") });
  expect(warnings).toEqual([expect.stringContaining("typed.js gets no declarations")]);
});

test("a script for browsers can have global declarations", async () => {
  const cwd = project(SOURCES);
  const plugins = [forRollup({ cwd, ambient: true, globalName: "Meters" })];
  const bundle = await rollup({ input: join(cwd, "src/index.js"), plugins });
  await bundle.write({ dir: join(cwd, "dist"), format: "iife", name: "Meters" });
  const consumers = { "a.ts": 'exact<number>()(new Meters.Gauge().read("bar"));' };
  expect(await compile(cwd, consumers, { folder: "dist" })).toBe("");
});
