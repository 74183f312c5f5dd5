// The names in a range of a source's code.
import { countNamesBefore, NameRole } from "../model/code-index.js";
import { countUpTo } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Range } from "../model/source.js";

export interface NameUse {
  text: string;
  role: NameRole;
}

/** The items that start in a range. They must be in the order of their starts. */
export function startingIn<T>(items: T[], { start, end }: Range, startOf: (item: T) => number): T[] {
  return items.slice(countUpTo(items, start - 1, startOf), countUpTo(items, end - 1, startOf));
}

export function namesIn({ module }: Source, range: Range): NameUse[] {
  const { names } = module.code;
  const first = countNamesBefore(names, range.start);
  return names.texts
    .slice(first, countNamesBefore(names, range.end))
    .map((text, at) => ({ text, role: names.roles[first + at]! }));
}

/** Each `a.b.c`, whole. */
export function dottedNamesIn(source: Source, range: Range): string[][] {
  const paths: string[][] = [];
  let path: string[] | undefined;
  for (const { text, role } of namesIn(source, range)) {
    if (role === NameRole.Plain) paths.push((path = [text]));
    else if (role === NameRole.Continues) path?.push(text);
    else path = undefined;
  }
  return paths;
}

/** The last name that ends at or before an offset. */
export function nameBefore({ module }: Source, offset: number): string {
  const { names } = module.code;
  return names.texts[countNamesBefore(names, offset) - 1]!;
}
