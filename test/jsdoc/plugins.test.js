import { describe, expect, test } from "vitest";
import { build } from "../../build/index.js";
import { pluginFiles } from "../../build/jsdoc/plugins/plugin-files.js";
import { brief, consume, project, writeFiles } from "../support/project.js";

describe("defineTags and tags", () => {
  test("a tag of the project's own means what its plugin or its synonym says", async () => {
    const { text } = await consume(
      {
        "tags.js": `
          exports.defineTags = (dictionary) => {
            const { onTagged } = dictionary.lookUp("class");
            dictionary.defineTag("internalConstructor", { onTagged: (doclet, tag) => onTagged(doclet, tag) });
            dictionary.defineTag("hidden", { onTagged(doclet) { doclet.ignore = true; } }).synonym("secret");
            dictionary.defineTag("resolves", {
              canHaveType: true,
              onTagged: (doclet, { value }) => doclet.addTag("returns", \`{Promise<\${value.type.names.join("|")}>}\`),
            });
            dictionary.defineTag("option", { onTagged(doclet, { text }) { doclet.name = text; doclet.kind = "member"; doclet.memberof = "camera"; doclet.scope = "instance"; doclet.type = { names: ["boolean"] }; } });
            dictionary.lookUp("param").synonym("takes");
            const param = dictionary.lookUp("param");
            dictionary.defineTag("param", { ...param, onTagged: (doclet, tag) => param.onTagged(doclet, tag) });
          };`,
        "src/a.js": `
          /** @internalConstructor
           * @takes {number} zoom */
          export function camera(zoom) {}
          /** @option locked */
          /** @secret */
          export const key = 1;
          /** @resolves {string|null} */
          export function load() { return fetch("x"); }
          /** @shape {{ x: number }} Point */
          /** A long synonym. @longNameForAnArgument {Point} p @gives {Nowhere} */
          export function move(p) {}`,
      },
      `import * as a from "./types/a.js";
       const made = new a.camera(1);
       exact<boolean>()(made.locked);
       equal<ConstructorParameters<typeof a.camera>, [zoom: number]>();
       equal<keyof typeof a, "camera" | "load" | "move">();
       exact<Promise<string | null>>()(a.load());
       equal<Parameters<typeof a.move>, [p: { x: number }]>();`,
      {
        plugins: ["./tags.js"],
        tags: { shape: "typedef", longNameForAnArgument: "param", gives: "returns" },
        reports: ["src/a.js:11 unknown-type"],
      },
    );
    expect(text).not.toContain("@takes");
  });

  test("a diagnostic after a synonym has its place in the source", async () => {
    const line = "/** @a {number} x @muchLongerThanReturns {Nowhere} */";
    const cwd = project({ "src/a.js": `${line}\nexport function f(x) {}` });
    const tags = { a: "param", muchLongerThanReturns: "returns" };
    const { diagnostics } = await build({ cwd, inputs: ["src"], write: false, tags });
    expect(diagnostics).toMatchObject([{ code: "unknown-type", line: 1, column: line.indexOf("Nowhere") + 1 }]);
  });
});

describe("handlers", () => {
  test("beforeParse, jsdocCommentFound and newDoclet change the declarations", async () => {
    const { text } = await consume(
      {
        "plugin/words.js": `exports.note = "Changed by the plugin.";`,
        "plugin/index.js": `
          const { note } = require("./words.js");
          const changes = {
            old(d) { d.name = "fresh"; },
            "Shape#size"(d) { d.longname = "Shape#area"; },
            "Shape#guarded"(d) { d.access = "protected"; },
            "Shape#shown"(d) { d.access = "public"; },
            "Shape#bare"(d) { d.returns = []; d.addTag("returns", "{Promise<number>}"); },
            helper(d) { d.memberof = "Shape"; d.scope = "static"; },
            Shape(d) { d.classdesc = note; d.params[0].type.names.push("string"); },
            Legacy(d) { d.kind = "class"; },
            level(d) { d.type = { names: ["1", "2"] }; d.description = "The level."; },
            Settings(d) { d.name = "Options"; d.properties[0].optional = true; },
            sum(d) { d.params[0].description = "All of them."; },
            dropped(d, e) { e.defaultPrevented = true; },
          };
          exports.handlers = {
            beforeParse(e) { e.source = e.source.replace("__TYPE__", "bigint"); },
            jsdocCommentFound(e) { e.comment = e.comment.replace("{Text}", "{string | symbol}"); },
            newDoclet(e) { changes[e.doclet.longname]?.(e.doclet, e); },
          };`,
        "src/b.js": `
          import { old } from "./a.js";
          export const made = old("x");`,
        "src/a.js": `
          /** @typedef {object} Settings
           * @property {number} depth */
          /** @param {Text} text @returns {__TYPE__} */
          export function old(text) { return 1n; }
          export class Shape {
            /** @param {number} side */
            constructor(side) { this._side = side; }
            /** @returns {number} */
            size() { return 1; }
            guarded() {}
            /** @private */
            shown() {}
            bare() {}
            _hidden() {}
          }
          /** @param {Settings} settings */
          export function helper(settings) {}
          export function Legacy() {}
          /** @type {number} */
          export let level = 1;
          /** @param {number[]} terms */
          export function sum(...terms) {}
          export const dropped = 1;`,
      },
      `import * as a from "./types/a.js";
       import { made } from "./types/b.js";
       equal<keyof typeof a, "fresh" | "Shape" | "Legacy" | "level" | "sum">();
       equal<typeof a.fresh, (text: string | symbol) => bigint>();
       exact<bigint>()(made);
       equal<keyof a.Shape, "area" | "shown" | "bare">();
       class Square extends a.Shape { use() { this.guarded(); } }
       exact<Promise<number>>()(new Square("wide").bare());
       equal<Parameters<typeof a.Shape.helper>, [settings: a.Options]>();
       equal<a.Options, { depth?: number }>();
       equal<typeof a.level, 1 | 2>();
       equal<Parameters<typeof a.sum>, number[]>();
       new a.Legacy();`,
      { plugins: ["./plugin", "plugins/underscore"] },
    );
    for (const words of ["Changed by the plugin.", "The level.", "All of them."]) expect(text).toContain(words);
  });

  test("a class that a plugin moves keeps the methods of its events, and its aliases", async () => {
    const { text } = await consume(
      {
        "package.json": '{ "name": "sample" }',
        "gather.js": `exports.handlers = { newDoclet({ doclet }) {
          if (doclet.undocumented || doclet.memberof || doclet.kind !== "class") return;
          Object.assign(doclet, { memberof: "Lib", longname: "Lib." + doclet.longname, scope: "static" });
        } };`,
        "src/a.js": `const { EventEmitter } = require("events");
          /** A bell. */
          class Bell extends EventEmitter { ring() { this.emit("rung", 1); } }
          Bell.Same = Bell;
          module.exports = { Bell };`,
      },
      `import { Lib } from "./types/a.js";
      new Lib.Bell.Same().on("rung", (times) => exact<number>()(times));
      // @ts-expect-error
      Lib.on;`,
      { plugins: ["./gather.js"], nodeTypes: true },
    );
    expect(text).toContain('on(event: "rung"');
  });

  test("a plugin gathers the files' symbols in a namespace, and starts afresh in each build", async () => {
    const files = {
      "gather.js": `
        let isAdded = false;
        module.exports = { handlers: {
          beforeParse(e) {
            if (!isAdded) e.source += "/** The library. @namespace Lib */";
            isAdded = true;
          },
          newDoclet({ doclet }) {
            if (doclet.undocumented || doclet.memberof || doclet.name === "Lib") return;
            doclet.memberof = "Lib";
            doclet.longname = "Lib." + doclet.longname;
            doclet.scope = "static";
          },
        } };`,
      "src/a.js": `
        /** A runner. */
        export default class Runner {
          /** @param {Step} step */
          run(step) {}
        }`,
      "src/b.js": `
        /** @typedef {{ name: string }} Step */
        /** @returns {Runner} */
        function start() {}`,
    };
    const use = `
      import { Lib } from "./types/a.js";
      exact<Lib.Runner>()(Lib.start());
      equal<Parameters<Lib.Runner["run"]>, [step: Lib.Step]>();`;
    const { cwd, text } = await consume(files, use, { plugins: ["./gather.js"] });
    expect(text).toContain("The library.");
    writeFiles(cwd, files);
    const again = await build({ cwd, inputs: ["src"], plugins: ["./gather.js"], write: false });
    expect(again.files.map((file) => file.text).join("\n")).toBe(text);
  });
});

test("plugins find JSDoc's modules without JSDoc, and what goes wrong is named", async () => {
  const cwd = project({
    "src/a.js": "/** @returns {number} */\nexport function f() {}\n/** Another. */\nexport function g() {}",
    "uses.js": `
      const env = require("jsdoc/env");
      const logger = require("jsdoc/util/logger");
      const path = require("jsdoc/path");
      require("jsdoc/tag/dictionary").defineTag("mine", {});
      exports.handlers = { parseBegin() { logger.warn("%s of %d", path.basename(env.sourceFiles[0]), env.conf.recurseDepth); } };`,
    "modern.mjs": `export const handlers = { newDoclet({ doclet }) { if (doclet.name === "g") doclet.name = "h"; } };`,
    "throws.js": `exports.handlers = { newDoclet() { throw new Error("no luck"); } };`,
    "late.js": `exports.handlers = { processingComplete() {} }; exports.astNodeVisitor = { visitNode() {} };`,
    "broken.js": `require("not-installed");`,
    "objects.js": `exports.handlers = { fileBegin() { require("jsdoc/util/logger").error("stop"); } };`,
  });
  const needless = [
    "plugins/markdown",
    "node_modules/tsd-jsdoc/dist/plugin",
    "jsdoc-plugin-typescript",
    "jsdoc-typeof-plugin",
  ];
  const plugins = [...needless, "uses", "modern.mjs", "throws.js", "late.js", "broken.js", "absent"];
  const { ok, diagnostics, files } = await build({ cwd, inputs: ["src"], plugins, write: false });
  expect(diagnostics.map((each) => `${brief(each)} ${each.message}`)).toEqual([
    expect.stringMatching(/^plugin-not-loaded .*"absent".*cannot be found/),
    expect.stringMatching(/^plugin-not-loaded .*"broken.js".*not-installed/),
    expect.stringMatching(/^plugin-unsupported .*"late.js".*astNodeVisitor/),
    expect.stringMatching(/^plugin-warning .*"uses".*a.js of 10/),
    expect.stringMatching(/^src\/a.js:2 plugin-failed .*"throws.js".*newDoclet.*no luck/),
  ]);
  expect([ok, files]).toEqual([false, []]);
  for (const plugin of ["throws.js", "late.js", "broken.js", "absent"])
    expect((await build({ cwd, inputs: ["src"], plugins: [plugin] })).ok, plugin).toBe(false);

  const sound = await build({ cwd, inputs: ["src"], plugins: [...needless, "uses", "modern.mjs"], write: false });
  expect([sound.ok, sound.files[0].text]).toEqual([true, expect.stringContaining("function h(")]);

  const stopped = await build({ cwd, inputs: ["src"], plugins: ["objects.js"], write: false });
  expect([stopped.ok, stopped.diagnostics.map(brief)]).toEqual([false, ["src/a.js:1 plugin-error"]]);
});

test("a build knows the files of its plugins", () => {
  const cwd = project({ "p/index.js": 'require("./words"); require("fs");', "p/words.js": 'require("./index.js");' });
  const found = pluginFiles({ cwd, plugins: ["./p", "plugins/markdown"] });
  expect(found.map((file) => file.slice(cwd.length))).toEqual(["/p/index.js", "/p/words.js"]);
});

test("what the late hooks change, remove and add reaches the declarations", async () => {
  await consume(
    {
      "late.js": `exports.handlers = {
        symbolFound(event) { if (event.code.name === "bare") event.comment = "/** @param {Date} when */"; },
        parseComplete({ doclets }) {
          doclets.find(({ name }) => name === "size").returns = [{ type: { names: ["bigint"] } }];
          doclets.splice(doclets.findIndex(({ name }) => name === "gone"), 1);
        },
        processingComplete({ doclets }) {
          doclets.find(({ name }) => name === "secret").access = "private";
          doclets.push({ kind: "function", name: "added", memberof: "Box", scope: "instance", returns: [{ type: { names: ["string"] } }] });
        },
      };`,
      "src/a.js": `/** A box. */
        export class Box {
          /** @returns {number} */
          size() {}
          /** Hush. */
          secret() {}
        }`,
      "src/b.js": "export function bare(when) {}\n/** Old. */\nexport function gone() {}",
    },
    `import { Box } from "./types/a.js";
    import * as b from "./types/b.js";
    exact<bigint>()(new Box().size());
    exact<string>()(new Box().added());
    exact<(when: Date) => void>()(b.bare);
    equal<keyof typeof b, "bare">();
    // @ts-expect-error
    new Box().secret();`,
    { plugins: ["./late.js"] },
  );
});
