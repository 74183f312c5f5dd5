// Works out the values of enum members, which may name each other and other files' constants.
import { inferredSlot, literal } from "../../model/build-types.js";
import { type Constant, type Declaration, update } from "../../model/declarations.js";
import { becomeVariable } from "../../model/kinds.js";
import { declarationOf } from "./entities.js";
import type { Names } from "./names.js";

type Value = string | number | boolean;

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

export function evaluateEnum(names: Names, declaration: Declaration): void {
  for (const member of declaration.statics) {
    if (!member.asMember.enumerated) continue;
    const value = valueOf(names, member, new Set());
    member.readonly = true;
    update(member, { value: { constant: value === undefined ? undefined : { kind: "value", value } } });
    if (value !== undefined) {
      becomeVariable(member, inferredSlot(member.at, literal(value)));
      member.target = undefined;
    } else if (member.kind === "variable" && member.type?.origin !== "written" && declaration.type)
      member.type = declaration.type;
  }
}

function valueOf(names: Names, declaration: Declaration, seen: Set<Declaration>): Value | undefined {
  if (!declaration.value.constant || seen.has(declaration)) return undefined;
  const evaluate = (constant: Constant): Value | undefined => {
    if (constant.kind === "value") return constant.value;
    if (constant.kind === "operation") return applyOperator(constant.operator, constant.operands.map(evaluate));
    const named = declarationOf(names.find(constant.path, names.entities.sourceOf(declaration.at), "value").certain);
    return named && valueOf(names, named, new Set(seen).add(declaration));
  };
  const value = evaluate(declaration.value.constant);
  if (value !== undefined) update(declaration, { value: { constant: { kind: "value", value } } });
  return value;
}

function applyOperator(operator: string, operands: (Value | undefined)[]): Value | undefined {
  const [a, b] = operands;
  if (operator === "+" && typeof a === "string" && b !== undefined) return a + String(b);
  if (typeof a !== "number") return undefined;
  const isUnary = operands.length === 1;
  const result = isUnary
    ? operator === "~"
      ? ~a
      : ARITHMETIC.get(operator)?.(0, a)
    : typeof b === "number"
      ? ARITHMETIC.get(operator)?.(a, b)
      : undefined;
  return Number.isFinite(result) ? result : undefined;
}
