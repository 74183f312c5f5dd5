// Names, and lists of names, that the code puts together from constants. The constants may be another file's, so a
// formula is kept as data, and worked out once they are known.
import { type Declaration, isValue, type Place } from "./declarations.js";

export type Formula =
  | { kind: "value"; value: string | number }
  | { kind: "list"; items: Formula[] }
  /** A loop's variable, or a helper's parameter. */
  | { kind: "variable"; name: string }
  | { kind: "declared"; declaration: Declaration }
  | { kind: "keys"; of?: Place }
  /** `a + b`, `${a}b` */
  | { kind: "sum"; parts: Formula[] }
  /** `a.slice(1)`. `a[0]` is `at`. */
  | { kind: "method"; name: string; receiver: Formula; args: Formula[] }
  | { kind: "map"; list: Formula; variable: string; body: Formula };

export type Value = string | number | string[];
export type Variables = ReadonlyMap<string, Value | undefined>;

/** What the constants in a formula are, as far as the caller can see. */
export interface Constants {
  formulaOf(declaration: Declaration): Formula | undefined;
  keysOf(place: Place | undefined): string[] | undefined;
}

/** A formula may name itself, or double with each step. One that costs more steps and names than this has no value. */
const BUDGET = 20_000;
const DEEPEST = 48;
const LONGEST_TEXT = 10_000;

type Method = (receiver: string, ...args: Value[]) => Value | undefined;
const numbers = (args: Value[]): number[] => args.map(Number);

const STRING_METHODS = new Map<string, Method>([
  ["at", (text, index) => text.at(Number(index))],
  ["charAt", (text, index = 0) => text.charAt(Number(index))],
  ["concat", (text, ...args) => text + args.join("")],
  ["replace", (text, from, to) => (typeof to === "string" ? text.replace(String(from), () => to) : undefined)],
  ["slice", (text, ...args) => text.slice(...numbers(args))],
  ["split", (text, separator) => (typeof separator === "string" ? text.split(separator) : undefined)],
  ["substr", (text, start, length = Infinity) => text.slice(Number(start)).slice(0, Number(length))],
  ["substring", (text, start, end = Infinity) => text.substring(Number(start), Number(end))],
  ["toLowerCase", (text) => text.toLowerCase()],
  ["toUpperCase", (text) => text.toUpperCase()],
  ["trim", (text) => text.trim()],
]);

const LIST_METHODS = new Map<string, (list: string[], ...args: Value[]) => Value | undefined>([
  ["at", (list, index) => list.at(Number(index))],
  ["concat", (list, ...args) => [...list, ...args.flat().map(String)]],
  ["slice", (list, ...args) => list.slice(...numbers(args))],
  ["sort", (list) => list],
]);

export const isFormulaMethod = (name: string): boolean => STRING_METHODS.has(name) || LIST_METHODS.has(name);

export function workOut(root: Formula, constants: Constants, given: Variables = new Map()): Value | undefined {
  let spent = 0;

  function valueOf(formula: Formula | undefined, variables: Variables, depth: number): Value | undefined {
    if (!formula || depth > DEEPEST || ++spent > BUDGET) return undefined;
    const value = compute(formula, variables, (part, inner = variables) => valueOf(part, inner, depth + 1));
    if (Array.isArray(value)) spent += value.length;
    return typeof value === "string" && value.length > LONGEST_TEXT ? undefined : value;
  }

  function compute(
    formula: Formula,
    variables: Variables,
    of: (part: Formula | undefined, inner?: Variables) => Value | undefined,
  ): Value | undefined {
    const all = (parts: Formula[]): Value[] | undefined => whole(parts.map((part) => of(part)));
    switch (formula.kind) {
      case "value":
        return formula.value;
      case "variable":
        return variables.get(formula.name);
      case "declared":
        return of(constants.formulaOf(formula.declaration));
      case "keys":
        return constants.keysOf(formula.of);
      case "list":
        return all(formula.items)?.flat().map(String);
      case "sum": {
        const parts = all(formula.parts);
        return parts?.some((part) => typeof part === "string") ? parts.join("") : undefined;
      }
      case "method": {
        const [receiver, args] = [of(formula.receiver), all(formula.args)];
        if (!args || receiver === undefined) return undefined;
        if (Array.isArray(receiver)) return LIST_METHODS.get(formula.name)?.(receiver, ...args);
        return STRING_METHODS.get(formula.name)?.(String(receiver), ...args);
      }
      case "map": {
        const list = of(formula.list);
        if (!Array.isArray(list)) return undefined;
        const items = list.map((item) => of(formula.body, new Map([...variables, [formula.variable, item]])));
        return whole(items)?.flat().map(String);
      }
    }
  }

  return valueOf(root, given, 0);
}

const whole = <T>(items: (T | undefined)[]): T[] | undefined =>
  items.includes(undefined) ? undefined : (items as T[]);

/** The formula that a variable was given, as far as its own file says. */
export function ownFormula(declaration: Declaration): Formula | undefined {
  const { constant, formula } = declaration.value;
  const value = constant?.kind === "value" ? constant.value : undefined;
  return formula ?? (typeof value === "string" || typeof value === "number" ? { kind: "value", value } : undefined);
}

/** The names of the members that the code has put on an object. Nothing if it may have others. */
export function ownKeys(place: Place | undefined): string[] | undefined {
  if (!place) return undefined;
  const { declaration, side } = place;
  const isListed = side === "instance" ? declaration.kind === "class" : ["object", "enum"].includes(declaration.kind);
  return isListed
    ? declaration[side].filter((each) => isValue(each) && !each.computed).map(({ name }) => name)
    : undefined;
}

/** The variable that holds the keys of another. */
export const keysVariable = (name: string | number): string => `keys of ${name}`;
