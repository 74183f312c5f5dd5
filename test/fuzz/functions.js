// Made-up functions for calls.js. Each gathers what it makes of its arguments in a string, and returns that.
import fc from "fast-check";

/** `use` needs the value, and gives a string. */
export const TYPES = {
  string: { written: "string", sample: '"a"', other: '"b"', use: (x) => `${x}.toUpperCase()` },
  number: { written: "number", sample: "2", other: "7", use: (x) => `String(${x} * 3)` },
  list: { written: "string[]", sample: '["a"]', other: "[]", use: (x) => `[...${x}].join()` },
  callback: { written: "function(): string", sample: '() => "c"', other: '(() => "d")', use: (x) => `${x}()` },
  options: {
    sample: '{ title: "t", size: 4 }',
    other: "{}",
    partials: ['{ title: "t" }', "{ size: 4 }", "{}"],
    use: (x) => `Object.keys(${x}).join()`,
  },
};

/** The ways to ask for each kind of value. */
const KIND_TESTS = {
  string: (x) => `typeof ${x} === "string"`,
  number: (x) => `"number" == typeof ${x}`,
  list: (x) => `Array.isArray(${x})`,
  callback: (x) => `typeof ${x} === "function"`,
};

/** What a call may give in place of the written kind. */
export const OTHER_VALUES = [...Object.keys(KIND_TESTS).map((kind) => TYPES[kind].sample), "null", "false"];

const KEYS = { title: TYPES.string, size: TYPES.number };

export const HELPERS = `let mode = 0;
const kept = {};
function refuse(what) { throw new Error(what); }
const tools = { defaults: (target, source) => Object.assign(target ?? {}, { ...source, ...target }) };
function isMissing(value) { return value === undefined || value === null; }
function isThere(value) { return value !== undefined && value !== null && mode < 9; }
function either(value, other) { return value === undefined ? other : value; }
function same(value) { return value; }
function needs(value) { return value.toString().slice(0, 0); }
function spares(value) { return value ? needs(value) : ""; }
function relaysNeed(value) { return needs(value); }
function relaysSpare(value) { return spares(value); }
function readsTitle(options) { return options.title.trim(); }
function sparesTitle(options) { options = options || {}; return (options.title || "").trim(); }
function insistsOnTitle(options = {}) { if (!options.title) throw new Error("no title"); return ""; }
function renamesTitle(options = {}) { const title = options.title; return title.trim(); }`;

/** The ways to ask whether `x` is absent. */
const ABSENT = [
  (x) => `!${x}`,
  (x) => `${x} === undefined`,
  (x) => `${x} == null`,
  (x) => `typeof ${x} === "undefined"`,
  (x) => `void 0 === ${x}`,
  (x) => `isMissing(${x})`,
  (x) => `!isThere(${x})`,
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
  ({ x, other }) => `${x} = either(${x}, ${other});`,
  ({ x }) => `${x} = same(${x});`,
  ({ x, use }) => `{ const kind = typeof ${x}; if (kind !== "undefined") out += ${use}; }`,
  ({ x, use }) => `{ const kind = typeof ${x}; if (kind !== "symbol") out += ${use}; }`,
  ({ x }) => `kept.value = ${x};`,
  ({ x, type }) => `kept.value = ${x}; out += ${type.use("kept.value")};`,
  ({ x, type }) => `{ const alias = ${x}; out += ${type.use("alias")}; }`,
  ({ x, type }) => `{ const alias = ${x}; if (alias) out += ${type.use("alias")}; }`,
  ({ x, type }) => `{ const box = { value: ${x} }; out += ${type.use("box.value")}; }`,
  ({ x, use }) => `switch (typeof ${x}) { case "undefined": break; default: out += ${use}; }`,
  ({ x, use }) => `switch (mode) { case 0: if (!${x}) break; case 1: out += ${use}; }`,
  ({ use, absent }) => `for (const turn of [1]) { if (${absent}) continue; out += ${use}; }`,
];

/** Statements about a value's kind. `isOdd` asks for one that is not written, and `useOdd` needs that one. */
const KIND_STEPS = [
  ({ x, other, isOdd, useOdd }) => `if (${isOdd}) { out += ${useOdd}; ${x} = ${other}; }`,
  ({ isOdd, useOdd }) => `if (${isOdd}) out += ${useOdd};`,
  ({ use, isOdd, useOdd }) => `out += ${isOdd} ? ${useOdd} : ${use};`,
  ({ use, isOdd, useOdd }) => `if (!(${isOdd})) out += ${use}; else out += ${useOdd};`,
  ({ isOdd, useOdd }) => `if (${isOdd}) return out + ${useOdd};`,
  ({ isOdd, useOdd }) => `if (${isOdd}) return [${useOdd}];`,
  ({ isOdd }) => `if (${isOdd}) return null;`,
  ({ isOdd }) => `if (${isOdd}) throw new TypeError("odd");`,
  ({ isOdd }) => `if (${isOdd}) refuse("odd");`,
  ({ isUsual }) => `if (!(${isUsual})) throw new TypeError("unusual");`,
  ({ use, isUsual }) => `if (${isUsual}) out += ${use};`,
  ({ use, isUsual }) => `if (${isUsual}) return out + ${use};`,
  ({ x, other }) => `if (${x} === null) ${x} = ${other};`,
  ({ x, other }) => `if (${x} === false) ${x} = ${other};`,
  ({ x, use }) => `switch (typeof ${x}) { case "number": out += ${x}.toFixed(); break; default: out += ${use}; }`,
];

/** Statements about an object of options as a whole. */
const OPTION_STEPS = [
  (x) => `${x} = { size: 1, ...${x} };`,
  (x) => `${x} = Object.assign({ title: "z" }, ${x});`,
  (x) => `${x} = Object.assign({}, ${x});`,
  (x) => `${x} = tools.defaults(${x}, { size: 1 });`,
  (x) => `tools.defaults(${x}, { title: "z" });`,
  (x) => `{ const { title = "z", size } = ${x}; out += title.trim() + (size || 0); }`,
  (x) => `{ const { title } = ${x} || {}; out += title.trim(); }`,
  (x) => `out += readsTitle(${x});`,
  (x) => `out += sparesTitle(${x});`,
  (x) => `out += insistsOnTitle(${x});`,
  (x) => `out += renamesTitle(${x});`,
  (x) => `if (!${x}.hasOwnProperty("size")) ${x}.size = 1;`,
  (x) => `if ("title" in ${x}) out += ${x}.title.trim();`,
  (x) => `if (!Object.hasOwn(${x}, "title")) throw new TypeError("missing");`,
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

/** Ways for a function with the same comment to hand its arguments to `inner`. */
const FORWARDERS = [
  (inner, names) => `(${names}) { return ${inner}(${names}); }`,
  (inner, names) => `(${names}) { const result = ${inner}(${names}); return result; }`,
  (inner) => `() { return ${inner}.apply(this, arguments); }`,
  (inner) => `(...all) { return ${inner}(...all); }`,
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
  ofKind: fc.option(pick(KIND_STEPS), { freq: 2, nil: undefined }),
  odd: fc.constantFrom(...Object.keys(KIND_TESTS)),
  question: pick(ABSENT),
  frame: pick(FRAMES),
});

export const madeUpFunction = fc.noBias(
  fc.record({
    parameters: fc.array(parameter, { minLength: 1, maxLength: 3 }),
    shift: fc.option(pick(SHIFTS), { freq: 2, nil: undefined }),
    sortsKinds: fc.boolean(),
    forwarder: fc.option(pick(FORWARDERS), { freq: 2, nil: undefined }),
    steps: fc.array(step, { minLength: 1, maxLength: 5 }),
  }),
);

export function functionSource(name, { parameters, shift, steps, sortsKinds, forwarder }) {
  const names = parameters.map((_, at) => `p${at}`);
  const tags = parameters.flatMap(({ type, isTyped }, at) => (isTyped ? tagsOf(type, names[at]) : []));
  const comment = `/** ${tags.join("\n * ")}\n * @returns {string} */`;
  const statements = steps.map(
    (each) => (sortsKinds && kindStatementOf(parameters, each)) || statementOf(parameters, each),
  );
  const body = ['let out = "";', shiftOf(parameters, shift) ?? [], statements, "return out;"].flat();
  const code = [`(${names.join(", ")}) {`, ...body.map((each) => `  ${each}`), "}"].join("\n");
  // Over a rest parameter, too few tags, or that of one list, would stand for other arguments than they are meant for.
  const isOneList = parameters.length === 1 && parameters[0].type === "list";
  const isForwarded = forwarder !== undefined && parameters.every(({ isTyped }) => isTyped) && !isOneList;
  if (!isForwarded) return `${comment}\nexport function ${name}${code}`;
  const outer = FORWARDERS[forwarder](`${name}Inner`, names.join(", "));
  return `${comment}\nfunction ${name}Inner${code}\n${comment}\nexport function ${name}${outer}`;
}

function kindStatementOf(parameters, { subject, ofKind, odd, frame }) {
  const position = subject % parameters.length;
  const { type, isTyped } = parameters[position];
  if (ofKind === undefined || odd === type || type === "options" || !isTyped) return undefined;
  const x = `p${position}`;
  const tests = { isUsual: KIND_TESTS[type](x), isOdd: KIND_TESTS[odd](x) };
  const facts = { x, other: TYPES[type].other, use: TYPES[type].use(x), useOdd: TYPES[odd].use(x), ...tests };
  return FRAMES[frame](KIND_STEPS[ofKind](facts));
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
