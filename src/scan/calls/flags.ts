// `if (unknown.length && !ignoresUnknown) throw …`: a flag that only decides whether bad input is an error.
import { ts } from "ts-morph";
import { holds, within } from "../../code/lists.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Use } from "../../code/uses.js";
import { isGuard, isNegation } from "../../syntax/nodes.js";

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
  const isBesideInput = ({ node: { parent } }: Use): boolean => {
    const both = parent.parent;
    return isNegation(parent) && isGuard(both) && isAboutInput(both.left === parent ? both.right : both.left);
  };
  const uses = summary.usesOfParameter(position);
  return uses.length > 0 && uses.every(isBesideInput);
}
