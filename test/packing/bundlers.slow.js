// A bundled library, from `init` to a consumer who has nothing but its tarball.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, project, read, ROOT, writeFiles } from "../support/project.js";
import { npm } from "./checkers.js";
import { expectWorksWhenInstalled } from "./consumer.js";

const SOURCES = {
  "src/index.js": 'export * from "@lib/kiln.js";\nexport { default as Pot } from "./pot.js";',
  "src/lib/kiln.js": `import Pot from "../pot.js";
    /** @param {import("@lib/heat.js").Heat} heat */
    export const fire = (heat) => new Pot();`,
  "src/lib/heat.js": '/** @typedef {"low" | "high"} Heat */\nexport {};',
  "src/pot.js": "export default class Pot { #size = 1; get size() { return this.#size; } }",
};

const HEAD = `import { resolve } from "node:path";
  const entries = { index: "src/index.js", pot: "src/pot.js" };
  const alias = { "@lib": resolve("src/lib") };
  const output = [{ dir: "dist" }, { dir: "dist", format: "cjs", entryFileNames: "[name].cjs", chunkFileNames: "[name].cjs" }];`;

const CONFIGS = {
  vite: `import dts from "doclet-dts/vite";
    export default { resolve: { alias }, build: { lib: { entry: entries, formats: ["es", "cjs"] } }, plugins: [dts()] };`,
  rollup: `import dts from "doclet-dts/rollup";
    const aliases = { resolveId: (id) => (id.startsWith("@lib/") ? id.replace("@lib", alias["@lib"]) : null) };
    export default { input: entries, output, plugins: [aliases, dts()] };`,
  rolldown: `import dts from "doclet-dts/rollup";
    export default { input: entries, output, resolve: { alias }, plugins: [dts()] };`,
  tsdown: `import dts from "doclet-dts/rollup";
    export default { entry: entries, format: ["esm", "cjs"], fixedExtension: false, alias, plugins: [dts()] };`,
};

const { devDependencies: ours } = JSON.parse(read(ROOT, "package.json"));
const use = 'const pot: Pot = fire("low");\npot.size satisfies number;\n// @ts-expect-error\nfire("warm");';

test.each([
  ["vite", { vite: ours.vite }],
  ["rollup", { rollup: ours.rollup }],
  ["rolldown", { rolldown: ours.rolldown }],
  // Later versions of tsdown need Node 22.
  ["tsdown", { tsdown: "0.21.10" }],
  // The oldest that the plugins accept.
  ["vite", { vite: "5.0.0", rollup: "4.6.0" }],
  ["rollup", { rollup: "4.6.0" }],
])("a library that %s builds, with %o, works when installed", async (bundler, devDependencies) => {
  const conditions = (name) => ({ import: `./dist/${name}.js`, require: `./dist/${name}.cjs` });
  const exports = { ".": conditions("index"), "./pot": conditions("pot") };
  const manifest = { name: "kiln", version: "1.0.0", type: "module", exports, files: ["dist"], devDependencies };
  const cwd = project({ ...SOURCES, "package.json": JSON.stringify(manifest) });
  const succeeds = async (running) => {
    const { status, stdout, stderr } = await running;
    expect(status, stdout + stderr).toBe(0);
  };
  await succeeds(npm(["install", "--no-audit", "--no-fund", "--prefer-offline"], cwd));
  symlinkSync(ROOT, join(cwd, "node_modules/doclet-dts"), "junction");
  writeFiles(cwd, { [`${bundler}.config.js`]: `${HEAD}\n${CONFIGS[bundler]}` });
  await succeeds(cli(cwd, ["init"]));
  await succeeds(npm(["pack"], cwd));

  await expectWorksWhenInstalled([join(cwd, "kiln-1.0.0.tgz")], {
    import: ["kiln", "kiln/pot"],
    require: ["kiln", "kiln/pot"],
    programs: {
      "use.mts": `import { fire } from "kiln";\nimport Pot from "kiln/pot";\n${use}`,
      "use.cts": `import { fire } from "kiln";\nimport Pot = require("kiln/pot");\n${use}`,
    },
  });
});
