// The questions that rules ask of src/code. The binder has binder.test.js.
import { describe, expect, test } from "vitest";
import { changeBefore, valueAt } from "../build/code/changes.js";
import { asCountTest, asTest } from "../build/code/conditions.js";
import { OWN_CONSTANTS, workOut, workOutScalar } from "../build/code/constants.js";
import { FormulaReader } from "../build/code/formulas.js";
import { guardsOf } from "../build/code/guards.js";
import { isSameValue, originOf } from "../build/code/origins.js";
import { summaryOf } from "../build/code/summary.js";
import { writesToThis } from "../build/code/writes.js";
import { bound } from "./support/bindings.js";

const summary = (text) => summaryOf(bound(text).lists.functions[0]);
const lastExpression = (text) => bound(text).node.statements.at(-1).expression;
/** The argument of the text's call of `probe`. */
const probed = (text) => bound(text).lists.calls.find((call) => call.expression.text === "probe").arguments[0];

describe("uses", () => {
  test.each([
    ["x(); new (x)();", "called called"],
    ["f(1, x); x.a; x[a]; a[x];", "argument member member key"],
    ["if (x); !x; x && a; typeof x; a === x;", "tested tested tested tested tested"],
    ["x || 1; x ?? 1; x ??= 1;", "defaulted defaulted defaulted"],
    ["x = 1; x += 1; x++; [x] = a; ({ a: x } = b); for (x of a);", "assigned changed changed changed changed changed"],
    ["var a = x; a.b = x;", "stored stored"],
    ["f(...x); ({ ...x }); for (a in x);", "spread spread iterated"],
    ["x; x * 2; [x]; return x;", "statement operand other returned"],
    ["(x) => x(); { let x; x(); } () => x.a;", "member"],
  ])("%s", (body, roles) => {
    const uses = summary(`function f(x) { ${body} }`).usesOfParameter(0);
    expect(uses.map(({ role }) => role).join(" ")).toBe(roles);
  });

  test("a use tells its position or its member", () => {
    const uses = summary("(x) => f(1, x, x['a'])").usesOfParameter(0);
    expect([uses[0].position, uses[1].name]).toEqual([1, "a"]);
  });
});

describe("origins", () => {
  test.each([
    ["var self = this; var all = self.items; probe(all.length);", "this items length"],
    ["var self = this; (self) => probe(self.a);", "parameter a"],
    ["var a = this; var a = b; probe(a);", "var"],
    ["var a = b, b = a; probe(a);", "var"],
  ])("%s", (text, expected) => {
    const { root, path } = originOf(probed(text));
    expect([root.kind, ...path].join(" ")).toBe(expected);
  });

  test.each([
    ["a.b, a['b']", true],
    ["a[i], a[i]", true],
    ["a[i], a[j]", false],
    ["a.b, a.b.c", false],
    ["a(), a()", false],
  ])("%s are the same: %s", (pair, expected) => {
    const { left, right } = lastExpression(pair);
    expect(isSameValue(left, right)).toBe(expected);
  });

  test.each([
    ["let a = 1; probe(a); a = 2;", "1"],
    ["let a = 1; a = 2; { probe(a); }", "2"],
    ["let a = 1; if (b) a = 2; probe(a);", undefined],
    ["let a = 1; a++; probe(a);", undefined],
    ["let a = 1; { let a = 2; } probe(a);", "1"],
  ])("the value in %s is %s", (text, expected) => {
    const name = probed(text);
    expect(valueAt(name, changeBefore(name))?.getText()).toBe(expected);
  });
});

describe("conditions", () => {
  test.each([
    ["x === undefined", "absence", true],
    ["null != x", "absence", false],
    ["'undefined' === typeof x", "absence", true],
    ["x === null", "null", false],
    ["typeof x !== 'function'", "function", true],
    ["isFunction(x)", "function", false],
    ["Array.isArray(x)", "kind", false],
    ["x instanceof A", "instance", false],
    ["x === 1", "value", false],
  ])("%s asks about %s", (text, asks, ifAbsent) => {
    const found = asTest(lastExpression(text));
    expect([found.subject.text, found.asks, found.ifAbsent]).toEqual(["x", asks, ifAbsent]);
  });

  test.each(["x < 1", "check(x)", "x + y"])("%s is no test", (text) => {
    expect(asTest(lastExpression(text))).toBeUndefined();
  });

  test("a count of arguments is compared from either side", () => {
    const holds = asCountTest(probed("function f() { probe(2 > arguments.length); }"));
    expect([1, 2].map(holds)).toEqual([true, false]);
    expect(asCountTest(probed("function f(arguments) { probe(arguments.length); }"))).toBeUndefined();
  });

  test("guards reach as far as the function", () => {
    const guards = guardsOf(probed("if (z) () => { if (a); else b && probe(1); };"));
    expect(guards.map(({ condition, holds }) => `${condition.text} ${holds}`)).toEqual(["b true", "a false"]);
  });
});

describe("constants", () => {
  const names = { isTopLevel: () => false, placeOf: () => undefined, functionAt: () => undefined };
  const formulaOf = (text) => new FormulaReader(names).read(lastExpression(text));

  test.each([
    "(1 << 3) | ~-2",
    "2 ** 3 % 5",
    "1 + 2 + 'a' + 1 + 2",
    "`${1}${2}`",
    "const name = 'size'; 'get' + name[0].toUpperCase() + name.slice(1)",
    "'a b c'.split(' ', 2).map((each) => each + 'Sync')",
    "['b', ...['c', 'a']].sort()",
    "[...'xy'].concat('z')",
    "Array.from('xy')",
    "'a-b'.replace('-', '$$')",
    "!1",
    "['a', 'b', '_c'].filter((each) => each !== 'a' && !each.startsWith('_'))",
  ])("%s is what JavaScript makes of it", (text) => {
    // oxlint-disable-next-line no-eval
    expect(workOut(formulaOf(text), OWN_CONSTANTS)).toEqual((0, eval)(text));
  });

  test.each(["1 / 0", "unknown + 'a'", "'a' - 1", "'a'.replace('a', '$&$&')", "let a = 1; a++; a"])(
    "%s has no value",
    (text) => expect(workOut(formulaOf(text), OWN_CONSTANTS)).toBeUndefined(),
  );

  test("an item of a list is a name, but is not sure enough for a type", () => {
    const formula = formulaOf("['a'][0]");
    expect([workOut(formula, OWN_CONSTANTS), workOutScalar(formula, OWN_CONSTANTS)]).toEqual(["a", undefined]);
  });

  test("a constant that names itself, or doubles with each step, has no value", () => {
    const itself = { kind: "declared", declaration: { value: {} } };
    itself.declaration.value.formula = { kind: "operation", operator: "+", operands: [itself, itself] };
    expect(workOut(itself, OWN_CONSTANTS)).toBeUndefined();
    const steps = Array.from({ length: 60 }, (_each, at) => `const a${at + 1} = a${at} + a${at};`);
    expect(formulaOf(`const a0 = 'a'; ${steps.join("")} a60`)).toBeUndefined();
  });
});

describe("summaries", () => {
  test("the returns are the function's own", () => {
    const { returns, hasBareReturn } = summary("function f() { if (a) return 1; () => { return; }; return 2; }");
    const found = returns.map(({ value, isCertain, isLast }) => [value.text, isCertain, isLast]);
    expect(found).toEqual([
      ["1", false, false],
      ["2", true, true],
    ]);
    expect(hasBareReturn).toBe(false);
  });

  test.each([
    ["() => 1", "1", "1"],
    ["function f() { return 1; }", "1", "1"],
    ["function f() { g(); return 1; }", "1", undefined],
    ["function f() { if (a) return 1; }", undefined, undefined],
  ])("the one return and the sole expression of %s", (text, only, sole) => {
    const { onlyReturn, soleExpression } = summary(text);
    expect([onlyReturn?.value.text, soleExpression?.text]).toEqual([only, sole]);
  });

  test.each([
    ["readsArguments", "function f() { () => arguments; }", "function f() { function g() { arguments; } }"],
    ["usesThis", "function f() { () => this; }", "function f() { class A { a = this; } }"],
    ["isStub", "function f() { throw a; }", "function f() { g(); throw a; }"],
    ["returnsDirectly", "function f() {}", "async function f() {}"],
    ["mayReturnThis", "function f() { if (a) return this; }", "() => this"],
  ])("%s", (question, yes, no) => {
    expect([summary(yes)[question], summary(no)[question]]).toEqual([true, false]);
  });

  test("writes to this are found under its other names, and not under their namesakes", () => {
    const { code } = summary(`function A() {
      var self = this;
      self.a = 1;
      list.forEach(function () { this.b = 1; }, this);
      list.forEach(function (self) { self.c = this.d = 1; });
    }`);
    expect(writesToThis(code).map(({ name }) => name)).toEqual(["a", "b"]);
  });
});
