// `constructor() { this.reset(); }`: the methods that have always run by the time that an instance exists.
import { ts } from "ts-morph";
import { summaryOf } from "../../code/summary.js";
import { useOf } from "../../code/uses.js";
import { asAccess, type FunctionCode, isAssignment, plainName } from "../../syntax/nodes.js";
import { isAlwaysReached } from "./destinations.js";

export function setUpMethods(constructor: FunctionCode, methods: FunctionCode[]): Set<FunctionCode> {
  const found = new Set([constructor]);
  for (const code of found) {
    const called = new Set(alwaysCalledBy(code));
    if (called.size === 0) continue;
    for (const method of methods)
      if (called.has(nameOf(method)!) && summaryOf(method).returnsDirectly) found.add(method);
  }
  return found;
}

function alwaysCalledBy(code: FunctionCode): string[] {
  const summary = summaryOf(code);
  return summary.thisUses.flatMap((use) => {
    const isCall = use.role === "member" && use.name !== undefined && useOf(use.access).role === "called";
    return isCall && isAlwaysReached(summary, use.node) ? use.name! : [];
  });
}

/** `reset() {}`, `reset: function () {}`, `A.prototype.reset = function () {}` */
function nameOf(method: FunctionCode): string | undefined {
  const { parent } = method;
  if (isAssignment(parent)) return asAccess(parent.left)?.name;
  return plainName(ts.isPropertyAssignment(parent) ? parent.name : method.name);
}
