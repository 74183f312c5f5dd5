// Random changes to a project's files and flags, with builds between them. A build that succeeds must leave just what a
// fresh one writes, beside the author's files as they were. One that fails must change nothing.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build, UsageError } from "../../dist/index.js";
import { picker } from "./edits.js";

const NAMES = ["a", "b", "util", "deep/a", "deep/index", "deep/er/c"];
const PLACES = [{ outDir: "types" }, { outDir: "src" }, { outDir: "types" }, { outFile: "types/all.d.ts" }];
const DECLARATION = /\.d\.[cm]?ts$/;

const classSource = (value) => `export class Thing {\n  /** @type {${value}} */\n  size = ${value};\n}\n`;
const manifest = (entry) => JSON.stringify({ name: "sample", type: "module", exports: `./${entry}` });

function filesOf(cwd) {
  const paths = readdirSync(cwd, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => !path.startsWith("node_modules") && statSync(join(cwd, path)).isFile());
  return new Map(files.map((path) => [path, readFileSync(join(cwd, path), "utf8")]));
}

function write(cwd, path, text) {
  mkdirSync(dirname(join(cwd, path)), { recursive: true });
  writeFileSync(join(cwd, path), text);
}

async function succeeds(options) {
  try {
    return (await build({ ...options, verify: false })).ok;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

const differences = (actual, expected) =>
  [...new Set([...actual.keys(), ...expected.keys()])]
    .filter((path) => actual.get(path) !== expected.get(path))
    .map((path) => `${path} is ${JSON.stringify(actual.get(path))}, not ${JSON.stringify(expected.get(path))}`);

/** A project, and the author's own record of it. */
class Author {
  /** Every file that is not the build's to change. */
  files = new Map();
  entry = "src/index.js";
  flags = {};
  inputs = () => ["src"];

  constructor(cwd, place, pick) {
    Object.assign(this, { cwd, place, pick });
    this.save("package.json", manifest(this.entry));
    this.save("types/mine.d.ts", "export type Mine = 1;\n");
    this.save("scripts/util.js", classSource(0));
    for (const name of NAMES.slice(0, 4)) this.save(`src/${name}.js`, classSource(1));
    this.reimport();
  }

  save(path, text) {
    this.files.set(path, text);
    write(this.cwd, path, text);
    // A map is known only by the file beside it, so who takes over a generated file takes over its map.
    rmSync(join(this.cwd, `${path}.map`), { force: true });
  }

  remove(path) {
    if (this.files.delete(path)) rmSync(join(this.cwd, path));
  }

  get sources() {
    return NAMES.flatMap((name) => [`src/${name}.js`, `src/${name}.mjs`]).filter((path) => this.files.has(path));
  }

  get generated() {
    return [...filesOf(this.cwd)].filter(([path]) => DECLARATION.test(path) && !this.files.has(path));
  }

  get options() {
    return { ...this.place, ...this.flags, inputs: this.inputs() };
  }

  /** Has the entry export some of the sources. */
  reimport() {
    const chosen = this.sources.filter(() => this.pick([true, false]));
    const lines = chosen.map((path, index) => `export { Thing as Thing${index} } from "./${path.slice(4)}";\n`);
    this.save(this.entry, `export const version = 1;\n${lines.join("")}`);
  }
}

const CHANGES = {
  edit: (author, pick) => author.save(`src/${pick(NAMES)}.js`, classSource(pick([1, 2, 3]))),
  reimport: (author) => author.reimport(),
  remove(author, pick) {
    author.remove(pick(author.sources));
    author.reimport();
  },
  rename(author, pick) {
    author.remove(pick(author.sources));
    author.save(`src/${pick(NAMES)}.${pick(["js", "mjs"])}`, classSource(4));
    author.reimport();
  },
  renameEntry(author, pick) {
    author.remove(author.entry);
    author.entry = pick(["src/index.js", "src/main.js", "src/start.js"]);
    author.save("package.json", manifest(author.entry));
    author.reimport();
  },
  breakSource(author) {
    author.save(author.entry, "export const = ;");
  },
  addTest: (author, pick) => author.save(`src/${pick(NAMES)}.test.js`, "export const TOKEN = 1;\n"),
  ignoreInGit: (author, pick) => author.save(".gitignore", pick(["", "util.js", "/src/deep/er/", "types"])),
  copyOutput(author, pick) {
    const [path, text] = pick(author.generated) ?? [];
    if (!path) return;
    const below = path.replace(/^\w+\//, "");
    const backup = path.replace(DECLARATION, ".old$&");
    const copy = pick([backup, `types/v1/${below}`, `types/v1/${path}`, `baseline/${below}`]);
    author.save(copy, `${text}// Edited.\n`);
  },
  copyAsOverride(author, pick) {
    const [, text] = author.generated.find(([path]) => path.endsWith("/util.d.ts")) ?? [];
    if (text) author.save(`src/util${pick([".override", ".override", ""])}.d.ts`, text.replace(/size: \d/, "size: 9"));
    // Beside the source, the copy has not moved, so it takes the loss of its mark to make it the author's.
    const twin = author.files.get("src/util.d.ts");
    if (twin && author.place.outDir === "src") author.save("src/util.d.ts", twin.replace(/^\/\/.*\n/, ""));
  },
  writeInTheWay: (author, pick) => author.save(`types/${pick(["a", "all"])}.d.ts`, "export type ByHand = 1;\n"),
  setFormats(author, pick) {
    author.flags.formats = pick([undefined, undefined, ["esm"], ["cjs"], ["esm", "cjs"]]);
  },
  setMaps(author, pick) {
    author.flags.maps = pick([true, false]);
  },
  setInputs(author, pick) {
    const excluded = `!src/${pick(["deep", "a.js", "util.js"])}`;
    author.inputs = pick([
      () => ["src"],
      () => ["src", excluded],
      () => ["src/**/*.js"],
      () => [author.entry],
      () => [author.entry, ...author.sources.slice(0, 2)],
      () => undefined,
    ]);
  },
};

/** What a first build of the author's files leaves, or nothing if it fails. */
async function freshBuild({ files, options }) {
  const cwd = mkdtempSync(join(tmpdir(), "doclet-dts-fresh-"));
  try {
    for (const [path, text] of files) write(cwd, path, text);
    return (await succeeds({ ...options, cwd, cache: false })) ? filesOf(cwd) : undefined;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Yields, for each of `count` builds in the empty folder `cwd`, what led to it, and what is wrong after it. */
export async function* randomChanges(cwd, seed, count) {
  const pick = picker(seed);
  const author = new Author(cwd, PLACES[seed % PLACES.length], pick);
  // Another build shares the output folder. To this one, its files are as good as the author's.
  author.save("tools/lint.js", classSource(5));
  await succeeds({ cwd, inputs: ["tools"], outDir: "types", cache: false });
  author.files = filesOf(cwd);

  for (let step = 0; step < count; step++) {
    const names = Array.from({ length: step === 0 ? 0 : pick([1, 2, 3]) }, () => pick(Object.keys(CHANGES)));
    for (const name of names) CHANGES[name](author, pick);
    const before = filesOf(cwd);
    const options = { ...author.options, cwd, cacheDir: "node_modules/.cache" };
    const passedCheck = await succeeds({ ...options, check: true });
    const faults = differences(filesOf(cwd), before);
    const [ok, fresh] = [await succeeds(options), await freshBuild(author)];
    const after = filesOf(cwd);

    if (ok !== (fresh !== undefined)) faults.push(`The build ${ok ? "succeeds" : "fails"}, and a fresh one does not.`);
    else faults.push(...differences(after, fresh ?? before));
    faults.push(...differences(new Map([...after].filter(([path]) => author.files.has(path))), author.files));
    const withoutMarks = (files) =>
      new Map([...files].map(([path, text]) => [path, text.replace(/^\/\/ Generated.*/, "")]));
    const wasCurrent = ok && differences(withoutMarks(before), withoutMarks(after)).length === 0;
    if (passedCheck !== wasCurrent) faults.push(`The check before the build ${passedCheck ? "passed" : "failed"}.`);
    yield { title: `${names.join(", ")}; ${JSON.stringify(author.options)}`, ok, faults };

    if (ok) continue;
    // The author mends what may have stopped the build, which would otherwise hide all later changes.
    for (const path of ["types/a.d.ts", "types/all.d.ts"]) author.remove(path);
    for (const name of NAMES) if (author.files.has(`src/${name}.js`)) author.remove(`src/${name}.mjs`);
    author.reimport();
  }
}
