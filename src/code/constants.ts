// The one evaluator of constants. It serves keys, loops and enums, within a file and across the project.
import { type Declaration, isValue, type Place } from "../model/declarations.js";
import { type Formula, isConstant, type ItemTest, type MemberFilter, type Scalar } from "../model/formula.js";
import { isOpen } from "../model/homes.js";

export type Value = Scalar | string[];

/** What the names in a formula are, as far as the caller can see. */
export interface Constants {
  formulaOf(declaration: Declaration): Formula | undefined;
  keysOf(place: Place | undefined, only?: "functions"): string[] | undefined;
}

/** The values that one turn of a loop, or one call of a helper, gives to a formula. */
export interface Inputs {
  items?: ReadonlyMap<number, Value>;
  args?: { value?: Value; keys?: string[] }[];
}

/** The constants of the file that is being scanned. */
export const OWN_CONSTANTS: Constants = { formulaOf: ({ value }) => value.formula, keysOf: ownKeys };

/** The names of the members that the code has put on an object. Nothing if it may have others. */
export function ownKeys(place: Place | undefined, only?: "functions"): string[] | undefined {
  if (!place) return undefined;
  const { declaration, side } = place;
  const isListed = side === "instance" ? declaration.kind === "class" : ["object", "enum"].includes(declaration.kind);
  if (!isListed || isOpen(place)) return undefined;
  // What a constructor sets is no key of its prototype.
  const isField = ({ asMember }: Declaration): boolean => asMember.assigned === true || asMember.isProperty === true;
  const isKey = (each: Declaration): boolean =>
    isValue(each) && !each.computed && !(side === "instance" && isField(each));
  const keys = declaration[side].filter((each) => isKey(each) && isTakenBy({ only }, each, declaration, OWN_CONSTANTS));
  return keys.map(({ name }) => name);
}

/** A formula may name itself, or double with each step. One that costs more steps and names than this has no value. */
const BUDGET = 20_000;
const DEEPEST = 400;
const LONGEST_TEXT = 10_000;

export function workOut(formula: Formula | undefined, constants: Constants, inputs: Inputs = {}): Value | undefined {
  return new Evaluator(constants, true).valueOf(formula, inputs);
}

/** A value that is sure enough to be a type. A list only collects names, and code may change it, so none is used. */
export function workOutScalar(formula: Formula | undefined, constants: Constants): Scalar | undefined {
  return new Evaluator(constants, false).valueOf(formula, {}) as Scalar | undefined;
}

/** Whether a copy takes this member of `source`. */
export function isTakenBy(
  filter: MemberFilter | undefined,
  member: Declaration,
  source: Declaration | undefined,
  constants: Constants,
): boolean {
  if (!filter) return true;
  const { assigned, isProperty, isInClassBody } = member.asMember;
  const isField = assigned === true || isProperty === true;
  const isData = member.kind === "object" || isConstant(member);
  if (filter.only === "fields" && !isField) return false;
  if (filter.only === "functions" && isData && member.kind !== "alias") return false;
  if (filter.only === "enumerable" && source?.asClass.form === "modern" && (isInClassBody || isField)) return false;
  return passes(member.name, filter.names, constants);
}

/** Whether a name passes a loop's conditions. One that cannot be decided is taken to let it pass. */
function passes(name: string, test: ItemTest | undefined, constants: Constants): boolean {
  if (!test) return true;
  const inputs = { items: new Map([[test.loop, name]]) };
  return test.conditions.every((condition) => workOut(condition, constants, inputs) ?? true);
}

class Evaluator {
  #spent = 0;
  #depth = 0;

  constructor(
    readonly constants: Constants,
    readonly takesLists: boolean,
  ) {}

  valueOf(formula: Formula | undefined, inputs: Inputs): Value | undefined {
    this.#spent++;
    if (!formula || this.#depth > DEEPEST || this.#spent > BUDGET) return undefined;
    this.#depth++;
    const value = this.#compute(formula, inputs);
    this.#depth--;
    if (Array.isArray(value)) {
      this.#spent += value.length;
      return this.takesLists ? value : undefined;
    }
    const isMadeTooLong = formula.kind !== "value" && typeof value === "string" && value.length > LONGEST_TEXT;
    return isMadeTooLong ? undefined : value;
  }

  #compute(formula: Formula, inputs: Inputs): Value | undefined {
    switch (formula.kind) {
      case "value":
        return formula.value;
      case "item":
        return inputs.items?.get(formula.loop);
      case "argument":
        return inputs.args?.[formula.position]?.value;
      case "keys of argument":
        return inputs.args?.[formula.position]?.keys;
      case "declared":
        return this.valueOf(this.constants.formulaOf(formula.declaration), {});
      case "keys":
        return this.constants.keysOf(formula.of, formula.only);
      case "list":
        return this.#all(formula.items, inputs)?.flat().map(String);
      case "operation":
        return applyOperator(formula.operator, this.#all(formula.operands, inputs));
      case "method":
        return applyMethod(formula.name, this.#all([formula.receiver, ...formula.args], inputs));
      case "map":
        return this.#map(formula, inputs);
      case "filter":
        return this.#filter(formula, inputs);
    }
  }

  #all(formulas: Formula[], inputs: Inputs): Value[] | undefined {
    return whole(formulas.map((each) => this.valueOf(each, inputs)));
  }

  #filter(formula: Formula & { kind: "filter" }, inputs: Inputs): string[] | undefined {
    const items = this.valueOf(formula.list, inputs);
    if (!Array.isArray(items)) return undefined;
    const kept: string[] = [];
    for (const item of items) {
      const turn = { ...inputs, items: new Map(inputs.items).set(formula.loop, item) };
      const answers = formula.conditions.map((condition) => this.valueOf(condition, turn));
      if (!answers.every((answer) => answer ?? true)) continue;
      if (answers.includes(undefined) && !formula.keepsUndecided) return undefined;
      kept.push(item);
    }
    return kept;
  }

  #map({ list, loop, body }: Formula & { kind: "map" }, inputs: Inputs): string[] | undefined {
    const items = this.valueOf(list, inputs);
    if (!Array.isArray(items)) return undefined;
    const values = items.map((item) => this.valueOf(body, { ...inputs, items: new Map(inputs.items).set(loop, item) }));
    return whole(values)?.flat().map(String);
  }
}

const whole = <T>(items: (T | undefined)[]): T[] | undefined =>
  items.includes(undefined) ? undefined : (items as T[]);

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["%", (a, b) => a % b],
  ["**", (a, b) => a ** b],
  ["<<", (a, b) => a << b],
  [">>", (a, b) => a >> b],
  [">>>", (a, b) => a >>> b],
  ["&", (a, b) => a & b],
  ["|", (a, b) => a | b],
  ["^", (a, b) => a ^ b],
]);

const LOGIC = new Map<string, (a: Value, b: Value) => Value>([
  ["===", (a, b) => a === b],
  ["==", (a, b) => String(a) === String(b)],
  ["!==", (a, b) => a !== b],
  ["!=", (a, b) => String(a) !== String(b)],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
  ["&&", (a, b) => a && b],
  ["||", (a, b) => a || b],
]);

function applyOperator(operator: string, operands: Value[] | undefined): Value | undefined {
  if (!operands) return undefined;
  const [first, ...others] = operands;
  if (operator === "!") return !first;
  if (others.length === 0)
    return operator === "~" ? applyBinary("^", first, -1) : applyBinary(operator, 0, first, true);
  let result = first;
  for (const other of others) result = applyBinary(operator, result, other);
  return result;
}

function applyBinary(operator: string, a: Value | undefined, b: Value | undefined, isSign = false): Value | undefined {
  if (a === undefined || b === undefined) return undefined;
  const decide = LOGIC.get(operator);
  if (decide) return decide(a, b);
  const joinsText = operator === "+" && !isSign && (typeof a === "string" || typeof b === "string");
  if (joinsText) return String(a) + String(b);
  const result = typeof a === "number" && typeof b === "number" ? ARITHMETIC.get(operator)?.(a, b) : undefined;
  return Number.isFinite(result) ? result : undefined;
}

const numbers = (args: Value[]): number[] => args.map(Number);

/** The method that stands for `...value` and `Array.from(value)`. */
export const ITERATE = "[Symbol.iterator]";

/** A replacement with `$&` or its like could make a text of any length. */
const isPlainText = (value: Value | undefined): value is string => typeof value === "string" && !/\$[&`']/.test(value);

function split(text: string, separator?: Value, limit?: Value): string[] | undefined {
  if (typeof separator !== "string") return undefined;
  return text.split(separator, limit === undefined ? undefined : Number(limit));
}

const STRING_METHODS = new Map<string, (receiver: string, ...args: Value[]) => Value | undefined>([
  [ITERATE, (text) => [...text]],
  ["at", (text, index) => text.at(Number(index))],
  ["charAt", (text, index = 0) => text.charAt(Number(index))],
  ["concat", (text, ...args) => text + args.join("")],
  ["replace", (text, from, to) => (isPlainText(to) ? text.replace(String(from), to) : undefined)],
  ["endsWith", (text, part) => text.endsWith(String(part))],
  ["includes", (text, part) => text.includes(String(part))],
  ["indexOf", (text, part) => text.indexOf(String(part))],
  ["startsWith", (text, part) => text.startsWith(String(part))],
  ["slice", (text, ...args) => text.slice(...numbers(args))],
  ["split", split],
  ["substr", (text, start, length = Infinity) => text.slice(Number(start)).slice(0, Number(length))],
  ["substring", (text, start, end = Infinity) => text.substring(Number(start), Number(end))],
  ["toLowerCase", (text) => text.toLowerCase()],
  ["toUpperCase", (text) => text.toUpperCase()],
  ["trim", (text) => text.trim()],
]);

const LIST_METHODS = new Map<string, (list: string[], ...args: Value[]) => Value | undefined>([
  [ITERATE, (list) => list],
  ["at", (list, index) => list.at(Number(index))],
  ["concat", (list, ...args) => [...list, ...args.flat().map(String)]],
  ["has", (list, item) => list.includes(String(item))],
  ["includes", (list, item) => list.includes(String(item))],
  ["indexOf", (list, item) => list.indexOf(String(item))],
  ["slice", (list, ...args) => list.slice(...numbers(args))],
  ["sort", (list) => list.toSorted()],
]);

export const isFormulaMethod = (name: string): boolean => STRING_METHODS.has(name) || LIST_METHODS.has(name);

function applyMethod(name: string, operands: Value[] | undefined): Value | undefined {
  if (!operands) return undefined;
  const [receiver, ...args] = operands;
  if (Array.isArray(receiver)) return LIST_METHODS.get(name)?.(receiver, ...args);
  return STRING_METHODS.get(name)?.(String(receiver), ...args);
}
