/** Decides for the values of one key, or leaves it to a comparison of their parts. */
export type Judge = (key: string, before: unknown, after: unknown) => boolean | undefined;

/** Whether two parts of a model, from two scans of a file, are the same. `pairs` holds those that are being compared. */
export function isAlike(before: unknown, after: unknown, judge: Judge, pairs = new Map<object, unknown>()): boolean {
  if (typeof before !== "object" || typeof after !== "object" || !before || !after) return Object.is(before, after);
  if (pairs.get(before) === after) return true;
  pairs.set(before, after);
  const keys = Object.keys(before);
  return (
    keys.length === Object.keys(after).length &&
    keys.every((key) => {
      const [value, other]: unknown[] = [Reflect.get(before, key), Reflect.get(after, key)];
      // What a hole holds is the compiler's to say.
      return key === "hole" ? !value === !other : (judge(key, value, other) ?? isAlike(value, other, judge, pairs));
    })
  );
}
