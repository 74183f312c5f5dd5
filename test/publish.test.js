// From a bare package to a tarball that the checkers and a strict consumer accept.
import { expect, test } from "vitest";
import { expectConsumersCompile } from "./packing/checkers.js";
import { publish } from "./packing/publish.js";

const AREA = "/** @param {import('./size.js').Size} size\n * @returns {number} */";
const SIZE = "/** @typedef {Object} Size\n * @property {number} width */\n";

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
