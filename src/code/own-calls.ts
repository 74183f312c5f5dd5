// How a file calls its own functions. A call that leaves an argument out shows that the author means that to work.
import { ts } from "ts-morph";
import { asAccess, type FunctionCode, isAssignment, plainName } from "../syntax/nodes.js";
import type { Invocation, NodeLists } from "./lists.js";
import { functionNamedBy, originOf } from "./origins.js";
import { bindingOf } from "./scopes.js";
import type { Summary } from "./summary.js";

/** The `send` of `send() {}`, `send: function () {}`, `A.prototype.send = function () {}` and `function send() {}`. */
export function memberNameOf(code: FunctionCode): string | undefined {
  const { parent } = code;
  if (isAssignment(parent)) return asAccess(parent.left)?.name;
  return plainName(ts.isExpression(code) ? (parent as ts.NamedDeclaration).name : code.name);
}

/** The `send` of `this.send(…)`, also after `var self = this`. */
export function methodCalledBy({ expression }: Invocation): string | undefined {
  const origin = asAccess(expression) && originOf(expression);
  return origin && origin.root.kind === "this" && origin.path.length === 1 ? origin.path[0] : undefined;
}

/** By the function's name, or as a method of `this`. */
export const isOwnCall = ({ code }: Summary, call: Invocation): boolean =>
  functionNamedBy(bindingOf(call.expression)) === code || methodCalledBy(call) === (memberNameOf(code) ?? "");

/** The fewest arguments that the file gives the function, by its name or as a method of `this`. */
export function fewestArguments({ code, lists }: Summary): number {
  const references = ts.isFunctionDeclaration(code) ? (bindingOf(code.name)?.references ?? []) : [];
  let fewest = fewestByMethod(lists).get(memberNameOf(code)) ?? Infinity;
  for (const name of references) {
    const { parent } = name;
    if (ts.isCallExpression(parent) && parent.expression === name) fewest = Math.min(fewest, countOf(parent));
  }
  return fewest;
}

const countOf = ({ arguments: args }: Invocation): number =>
  args?.some(ts.isSpreadElement) ? Infinity : (args?.length ?? 0);

const FEWEST = Symbol("fewest");
type Counts = Map<string | undefined, number>;

function fewestByMethod(lists: NodeLists & { [FEWEST]?: Counts }): Counts {
  if (lists[FEWEST]) return lists[FEWEST];
  const counts: Counts = new Map();
  for (const call of lists.calls) {
    const name = methodCalledBy(call);
    if (name !== undefined) counts.set(name, Math.min(counts.get(name) ?? Infinity, countOf(call)));
  }
  // Of several functions with one name, we cannot tell which is meant.
  const seen = new Set<string | undefined>();
  for (const name of lists.functions.map(memberNameOf)) {
    if (seen.has(name)) counts.delete(name);
    seen.add(name);
  }
  return (lists[FEWEST] = counts);
}
