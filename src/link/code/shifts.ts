// The overloads for shorter calls whose arguments the code moves to later parameters.
import { bare, isKeyword, keyword } from "../../model/build-types.js";
import type { Shift } from "../../model/call-facts.js";
import { isSameType } from "../../model/same-type.js";
import type { Parameter, Signature } from "../../model/types.js";
import { anyCallback } from "./classic-words.js";
import { required, withParameters } from "./signatures.js";

const mayBeLeftOut = ({ optional, rest }: Parameter): boolean => optional === true || rest === true;

export function shifted(general: Signature, { positions, movesFunction }: Shift): Signature | undefined {
  const all = general.parameters;
  const firstMoved = positions.findIndex((position, at) => position !== at);
  if (all[positions[firstMoved]!]!.rest || !all.slice(positions.at(-1)! + 1).every(mayBeLeftOut)) return undefined;
  const parameters = positions.map((position, at) => {
    const parameter = all[position]!;
    return at <= firstMoved ? required(parameter, at < firstMoved) : parameter;
  });
  const shortest = parameters.findLastIndex((each) => !mayBeLeftOut(each)) + 1;
  if (!all.slice(shortest).every(mayBeLeftOut)) return withParameters(general, parameters);

  // The general signature takes a call of this length too.
  if (positions.every((position, at) => isSameType(all[at]!.type, all[position]!.type))) return undefined;
  // An untyped parameter would let every call through, whatever the other signature says. `Object` says enough.
  const moved = parameters[firstMoved]!;
  const type = bare(moved.type);
  const needsOverload = !isKeyword(all[firstMoved]!.type, "any");
  if (type.kind === "keyword" && type.name === "any") {
    if (!type.isObject && !(movesFunction && needsOverload)) return undefined;
    parameters[firstMoved] = { ...moved, type: type.isObject ? keyword("object") : anyCallback() };
  }
  return withParameters(general, parameters);
}
