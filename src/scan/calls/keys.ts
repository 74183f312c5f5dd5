// The keys of an object parameter that the code does not need: it gives them a default, or asks for them first.
import { ts } from "ts-morph";
import { mayRefuse } from "../../code/errors.js";
import { callsHelper } from "../../code/helpers.js";
import { firstValueOf } from "../../code/origins.js";
import { bindingOf, functionAround } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { isCopied, isOptionalUse, type Use, useOf, withParentheses } from "../../code/uses.js";
import { unionMembers } from "../../model/build-types.js";
import type { CallFacts } from "../../model/call-facts.js";
import type { Parameter } from "../../model/types.js";
import { isFallback, plainName } from "../../syntax/nodes.js";
import type { Subject } from "./subject.js";

interface KeyUse {
  key: string | undefined;
  isNeeded: boolean;
}

export function unneededKeys({ summary, signature, isChecked }: Subject): Pick<CallFacts, "unneededKeys"> | undefined {
  if (isChecked || !signature.parameters.some(hasRequiredKeys)) return undefined;
  const keys = signature.parameters.map((parameter, at) =>
    hasRequiredKeys(parameter) ? findUnneededKeys(summary.usesOfParameter(at)) : [],
  );
  return keys.some(({ length }) => length > 0) ? { unneededKeys: keys } : undefined;
}

function hasRequiredKeys({ type }: Parameter): boolean {
  const members = unionMembers(type).flatMap((each) => (each.kind === "object" ? each.members : []));
  return members.some((key) => key.kind === "property" && !key.optional);
}

/** The first use of a key decides. */
function findUnneededKeys(uses: Use[]): string[] {
  const first = new Map<string, boolean>();
  for (const { key, isNeeded } of uses.flatMap(keysUsedBy)) {
    if (key !== undefined && !first.has(key)) first.set(key, isNeeded);
  }
  return [...first.keys()].filter((key) => !first.get(key));
}

function keysUsedBy(use: Use): KeyUse[] {
  // `options || {}`
  if (use.role === "defaulted" && isFallback(use.whole)) return keysUsedBy(useOf(use.whole));
  if (use.role === "member") {
    return [{ key: use.name, isNeeded: !toleratesAbsence(useOf(use.access)) || isInsistedOn(use.access) }];
  }
  if (use.role === "stored" && ts.isObjectBindingPattern(use.target)) {
    return use.target.elements.map((each) => ({
      key: plainName(each.propertyName ?? each.name),
      isNeeded: !each.initializer,
    }));
  }
  const defaults = isCopied(use) ? sourcesBefore(use.node).flatMap(keysOf) : [];
  return defaults.map((key) => ({ key, isNeeded: false }));
}

/** `a.b || 1`, `a.b ??= 1`, `if (a.b)`, `!a.b`, `typeof a.b`, `a.b === undefined`, `defined(a.b)`, `a.b?.()` */
function toleratesAbsence(use: Use): boolean {
  if (use.role !== "tested") return use.role === "defaulted" || isOptionalUse(use);
  const isByHelper = ts.isCallExpression(withParentheses(use.node).parent);
  return use.test.asks !== "value" && !(use.test.asks === "kind" && isByHelper);
}

/** Whether code stands in an assertion, or in the condition of an `if` that throws. */
function isInsistedOn(code: ts.Node): boolean {
  for (let node = code; !ts.isStatement(node) && node.parent; node = node.parent) {
    const { parent } = node;
    if (callsHelper(parent, "assert")) return true;
    if (ts.isIfStatement(parent)) return refuses(parent);
  }
  return false;
}

function refuses(choice: ts.IfStatement): boolean {
  const summary = summaryOf(functionAround(choice)!);
  const branches = [choice.thenStatement, choice.elseStatement ?? []].flat();
  const statements = branches.flatMap((each) => (ts.isBlock(each) ? each.statements : each));
  return statements.some((statement) => !ts.isIfStatement(statement) && mayRefuse(summary, statement));
}

/** What stands before `options` in `Object.assign({}, defaults, options)` and `{ size: 1, ...options }`. */
function sourcesBefore(options: ts.Node): ts.Node[] {
  const { parent } = withParentheses(options);
  const parts: readonly ts.Node[] = ts.isCallExpression(parent)
    ? parent.arguments
    : (parent.parent as ts.ObjectLiteralExpression).properties;
  return parts.filter(({ end }) => end <= options.pos);
}

/** The keys of a property, of a literal, or of the literal that a variable starts as. */
function keysOf(source: ts.Node): (string | undefined)[] {
  if (ts.isSpreadAssignment(source)) return keysOf(source.expression);
  if (ts.isObjectLiteralElement(source)) return [plainName(source.name)];
  const binding = bindingOf(source);
  const literal = binding ? firstValueOf(binding) : source;
  return literal && ts.isObjectLiteralExpression(literal) ? literal.properties.map(({ name }) => plainName(name)) : [];
}
