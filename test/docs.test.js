// Runs the commands and compiles the examples that the README and the manual show. A block marked `ignore` is left out.
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse as parseJson } from "jsonc-parser";
import { ts } from "ts-morph";
import { expect, test, vi } from "vitest";
import { parseCommand } from "../build/cli/arguments.js";
import { main } from "../build/cli/main.js";
import { build } from "../build/index.js";
import { anchorsOf, blocksOf, commandsOf, linksOf, OTHER_PAGES, PAGES } from "./support/markdown.js";
import { compile, project, read, ROOT, writeFiles } from "./support/project.js";

const BLOCKS = PAGES.flatMap(blocksOf);
const MANIFEST = { "package.json": '{ "name": "shop", "version": "1.0.0", "type": "module", "main": "src/index.js" }' };
const JSDOC_CONFIG = '{ "source": { "include": ["src"] }, "opts": { "destination": "types" } }';

/** What the commands of a page run on, unless the page shows sources of its own. */
const SAMPLE = {
  ...MANIFEST,
  "src/index.js": "export class TileMap {\n  /** @param {number} by */\n  zoom(by) {}\n}",
  "conf.json": JSDOC_CONFIG,
  "jsdoc.json": JSDOC_CONFIG,
  "old.d.ts": "export declare class TileMap {}",
};

// Each run of the command adds its listeners to this one process.
for (const emitter of [process, process.stdout, process.stderr]) emitter.setMaxListeners(0);

const isScript = ({ language }) => language === "js" || language === "ts";
const isSource = ({ file = "" }) => /^(src|lib)\/.*\.[cm]?js$/.test(file);
const usesTool = ({ code }) =>
  ts.preProcessFile(code).importedFiles.some(({ fileName }) => /^doclet-dts\b/.test(fileName));
const parses = ({ code, language }) =>
  ts.createSourceFile(`a.${language}`, code, ts.ScriptTarget.Latest).parseDiagnostics.length === 0;

/** In this process, since a process for each command would take several times as long. */
async function runCommand(cwd, args) {
  let output = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((text) => Boolean((output += text))),
  );
  try {
    return { status: await main([...args, "--cwd", cwd]), output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

function expectLines(text, shown, place) {
  for (const line of shown.split("\n")) expect(text, place).toContain(line.trim());
}

function link(cwd, name, target) {
  mkdirSync(dirname(join(cwd, "node_modules", name)), { recursive: true });
  symlinkSync(target, join(cwd, "node_modules", name), "junction");
}

/** The page's blocks in order, on one project: files are written, commands are run, and consumers are compiled. */
async function follow(blocks) {
  const cwd = project(MANIFEST);
  link(cwd, "doclet-dts", ROOT);
  for (const block of blocks) {
    const { file, code, shown, place } = block;
    if (file?.startsWith("types/")) expectLines(read(cwd, file), code, place);
    else if (file && /(?<!\.d)\.[cm]?ts$/.test(file)) expect(await compile(cwd, { [file]: code }), place).toBe("");
    else if (file) writeFiles(cwd, { [file]: code });

    const results = [];
    for (const args of commandsOf(block)) results.push(await runCommand(cwd, args));
    if (shown && results.length > 0) expectLines(results.map(({ output }) => output).join(""), shown, place);
    else for (const { status, output } of results) expect(status, `${place}\n${output}`).toBe(0);
  }
}

/** Each command on a sample of its own. One that needs more than the sample has is only parsed. */
async function tryEach(blocks) {
  for (const [args, place] of blocks.flatMap((block) => commandsOf(block).map((each) => [each, block.place]))) {
    const { action, options, jsdoc } = parseCommand(args);
    const cwd = project(SAMPLE);
    cpSync(join(ROOT, "fixtures"), join(cwd, "fixtures"), {
      recursive: true,
      filter: (path) => !path.endsWith("types"),
    });
    const paths = [...(options.inputs ?? []), options.compare, options.config, options.cwd, jsdoc?.configure];
    if (action === "watch" || options.workspaces || paths.some((path) => path && !existsSync(join(cwd, path))))
      continue;
    if (options.check)
      await runCommand(
        cwd,
        args.filter((word) => word !== "--check"),
      );
    const { status, output } = await runCommand(cwd, args);
    expect(status, `${place}: doclet-dts ${args.join(" ")}\n${output}`).toBe(0);
  }
}

test.each(PAGES.filter((page) => blocksOf(page).flatMap(commandsOf).length > 0))("the commands of %s work", (page) => {
  const blocks = blocksOf(page);
  return blocks.some(isSource) ? follow(blocks) : tryEach(blocks);
});

test("each script parses, or is an excerpt of a fixture, and each JSON block parses", () => {
  const fixtures = readdirSync(join(ROOT, "fixtures"), { recursive: true }).filter((file) => file.endsWith(".js"));
  const isExcerpt = ({ code }) => fixtures.some((file) => read(ROOT, `fixtures/${file}`).includes(code));
  const isJson = (text) => {
    const errors = [];
    parseJson(text, errors, { allowTrailingComma: true });
    return errors.length === 0;
  };
  const broken = BLOCKS.filter((block) =>
    isScript(block)
      ? !parses(block) && !isExcerpt(block)
      : block.language.startsWith("json") && !isJson(block.code) && !isJson(`{${block.code}}`),
  );
  expect(broken.map(({ place }) => place)).toEqual([]);
});

const fileNameOf = ({ place, language }) => `${place.replace(/\W/g, "-")}.${language}`;

test("the sources that are shown give declarations that compile", async () => {
  const sources = BLOCKS.filter((each) => each.language === "js" && each.code.includes("/**") && parses(each));
  const cwd = project(Object.fromEntries(sources.map((each) => [`src/${fileNameOf(each)}`, each.code])));
  const { diagnostics } = await build({ cwd, inputs: ["src"] });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(await compile(cwd, {})).toBe("");
});

test("the programs that use the API compile against its declarations", async () => {
  const programs = BLOCKS.filter((each) => isScript(each) && usesTool(each));
  const cwd = project({ "types/none.d.ts": "" }, { nodeTypes: true });
  link(cwd, "doclet-dts", ROOT);
  // Other packages need not be installed, so they are declared as any.
  const imported = programs.flatMap(({ code }) =>
    ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName),
  );
  const others = imported.filter((name) => !/^(doclet-dts\b|node:|\.)/.test(name));
  writeFiles(cwd, { "types/others.d.ts": others.map((name) => `declare module "${name}";`).join("\n") });
  const files = Object.fromEntries(programs.map((each) => [fileNameOf(each), each.code]));
  const compilerOptions = { checkJs: true, skipLibCheck: true, types: ["node"] };
  expect(await compile(cwd, files, { compilerOptions })).toBe("");
});

test.each(BLOCKS.filter(({ file }) => file?.startsWith("doclet-dts.config.")))(
  "the config at $place is accepted",
  async ({ file, code }) => {
    const cwd = project({ ...SAMPLE, [file]: code });
    link(cwd, "doclet-dts", ROOT);
    expect((await build({ cwd, inputs: ["src"], write: false, verify: false })).files).not.toEqual([]);
  },
);

test("every relative link leads to a file, and to a heading in it", () => {
  const broken = [...PAGES, ...OTHER_PAGES].flatMap((page) =>
    linksOf(page).flatMap(({ file, anchor }) => {
      const target = file ? join(dirname(page), file) : page;
      const exists = existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return exists ? [] : `${page}: ${file}#${anchor ?? ""}`;
    }),
  );
  expect(broken).toEqual([]);
});
