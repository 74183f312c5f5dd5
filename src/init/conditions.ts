// Puts `types` conditions into `exports`.
import { isRecord, type JsonPath } from "../model/json.js";
import { isTypesCondition } from "../package/targets.js";

/** What a script of `exports` should be given, and whether the conditions around it already give it that. */
export interface Wanted {
  at: JsonPath;
  types: string;
  isGiven: boolean;
}

/** `value` stands at `at` in package.json. A `types` condition comes first, since the first that matches wins. */
export function withTypes(value: unknown, at: JsonPath, all: Wanted[]): unknown {
  const wanted = all.filter((each) => at.every((key, index) => each.at[index] === key));
  if (wanted.length === 0) return isRecord(value) ? typesFirst(value) : value;
  const { types } = wanted[0]!;
  const parts = partsOf(value).filter(([key]) => !isTypesCondition(String(key)));
  const isPlain = !parts.some(([, part]) => hasTypesOrNull(part));
  const isUniform = isPlain && wanted.every((each) => each.types === types);
  const branches = parts.map(([key, part]) => [key, withTypes(part, [...at, key], wanted)] as const);

  if (!isRecord(value)) return isUniform ? { types, default: value } : branches.map(([, branch]) => branch);
  if (value.types !== undefined && isPlain && wanted.every(({ isGiven }) => isGiven)) return typesFirst(value);
  if (isUniform) return typesFirst({ ...value, types });
  const versioned = Object.entries(value).filter(([key]) => key.startsWith("types@"));
  return Object.fromEntries([...versioned, ...branches]);
}

function partsOf(value: unknown): [string | number, unknown][] {
  return Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
}

/** One condition above such a branch would hide its own types, or promise a module where there is none. */
function hasTypesOrNull(value: unknown): boolean {
  return value === null || partsOf(value).some(([key, part]) => key === "types" || hasTypesOrNull(part));
}

function typesFirst(conditions: Record<string, unknown>): Record<string, unknown> {
  const rank = ([key]: [string, unknown]): number => (key === "types" ? 1 : isTypesCondition(key) ? 0 : 2);
  return Object.fromEntries(Object.entries(conditions).sort((a, b) => rank(a) - rank(b)));
}
