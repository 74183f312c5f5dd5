// Function bodies that no hole depends on. Left out of a copy, they need not be restated, sent, parsed or bound.
import { isKeyword } from "../model/build-types.js";
import { hasName } from "../model/code-index.js";
import { countUpTo } from "../model/lists.js";
import type { FunctionOutline } from "../model/modules.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";
import { startingIn } from "./code-names.js";

export class UnneededBodies {
  /** What is between the braces of each body, in order. None is inside another. */
  readonly ranges: Range[] = [];

  /** `extents` are the code of all the source's holes. */
  constructor(source: Source, extents: Range[]) {
    const { module } = source;
    const holeCode = merged(extents);
    const mutable = module.declarations.filter(({ kind, readonly }) => kind === "variable" && !readonly);
    const variables = new Set(mutable.map(({ name }) => name));
    const isVariable = (name: string): boolean => variables.has(name);
    const overlapsHole = ({ start, end }: Range): boolean =>
      (holeCode[countUpTo(holeCode, end, (each) => each.start) - 1]?.end ?? 0) > start;
    for (const code of module.outline.functions.toSorted((a, b) => a.start - b.start)) {
      if (code.body === undefined || code.start < (this.ranges.at(-1)?.end ?? 0) || !hasKnownResult(code)) continue;
      const inside = { start: code.body + 1, end: code.end - 1 };
      if (overlapsHole(inside)) continue;
      // In a `class`, the compiler takes the fields from the methods' code.
      if (!code.instanceOf && startingIn(module.code.fieldStarts, inside, Number).length > 0) continue;
      // A variable that no function assigns to keeps the type of its first value.
      if (variables.size > 0 && hasName(module.code.names, inside.start, inside.end, isVariable)) continue;
      this.ranges.push(inside);
    }
  }

  holds({ start }: Range): boolean {
    return start < (this.ranges[countUpTo(this.ranges, start, (each) => each.start) - 1]?.end ?? 0);
  }
}

function hasKnownResult({ signatures }: FunctionOutline): boolean {
  const { returns } = signatures.at(-1)!;
  return returns?.kind === "slot" && !returns.hole && (returns.origin === "written" || isKeyword(returns, "void"));
}

function merged(ranges: Range[]): Range[] {
  const all: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = all.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else all.push({ start, end });
  }
  return all;
}
