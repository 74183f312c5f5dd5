// `return this`, `return this.a().b()`, `return finish(self)`
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { firstValueOf, functionNamedBy } from "../../code/origins.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import type { CallFacts } from "../../model/call-facts.js";
import { asAccess, withoutParentheses } from "../../syntax/nodes.js";
import type { Subject } from "./subject.js";

/** Nothing unless the body ends in a `return`, and each starts with `this`. */
export function returnsThis({ summary }: Subject): Pick<CallFacts, "returnsThis"> | undefined {
  const { code, returns } = summary;
  if (code.asteriskToken || ts.isConstructorDeclaration(code) || ts.isArrowFunction(code)) return undefined;
  if (!returns.at(-1)?.isLast || summary.hasBareReturn) return undefined;
  const methods = new Set<string>();
  for (const { value } of returns) {
    let node = withoutParentheses(value);
    for (let step = stepBack(node); step; step = stepBack(node)) {
      if (step.method !== undefined) methods.add(step.method);
      node = step.from;
    }
    if (!isThis(node, code)) return undefined;
  }
  return { returnsThis: [...methods] };
}

/** The value that a call is made on, or that a helper hands back. */
function stepBack(node: ts.Expression): { from: ts.Expression; method?: string } | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const { expression: callee, arguments: args } = node;
  if (ts.isPropertyAccessExpression(callee)) {
    // `this.send.apply(this, arguments)`
    const applied = ["call", "apply"].includes(callee.name.text) ? asAccess(callee.expression) : undefined;
    const isOnThis = args[0]?.kind === ts.SyntaxKind.ThisKeyword && applied?.holder.kind === args[0].kind;
    return isOnThis ? { from: args[0]!, method: applied.name } : { from: callee.expression, method: callee.name.text };
  }
  const helper = functionNamedBy(bindingOf(callee));
  const summary = helper && summaryOf(helper);
  const returned = summary?.returnedBinding;
  if (!returned || !summary.returnsDirectly || summary.hasBareReturn || !summary.returns.at(-1)!.isLast)
    return undefined;
  const from = args.some(ts.isSpreadElement) ? undefined : args[summary.parameters.indexOf(returned)];
  return from && changesOf(returned).length === 0 ? { from } : undefined;
}

/** `this`, or the function's own `var self = this`. */
function isThis(node: ts.Expression, code: ts.Node): boolean {
  const variable = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (!variable) return node.kind === ts.SyntaxKind.ThisKeyword;
  const value = firstValueOf(variable);
  return (
    value?.kind === ts.SyntaxKind.ThisKeyword && functionAround(value) === code && changesOf(variable).length === 1
  );
}
