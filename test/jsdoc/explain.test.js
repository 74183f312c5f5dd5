import { join } from "node:path";
import dmd from "dmd";
import jsdocParse from "jsdoc-parse";
import { expect, test } from "vitest";
import { explain } from "../../dist/index.js";
import { cli, project, ROOT, run } from "../support/project.js";
import { compare, keyOf } from "./agreement.js";

const CLASSIC = {
  "src/classes.js": `
    /** @file Classes, old and new. */
    /** A base.
     * @constructor
     * @param {string} name - Its name.
     * @param {Object} [options]
     * @param {?number} [options.size=3] */
    function Base(name, options) {
      /** @type {string} */
      this.name = name;
      /** A local. */
      var cache = {};
    }
    /** Greets. @returns {string} */
    Base.prototype.greet = function () {
      /** Set late. */
      this.greeted = true;
    };
    /** Shared. */
    Base.create = function (/** @type {string} */ name) {};
    Object.defineProperties(Base.prototype, {
      /** @memberof Base.prototype
       * @type {number} */
      length: { get: function () { return 1; } },
    });
    /** Was greeted.
     * @event Base#greeted */
    /** @interface */
    function Sized() {}
    /** Measures.
     * @param {string} unit */
    Sized.prototype.measure = function (unit) {};
    /** @mixin */
    var Tagged = {
      /** Tags it. */
      tag: function () {},
    };
    /** A child.
     * @extends Base
     * @implements {Sized}
     * @mixes Tagged */
    class Child extends Base {
      /** Makes one.
       * @param {number} age */
      constructor(age) {
        super("child");
        /** Its age. */
        this.age = age;
      }
      /** A field. */
      toys = [];
      /** A getter. */
      get old() { return false; }
      /** A static.
       * @param {...number} ages */
      static of(...ages) {}
      measure(unit) {}
    }`,
  "src/names.js": `
    /** @namespace
     * @borrows trim as strip */
    var util = {
      /** A literal's member. */
      "odd-name": 1,
      /** @namespace */
      deep: { /** Deeper. */ fn() {} },
    };
    /** @param {string} text */
    function trim(text) {}
    /** @enum {number} */
    const Colour = { RED: 1, /** Green. */ GREEN: 2 };
    /** @typedef {Object} util.Options
     * @property {boolean} loud */
    /** @callback Done
     * @param {Error} error */
    /** @function virtual
     * @memberof util
     * @param a */
    /** @external Promise */
    var mixin = (Base) => {
      /** Mixed in. */
      class Mixed extends Base { /** Added. */ added() {} }
      return Mixed;
    };
    (function () {
      /** @alias util.Widget
       * @class */
      function W() {}
      /** Draws. */
      W.prototype.draw = function () {};
      /** Unseen. */
      function hidden() {}
    })();
    var Person = make(/** @lends Person.prototype */ {
      /** @constructs
       * @param {string} name */
      init: function (name) {},
      /** Speaks. */
      say: function () {},
    });
    /** @param {string} text
     *//**
     * @param {number} count
     * @param {number} more */
    function repeat() {}`,
  "src/modern.js": `
    /** @module modern */
    /** Exported. */
    export function named() {}
    /** A constant. */
    export const LIMIT = 1;
    /** Inner. */
    function inner() {}
    /** @typedef {string} Id */
    /** A class. */
    export class Thing {
      /** A method. */
      use() {}
    }
    /** The default. */
    export default function (value) {}`,
  "src/common.js": `
    /** @module */
    /** One. */
    exports.one = function () {};
    /** Two. */
    module.exports.two = 2;`,
};

test("it agrees with jsdoc -X on longname, kind, scope and parameter names", async () => {
  const cwd = project(CLASSIC);
  const [theirs, ours] = await Promise.all([
    run(process.execPath, [join(ROOT, "node_modules/jsdoc/jsdoc.js"), "-X", "src"], cwd),
    cli(cwd, ["-X", "src"]),
  ]);
  expect([ours.status, ours.stderr]).toEqual([0, ""]);
  const { total, missing, extra } = compare(JSON.parse(theirs.stdout), JSON.parse(ours.stdout));
  expect({ missing, extra }).toEqual({ missing: [], extra: [] });
  expect(total).toBeGreaterThan(50);
});

const TYPED = {
  "src/store.js": `
    /** @module store */
    /**
     * @typedef {object} Options
     * @property {keyof typeof sizes | \`\${number}px\`} [size="small"] How large.
     */
    /** Keeps values. */
    export class Store {
      /**
       * Makes a store.
       * @param {Options} options - The options.
       */
      constructor(options) {}
      /**
       * Finds a value.
       * @param {(entry: [string, number]) => boolean | undefined} matches The test.
       * @param {...?string} keys
       * @returns {Promise<import("./types.js").Entry | null>} The first.
       * @throws {RangeError} If there is none.
       * @since 2.0
       * @category lookup
       * @example
       * await store.find(() => true);
       *   // indented
       */
      async find(matches, ...keys) {}
    }`,
  "src/store.d.ts": "export class Store {}",
};

test("a doclet has JSDoc's fields, with its types as they were written", async () => {
  const cwd = project(TYPED);
  const doclets = await explain({ cwd, inputs: ["src"] });
  expect(doclets.map(keyOf)).toEqual([
    "module - module:store()",
    "typedef inner module:store~Options()",
    "class static module:store.Store(options)",
    "function instance module:store.Store#find(matches, keys)",
  ]);
  expect(doclets[1].properties).toEqual([
    {
      name: "size",
      type: { names: ["keyof typeof sizes", "`${number}px`"] },
      optional: true,
      defaultvalue: '"small"',
      description: "How large.",
    },
  ]);
  expect(doclets[2]).toMatchObject({ classdesc: "Keeps values.", description: "Makes a store." });
  expect(doclets[3]).toMatchObject({
    name: "find",
    memberof: "module:store.Store",
    description: "Finds a value.",
    async: true,
    since: "2.0",
    params: [
      { type: { names: ["(entry: [string, number]) => boolean | undefined"] }, description: "The test." },
      { type: { names: ["string"] }, variable: true, nullable: true },
    ],
    returns: [{ type: { names: ['Promise<import("./types.js").Entry | null>'] }, description: "The first." }],
    exceptions: [{ type: { names: ["RangeError"] }, description: "If there is none." }],
    examples: ["await store.find(() => true);\n  // indented"],
    tags: [{ title: "category", value: "lookup" }],
    meta: { filename: "store.js", path: `${cwd}/src`, lineno: 26 },
  });
});

test("jsdoc-parse and dmd render it", async () => {
  const { stdout } = await cli(project(TYPED), ["--explain", "src"]);
  const markdown = await dmd(jsdocParse(JSON.parse(stdout)), { noCache: true });
  const text = markdown.replaceAll("&gt;", ">").replaceAll("&lt;", "<").replaceAll("&#x3D;", "=");
  for (const part of ["new Store(options)", "Keeps values.", "store.find(matches, ...keys)", "keyof typeof sizes"])
    expect(text).toContain(part);
  expect(text).toContain("(entry: [string, number]) => boolean");
  expect(text).toContain("await store.find(() => true);");
});

test("where JSDoc misplaces a symbol, it has the name that the code gives it", async () => {
  const source = `
    /** A shape. */
    export default class Shape {
      /** Shared. */
      static count = 0;
      /** Its own. */
      area() {}
    }
    Object.defineProperties(Shape.prototype, { /** Wide. */ width: { value: 1 } });
    /** @enum */
    export const Side = Object.freeze({ LEFT: 1 });`;
  const doclets = await explain({ cwd: project({ "src/a.js": source }), inputs: ["src"] });
  const longnames = doclets.map(({ longname }) => longname);
  expect(longnames).toEqual(["Shape", "Shape.count", "Shape#area", "Shape#width", "Side", "Side.LEFT"]);
});

test("plugins, selections and filters apply to it", async () => {
  const plugin = `exports.handlers = { newDoclet({ doclet }) { doclet.seen = true; } };`;
  const options = { cwd: project({ ...CLASSIC, "plugin.js": plugin }), inputs: ["src"], plugins: ["./plugin.js"] };
  const chosen = async (more) => (await explain({ ...options, ...more })).map(({ longname, seen }) => seen && longname);
  expect(await chosen({ select: ["kind=class", "name=*i*"] })).toEqual([
    "Child",
    "module:modern.Thing",
    "Mixed",
    "util.Widget",
  ]);
  expect(await chosen({ select: ["tag=callback"] })).toEqual(["Done"]);
  expect(await chosen({ select: ["longname=Child#*"], filter: ({ inherited }) => inherited })).toEqual([
    "Child#name",
    "Child#greet",
    "Child#greeted",
    "Child#length",
    "Child#event:greeted",
  ]);
});

test("a package's entries bring in what they import, and a syntax error is an error", async () => {
  const cwd = project({
    "package.json": '{ "name": "sample", "type": "module", "exports": "./index.js" }',
    "index.js": 'export * from "./a.js";',
    "a.js": "/** A. */ export function a() {}",
    "broken.js": "function (",
  });
  expect((await explain({ cwd })).map(({ longname }) => longname)).toEqual(["a"]);
  await expect(explain({ cwd, inputs: ["broken.js"] })).rejects.toThrow(/^broken.js:1:/);
  const { status, stderr } = await cli(cwd, ["-X", "broken.js"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("broken.js:1:10: error syntax-error")]);
});
