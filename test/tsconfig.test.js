// A tsconfig that TypeScript refuses.
import Module from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { build } from "../dist/index.js";
import { brief, project, writeFiles } from "./support/project.js";

const SOURCE = { "src/a.js": "export const a = 1;" };
const options = (text) => `{ "compilerOptions": {\n${text} } }`;

async function outcome(cwd) {
  const { ok, diagnostics } = await build({ cwd, inputs: ["src"], verify: false });
  return [ok, ...diagnostics.map(brief)];
}

test.each([
  ['{\n"extends": "@company/absent" }', 2],
  ['{ "extends": "./absent.json" }', 1],
  ['{ "extends": "./jsconfig.json" }', 1],
  [options('"strict": true "checkJs": true'), 2],
  [options('"checkJs": "yes"'), 2],
  [options('"checkjs": true'), 2],
  [options('"types": "node"'), 2],
  [options('"lib": "webworker"'), 2],
  [options('"moduleResolution": "bundle"'), 2],
  [options('"paths": { "~/*": "./src/*" }'), 1],
  [options('"paths": { "~/*/*": ["./src/*"] }'), 1],
  ["[]", 1],
])("%j is an error", async (text, line) => {
  const cwd = project({ ...SOURCE, "jsconfig.json": text });
  expect(await outcome(cwd)).toEqual([false, `jsconfig.json:${line} unreadable-tsconfig`]);
});

test.each(['"target": "es1999"', '"strict": 1', '"noSuchOption": true'])("%s is a warning", async (option) => {
  const cwd = project({ ...SOURCE, "tsconfig.json": options(option) });
  expect(await outcome(cwd)).toEqual([true, "tsconfig.json:2 invalid-tsconfig-option"]);
});

test.each(["", "// Nothing.\n{}", '{ "files": [], "references": [], }', options('"lib": ["ES2026", "DOM"]')])(
  "%j is sound",
  async (text) => {
    expect(await outcome(project({ ...SOURCE, "tsconfig.json": text }))).toEqual([true]);
  },
);

test("a base is followed into its package, and the cache sees it come and change", async () => {
  const cwd = project({ ...SOURCE, "tsconfig.json": '{ "extends": "base" }' });
  expect(await outcome(cwd)).toEqual([false, "tsconfig.json:1 unreadable-tsconfig"]);
  writeFiles(cwd, { "node_modules/base/tsconfig.json": "{}" });
  expect(await outcome(cwd)).toEqual([true]);
  writeFiles(cwd, { "node_modules/base/tsconfig.json": options('"checkJs": 1') });
  expect(await outcome(cwd)).toEqual([false, "node_modules/base/tsconfig.json:2 unreadable-tsconfig"]);
});

test("under Plug'n'Play, a base is found where Yarn says", async () => {
  const cwd = project({
    ...SOURCE,
    "tsconfig.json": '{ "extends": "base" }',
    "archive/base/tsconfig.json": options('"checkJs": 1'),
  });
  Module.findPnpApi = () => ({ resolveToUnqualified: (request) => `${cwd}/archive/${request}` });
  onTestFinished(() => void delete Module.findPnpApi);
  expect(await outcome(cwd)).toEqual([false, "archive/base/tsconfig.json:2 unreadable-tsconfig"]);
});
