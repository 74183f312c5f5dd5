// `return this`, `return this.a().b()`
import { ts } from "ts-morph";
import type { CallFacts } from "../../model/call-facts.js";
import { withoutParentheses } from "../../syntax/nodes.js";
import type { Subject } from "./subject.js";

/** Nothing unless the body ends in a `return`, and each starts with `this`. */
export function returnsThis({ summary }: Subject): Pick<CallFacts, "returnsThis"> | undefined {
  const { code, returns } = summary;
  if (code.asteriskToken || ts.isConstructorDeclaration(code) || ts.isArrowFunction(code)) return undefined;
  if (!returns.at(-1)?.isLast || summary.hasBareReturn) return undefined;
  const methods = new Set<string>();
  for (const { value } of returns) {
    let node = withoutParentheses(value);
    while (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      methods.add(node.expression.name.text);
      node = node.expression.expression;
    }
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
  }
  return { returnsThis: [...methods] };
}
