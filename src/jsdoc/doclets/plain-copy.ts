/** A copy that JSON can hold, whatever a plugin has put into a doclet. A cycle is cut as JSDoc cuts it. */
export function plainCopy<T>(value: T, around: readonly object[] = []): T {
  if (typeof value === "bigint") return String(value) as T;
  if (typeof value !== "object" || value === null) return value;
  if (around.includes(value)) return "<CircularRef>" as T;
  const inside = [...around, value];
  if (Array.isArray(value)) return value.map((each: unknown) => plainCopy(each, inside)) as T;
  const entries = Object.entries(value).filter(([, each]) => each !== undefined && typeof each !== "function");
  return Object.fromEntries(entries.map(([key, each]) => [key, plainCopy(each as unknown, inside)])) as T;
}
