import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, cli, COMMONJS, project, writeFiles } from "./support/project.js";

const SOURCE = `/**
 * @example <caption>Right</caption>
 * const box = new Box(unknownSize);
 * box.grow(2);
 * @example
 * new Box(1).grow("2");
 * @example
 * $ not code at all !
 * @example
 * map.layers.push(new Box(1));
 * document.body.nothing();
 */
export class Box {
  /** @param {number} size */
  constructor(size) {}
  /** @param {number} by */
  grow(by) {}
}
export function map() {}`;

const README = `# sample
\`\`\`js
import { Box, Bag } from "sample";
new Box(1).shrink();
\`\`\`
\`\`\`ts
import * as sample from "sample";
const box: sample.Box = new sample.Box();
\`\`\`
\`\`\`sh
new Box()
\`\`\``;

test.each([{}, { outFile: "types/all.d.ts" }])(
  "a use that the declarations refuse is a warning at its own line, with %j",
  async (options) => {
    const cwd = project({ "src/index.js": SOURCE, "README.md": README });
    const { ok, diagnostics } = await build({ cwd, inputs: ["src"], examples: true, ...options });
    expect(diagnostics.map(brief)).toEqual(
      ["src/index.js:6", "README.md:3", "README.md:4", "README.md:8"].map((place) => `${place} rejected-example`),
    );
    expect(diagnostics[0]).toMatchObject({
      column: 20,
      message: expect.stringMatching(/"Box.grow" in types\/\w+.d.ts.*'string'/),
    });
    expect(ok).toBe(true);
  },
);

test("it follows require, fails under --strict, and sees an edit of the README", async () => {
  const files = { ...COMMONJS, "index.js": "/** @param {number} side */\nmodule.exports = (side) => side;" };
  const wrong = project({ ...files, "README.md": '```js\nconst area = require("sample");\narea("1");\n```' });
  expect(await cli(wrong, ["--examples", "--strict", "-q"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("README.md:3:6"),
  });
  const right = project({ ...files, "README.md": '```js\nconst area = require("sample");\narea(1);\n```' });
  expect(await cli(right, ["--examples", "--strict", "-q"])).toMatchObject({ status: 0, stderr: "" });
  writeFiles(right, { "README.md": '```js\nrequire("sample")();\n```' });
  expect(await cli(right, ["--examples", "--strict", "-q"])).toMatchObject({ status: 1 });
});

const GROW = "/** @param {number} by */\nexport function grow(by) {}";

async function rejected(files, options) {
  const { diagnostics } = await build({ cwd: project(files), inputs: ["src"], examples: true, ...options });
  return diagnostics.map(brief).map((each) => each.replace(" rejected-example", ""));
}

test("it finds code in a description, a list and a quotation, and leaves a block that is marked ignore", async () => {
  const source = `/**\n *\n * Use it so:\n * \`\`\`js\n * grow("1");\n * \`\`\`\n * @param {number} by\n */\nexport function grow(by) {}`;
  const readme = [
    "1. ```js",
    "   grow();",
    "   ```",
    "> ~~~JS title",
    "> grow();",
    "> ~~~",
    "```js ignore",
    "grow();",
    "```",
  ];
  const files = { "src/index.js": source, "README.md": readme.join("\r\n") };
  expect(await rejected(files)).toEqual(["src/index.js:5", "README.md:2", "README.md:5"]);
});

test("another file's class is in scope, bare and under the name of the package's scope", async () => {
  const files = {
    "package.json": '{ "name": "@shop/core", "type": "module" }',
    "src/box.js": "export default class Box { /** @param {number} size */ constructor(size) {} }",
    "src/till.js": `/** @example
      new Box("1");
      new Shop.Box("1");
      new Shop.OfAnotherPackage(new Shop.Box(1)); */
      export function pay() {}`,
  };
  expect(await rejected(files)).toEqual(["src/till.js:2", "src/till.js:3"]);
});

test("import and require each reach their own entry", async () => {
  const exports = { browser: "./src/browser.js", import: "./src/esm.js", require: "./src/cjs.cjs" };
  const files = {
    "package.json": JSON.stringify({ name: "sample", type: "module", exports }),
    "src/browser.js": "export {};",
    "src/esm.js": GROW,
    "src/cjs.cjs": "exports.shrink = () => {};",
    "README.md": '```js\nimport { grow } from "sample";\ngrow(1);\nrequire("sample").shrink();\ngrow();\n```',
  };
  expect(await rejected(files)).toEqual(["README.md:5"]);
});

test.each([
  [{ moduleName: "other" }, 'import { grow } from "other"; grow'],
  [{ ambient: true }, "grow"],
  [{ ambient: true, globalName: "Shop" }, "Shop.grow"],
  [{ ambient: true, globalName: "Shop" }, "grow"],
])("it checks a bundle with %j", async (options, callee) => {
  const files = { "src/index.js": GROW, "README.md": `\`\`\`js\n${callee}("1");\n\`\`\`` };
  expect(await rejected(files, { outFile: "types/all.d.ts", ...options })).toEqual(["README.md:2"]);
});

test("it checks the globals of a script", async () => {
  const source = "/** @param {number} by\n@example grow('1') */\nfunction grow(by) {}";
  expect(await rejected({ ...COMMONJS, "src/a.js": source })).toEqual(["src/a.js:2"]);
});

test("it checks a file that the input only imports, and passes placeholders", async () => {
  const files = {
    "src/index.js": 'export * from "./open.js";',
    "src/open.js": `/** @param {{ port: number, host: string }} options
      @example
      open({ port: 1 });
      open({ port: 1, // ...
      });
      open(my-options); */
      export function open(options) {}`,
  };
  expect(await rejected(files, { inputs: ["src/index.js"] })).toEqual(["src/open.js:3"]);
});

test("it reads indented blocks, counts what it checked, and lists one declaration's places together", async () => {
  const cwd = project({
    ...COMMONJS,
    "src/index.js": `export default class Bell {
      /**
       * Rings it:
       *
       *     Bell.ring("twice");
       *     Bell.ring(true);
       *
       * @param {number} times
       * @example Bell.ring(2)
       * @example $ ring the bell
       */
      static ring(times) {}
    }`,
  });
  const { stdout, stderr } = await cli(cwd, ["src", "--examples"]);
  expect(stdout).toContain("2 of 3 examples checked, 2 warnings");
  expect(stderr.match(/rejected-example/g)).toHaveLength(1);
  expect(stderr).toMatch(/src\/index.js:5:24: .*src\/index.js:6:24: also here/s);
});

test("a list's paragraph is no example, and neither is an indented line inside a fence", async () => {
  const lines = [
    "1. Install",
    "",
    "    Then call it.",
    "",
    "````md",
    "```js",
    "",
    '    add("a");',
    "```",
    "````",
    "",
    "    add(1);",
  ];
  const cwd = project({
    "src/index.js": "/** @param {number} n */\nexport function add(n) {}",
    "README.md": lines.join("\n"),
  });
  const { diagnostics, examples } = await build({ cwd, inputs: ["src"], outDir: "types", examples: true });
  expect(diagnostics).toEqual([]);
  expect(examples).toEqual({ found: 1, checked: 1 });
});
