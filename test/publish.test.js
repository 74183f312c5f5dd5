// From a bare package to a tarball that the checkers and a strict consumer accept.
import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCheckersAccept, expectConsumersCompile, pack } from "./packing/checkers.js";
import { cli, project, ROOT, run, writeFiles } from "./support/project.js";

const AREA = "/** @param {import('./size.js').Size} size\n * @returns {number} */";
const SIZE = "/** @typedef {Object} Size\n * @property {number} width */\n";

/** Runs `init` and `npm pack`, and unpacks the tarball into a consumer's `node_modules`. */
async function publish(manifest, files, { esmOnly }) {
  const cwd = project({
    "package.json": JSON.stringify({ name: "shapes", version: "1.0.0", license: "MIT", ...manifest }, undefined, 2),
    "node_modules/.bin/doclet-dts": `#!/bin/sh\nexec "${process.execPath}" "${ROOT}/bin/doclet-dts.js" "$@"\n`,
    "node_modules/.bin/doclet-dts.cmd": `@"${process.execPath}" "${ROOT}/bin/doclet-dts.js" %*\r\n`,
    ...files,
  });
  chmodSync(join(cwd, "node_modules/.bin/doclet-dts"), 0o755);
  expect(await cli(cwd, ["init"])).toMatchObject({ status: 0, stderr: "" });
  const packed = await pack(cwd);
  await expectCheckersAccept(packed.tarball, { esmOnly });

  const consumer = project({});
  const installed = join(consumer, "node_modules/shapes");
  mkdirSync(installed, { recursive: true });
  expect((await run("tar", ["-xzf", packed.tarball, "--strip-components=1"], installed)).status).toBe(0);
  writeFiles(consumer, { "package.json": '{ "type": "module" }' });
  return { files: packed.files, consumer };
}

const USES_AREA = `
  const result: number = area({ width: 1 });
  // @ts-expect-error
  area({ width: "1" });`;

test("an ES module package with a subpath", async () => {
  const { files, consumer } = await publish(
    {
      type: "module",
      exports: { ".": "./src/index.js", "./units": { import: "./src/units.js", default: "./src/units.js" } },
      files: ["src"],
    },
    {
      "src/index.js": `${AREA}\nexport function area(size) { return size.width; }`,
      "src/size.js": `${SIZE}export {};`,
      "src/units.js": 'export default "px";',
    },
    { esmOnly: true },
  );
  expect(files).toContain("types/size.d.ts");
  await expectConsumersCompile(consumer, {
    "use.ts": `import { area } from "shapes"; import unit from "shapes/units"; const name: string = unit; ${USES_AREA}`,
  });
});

test("a CommonJS package with no files field, whose main is a folder", async () => {
  const { files, consumer } = await publish(
    { main: "lib" },
    {
      "lib/index.js": `${AREA}\nmodule.exports = function area(size) { return size.width; };`,
      "lib/size.js": `${SIZE}module.exports = {};`,
    },
    { esmOnly: false },
  );
  expect(files).toEqual(["lib/index.js", "lib/size.js", "package.json", "types/index.d.ts", "types/size.d.ts"]);
  await expectConsumersCompile(consumer, {
    "use.cts": `import area = require("shapes"); ${USES_AREA}`,
    "use.mts": `import area from "shapes"; ${USES_AREA}`,
  });
});

test("a dual package, whose own prepack script builds both formats", async () => {
  const { files, consumer } = await publish(
    {
      type: "module",
      main: "./dist/index.cjs",
      exports: { ".": { import: "./dist/index.mjs", require: "./dist/index.cjs" } },
      files: ["dist"],
      scripts: { prepack: "node bundle.js" },
    },
    {
      "src/index.js": `${AREA}\nexport function area(size) { return size.width; }`,
      "src/size.js": `${SIZE}export {};`,
      "bundle.js": `import fs from "node:fs";
        fs.mkdirSync("dist");
        fs.writeFileSync("dist/index.mjs", "export const area = (size) => size.width;");
        fs.writeFileSync("dist/index.cjs", "exports.area = (size) => size.width;");`,
    },
    { esmOnly: false },
  );
  expect(files).toEqual(expect.arrayContaining(["dist/index.cjs", "types/index.d.cts", "types/index.d.mts"]));
  await expectConsumersCompile(consumer, {
    "use.cts": `import { area } from "shapes"; ${USES_AREA}`,
    "use.mts": `import { area } from "shapes"; ${USES_AREA}`,
  });
});

test("a package with wildcard subpaths", async () => {
  const { files, consumer } = await publish(
    {
      type: "module",
      exports: {
        ".": "./src/index.js",
        "./*": "./src/flat/*.js",
        "./hidden/*": null,
        "./raw/*": "./src/raw/*",
        "./package.json": "./package.json",
      },
      files: ["src"],
    },
    {
      "src/index.js": "export const count = 2;",
      "src/flat/deep/square.js": `${AREA}\nexport function area(size) { return size.width; }`,
      "src/flat/deep/size.js": `${SIZE}export {};`,
      "src/flat/hidden/secret.js": "export const secret = 1;",
      "src/raw/unit.js": "export const unit = 'px';",
    },
    { esmOnly: true },
  );
  expect(files.filter((file) => file.includes("secret"))).toEqual(["src/flat/hidden/secret.js"]);
  await expectConsumersCompile(consumer, {
    "use.ts": `import { area } from "shapes/deep/square"; import { unit } from "shapes/raw/unit.js";
      const name: "px" = unit; ${USES_AREA}`,
  });
});
