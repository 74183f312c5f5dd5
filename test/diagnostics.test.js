import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalogue } from "../build/diagnostics/catalogue.js";
import { build } from "../build/index.js";
import { brief, compile, project, ROOT } from "./support/project.js";

const buildIn = (cwd, options) => build({ cwd, inputs: ["src"], outDir: "types", ...options });

test("docs/diagnostics.md has an entry for each code, with its severity, and for nothing else", () => {
  const page = readFileSync(join(ROOT, "docs/diagnostics.md"), "utf8");
  const documented = page.split(/^## /m).flatMap((section) => {
    const severity = section.slice(0, section.indexOf("s\n")).toLowerCase();
    const entries = section.match(/^- `.*?`(?=: \S)/gm) ?? [];
    return entries.flatMap((entry) => entry.match(/(?<=`)[a-z-]+/g)).map((code) => `${code} ${severity}`);
  });
  const facts = [["a"], ["a"], ["a"]];
  const real = Object.entries(catalogue).map(([code, word]) => `${code} ${word(...facts).severity}`);
  expect(documented.toSorted()).toEqual(real.toSorted());
});

test.each(["\n", "\r\n"])(
  "a warning points at the name inside its comment, and suggests a near one (%j)",
  async (end) => {
    const lines = [
      "/** @typedef {{ id: number }} Customer */",
      "/**",
      " * Größe 😀",
      " * @param {Array.<{",
      " *\towner: Custmer,",
      " * }>} list",
      ' * @param {import("./b.js").Ordr} order',
      " * @param {HTMLElment} target",
      " * @param {string} nmae",
      " */",
      "export function f(list, order, target, name) {}",
    ];
    const cwd = project({ "src/a.js": lines.join(end), "src/b.js": "export class Order {}" });
    const { diagnostics } = await buildIn(cwd, { write: false });
    const found = diagnostics.map(({ line, column, fix }) => [
      /^\w+/.exec(lines[line - 1].slice(column - 1))?.[0],
      fix,
    ]);
    expect(found).toEqual([
      ["Custmer", 'Did you mean "Customer"?'],
      ["Ordr", 'Did you mean "Order"?'],
      ["HTMLElment", 'Did you mean "HTMLElement"?'],
      ["nmae", 'Rename it to "name".'],
    ]);
  },
);

test("coverage tells what was not written from what was written as any and what was lost", async () => {
  const source = `/** @param {string} typed @param {*} loose @param {Gone} lost */
    export function f(typed, loose, lost, bare) {}
    export class Box { size = 1; /** @private */ hidden; /** @type {Object} */ data; }
    function local(ignored) {}`;
  const { coverage } = await buildIn(project({ "src/a.js": source }), { write: false });
  expect(coverage).toMatchObject({ typed: 3, total: 7, percent: 42.8 });
  expect(coverage.untyped.map(({ line, name, cause }) => `${line} ${name}: ${cause}`)).toEqual([
    "1 f(loose): written as any",
    "1 f(lost): lost",
    "2 f(bare): not written",
    "3 Box#data: written as any",
  ]);
});

test("coverage leaves out the signatures that repeat EventEmitter's", async () => {
  const source = `import { EventEmitter } from "node:events";
    /** @event Pump#flow
     * @param {number} litres
     * @param {*} cause */
    export class Pump extends EventEmitter {}`;
  const { coverage } = await buildIn(project({ "src/a.js": source }, { nodeTypes: true }), { write: false });
  expect(coverage.untyped.filter(({ name }) => name.startsWith("Pump#on(")).map(({ name }) => name)).toEqual([
    "Pump#on(listener)(cause)",
  ]);
});

test("an override of a method that is documented to return this needs no repair", async () => {
  const cwd = project({
    "src/a.js": `export class Shape { /** @returns {this} */ move() { return this; } }
      export class Box extends Shape { size = 1; /** @returns {Box} */ move() { return this; } }
      export class Crate extends Box { lid = true; }`,
  });
  const { diagnostics, repairs } = await buildIn(cwd);
  expect({ diagnostics, repairs }).toEqual({ diagnostics: [], repairs: {} });
  const use = `import { Box, Crate } from "./types/a.js";
    exact<Crate>()(new Crate().move());
    // @ts-expect-error
    new Box().move().lid;`;
  expect(await compile(cwd, { "use.ts": use })).toBe("");
});

test("verification is what finds and mends a fault that only the compiler sees", async () => {
  const cwd = project({ "src/a.js": '/** @typedef {{ size: number, part: Date["none"] }} Row */\nexport {};' });
  const use = { "use.ts": 'import type { Row } from "./types/a.js"; equal<Row["size"], number>();' };
  expect((await buildIn(cwd, { verify: false })).diagnostics).toEqual([]);
  expect(await compile(cwd, use)).toContain("TS2339");

  const { diagnostics, repairs } = await buildIn(cwd);
  expect(diagnostics.map(brief)).toEqual(["src/a.js:1 invalid-type"]);
  expect(repairs).toEqual({ TS2339: 1 });
  expect(await compile(cwd, use)).toBe("");
});

test("coverage does not count a type that was lost in part", async () => {
  const cwd = project({ "src/index.js": "/** @param {Map<string, Nowhere>} table */\nexport function fill(table) {}" });
  const { coverage } = await build({ cwd, inputs: ["src"], write: false });
  expect(coverage.untyped).toMatchObject([{ name: "fill(table)", cause: "lost" }]);
});
