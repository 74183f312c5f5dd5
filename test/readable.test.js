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
       * Turns the dial.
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
  expect(count(text, "Turns the dial.")).toBe(1);
  expect(count(text, "The same dial.")).toBe(1);
});
