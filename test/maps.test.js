// "Go to definition" through declaration maps, in the language service that ts-morph bundles.
import { join, relative } from "node:path";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { build } from "../dist/index.js";
import { project, read, writeFiles } from "./support/project.js";

// `«name»` is where the consumer's `«name»` must lead. The marks are taken out before anything is built.
const SOURCES = {
  "src/index.js": `// A line separator counts as a line for TypeScript: \u2028
    export * from "./shapes and more.js";
    export * from "./written.js";
    export { default as Legacy } from "./legacy.cjs";
    /** @typedef {import("./companion.js").Level} Rank */
    /**
     * The Options of a pen.
     * @typedef {Object} «Options»
     * @property {number} «width» The width.
     * @property {string} [«colour»]
     */
    /** @typedef {{ first: number, «second»: string }} Pair */
    /** Says hello. @param {Options} options */
    export default async function «greet»(options) {}
    /** @enum {number} */
    export const «Side» = { LEFT: 0, «RIGHT»: 1 };
    export const tools = { label: "cut", «cut»() {} };
    const «inner» = 1;
    export { inner as outer };`,
  "src/shapes and more.js": `
    /** A Circle. */
    export class «Circle» {
      /** @param {number} size */
      constructor(size) { this.«radius» = size; }
      get «area»() { return 1; }
      /** @returns {Circle} */
      static «unit»() {}
    }`.replaceAll("\n", "\r\n"),
  "src/legacy.cjs": `function Old() {}
    Old.prototype.«run» = function () {};
    module.exports = Old;`,
  "src/written.d.ts": `import { Circle as Round } from "./shapes and more.js";
    export interface «Frame» { around: Round; «padding»: number }`,
  "src/companion.ts": "const unused = 1;\n\nexport interface Level { «height»: number }",
};

const CONSUMER = `
  import greet, { Side, tools, outer, Circle, Legacy, type Options, type Pair, type Frame, type Rank } from "SPECIFIER";
  declare const options: «Options», pair: Pair, frame: «Frame», rank: Rank, circle: «Circle»;
  «greet»(options);
  [options.«width», options.«colour», pair.«second», frame.«padding», rank.«height»];
  [«Side».«RIGHT», tools.«cut», «outer», circle.«radius», circle.«area», Circle.«unit», new Legacy().«run»];`;

/** The text without its marks, and the offset of each marked name. */
function unmark(marked) {
  const names = [...marked.matchAll(/«(.*?)»/g)].map(({ 1: name, index }, count) => ({
    name,
    start: index - 2 * count,
  }));
  return { text: marked.replace(/[«»]/g, ""), names };
}

function definitionsIn(cwd, consumer) {
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, noLib: true, types: [] }),
    getCurrentDirectory: () => cwd,
    getDefaultLibFileName: () => "lib.d.ts",
    getScriptFileNames: () => [consumer],
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path)),
    getScriptVersion: () => "0",
  });
  // The same two steps as in an editor's server.
  return (offset) => {
    const [{ fileName, textSpan }] = service.getDefinitionAtPosition(consumer, offset);
    const [start, end] = [textSpan.start, textSpan.start + textSpan.length].map((pos) =>
      service.getSourceMapper().tryGetSourcePosition({ fileName, pos }),
    );
    return start && { file: relative(cwd, start.fileName).replaceAll("\\", "/"), start: start.pos, end: end.pos };
  };
}

test.each([
  ["a file for each source", { outDir: "types" }, "use.ts", "./types/index.js"],
  ["a bundle", { outFile: "types/all of it.d.ts" }, "use.ts", "./types/all of it.js"],
  ["a CommonJS twin", { outDir: "types", formats: ["esm", "cjs"] }, "use.cts", "./types/index.cjs"],
])("go to definition lands on the name in the source, from %s", async (_, options, consumer, specifier) => {
  const sources = Object.entries(SOURCES).map(([file, marked]) => ({ file, ...unmark(marked) }));
  const cwd = project(Object.fromEntries(sources.map(({ file, text }) => [file, text])));
  const { diagnostics, files } = await build({ cwd, inputs: ["src/index.js"], maps: true, ...options });
  expect(diagnostics).toEqual([]);
  for (const { path } of files.filter((file) => file.path.endsWith(".map"))) expect(read(cwd, path)).not.toContain(cwd);

  const { text, names } = unmark(CONSUMER.replace("SPECIFIER", specifier));
  writeFiles(cwd, { [consumer]: text });
  const definitionAt = definitionsIn(cwd, join(cwd, consumer));
  const wanted = sources.flatMap(({ file, names: own }) =>
    own.map(({ name, start }) => [name === "inner" ? "outer" : name, { file, start, end: start + name.length }]),
  );
  expect(Object.fromEntries(names.map(({ name, start }) => [name, definitionAt(start)]))).toEqual(
    Object.fromEntries(wanted),
  );
});
