// `init` in a package that a bundler builds.
import { expect, test } from "vitest";
import { planInit } from "../build/init/index.js";
import { cli, project } from "./support/project.js";

const VITE = 'export default { build: { lib: { entry: "src/index.js" } }, MORE };';
const withPlugin = (bundler, config) => `import dts from "doclet-dts/${bundler}";\n${config}`;

async function init(manifest, files, options) {
  const fields = { name: "kiln", version: "1.0.0", type: "module", exports: "./dist/kiln.js", ...manifest };
  const cwd = project({ "package.json": JSON.stringify(fields), "src/index.js": "export const heat = 1;", ...files });
  const { after, notes } = await planInit({ cwd, ...options });
  return { fields: JSON.parse(after), notes: notes.join("\n") };
}

test.each([
  ["vite", "doclet-dts/vite", VITE.replace("MORE", 'resolve: { alias: { "@": "/src" } }')],
  ["rollup", "doclet-dts/rollup", 'export default { input: "src/index.js", plugins };'],
  ["tsdown", "doclet-dts/rollup", 'export default { entry: ["src/index.js"], alias };'],
])(
  "where %s may redirect imports, init asks for the plugin, unless sources are named",
  async (name, plugin, config) => {
    const files = { [`${name}.config.js`]: config };
    await expect(init({}, files)).rejects.toThrow(`add import dts from "${plugin}" to ${name}.config.js`);
    expect((await init({}, files, { inputs: ["src"] })).fields.types).toBe("./types/index.d.ts");
  },
);

test("under a plain config the command serves, and init tells of the plugin", async () => {
  const { fields, notes } = await init({}, { "vite.config.js": VITE.replace("MORE", "") });
  expect([fields.scripts.prepack, notes]).toEqual(["doclet-dts", expect.stringContaining("doclet-dts/vite")]);
});

test.each([
  ["is only for tests", {}, "export default { test: {}, plugins };"],
  ["does not build the entry", { exports: "./src/index.js" }, VITE.replace("MORE", "plugins")],
])("a config that %s is passed over", async (_, manifest, config) => {
  const { fields, notes } = await init(manifest, { "vite.config.js": config });
  expect([fields.scripts.prepack, notes]).toEqual(["doclet-dts", expect.not.stringContaining("doclet-dts/vite")]);
});

test.each([
  [{}, "vite build"],
  [{ dev: "vite", build: "vite build && node finish.js" }, "npm run build"],
  [{ build: "vite build --watch" }, "vite build"],
  [{ build: "vite build", prepublishOnly: "npm run build" }, undefined],
])("with the plugin and the scripts %o, prepack is %s", async (scripts, prepack) => {
  const exports = { import: "./dist/kiln.js", require: "./dist/kiln.umd.cjs" };
  const files = { "vite.config.js": withPlugin("vite", VITE.replace("MORE", "plugins: [dts()]")) };
  const { fields } = await init({ exports, files: ["dist/*.js", "dist/*.cjs"], scripts }, files);
  expect(fields.scripts.prepack).toBe(prepack);
  expect(fields.exports).toEqual({
    import: { types: "./dist/kiln.d.ts", default: "./dist/kiln.js" },
    require: { types: "./dist/kiln.umd.d.cts", default: "./dist/kiln.umd.cjs" },
  });
  expect(fields.files).toContain("dist/**/*.d.*ts");
  expect((await init(fields, files)).fields).toEqual(fields);
});

test.each([
  [{}, "npx vite build"],
  [{ build: "vite build" }, "npm run build"],
])("with the plugin and the scripts %o, the next step is %s", async (scripts, command) => {
  const devDependencies = { "doclet-dts": "*" };
  const cwd = project({
    "package.json": JSON.stringify({ type: "module", exports: "./dist/kiln.js", scripts, devDependencies }),
    "src/index.js": "export const heat = 1;",
    "vite.config.js": withPlugin("vite", VITE.replace("MORE", "plugins: [dts()]")),
  });
  expect((await cli(cwd, ["init"])).stdout).toContain(`Next: run "${command}" to see your types.`);
});
