// Whether two linked types are spelled alike. Slots, comments and the names of parameters make no difference.
import type { Signature, TypeNode } from "./types.js";

const IGNORED = new Set([
  "doc",
  "problems",
  "source",
  "inline",
  "local",
  "lost",
  "isObject",
  "async",
  "code",
  "derivedFrom",
  "isSpare",
  "takesCallbacks",
]);

export function isSameType(a: TypeNode, b: TypeNode): boolean {
  return isSame(a, b);
}

export function isSameSignature(a: Signature, b: Signature): boolean {
  return isSame(a, b);
}

type Part = Record<string, unknown>;

function isSame(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (typeof first !== "object" || typeof second !== "object" || !first || !second) return false;
  const [a, b] = [first as Part, second as Part];
  if (a.kind === "slot" || b.kind === "slot") return a.kind === "slot" ? isSame(a.type, b) : isSame(a, b.type);
  if (a.kind !== b.kind || a.declaration !== b.declaration) return false;
  const isParameter = a.kind === undefined && "type" in a;
  const agrees = (key: string): boolean =>
    IGNORED.has(key) ||
    key === "declaration" ||
    (key === "name" && isParameter) ||
    (key !== "value" && isAbsent(a[key]) && isAbsent(b[key])) ||
    isSame(a[key], b[key]);
  return Object.keys(a).every(agrees) && Object.keys(b).every((key) => key in a || agrees(key));
}

const isAbsent = (value: unknown): boolean =>
  value === undefined || value === false || (Array.isArray(value) && value.length === 0);
