// Copies the client of TypeScript 7's API into `dist`. Depending on the `typescript` package instead would put it, and
// its `tsc`, into every project that installs ours.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import glob from "fast-glob";
import { ts } from "ts-morph";

const root = fileURLToPath(new URL("..", import.meta.url));
const from = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
const to = join(root, "dist/typescript-client");
const { imports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const entries = Object.values(imports).flatMap((target) => target.default ?? []);
const wanted = new Set(entries.map((path) => relative(to, join(root, path))));
// A Set's loop sees what is added to it.
for (const file of wanted) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(from, file), "utf8"), true, true);
  const { resolve } = createRequire(join(from, file));
  for (const { fileName } of importedFiles) if (fileName.startsWith(".")) wanted.add(relative(from, resolve(fileName)));
}

const legal = glob.sync(["LICENSE", "NOTICE.txt", "vendor/*/[Ll]icense*"], { cwd: from });
rmSync(to, { recursive: true, force: true });
for (const file of [...wanted, ...legal]) cpSync(join(from, file), join(to, file));
// The client has its own copy of a CommonJS library.
writeFileSync(join(to, "vendor/package.json"), '{ "type": "commonjs" }\n');
