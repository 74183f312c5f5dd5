// Closure's way to name another file's type: `./shapes.Circle`.
import { pathOf } from "../model/build-types.js";
import type { NamePath } from "../model/types.js";

const SPECIFIER = String.raw`(?:\.\.?/)+[\p{ID_Continue}$/-]+(?:\.[cm]?js(?![\p{ID_Continue}$]))?`;
export const FILE_PATH = String.raw`${SPECIFIER}(?:\.[\p{ID_Continue}$]+)*`;
const LEADING_SPECIFIER = new RegExp(`^${SPECIFIER}`, "u");
const SPECIFIERS = new RegExp(String.raw`(?:^|[\s(<|,:!?\[]|\.\.\.)(${SPECIFIER})`, "gu");

export function asFilePath(token: string): NamePath | undefined {
  const specifier = LEADING_SPECIFIER.exec(token)?.[0];
  if (specifier === undefined) return undefined;
  return { ...pathOf(...token.slice(specifier.length).split(".").slice(1)), from: { specifier, style: "require" } };
}

/** The files that a type names so. */
export const specifiersIn = (type: string): string[] => Array.from(type.matchAll(SPECIFIERS), (match) => match[1]!);
