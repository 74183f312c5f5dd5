// The functions that code makes as it runs, and hands out. Only the compiler finds them, so its copy of the code must
// tell it which arguments they can do without.
import { ts } from "ts-morph";
import type { Invocation, NodeLists } from "../../code/lists.js";
import { importNamedBy } from "../../code/modules.js";
import { needsValue } from "../../code/needs.js";
import { functionNamedBy, pathOf } from "../../code/origins.js";
import { isTrustedByName } from "../../code/predicates.js";
import { positionReplacedBy } from "../../code/replacements.js";
import { bindingOf } from "../../code/scopes.js";
import { siblingCalledBy } from "../../code/siblings.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { traceCall, type TracedCall } from "../../code/trace.js";
import type { Lack, Trace } from "../../code/trace-values.js";
import { type Use, useOf } from "../../code/uses.js";
import type { Tag } from "../../doclet/index.js";
import type { FunctionOutline, HandedArgument, SparedParameter } from "../../model/modules.js";
import { asAccess, type FunctionCode, plainName } from "../../syntax/nodes.js";
import { mayAskAbout, mayBeHeldOff } from "./absence.js";
import type { CallContext } from "./subject.js";

/** More helpers than an argument is followed through. */
const LONGEST_CHAIN = 3;

interface FileContext extends Pick<CallContext, "isTopLevel"> {
  /** The tags of the comments that start between two offsets. */
  tagsBetween(from: number, to: number): Tag[];
}

/** An argument of a call. */
interface Handing {
  call: Invocation;
  position: number;
  /** The caller fails if the call is true. */
  needsNo?: boolean;
}

/** `read` are the functions whose signatures we make ourselves. */
export function sparedParameters(lists: NodeLists, read: FunctionOutline[], file: FileContext): SparedParameter[] {
  // In `(a) => (b) => …`, two functions have one end.
  const starts = new Map(read.map(({ start, end }) => [end, start]));
  const isRead = ({ pos, end }: FunctionCode): boolean => (starts.get(end) ?? -1) >= pos;
  const inner = lists.functions.filter((code) => code.parameters.length > 0 && !isRead(code) && isHandedOut(code));
  return inner.flatMap((code) => sparedBy(summaryOf(code), file));
}

function sparedBy(summary: Summary, file: FileContext): SparedParameter[] {
  const { code } = summary;
  const host = ts.findAncestor(code, (each) => ts.isStatement(each) || ts.isObjectLiteralElement(each)) ?? code;
  const tags = file.tagsBetween(host.pos, code.body!.pos).filter(({ type }) => type);
  const spared: SparedParameter[] = [];
  const unseen: Handing[] = [];
  for (const [at, parameter] of [...code.parameters.entries()].reverse()) {
    if (!isPlain(parameter)) continue;
    const name = plainName(parameter.name);
    const isTyped = tags.some((tag) => tag.name === "type" || tag.subject === name);
    if (!isTyped && at === 0 && isSubject(summary)) break;
    if (!(isTyped ? expectsAbsence(summary, at, unseen) : survivesAbsence(summary, at, unseen))) break;
    spared.unshift({
      start: parameter.end - name!.length,
      end: parameter.end,
      isBare: parameter.pos === (code.modifiers?.end ?? code.pos),
      handedOn: unseen.flatMap((each) => forLinking(each, file) ?? []),
    });
  }
  return spared;
}

function forLinking({ call, position, needsNo }: Handing, file: FileContext): HandedArgument | undefined {
  const { root, path = [] } = pathOf(call.expression) ?? {};
  if (!root || root.kind === "this" || root.kind === "global" || !file.isTopLevel(root)) return undefined;
  if (call.arguments!.slice(0, position).some(ts.isSpreadElement)) return undefined;
  return { names: [root.name, ...path], position, hasLater: position < call.arguments!.length - 1, needsNo };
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

function traceWithout(summary: Summary, position: number, doubts?: Partial<TracedCall>): Trace {
  const { parameters } = summary.code;
  const absent = [...parameters.keys()].slice(position);
  return traceCall(summary, { ...doubts, absent, counts: [position], wholeCount: parameters.length });
}

/**
 * An untyped argument is needed only where the code fails without it. Code that never asks for it needs no trace.
 * `unseen` collects the calls that hand it to a function whose body is elsewhere.
 */
function survivesAbsence(summary: Summary, position: number, unseen: Handing[], depth = 0): boolean {
  if (!summary.parameters[position]) return false;
  const survivesIn = (handing: Handing): boolean => survivesInCallee(handing, unseen, depth);
  const uses = summary.usesOfParameter(position);
  if (!mayAskAbout(summary, position) && !mayBeHeldOff(uses) && !mayBeChecked(summary, uses)) {
    return !uses.some(needsValue) && uses.every((use) => use.role !== "argument" || survivesIn(use));
  }
  const staysAbsent = uses.some((use) => use.role === "argument" && isReplacedByStranger(use));
  const trace = traceWithout(summary, position, { staysAbsent });
  return survives(trace) && handingsOf(summary, position, trace).every(survivesIn);
}

const survives = ({ fails, refuses }: Trace): boolean => !fails && refuses !== "always";

function survivesInCallee(handing: Handing, unseen: Handing[], depth: number): boolean {
  const { call, position } = handing;
  const callee =
    depth < LONGEST_CHAIN ? (functionNamedBy(bindingOf(call.expression)) ?? siblingCalledBy(call)) : undefined;
  if (!callee) unseen.push(handing);
  const parameter = callee?.parameters[position];
  if (!parameter || !isPlain(parameter)) return true;
  return survivesAbsence(summaryOf(callee!), position, unseen, depth + 1);
}

/** The calls that get the missing argument. Linking must know of a predicate whose no the code relies on. */
function handingsOf(summary: Summary, position: number, trace: Trace): Handing[] {
  const passedOn = lackOf(trace, position)?.passedOn ?? [];
  if (!passedOn.some(({ call }) => isTrustedByName(call))) return passedOn;
  const doubted = traceWithout(summary, position, { doubtsNames: true });
  const needsNo = doubted.fails || doubted.refuses !== trace.refuses;
  return passedOn.map((each) => ({ ...each, needsNo: needsNo && isTrustedByName(each.call) }));
}

/** `if (!KINDS.includes(kind)) throw …` */
const mayBeChecked = ({ exits }: Summary, uses: Use[]): boolean =>
  exits.some(ts.isThrowStatement) && uses.some(({ role }) => role === "argument");

/** `id = table.get(id)`, which may give nothing for nothing. The project's own helpers are trusted. */
function isReplacedByStranger({ call, position }: Handing): boolean {
  if (position > 0 || positionReplacedBy(call) !== 0 || functionNamedBy(bindingOf(call.expression))) return false;
  const callee = pathOf(call.expression);
  const [specifier = ""] = (callee && importNamedBy(callee)) ?? [];
  return !specifier.startsWith(".");
}

const lackOf = ({ lacks }: Trace, position: number): Lack | undefined =>
  lacks.find((each) => each.position === position && each.key === undefined);

/** A typed argument is needed unless the code asks for it, and does so before it hands it on. */
function expectsAbsence(summary: Summary, position: number, unseen: Handing[]): boolean {
  if (!summary.parameters[position] || !mayAskAbout(summary, position)) return false;
  const trace = traceWithout(summary, position);
  const { test } = lackOf(trace, position) ?? {};
  if (trace.fails || trace.refuses || !test || (test !== "default" && !trace.doesWork)) return false;
  const givesUp = trace.emptyResults.size > 0 && summary.returns.length > 0;
  const isCareful = ({ isNeeded, passedOn }: Lack): boolean => !isNeeded && passedOn.every((each) => each.wasAsked);
  if (givesUp || !trace.lacks.every(isCareful)) return false;
  return handingsOf(summary, position, trace).every((each) => survivesInCallee(each, unseen, 0));
}
