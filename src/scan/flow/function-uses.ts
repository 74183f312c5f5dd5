// Untyped parameters that may be given a function. As `any`, they would leave an inline callback without types.
import { ts } from "ts-morph";
import { pathOf } from "../../code/origins.js";
import type { Summary } from "../../code/summary.js";
import { isPassedAsThis, type Use, useOf, usesOf } from "../../code/uses.js";
import type { FunctionUse } from "../../model/flow.js";
import type { Signature } from "../../model/types.js";
import { asAccess, plainName } from "../../syntax/nodes.js";
import { passingOf } from "../calls/omissions.js";
import type { Subject } from "../calls/subject.js";
import { followed } from "./options.js";

export function noteFunctionUses(subject: Subject): void {
  for (const [position, { type, rest }] of subject.signature.parameters.entries()) {
    if (rest || type.kind !== "slot" || type.origin !== "unwritten") continue;
    const functionUse = functionUseOf(subject, position);
    if (functionUse) type.functionUse = functionUse;
  }
  noteFunctionsInList(subject.summary, subject.signature);
}

function functionUseOf(subject: Subject, position: number): FunctionUse | undefined {
  const uses = subject.summary.usesOfParameter(position);
  const later = uses.flatMap((use) => [...followed(use), ...usesOfEntries(subject.summary, use)]);
  if (later.some(takesForFunction)) return { isShown: true, passedOn: [] };
  const passings = uses.flatMap((use) => (use.role === "argument" ? passingOf(subject, use.call, use.position) : []));
  const passedOn = passings.filter(({ callee }) => callee);
  return passedOn.length > 0 ? { isShown: false, passedOn } : undefined;
}

/** After `owner.hooks[name] = x`, what the file does with the entries of any `hooks`. */
function usesOfEntries({ lists }: Summary, use: Use): Use[] {
  if (use.role !== "stored" || !ts.isElementAccessExpression(use.target)) return [];
  const table = asAccess(use.target.expression)?.name;
  const names = table === undefined ? [] : lists.names.filter((name) => plainName(name) === table);
  return names.flatMap(({ parent }) => {
    const read = ts.isPropertyAccessExpression(parent) ? useOf(parent) : undefined;
    return read?.role === "member" && read.name === undefined ? followed(useOf(read.access)) : [];
  });
}

/** `x()`, `x.call(…)`, `typeof x === "function"` */
function takesForFunction(use: Use): boolean {
  if (use.role === "tested") return use.test.asks === "function";
  if (use.role === "member") return use.name === "call" || use.name === "apply";
  return use.role === "called" && ts.isCallExpression(use.call);
}

/** A rest parameter with no type, which stands for the code's own or for `arguments`. */
export function noteFunctionsInList(summary: Summary, { parameters }: Signature): void {
  const { type, rest } = parameters.at(-1) ?? {};
  if (!rest || type?.kind !== "slot" || type.origin !== "unwritten") return;
  const isNamed = summary.code.parameters.at(-1)?.dotDotDotToken !== undefined;
  const list = isNamed ? summary.parameters.at(-1) : summary.argumentsObject;
  if (usesOf(list).some(mayYieldFunction)) type.functionUse = { isShown: true, passedOn: [] };
}

/** The code takes an item for a function, or hands the items to code that may. The platform's own seldom does. */
function mayYieldFunction(use: Use): boolean {
  if (use.role === "spread") return ts.isCallOrNewExpression(use.into) && !isOfPlatform(use.into.expression);
  if (use.role === "member") {
    const isItem = ts.isElementAccessExpression(use.access);
    return isItem ? followed(useOf(use.access)).some(takesForFunction) : use.name === "pop";
  }
  if (use.role !== "argument") return false;
  const { expression } = use.call;
  const isSliced = isPassedAsThis(use) && asAccess(asAccess(expression)!.holder)?.name === "slice";
  return isSliced || !isOfPlatform(expression);
}

const isOfPlatform = (callee: ts.Expression): boolean => pathOf(callee)?.root.kind === "global";
