import type { Binding } from "./scopes.js";

/** What a trace knows of the parameters at one point. A binding that is not listed holds some value. */
export type Known = ReadonlyMap<Binding, "absent" | "maybe absent" | "given">;

export function isAbsent(known: Known, binding: Binding | undefined): binding is Binding {
  const state = binding && known.get(binding);
  return state === "absent" || state === "maybe absent";
}

export function without(known: Known, ...bindings: Binding[]): Known {
  if (!bindings.some((binding) => known.has(binding))) return known;
  return new Map([...known].filter(([binding]) => !bindings.includes(binding)));
}

/** What is known where two ways through the code meet. Nothing stands for a way that is not taken. */
export function join(a: Known | undefined, b: Known | undefined): Known | undefined {
  if (!a || !b || a === b) return a ?? b;
  const joined = new Map([...a].filter(([binding, state]) => b.get(binding) === state));
  for (const binding of [...a.keys(), ...b.keys()]) {
    const mayBeAbsent = isAbsent(a, binding) || isAbsent(b, binding);
    if (mayBeAbsent && !joined.has(binding)) joined.set(binding, "maybe absent");
  }
  return joined;
}
