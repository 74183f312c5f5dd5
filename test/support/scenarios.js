// Builds the sources of scenarios, and compiles their consumers against the declarations.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "../../dist/index.js";
import { wrongHovers } from "./hover.js";
import { brief, compile, linkNodeTypes, writeFiles } from "./project.js";

/** Builds and compiles a whole page at once, and gives each scenario its share of the outcome. */
export async function runPage({ type, nodeTypes, options, scenarios }) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "doclet-dts-test-")));
  const all = (kind) => Object.assign({}, ...scenarios.map((scenario) => scenario[kind]));
  try {
    writeFiles(cwd, { "package.json": JSON.stringify({ name: "sample", type }), ...all("sources") });
    if (nodeTypes) linkNodeTypes(cwd);
    const { files, diagnostics } = await build({ cwd, inputs: ["src"], rootDir: "src", write: false, ...options });
    if (files.length === 0) throw new Error(`Nothing was built: ${JSON.stringify(diagnostics, undefined, 2)}`);
    rmSync(join(cwd, "src"), { recursive: true });
    writeFiles(cwd, Object.fromEntries(files.map(({ path, text }) => [path, text])));
    const printed = await compile(cwd, all("consumers"), { compilerOptions: { types: nodeTypes ? ["node"] : [] } });
    const errors = [...printed.split(/\n(?=\S)/).filter(Boolean), ...wrongHovers(cwd, all("consumers"))];
    return scenarios.map(({ folder }) => {
      // What belongs to no scenario counts against all of them.
      const isOwn = (place = "") => [folder, undefined].includes(/^(?:src|types)\/(s\d+)\//.exec(place)?.[1]);
      const own = diagnostics.filter(({ file }) => isOwn(file));
      return {
        errors: errors.filter(isOwn),
        reports: own.map(brief),
        messages: own.map(({ message, fix }) => `${message} ${fix ?? ""}`),
        output: files.flatMap(({ path, text }) => (isOwn(path) ? `// ${path}\n${text}` : [])).join("\n"),
      };
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
