// What must hold for every input. The test suite tries each briefly, and `npm run fuzz` for long.
import assert from "node:assert/strict";
import fc from "fast-check";
import { hoverOf, tagProse } from "../../build/doclet/hover.js";
import { readDoclets } from "../../build/doclet/index.js";
import { TypePrinter } from "../../build/emit/print/print-type.js";
import { scanFile } from "../../build/scan/index.js";
import { likelyMeaning, parseType, TypeReader } from "../../build/types/index.js";
import { anyComment, anyLayout, damagedSource, layOut, PLAIN_LAYOUT } from "./comments.js";
import { anyType, DIALECTS } from "./types.js";

/** Without the flags that are off, which one parser leaves out and another does not. */
const plain = (tree) =>
  tree && JSON.parse(JSON.stringify(tree, (key, value) => (value === false && key !== "value" ? undefined : value)));

const printer = new TypePrinter({ library: ({ name }) => name.path, mark: (text) => text });

/** The printer takes linked names, so each is made the platform's. */
function print(tree) {
  const link = (_key, node) =>
    node?.kind === "name"
      ? { kind: "library", name: { path: node.path.steps.map(({ name }) => name) }, args: node.args }
      : node;
  return printer.type(JSON.parse(JSON.stringify(tree), link));
}

function meaningOf(comment) {
  return readDoclets(comment, 0).map((doclet) => ({
    hover: hoverOf(doclet),
    tags: doclet.tags.map((tag) => {
      assert.equal(comment.slice(tag.offset, tag.offset + tag.written.length + 1), `@${tag.written}`);
      if (tag.type) assert.equal(comment[tag.type.offset - 1] + comment[tag.type.offset + tag.type.length], "{}");
      const { name, subject, optional, defaultValue } = tag;
      return {
        name,
        subject,
        optional,
        defaultValue,
        text: tagProse(tag),
        type: tag.type && plain(parseType(tag.type.text)),
      };
    }),
  }));
}

export const PROPERTIES = {
  "a type survives print and parse in each dialect": {
    input: anyType,
    check(type) {
      for (const text of [...DIALECTS.map((dialect) => type[dialect]), print(type.tree)])
        assert.deepEqual({ text, tree: plain(parseType(text)?.type) }, { text, tree: plain(type.tree) });
    },
  },
  "the layout of a comment changes nothing": {
    input: fc.tuple(anyComment, anyLayout).map(([comment, layout]) => ({
      names: comment.tags.map(({ name }) => name),
      usual: layOut(comment, PLAIN_LAYOUT),
      other: layOut(comment, layout),
    })),
    check({ names, usual, other }) {
      const meaning = meaningOf(usual);
      assert.deepEqual(
        meaning[0].tags.map(({ name }) => name),
        names,
      );
      // The one exception: a note such as `@deprecated` on the line of a property is in that property's hover.
      const noteCount = (text) => readDoclets(text, 0)[0].tags.filter(({ isAboutKey }) => isAboutKey).length;
      const compared =
        noteCount(other) > noteCount(usual) ? (parts) => parts.map(({ tags }) => tags) : (parts) => parts;
      assert.deepEqual(compared(meaningOf(other)), compared(meaning));
    },
  },
  "a damaged comment is read without a crash, and its tags lie inside it": {
    input: damagedSource,
    check(source) {
      const comment = source.slice(0, source.indexOf("*/") + 2);
      for (const doclet of readDoclets(comment, 0)) {
        hoverOf(doclet);
        for (const { offset, type } of doclet.tags) {
          assert.equal(comment[offset], "@");
          if (!type) continue;
          assert.ok(type.offset > offset && type.offset + type.length <= comment.length);
          parseType(likelyMeaning(type.text));
        }
      }
      const { problems } = scanFile("/a.js", source, new TypeReader());
      assert.deepEqual(
        problems.filter(({ severity }) => severity === "error"),
        [],
      );
    },
  },
};
