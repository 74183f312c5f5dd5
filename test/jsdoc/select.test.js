import { expect, test } from "vitest";
import { build } from "../../dist/index.js";
import { brief, COMMONJS, consume, project } from "../support/project.js";

const SOURCES = {
  "src/index.js": `
    export * from "./map.js";
    export * as units from "./units.js";
    export { default as Layer } from "./layer.js";`,
  "src/layer.js": `
    /** @module layer */
    export default class Layer {
      /** @api */
      constructor() { this.visible = true; }
    }`,
  "src/units.js": `
    /** @api */
    export const toMetres = () => 1;
    export const toFeet = () => 3;`,
  "src/map.js": `
    import { toFeet } from "./units.js";
    /** @typedef {{ zoom: number }} MapOptions */
    export class View { zoom = 1; }
    /** @api */
    export class MapView {
      /** @param {MapOptions} options */
      constructor(options) { this.view = new View(); this.height = toFeet(); }
    }
    /** @api */
    export function MapTool() { this.active = true; }
    export function mapAll() {}`,
};
const exportsAre = (names, more = "") => `
  import * as lib from "./types/index.js";
  equal<keyof typeof lib, ${names.map((name) => JSON.stringify(name)).join(" | ")}>();
  ${more}`;

test("keys narrow each other, and what is chosen keeps the types that it needs", async () => {
  const more = `
    const map = new lib.MapView({ zoom: 1 });
    exact<number>()(map.view.zoom);
    exact<number>()(map.height);
    // @ts-expect-error
    type Options = lib.MapOptions;`;
  await consume(SOURCES, exportsAre(["MapView", "MapTool", "Layer"], more), {
    select: ["kind=class", "name=Map*", "name=Layer"],
  });
});

test("a tag chooses, on a class or on its constructor", async () => {
  const more = `equal<keyof typeof lib.units, "toMetres">();`;
  await consume(SOURCES, exportsAre(["MapView", "MapTool", "Layer", "units"], more), { select: ["tag=api"] });
});

test("a filter sees doclets, also for code without a comment", async () => {
  const filter = ({ undocumented, meta }) => undocumented && meta.filename === "map.js";
  await consume(SOURCES, exportsAre(["View", "mapAll"]), { filter });
});

test("a namespace stays for the members that are chosen", async () => {
  const source = `
    /** @namespace */
    export const geo = { /** @api */ distance() { return 1; }, scratch() {} };
    geo.Point = class {};`;
  await consume({ "src/index.js": source }, exportsAre(["geo"], `equal<keyof typeof lib.geo, "distance">();`), {
    select: ["tag=api"],
  });
});

test("a selection that is wrong or matches nothing says so", async () => {
  const options = { cwd: project(SOURCES), inputs: ["src"], write: false };
  expect((await build({ ...options, select: ["name=Nope"] })).diagnostics.map(brief)).toEqual(["nothing-selected"]);
  await expect(build({ ...options, select: ["colour=red"] })).rejects.toMatchObject({ name: "UsageError" });
});

test("documented exports what has a comment, in code or by a comment alone", async () => {
  const body = `
    /** Documented. */
    function shown() { return 1; }
    function bare() {}
    /** @private */
    function hidden() {}
    /** @function virtual
     * @returns {string} */
    /** @namespace tools */
    /** @function cut
     * @memberof tools
     * @returns {boolean} */`;
  await consume(
    {
      ...COMMONJS,
      "src/index.mjs": `${body}\nexport const own = 1;`,
      "src/whole.js": `
        /** A header, which describes no import. */
        const other = require("./other.js");
        /** Documented. */
        function helper() { return 1; }
        /** Its name is taken. */
        function make() {}
        module.exports = class Whole { static make() { return "own"; } };`,
      "src/other.js": "exports.other = 1;",
    },
    `import * as lib from "./types/index.mjs";
     import Whole = require("./types/whole.js");
     equal<keyof typeof lib, "own" | "shown" | "virtual" | "tools">();
     exact<number>()(lib.shown());
     exact<string>()(lib.virtual());
     exact<boolean>()(lib.tools.cut());
     exact<number>()(Whole.helper());
     exact<string>()(Whole.make());
     equal<keyof typeof Whole, "prototype" | "helper" | "make">();`,
    { documented: true },
  );
});
