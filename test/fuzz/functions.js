// Made-up functions for calls.js. Each gathers what it makes of its arguments in a string, and returns that.
import fc from "fast-check";

/** `use` needs the value, and gives a string. */
export const TYPES = {
  string: { written: "string", sample: '"a"', other: '"b"', use: (x) => `${x}.toUpperCase()` },
  number: { written: "number", sample: "2", other: "7", use: (x) => `String(${x} * 3)` },
  list: { written: "string[]", sample: '["a"]', other: "[]", use: (x) => `[...${x}].join()` },
  callback: { written: "function(): string", sample: '() => "c"', other: '(() => "d")', use: (x) => `${x}()` },
  options: {
    sample: '{ title: "n", size: 4 }',
    other: "{}",
    partials: ['{ title: "n" }', "{ size: 4 }", "{}"],
    use: (x) => `Object.keys(${x}).join()`,
  },
};

const KEYS = { title: TYPES.string, size: TYPES.number };

export const HELPERS = `let mode = 0;
const kept = {};
function refuse(what) { throw new Error(what); }
function needs(value) { return value.toString().slice(0, 0); }
function spares(value) { return value ? needs(value) : ""; }
function relaysNeed(value) { return needs(value); }
function relaysSpare(value) { return spares(value); }
function readsTitle(options) { return options.title.trim(); }`;

/** The ways to ask whether `x` is absent. */
const ABSENT = [
  (x) => `!${x}`,
  (x) => `${x} === undefined`,
  (x) => `${x} == null`,
  (x) => `typeof ${x} === "undefined"`,
  (x) => `void 0 === ${x}`,
  (x) => `mode && !${x}`,
  (x) => `!${x} || mode > 5`,
];

/** Statements about one value. `absent` asks whether it is, `use` needs it, and `other` is a default. */
const STEPS = [
  ({ x, other }) => `${x} = ${x} || ${other};`,
  ({ x, other }) => `${x} ??= ${other};`,
  ({ x, other, absent }) => `if (${absent}) ${x} = ${other};`,
  ({ x, other, absent }) => `${x} = ${absent} ? ${other} : ${x};`,
  ({ x, other, position }) => `if (arguments.length <= ${position}) ${x} = ${other};`,
  ({ x, other, type }) => `{ const value = ${x} || ${other}; out += ${type.use("value")}; }`,
  ({ absent }) => `if (${absent}) throw new TypeError("missing");`,
  ({ absent }) => `if (${absent}) refuse("missing");`,
  ({ absent }) => `if (${absent}) { console.error("missing"); return out; }`,
  ({ absent }) => `if (${absent}) return;`,
  ({ absent }) => `if (${absent}) return null;`,
  ({ absent }) => `if (${absent}) return out + "-";`,
  ({ absent }) => `if (${absent}) out += "-";`,
  ({ use }) => `out += ${use};`,
  ({ x, use }) => `if (${x}) out += ${use};`,
  ({ x, use }) => `${x} && (out += ${use});`,
  ({ use, absent }) => `out += ${absent} ? "-" : ${use};`,
  ({ use, absent }) => `if (${absent}) out += "-"; else out += ${use};`,
  ({ x, use }) => `if (mode) return ${x} && ${use};`,
  ({ x, use }) => `if (${x}) return ${use};`,
  ({ x }) => `out += ${x}?.toString().slice(0, 0) ?? "";`,
  ({ x }) => `out += needs(${x});`,
  ({ x }) => `out += spares(${x});`,
  ({ x }) => `out += relaysNeed(${x});`,
  ({ x }) => `out += relaysSpare(${x});`,
  ({ x }) => `kept.value = ${x};`,
  ({ x, type }) => `kept.value = ${x}; out += ${type.use("kept.value")};`,
  ({ x, type }) => `{ const alias = ${x}; out += ${type.use("alias")}; }`,
  ({ x, type }) => `{ const alias = ${x}; if (alias) out += ${type.use("alias")}; }`,
  ({ x, type }) => `{ const box = { value: ${x} }; out += ${type.use("box.value")}; }`,
  ({ x, use }) => `switch (typeof ${x}) { case "undefined": break; default: out += ${use}; }`,
  ({ x, use }) => `switch (mode) { case 0: if (!${x}) break; case 1: out += ${use}; }`,
  ({ use, absent }) => `for (const turn of [1]) { if (${absent}) continue; out += ${use}; }`,
];

/** Statements about an object of options as a whole. */
const OPTION_STEPS = [
  (x) => `${x} = { size: 1, ...${x} };`,
  (x) => `${x} = Object.assign({ title: "z" }, ${x});`,
  (x) => `${x} = Object.assign({}, ${x});`,
  (x) => `{ const { title = "z", size } = ${x}; out += title.trim() + (size || 0); }`,
  (x) => `{ const { title } = ${x} || {}; out += title.trim(); }`,
  (x) => `out += readsTitle(${x});`,
  (x) => `for (const key in ${x}) out += key;`,
];

/** What a statement may stand in. */
const FRAMES = [
  (code) => code,
  (code) => code,
  (code) => code,
  (code) => `if (mode) { ${code} }`,
  (code) => `if (!mode) { ${code} } else out += "m";`,
  (code) => `for (let turn = 0; turn < mode; turn++) { ${code} }`,
  (code) => `try { ${code} } finally { out += "f"; }`,
  (code) => (/return|arguments/.test(code) ? code : `[1].forEach(() => { ${code} });`),
];

/** Ways to move the argument at `from` to the next parameter. */
const SHIFTS = [
  ({ from, to, other }) => `if (typeof ${from} === "function") { ${to} = ${from}; ${from} = ${other}; }`,
  ({ from, to }) => `if (typeof ${from} === "function") { ${to} = ${from}; ${from} = undefined; }`,
  ({ from, to, other }) => `if (${to} === undefined) { ${to} = ${from}; ${from} = ${other}; }`,
  ({ from, to, other, count }) => `if (arguments.length === ${count}) [${from}, ${to}] = [${other}, ${from}];`,
];

const pick = (list) => fc.nat(list.length - 1);
const parameter = fc.record({
  type: fc.constantFrom(...Object.keys(TYPES)),
  isTyped: fc.constantFrom(true, true, true, false),
});
const step = fc.record({
  subject: fc.nat(2),
  key: fc.constantFrom(undefined, "title", "size"),
  form: pick([...STEPS, ...OPTION_STEPS]),
  question: pick(ABSENT),
  frame: pick(FRAMES),
});

export const madeUpFunction = fc.noBias(
  fc.record({
    parameters: fc.array(parameter, { minLength: 1, maxLength: 3 }),
    shift: fc.option(pick(SHIFTS), { freq: 2, nil: undefined }),
    steps: fc.array(step, { minLength: 1, maxLength: 5 }),
  }),
);

export function functionSource(name, { parameters, shift, steps }) {
  const names = parameters.map((_, at) => `p${at}`);
  const tags = parameters.flatMap(({ type, isTyped }, at) => (isTyped ? tagsOf(type, names[at]) : []));
  const statements = [shiftOf(parameters, shift) ?? [], steps.map((each) => statementOf(parameters, each))].flat();
  return [
    `/** ${tags.join("\n * ")}\n * @returns {string} */`,
    `export function ${name}(${names.join(", ")}) {`,
    ...['let out = "";', ...statements, "return out;"].map((each) => `  ${each}`),
    "}",
  ].join("\n");
}

function tagsOf(type, name) {
  if (type !== "options") return `@param {${TYPES[type].written}} ${name}`;
  return [`@param {Object} ${name}`, ...Object.keys(KEYS).map((key) => `@param {${KEYS[key].written}} ${name}.${key}`)];
}

/** Only a callback is moved, and only from a place where no callback belongs. No type could refuse a wrong move. */
function shiftOf(parameters, shift) {
  const last = parameters.length - 1;
  const [from, to] = [parameters[last - 1], parameters[last]];
  if (shift === undefined || to.type !== "callback" || !from || from.type === "callback") return undefined;
  if (!from.isTyped || !to.isTyped) return undefined;
  return SHIFTS[shift]({ from: `p${last - 1}`, to: `p${last}`, other: TYPES[from.type].other, count: last });
}

function statementOf(parameters, { subject, key, form, question, frame }) {
  const position = subject % parameters.length;
  // No type says which keys an untyped object must have.
  const isOptions = parameters[position].type === "options" && parameters[position].isTyped;
  if (isOptions && form >= STEPS.length) return FRAMES[frame](OPTION_STEPS[form - STEPS.length](`p${position}`));
  const isKey = isOptions && key;
  const [x, type] = isKey ? [`p${position}.${key}`, KEYS[key]] : [`p${position}`, TYPES[parameters[position].type]];
  const facts = { x, type, position, other: type.other, use: type.use(x), absent: ABSENT[question](x) };
  return FRAMES[frame](STEPS[form % STEPS.length](facts));
}
