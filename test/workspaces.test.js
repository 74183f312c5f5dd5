import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { build, watch } from "../dist/index.js";
import { brief, cli, project, read, ROOT, run, writeFiles } from "./support/project.js";

/** `packages` gives each name its source and its dependencies. They are linked as a package manager would link them. */
function workspace(packages, root = { "package.json": '{ "private": true, "workspaces": ["packages/*"] }' }) {
  const files = Object.entries(packages).flatMap(([name, [source, ...needs]]) => {
    const dependencies = Object.fromEntries(needs.map((each) => [each, "*"]));
    const manifest = { name, type: "module", main: "src/index.js", types: "types/index.d.ts", dependencies };
    return [
      [`packages/${name}/package.json`, JSON.stringify(manifest)],
      ...(source ? [[`packages/${name}/src/index.js`, source]] : []),
    ];
  });
  const cwd = project({ ...root, ...Object.fromEntries(files) });
  mkdirSync(join(cwd, "node_modules"));
  for (const name of Object.keys(packages))
    symlinkSync(join(cwd, "packages", name), join(cwd, "node_modules", name), "junction");
  return cwd;
}

const CHAIN = {
  app: ['import { twice } from "maths";\nexport const total = [twice];', "maths"],
  maths: ['import { unit } from "units";\nexport const twice = [unit];', "units"],
  units: ["export const unit = new Date();"],
};

test.each([
  ["npm's", undefined],
  ["Yarn's", { "package.json": '{ "workspaces": { "packages": ["packages/*"] } }' }],
  ["pnpm's", { "pnpm-workspace.yaml": "packages:\n  - packages/* # all\n  - '!packages/none'" }],
])("in %s workspace, each package sees the new types of those that it needs", async (_, root) => {
  const cwd = workspace(CHAIN, root);
  const { diagnostics, workspaces, files } = await build({ cwd, workspaces: true });
  expect([diagnostics, workspaces.map(({ name }) => name)]).toEqual([[], ["units", "maths", "app"]]);
  expect(files.at(-1)).toEqual({
    path: "packages/app/types/index.d.ts",
    text: expect.stringContaining("total: Date[][]"),
  });

  writeFiles(cwd, { "packages/units/src/index.js": "export const unit = /a/;" });
  expect((await build({ cwd, workspaces: true, check: true })).ok).toBe(false);
  await build({ cwd, workspaces: true });
  expect(read(cwd, "packages/app/types/index.d.ts")).toContain("total: RegExp[][]");
  expect((await build({ cwd, workspaces: true, check: true })).ok).toBe(true);
});

test("the report names each package, and one that fails hides no other", async () => {
  const cwd = workspace({ broken: ["export let = ;"], fine: ["export const a = 1;"], site: [] });
  const { status, stdout, stderr } = await cli(cwd, ["--workspaces"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^broken: Nothing was written.*\nfine: Wrote 1 declaration file/);
  expect(stderr).toMatch(/packages\/broken\/src\/index.js:1:.*site is skipped.*1 of 3 packages failed: broken/s);
});

test("a cycle is named, and its packages get each other's types", async () => {
  const cwd = workspace({
    hen: ['export class Hen {}\n/** @type {import("egg").Egg} */\nexport let laid;', "egg"],
    egg: ['export class Egg {}\n/** @type {import("hen").Hen} */\nexport let hatched;', "hen"],
  });
  const { diagnostics, files } = await build({ cwd, workspaces: true });
  expect(diagnostics.map(brief)).toEqual(["workspace-cycle"]);
  expect(files.map(({ text }) => text).join()).not.toContain("any");
});

test("under watch, a change reaches the packages that depend on it", async () => {
  const cwd = workspace(CHAIN);
  const watcher = await watch({ cwd, workspaces: true });
  onTestFinished(() => watcher.close());
  writeFiles(cwd, { "packages/units/src/index.js": "export const unit = /a/;" });
  await vi.waitFor(() => expect(read(cwd, "packages/app/types/index.d.ts")).toContain("RegExp[][]"), {
    timeout: 60_000,
  });
});

test("init sets up each package", async () => {
  const cwd = workspace({ ...CHAIN, site: [] });
  expect(await cli(cwd, ["init", "--workspaces"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("site is left as it is"),
  });
  for (const name of Object.keys(CHAIN))
    expect(JSON.parse(read(cwd, `packages/${name}/package.json`)).scripts).toEqual({ prepack: "doclet-dts" });
});

test("an annotation's path starts from the repository's root", async () => {
  const cwd = workspace({ loose: ["/** @type {Nope} */\nexport let a;"] });
  writeFiles(cwd, { ".git/HEAD": "" });
  const { stdout } = await cli(join(cwd, "packages/loose"), ["--format", "github"]);
  expect(stdout).toContain("::warning file=packages/loose/src/index.js,line=1");
});

test("a cycle's packages are built after all that any of them needs", async () => {
  const cwd = workspace({
    a: ['import { unit } from "z";\nexport const first = [unit];', "b", "z"],
    b: ['import { first } from "a";\nexport const second = [first];', "a"],
    z: CHAIN.units,
  });
  const { diagnostics } = await build({ cwd, workspaces: true });
  expect(diagnostics.map(brief)).toEqual(["workspace-cycle"]);
  expect(read(cwd, "packages/b/types/index.d.ts")).toContain("Date[][]");
});

test("the config of the workspace holds for each package, with paths from the package's folder", async () => {
  const config = { workspaces: true, strict: true, outDir: "typings" };
  const root = { "package.json": JSON.stringify({ workspaces: ["packages\\*"], "doclet-dts": config }) };
  const cwd = workspace({ fine: CHAIN.units, loose: ["/** @type {Nope} */\nexport let a;"] }, root);
  const { workspaces } = await build({ cwd });
  expect(workspaces.map(({ ok }) => ok)).toEqual([true, false]);
  expect(read(cwd, "packages/fine/typings/index.d.ts")).toContain("unit: Date");
  await expect(build({ cwd, outDir: join(cwd, "types") })).rejects.toThrow('"outDir" must be relative');
});

test("under watch, a new package is built, a folder that comes back is followed, and a damaged list is reported", async () => {
  const cwd = workspace({ units: CHAIN.units });
  const codes = [];
  const watcher = await watch({ cwd, workspaces: true }, ({ diagnostics }) => codes.push(...diagnostics.map(brief)));
  onTestFinished(() => watcher.close());
  const soon = (check) => vi.waitFor(check, { timeout: 60_000 });
  const declares = (name, text) => soon(() => expect(read(cwd, `packages/${name}/types/index.d.ts`)).toContain(text));

  writeFiles(cwd, { "packages/late/package.json": "{}", "packages/late/index.js": "exports.late = 1;" });
  await declares("late", "late: number");

  rmSync(join(cwd, "packages/units/src"), { recursive: true });
  for (const name of ["again", "andAgain"]) {
    writeFiles(cwd, { "packages/units/src/index.js": `export const ${name} = 1;` });
    await declares("units", name);
  }

  writeFiles(cwd, { "package.json": '{ "workspaces": [' });
  await soon(() => expect(codes).toContain("invalid-config"));
});

test("init passes over a package in TypeScript, and fails where it must ask", async () => {
  const cwd = workspace({ typed: [] });
  writeFiles(cwd, {
    "packages/typed/package.json": '{ "main": "dist/index.js" }',
    "packages/typed/src/index.ts": "export const a = 1;",
    "packages/typed/dist/index.js": "exports.a = 1;",
  });
  expect((await cli(cwd, ["init", "--workspaces"])).status).toBe(0);
  expect(read(cwd, "packages/typed/package.json")).toBe('{ "main": "dist/index.js" }');

  writeFiles(cwd, {
    "packages/gauge/package.json": '{ "main": "dist/gauge.js" }',
    "packages/gauge/src/index.js": "export const a = 1;",
    "packages/gauge/src/gauge.js": "export const b = 1;",
  });
  const { status, stderr } = await cli(cwd, ["init", "--workspaces"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("may be built from")]);
});

test("a fault with no place names its package, and the bare command at the root names the flag", async () => {
  const cwd = workspace({ units: CHAIN.units });
  const { diagnostics } = await build({ cwd, workspaces: true, check: true });
  expect(diagnostics.map(({ message }) => message)).toEqual(["units: types/index.d.ts is missing."]);
  await expect(build({ cwd })).rejects.toThrow("pass --workspaces");
});

const outcomes = ({ workspaces }) => Object.fromEntries(workspaces.map(({ name, ok }) => [name, ok]));

test("the packages that import one that failed keep their last good output", async () => {
  const cwd = workspace({ ...CHAIN, tool: ["export const a = 1;", "units"] });
  await build({ cwd, workspaces: true });
  const good = read(cwd, "packages/app/types/index.d.ts");
  rmSync(join(cwd, "packages/units/types"), { recursive: true });
  writeFiles(cwd, { "packages/units/src/index.js": "export let = ;" });
  const result = await build({ cwd, workspaces: true });
  expect(outcomes(result)).toEqual({ units: false, maths: false, app: false, tool: true });
  expect(result.diagnostics.filter(({ code }) => code === "dependency-failed")).toHaveLength(2);
  expect(read(cwd, "packages/app/types/index.d.ts")).toBe(good);
});

test.each([
  { outDir: "../../types" },
  { outFile: "../../types/all.d.ts" },
  { outDir: "../../types", formats: ["esm"] },
])("two packages that would write one file write nothing, with %j", async (options) => {
  const cwd = workspace({ a: ["export const a = 1;"], b: ["export const b = 1;"] });
  const { diagnostics } = await build({ cwd, workspaces: true, ...options });
  expect([diagnostics.map(brief), existsSync(join(cwd, "types"))]).toEqual([["shared-output", "shared-output"], false]);
});

test("a cycle writes nothing until all of it is sound, and is compared with what was on the disk", async () => {
  const hen = 'import { egg } from "egg";\nexport const hen = [egg];';
  const cwd = workspace({
    hen: [`${hen}\nexport function gone() {}`, "egg"],
    egg: ['import { hen } from "hen";\nexport const egg = new Date();\nexport const nest = [hen];', "hen"],
  });
  await build({ cwd, workspaces: true });
  const texts = () => ["hen", "egg"].map((name) => read(cwd, `packages/${name}/types/index.d.ts`));
  const good = texts();
  expect(good[1]).toContain("nest: Date[][]");
  writeFiles(cwd, {
    "packages/hen/src/index.js": hen.replace("[egg]", "[[egg]]"),
    "packages/hen/doclet-dts.config.json": '{ "compare": "types", "strict": true }',
  });
  const result = await build({ cwd, workspaces: true });
  expect([outcomes(result), texts()]).toEqual([{ hen: false, egg: false }, good]);
});

test.each([true, false])(
  "a package gets the types of a sibling that it does not list, with write: %s",
  async (write) => {
    const cwd = workspace({ app: [CHAIN.app[0]], maths: [CHAIN.maths[0]], units: CHAIN.units });
    const { diagnostics, files } = await build({ cwd, workspaces: true, write });
    expect([diagnostics, files.at(-1).text]).toEqual([[], expect.stringContaining("total: Date[][]")]);
    expect(existsSync(join(cwd, "packages/units/types"))).toBe(write);
  },
);

test.each(["workspace:zinc@*", "workspace:../zinc", "workspace:packages/zinc", "npm:zinc@1", "file:../zinc"])(
  "a sibling is known by another name through %s",
  async (range) => {
    const cwd = workspace({ app: ['import { unit } from "core";\nexport const all = [unit];'], zinc: CHAIN.units });
    const fields = { ...JSON.parse(read(cwd, "packages/app/package.json")), dependencies: { core: range } };
    writeFiles(cwd, { "packages/app/package.json": JSON.stringify(fields) });
    symlinkSync(join(cwd, "packages/zinc"), join(cwd, "node_modules/core"), "junction");
    const { diagnostics, files } = await build({ cwd, workspaces: true, write: false });
    expect([diagnostics, files.at(-1).text]).toEqual([[], expect.stringContaining("all: Date[]")]);
  },
);

test.each([
  ["yarn@4.0.0", ["outer", "inner"]],
  ["npm@11.0.0", ["outer"]],
])("under %s, nested workspaces give %j", async (packageManager, names) => {
  const cwd = project({
    "package.json": JSON.stringify({ packageManager, workspaces: ["packages/*"] }),
    "packages/outer/package.json": '{ "name": "outer", "workspaces": ["plugins/*"] }',
    "packages/outer/plugins/inner/package.json": '{ "name": "inner" }',
  });
  expect((await build({ cwd, workspaces: true })).workspaces.map(({ name }) => name)).toEqual(names);
});

const prepack = (cwd, name) => cli(join(cwd, "packages", name), [], { npm_lifecycle_event: "prepack" });

test("a package that is packed takes its siblings' types from their sources, and writes only its own", async () => {
  const cwd = workspace(CHAIN);
  expect(await prepack(cwd, "app")).toMatchObject({ status: 0, stderr: expect.not.stringContaining("warning") });
  expect(read(cwd, "packages/app/types/index.d.ts")).toContain("total: Date[][]");
  expect(existsSync(join(cwd, "packages/maths/types"))).toBe(false);

  await build({ cwd, workspaces: true });
  writeFiles(cwd, { "packages/units/src/index.js": "export const unit = /a/;" });
  await prepack(cwd, "app");
  expect(read(cwd, "packages/app/types/index.d.ts")).toContain("total: RegExp[][]");

  writeFiles(cwd, { "packages/units/src/index.js": "export let = ;" });
  const { status, stderr } = await prepack(cwd, "app");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/\.\.\/units\/src\/index.js:1.*dependency-failed/s)]);
});

test("packing waits for a sibling whose types another tool writes, and then uses those", async () => {
  const cwd = workspace({ maths: CHAIN.maths, units: [] });
  const { status, stderr } = await prepack(cwd, "maths");
  expect([status, stderr]).toEqual([1, expect.stringContaining("error unbuilt-sibling")]);
  writeFiles(cwd, { "packages/units/types/index.d.ts": "export const unit: URL;" });
  expect((await prepack(cwd, "maths")).status).toBe(0);
  expect(read(cwd, "packages/maths/types/index.d.ts")).toContain("twice: URL[]");
});

test("under watch, a file outside the packages is followed, also one that an import waits for", async () => {
  const cwd = workspace({ app: ['import { unit } from "../../../shared/unit.js";\nexport const all = [unit];'] });
  const watcher = await watch({ cwd, workspaces: true });
  onTestFinished(() => watcher.close());
  for (const [value, type] of Object.entries({ "new Date()": "Date", "/a/": "RegExp" })) {
    writeFiles(cwd, { "shared/unit.js": `export const unit = ${value};` });
    const declared = () => expect(read(cwd, "packages/app/types/index.d.ts")).toContain(`all: ${type}[]`);
    await vi.waitFor(declared, { timeout: 60_000 });
  }
});

test("a bundler's plugin, too, packs with the siblings' types, and not with what consumers will lack", async () => {
  const cwd = workspace(CHAIN);
  const folder = join(cwd, "packages/app");
  writeFiles(folder, {
    "rollup.config.js": `import dts from "${pathToFileURL(join(ROOT, "dist/bundlers/rollup.js"))}";
      export default { input: "src/index.js", external: ["maths"], output: { dir: "dist" }, plugins: [dts()] };`,
  });
  const args = [join(ROOT, "node_modules/rollup/dist/bin/rollup"), "-c"];
  const bundle = () => run(process.execPath, args, folder, { npm_lifecycle_event: "prepack" });
  expect(await bundle()).toMatchObject({ status: 0 });
  expect(read(folder, "dist/index.d.ts")).toContain("total: Date[][]");

  writeFiles(folder, {
    "package.json": '{ "name": "app", "type": "module", "main": "dist/index.js", "devDependencies": { "maths": "*" } }',
    "src/index.js": 'export { twice } from "maths";',
  });
  expect(await bundle()).toMatchObject({ status: 1, stderr: expect.stringContaining("missing-dependency") });
});
