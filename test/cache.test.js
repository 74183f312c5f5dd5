import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Session } from "../build/session.js";
import { resolveOptions } from "../build/config/resolve.js";
import { build } from "../build/index.js";
import { cli, project, read, writeFiles } from "./support/project.js";

const CACHE = "node_modules/.cache/doclet-dts";
const manifest = (fields) => JSON.stringify({ name: "sample", version: "1.0.0", ...fields });

/** Each file's possible texts; `undefined` deletes it. The first is where a project starts. */
const VARIANTS = {
  "src/shape.js": [
    "/** A shape. */\nexport class Shape {\n  /** @returns {number} */\n  area() { return 0; }\n  odd(a) {}\n}",
    "\n\n/** A shape. */\nexport class Shape {\n  /** @returns {number} */\n  area() { return 1 + 1; }\n  odd(a) {}\n}",
    "/** Any shape. */\nexport class Shape {\n  /** @returns {string} */\n  area() { return ''; }\n}",
    "/** @template T */\nexport class Shape {\n  /** @returns {T} */\n  area() {}\n}",
    "export class Shape {",
    undefined,
  ],
  "src/circle.js": [
    'import { Shape } from "./shape.js";\nexport class Circle extends Shape {\n  /** @returns {number} */\n  area() {}\n}',
    'import { Shape } from "./shape";\nexport class Circle extends Shape {\n  /** @inheritdoc */\n  area() {}\n}',
    undefined,
  ],
  "src/use.js": [
    'import { Shape } from "./shape.js";\nimport { level } from "dep";\nexport const area = new Shape().area();\nexport const twice = [level];\n/** @type {Point} */\nexport let origin;',
    'import { Shape } from "./shape.js";\nimport { level } from "dep";\nexport const area = [new Shape().area()];\nexport const twice = [level];\n/** @type {Point} */\nexport let origin;',
    '/** @type {import("@/shape.js").Shape} */\nexport let shape;\n/** @type {import("dep").Level} */\nexport let level;',
    'import data from "./data.json" with { type: "json" };\nexport const size = data.size;',
  ],
  "src/data.json": ['{ "size": 1 }', '{ "size": "large" }'],
  "src/point.js": [undefined, "/** @typedef {{ x: number }} Point */\nexport {};", "class Point {}\nexport {};"],
  "src/shape.d.ts": [undefined, "export class Shape { area(): bigint }"],
  "jsconfig.json": [undefined, '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }'],
  "package.json": [manifest({ type: "module" }), manifest({})],
  "node_modules/dep/package.json": ['{ "name": "dep" }', '{ "name": "dep", "types": "other.d.ts" }'],
  "node_modules/dep/index.d.ts": [
    "export const level: number; export type Level = 1;",
    "export const level: string;",
    undefined,
  ],
  "node_modules/dep/other.d.ts": ["export const level: boolean; export type Level<T> = T;"],
};

function change(cwd, path, text) {
  if (text === undefined) rmSync(join(cwd, path), { force: true });
  else writeFiles(cwd, { [path]: text });
}

function sample() {
  const cwd = project({});
  for (const [path, [text]] of Object.entries(VARIANTS)) change(cwd, path, text);
  return cwd;
}

/** Every change that a file can have, each once, in a random order. */
function changes(seed, count) {
  const all = Object.entries(VARIANTS).flatMap(([path, texts]) => texts.map((text) => [path, text]));
  return fc.sample(fc.shuffledSubarray(all, { minLength: count, maxLength: count }), { seed, numRuns: 1 })[0];
}

const cold = (cwd) => build({ cwd, inputs: ["src"], cache: false, write: false });

test("after random edits, additions and deletions, a cached build equals a cold one", async () => {
  const cwd = sample();
  await build({ cwd, inputs: ["src"] });
  for (const [path, text] of changes(1, 18)) {
    change(cwd, path, text);
    expect(await build({ cwd, inputs: ["src"] }), `${path}: ${text}`).toEqual(await cold(cwd));
  }
});

test("so does each build of a session that stays open", async () => {
  const cwd = sample();
  const session = new Session(true);
  const settings = () => resolveOptions({ cwd, inputs: ["src"], cache: false });
  try {
    for (const [path, text] of changes(2, 24)) {
      change(cwd, path, text);
      const fresh = new Session();
      const expected = await fresh.generate(settings()).finally(() => fresh.close());
      expect(await session.generate(settings()), `${path}: ${text}`).toEqual(expected);
    }
  } finally {
    await session.close();
  }
});

test("a dependency's declarations, and the options, are part of the key", async () => {
  const cwd = sample();
  await build({ cwd, inputs: ["src"] });
  change(cwd, "node_modules/dep/index.d.ts", "export const level: symbol; export type Level = 1;");
  await build({ cwd, inputs: ["src"] });
  expect(read(cwd, "types/use.d.ts")).toContain("twice: symbol[]");
  await build({ cwd, inputs: ["src"], names: { Point: "[number, number]" } });
  expect(read(cwd, "types/use.d.ts")).toContain("origin: [number, number]");
});

test("a cached run needs no compiler, says and exits the same, and restores the output", async () => {
  const cwd = sample();
  const first = await cli(cwd, ["src"]);
  const [circle, use] = [read(cwd, "types/circle.d.ts"), read(cwd, "types/use.d.ts")];
  rmSync(join(cwd, "types/circle.d.ts"));
  writeFileSync(join(cwd, "types/use.d.ts"), `${use}export const added: 1;\n`);

  const withoutCompiler = { DOCLET_DTS_COMPILER: join(cwd, "nothing") };
  expect(first.stderr).toContain("unknown-type");
  const stdout = expect.stringContaining(first.stdout.split(", type coverage")[1]);
  expect(await cli(cwd, ["src"], withoutCompiler)).toEqual({ ...first, stdout });
  expect([read(cwd, "types/circle.d.ts"), read(cwd, "types/use.d.ts")]).toEqual([circle, use]);
  expect((await cli(cwd, ["src", "--strict"], withoutCompiler)).status).toBe(1);
  expect((await cli(cwd, ["src", "--no-cache"], withoutCompiler)).stderr).toContain("compiler-failed");
});

test("a result that the compiler had no part in is not kept", async () => {
  const cwd = sample();
  expect((await cli(cwd, ["src"], { DOCLET_DTS_COMPILER: join(cwd, "nothing") })).stderr).toContain("compiler-failed");
  expect(await build({ cwd, inputs: ["src"] })).toEqual(await cold(cwd));
});

test("a damaged cache is ignored", async () => {
  const cwd = sample();
  const expected = await build({ cwd, inputs: ["src"] });
  const damages = [
    (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("area", "aera"), "latin1"),
    (bytes) => bytes.subarray(0, 100),
  ];
  for (const damage of damages) {
    const files = readdirSync(join(cwd, CACHE)).map((name) => join(cwd, CACHE, name));
    expect(files).toHaveLength(2);
    for (const file of files) writeFileSync(file, damage(readFileSync(file)));
    expect(await build({ cwd, inputs: ["src"] })).toEqual(expected);
  }
});

test("the cache goes where it is told, and nowhere if nothing may be written or the place is taken", async () => {
  const cwd = sample();
  for (const options of [{ cache: false }, { write: false }, { check: true }, { cacheDir: "package.json/below" }])
    expect((await build({ cwd, inputs: ["src"], ...options })).files).toHaveLength(3);
  await build({ cwd, inputs: ["src"], cacheDir: "elsewhere" });
  expect([existsSync(join(cwd, CACHE)), readdirSync(join(cwd, "elsewhere")).length]).toEqual([false, 2]);
});

test("an edit that no declaration shows moves the diagnostics, and needs no compiler", async () => {
  const source = (body) =>
    `/** @returns {void} */\nexport function a() {${body}}\n/** @param {Nope} b */\nexport function c(b, d) {}`;
  const cwd = project({ "src/a.js": source("") });
  await cli(cwd, ["src"]);
  for (const body of ["\n  const e = 1;\n\n", " /** @type {string} */ let f;\n"]) {
    change(cwd, "src/a.js", source(body));
    const { stdout } = await cli(cwd, ["src", "--format", "json", "--coverage"], {
      DOCLET_DTS_COMPILER: join(cwd, "nothing"),
    });
    const { diagnostics, coverage } = await cold(cwd);
    expect(diagnostics).toHaveLength(1);
    expect(JSON.parse(stdout)).toMatchObject({ diagnostics, coverage });
  }
});

test("a project that workers help to scan builds to the same bytes as one that they do not", async () => {
  const file = (index) => [
    `src/f${index}.js`,
    `/** @template T */\nexport class C${index} {\n  /** @param {?C${(index + 1) % 640}<T>} next */\n  link(next) {}\n}\n${"// A line.\n".repeat(2000)}`,
  ];
  const cwd = project(Object.fromEntries(Array.from({ length: 640 }, (_, index) => file(index))));
  const helped = await cold(cwd);
  expect(helped.files).toHaveLength(640);
  // A tag of one's own keeps the scan on one thread.
  expect(await build({ cwd, inputs: ["src"], write: false, tags: { unused: "class" } })).toEqual(helped);
});
