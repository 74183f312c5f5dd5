// Runs jsdoc-type-pratt-parser, which is the first to read every written type.
import { type RootResult, tryParse } from "jsdoc-type-pratt-parser";
import type { TypeNode } from "../model/types.js";
import { fromPratt, UnusableTree } from "./from-pratt.js";
import { isMisread, lostAnEntry, nodesOf } from "./misreadings.js";

/** So that `this`, `package` and `await` may be types. */
const FEWEST_RESERVED_WORDS = { module: false, strictMode: false, asyncFunctionBody: false, classContext: true };

/** The Pratt parser's reading of a type, if it has one. `misread` says that TypeScript's parser would differ. */
export function parseWithPratt(text: string): { type: TypeNode; misread: boolean } | undefined {
  const tree = treeOf(text);
  if (!tree) return undefined;
  const nodes = nodesOf(tree);
  if (lostAnEntry(nodes, text)) return undefined;
  try {
    return { type: fromPratt(tree), misread: isMisread(nodes) };
  } catch (error) {
    if (error instanceof UnusableTree) return undefined;
    throw error;
  }
}

function treeOf(text: string): RootResult | undefined {
  // The parser loops forever on a template literal's placeholder that it cannot read, such as `${}`.
  if (text.includes("${")) return undefined;
  try {
    return tryParse(text, ["typescript", "closure", "jsdoc"], FEWEST_RESERVED_WORDS);
  } catch {
    return undefined;
  }
}
