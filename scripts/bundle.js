// Joins the command's modules into one script, whose compiled code can be kept between runs. Node takes longer to load
// them one by one than a rebuild takes.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { ts } from "ts-morph";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const BUNDLE = join(ROOT, "dist/bundle.cjs");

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

/** Each module keeps the address that it has beside the bundle, which is where it looks for other files. */
const ownAddresses = {
  name: "own-addresses",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = JSON.stringify(relative(dirname(BUNDLE), path).replaceAll("\\", "/"));
      const address = `new URL(${place}, process.getBuiltinModule("node:url").pathToFileURL(__filename)).href`;
      return { contents: withPlainSpreads(readFileSync(path, "utf8")).replaceAll("import.meta.url", address) };
    });
    bundler.onResolve({ filter: /\/import-file\.cjs$/ }, () => ({ path: "./project/import-file.cjs", external: true }));
  },
};

const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ["dist/cli/entries.js"],
  outfile: BUNDLE,
  bundle: true,
  platform: "node",
  target: "node20.19",
  // ts-morph is one script already, and few runs need the others.
  external: ["ts-morph", "@ts-morph/*", "chokidar", "diff", "fast-glob", "jsonc-parser", "@jridgewell/*"],
  supported: { "dynamic-import": false },
  plugins: [ownAddresses],
  metafile: true,
  logLevel: "warning",
});

const packages = Object.keys(metafile.inputs).flatMap(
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
writeFileSync(join(ROOT, "dist/bundle.licenses.txt"), notices.join(`\n${"-".repeat(80)}\n\n`));
