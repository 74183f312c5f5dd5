// `var list = [1]; fill(list)`: the items that a list gets under another name.
import { ts } from "ts-morph";
import { type Binding, bindingOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { isPassedAsThis, type UseAs, useOf, usesOf } from "../../code/uses.js";
import { asAccess, isFunctionValue } from "../../syntax/nodes.js";
import { codeCalledBy, mayAddUnknownKeys } from "./unchanged.js";

/** `items` has what each name is given in plain sight. A call stands for the unknown items that it may add. */
export function itemsGivenElsewhere(list: Binding, items: Map<Binding | string, ts.Expression[]>): ts.Expression[] {
  const found: ts.Expression[] = [];
  // A list outside any function is mostly a constant, which other code only reads.
  const isLocal = list.scope.owner !== undefined;
  const names = new Set([list]);
  for (const name of names) {
    if (name !== list) found.push(...(items.get(name) ?? []));
    for (const use of usesOf(name)) {
      const alias = use.role === "stored" && ts.isIdentifier(use.target) ? bindingOf(use.target) : undefined;
      if (alias) names.add(alias);
      if (use.role !== "argument") continue;
      const code = codeCalledBy(use.call);
      const parameter = code && summaryOf(code).parameters[use.position];
      if (parameter) names.add(parameter);
      else if (isPushedTo(use) || (isLocal && !code && mayBeFilled(use))) found.push(use.call);
    }
  }
  return found;
}

/** `list.push.apply(list, more)` */
function isPushedTo(use: UseAs<"argument">): boolean {
  const method = isPassedAsThis(use) ? asAccess(asAccess(use.call.expression)!.holder)?.name : undefined;
  return method === "push" || method === "unshift" || method === "splice";
}

/** Unseen code that is called only for its effect, and is no loop such as `each(list, () => …)`. */
function mayBeFilled(use: UseAs<"argument">): boolean {
  const { call } = use;
  return useOf(call).role === "statement" && !call.arguments!.some(isFunctionValue) && mayAddUnknownKeys(use);
}
