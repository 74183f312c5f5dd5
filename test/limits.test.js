import { expect, test } from "vitest";
import { hoverOf } from "../build/doclet/hover.js";
import { readDoclets } from "../build/doclet/index.js";
import { build } from "../build/index.js";
import { LIMITS } from "../build/model/limits.js";
import { brief, consume, project } from "./support/project.js";

const nest = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const typed = (name, type) => `/** @type {${type}} */ export let ${name};`;

test("a source past a limit is an error that names the file and the limit", async () => {
  const cwd = project({
    "src/array.js": `export const a = ${nest("[", "1", "]", 50_000)};`,
    "src/arrows.js": `export const a = ${"() => ".repeat(50_000)}1;`,
    "src/barely.js": `export const a = ${nest("{a:", "1", "}", LIMITS.codeNesting + 1)};`,
    "src/deep.d.ts": `export type A = ${nest("Array<", "1", ">", 20_000)};`,
    "src/large.js": " ".repeat(LIMITS.fileSize + 1),
    "src/sound.js": `export const text = "${"[".repeat(1000)}", f = (a) => a;`,
  });
  const { ok, diagnostics } = await build({ cwd, inputs: ["src"], outDir: "types" });
  expect(ok).toBe(false);
  expect(diagnostics.map(brief)).toEqual([
    ...["array.js", "arrows.js", "barely.js", "deep.d.ts"].map((file) => `src/${file}:1 code-too-deep`),
    "src/large.js:1 file-too-large",
  ]);
  expect(diagnostics[0].message).toContain(`${LIMITS.codeNesting} levels`);
  expect(diagnostics.at(-1).message).toContain("16 MB");
});

test("a type past the limit is the only one lost, and one within it is kept", async () => {
  const { typeNesting } = LIMITS;
  const source = [
    typed("generic", nest("Array<", "string", ">", 20_000)),
    typed("suffixed", `string${"[]".repeat(20_000)}`),
    typed("curried", `${"() => ".repeat(20_000)}void`),
    typed("barely", `string${"[]".repeat(typeNesting + 1)}`),
    typed("within", nest("Array.<", "string", ">", typeNesting)),
    typed("wide", Array.from({ length: 10_000 }, (_, index) => `"v${index}"`).join("|")),
    `export const object = ${nest("{a:", "1", "}", 150)};`,
  ];
  const use = `import { generic, within, wide, object } from "./types/a.js";
    exact<any>()(generic);
    exact<string>()(within${"[0]".repeat(typeNesting)});
    exact<number>()(object${".a".repeat(150)});
    equal<Extract<typeof wide, "v9999" | "v10000">, "v9999">();`;
  const reports = [1, 2, 3, 4].map((line) => `src/a.js:${line} type-too-deep`);
  const { diagnostics } = await consume({ "src/a.js": source.join("\n") }, use, { reports });
  expect(diagnostics[0].message).toContain(`${typeNesting} levels`);
});

// Were any of these quadratic, it would take hours.
test.each(["*", " ", "{", "[", "`", "{@link ", "\n<example>", " @since 1", " @param {", "word "])(
  "a comment with a megabyte of %j is read to its end",
  (run) => {
    const [doclet] = readDoclets(`/** Text ${run.repeat(2 ** 20 / run.length)}\n * @returns {string} */`, 0);
    expect(hoverOf(doclet).text).toMatch(/^Text/);
    expect(doclet.tags.at(-1)).toMatchObject({ name: "returns", type: { text: "string" } });
  },
);

test("an inferred type past the limit is a warning, and long chains are followed to their end", async () => {
  const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
  const links = Array.from({ length: 2000 }, (_, index) => [
    `src/${index}.js`,
    `export { a } from "./${index + 1}.js";`,
  ]);
  await consume(
    {
      ...Object.fromEntries(links),
      "src/2000.js": `${repeat(5000, (index) => `/** @typedef {T${index + 1}} T${index} */`)}
        /** @typedef {"end"} T5000 */
        ${typed("a", "T4900")}`,
      "src/large.js": `export const large = structuredClone({${repeat(600, (index) => `${"k".repeat(1000)}${index}: 1,`)}});`,
    },
    'import { a } from "./types/0.js"; exact<"end">()(a);',
    { reports: ["src/large.js:1 inferred-type-too-large"] },
  );
});

test("a long chain of functions that hand an argument on is read", async () => {
  const links = Array.from({ length: 3000 }, (_, at) => `function f${at}(a) { f${at + 1}(a); }`);
  await consume(
    { "src/a.js": `${links.join("\n")} function f3000(a) {} export const first = f0;` },
    'import { first } from "./types/a.js"; exact<void>()(first(1));',
  );
});

test.each([
  ["functions", (inner) => `({ l: ${inner}(), r: ${inner}() })`],
  ["methods and lists", (inner) => `({ l() { return ${inner}(); }, r: [${inner}()] })`],
])("a type that doubles with each of 40 nested %s meets the limit", async (_, body) => {
  // A long key reaches the limit in few levels, so that little is printed below it.
  const levels = Array.from({ length: 40 }, (_, at) => `const f${at + 1} = () => ${body(`f${at}`)};`);
  const source = [
    `const f0 = () => ({ ${"k".repeat(1000)}: 1 });`,
    ...levels,
    "export const small = f2(), huge = f40();",
  ];
  const { diagnostics, files } = await build({ cwd: project({ "src/a.js": source.join("\n") }), inputs: ["src"] });
  expect(diagnostics.map(brief)).toEqual(["src/a.js:42 inferred-type-too-large"]);
  expect(files[0].text.match(/k{1000}: number/g)).toHaveLength(4);
});

test("a type that doubles from file to file is reported where it passes the limit", async () => {
  const level = (at) => `import { f as g } from "./f${at}.js";\nexport const f = () => ({ l: g(), r: g() });`;
  const files = Object.fromEntries([0, 1, 2, 3, 4].map((at) => [`src/f${at + 1}.js`, level(at)]));
  const cwd = project({ ...files, "src/f0.js": `export const f = () => ({ ${"k".repeat(40_000)}: 1 });` });
  const { diagnostics } = await build({ cwd, inputs: ["src"], verify: false });
  expect(diagnostics.map(brief)).toEqual(["src/f4.js:2 inferred-type-too-large"]);
});
