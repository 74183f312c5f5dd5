// The kinds of value that code tells apart, and what its tests give for each.
import { ts } from "ts-morph";
import type { ValueKind } from "../model/call-facts.js";
import { asAccess, dottedNames, plainName } from "../syntax/nodes.js";
import type { Test } from "./conditions.js";
import { pathOf } from "./origins.js";
import { isGlobal } from "./scopes.js";
import { type Use, useOf, withParentheses } from "./uses.js";

/** A value of each kind, which shows its `typeof` and its members. */
const SAMPLES: Record<ValueKind, unknown> = {
  string: "",
  number: 0,
  boolean: false,
  true: true,
  false: false,
  null: null,
  function: Object,
  array: [],
  object: {},
  RegExp: /./,
  Date: new Date(0),
};

/** By the word in `typeof x === "word"`, `isWord(x)` and `x instanceof Word`. */
const KINDS = new Map<string | undefined, ValueKind>([
  ...(["string", "number", "boolean", "function", "array", "object"] as const).map((each) => [each, each] as const),
  ["plainobject", "object"],
  ["fn", "function"],
  ["regexp", "RegExp"],
  ["date", "Date"],
]);

export const kindNamed = (word: string | undefined): ValueKind | undefined => KINDS.get(word?.toLowerCase());

export const typeOfKind = (kind: ValueKind): string => typeof SAMPLES[kind];

/** An object may have any member. */
export function mayHaveMember(kind: ValueKind, name: string): boolean {
  return kind === "object" || (kind !== "null" && name in Object(SAMPLES[kind]));
}

const KEEPING_METHODS: Partial<Record<ValueKind, string[]>> = {
  string: ["replace", "replaceAll", "slice", "substring", "toLowerCase", "toUpperCase", "trim"],
  array: ["concat", "filter", "map", "reverse", "slice", "sort"],
};

/** Whether a method of one kind of value gives that kind again. */
export const keepsKind = (kind: ValueKind | undefined, method: string): boolean =>
  kind !== undefined && KEEPING_METHODS[kind]?.includes(method) === true;

/** What the platform's converters take. */
const CONVERTED_KINDS = new Map<string | undefined, ValueKind[]>([
  ["Date", ["string", "number"]],
  ...["RegExp", "URL", "Buffer", "Buffer.from", "Number", "parseInt", "parseFloat"].map(
    (name): [string, ValueKind[]] => [name, ["string"]],
  ),
]);

/** `new Date(x)`, `parseInt(x)` */
export function kindsConvertedBy(use: Use): ValueKind[] {
  if (use.role !== "argument" || use.position > 0 || pathOf(use.call.expression)?.root.kind !== "global") return [];
  const isOnlyOne = use.call.arguments!.length === 1;
  const name = dottedNames(use.call.expression)?.join(".");
  return name === "Date" && !isOnlyOne ? [] : (CONVERTED_KINDS.get(name) ?? []);
}

const LITERAL_KINDS = new Map<ts.SyntaxKind | undefined, ValueKind>([
  [ts.SyntaxKind.TrueKeyword, "true"],
  [ts.SyntaxKind.FalseKeyword, "false"],
]);

/** `x !== false`, `x === true` */
export const isFlagTest = ({ asks, other }: Test): boolean => asks === "value" && LITERAL_KINDS.has(other?.kind);

/** The kind that a test singles out. */
export function kindAskedBy(test: Test): ValueKind | undefined {
  const { asks, other, ifAbsent, ifNull } = test;
  if (asks === "null" || (asks === "absence" && ifNull === ifAbsent)) return "null";
  if (asks === "value") return LITERAL_KINDS.get(other?.kind);
  if (asks === "function") return "function";
  if (asks === "kind") return kindNamed(wordOfTypeOf(test) ?? wordOfHelper(test));
  const name = asks === "instance" ? plainName(other) : undefined;
  const kind = name !== undefined && isGlobal(other!, name) ? kindNamed(name) : undefined;
  // No primitive is an instance of its class.
  return kind && typeOfKind(kind) === "object" ? kind : undefined;
}

function wordOfTypeOf({ subject }: Test): string | undefined {
  const { parent } = withParentheses(subject);
  const comparison = ts.isTypeOfExpression(parent) && withParentheses(parent).parent;
  if (!comparison || !ts.isBinaryExpression(comparison)) return undefined;
  return [comparison.left, comparison.right].find(ts.isStringLiteralLike)?.text;
}

function wordOfHelper({ subject }: Test): string | undefined {
  const { parent } = withParentheses(subject);
  if (!ts.isCallExpression(parent)) return undefined;
  return (asAccess(parent.expression)?.name ?? plainName(parent.expression))?.replace(/^is/, "");
}

/** What a test gives for a value of one kind, if that can be told. */
export function answerForKind(test: Test, kind: ValueKind): boolean | undefined {
  if (kind === "null") return wordOfTypeOf(test) === "object" ? !test.ifAbsent : test.ifNull;
  if (test.asks === "absence") return test.ifGiven;
  const fits = fitsTest(test, kind);
  // Each of these tests is false for `undefined`, unless it is negated.
  return fits === undefined ? undefined : fits !== test.ifAbsent;
}

/** `x ?? 1`, `x ??= 1`, `defaultValue(x, 1)` */
function keepsFalse(subject: ts.Expression): boolean {
  const use = useOf(subject);
  const operator =
    use.role === "defaulted" && ts.isBinaryExpression(use.whole) ? use.whole.operatorToken.kind : undefined;
  return (
    use.role === "defaulted" && operator !== ts.SyntaxKind.BarBarToken && operator !== ts.SyntaxKind.BarBarEqualsToken
  );
}

function fitsTest(test: Test, kind: ValueKind): boolean | undefined {
  const type = typeOfKind(kind);
  const isPrimitive = type !== "object" && type !== "function";
  if (test.asks === "truth" && keepsFalse(test.subject)) return true;
  if (test.asks === "truth") return kind === "boolean" ? undefined : kind !== "false";
  const word = wordOfTypeOf(test);
  if (word !== undefined) return word === type;
  const asked = kindAskedBy(test);
  if (asked === kind || (asked === "boolean" && type === "boolean")) return true;
  if (asked === "object") return isPrimitive ? false : undefined;
  if (asked) return kind === "boolean" && typeOfKind(asked) === "boolean" ? undefined : false;
  const asksForClass = test.asks === "instance" || wordOfHelper(test) === "Buffer";
  return asksForClass && kind !== "object" ? false : undefined;
}
