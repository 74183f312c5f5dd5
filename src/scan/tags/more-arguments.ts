// Code that takes more arguments than its tags name.
import { ts } from "ts-morph";
import { within } from "../../code/lists.js";
import { isLoopedOver, isPassedAsThis, type Use, useOf, usesOf } from "../../code/uses.js";
import { bindingOf } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import { anyType, arrayOf, bare, simpleName, unionMembers, unionOf, unwrittenSlot } from "../../model/build-types.js";
import { uniqueName } from "../../model/names.js";
import type { Parameter, Slot, TypeNode } from "../../model/types.js";
import { asAccess, calleeName, plainName } from "../../syntax/nodes.js";

/** More arguments than code reads one by one. */
const MOST_PLACES = 16;

/** Adds a rest parameter, or makes one of the last, if the code reads `arguments` beyond `parameters`. */
export function addMoreArguments(parameters: Parameter[], summary: Summary): void {
  const uses = usesOf(summary.argumentsObject);
  if (makeCompiledRest(parameters, uses)) return;
  const last = parameters.at(-1);
  const starts = uses.flatMap((use) => startOfList(use) ?? []);
  // Code that names no parameter, and hands all arguments on, sets no limit to them.
  if (summary.parameters.length === 0 && uses.some(isHandedOn)) starts.push(0);
  if (starts.length === 0) return addFixedPlaces(parameters, summary, uses);
  if (!last || last.rest || last.type.kind !== "slot") return;
  const start = Math.min(...starts);
  const isInList = start < parameters.length;
  // Such code sorts out the arguments that the tags name: `var callback = slice.call(arguments).pop()`.
  if (isInList && (isCallback(last.type) || parameters.slice(start, -1).some(({ optional }) => optional))) return;

  const list = bare(last.type);
  const isSliced = uses.some((use) => startOfList(use) === parameters.length - 1);
  const standsForAll = isSliced && summary.parameters.length <= start;
  if (standsForAll && list.kind === "array") {
    const type = takesLists(summary) ? arrayOf(unionOf([list.element, list])) : list;
    Object.assign(last, { type: { ...last.type, type }, optional: false, rest: true });
    return;
  }
  const name = uniqueName("args", (each) => parameters.some((other) => other.name === each));
  parameters.push({ name, type: listLike(last.type, isSliced), rest: true });
}

/** `rest[i - 1] = arguments[i]`, which Babel and TypeScript make of `(first, ...rest)`. */
function asCompiledRest(use: Use): { name?: string; start: number } | undefined {
  if (use.role !== "member" || !ts.isElementAccessExpression(use.access)) return undefined;
  const index = bindingOf(use.access.argumentExpression);
  const item = useOf(use.access);
  if (!index || item.role !== "stored" || !ts.isElementAccessExpression(item.target)) return undefined;
  const name = plainName(item.target.expression);
  const key = item.target.argumentExpression;
  if (bindingOf(key) === index) return { name, start: 0 };
  const isShifted = ts.isBinaryExpression(key) && key.operatorToken.kind === ts.SyntaxKind.MinusToken;
  if (!isShifted || bindingOf(key.left) !== index || !ts.isNumericLiteral(key.right)) return undefined;
  return { name, start: Number(key.right.text) };
}

/** A last tag with the name of such a list describes the list, or each of its items. Returns whether there is one. */
function makeCompiledRest(parameters: Parameter[], uses: Use[]): boolean {
  const last = parameters.at(-1);
  if (last?.type.kind !== "slot" || last.rest) return false;
  if (!uses.map(asCompiledRest).some((list) => list?.name === last.name && list.start === parameters.length - 1))
    return false;
  const isList = bare(last.type).kind === "array" || simpleName(last.type) === "Array";
  const type = isList ? last.type : { ...last.type, type: arrayOf(last.type.type) };
  Object.assign(last, { type, optional: false, rest: true });
  return true;
}

/** `arguments[2]` beyond the tags, as in a compiled default. */
function addFixedPlaces(parameters: Parameter[], summary: Summary, uses: Use[]): void {
  const last = parameters.at(-1);
  if (uses.length === 0 || last?.type.kind !== "slot" || last.rest) return;
  // Code that only tests an argument most likely refuses it.
  const taken = uses.filter((use) => use.role === "member" && useOf(use.access).role !== "tested");
  const places = taken.flatMap(({ node }) => summary.positionInArguments(node.parent) ?? []);
  const count = Math.min(Math.max(...places) + 1, MOST_PLACES);
  for (let at = parameters.length; at < count; at++) {
    const name = uniqueName(`arg${at}`, (each) => parameters.some((other) => other.name === each));
    parameters.push({ name, type: unwrittenSlot(last.type.at), optional: true });
  }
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

/** `other.apply(this, arguments)`, `other(...arguments)` */
function isHandedOn(use: Use): boolean {
  if (use.role === "spread") return ts.isCallExpression(use.into);
  return use.role === "argument" && use.position === 1 && asAccess(use.call.expression)?.name === "apply";
}

/** Whether code takes a rest parameter as a list of any length, and not item by item, or to hand it on. */
export function isTakenAsList(use: Use): boolean {
  if (use.role === "member") return isLoopedOver(use) || use.name === "splice" || use.name === "slice";
  if (use.role === "stored") return !ts.isArrayBindingPattern(use.target);
  return isLoopedOver(use) || use.role === "other" || (use.role === "argument" && !isHandedOn(use));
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
