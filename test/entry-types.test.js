// An entry exports the types that its signatures use.
import { describe, expect, test } from "vitest";
import { consume as consumeAny, read } from "./support/project.js";

const manifest = (type) => ({ "package.json": JSON.stringify({ name: "sample", type, main: "src/index.js" }) });
const COMMONJS = manifest("commonjs");
const consume = (files, ...rest) => consumeAny({ ...manifest("module"), ...files }, ...rest);

describe.each([{}, { inputs: ["src/index.js"], outFile: "types/index.d.ts" }])("with %j", (options) => {
  test("an ES module exports them as types, but nothing private, unused or taken", () =>
    consume(
      {
        "src/parts.js": `
          /** @typedef {{ teeth: number }} Cut */
          /** @typedef {{ id: string }} Spare */
          /** @private @typedef {{ code: string }} Secret */
          /** @typedef {{ theirs: true }} Size */
          /** @typedef {{ theirs: true }} Finish */
          export class Gear { /** @param {Cut} cut */ recut(cut) {} }`,
        "src/more.js": "/** @typedef {{ starred: true }} Finish */\nexport const more = 1;",
        "src/index.js": `
          import { Gear } from "./parts.js";
          export * from "./more.js";
          /** @typedef {{ ours: true }} Size */
          /**
           * @param {import("./parts.js").Secret} secret
           * @param {import("./parts.js").Size} size
           * @param {import("./parts.js").Finish} finish
           */
          export function make(secret, size, finish) { return new Gear(); }`,
      },
      `import * as m from "./types/index.js";
      declare const gear: m.Gear;
      const cut: m.Cut = { teeth: 12 };
      gear.recut(cut);
      const size: m.Size = { ours: true };
      const finish: m.Finish = { starred: true };
      // @ts-expect-error
      new m.Gear();
      // @ts-expect-error
      type Unused = m.Spare;
      // @ts-expect-error
      type Hidden = m.Secret;`,
      options,
    ));

  test.each([
    ["a function", "/** @returns {Gear} */\nmodule.exports = function make() { return new Gear(); };", "m()"],
    ["an instance", "class Shop { make() { return new Gear(); } }\nmodule.exports = new Shop();", "m.make()"],
    ["a list", "module.exports = { make: () => new Gear() };", "m.make()"],
  ])("a CommonJS entry that passes on %s has them too", (_, code, call) =>
    consume(
      {
        ...COMMONJS,
        "src/gear.js":
          "/** @typedef {{ deep: boolean }} Cut */\nmodule.exports = class Gear { teeth = 1; /** @type {Cut} */ cut; };",
        "src/shop.js": `const Gear = require("./gear.js");\n${code}`,
        "src/index.js": 'module.exports = require("./shop.js");',
      },
      `import m = require("./types/index.js");
      const gear: m.Gear = ${call};
      gear.teeth.toFixed();
      const cut: m.Cut = gear.cut;
      // @ts-expect-error
      new m.Gear();`,
      options,
    ),
  );
});

test("of two types with one name that are equally near, neither is exported", async () => {
  const { cwd } = await consume(
    {
      "src/a.js": "/** @typedef {{ a: 1 }} Options */\n/** @param {Options} options */\nexport function a(options) {}",
      "src/b.js": "/** @typedef {{ b: 1 }} Options */\n/** @param {Options} options */\nexport function b(options) {}",
      "src/index.js": 'export { a } from "./a.js";\nexport { b } from "./b.js";',
    },
    'import { a } from "./types/index.js";\na({ a: 1 });',
  );
  expect(read(cwd, "types/index.d.ts")).not.toContain("Options");
});

test("a hand-written type that is marked private or internal is not exported", () =>
  consume(
    {
      "src/kinds.d.ts": `
        export interface Open { a: 1 }
        /** @private */
        export interface Secret { b: 1 }
        /** @internal */
        export type Inside = 1;`,
      "src/index.js": `
        /** @import { Inside, Open, Secret } from "./kinds.js" */
        /** @param {Open} open @param {Secret} secret @param {Inside} inside */
        export function use(open, secret, inside) {}`,
    },
    `import * as m from "./types/index.js";
    const open: m.Open = { a: 1 };
    // @ts-expect-error
    type Secret = m.Secret;
    // @ts-expect-error
    type Inside = m.Inside;`,
  ));

test.each([{}, { outFile: "types/index.d.ts" }])(
  "the class of an exported instance keeps its name, with %j",
  async (options) => {
    const { text } = await consume(
      { ...COMMONJS, "src/index.js": "class Shop { open = true; }\nmodule.exports = new Shop();" },
      'import m = require("./types/index.js");\nconst shop: m.Shop = m;\nexact<boolean>()(shop.open);',
      options,
    );
    expect(text).toContain("class Shop {");
  },
);

test("a dependency's class under a vague comment is a type too", () =>
  consume(
    {
      "package.json": '{ "name": "sample", "dependencies": { "pump": "1" } }',
      "node_modules/pump/package.json": '{ "name": "pump", "types": "index.d.ts" }',
      "node_modules/pump/index.d.ts": "declare class Pump { rate: number }\nexport = Pump;",
      "src/index.js": `
        /** @type {Object} */
        exports.Pump = require("pump");
        /** @param {Pump} pump */
        exports.fit = function (pump) {};`,
    },
    `import m = require("./types/index.js");
    const pump: m.Pump = new m.Pump();
    m.fit(pump);
    // @ts-expect-error
    m.fit(m.Pump);`,
  ));

test("a file that no package.json leads to exports only what its code does", () =>
  consumeAny(
    { "src/index.js": "class Gear {}\nexport const make = () => new Gear();" },
    '// @ts-expect-error\nimport type { Gear } from "./types/index.js";',
  ));
