// `@returns {Model}` above code that returns the class, or a subclass, and no instance.
import { ts } from "ts-morph";
import { firstValueOf, isSameValue } from "../../code/origins.js";
import { type Binding, bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, usesOf, valueGivenBy } from "../../code/uses.js";
import { simpleName } from "../../model/build-types.js";
import type { Flow } from "../../model/flow.js";
import type { Slot } from "../../model/types.js";
import { HELPER_NAMES } from "../../model/well-known.js";
import { asAccess, isFallback, plainName } from "../../syntax/nodes.js";
import type { Subject } from "../calls/subject.js";

export function returnedClass({ summary }: Subject, result: Slot): Flow | undefined {
  const name = result.origin === "written" ? simpleName(result) : undefined;
  if (name === undefined || !summary.returnsDirectly) return undefined;
  if (!summary.returns.some(({ value }) => isConstructor(summary, value, name))) return undefined;
  return { kind: "class", isSubclass: summary.own(summary.lists.calls).some((call) => makesSubclass(call, name)) };
}

function isConstructor(summary: Summary, value: ts.Expression, name: string): boolean {
  if (ts.isClassExpression(value)) return true;
  const binding = bindingOf(value);
  if (binding?.kind === "this") return false;
  if (binding?.kind === "class" || (binding?.name === name && binding.scope.kind === "file")) return true;
  if (isFallback(value)) return isConstructor(summary, value.left, name);
  const variables = binding ? [binding] : [...variablesHolding(summary, value), ...variablesStoredIn(summary, value)];
  const showsClass = (use: Use): boolean => takesForConstructor(use) || makesSubclass(valueGivenBy(use), name);
  return variables.some(
    (each) => makesSubclass(firstValueOf(each), name) || usesOf(each, summary.code).some(showsClass),
  );
}

/** `Model.extend(…)`, `this.Model.extend(…)` */
function makesSubclass(value: ts.Expression | undefined, name: string): boolean {
  const method = value && ts.isCallExpression(value) ? asAccess(value.expression) : undefined;
  if (!method || !HELPER_NAMES.subclass.some((each) => each === method.name)) return false;
  return (asAccess(method.holder)?.name ?? plainName(method.holder)) === name;
}

/** The `model` of `models[name] = model`, where `models[name]` is returned. */
function variablesStoredIn(summary: Summary, value: ts.Expression): Binding[] {
  const stores = summary.own(summary.lists.assignments).filter(({ left }) => isSameValue(left, value));
  return stores.flatMap(({ right }) => (ts.isIdentifier(right) && bindingOf(right)) || []);
}

/** The `model` of `const model = models[name]`, where `models[name]` is returned. */
function variablesHolding(summary: Summary, value: ts.Expression): Binding[] {
  if (!ts.isPropertyAccessExpression(value) && !ts.isElementAccessExpression(value)) return [];
  const variables = summary.own(summary.lists.variables).flatMap(({ name }) => bindingOf(name) ?? []);
  return variables.filter((each) => {
    const first = firstValueOf(each);
    return first !== undefined && isSameValue(first, value);
  });
}

const takesForConstructor = (use: Use): boolean =>
  use.role === "member" ? use.name === "prototype" : use.role === "called" && ts.isNewExpression(use.call);
