// Random trees of files, in which a specifier must lead where Node leads it.
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Packages } from "../build/project/packages.js";
import { SpecifierResolver } from "../build/project/specifiers.js";
import { project, run } from "./support/project.js";

// Node warns of each tree whose `main` leads nowhere.
process.noDeprecation = true;

const FILES = [
  "a.js",
  "a.json",
  "a.mjs",
  "a/index.js",
  "a/index.json",
  "a/b.js",
  "a/b/index.js",
  "a/b.json",
  "b.js",
  "index.js",
  "c d.js",
];
const target = fc.constantFrom(...FILES.filter((file) => !file.includes(" "))).map((file) => `./${file}`);
const conditions = fc.uniqueArray(fc.constantFrom("import", "require", "node", "module-sync", "other", "default"), {
  minLength: 1,
});
const mapping = fc.oneof(
  target,
  conditions.chain((keys) => fc.tuple(...keys.map((key) => target.map((file) => [key, file])))).map(Object.fromEntries),
);
const tree = fc.record({
  files: fc.subarray(FILES, { minLength: 4 }),
  main: fc.option(fc.constantFrom("b", "b.js", "./b/", "absent")),
  imports: fc.record({ "#own": mapping }),
  exports: fc.record({ ".": mapping, "./part": mapping }),
});
const SPECIFIERS = [
  "./a",
  "./a/",
  "./a.js",
  "./a/b",
  "./a/b/",
  ".",
  "./",
  "./a/..",
  "./c%20d.js",
  "./a.js?x",
  "#own",
  "own",
  "own/part",
];

function resolvedByRequire(specifier, importer) {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

test("where Node finds a file, we find the same", async () => {
  const script = `import { existsSync, statSync } from "node:fs";
    import { fileURLToPath } from "node:url";
    const fileOf = (specifier) => { try { return fileURLToPath(import.meta.resolve(specifier)); } catch {} };
    console.log(JSON.stringify(${JSON.stringify(SPECIFIERS)}.map(fileOf).map((file) => file && existsSync(file) && statSync(file).isFile() && file)));`;
  let compared = 0;
  const property = fc.asyncProperty(tree, async ({ files, main, imports, exports }) => {
    const cwd = project({
      ...Object.fromEntries(files.map((file) => [file, "{}"])),
      ...(main && { "a/package.json": JSON.stringify({ main }) }),
      "package.json": JSON.stringify({ name: "own", imports, exports }),
      "ask.mjs": script,
    });
    const importer = join(cwd, "ask.mjs");
    const byImport = JSON.parse((await run(process.execPath, ["ask.mjs"], cwd)).stdout);
    const resolver = new SpecifierResolver(new Packages(), cwd);
    for (const [at, specifier] of SPECIFIERS.entries())
      for (const [loader, file] of [
        ["require", resolvedByRequire(specifier, importer)],
        ["import", byImport[at]],
      ]) {
        if (!file) continue;
        compared++;
        expect(resolver.resolve(specifier, importer, loader).file, `${loader} of ${specifier}`).toBe(file);
      }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
  expect(compared).toBeGreaterThan(400);
});
