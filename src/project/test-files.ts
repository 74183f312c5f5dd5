// Tells a test from a library's own file, such as `hit-test.js`, where the name fits both.
import { ts } from "ts-morph";
import type { Module } from "../model/modules.js";
import { walk } from "../syntax/walk.js";
import { parseSource } from "../types/index.js";

const RUNNER_FUNCTIONS = new Set(["describe", "suite", "it", "test", "QUnit", "Deno"]);

export function isTest(file: string, text: string, module: Module): boolean {
  // The file may be nested too deep to parse, which is reported if it is an input.
  if (module.problems.some(({ code }) => code === "code-too-deep")) return false;
  return onlyLoads(module) || registersTests(file, text);
}

/** A test loads what it tests, and gives nothing. A plain script's names are global, so it always gives those. */
function onlyLoads({ dependencies, exports, assigned, stars }: Module): boolean {
  return exports.length === 0 && !assigned && stars.length === 0 && dependencies.length > 0;
}

/** Only as the file loads, or in a wrapper. A library of test helpers does it in the functions that it exports. */
function registersTests(file: string, text: string): boolean {
  let isFound = false;
  walk<boolean>(parseSource(file, text, ts.ScriptKind.JSX), false, (node, isInCall) => {
    isFound ||= isTestCase(node);
    if (isFound || (ts.isFunctionLike(node) && !isInCall)) return undefined;
    return ts.isCallExpression(node) || (isInCall && ts.isParenthesizedExpression(node));
  });
  return isFound;
}

/** `describe("title", () => {})`, `test.skip("title", () => {})` */
function isTestCase(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.expression : node.expression;
  if (!ts.isIdentifier(callee) || !RUNNER_FUNCTIONS.has(callee.text)) return false;
  const [title, ...others] = node.arguments;
  return title !== undefined && ts.isStringLiteralLike(title) && others.some(ts.isFunctionLike);
}
