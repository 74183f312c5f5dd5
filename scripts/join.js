// Joins the command's modules into one script, whose compiled code can be kept between runs. Node takes longer to load
// them one by one than a rebuild takes.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { ts } from "ts-morph";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SCRIPT = join(ROOT, "dist/entries.cjs");

/**
 * In Node 20, a literal that starts with a spread may get a new hidden class each time, which slows all code that reads
 * it. One that starts by spreading nothing does not.
 */
function withPlainSpreads(code) {
  const starts = [];
  const visit = (node) => {
    const first = ts.isObjectLiteralExpression(node) && node.properties[0];
    if (first && ts.isSpreadAssignment(first)) starts.push(first.pos);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest));
  return [0, ...starts].map((start, index) => code.slice(start, starts[index])).join("...void 0,");
}

/** Each module keeps the address that it has beside the script, which is where it looks for other files. */
const ownAddresses = {
  name: "own-addresses",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = JSON.stringify(relative(dirname(SCRIPT), path).replaceAll("\\", "/"));
      const address = `new URL(${place}, process.getBuiltinModule("node:url").pathToFileURL(__filename)).href`;
      return { contents: withPlainSpreads(readFileSync(path, "utf8")).replaceAll("import.meta.url", address) };
    });
    bundler.onResolve({ filter: /\/import-file\.cjs$/ }, () => ({ path: "./project/import-file.cjs", external: true }));
  },
};

/** The compiler's client is as large as all the rest, and a run that finds nothing changed never needs it. */
const clientApart = {
  name: "client-apart",
  setup(bundler) {
    bundler.onResolve({ filter: /^typescript\/(async|fs)$/ }, () => ({ path: "client", namespace: "apart" }));
    bundler.onLoad({ filter: /^client$/, namespace: "apart" }, () => ({
      contents: 'module.exports = require("./dist/runtime/script.js").loadScript("client.cjs", false);',
      resolveDir: ROOT,
    }));
  },
};

const shared = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20.19",
  metafile: true,
  logLevel: "warning",
};

const client = await build({
  ...shared,
  stdin: { contents: 'export * from "typescript/async"; export * from "typescript/fs";', resolveDir: ROOT },
  outfile: "dist/client.cjs",
  plugins: [ownAddresses],
});

const command = await build({
  ...shared,
  entryPoints: ["dist/runtime/entries.js"],
  outfile: SCRIPT,
  // ts-morph is one script already, and few runs need the others.
  external: ["ts-morph", "@ts-morph/*", "chokidar", "diff", "fast-glob", "jsonc-parser", "@jridgewell/*"],
  supported: { "dynamic-import": false },
  plugins: [clientApart, ownAddresses],
});

const packages = Object.keys({ ...client.metafile.inputs, ...command.metafile.inputs }).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().map((folder) => {
  const files = readdirSync(join(ROOT, folder)).filter((name) => /^licen[cs]e/i.test(name));
  const { name, version, license } = JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8"));
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(join(ROOT, folder, file), "utf8")),
  ].join("\n\n");
});
writeFileSync(join(ROOT, "dist/licenses.txt"), notices.join(`\n${"-".repeat(80)}\n\n`));
