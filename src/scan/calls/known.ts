/** What is known of the parameters at one point. A name that is not listed holds some value. */
export type Known = ReadonlyMap<string, "absent" | "maybe absent" | "given">;

export const isAbsent = (known: Known, name: string | undefined): boolean =>
  name !== undefined && known.has(name) && known.get(name) !== "given";

export function without(known: Known, ...names: string[]): Known {
  return names.some((name) => known.has(name)) ? new Map([...known].filter(([name]) => !names.includes(name))) : known;
}

/** What is known where two ways through the code meet. */
export function join(a: Known | undefined, b: Known | undefined): Known | undefined {
  if (!a || !b || a === b) return a ?? b;
  const joined = new Map([...a].filter(([name, state]) => b.get(name) === state));
  for (const name of [...a.keys(), ...b.keys()])
    if (!joined.has(name) && (isAbsent(a, name) || isAbsent(b, name))) joined.set(name, "maybe absent");
  return joined;
}
