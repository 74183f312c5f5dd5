// A value that is put under a key may be a function, if the file calls what any object has under that key.
import { ts } from "ts-morph";
import type { NodeLists } from "../../code/lists.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { type Use, useOf } from "../../code/uses.js";
import { append } from "../../model/lists.js";
import { asAccess, plainName } from "../../syntax/nodes.js";
import { followed, takesForFunction } from "./object-uses.js";

/** `{ done: x }`, `job.done = x`, `owner.hooks[name] = x` */
export function isPutUnderCalledKey({ lists }: Summary, use: Use): boolean {
  const { parent } = use.node;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return calledKeysOf(lists).has(plainName(parent.name), false);
  if (use.role !== "stored") return false;
  const { target } = use;
  if (ts.isElementAccessExpression(target)) return calledKeysOf(lists).has(asAccess(target.expression)?.name, true);
  const access = asAccess(target);
  // The uses of the instance's own field say more than those of any object's.
  if (!access || access.holder.kind === ts.SyntaxKind.ThisKeyword) return false;
  return calledKeysOf(lists).has(access.name, false);
}

/** The `done` of `{ done: x }` and of `job.done = x`. */
export function keyStoredUnder(use: Use): string | undefined {
  const { parent } = use.node;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return plainName(parent.name);
  return use.role === "stored" ? asAccess(use.target)?.name : undefined;
}

/** What other files are told of the keys that this one calls. Those of a module, such as `path.join`, hold no callback. */
export function directlyCalledKeys({ calls }: NodeLists): Set<string> {
  const keys = new Set<string>();
  for (const { expression } of calls) {
    if (!ts.isPropertyAccessExpression(expression)) continue;
    const isIndirect = expression.name.text === "call" || expression.name.text === "apply";
    const callee = isIndirect ? expression.expression : expression;
    if (!ts.isPropertyAccessExpression(callee)) continue;
    const holder = ts.isIdentifier(callee.expression) ? bindingOf(callee.expression) : undefined;
    if (holder?.kind !== "global" && holder?.scope.kind !== "file") keys.add(callee.name.text);
  }
  return keys;
}

const byFile = new WeakMap<NodeLists, CalledKeys>();

function calledKeysOf(lists: NodeLists): CalledKeys {
  if (!byFile.has(lists)) byFile.set(lists, new CalledKeys(lists));
  return byFile.get(lists)!;
}

class CalledKeys {
  readonly #accesses = new Map<string, ts.Expression[]>();
  /** Many functions may ask about the same key. */
  readonly #answers = new Map<string, boolean>();

  constructor({ names }: NodeLists) {
    for (const name of names) {
      const { parent } = name;
      if (ts.isPropertyAccessExpression(parent) && parent.name === name)
        append(this.#accesses, parent.name.text, parent);
    }
  }

  /** With `isTable`, it is the entries under the key that count. */
  has(name: string | undefined, isTable: boolean): boolean {
    if (name === undefined) return false;
    const question = `${isTable} ${name}`;
    if (!this.#answers.has(question)) {
      const uses = (this.#accesses.get(name) ?? []).map(useOf);
      const values = isTable ? uses.flatMap(useOfEntry) : uses;
      const isCalled = values.some((use) => followed(use).some(isTable ? mayBeCalled : takesForFunction));
      this.#answers.set(question, isCalled);
    }
    return this.#answers.get(question)!;
  }
}

/** Whoever is given an entry may call it. */
const mayBeCalled = (use: Use): boolean => use.role === "returned" || takesForFunction(use);

const useOfEntry = (use: Use): Use[] => (use.role === "member" && use.name === undefined ? [useOf(use.access)] : []);
