// The functions that code makes as it runs, and hands out. Only the compiler finds them, so its copy of the code must
// tell it which arguments they can do without.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { needsValue } from "../../code/needs.js";
import { functionNamedBy } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { traceCall } from "../../code/trace.js";
import type { Trace } from "../../code/trace-values.js";
import { type Use, useOf } from "../../code/uses.js";
import type { Tag } from "../../doclet/index.js";
import type { FunctionOutline, SparedParameter } from "../../model/modules.js";
import { asAccess, type FunctionCode, plainName } from "../../syntax/nodes.js";
import { mayAskAbout, mayBeHeldOff } from "./absence.js";

/** More helpers than an argument is followed through. */
const LONGEST_CHAIN = 3;

/** The tags of the comments that start between two offsets. */
type TagsBetween = (from: number, to: number) => Tag[];

/** `read` are the functions whose signatures we make ourselves. */
export function sparedParameters(lists: NodeLists, read: FunctionOutline[], tags: TagsBetween): SparedParameter[] {
  // In `(a) => (b) => …`, two functions have one end.
  const starts = new Map(read.map(({ start, end }) => [end, start]));
  const isRead = ({ pos, end }: FunctionCode): boolean => (starts.get(end) ?? -1) >= pos;
  const inner = lists.functions.filter((code) => code.parameters.length > 0 && !isRead(code) && isHandedOut(code));
  return inner.flatMap((code) => sparedBy(summaryOf(code), tags));
}

function sparedBy(summary: Summary, tagsBetween: TagsBetween): SparedParameter[] {
  const { code } = summary;
  const host = ts.findAncestor(code, (each) => ts.isStatement(each) || ts.isObjectLiteralElement(each)) ?? code;
  const typed = tagsBetween(host.pos, code.body!.pos).filter(({ type }) => type);
  const isSpared = (parameter: ts.ParameterDeclaration, at: number): boolean => {
    if (!isPlain(parameter)) return true;
    const isTyped = typed.some(({ name, subject }) => name === "type" || subject === plainName(parameter.name));
    if (isTyped) return expectsAbsence(summary, at);
    return !(at === 0 && isSubject(summary)) && survivesAbsence(summary, at, 0);
  };
  const lastNeeded = code.parameters.findLastIndex((each, at) => !isSpared(each, at));
  const isBare = (parameter: ts.Node): boolean => parameter.pos === (code.modifiers?.end ?? code.pos);
  const spared = code.parameters.slice(lastNeeded + 1).filter(isPlain);
  return spared.map((each) => ({
    start: each.end - plainName(each.name)!.length,
    end: each.end,
    isBare: isBare(each),
  }));
}

/** A first argument is what a function is about, unless that asks for it, or only stores it or passes it on. */
function isSubject(summary: Summary): boolean {
  const isIdle = ({ role }: Use): boolean => role === "argument" || role === "stored" || role === "other";
  return !mayAskAbout(summary, 0) && !summary.usesOfParameter(0).every(isIdle);
}

const isPlain = ({ initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean => !initializer && !dotDotDotToken;

function isHandedOut(code: FunctionCode): boolean {
  if (!code.body) return false;
  if (ts.isMethodDeclaration(code)) return true;
  const holder = ts.isVariableDeclaration(code.parent) ? code.parent : code;
  if (ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder))
    return bindingOf(holder.name)?.references.some(leavesCode) ?? false;
  return ts.isExpression(code) && leavesCode(code);
}

/** `{ name: x }`, `{ x }`, `a.name = x`, `return x` */
function leavesCode(node: ts.Expression): boolean {
  if (ts.isObjectLiteralElement(node.parent)) return true;
  const use = useOf(node);
  return use.role === "returned" || (use.role === "stored" && asAccess(use.target) !== undefined);
}

function traceWithout(summary: Summary, position: number): Trace {
  const { parameters } = summary.code;
  const absent = [...parameters.keys()].slice(position);
  return traceCall(summary, { absent, counts: [position], wholeCount: parameters.length });
}

/** An untyped argument is needed only where the code fails without it. Code that never asks for it needs no trace. */
function survivesAbsence(summary: Summary, position: number, depth: number): boolean {
  if (!summary.parameters[position]) return false;
  const survivesIn = ({ call, position: at }: { call: Invocation; position: number }): boolean => {
    const callee = depth < LONGEST_CHAIN ? functionNamedBy(bindingOf(call.expression)) : undefined;
    const parameter = callee?.parameters[at];
    return !parameter || !isPlain(parameter) || survivesAbsence(summaryOf(callee!), at, depth + 1);
  };
  const uses = summary.usesOfParameter(position);
  if (!mayAskAbout(summary, position) && !mayBeHeldOff(uses)) {
    return !uses.some(needsValue) && uses.every((use) => use.role !== "argument" || survivesIn(use));
  }
  const { fails, refuses, lacks } = traceWithout(summary, position);
  const own = lacks.find((each) => each.position === position && each.key === undefined);
  return !fails && refuses !== "always" && (own?.passedOn ?? []).every(survivesIn);
}

/** A typed argument is needed unless the code asks for it, and then keeps to itself: no callee is known here. */
function expectsAbsence(summary: Summary, position: number): boolean {
  if (!summary.parameters[position] || !mayAskAbout(summary, position)) return false;
  const trace = traceWithout(summary, position);
  const { test } = trace.lacks.find((each) => each.position === position && each.key === undefined) ?? {};
  if (trace.fails || trace.refuses || !test || (test !== "default" && !trace.doesWork)) return false;
  const givesUp = trace.emptyResults.size > 0 && summary.returns.length > 0;
  return (
    !givesUp && trace.lacks.every(({ isNeeded, passedOn }) => !isNeeded && passedOn.every((each) => each.wasAsked))
  );
}
