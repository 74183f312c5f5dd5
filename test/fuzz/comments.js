// Random comments: sound ones in many layouts, and damaged ones on real code.
import fc from "fast-check";
import { anyType, DIALECTS } from "./types.js";

const typeText = fc.tuple(anyType, fc.constantFrom(...DIALECTS)).map(([type, dialect]) => type[dialect]);
const prose = fc
  .array(
    fc.constantFrom(
      "The",
      "größe",
      "it's",
      "`@type {x}`",
      "me@example.com",
      "@scope/name",
      "{@link A b}",
      "(",
      "1.",
      "a*b",
    ),
    {
      minLength: 1,
      maxLength: 5,
    },
  )
  .map((words) => words.join(" "));

const tag = fc.oneof(
  fc.record({
    name: fc.constantFrom("param", "property"),
    type: typeText,
    subject: fc.constantFrom("a", "[b]", "[c=1]", "a.b", "名前"),
    text: fc.option(prose, { nil: "" }),
  }),
  fc.record({ name: fc.constantFrom("returns", "type", "this"), type: typeText, text: fc.option(prose, { nil: "" }) }),
  fc.record({ name: fc.constant("memberof"), subject: fc.constantFrom("A#", "module:a/b~C") }),
  fc.record({ name: fc.constantFrom("deprecated", "since"), text: prose }),
  fc.record({ name: fc.constantFrom("readonly", "private") }),
);

export const anyComment = fc.record({
  description: fc.option(prose, { nil: "" }),
  tags: fc.array(tag, { minLength: 1, maxLength: 4 }),
});

export const PLAIN_LAYOUT = { open: "/**\n", margin: " * ", space: " ", close: "\n */", between: "\n" };

export const anyLayout = fc.record({
  open: fc.constantFrom("/**\n", "/** ", "/***\n", "/**********\n"),
  margin: fc.constantFrom(" * ", "*", "", "    ", "\t*\t", " *\u00a0", " ** "),
  space: fc.constantFrom(" ", "   ", "\t", "\u00a0"),
  close: fc.constantFrom("\n */", " */", "*/", " **/", "\n **********/"),
  between: fc.constantFrom("\n", "\n\n", " \n", " "),
  capitals: fc.boolean(),
  wrapsTypes: fc.boolean(),
});

export function layOut({ description, tags }, { open, margin, space, close, between, capitals, wrapsTypes }) {
  const lines = tags.map(({ name, type, subject, text }) => {
    const written = capitals ? name[0].toUpperCase() + name.slice(1) : name;
    // A line that opens with `*` or `**` would lose it, to any reader.
    const wrapped = wrapsTypes
      ? type?.replace(/"[^"]*"|[,|;](?! ?\*)/g, (found) => (found.length > 1 ? found : `${found}\n`))
      : type;
    return [`@${written}`, wrapped && `{${wrapped}}`, subject, text].filter(Boolean).join(space);
  });
  // Tags share a line only in a comment of one line.
  if (between === " " && !wrapsTypes) return `/** ${[description, ...lines].join(" ")} */`;
  const body = [description, ...lines].filter(Boolean).join(between === " " ? "\n" : between);
  return `${open}${open.endsWith("\n") ? margin : ""}${body.replaceAll("\n", `\n${margin}`)}${close}`;
}

/** Code with the comments that it would have. `%` stands for a type. */
const SOURCES = [
  [
    "Adds.\n@template T\n@param {%} a - {@link A#b the first}\n@param {T} [b=1]\n@param {...%} c\n@returns {%} The sum.",
    "export function f(a, b, ...c) {}",
  ],
  ["@param {Object} o\n@param {%} o.a\n@param {%} [o.list[].b]\n@this {%}", "export const f = function (o) {};"],
  [
    "@typedef {Object} Options\n@property {%} a One.\n@property {%} [b.c=2]\n@callback Done\n@param {%} error",
    "export {};",
  ],
  ["@template {%} [K=string], V\n@typedef {{ [P in keyof V]?: V[P] extends % ? K : never }} Picked", "export {};"],
  ["@enum {%}\n@readonly", 'export const E = { A: 1, B: "b" };'],
  ["@type {%}\n@deprecated Use `b`.\n@example\n```js\nuse(a);\n```", "export let a;"],
  ["@class\n@extends {Map<%, %>}\n@implements {Iterable<%>}\n@param {%} a", "export function A(a) { this.a = a; }"],
  [
    "@template T\n@augments {Array<T>}\n@property {%} size\n@mixes M",
    "export class A extends Array {}\n/** @mixin */\nexport const M = { m() {} };",
  ],
  ["@overload\n@param {%} a\n@returns {%}\n@overload\n@param {%} a\n@returns {a is %}", "export function f(a) {}"],
  ["@function run\n@memberof A#\n@param {%} a\n@returns {module:a/b~C}", "\n/** @class */\nexport class A {}"],
  ["@event A#change\n@type {%}\n@property {%} old", "\n/** @class */\nexport class A { on(name, listener) {} }"],
  [
    '@import { EventEmitter as E } from "./other.js"\n@typedef {import("./other.js").T<%> | typeof a | `x${%}`} U',
    "export const a = 1;",
  ],
  ["@namespace N\n@property {%} a\n@borrows N.b as c", "export const N = { b() {} };"],
  ["@async\n@generator\n@yields {%}\n@throws {%} When.\n@see A~b", "export async function* f() {}"],
];

const SCRAPS = [
  ..."{}[]()<>|&?!=*.,:;#~@'\"`\\/-$ \n\t\0\u001b\u2028\ud800é",
  ...`... => {@link @param @returns @type @typedef @callback @template @property @name @memberof @alias @static @extends
    function new this typeof keyof infer extends import( module: external: prototype __proto__ constructor default
    \`\`\` <example> /* // @ts-ignore 1n 1e999 asserts unique readonly const get`.split(/\s+/),
];

const edit = fc.record({
  at: fc.nat(2000),
  cut: fc.constantFrom(0, 0, 1, 1, 3, 12),
  put: fc.option(fc.constantFrom(...SCRAPS), { nil: "", freq: 3 }),
  times: fc.constantFrom(1, 1, 1, 1, 1, 2, 30),
});

function damage(comment, edits) {
  let text = comment;
  for (const { at, cut, put, times } of edits) {
    const start = at % (text.length + 1);
    text = text.slice(0, start) + put.repeat(times) + text.slice(start + cut);
  }
  return text.replaceAll("*/", "* /");
}

/** A source that parses, with a comment that may make no sense. */
export const damagedSource = fc
  .tuple(
    fc.constantFrom(...SOURCES),
    fc.array(typeText, { minLength: 4, maxLength: 4 }),
    fc.array(edit, { minLength: 1, maxLength: 5 }),
  )
  .map(([[comment, code], types, edits]) => {
    let count = 0;
    const text = comment.replaceAll("%", () => types[count++ % types.length]);
    return `/**\n * ${damage(text, edits).replaceAll("\n", "\n * ").replaceAll("*/", "* /")}\n */\n${code}\n`;
  });

const change = fc.record({ kind: fc.nat(7), type: typeText, edits: fc.array(edit, { minLength: 1, maxLength: 2 }) });

/** These sources, where about half of the doc comments are damaged, get another type, or are gone. */
export function withDamagedComments(sources, seed) {
  const changes = fc.sample(change, { seed, numRuns: 500 });
  let count = 0;
  const changed = (comment, text) => {
    const { kind, type, edits } = changes[count++ % changes.length];
    if (kind < 2) return `/** ${damage(text, edits)} */`;
    if (kind === 2) return comment.replace(/\{[^{}]*\}/, () => `{${type.replaceAll("*/", "* /")}}`);
    return kind === 3 ? "" : comment;
  };
  return Object.fromEntries(
    Object.entries(sources).map(([path, text]) => [
      path,
      /\.[cm]?jsx?$/.test(path) ? text.replace(/(?<!["'`])\/\*\*(?!\/)([^]*?)\*\//g, changed) : text,
    ]),
  );
}
