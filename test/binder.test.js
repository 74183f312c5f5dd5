import { readFileSync } from "node:fs";
import { join } from "node:path";
import fastGlob from "fast-glob";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { within } from "../build/code/lists.js";
import { bindingOf, functionAround } from "../build/code/scopes.js";
import { bound, compareBinders, nodesOf } from "./support/bindings.js";
import { ROOT } from "./support/project.js";

/** What each `X` or `this` of a text is, in their order: its kind, and a number that is the same for one binding. */
function meanings(text, file) {
  const isAsked = (node) => node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === "X");
  const bindings = nodesOf(bound(text, file).node, isAsked).map(bindingOf);
  const distinct = [...new Set(bindings.filter(Boolean))];
  return bindings.map((each) => (each ? `${each.kind}${distinct.indexOf(each) + 1}` : "-")).join(" ");
}

describe("scopes", () => {
  test.each([
    ["a var is its function's", "function f() { X; { var X; } } X;", "var1 var1 global2"],
    ["a let is its block's", "let X; { X; let X; } X;", "let1 let2 let2 let1"],
    ["a var may be declared twice", "var X; for (var X of a) X;", "var1 var1 var1"],
    ["a var that repeats a parameter is that parameter", "(X) => { var X; };", "parameter1 parameter1"],
    ["a loop's head has a scope", "for (const X of a) X; X;", "const1 const1 global2"],
    ["the cases of a switch share a scope", "switch (X) { case 1: let X; default: X; }", "global1 let2 let2"],
    ["a sloppy block's function is hoisted", "X; { function X() {} }", "function1 function1"],
    ["a strict block's is not", "'use strict'; X; { function X() {} }", "global1 function2"],
    ["nor a module's", "X; { function X() {} } export {};", "global1 function2"],
    ["nor one in a class", "class A { m() { X; { function X() {} } } }", "global1 function2"],
    ["nor an async one", "X; { async function X() {} }", "global1 function2"],
    ["nor one past a let", "let X; { function X() {} X; } X;", "let1 function2 function2 let1"],
    ["nor one over a parameter", "(X) => { { function X() {} } X; };", "parameter1 function2 parameter1"],
    ["a function expression's name is its own", "(function X() { X; }); X;", "function1 function1 global2"],
    ["a variable hides that name", "(function X() { var X; X; });", "function1 var2 var2"],
    ["a class expression's name is its own", "(class X { m() { X; } }); X;", "class1 class1 global2"],
    ["a default sees earlier parameters", "(X, a = X) => {};", "parameter1 parameter1"],
    ["a default does not see the body", "let X; (a = X) => { var X; };", "let1 let1 var2"],
    ["a pattern's key is no variable", "const { X: a, [X]: b, c: [X = X] } = d;", "- const1 const1 const1"],
    ["catch has a scope", "var X; try {} catch ({ X }) { X; } X;", "var1 let2 let2 var1"],
    ["with hides outer names", "var X; with (X) X;", "var1 var1 with2"],
    ["with does not hide its block's", "var X; with (a) { let X; X; }", "var1 let2 let2"],
    ["a function in with's object is outside it", "var X; with (f(() => X)) {}", "var1 var1"],
    ["members and labels are no variables", "a.X; ({ X: 1, X() {} }); X: for (;;) break X;", "- - - - -"],
    ["a shorthand is a variable", "let X; ({ X });", "let1 let1"],
    ["imports and exports", "import { X as a, b as X } from 'a'; export { X, a as X };", "- import1 import1 -"],
    ["a re-export names no variable", "export { X } from 'a';", "-"],
    ["JSX names components and values", "let X; <X X={X}><a.X /></X>;", "let1 let1 - let1 - -"],
    ["an arrow shares this", "this; () => this; (function () { this; });", "this1 this1 this2"],
    ["a class member has its own this", "this; class A { a = this; static { this; } }", "this1 this2 this3"],
    ["a computed key is outside its member", "this; class A { [this.a]() { this; } }", "this1 this1 this2"],
    ["a static block keeps its vars", "class A { static { var X; } } X;", "var1 global2"],
  ])("%s", (_title, text, expected) => {
    expect(meanings(text)).toBe(expected);
  });

  test("an .mjs file is strict", () => {
    expect(meanings("X; { function X() {} }", "a.mjs")).toBe("global1 function2");
  });

  test("an arrow has the arguments of the function around it", () => {
    const { lists } = bound("arguments; function f() { arguments; () => arguments; }");
    const [outer, own, inArrow] = lists.names.filter(({ text }) => text === "arguments").map(bindingOf);
    expect([outer.kind, own.kind]).toEqual(["global", "arguments"]);
    expect(inArrow).toBe(own);
  });

  test("a lower-case JSX tag is no variable", () => {
    expect(bound("let div; <div />;").own("div").references).toEqual([]);
  });

  test("the lists give the nodes of a part of the file, in the order of the text", () => {
    const { lists } = bound("a(); function f() { b(c()); () => d(); } e();");
    const calls = within(lists.calls, lists.functions[0]);
    expect(calls.map((call) => call.getText())).toEqual(["b(c())", "c()", "d()"]);
    expect(calls.map((call) => lists.functions.indexOf(functionAround(call)))).toEqual([0, 0, 1]);
  });

  test("a chain that is deeper than the call stack is bound", () => {
    expect(bound(`let a; ${"a + ".repeat(50_000)}a;`).own("a").references).toHaveLength(50_001);
  });
});

describe("beside TypeScript's binder", () => {
  test.each([
    ["CommonJS", "jsdoc/lib/**/*.js", 3000],
    ["ES modules", "dependency-cruiser/src/{extract,graph-utl}/**/*.mjs", 2000],
    ["minified classes", "lit-html/{lit-html,directives/*}.js", 1000],
  ])("%s", (_title, pattern, fewest) => {
    const files = fastGlob.sync(pattern, { cwd: join(ROOT, "node_modules"), absolute: true });
    const results = files.map((file) => ({ file, ...compareBinders(readFileSync(file, "utf8")) }));
    expect(results.filter(({ disagreements }) => disagreements.length > 0)).toEqual([]);
    expect(results.reduce((sum, { references }) => sum + references, 0)).toBeGreaterThan(fewest);
  });

  test("the comparison sees a difference: TypeScript does not know that with hides a name", () => {
    expect(compareBinders("var a; with (b) a;").disagreements).toHaveLength(1);
  });
});
