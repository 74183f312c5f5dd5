// Random edits of a project's sources, after each of which a rebuild must equal a cold build.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import { Session } from "../../build/session.js";
import { resolveOptions } from "../../build/config/resolve.js";

const TYPE = /(?<=@\w+ +\{)[^{}\n]+(?=\})/g;
const TAGS = [
  "@private",
  "@ignore",
  "@protected",
  "@template Extra",
  "@deprecated",
  "@inheritdoc",
  "@enum",
  "@readonly",
];

/** Picks from lists, the same way for the same seed. */
export function picker(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  return (list) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return list[Math.floor((state / 2 ** 32) * list.length)];
  };
}

function nodesOf(text, test) {
  const found = [];
  const visit = (node) => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("file.jsx", text, ts.ScriptTarget.Latest, true));
  return found;
}

const isTop = ({ parent }) => parent !== undefined && ts.isSourceFile(parent);
const namesIn = (text) =>
  nodesOf(text, (node) => ts.isIdentifier(node) && node.parent.name === node && !ts.isParameter(node.parent))
    .filter(({ parent }) => !ts.isPropertyAccessExpression(parent) || ts.isBinaryExpression(parent.parent))
    .map((node) => node.text);
const topNamesIn = (text) =>
  [...text.matchAll(/(?:^(?:export )?(?:class|function|const|var)|@typedef \{.*\}) (\w+)/gm)].map((match) => match[1]);
const splice = (text, range, replacement = "") =>
  range && text.slice(0, range.pos) + replacement + text.slice(range.end);
const matchesOf = (text, pattern) =>
  [...text.matchAll(pattern)].map(({ 0: found, index }) => ({ pos: index, end: index + found.length, found }));

/** Each gives a file's new text, or nothing if it does not apply. `other` is another source of the project. */
const EDITS = {
  dropStatement: (text, pick) => splice(text, pick(nodesOf(text, isTop))),
  dropMember: (text, pick) => splice(text, pick(nodesOf(text, ts.isClassElement))),
  dropComment: (text, pick) => splice(text, pick(matchesOf(text, /\/\*\*[^]*?\*\//g))),
  dropTag: (text, pick) => splice(text, pick(matchesOf(text, /@\w+[^\n*]*/g))),
  dropExport: (text, pick) => splice(text, pick(matchesOf(text, /^export (?=class|function|const)/gm))),
  addTag: (text, pick) => splice(text, pick(matchesOf(text, /\*\//g)), `\n * ${pick(TAGS)}\n */`),
  reword: (text, pick) => splice(text, pick(matchesOf(text, /\/\*\*\s/g)), "/** Reworded.\n"),
  retype: (text, pick, other) =>
    splice(text, pick(matchesOf(text, TYPE)), pick([...matchesOf(other.text, TYPE), { found: "Nowhere" }]).found),
  nameOther: (text, pick, other) => {
    const name = pick(topNamesIn(other.text)) ?? "Options";
    const inline = `import("${other.specifier}")`;
    const type = pick([name, `typeof ${name}`, `${inline}.${name}`, `${inline}.default`, `typeof ${inline}`]);
    return splice(text, pick(matchesOf(text, TYPE)), pick([type, type, `${type}.${pick(namesIn(other.text))}`]));
  },
  rename: (text, pick, other) => {
    const [name, taken] = [pick(pick([namesIn, topNamesIn])(text)), pick(topNamesIn(other.text))];
    const fresh = taken && !text.includes(taken) && pick([true, false]) ? taken : `${name}2`;
    return /^\w+$/.test(name ?? "") ? text.replace(new RegExp(`\\b${name}\\b(?!\\.js|["'])`, "g"), fresh) : undefined;
  },
  revalue: (text, pick) => {
    const holders = nodesOf(text, (node) => (ts.isReturnStatement(node) ? node.expression : node.initializer));
    const holder = pick(holders.filter((node) => !ts.isIterationStatement(node, false) && !ts.isJsxAttribute(node)));
    return splice(
      text,
      holder?.expression ?? holder?.initializer,
      pick([" [1].length", ' ["a"][0]', " 7", " this.unknown"]),
    );
  },
  shift: (text) => `\n\n${text.replace(/^#!.*/, "")}`,
  append: (text, pick, other) => {
    const wanted = pick([pick(topNamesIn(other.text)), `added${pick([1, 2, 3])}`]);
    const name = wanted && !text.includes(wanted) ? wanted : `added${text.length}`;
    const [own = "Object", type = "string"] = [pick(topNamesIn(text)), pick(matchesOf(other.text, TYPE))?.found];
    const member = pick(namesIn(other.text))?.replace(/\W/g, "") ?? "size";
    const isEsm = /^(import|export) /m.test(text);
    const taken = isEsm
      ? `import Taken${text.length} from "${other.specifier}";`
      : `const Taken${text.length} = require("${other.specifier}");`;
    const code = pick([
      `/** @param {${type}} a\n@returns {string} */\nDECLARE function ${name}(a) {}`,
      `DECLARE function ${name}(a) { return a.${member}; }`,
      `DECLARE const ${name} = [${own}];`,
      `DECLARE const ${name} = ${own};`,
      `/** @typedef {${type}} ${name} */`,
      `/** @returns {${type}} */\nDECLARE async function ${name}() {}`,
      `${taken}\nDECLARE const ${name} = new Taken${text.length}().${member};`,
      `${taken}\nDECLARE class ${name} extends Taken${text.length} { ${member}(a) { return 1; } }`,
      `${taken}\n/** @returns {number} */\nTaken${text.length}.prototype.${name} = function () {};`,
      `/** @mixes ${pick(topNamesIn(other.text))} */\nDECLARE class ${name} {}`,
    ]);
    const tail =
      !isEsm && code.includes("DECLARE") && /\bexports\b/.test(text) ? `module.exports.${name} = ${name};` : "";
    return `${text}\n${code.replace("DECLARE ", isEsm ? "export " : "")}\n${tail}\n`;
  },
};

function specifierOf(from, to) {
  const [start, end] = [from.split("/").slice(0, -1), to.split("/")];
  const common = start.findIndex((part, index) => part !== end[index]);
  const shared = common < 0 ? start.length : common;
  return ("../".repeat(start.length - shared) || "./") + end.slice(shared).join("/");
}

export function coldBuild(settings) {
  const session = new Session();
  return session.generate(settings).finally(() => session.close());
}

/** Yields, for each of `count` edits, what was done, and both results if they differ. The sources are restored afterwards. */
export async function* randomEdits(options, seed, count) {
  const pick = picker(seed);
  const settings = () => resolveOptions({ inputs: ["src"], ...options, cache: false });
  const partial = new Session(true);
  const { sources } = await partial.generate(settings());
  const files = sources.filter((file) => /\.[cm]?jsx?$/.test(file) && !file.includes("/node_modules/"));
  const originals = new Map(files.map((file) => [file, readFileSync(file, "utf8")]));
  const texts = new Map(originals);
  const save = (file, text) => {
    texts.set(file, text);
    if (text === undefined) rmSync(file);
    else writeFileSync(file, text);
  };
  const neighbours = (file) => files.filter((each) => each.startsWith(file.slice(0, file.lastIndexOf("/") + 1)));

  function edit() {
    const edited = files.filter((file) => texts.get(file) !== originals.get(file));
    const undoes = edited.length > 0 && pick([0, 1, 2, 3, 4, 5]) < edited.length;
    const file = pick(undoes ? edited : files);
    const name =
      undoes || texts.get(file) === undefined ? "undo" : pick([...Object.keys(EDITS), "append", "append", "delete"]);
    if (name === "delete" && files.filter((each) => texts.get(each) !== undefined).length < 2) return edit();
    const other = pick(pick([files, neighbours(file), neighbours(file)]));
    const around = { text: originals.get(other), specifier: specifierOf(file, other) };
    const text = name === "undo" ? originals.get(file) : EDITS[name]?.(texts.get(file), pick, around);
    if (text === undefined && name !== "delete") return edit();
    save(file, text);
    return { file, name };
  }

  try {
    for (let step = 0; step < count; step++) {
      // As under `--watch`.
      if (step % 2 === 1) await partial.warmUp(settings());
      const done = Array.from({ length: pick([1, 1, 1, 2]) }, edit);
      const [actual, expected] = [await partial.generate(settings()), await coldBuild(settings())];
      const difference = isDeepStrictEqual(actual, expected) ? undefined : { actual, expected };
      yield {
        title: done.map(({ file, name }) => `${name} ${basename(file)}`).join(", "),
        difference,
      };
      // A source that does not parse would hide all later edits.
      if (expected.files.length === 0) for (const { file } of done) save(file, originals.get(file));
    }
  } finally {
    for (const [file, text] of originals) if (texts.get(file) !== text) save(file, text);
    await partial.close();
  }
}
