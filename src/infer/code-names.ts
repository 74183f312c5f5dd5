// The names in a range of a source's code.
import { NameRole } from "../model/code-index.js";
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
  const { starts, texts, roles } = module.code.names;
  const first = countUpTo(starts, range.start - 1, Number);
  return startingIn(starts, range, Number).map((_start, at) => ({
    text: texts[first + at]!,
    role: roles[first + at]!,
  }));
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

/** The last name that starts before an offset. */
export function nameBefore({ module }: Source, offset: number): string {
  const { starts, texts } = module.code.names;
  return texts[countUpTo(starts, offset - 1, Number) - 1]!;
}
