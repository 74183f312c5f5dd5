// Where a result comes from, if the compiler loses sight of that: a cache, a parameter that is given a new value, or
// a list that inner functions fill.
import { ts } from "ts-morph";
import { changeBefore, changesOf, valueAt } from "../../code/changes.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf, usesOf } from "../../code/uses.js";
import type { Sources } from "../../model/flow.js";
import { isFallback } from "../../syntax/nodes.js";
import type { CallContext } from "../calls/subject.js";
import { cachedValues, isEntryThere, isSetWhereMissing, mayGetKeys } from "./caches.js";

export function sourcesOfResult(context: CallContext, summary: Summary): Sources | undefined {
  const { returns, hasBareReturn: orUndefined } = summary;
  if (!summary.returnsDirectly || !returns.at(-1)?.isCertain) return undefined;
  const items = itemsOfResult(summary);
  if (items) return { ranges: items.map((each) => context.range(each)), orUndefined, areItems: true };
  const sources = returns.map(({ value }) => sourcesOf(summary, value));
  if (sources.every((each) => each === undefined)) return undefined;
  const values = new Set(sources.flatMap((own, at) => own ?? returns[at]!.value));
  return { ranges: Array.from(values, (each) => context.range(each)), orUndefined };
}

/** Nothing where the expression itself tells as much. */
function sourcesOf(summary: Summary, value: ts.Expression): ts.Expression[] | undefined {
  if (isFallback(value)) return cachedValues(summary, value.left)?.concat(value.right);
  if (!ts.isIdentifier(value)) return isEntryThere(summary, value) ? cachedValues(summary, value) : undefined;
  const variable = bindingOf(value);
  if (!variable || !isDeclaredIn(variable, summary.code)) return undefined;
  const changes = changesOf(variable);
  if (changes.some(({ code, value: given }) => !given || functionAround(code) !== summary.code)) return undefined;
  if (variable.kind === "parameter") {
    const last = valueAt(value, changeBefore(value));
    return last && [last];
  }
  const cached = changes.map((each) => cachedValues(summary, each.value!));
  if (!cached.some(Boolean) || !isSetWhereMissing(value, changes)) return undefined;
  return cached.flatMap((own, at) => own ?? changes[at]!.value!);
}

/** All that is pushed to a `[]` which is returned, if inner functions push some of it. */
function itemsOfResult({ code, returnedBinding: list }: Summary): ts.Expression[] | undefined {
  const start = list && isDeclaredIn(list, code) ? firstValueOf(list) : undefined;
  if (!start || !ts.isArrayLiteralExpression(start) || !usesOf(list).every(addsOnlyByPush)) return undefined;
  const pushed = pushedTo(list!);
  const items = [...start.elements, ...pushed];
  const isSeen = pushed.every((each) => functionAround(each) === code);
  return isSeen || items.some((each) => ts.isSpreadElement(each) || mayGetKeys(each)) ? undefined : items;
}

function addsOnlyByPush(use: Use): boolean {
  if (use.role !== "member") return use.role === "returned";
  const { role } = useOf(use.access);
  if (use.name === "push" || use.name === "unshift") return role === "called";
  return ["length", "sort", "reverse", "indexOf", "includes"].includes(use.name ?? "");
}

function pushedTo(list: Binding): ts.Expression[] {
  return usesOf(list).flatMap((use) => {
    const isPush = use.role === "member" && (use.name === "push" || use.name === "unshift");
    const called = isPush ? useOf(use.access) : undefined;
    return called?.role === "called" ? [...(called.call.arguments ?? [])] : [];
  });
}
