// What a new user meets between the install and the first tarball.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planInit } from "../build/init/index.js";
import { cli, compile, project, read, writeFiles } from "./support/project.js";

const INSTALLED = { name: "kiln", version: "1.0.0", devDependencies: { "doclet-dts": "*" } };
const manifest = (fields) => ({ "package.json": JSON.stringify({ ...INSTALLED, ...fields }) });
const notesIn = async (cwd, options) => (await planInit({ cwd, ...options })).notes.join("\n");

const NAMES_A_TYPE = {
  ...manifest({ type: "module", exports: "./src/index.js" }),
  "src/index.js": "/** @param {Firing} firing */\nexport function fire(firing) {}",
};

test("init tells of typedefs in a file that nothing imports, and its advice gets them read", async () => {
  const cwd = project({ ...NAMES_A_TYPE, "src/types.js": "/** @typedef {{ heat: number }} Firing */" });
  expect((await cli(cwd, ["init"])).stdout).toContain('such as src/types.js. To read those, run "doclet-dts init src"');
  expect((await cli(cwd, ["init", "src"])).stdout).not.toContain("note:");
  expect(await cli(cwd, ["--strict"])).toMatchObject({ status: 0, stderr: "" });
  const use = 'import { fire } from "./types/index.js";\nequal<Parameters<typeof fire>, [{ heat: number }]>();';
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test("init is silent on an unread file that would resolve nothing", async () => {
  const cwd = project({ ...NAMES_A_TYPE, "src/types.js": "/** @typedef {string} Glaze */" });
  expect(await notesIn(cwd)).toBe("");
});

const tsdJsdocProject = (scripts) =>
  project({
    ...manifest({ main: "src/index.js", types: "types/types.d.ts", scripts }),
    "src/index.js": "/** @type {number} */\nexports.heat = 1;",
    "conf.json": '{ "source": { "include": ["src"] } }',
    "tsd.json": '{ "opts": { "template": "node_modules/tsd-jsdoc/dist" } }',
  });

test.each([
  ["jsdoc -t node_modules/tsd-jsdoc/dist -c conf.json -d types", "still runs tsd-jsdoc"],
  ["rimraf types && npx jsdoc --configure=tsd.json", "still runs tsd-jsdoc"],
  ["doclet-dts -t node_modules/tsd-jsdoc/dist -c conf.json -d types", "builds from a JSDoc config"],
])("init notes that %s would write other types", async (types, cause) => {
  const cwd = tsdJsdocProject({ types, docs: "jsdoc -c conf.json", site: "jsdoc -c tsd.json -t node_modules/minami" });
  expect(await notesIn(cwd)).toMatch(new RegExp(`^The "types" script ${cause}.* to "doclet-dts"\\.$`));
});

test("init with a JSDoc config leaves the types where package.json has them", async () => {
  const cwd = tsdJsdocProject({});
  const { stdout } = await cli(cwd, ["init", "-c", "conf.json"]);
  const { types, scripts } = JSON.parse(read(cwd, "package.json"));
  expect(types).toBe("types/types.d.ts");
  expect(stdout).toContain(`run "npx ${scripts.prepack}"`);
  expect((await cli(cwd, scripts.prepack.split(" ").slice(1))).status).toBe(0);
  expect(read(cwd, types)).toContain("heat: number");
  expect((await cli(cwd, ["init", "-c", "conf.json"])).stdout).toContain("nothing was changed");
});

test("hand-written types that are in the way lead to adopt, and adopt leads to init", async () => {
  const cwd = project({
    ...manifest({ type: "module", exports: "./index.js", types: "typings/index.d.ts" }),
    "index.js": "export function fire(pot) {}",
    "typings/index.d.ts": "export function fire(pot: string): void;",
  });
  expect(await notesIn(cwd)).toContain('"doclet-dts adopt typings/index.d.ts" keeps what it knows');
  expect(await cli(cwd, [])).toMatchObject({
    stderr: expect.stringContaining("doclet-dts adopt"),
    stdout: "Nothing was written because of 1 error.\n",
  });
  expect((await cli(cwd, ["adopt", "typings/index.d.ts"])).stdout).toMatch(/^Next: .*"npx doclet-dts init"/m);
});

const viteProject = (config) =>
  project({
    ...manifest({ type: "module", exports: "./dist/kiln.js" }),
    "lib/main.js": "export const heat = 1;",
    "vite.config.js": `${config}\nexport default { build: { lib: { entry: "lib/main.js" } }, plugins };`,
  });

test("init's way round the plugin names the folder that the package has", async () => {
  await expect(notesIn(viteProject(""))).rejects.toThrow('"doclet-dts init lib"');
});

test("init warns that types may not ship only after a note that asks for something", async () => {
  const cwd = project({ ...manifest({ type: "module", exports: "./dist/index.js" }), "src/index.js": "export {};" });
  expect((await cli(cwd, ["init"])).stdout).toMatch(/^note: The entries are built.*\nNext: run /m);
  writeFiles(cwd, { ".gitignore": "types" });
  expect((await cli(cwd, ["init"])).stdout).toContain("Next: act on the note above, or types may not ship.");
});

test("where the plugin builds the types, the command says to run the bundler", async () => {
  const { status, stderr } = await cli(viteProject('import dts from "doclet-dts/vite";'), []);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/plugin in vite\.config\.js .* run "vite build"/)]);
});

test.each([{}, { main: "index.js" }])("under the plugin, init stops where %o names no built file", async (fields) => {
  const cwd = viteProject('import dts from "doclet-dts/vite";');
  writeFiles(cwd, manifest(fields));
  await expect(notesIn(cwd)).rejects.toThrow("package.json names no file that vite.config.js builds");
  writeFiles(cwd, manifest({ main: "dist/kiln.js" }));
  expect((await planInit({ cwd })).after).toContain("dist/kiln.d.ts");
});

test("under the plugin, init takes an index.js that the config writes", async () => {
  const cwd = project({
    ...manifest({}),
    "src/main.js": "export const heat = 1;",
    "rollup.config.mjs": `import dts from "doclet-dts/rollup";
      export default { input: "src/main.js", output: { file: "./index.js" }, plugins: [dts()] };`,
  });
  expect(JSON.parse((await planInit({ cwd })).after).types).toBe("./index.d.ts");
});

test("init and the summary say that a hand-written file stands in for its source", async () => {
  const cwd = project({
    ...manifest({ type: "module", main: "index.js", types: "index.d.ts" }),
    "index.js": "export function fire(pot) {}",
    "index.d.ts": "export function fire(pot: string): void;",
  });
  expect((await cli(cwd, ["init"])).stdout).toMatch(
    /^note: index\.d\.ts .*"doclet-dts adopt index\.d\.ts".*\nNext: run/m,
  );
  expect((await cli(cwd, [])).stdout).toMatch(/^Nothing was written, since hand-written declarations \(index\.d\.ts\)/);
  rmSync(join(cwd, "index.d.ts"));
  expect((await cli(cwd, [])).stdout).toMatch(/^Wrote 1 declaration file/);
  expect(await notesIn(cwd)).toBe("");
});

test.each(["--check", "--no-write", "--fix"])("init %s is refused, and changes nothing", async (flag) => {
  const cwd = project(NAMES_A_TYPE);
  expect(await cli(cwd, ["init", flag])).toMatchObject({ status: 2, stderr: expect.stringContaining("--dry-run") });
  expect(read(cwd, "package.json")).toBe(NAMES_A_TYPE["package.json"]);
});

test("advice about the source of a built entry is given only where there is an entry", async () => {
  const adviceFor = async (fields) => (await cli(project(manifest(fields)), [])).stderr;
  expect(await adviceFor({ main: "dist/kiln.js" })).toContain("that it is built from");
  expect(await adviceFor({})).toMatch(/No inputs.* as "inputs"\.$/m);
});

test("init tells of an entry that is missing and that nothing builds", async () => {
  const cwd = project({ ...manifest({ main: "index.js" }), "src/index.js": "exports.heat = 1;" });
  expect((await cli(cwd, ["init"])).stdout).toMatch(/set "main" to "src\/index\.js".*\nNext: act on/);
  expect(await notesIn(cwd)).toContain("no script builds it");
  writeFiles(cwd, manifest({ main: "index.js", scripts: { build: "babel src -d ." } }));
  expect(await notesIn(cwd)).not.toContain("no script builds it");
});
