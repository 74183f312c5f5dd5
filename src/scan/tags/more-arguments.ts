// Code that takes more arguments than its tags name.
import { ts } from "ts-morph";
import { within } from "../../code/lists.js";
import { isLoopedOver, isPassedAsThis, type Use, usesOf } from "../../code/uses.js";
import type { Summary } from "../../code/summary.js";
import { anyType, arrayOf, bare, simpleName, unionMembers, unionOf, unwrittenSlot } from "../../model/build-types.js";
import { uniqueName } from "../../model/names.js";
import type { Parameter, Slot, TypeNode } from "../../model/types.js";
import { asAccess, calleeName, plainName } from "../../syntax/nodes.js";

/** Adds a rest parameter, or makes one of the last, if the code reads `arguments` beyond `parameters`. */
export function addMoreArguments(parameters: Parameter[], summary: Summary): void {
  const last = parameters.at(-1);
  const starts = usesOf(summary.argumentsObject).flatMap((use) => startOfList(use) ?? []);
  if (!last || last.rest || last.type.kind !== "slot" || starts.length === 0) return;
  const start = Math.min(...starts);
  const isInList = start < parameters.length;
  // Such code sorts out the arguments that the tags name: `var callback = slice.call(arguments).pop()`.
  if (isInList && (isCallback(last.type) || parameters.slice(start, -1).some(({ optional }) => optional))) return;

  const list = bare(last.type);
  const standsForAll = start === parameters.length - 1 && summary.parameters.length <= start;
  if (standsForAll && list.kind === "array") {
    const type = takesLists(summary) ? arrayOf(unionOf([list.element, list])) : list;
    Object.assign(last, { type: { ...last.type, type }, optional: false, rest: true });
    return;
  }
  const name = uniqueName("args", (each) => parameters.some((other) => other.name === each));
  const isLikeLast = start === parameters.length - 1;
  parameters.push({ name, type: listLike(last.type, isLikeLast), rest: true });
}

function listLike(item: Slot, isLike: boolean): Slot {
  if (!isLike || item.origin !== "written") return unwrittenSlot(item.at, arrayOf(anyType()));
  return { ...item, type: arrayOf(structuredClone(item.type)), problems: undefined, ifLost: undefined };
}

/** Where the list starts that a use makes of `arguments`: `slice.call(arguments, 1)`, `[...arguments]`, `arguments[i]`. */
function startOfList(use: Use): number | undefined {
  if (use.role === "spread") return ts.isArrayLiteralExpression(use.into) ? 0 : undefined;
  if (use.role !== "argument") return isLoopedOver(use) ? 0 : undefined;
  const { call } = use;
  if (calleeName(call) === "Array.from") return 0;
  const method = isPassedAsThis(use) ? asAccess(call.expression)!.holder : call.expression;
  if ((asAccess(method)?.name ?? plainName(method)) !== "slice") return undefined;
  const [, from, to] = call.arguments!;
  if (to) return undefined;
  return from && ts.isNumericLiteral(from) ? Number(from.text) : 0;
}

function isCallback(type: TypeNode): boolean {
  return unionMembers(type).some(
    (each) => each.kind === "function" || /^function$|callback$/i.test(simpleName(each) ?? ""),
  );
}

const FLATTENING_NAMES = new Set<string | undefined>(["isArray", "Array", "flat", "flatten", "concat"]);

/** Whether an argument may be a list itself. */
function takesLists({ code, lists }: Summary): boolean {
  return within(lists.names, code).some((name) => {
    const isHolder = asAccess(name.parent)?.holder === name;
    return !isHolder && FLATTENING_NAMES.has(plainName(name));
  });
}
