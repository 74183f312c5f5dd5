import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { canonicalTag, TAG_RULES, TAG_SYNONYMS } from "../build/doclet/tags.js";
import { build } from "../build/index.js";
import { project, ROOT, run } from "./support/project.js";

const [, section] = readFileSync(join(ROOT, "docs/types.md"), "utf8").split("\n## Tags\n");

/** One for each tag in a table's first column, where its synonyms follow it in parentheses. */
const rows = [...section.matchAll(/^\| (`@.*?) \| (.*) \|$/gm)].flatMap(([, tags, effect]) =>
  Array.from(tags.matchAll(/`@(\w+)`(?: \((.*?)\))?/g), ([, name, synonyms = ""]) => ({
    name,
    spellings: [name, ...(synonyms.match(/(?<=@)[\w!]+/g) ?? [])],
    effect,
  })),
);
const rowOf = (spelling) => rows.find(({ spellings }) => spellings.includes(spelling));

/** JSDoc's modules name each other from its `lib` folder, so they are loaded in a process that looks there. */
async function jsdocDictionary() {
  const lib = join(createRequire(import.meta.url).resolve("jsdoc/package.json"), "../lib");
  const script = `const { jsdocTags } = require("jsdoc/tag/dictionary/definitions");
    console.log(JSON.stringify(Object.entries(jsdocTags).map(([name, tag]) => [name, ...(tag.synonyms ?? [])])));`;
  const { stdout, stderr } = await run(process.execPath, ["-e", script], lib, { NODE_PATH: lib });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("each block tag of JSDoc 4 has a row, which it shares with its synonyms", async () => {
  const dictionary = await jsdocDictionary();
  expect(dictionary.length).toBeGreaterThan(60);
  expect(dictionary.flat().filter((name) => !rowOf(name))).toEqual([]);
  // JSDoc counts these two as one tag, but they declare different types.
  const split = dictionary.filter((spellings) => new Set(spellings.map(rowOf)).size > 1);
  expect(split).toEqual([["typedef", "callback"]]);
});

test("each tag that we know has a row, and the synonyms of a row are read as its tag", () => {
  expect([...TAG_RULES.keys(), ...TAG_SYNONYMS.keys()].filter((name) => !rowOf(name))).toEqual([]);
  for (const { name, spellings } of rows) expect(spellings.map(canonicalTag)).toEqual(spellings.map(() => name));
});

test("the tags that the page says stay in the hover do, and those it says are left out are", async () => {
  const tagsThat = (start) => rows.filter(({ effect }) => effect.startsWith(start)).map(({ name }) => name);
  const [shown, dropped] = [tagsThat("Stays in the hover"), tagsThat("Left out")];
  const lines = [...shown, "madeup", ...dropped].map((name) => ` * @${name} two words\n`);
  const cwd = project({ "src/a.js": `export {};\n/**\n${lines.join("")} */\nexport function f() {}` });
  const { files, diagnostics } = await build({ cwd, inputs: ["src"], write: false });
  expect(diagnostics).toEqual([]);
  expect(files[0].text.match(/(?<=\* @)\w+/g)).toEqual([...shown, "madeup"]);
});
