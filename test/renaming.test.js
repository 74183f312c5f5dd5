// How a local is spelt must not matter. RENAMING_SEED tries other names than the suite does.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { project, writeFiles } from "./support/project.js";
import { renameLocals, wordsInComments, wordsOf } from "./support/renaming.js";
import { parsePage } from "./support/scenario-page.js";

const FOLDER = new URL("behaviour/", import.meta.url);
const seed = Number(process.env.RENAMING_SEED ?? 1);

const isScript = (path) => /\.[cm]?jsx?$/.test(path);

function hasLocals({ sources }) {
  const changes = ([path, text]) =>
    isScript(path) && renameLocals(text, new Set(wordsInComments(text)), (names) => names.at(-1)) !== text;
  return Object.entries(sources).some(changes);
}

/** A build is dear, so the pages of one package type share a project, and their other settings are left out. */
function scenariosOf(type) {
  return readdirSync(FOLDER).flatMap((name) => {
    const page = name === "README.md" ? undefined : parsePage(readFileSync(new URL(name, FOLDER), "utf8"));
    if (page?.type !== type) return [];
    return page.scenarios.filter(hasLocals).map(({ folder, sources }) => {
      const moved = Object.entries(sources).map(([path, text]) => [path.replace("src/", `src/${name}/`), text]);
      return { folder: `${name}/${folder}`, sources: Object.fromEntries(moved) };
    });
  });
}

function chooser() {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 997 });
  let next = 0;
  return (list) => list[numbers[next++ % numbers.length] % list.length];
}

/** The sources with their locals renamed, but for those that a comment uses or that are printed. */
function renameAll(scenarios, files) {
  const choose = chooser();
  const renamed = {};
  for (const { folder, sources } of scenarios) {
    const printed = Object.keys(files).filter((path) => path.startsWith(`types/${folder}/`));
    const kept = new Set([
      ...printed.flatMap((path) => wordsOf(files[path])),
      ...Object.values(sources).flatMap(wordsInComments),
    ]);
    for (const [path, text] of Object.entries(sources)) {
      if (isScript(path)) renamed[path] = renameLocals(text, kept, choose);
    }
  }
  return renamed;
}

test.each(["module", "commonjs"])("renaming locals changes no declaration in a %s package", async (type) => {
  const scenarios = scenariosOf(type);
  const sources = Object.assign({}, ...scenarios.map((scenario) => scenario.sources));
  const cwd = project({ "package.json": JSON.stringify({ name: "sample", type }), ...sources });
  const declarations = async () => {
    const { files } = await build({ cwd, inputs: ["src"], rootDir: "src", write: false });
    return Object.fromEntries(files.map(({ path, text }) => [path, text]));
  };
  const before = await declarations();
  expect(Object.keys(before)).not.toEqual([]);
  const renamed = renameAll(scenarios, before);
  expect(Object.keys(renamed).filter((path) => renamed[path] !== sources[path]).length).toBeGreaterThan(20);
  writeFiles(cwd, renamed);
  const after = await declarations();
  expect(Object.keys(after)).toEqual(Object.keys(before));
  for (const path of Object.keys(before)) {
    const source = renamed[path.replace(/^types/, "src").replace(/\.d\.([cm]?)ts$/, ".$1js")];
    expect.soft(after[path], `${path}, from:\n${source}`).toBe(before[path]);
  }
});

test("a local takes an outer name only where its function does not use that", () => {
  const text = "let used, idle; function f(kept, { a }) { const b = used; return { a, b, kept }; }";
  expect(renameLocals(text, new Set(["kept"]), ([first]) => first)).toBe(
    "let used, idle; function f(kept, { a: idle }) { const renamed1 = used; return { a: idle, b: renamed1, kept }; }",
  );
});
