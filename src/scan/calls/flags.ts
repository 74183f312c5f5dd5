// `if (unknown.length && !ignoresUnknown) throw …`: a flag that only decides whether bad input is an error.
import { ts } from "ts-morph";
import { asTest, truthTest } from "../../code/conditions.js";
import { holds, within } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Use } from "../../code/uses.js";
import { isGuard, isNegation, withoutParentheses } from "../../syntax/nodes.js";

/** Whether the argument at `position` is only ever asked for its truth, beside a question about the earlier ones. */
export function excusesInput(summary: Summary, position: number): boolean {
  const earlier = summary.parameters.slice(0, position).flatMap((each) => each?.references ?? []);
  const namesEarlier = (code: ts.Node | undefined): boolean =>
    code !== undefined && earlier.some((name) => holds(code, name));
  const isAboutInput = (condition: ts.Expression): boolean =>
    namesEarlier(condition) ||
    within(summary.lists.names, condition).some((name) => {
      const binding = bindingOf(name);
      return binding !== undefined && namesEarlier(firstValueOf(binding));
    });
  // `if (user && !password) throw …` needs the one argument wherever it has the other.
  const holdsForGoodInput = (condition: ts.Expression): boolean => {
    const test = asTest(withoutParentheses(condition)) ?? truthTest(condition);
    return (
      !test.ifAbsent && test.asks !== "null" && test.asks !== "value" && earlier.some((name) => name === test.subject)
    );
  };
  const isBesideInput = ({ node: { parent } }: Use): boolean => {
    const both = parent.parent;
    if (!isNegation(parent) || !isGuard(both)) return false;
    const condition = both.left === parent ? both.right : both.left;
    return isAboutInput(condition) && !holdsForGoodInput(condition);
  };
  const uses = summary.usesOfParameter(position);
  return uses.length > 0 && uses.every(isBesideInput);
}
