// Bundles of globals, as tsd-jsdoc's users build them.
import { expect, test } from "vitest";
import { COMMONJS, consume, read } from "./support/project.js";

const ALL = { outFile: "types/index.d.ts" };
const GLOBAL = { ...ALL, ambient: true, globalName: "Yard" };
const REFERENCE = '/// <reference path="./types/index.d.ts" />\n';

test("comments and a hand-written namespace name each other's declarations through the global", () =>
  consume(
    {
      ...COMMONJS,
      "src/extra.d.ts": "declare namespace Yard { type Load = number | Crate }",
      "src/crate.js": "module.exports = class Crate { weight = 1; };",
      "src/crane.js": `module.exports = class Crane {
        /** @param {Yard.Load} load @returns {Yard.Crate} */
        lift(load) {}
      };`,
    },
    `${REFERENCE}new Yard.Crane().lift(new Yard.Crate()).weight.toFixed();
    // @ts-expect-error
    new Yard.Crane().lift("crate");`,
    GLOBAL,
  ));

test("what a source passes on from a dependency keeps its value and its type", () =>
  consume(
    {
      "node_modules/rope/package.json": '{ "name": "rope", "types": "index.d.ts" }',
      "node_modules/rope/index.d.ts": "export class Knot { tight: boolean }\nexport function tie(turns: number): Knot;",
      "src/index.js": 'export { Knot, tie } from "rope";\nexport * as rope from "rope";',
    },
    `${REFERENCE}const knot: Yard.Knot = Yard.tie(2);
    Yard.rope.tie(1).tight && new Yard.Knot();
    // @ts-expect-error
    Yard.tie("2");`,
    GLOBAL,
  ));

test("a documented class beside the instance that its file exports is declared once", () =>
  consume(
    {
      ...COMMONJS,
      "src/gate.js": "class Gate { /** @param {number} width */ open(width) {} }\nmodule.exports = new Gate();",
      "src/index.js": 'module.exports = { gate: require("./gate.js") };',
    },
    `${REFERENCE}const gate: Yard.Gate = Yard.gate;
    // @ts-expect-error
    Yard.gate.open("wide");`,
    { ...GLOBAL, documented: true },
  ));

test("among several sources, an object of exports that is given a name stands under it", () =>
  consume(
    {
      ...COMMONJS,
      "src/a.js": "/** @namespace @alias pump */\nmodule.exports = { /** @param {number} bar */ start(bar) {} };",
      "src/b.js": "/** @namespace siren */\nmodule.exports = { /** @param {string} tone */ start(tone) {} };",
    },
    `import * as m from "./types/index.js";
    m.pump.start(2), m.siren.start("high");
    // @ts-expect-error
    m.start;`,
    ALL,
  ));

test("a hand-written global stays where a source publishes the same one", () =>
  consume(
    {
      ...COMMONJS,
      "src/globals.d.ts": "declare global { const tally: { written: true } }\nexport {};",
      "src/index.js": "function tally() {}\nglobal.tally = tally;\nmodule.exports = tally;",
    },
    'import "./types/globals.js";\nconst written: true = tally.written;',
  ));

test("a file whose inferred type goes through a hand-written global brings that global in", async () => {
  const { cwd } = await consume(
    {
      ...COMMONJS,
      "src/globals.d.ts": 'import Whole = require("./index.js");\ndeclare global { export import Farm = Whole; }',
      "src/hen.js": "module.exports = class Hen { eggs = 1; };",
      "src/coop.js": "module.exports = class Coop { /** @param {Hen} hen */ add(hen) { this.last = hen; } };",
      "src/index.js": `/// <reference path="./globals.d.ts" />
        class Farm {}
        Farm.Hen = require("./hen.js");
        Farm.Coop = require("./coop.js");
        module.exports = Farm;`,
    },
    'import Coop = require("./types/coop.js");\nnew Coop().last?.eggs.toFixed();',
  );
  const coop = read(cwd, "types/coop.d.ts");
  expect(coop.includes("Farm.")).toBe(coop.includes("globals.d.ts"));
});

test("a member's comment may name its namesake through the global", () =>
  consume(
    {
      ...COMMONJS,
      "src/horn.js": "/** @namespace @alias horn */\nmodule.exports = { /** @param {number} ms */ sound(ms) {} };",
      "src/index.js": `/** @namespace @alias index */
        module.exports = { /** @type {typeof Yard.horn} */ horn: require("./horn.js") };`,
    },
    `${REFERENCE}Yard.index.horn.sound(1);
    // @ts-expect-error
    Yard.index.horn.sound("1");`,
    GLOBAL,
  ));

test("a fault in a hand-written script costs the bundle one type or one statement", () =>
  consume(
    {
      ...COMMONJS,
      "src/extra.d.ts": [
        "declare namespace Yard { type Load = number; type Lost = Nowhere }",
        "declare function retry(...steps): boolean;",
        "declare const tare: number = 1 + 1;",
      ].join("\n"),
      "src/index.js": "/** @param {Yard.Load} load */\nexports.lift = function (load) {};",
    },
    `${REFERENCE}exact<boolean>()(retry(1, 2));
    // @ts-expect-error
    Yard.lift("1");`,
    { ...GLOBAL, reports: ["src/extra.d.ts:1 invalid-type", "src/extra.d.ts:3 invalid-type"] },
  ));
