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
