// Reads a page of scenarios. The format is in ../behaviour/README.md.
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
