import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { tryCalls } from "./fuzz/calls.js";
import { damagedSource } from "./fuzz/comments.js";
import { PROPERTIES } from "./fuzz/properties.js";
import { compile, project } from "./support/project.js";

const seed = 1;

test.each(Object.keys(PROPERTIES))("%s", (title) => {
  const { input, check } = PROPERTIES[title];
  fc.assert(fc.property(input, check), { seed, numRuns: 600 });
});

test("damaged comments never crash a build, and its output compiles", async () => {
  const sources = fc.sample(damagedSource, { seed, numRuns: 300 });
  const cwd = project(Object.fromEntries(sources.map((source, index) => [`src/${index}.js`, source])));
  const { files, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types" });
  expect(diagnostics.filter(({ severity, code }) => severity === "error" || code === "compiler-failed")).toEqual([]);
  expect(files).toHaveLength(sources.length);
  expect(await compile(cwd, {})).toBe("");
});

test("a call that compiles beyond the written signature works when it is run, and gives the declared result", async () => {
  const { accepted, shorter, faults } = await tryCalls(project({}), seed, 600);
  expect(faults).toEqual([]);
  // Refusing every such call would be true too, and of no use.
  expect(shorter.accepted).toBeGreaterThan(shorter.refused / 5);
  expect(accepted).toBeGreaterThan(shorter.accepted);
});
