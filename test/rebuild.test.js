// A rebuild builds the files that a change reaches and no others, and gives what a whole build gives.
import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Builder } from "../dist/session.js";
import { resolveOptions } from "../dist/config/resolve.js";
import { randomEdits } from "./fuzz/edits.js";
import { TIED_SOURCES } from "./fuzz/tied-sources.js";
import { project, read, writeFiles } from "./support/project.js";

const inSrc = (sources) => Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text]));
const names = (files) => files?.map((file) => basename(file).replace(/\..*/, "")).sort();

/** Returns what makes one change, compares the result with a whole build's, and tells what was built and what differs. */
async function session(sources, options = {}) {
  const cwd = project(inSrc(sources));
  const settings = () => resolveOptions({ cwd, inputs: ["src"], cache: false, ...options });
  const [partial, whole] = [new Builder(true), new Builder()];
  onTestFinished(() => Promise.all([partial.close(), whole.close()]));
  let last = await partial.generate(settings());
  return async (name, change) => {
    const path = `src/${name}`;
    if (change === undefined) rmSync(join(cwd, path));
    else writeFiles(cwd, { [path]: Array.isArray(change) ? read(cwd, path).replace(...change) : change });
    const before = last;
    last = await partial.generate(settings());
    expect(last).toEqual(await whole.generate(settings()));
    const isNew = (file) => !before.files.some(({ path, text }) => path === file.path && text === file.text);
    return {
      ...last,
      built: names(partial.rebuilt),
      differing: names(last.files.filter(isNew).map((file) => file.path)),
    };
  };
}

const ADDED = "\n/** @param {number} n\n@returns {string} */\nexport function added(n) {}";

/** The file, what is replaced in it, the other files whose output must change, and the files that may be built. */
const CASES = {
  "a new export": ["shape.js", [/$/, ADDED], [], "shape"],
  "a new export whose type is inferred": ["count.js", [/$/, "\nexport const added = [1].length;"], [], "count"],
  "a body": ["named.js", ["{}", "{ void 0; }"], [], "named"],
  "a type that subclasses inherit": [
    "shape.js",
    ["{number} factor", "{bigint} factor"],
    ["circle", "ring"],
    "circle ring shape",
  ],
  "a type parameter, which those who name the class must give": [
    "box.js",
    ["A box.", "@template T"],
    ["named"],
    "box named",
  ],
  "a type that another file's is inferred from": [
    "count.js",
    ["{number}", "{string}"],
    ["total", "totals"],
    "count total totals",
  ],
  "a value that a private hole passes on": ["secret.js", ["[1].length", "String(1)"], ["reveal"], "reveal secret"],
  "a constant in an enum": ["flags.js", ["= 2", "= 8"], ["modes"], "flags modes"],
  "a member of a mixin": ["mixin.js", ["{boolean}", "{string}"], ["mixed"], "mixed mixin"],
  "a function that is exported under an object": ["tool.js", ["{number}", "{string}"], ["tools"], "tool tools"],
  "a member that is added to another file's class": ["plugin.js", ["{number}", "{string}"], ["host"], "host plugin"],
  "a typedef that makes a result a promise": ["later.js", ["Promise<number>", "number"], ["waiter"], "later waiter"],
  "the last use of a class that is not exported": ["puller.js", ["Hidden", "string"], ["hidden"], "hidden puller"],
  "a name that a comment elsewhere was waiting for": [
    "box.js",
    [/$/, "\nexport class Missing {}"],
    ["hopeful"],
    "box hopeful",
  ],
  "the target of a re-export": ["barrel.js", ["left", "right"], ["customer"], "barrel customer"],
  "a base that makes an override unfit": ["parent.js", ["{number}", "{string}"], ["child"], "child parent"],
};

test.each(Object.entries(CASES))("%s", async (_title, [file, replacement, others, built]) => {
  const edit = await session(TIED_SOURCES);
  for (const change of [replacement, TIED_SOURCES[file]]) {
    const result = await edit(file, change);
    expect(result.differing.filter((name) => name !== names([file])[0])).toEqual(others);
    expect(result.built?.join(" ")).toBe(built);
  }
});

test("a file that comes or goes reaches those that name it", async () => {
  const edit = await session(TIED_SOURCES);
  expect(await edit("missing.js", "export class Missing {}")).toMatchObject({
    built: ["hopeful", "missing"],
    diagnostics: [],
  });
  expect(await edit("missing.js", undefined)).toMatchObject({ built: ["hopeful"], differing: ["hopeful"] });
  expect((await edit("count.js", undefined)).built).toEqual(["total", "totals"]);
});

test("a syntax error costs no whole build, neither when it comes nor when it goes", async () => {
  const edit = await session(TIED_SOURCES);
  expect(await edit("box.js", "export class {")).toMatchObject({ built: ["box"], files: [] });
  expect((await edit("box.js", TIED_SOURCES["box.js"] + ADDED)).built).toEqual(["box"]);
});

test("maps follow a declaration that moves in another file", async () => {
  const edit = await session(TIED_SOURCES, { maps: true });
  expect(await edit("mixin.js", [/^/, "\n\n"])).toMatchObject({
    built: ["mixed", "mixin"],
    differing: ["mixed", "mixin"],
  });
});

test("both formats are rebuilt, and follow a default export that becomes the whole module", async () => {
  const sources = { ...TIED_SOURCES, "../types/left.cjs": "module.exports = class {};" };
  const edit = await session(sources, { formats: ["esm", "cjs"] });
  expect(await edit("shape.js", [/$/, ADDED])).toMatchObject({ built: ["shape"], differing: ["shape", "shape"] });
  expect((await edit("all.js", 'export * from "./left.js";')).differing).toEqual([
    "all",
    "all",
    "barrel",
    "customer",
    "left",
  ]);
  expect((await edit("all.js", undefined)).built).toEqual(["barrel", "customer", "left"]);
});

test("an inferred object has its members in a whole build's order, which any import may change", async () => {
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

test("an edit to a file that is too deep to store leads to a whole build", async () => {
  const edit = await session({ "a.js": "export const z = 1;" }, { outFile: "index.d.ts" });
  const chain = Array.from({ length: 6000 }, (_, n) => `function a${n + 1}() {} a${n}.next = a${n + 1};`);
  expect((await edit("a.js", [/^/, `function a0() {}\n${chain.join("\n")}\n`])).differing).toEqual([]);
});

test("a circle of typedefs through several files is cut where a whole build cuts it", async () => {
  const typedef = (name, type) => `/** @typedef {${type}} ${name} */\nexport {};`;
  const edit = await session(
    { "a.js": typedef("A", "B | 1"), "b.js": typedef("B", "C | 2"), "c.js": typedef("C", "3") },
    { verify: false },
  );
  const { built, diagnostics } = await edit("c.js", typedef("C", "A | 3"));
  expect([built, diagnostics.map(({ code }) => code)]).toEqual([undefined, ["circular-type"]]);
});

test("after random edits, a partial build equals a whole one", async () => {
  const built = [];
  for await (const { title, rebuilt, difference } of randomEdits({ cwd: project(inSrc(TIED_SOURCES)) }, 1, 40)) {
    expect(difference?.actual, title).toEqual(difference?.expected);
    if (rebuilt !== undefined) built.push(rebuilt);
  }
  expect(built.length).toBeGreaterThan(30);
});
