// Keeps a type within the limit on nesting, so that every later stage may recurse over it.
import { LIMITS } from "../model/limits.js";
import { BRACKETS, CLOSERS, tokensOf } from "./tokens.js";

/** Whether the brackets of a type's text are nested past the limit. No parser needs to see such a text. */
export function hasTooManyBrackets(text: string): boolean {
  if (text.length <= LIMITS.typeNesting) return false;
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (BRACKETS.has(token.text)) depth++;
    else if (CLOSERS.has(token.text) && depth > 0) depth--;
    if (depth > LIMITS.typeNesting) return true;
  }
  return false;
}

/** Whether a tree is nested past the limit, as `T[][]…` and `() => () => …` can be without nested brackets. */
export function isTooDeep(tree: object): boolean {
  const pending: [object, number][] = [[tree, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    const isLevel = "kind" in node && !SAME_LEVEL.has(node.kind);
    if (isLevel && depth > LIMITS.typeNesting) return true;
    for (const child of Object.values(node))
      if (typeof child === "object" && child) pending.push([child, isLevel ? depth + 1 : depth]);
  }
  return false;
}

/** Kinds that add no level, since they cannot nest without a bracket or another kind between them. */
const SAME_LEVEL = new Set<unknown>([
  "union",
  "intersection",
  "property",
  "method",
  "get",
  "set",
  "call",
  "construct",
  "index",
]);
