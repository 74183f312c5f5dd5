// The places where a variable gets a value, and which of them counts at a given point.
import { ts } from "ts-morph";
import { countUpTo } from "../model/lists.js";
import { withoutParentheses } from "../syntax/nodes.js";
import { holds } from "./lists.js";
import { firstValueOf } from "./origins.js";
import { type Binding, bindingOf } from "./scopes.js";
import { assignmentOf, type Use, usesOf } from "./uses.js";

export interface Change {
  code: ts.Node;
  /** Absent where the new value depends on the old one, or comes from a pattern or a loop. */
  value?: ts.Expression;
}

const CHANGES = Symbol("changes");

/** In the order in which they end. */
export function changesOf(binding: Binding & { [CHANGES]?: Change[] }): Change[] {
  return (binding[CHANGES] ??= findChanges(binding).sort((a, b) => a.code.end - b.code.end));
}

function findChanges(binding: Binding): Change[] {
  const changes: Change[] = [];
  for (const { parent } of binding.declarations) {
    if (ts.isVariableDeclaration(parent) && parent.initializer)
      changes.push({ code: parent, value: parent.initializer });
  }
  for (const use of binding.kind === "const" ? [] : usesOf(binding)) {
    const code = use.role === "changed" ? use.by : assignmentOf(use);
    if (code) changes.push({ code, value: use.role === "assigned" ? use.assignment.right : undefined });
  }
  return changes;
}

/** The items of a list that is written out, in place or as the one value of a variable. */
export function itemsListedBy(expression: ts.Expression): readonly ts.Expression[] | undefined {
  const name = bindingOf(expression);
  const list = name ? firstValueOf(name) : withoutParentheses(expression);
  if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
  return name && (changesOf(name).length > 1 || usesOf(name).some(takesItemsOut)) ? undefined : list.elements;
}

const takesItemsOut = (use: Use): boolean => use.role === "member" && ["pop", "shift", "splice"].includes(use.name!);

/** The last change of a variable that the text has before a mention of it. */
export function changeBefore(reference: ts.Node): Change | undefined {
  const binding = bindingOf(reference);
  const changes = binding ? changesOf(binding) : [];
  return changes[countUpTo(changes, reference.pos, ({ code }) => code.end) - 1];
}

/** The value of a change, if the code always makes that change on its way to `reference`. */
export function valueAt(reference: ts.Node, change: Change | undefined): ts.Expression | undefined {
  if (!change?.value) return undefined;
  const { code, value } = change;
  const statement = ts.isVariableDeclaration(code) ? code.parent.parent : code.parent;
  if (ts.isForStatement(statement)) return undefined;
  const isWhole = ts.isVariableStatement(statement) || ts.isExpressionStatement(statement);
  const isInList = isWhole && "statements" in statement.parent;
  return isInList && holds(statement.parent, reference) ? value : undefined;
}
