// Compiles published programs against each generator's declarations. The method is in README.md.
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fastGlob from "fast-glob";
import { programOf } from "./checker.js";
import { readFlags, table } from "./command-line.js";
import { CONSUMERS } from "./consumers.js";
import { examplesIn } from "./examples.js";
import { generate } from "./generate.js";
import { HELD_OUT } from "./held-out.js";
import { refuses, writeMistakes } from "./mistakes.js";
import { countedUses, isCounted, judgeUses } from "./uses.js";
import { NODE_TYPES, Workspace } from "./workspace.js";

const GENERATORS = ["doclet-dts", "tsc6"];
const SUBJECTS = { ...CONSUMERS, ...HELD_OUT };

const USAGE = `Usage: npm run conformance:programs -- [flags]

  --packages LIST  of ${Object.keys(CONSUMERS).join(", ")} (default: all)
  --held-out       take the packages that no rule is tuned to instead, without --details
  --tools LIST     of ${GENERATORS.join(", ")} (default: all)
  --work-dir DIR   keep the installs and the output there
  --details        list each use that is not typed
  --json           print the figures as JSON

It fails if doclet-dts fails.`;

const OPTIONS = {
  strict: true,
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
  module: "preserve",
  moduleDetection: "force",
  target: "esnext",
  types: ["node"],
};

/** An example that calls an export by its bare name gets an import of it. */
function withImports(code, specifier) {
  const called = new Set(specifier ? code.match(/(?<![.\w]|new |function )[a-z]\w*(?=\()/g) : []);
  return called.size ? `import { ${[...called].join(", ")} } from "${specifier}"; ${code}` : code;
}

/** A project that has the published package, its authors' declarations, and the programs as files of its own. */
function layOut(workspace, key, { name, version, needs, installs, programs = [], examples = [], given = {} }) {
  const modules = workspace.install(`${key}-consumers`, {
    [name]: version,
    "@types/node": NODE_TYPES,
    ...needs,
    ...installs,
  });
  const cwd = join(workspace.folder, "consumers", key);
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  symlinkSync(modules, join(cwd, "node_modules"), "junction");
  const find = (globs) => fastGlob.sync(globs, { cwd: modules }).sort();
  const write = (file, text) => (writeFileSync(join(cwd, file), text), join(cwd, file));

  const copies = find(programs).map((file) => (cpSync(join(modules, file), join(cwd, file)), join(cwd, file)));
  const { "*": specifier, ...names } = given;
  const blocks = new Set(find(examples).flatMap((file) => examplesIn(file, readFileSync(join(modules, file), "utf8"))));
  const fragments = [...blocks].map((code, at) => write(`example-${at}.js`, withImports(code, specifier)));
  const globals = Object.entries(names).map(([each, type]) => `declare const ${each}: ${type};\n`);
  return { cwd, files: [...copies, ...fragments], globals: write("given.d.ts", globals.join("")) };
}

function compile({ cwd, files, globals }, paths, more = []) {
  return programOf(cwd, [...files, ...more.map(({ file }) => file), globals], { ...OPTIONS, paths });
}

/** The wrong programs made from the uses that count, as far as the authors' declarations refuse them. */
function realMistakes(consumer, counted) {
  const mistakes = writeMistakes(counted);
  const program = compile(consumer, undefined, mistakes);
  return mistakes.filter((mistake) => refuses(program, mistake));
}

const percent = (items, test) => (100 * items.filter(test).length) / items.length;

async function measure(workspace, key, tools) {
  const subject = SUBJECTS[key];
  const consumer = layOut(workspace, key, subject);
  const byAuthors = judgeUses(compile(consumer), consumer.files);
  // DefinitelyTyped splits some packages: express-serve-static-core is express's, and lodash is lodash-es's.
  const stem = subject.name.replace(/-es$/, "");
  const isTheirs = (file) =>
    file
      .split("/node_modules/")
      .at(-1)
      .replace(/^(@types\/|types-)/, "")
      .startsWith(stem);
  const mistakes = realMistakes(
    consumer,
    byAuthors.filter((use) => isCounted(use, isTheirs)),
  );
  const rows = [];
  for (const tool of tools) {
    console.error(`Building ${key} with ${tool}`);
    const { cwd, failure } = await generate(workspace, subject, tool);
    // An entry that the tool wrote nothing for must not fall back on the authors' declarations.
    const untyped = join(consumer.cwd, "untyped.d.ts");
    writeFileSync(untyped, "declare const untyped: any;\nexport = untyped;\n");
    const paths = cwd && {
      [subject.name]: [join(cwd, "types", subject.entry), untyped],
      [`${subject.name}/*`]: [join(cwd, "types/*"), ...(subject.isAmbient ? [untyped] : [])],
      [`${subject.name}/${subject.root}/*`]: [join(cwd, "types/*")],
    };
    if (failure) {
      rows.push({ key, tool, failure, uses: 0, typed: 0, rejected: 0, caught: 0, faults: [] });
      continue;
    }
    const program = compile(consumer, paths, mistakes);
    const judged = judgeUses(program, consumer.files);
    const uses = countedUses(byAuthors, judged, isTheirs);
    // To refuse the wrong program is no merit where the right one is refused too.
    const isCaught = (mistake) =>
      judged[byAuthors.indexOf(mistake.use)].verdict !== "rejected" && refuses(program, mistake);
    rows.push({
      key,
      tool,
      uses: uses.length,
      typed: percent(uses, ({ verdict }) => verdict === "typed"),
      rejected: percent(uses, ({ verdict }) => verdict === "rejected"),
      caught: percent(mistakes, isCaught),
      faults: key in HELD_OUT ? [] : uses.filter(({ verdict }) => verdict !== "typed"),
    });
  }
  return rows;
}

function print(rows, tools) {
  const FIGURES = ["typed", "rejected", "caught"];
  const shares = (row) => (row.failure ? [row.failure, "-", "-"] : FIGURES.map((figure) => row[figure].toFixed(1)));
  const cells = [...new Set(rows.map(({ key }) => key))].map((key) => {
    const own = rows.filter((row) => row.key === key);
    return [`${SUBJECTS[key].name} ${SUBJECTS[key].version}`, own[0].uses, ...own.flatMap(shares)];
  });
  const mean = (tool, figure) => {
    const own = rows.filter((row) => row.tool === tool);
    return own.reduce((sum, row) => sum + row[figure], 0) / own.length;
  };
  const means = tools.flatMap((tool) => FIGURES.map((figure) => mean(tool, figure).toFixed(1)));
  const titles = tools.flatMap((tool) => [`${tool}, typed %`, "rejected %", "caught %"]);
  console.log(table(["Package", "Uses", ...titles], [...cells, ["Mean", "", ...means]]));
}

const lists = { packages: Object.keys(CONSUMERS), tools: GENERATORS };
const flags = readFlags(USAGE, lists, { details: { type: "boolean" }, "held-out": { type: "boolean" } });
const workspace = new Workspace(flags["work-dir"]);
const tools = flags.tools ?? GENERATORS;
const rows = [];
const keys = flags["held-out"] ? Object.keys(HELD_OUT) : (flags.packages ?? lists.packages);
for (const key of keys) rows.push(...(await measure(workspace, key, tools)));
for (const { tool, faults } of flags.details ? rows : [])
  for (const { place, verdict, text, message = "" } of faults)
    console.log(`${tool} ${place} ${verdict} ${text} ${message}`);
if (flags.json) console.log(JSON.stringify(rows, (key, value) => (key === "faults" ? undefined : value), 2));
else print(rows, tools);
process.exitCode = rows.some(({ tool, failure }) => tool === "doclet-dts" && failure) ? 1 : 0;
