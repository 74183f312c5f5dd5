// The plugins, in the real bundlers.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { rolldown, watch as watchWithRolldown } from "rolldown";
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
      rolldownOptions: { onwarn: ({ message, plugin }) => plugin && warnings.push(message) },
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

test.each([
  ["Rollup", watch],
  ["Rolldown", watchWithRolldown],
])("%s's watch mode recovers from a first failure in a file of types, and sees a new override", async (_, start) => {
  const cwd = project({ ...SOURCES, "src/units.js": "export {" });
  const watcher = start({
    input: join(cwd, "src/index.js"),
    output: { dir: join(cwd, "dist") },
    plugins: [forRollup({ cwd })],
  });
  onTestFinished(() => watcher.close());
  await new Promise((resolve) => watcher.on("event", ({ code }) => void (code === "ERROR" && resolve())));
  async function expectAfter(file, text, wanted) {
    const edited = async () => {
      writeFiles(cwd, { [file]: text });
      await vi.waitFor(() => expect(read(cwd, "dist/index.d.ts")).toContain(wanted), { timeout: 5000 });
    };
    // The bundler starts to watch a little after it has built.
    await vi.waitFor(edited, { timeout: 60_000 });
  }
  await expectAfter("src/units.js", '/** @typedef {"atm"} Unit */\nexport {};', "atm");
  await expectAfter("src/index.override.d.ts", "export type Scale = 10;", "Scale");
});

test("a Rollup plugin's aliases are followed, to code, to types, to a package and to a module without a file", async () => {
  const cwd = project({
    "src/index.js": `export * from "@lib/more.js";
      export * from "virtual:build";
      export { weigh } from "tools";
      export { default as logo } from "./logo.svg";
      /** @type {import("@lib/shapes").Shape} */
      export const shape = "round";`,
    "src/logo.svg": "<svg/>",
    "src/lib/more.js": "export const more = 1;",
    "src/lib/shapes.d.ts": 'export type Shape = "round" | "square";',
    "node_modules/scales/package.json": '{ "name": "scales", "type": "module", "main": "index.js" }',
    "node_modules/scales/index.js": "export const weigh = () => 1;",
    "node_modules/scales/index.d.ts": "export function weigh(): number;",
    "package.json": '{ "type": "module", "dependencies": { "scales": "1" } }',
  });
  const alias = {
    name: "alias",
    resolveId(id) {
      if (id === "tools" || id === "scales") return join(cwd, "node_modules/scales/index.js");
      if (id === "virtual:build") return "\0build";
      const path = id.replace("@lib", join(cwd, "src/lib"));
      return path !== id && existsSync(path) ? path : null;
    },
    load: (id) =>
      id === "\0build" ? "export const stamp = 1;" : id.endsWith(".svg") ? 'export default "data:";' : null,
  };
  const warnings = [];
  const plugins = [alias, forRollup({ cwd })];
  const bundle = await rollup({
    input: join(cwd, "src/index.js"),
    plugins,
    onwarn: (each) => warnings.push(each.message),
  });
  await bundle.write({ dir: join(cwd, "dist") });
  expect(warnings).toEqual([expect.stringContaining('missing-module: No types were found for "virtual:build"')]);
  const consumer = `import { logo, more, shape, stamp, weigh } from "./dist/index.js";
    equal<[typeof logo, typeof more, typeof shape, typeof stamp], [string, 1, "round" | "square", any]>();
    exact<number>()(weigh());`;
  expect(await compile(cwd, { "a.ts": consumer }, { folder: "dist" })).toBe("");
});

test.each([["src/index.js"], [["src/index.js", "src/job.js"]]])(
  "Vite's conditions, queries and assets need no tsconfig, with the entry %o",
  async (entry) => {
    const cwd = project({
      "package.json": JSON.stringify({
        type: "module",
        imports: { "#host": { browser: "./src/web.js", default: "./src/node.js" } },
      }),
      "src/web.js": 'export const host = "web";',
      "src/node.js": 'export const host = "node";',
      "src/job.js": "export default function job() {}",
      "src/logo.svg": "<svg/>",
      "src/look.module.css": ".pot { color: red }",
      "src/shapes.d.ts": 'export type Shape = "round";',
      "src/index.js": `import Job from "./job.js?worker&inline";
        import logo from "@/logo.svg";
        import look from "./look.module.css";
        export { host } from "#host";
        export { default as text } from "./job.js?raw";
        export const start = () => new Job(), pot = look.pot;
        /** @type {import("@/shapes.js").Shape} */
        export let shape;
        export { logo };`,
    });
    await viteBuild({
      root: cwd,
      configFile: false,
      logLevel: "silent",
      resolve: { alias: { "@": "/src" } },
      plugins: [forVite({ strict: true })],
      build: { lib: { entry, fileName: (_, name) => `${name}.js`, cssFileName: "look", formats: ["es"] } },
    });
    const consumer = `import { host, logo, pot, shape, start, text } from "./dist/index.js";
      equal<[typeof host, typeof logo, typeof pot, typeof shape, typeof text], ["web", string, string, "round", string]>();
      exact<Worker>()(start());`;
    expect(await compile(cwd, { "a.ts": consumer }, { folder: "dist" })).toBe("");
  },
);

test("Rolldown's cwd says where the config and the output are", async () => {
  const cwd = project({
    "doclet-dts.config.json": '{ "stripInternal": true }',
    "src/index.js": "export const heat = 1;\n/** @internal */\nexport const secret = 2;",
  });
  await (await rolldown({ cwd, input: "src/index.js", plugins: [forRollup()] })).write({ dir: "dist" });
  expect(read(cwd, "dist/index.d.ts")).toMatch(/^(?!.*secret).*heat/s);
});

test("a Rollup that is too old is refused", () => {
  const start = (rollupVersion) => () =>
    forRollup().buildStart.call({ meta: { rollupVersion }, error: ({ message }) => expect.fail(message) }, {});
  expect(start("3.29.5")).toThrow("needs Rollup 4.6.0 or later");
  expect(start("4.10.0")).not.toThrow();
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
