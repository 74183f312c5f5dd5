// Scenarios written in Markdown: sources, and a strict consumer of their declarations. See ../behaviour/README.md.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "../../dist/index.js";
import { wrongHovers } from "./hover.js";
import { brief, compile, linkNodeTypes, writeFiles } from "./project.js";

const BLOCK = /^```(\w+) ?(.*)\n([^]*?)^```$/gm;
const EXPECTED_WARNING = / +⚠ ([a-z -]+)$/gm;
const DEFAULT_NAMES = { js: "index.js", ts: "use.ts" };

/** The settings of a page, and its scenarios. Each scenario gets a folder of its own. */
export function parsePage(markdown) {
  const [head, ...sections] = markdown.split(/^## /m);
  const { type = "module", nodeTypes = false, ...options } = JSON.parse([...head.matchAll(BLOCK)][0]?.[3] ?? "{}");
  const scenarios = sections.map((section, index) => parseScenario(section, `s${index}`, type));
  return { type, nodeTypes, options, scenarios };
}

function parseScenario(section, folder, type) {
  const scenario = { title: section.split("\n", 1)[0], folder, sources: {}, consumers: {}, reports: [] };
  for (const [, language, written, text] of section.matchAll(BLOCK)) {
    const name = written || DEFAULT_NAMES[language];
    if (/^use\b/.test(name)) {
      const index = type === "module" ? 'import * as m from "./index.js";' : 'import m = require("./index.js");';
      scenario.consumers[`types/${folder}/${name}`] = /^(import|export) /m.test(text) ? text : `${index} ${text}`;
      continue;
    }
    const path = `src/${folder}/${name}`;
    scenario.sources[path] = text.replace(EXPECTED_WARNING, "");
    for (const { index, 1: codes } of text.matchAll(EXPECTED_WARNING)) {
      const line = text.slice(0, index).split("\n").length;
      scenario.reports.push(...codes.split(" ").map((code) => `${path}:${line} ${code}`));
    }
  }
  if (Object.keys(scenario.consumers).length === 0) throw new Error(`"${scenario.title}" has no consumer`);
  return scenario;
}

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
