// Types the parameters that no comment types, from what the code does with them.
import { bare, isKeyword, keyword, unionOf } from "../../model/build-types.js";
import type { CallFacts } from "../../model/call-facts.js";
import type { Parameter, Slot } from "../../model/types.js";
import { someType } from "../../model/walk.js";
import { anyCallback } from "./classic-words.js";

/** A parameter that no comment types, and that the code calls. */
export function withCallbacks(parameters: Parameter[], { callbacks, omissions }: CallFacts): Parameter[] {
  return parameters.map((parameter, at) => {
    const { type } = parameter;
    if (!callbacks.includes(at) || type.kind !== "slot" || type.origin !== "unwritten") return parameter;
    return {
      ...parameter,
      type: { ...type, type: unionOf([anyCallback(), ...(omissions[at]?.test ? [keyword("null")] : [])]) },
    };
  });
}

/** `(name) => new Command(name)` takes what `Command` takes. `destinations` has, by position, where an argument is passed. */
export function withPassedTypes(
  parameters: Parameter[],
  { onlyCalls }: CallFacts,
  destinations: (Parameter | undefined)[][],
): Parameter[] {
  return parameters.map((parameter, at) => {
    const [only, ...others] = destinations[at] ?? [];
    const { type } = parameter;
    const isOpen = type.kind === "slot" && type.origin === "unwritten" && isKeyword(type, "any");
    if (!only || others.length || !isOpen || !onlyCalls) return parameter;
    const isPortable = !someType(
      only.type,
      (each) => each.kind === "parameter" || isKeyword(each, "this") || (each.kind === "slot" && each.hole),
    );
    return isPortable ? { ...parameter, type: { ...(type as Slot), type: bare(only.type) } } : parameter;
  });
}
