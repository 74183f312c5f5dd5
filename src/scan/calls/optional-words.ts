// `@param {number} id (optional) …`: an author may say in words what brackets would say.
import { memberNameOf } from "../../code/own-calls.js";
import { simpleName, unionMembers } from "../../model/build-types.js";
import type { Parameter } from "../../model/types.js";
import type { Subject } from "./subject.js";

/** A description that opens with "(optional)", "Optional." or "optional callback", or that has "(optional)" in it. */
const OPTIONAL = /^(?:- )?[*_]*optional(?!-?[a-z])|[([]optional[)\],;]/i;

/** "Optional dependencies to install", where the word goes on into a phrase. */
const AS_ADJECTIVE = /^(?:- )?optional [a-z]/i;

/** `.equal(actual, expected, [message])` and `enable(list [, quiet]) -> Boolean`, each alone on its line. */
const USAGE = /^[# ]*(?:[\w$.#]*[.#])?([\w$]+)\(([\w$/|, [\]]*\])\)(?: *->.*)?$/gm;

/** Whether the comment calls the parameter at `position` optional. */
export function isCalledOptional({ summary, signature: { doc, parameters } }: Subject, position: number): boolean {
  if (!doc) return false;
  const start = `${parameters[position]!.name} `;
  const tag = doc.tags.find(({ name, text }) => name === "param" && text.startsWith(start));
  if (tag && opensAsOptional(tag.text.slice(start.length), parameters[position]!)) return true;
  if (!doc.text.includes("])")) return false;
  return [...doc.text.matchAll(USAGE)].some(({ 1: name, 2: list, index }) => {
    // A function may have several names, but the line that opens its comment is about itself.
    const isOwn = (index === 0 || name === memberNameOf(summary.code)) && countNames(list!) === parameters.length;
    return isOwn && countNames(list!.slice(0, list!.indexOf("["))) <= position;
  });
}

/** As an adjective, the word may describe the items of a list, or repeat the parameter's name. */
function opensAsOptional(description: string, { name, type }: Parameter): boolean {
  if (!OPTIONAL.test(description)) return false;
  const isList = unionMembers(type).every((each) => each.kind === "array" || simpleName(each) === "Array");
  return !(AS_ADJECTIVE.test(description) && (isList || /optional/i.test(name)));
}

const countNames = (list: string): number => list.match(/[\w$/|]+/g)?.length ?? 0;
