// The type of a field that no comment types, from the values that the code gives it.
import { ts } from "ts-morph";
import { functionNamedBy } from "../../code/origins.js";
import { bindingOf } from "../../code/scopes.js";
import { isUndefined, summaryOf } from "../../code/summary.js";
import { type Use, useOf } from "../../code/uses.js";
import { findTag } from "../../doclet/index.js";
import {
  anySignature,
  anyType,
  holeSlot,
  inferredSlot,
  isKeyword,
  keyword,
  tableOf,
  unionOf,
  unwrittenSlot,
} from "../../model/build-types.js";
import type { Declaration } from "../../model/declarations.js";
import type { Range } from "../../model/source.js";
import type { Slot, TypeNode } from "../../model/types.js";
import {
  calleeName,
  type FunctionCode,
  isEmptyLiteral,
  isFunctionValue,
  isNullish,
  plainName,
} from "../../syntax/nodes.js";
import type { FileScan } from "../state/file-scan.js";
import { plainType } from "../tags/literals.js";
import type { MemberSite } from "./member-sites.js";

type ValueSite = MemberSite & { value: ts.Expression };

const rangesOf = (scan: FileScan, sites: ValueSite[]): Range[] => sites.map(({ value }) => scan.range(value));

export function typeOfField(scan: FileScan, owner: Declaration, member: Declaration, sites: MemberSite[]): Slot {
  const { at } = member;
  const given = sites.filter((each): each is ValueSite => each.value !== undefined);
  const initial = given.filter(({ inConstructor }) => inConstructor);
  const start = initial.length === 1 && initial[0]!.isCertain ? initial[0]!.value : undefined;
  const plain = start && typeOfStart(scan, member, start, given);
  if (plain) return plain;
  if (given.every(({ value }) => isNullish(value))) return unwrittenSlot(at);
  // The compiler does not follow the constructor into the methods that it calls.
  const isSetUp = initial.length === 0 && given.some((each) => each.isSetUp);
  if (!isSetUp && owner.asClass.form === "modern" && given.every(({ isDirect }) => isDirect)) {
    const { key, value } = given[0]!;
    return holeSlot(at, { kind: "symbol", offset: key.getStart(scan.source), extent: scan.range(value) });
  }
  // As TypeScript does: the constructor decides, unless all it gives is null.
  const deciding = initial.some(({ value }) => !isNullish(value)) ? initial : given;
  const orUndefined = initial.length < 2 && !start && !isSetUp;
  return holeSlot(at, {
    kind: "values",
    ranges: rangesOf(scan, deciding),
    orUndefined,
    needsAll: isSetUp && owner.asClass.form === "modern",
  });
}

/** `this.timer = 0` and later `this.timer = null`: a field that starts as a primitive takes the other literals too. */
export function addLaterLiterals({ type: slot, readonly }: Declaration, sites: MemberSite[]): void {
  if (slot?.origin !== "inferred" || slot.hole || readonly || !isKeyword(slot, "string", "number", "boolean")) return;
  const types = sites.flatMap(({ value }) => (value && primitiveOf(value)) ?? []);
  slot.type = unionOf([slot.type, ...types]);
}

function primitiveOf(value: ts.Expression): TypeNode | undefined {
  if (isNullish(value)) return keyword(isUndefined(value) ? "undefined" : "null");
  const type = plainType(value, false);
  return type?.kind === "keyword" ? type : undefined;
}

/** The type of a field whose one value in the constructor is a literal. */
function typeOfStart(scan: FileScan, { at, name }: Declaration, start: ts.Node, given: ValueSite[]): Slot | undefined {
  if (isEmptyLiteral(start)) return inferredSlot(at, tableOf(anyType()));
  const type = plainType(start, false);
  const others = given.filter(({ value }) => value !== start && !isNullish(value));
  if (type?.kind === "keyword" && !name.startsWith("_") && others.some(({ value }) => isOtherKind(value)))
    return holeSlot(at, { kind: "values", ranges: rangesOf(scan, given), needsAll: true });
  if (others.length > 0 && isPlaceholderFunction(start))
    return inferredSlot(at, { kind: "function", signature: anySignature() });
  if (type?.kind !== "array") return type && inferredSlot(at, type);
  // `[]` says nothing of its elements, but another list that the field is given may.
  const lists = given.filter(({ value }) => !plainType(value, false) && !isNullish(value));
  // A private field is not worth the question.
  if (lists.length === 0 || name.startsWith("_")) return inferredSlot(at, type);
  return { ...holeSlot(at, { kind: "values", ranges: rangesOf(scan, lists), refines: true }), type };
}

const TIMERS = new Set<string | undefined>(["setTimeout", "setInterval", "setImmediate"]);

/** `this.timer = false`, where that stands for "none", and later `this.timer = setTimeout(…)`. */
function isOtherKind(value: ts.Expression): boolean {
  if (ts.isCallExpression(value)) {
    const callee = calleeName(value);
    return TIMERS.has(callee) || /^Buffer\.(from|alloc|concat)/.test(callee ?? "");
  }
  const isObject = ts.isNewExpression(value) || ts.isObjectLiteralExpression(value);
  return isObject || ts.isArrayLiteralExpression(value) || isFunctionValue(value);
}

/** `this.onDone = noop` says nothing of the function that takes its place. */
export function isPlaceholderFunction(start: ts.Node): boolean {
  const code = isFunctionValue(start) ? start : functionNamedBy(bindingOf(start));
  return code !== undefined && code.parameters.length === 0 && summaryOf(code).isStub;
}

/** `this.state = { error: null }`, and then `this.state.error = …` */
export function addLaterKeys({ type: slot }: Declaration, sites: MemberSite[]): void {
  const start = sites.find(({ within, value }) => within === undefined && value)?.value;
  if (!slot?.hole || slot.hole.flow || !start || !ts.isObjectLiteralExpression(start)) return;
  const listed = new Set(start.properties.map(({ name }) => plainName(name)));
  const isHidden = ({ name, docs }: MemberSite): boolean =>
    name.startsWith("_") || docs.some((doclet) => findTag(doclet, "private", "ignore", "internal"));
  const writes = sites.filter((site) => site.within !== undefined && site.value && !isHidden(site));
  const isCertain = (name: string): boolean =>
    listed.has(name) || writes.some((each) => each.name === name && each.inConstructor && each.isCertain);
  slot.hole.addedKeys = writes.map(({ name }) => ({ name, isConditional: !isCertain(name) }));
}

/** `this.name.push(…)` */
interface Push {
  name: string;
  values: readonly ts.Expression[];
}

/** A `[]` that the constructor fills is a list of all that is put into it. Any other may be the consumer's to fill. */
export function typeFilledLists(
  scan: FileScan,
  { instance }: Declaration,
  constructor: FunctionCode,
  methods: FunctionCode[],
): void {
  const first = pushesIn(constructor);
  if (first.length === 0) return;
  const all = [...first, ...methods.flatMap(pushesIn)];
  for (const name of new Set(first.map((each) => each.name))) {
    const slot = scan.members.value(instance, name)?.type;
    const values = all.flatMap((each) => (each.name === name ? each.values : []));
    if (!slot || !isOpenList(slot) || values.some(ts.isSpreadElement)) continue;
    slot.hole = { kind: "values", ranges: values.map((each) => scan.range(each)), refines: true, heldIn: "list" };
  }
}

const isOpenList = ({ origin, type, hole }: Slot): boolean =>
  origin === "inferred" && !hole && type.kind === "array" && isKeyword(type.element, "any");

const pushesIn = (code: FunctionCode): Push[] => summaryOf(code).thisUses.flatMap((use) => asPush(use) ?? []);

function asPush(field: Use): Push | undefined {
  if (field.role !== "member" || field.name === undefined) return undefined;
  const method = useOf(field.access);
  if (method.role !== "member" || (method.name !== "push" && method.name !== "unshift")) return undefined;
  const use = useOf(method.access);
  return use.role === "called" ? { name: field.name, values: use.call.arguments ?? [] } : undefined;
}
