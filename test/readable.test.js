// The output has no shim or repetition where something simpler is true.
import { expect, test } from "vitest";
import { COMMONJS, consume } from "./support/project.js";

async function declared(source, use, options) {
  const files = { ...COMMONJS, "src/index.js": source };
  const { text } = await consume(files, `import m = require("./types/index.js");\n${use}`, options);
  return text;
}

const count = (text, part) => text.split(part).length - 1;

test("a class that inherits no statics needs no generated base", async () => {
  const text = await declared(
    `function Vessel() {}
    Vessel.count = 0;
    /** @returns {number} */
    Vessel.prototype.draught = function () { return 1; };
    /** @param {string} name */
    function Barge(name) {}
    Barge.prototype = Object.create(Vessel.prototype);
    module.exports = { Vessel, Barge };`,
    `const vessel: m.Vessel = new m.Barge("Ada");
    new m.Barge("Ada").draught().toFixed();
    // @ts-expect-error
    m.Barge.count;`,
  );
  expect(text).not.toContain("_base");
});

test("the type of any function is declared once, and is not exported", async () => {
  const text = await declared(
    `const kept = [];
    /** @param {Function} task */
    exports.add = function (task) { kept.push(task); };
    /** @param {string|Function} task */
    exports.remove = function (task) { kept.push(task); };`,
    `m.add((first) => first), m.add(class {}), m.remove("a"), m.remove((first) => first);
    // @ts-expect-error
    m.add("a");
    // @ts-expect-error
    type Leaked = m.AnyFunction;`,
  );
  expect(count(text, "...args: any[]")).toBe(1);
  expect(text).toContain("task: string | AnyFunction");
});

test("options that stand in two places are declared once", async () => {
  const keys = ["a", "b", "c", "d", "e", "f"].map((key) => `@param {number} [options.${key}] Key ${key}.`);
  const text = await declared(
    `/**
     * @constructor
     * @param {Object} options
     * ${keys.join("\n * ")}
     */
    function Loom(options) { this.options = options; }
    module.exports = Loom;`,
    `new m({ a: 1 }).options.f?.toFixed();
    // @ts-expect-error
    new m({ a: "1" });`,
  );
  expect(count(text, "f?: number")).toBe(1);
  expect(text).toContain("Key f.");
  expect(text).toContain("options: LoomOptions");
});

test("a getter and setter that counts its arguments has two overloads, and each its own text", async () => {
  const text = await declared(
    `class Dial {
      level = 0;
      /**
       * Sets the current level.
       * @param {number} level
       * @returns {Dial} The same dial.
       */
      turn(level) { if (!arguments.length) return this.level; this.level = level; return this; }
      /** @param {number} level */
      tune(level) { if (level === undefined) return this.level; this.level = level; return this; }
    }
    module.exports = Dial;`,
    `declare const maybe: number | undefined;
    new m().turn(1).turn().toFixed();
    new m().tune(maybe);
    // @ts-expect-error
    new m().turn(maybe);`,
  );
  expect(count(text, "turn(")).toBe(2);
  expect(count(text, "Sets the current level.")).toBe(1);
  expect(count(text, "The same dial.")).toBe(1);
});

const sixKeys = (note = "") =>
  ["a", "b", "c", "d", "e", "f"].map((key) => `@param {number} [options.${key}] ${note}`).join("\n * ");
const optionsComment = (note) => `/**\n * @param {Object} options\n * ${sixKeys(note)}\n */`;

test("options that a mixin brings to a class in another file stay whole", () =>
  consume(
    {
      ...COMMONJS,
      "src/runs.js": `module.exports = { runs: {
        ${optionsComment()}
        run(options, done) { if (done === undefined) return 1; return "later"; },
      } };`,
      "src/index.js": `const { runs } = require("./runs.js");
        function Job() {}
        Object.assign(Job.prototype, runs);
        module.exports = { Job, runs };`,
    },
    `import m = require("./types/index.js");
    new m.Job().run({ a: 1 });
    // @ts-expect-error
    m.runs.run({ a: "1" });`,
  ));

test("options are not merged where that would move a comment to another function", async () => {
  const text = await declared(
    `${optionsComment("In inches.")}\nexports.cut = function (options) {};
    ${optionsComment()}\nexports.weigh = function (options) {};`,
    "m.cut({ a: 1 }), m.weigh({ a: 1 });",
  );
  expect(count(text, "f?: number")).toBe(2);
});

test("options stay as an override file spells them", async () => {
  const shape = "{ a?: 1; b?: 1; c?: 1; d?: 1; e?: 1; f?: 1 }";
  const { text } = await consume(
    {
      "src/index.js": "export function cut(options) {}\nexport function weigh(options) {}",
      "src/index.override.d.ts": ["cut", "weigh"]
        .map((name) => `export function ${name}(options: ${shape}): void;`)
        .join("\n"),
    },
    'import { cut } from "./types/index.js";\ncut({ a: 1 });',
  );
  expect(text).not.toContain("CutOptions");
});

test("options get no global name in an ambient build", async () => {
  const source = `${optionsComment()}\nfunction Loom(options) { this.options = options; }\nmodule.exports = { Loom };`;
  const options = { outFile: "types/index.d.ts", ambient: true };
  const { text } = await consume({ ...COMMONJS, "src/index.js": source }, "new Loom({ a: 1 });", options);
  expect(text).not.toContain("LoomOptions");
});

test("any is not joined with null, and a folder's index is named after the folder", async () => {
  const { text } = await consume(
    {
      ...COMMONJS,
      "src/tools/index.js": "exports.Saw = class {};",
      "src/index.js": `/** @param {?Object} bag */
        function pack(bag) {}
        pack.tools = require("./tools");
        module.exports = pack;`,
    },
    'import m = require("./types/index.js");\nm(new m.tools.Saw());',
  );
  expect(text).toContain("(bag: any)");
  expect(text).toContain("import * as tools from");
});

test("a merged base keeps its protected and private members, also for subclasses", () =>
  declared(
    `function Vessel() { /** @private */ this.keel = 1; }
    Vessel.count = 0;
    /** @protected */
    Vessel.prototype.trim = function () { return 1; };
    function Barge() { /** @private */ this.keel = 2; }
    Barge.prototype = Object.create(Vessel.prototype);
    /** @protected */
    Barge.prototype.trim = function () { return 2; };
    module.exports = { Vessel, Barge };`,
    `class Lighter extends m.Barge { override trim() { return super.trim() + 1; } }
    const vessel: m.Vessel = new Lighter();
    // @ts-expect-error
    new m.Barge().trim();
    // @ts-expect-error
    new m.Barge().keel;`,
  ));

test("a factory's unknown result is reported once", () =>
  consume(
    {
      ...COMMONJS,
      "src/index.js": "/** @constructor @returns {Raft} */\nexports.Launch = function () { return { logs: 1 }; };",
    },
    'import m = require("./types/index.js");\nexact<number>()(m.Launch().logs);',
    { reports: ["src/index.js:1 unknown-type"] },
  ));

test("the type of any value is declared once, and coverage counts it as untyped", async () => {
  const files = {
    ...COMMONJS,
    "src/index.js": `exports.first = (value) => void (typeof value === "function" ? value() : value);
    exports.second = (value) => void (typeof value === "function" ? value() : value);`,
  };
  const { text, coverage } = await consume(files, `import m = require("./types/index.js");\nm.first((a) => a);`);
  expect(text).toContain("value: AnyValue");
  expect(count(text, "...args: any[]")).toBe(1);
  expect(coverage.untyped.map(({ name }) => name)).toEqual(["first(value)", "second(value)"]);
});
