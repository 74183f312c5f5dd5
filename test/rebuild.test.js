// A rebuild, which reuses what it can of the last build, gives what a cold build gives.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { nativeCompiler } from "../build/compiler/index.js";
import { Session } from "../build/session.js";
import { resolveOptions } from "../build/config/resolve.js";
import { coldBuild, randomEdits } from "./fuzz/edits.js";
import { DEPENDENT_SOURCES } from "./fuzz/dependent-sources.js";
import { project, read, writeFiles } from "./support/project.js";
import { parsePage } from "./support/scenario-page.js";

const inSrc = (sources) => Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text]));
const names = (files) => files?.map((file) => basename(file).replace(/\..*/, "")).sort();

/** Returns what makes one change, compares the result with a cold build's, and tells which files differ from before. */
async function session(sources, options = {}) {
  const cwd = project(inSrc(sources));
  const settings = () => resolveOptions({ cwd, inputs: ["src"], cache: false, ...options });
  const partial = new Session(true);
  onTestFinished(() => partial.close());
  let last = await partial.generate(settings());
  return async (name, change) => {
    const path = `src/${name}`;
    if (change === undefined) rmSync(join(cwd, path));
    else writeFiles(cwd, { [path]: Array.isArray(change) ? read(cwd, path).replace(...change) : change });
    const before = last;
    last = await partial.generate(settings());
    expect(last).toEqual(await coldBuild(settings()));
    const isNew = (file) => !before.files.some(({ path, text }) => path === file.path && text === file.text);
    return {
      ...last,
      differing: names(last.files.filter(isNew).map((file) => file.path)),
    };
  };
}

const ADDED = "\n/** @param {number} n\n@returns {string} */\nexport function added(n) {}";

/** The file, what is replaced in it, and the other files whose output must change. */
const CASES = {
  "a new export": ["shape.js", [/$/, ADDED], []],
  "a new export whose type is inferred": ["count.js", [/$/, "\nexport const added = [1].length;"], []],
  "a body": ["named.js", ["{}", "{ void 0; }"], []],
  "a type that subclasses inherit": ["shape.js", ["{number} factor", "{bigint} factor"], ["circle", "ring"]],
  "a type parameter, which those who name the class must give": ["box.js", ["A box.", "@template T"], ["named"]],
  "a type that another file's is inferred from": ["count.js", ["{number}", "{string}"], ["total", "totals"]],
  "a value that a private hole passes on": ["secret.js", ["[1].length", "String(1)"], ["reveal"]],
  "a constant in an enum": ["flags.js", ["= 2", "= 8"], ["modes"]],
  "a member of a mixin": ["mixin.js", ["{boolean}", "{string}"], ["mixed"]],
  "a function that is exported under an object": ["tool.js", ["{number}", "{string}"], ["tools"]],
  "a member that is added to another file's class": ["plugin.js", ["{number}", "{string}"], ["host"]],
  "a typedef that makes a result a promise": ["later.js", ["Promise<number>", "number"], ["waiter"]],
  "the last use of a class that is not exported": ["puller.js", ["Hidden", "string"], ["hidden"]],
  "a name that a comment elsewhere was waiting for": ["box.js", [/$/, "\nexport class Missing {}"], ["hopeful"]],
  "the target of a re-export": ["barrel.js", ["left", "right"], ["customer"]],
  "a base that makes an override unfit": ["parent.js", ["{number}", "{string}"], ["child"]],
};

test.each(Object.entries(CASES))("%s", async (_title, [file, replacement, others]) => {
  const edit = await session(DEPENDENT_SOURCES);
  for (const change of [replacement, DEPENDENT_SOURCES[file]]) {
    const result = await edit(file, change);
    expect(result.differing.filter((name) => name !== names([file])[0])).toEqual(others);
  }
});

test("a file that comes or goes reaches those that name it", async () => {
  const edit = await session(DEPENDENT_SOURCES);
  expect(await edit("missing.js", "export class Missing {}")).toMatchObject({
    differing: ["hopeful", "missing"],
    diagnostics: [],
  });
  expect(await edit("missing.js", undefined)).toMatchObject({ differing: ["hopeful"] });
  expect((await edit("count.js", undefined)).differing).toEqual(["total", "totals"]);
});

test("a syntax error comes and goes", async () => {
  const edit = await session(DEPENDENT_SOURCES);
  expect(await edit("box.js", "export class {")).toMatchObject({ files: [] });
  expect((await edit("box.js", DEPENDENT_SOURCES["box.js"] + ADDED)).differing).toContain("box");
});

test("maps follow a declaration that moves in another file", async () => {
  const edit = await session(DEPENDENT_SOURCES, { maps: true });
  expect(await edit("mixin.js", [/^/, "\n\n"])).toMatchObject({
    differing: ["mixed", "mixin"],
  });
});

test("both formats are rebuilt, and follow a default export that becomes the whole module", async () => {
  const sources = { ...DEPENDENT_SOURCES, "../types/left.cjs": "module.exports = class {};" };
  const edit = await session(sources, { formats: ["esm", "cjs"] });
  expect(await edit("shape.js", [/$/, ADDED])).toMatchObject({ differing: ["shape", "shape"] });
  // `export *` cannot take an `export =`, so the declarations move, and a facade keeps that form.
  const inBothFormats = (...stems) => stems.flatMap((stem) => [stem, stem]);
  const passedOn = await edit("all.js", 'export * from "./left.js";');
  expect(passedOn.differing).toEqual(inBothFormats("all", "barrel", "customer", "left", "left_1"));
  expect(passedOn.files.find(({ path }) => path.endsWith("/left.d.cts")).text).toContain("export =");
  expect((await edit("all.js", undefined)).differing).toEqual(inBothFormats("barrel", "customer", "left"));
});

test("an inferred object has its members in a cold build's order, which any import may change", async () => {
  const spread = (...names) =>
    `${names.map((name) => `import { ${name} } from "./${name}.js";`).join("")}
export const all = { ${names.map((name) => `...${name}`)} };`;
  const edit = await session({
    "first.js": "export {};",
    "user.js": spread("x", "y"),
    "x.js": "export const x = { one: 1 };",
    "y.js": "export const y = { two: 2 };",
  });
  expect((await edit("first.js", spread("y"))).differing).toEqual(["first", "user"]);
});

test("an edit asks the compiler again only about the files that it reaches", async () => {
  const cwd = project(
    inSrc({
      "base.js": "/** @type {number[]} */\nexport const list = [];",
      "user.js": 'import { list } from "./base.js";\nexport const first = list.slice(1);',
      "other.js": "export const count = [1].length;",
    }),
  );
  const compiler = nativeCompiler(cwd);
  onTestFinished(() => compiler.close());
  const asked = vi.spyOn(compiler, "typesAt");
  const partial = new Session(true, compiler);
  const askedAfter = async (path, ...change) => {
    writeFiles(cwd, { [path]: read(cwd, path).replace(...change) });
    asked.mockClear();
    await partial.generate(resolveOptions({ cwd, inputs: ["src"], cache: false }));
    return names(asked.mock.calls.flatMap(([{ questions }]) => questions.map(({ path }) => path)));
  };
  expect(await askedAfter("src/other.js", "", "")).toEqual(["other", "user"]);
  expect(await askedAfter("src/other.js", "[1]", "[2]")).toEqual(["other"]);
  expect(await askedAfter("src/base.js", "number", "string")).toEqual(["user"]);
});

const GLOBAL_DEPENDENCY = {
  "../node_modules/dep/package.json": '{ "name": "dep", "types": "index.d.ts" }',
  "../node_modules/dep/index.d.ts": `export declare function count(): number;
export interface Shape {}
declare global { interface Gizmo { size: number } var gizmo: Gizmo }`,
};

test.each([
  [
    "the output",
    '/** @type {import("dep").Shape} */\nexport let shape;\nexport let other = 1;',
    ["export let shape", "let shape"],
    "/** @type {Gizmo} */\nexport let tool;",
  ],
  [
    "inference",
    'import { count } from "dep";\n/** @type {number} */\nexport const total = count();',
    ["@type {number}", ""],
    "export const size = gizmo.size;",
  ],
])("a package's globals come and go with the one file that loads it for %s", async (_, loader, replacement, user) => {
  const edit = await session({ ...GLOBAL_DEPENDENCY, "loader.js": loader, "user.js": user });
  for (const change of [replacement, loader]) expect((await edit("loader.js", change)).differing).toContain("user");
});

test("an augmentation reaches files that do not name it, and so does a type that it uses", async () => {
  const edit = await session({
    "base.d.ts": "export interface Base { a: 1 }",
    "extra.js": "/** @typedef {{ size: number }} Extra */\nexport {};",
    "more.d.ts": 'import type { Extra } from "./extra.js";\ndeclare module "./base.js" { interface Base { b: Extra } }',
    "user.js": '/** @type {import("./base.js").Base["b"]["size"]} */\nexport let size;',
  });
  for (const [file, old, changed] of [
    ["more.d.ts", "b:", "c:"],
    ["extra.js", "size", "width"],
  ]) {
    expect((await edit(file, [old, changed])).differing).toContain("user");
    expect((await edit(file, [changed, old])).diagnostics).toEqual([]);
  }
});

test("a dependency gains the file that it was importing in vain", async () => {
  const edit = await session({
    "../node_modules/dep/package.json": '{ "name": "dep", "types": "lib/index.d.ts" }',
    "../node_modules/dep/lib/index.d.ts": 'export * from "./count.js";',
    "a.js": 'import { count } from "dep";\nexport const total = count();',
  });
  const { files } = await edit("../node_modules/dep/lib/count.d.ts", "export declare function count(): number;");
  expect(files[0].text).toContain("total: number");
});

test("an edit to a file that is too deep to store is scanned again", async () => {
  const edit = await session({ "a.js": "export const z = 1;" }, { outFile: "index.d.ts" });
  const chain = Array.from({ length: 6000 }, (_, n) => `function a${n + 1}() {} a${n}.next = a${n + 1};`);
  expect((await edit("a.js", [/^/, `function a0() {}\n${chain.join("\n")}\n`])).differing).toEqual([]);
});

test("a circle of typedefs through several files is cut where a cold build cuts it", async () => {
  const typedef = (name, type) => `/** @typedef {${type}} ${name} */\nexport {};`;
  const edit = await session(
    { "a.js": typedef("A", "B | 1"), "b.js": typedef("B", "C | 2"), "c.js": typedef("C", "3") },
    { verify: false },
  );
  const { diagnostics } = await edit("c.js", typedef("C", "A | 3"));
  expect(diagnostics.map(({ code }) => code)).toEqual(["circular-type"]);
});

test("after random edits, a rebuild equals a cold build", async () => {
  let count = 0;
  for await (const { title, difference } of randomEdits({ cwd: project(inSrc(DEPENDENT_SOURCES)) }, 1, 12)) {
    expect(difference?.actual, title).toEqual(difference?.expected);
    count++;
  }
  expect(count).toBe(12);
});

/** The sources of each scenario that has several, by the settings of its page. */
function multiFileScenarios() {
  const folder = new URL("behaviour/", import.meta.url);
  const groups = new Map();
  for (const page of readdirSync(folder).filter((name) => name !== "README.md")) {
    const { scenarios, ...settings } = parsePage(readFileSync(new URL(page, folder), "utf8"));
    const sources = scenarios
      .map((each) => Object.entries(each.sources).map(([path, text]) => [path.replace("/", `/${page}-`), text]))
      .filter((files) => files.length > 1);
    const key = JSON.stringify(settings);
    if (sources.length > 0) groups.set(key, [...(groups.get(key) ?? []), ...sources]);
  }
  return [...groups];
}

test.each(multiFileScenarios())("the scenarios with several files, rebuilt under %s", async (key, scenarios) => {
  const { type, nodeTypes, options } = JSON.parse(key);
  const cwd = project({ "package.json": JSON.stringify({ name: "sample", type }) }, { nodeTypes });
  const settings = () => resolveOptions({ cwd, inputs: ["src"], rootDir: "src", cache: false, ...options });
  const partial = new Session(true);
  onTestFinished(() => partial.close());
  let last;
  // In turn, each scenario's first file is empty, then its last, then none.
  for (const emptied of [(files) => files[0], (files) => files.at(-1), () => undefined]) {
    for (const files of scenarios) {
      const texts = files.map((file) => (file === emptied(files) && !file[0].endsWith(".json") ? [file[0], ""] : file));
      writeFiles(cwd, Object.fromEntries(texts));
    }
    const rebuilt = await partial.generate(settings());
    if (last) expect(rebuilt).toEqual(await coldBuild(settings()));
    expect(rebuilt.files).not.toEqual(last?.files);
    last = rebuilt;
  }
});
