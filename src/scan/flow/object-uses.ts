// The uses of an object that is given as an argument, under each name that the function keeps it by.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { holds, type NodeLists } from "../../code/lists.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn, scopeOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Access, isCopied, type Use, type UseAs, useOf, usesOf, withParentheses } from "../../code/uses.js";
import { append } from "../../model/lists.js";
import { asAccess, isFallback, isGuard } from "../../syntax/nodes.js";

export interface ObjectUses {
  /** Of the argument itself, also after `var settings = options || {}`. */
  own: Use[];
  /** Of `{ ...defaults, ...options }` and the like. */
  ofCopies: Use[];
}

export function objectUsesOf(summary: Summary, position: number): ObjectUses {
  const found: ObjectUses = { own: [], ofCopies: [] };
  const seen = new Set([summary.parameters[position]]);
  const follow = (use: Use, into: Use[]): void => {
    const alias = aliasMadeBy(summary, use);
    if (alias && !seen.has(alias)) {
      seen.add(alias);
      for (const each of usesOf(alias)) follow(each, into);
      return;
    }
    into.push(use);
    if (use.role === "defaulted") follow(useOf(use.whole), into);
    else if (isCopied(use)) follow(useOf(copyMadeBy(use)), found.ofCopies);
  };
  for (const use of summary.usesOfParameter(position)) follow(use, found.own);
  return found;
}

/** A variable of the function that holds the value, and never another. */
function aliasMadeBy({ code }: Summary, use: Use): Binding | undefined {
  const variable = use.role === "stored" && ts.isIdentifier(use.target) ? bindingOf(use.target) : undefined;
  const isLocal = variable && variable.kind !== "parameter" && isDeclaredIn(variable, code);
  return isLocal && changesOf(variable).length === 1 ? variable : undefined;
}

const copyMadeBy = (use: Use): ts.Expression =>
  use.role === "argument" ? use.call : ((use as UseAs<"spread">).into as ts.ObjectLiteralExpression);

/** After `this.options = x`, the uses of `this.options`. None if other code sets that too, perhaps for another class. */
export function usesAsField(use: Use): Use[] {
  const field = use.role === "stored" ? asAccess(use.target) : undefined;
  if (field?.holder.kind !== ts.SyntaxKind.ThisKeyword) return [];
  const owner = ts.findAncestor(use.node, ts.isClassLike);
  const uses = usesOfField(use.node, field.name).filter(({ node }) => !owner || holds(owner, node));
  const setter = functionAround(use.node);
  return uses.some(({ role, node }) => role === "assigned" && functionAround(node) !== setter) ? [] : uses;
}

/** A use, or those of the variable or the field that it stores the value in. */
export function followed(use: Use): Use[] {
  if (use.role !== "stored") return [use];
  const field = asAccess(use.target);
  if (!field) return usesOf(bindingOf(use.target));
  // A field is set and passed on in the course of any work, which is no sign of another kind.
  return usesOfField(use.node, field.name).filter(({ role }) => role !== "assigned" && role !== "argument");
}

/** Some uses in a function, and those of each of its variables that may get the value: `var done = given ? callback : noop`. */
export function withLaterUses({ code }: Summary, uses: Use[]): Use[] {
  const found = [...uses];
  const seen = new Set(uses.map(({ node }) => bindingOf(node)));
  for (const use of found) {
    const choice = choiceOf(use);
    if (choice) found.push(useOf(choice));
    const variable = use.role === "stored" && ts.isIdentifier(use.target) ? bindingOf(use.target) : undefined;
    if (!variable || seen.has(variable) || !isDeclaredIn(variable, code)) continue;
    seen.add(variable);
    for (const each of usesOf(variable)) found.push(each);
  }
  return found;
}

/** `x || a`, `a || x`, `a && x`, `a ? x : b` */
function choiceOf(use: Use): ts.Expression | undefined {
  if (use.role === "defaulted") return use.whole;
  if (use.role !== "other") return undefined;
  const { parent } = withParentheses(use.node);
  return ts.isConditionalExpression(parent) || isFallback(parent) || isGuard(parent) ? parent : undefined;
}

const fieldsByFile = new WeakMap<NodeLists, Map<string, Access[]>>();

/** Of every `this.name` in the file that holds `node`. */
function usesOfField(node: ts.Node, name: string): Use[] {
  const { lists } = scopeOf(node);
  let fields = fieldsByFile.get(lists);
  if (!fields) {
    fieldsByFile.set(lists, (fields = new Map()));
    for (const use of lists.thisKeywords.map(useOf))
      if (use.role === "member" && use.name !== undefined) append(fields, use.name, use.access);
  }
  return (fields.get(name) ?? []).map(useOf);
}

/** `x()`, `x.call(…)`, `wrap(x)()`, `typeof x === "function"` */
export function takesForFunction(use: Use): boolean {
  if (use.role === "tested") return use.test.asks === "function";
  if (use.role === "member") return use.name === "call" || use.name === "apply";
  if (use.role === "argument") return use.call.arguments!.length === 1 && isCalled(useOf(use.call));
  return isCalled(use);
}

const isCalled = (use: Use): boolean => use.role === "called" && ts.isCallExpression(use.call);
