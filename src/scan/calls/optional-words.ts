// `@param {number} id (optional) …`: an author may say in words what brackets would say.
import { memberNameOf } from "../../code/own-calls.js";
import type { Subject } from "./subject.js";

/** A description that opens with "(optional)", "Optional." or "optional callback", or that has "(optional)" in it. */
const OPTIONAL = /^(?:- )?[*_]*optional(?!-?[a-z])|[([]optional[)\],;]/i;

/** `.equal(actual, expected, [message])` and `enable(list [, quiet]) -> Boolean`, each alone on its line. */
const USAGE = /^[# ]*(?:[\w$.#]*[.#])?([\w$]+)\(([\w$/|, [\]]*\])\)(?: *->.*)?$/gm;

/** Whether the comment calls the parameter at `position` optional. */
export function isCalledOptional({ summary, signature: { doc, parameters } }: Subject, position: number): boolean {
  if (!doc) return false;
  const start = `${parameters[position]!.name} `;
  const tag = doc.tags.find(({ name, text }) => name === "param" && text.startsWith(start));
  if (tag && OPTIONAL.test(tag.text.slice(start.length))) return true;
  if (!doc.text.includes("])")) return false;
  return [...doc.text.matchAll(USAGE)].some(({ 1: name, 2: list, index }) => {
    // A function may have several names, but the line that opens its comment is about itself.
    const isOwn = (index === 0 || name === memberNameOf(summary.code)) && countNames(list!) === parameters.length;
    return isOwn && countNames(list!.slice(0, list!.indexOf("["))) <= position;
  });
}

const countNames = (list: string): number => list.match(/[\w$/|]+/g)?.length ?? 0;
