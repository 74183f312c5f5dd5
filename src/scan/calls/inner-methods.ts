// The methods that a function makes as it runs. Only the compiler finds them, so its copy of the code must tell it
// which arguments they can do without.
import { ts } from "ts-morph";
import type { NodeLists } from "../../code/lists.js";
import { needsValue } from "../../code/needs.js";
import { memberNameOf } from "../../code/own-calls.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import { traceCall } from "../../code/trace.js";
import type { Trace } from "../../code/trace-values.js";
import { type Use, useOf } from "../../code/uses.js";
import type { FunctionOutline, Module } from "../../model/modules.js";
import { asAccess, type FunctionCode, plainName } from "../../syntax/nodes.js";
import { mayAskAbout } from "./absence.js";

type Facts = Pick<Module["outline"], "sparedParameters" | "neededParameters">;

/** `read` are the functions whose signatures we make ourselves. */
export function innerMethods({ functions }: NodeLists, read: FunctionOutline[]): Facts {
  const ends = new Set(read.map(({ end }) => end));
  const inner = functions.filter((code) => code.parameters.length > 0 && !ends.has(code.end) && isInnerMethod(code));
  const summaries = inner.map((code) => summaryOf(code));
  // A type shows a method only by its names, so a namesake that does without the argument has the last word.
  const isSparedByNamesake = ({ method, parameters }: Facts["neededParameters"][number]): boolean =>
    summaries.some((each) => isNamed(each, method, parameters) && canDoWithout(each, parameters.length - 1));
  const neededParameters = summaries.flatMap(neededBy).filter((each) => !isSparedByNamesake(each));
  return { sparedParameters: summaries.flatMap(sparedBy), neededParameters };
}

const isNamed = ({ code }: Summary, method: string, parameters: string[]): boolean =>
  memberNameOf(code) === method && parameters.every((name, at) => plainName(code.parameters[at]?.name) === name);

function sparedBy(summary: Summary): number[] {
  const { parameters } = summary.code;
  const lastNeeded = parameters.findLastIndex((_each, at) => !canDoWithout(summary, at));
  return parameters.slice(lastNeeded + 1).flatMap((each) => (isPlain(each) ? each.end : []));
}

function neededBy(summary: Summary): Facts["neededParameters"] {
  const { code } = summary;
  const method = memberNameOf(code);
  const count = code.parameters.findLastIndex((each, at) => isPlain(each) && throwsWithout(summary, at)) + 1;
  const parameters = code.parameters.slice(0, count).map(({ name }) => plainName(name) ?? "");
  return method !== undefined && count > 0 ? [{ method, parameters }] : [];
}

/** Whether some way through the code throws for a call that ends before `position`. */
function throwsWithout(summary: Summary, position: number): boolean {
  const mayThrow = (use: Use): boolean =>
    needsValue(use) === "throws" || (use.role === "tested" && summary.exits.some(ts.isThrowStatement));
  if (!summary.usesOfParameter(position).some(mayThrow)) return false;
  const { fails, refuses } = traceWithout(summary, position);
  return fails || refuses === "always";
}

function traceWithout(summary: Summary, position: number): Trace {
  const { parameters } = summary.code;
  const absent = [...parameters.keys()].slice(position);
  return traceCall(summary, { absent, counts: [position], wholeCount: parameters.length });
}

const isPlain = ({ initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean => !initializer && !dotDotDotToken;

function isInnerMethod(code: FunctionCode): boolean {
  if (!code.body || !functionAround(code)) return false;
  if (ts.isMethodDeclaration(code)) return true;
  if (ts.isFunctionDeclaration(code)) return bindingOf(code.name)?.references.some(becomesMember) ?? false;
  return ts.isExpression(code) && becomesMember(code);
}

/** `{ name: x }`, `{ x }`, `a.name = x` */
function becomesMember(node: ts.Expression): boolean {
  if (ts.isObjectLiteralElement(node.parent)) return true;
  const use = useOf(node);
  return use.role === "stored" && asAccess(use.target) !== undefined;
}

/** Neither the comment nor the callees are known here, so the code must ask for the argument, and then keep to itself. */
function canDoWithout(summary: Summary, position: number): boolean {
  const { parameters } = summary.code;
  if (!isPlain(parameters[position]!)) return true;
  if (!mayAskAbout(summary, position)) return false;
  const trace = traceWithout(summary, position);
  const { test } = trace.lacks.find((each) => each.position === position && each.key === undefined) ?? {};
  if (trace.fails || trace.refuses || !test || (test !== "default" && !trace.doesWork)) return false;
  const givesUp = trace.emptyResults.size > 0 && summary.returns.length > 0;
  return (
    !givesUp && trace.lacks.every(({ isNeeded, passedOn }) => !isNeeded && passedOn.every((each) => each.wasAsked))
  );
}
