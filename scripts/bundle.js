// Joins the modules that tsc left in `build` into the few files of `dist`, since Node takes longer to load hundreds of
// modules than to build a small package. What a module imports on demand stays a file of its own.
import { cpSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import glob from "fast-glob";
import { build } from "rolldown";
import { ON_DEMAND, onDemand } from "./on-demand.js";
import { tsMorph } from "./ts-morph.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const ENTRIES = {
  index: "index.js",
  "bundlers/rollup": "bundlers/rollup.js",
  "bundlers/vite": "bundlers/vite.js",
  main: "cli/main.js",
  "compile-cache": "startup/compile-cache.js",
  // A thread's file must lie beside the one that starts it.
  "progress-thread": "cli/progress-thread.js",
  "scan-worker": "incremental/scan-worker.js",
};
const PUBLIC_TYPES = ["index.d.ts", "bundlers/{api,rollup,vite}.d.ts", "model/{explained-doclet,options,result}.d.ts"];

/**
 * The files of a build, in the order in which it needs them. Each takes what its modules import and no earlier one has.
 * Left to itself, the bundler would make dozens, and Node reads them one level of imports at a time.
 */
const GROUPS = {
  settings: ["session.js", "config/load.js"],
  command: ["cli/main.js", "cli/build-command.js"],
  compiler: ["compiler/index.js"],
  scan: ["scan/index.js"],
  stages: ["pipeline.js", "incremental/services.js"],
};
const groups = Object.entries(GROUPS).map(([name, files], index, all) => ({
  name,
  test: (id) => files.some((file) => id === join(root, "build", file)),
  priority: all.length - index,
}));

// The client of TypeScript 7's API is joined too. Depending on the `typescript` package instead would put it, and its
// `tsc`, into every project that installs ours.
const libraries = Object.keys(dependencies).filter((name) => name !== "ts-morph" && !ON_DEMAND.includes(name));
await build({
  cwd: join(root, "build"),
  input: Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, `./${file}`])),
  platform: "node",
  external: (id) => libraries.some((name) => id === name || id.startsWith(`${name}/`)),
  plugins: [tsMorph, onDemand],
  optimization: { inlineConst: true },
  output: {
    dir: join(root, "dist"),
    cleanDir: true,
    codeSplitting: { groups },
    comments: { legal: true, jsdoc: false },
  },
});

function copy(patterns, from, to) {
  for (const file of glob.sync(patterns, { cwd: from })) cpSync(join(from, file), join(to, file));
}

const client = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
copy(["LICENSE", "NOTICE.txt", "vendor/*/[Ll]icense*"], client, join(root, "dist/typescript-client"));
copy(PUBLIC_TYPES, join(root, "build"), join(root, "dist"));
