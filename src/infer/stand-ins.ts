// Calls in a copy whose result the compiler would lose, led to functions that give it.
import { hasNamesake } from "../link/index.js";
import type { Project, Source } from "../model/project.js";
import type { Edits } from "./edits.js";

/**
 * `$never` adds nothing to a union. `$or` gives its first argument's type, unless that is `any`. Only `any` fits the
 * first overload, and the last argument keeps the compiler from trying the second by its stricter rules first.
 */
const DECLARATIONS = `
/** @type {any} */ var $any;
/** @type {(...args: any[]) => never} */ var $never;
/** @type {{ <T>(value: { $any: 0 }, otherwise: T, last: 0): T; <T>(value: T, otherwise: unknown, last: 0): T }} */ var $or;`;

export function useStandIns({ module, text, isClassic }: Source, project: Project, edits: Edits): void {
  if (!isClassic) return;
  const recursions = module.outline.functions.flatMap((each) => each.recursions ?? []);
  for (const { isReturned, ...callee } of recursions) edits.replace(callee, isReturned ? " $never" : " $any");
  const calls = module.outline.knownCalls.filter(({ method }) => method === undefined || !hasNamesake(project, method));
  for (const call of calls) {
    const value = `/** @type {${call.result}} */ ($any)`;
    if (call.overrules) edits.wrap(call, " $or((", `, $any), ${value}, $any)`);
    else edits.wrap(call, " $or(", `, ${value}, $any)`);
  }
  if (recursions.length + calls.length > 0) edits.wrap({ start: text.length, end: text.length }, DECLARATIONS, "");
}
