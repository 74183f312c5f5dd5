// How much an edit changes in a file's model.
import { isAlike, type Judge } from "../model/alike.js";
import { isDeclaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import type { Export } from "../model/modules.js";
import { hasWord } from "../model/names.js";
import type { Scanned } from "../project/load.js";

export interface Edit {
  /** The top-level names that came or went. */
  names: Set<string>;
  /** What differs in all the rest. */
  extent: "code" | "comments" | "shapes";
}

const PLACES = new Set(["offset", "length"]);
const ignoresPlaces: Judge = (key) => PLACES.has(key) || undefined;
const ignoresComments: Judge = (key) => PLACES.has(key) || key === "doc" || key === "problems" || undefined;

export function editBetween(before: Scanned, after: Scanned): Edit {
  const [old, now] = [byName(before), byName(after)];
  const gone = [...old.keys()].filter((name) => !now.has(name));
  const come = [...now.keys()].filter((name) => !old.has(name));
  const names = new Set([...gone, ...come]);
  // A name that the rest of the file uses changes the meaning of that.
  const isApart =
    !names.has("default") &&
    !gone.some((name) => hasWord(after.text, name) || renames(old.get(name)!)) &&
    !come.some((name) => hasWord(before.text, name) || renames(now.get(name)!));
  const rest = ({ module }: Scanned): unknown[] => {
    const { format, stars, assigned, umdName, additions, unowned, events, declarations, exports } = module;
    const stays = ({ name }: { name: string }): boolean => !names.has(name);
    return [
      format,
      module.names,
      stars,
      assigned,
      umdName,
      additions,
      unowned,
      events,
      declarations.filter(stays),
      exports.filter(stays),
    ];
  };
  if (!isApart || before.module.handwritten || after.module.handwritten) return { names, extent: "shapes" };
  if (isAlike(rest(before), rest(after), ignoresPlaces)) return { names, extent: "code" };
  return { names, extent: isAlike(rest(before), rest(after), ignoresComments) ? "comments" : "shapes" };
}

/** The exports under each name that is declared or exported. */
function byName({ module }: Scanned): Map<string, Export[]> {
  const found = new Map(module.declarations.map(({ name }): [string, Export[]] => [name, []]));
  for (const each of module.exports) append(found, each.name, each);
  return found;
}

/** Whether one of them makes public a declaration that has another name. */
function renames(exports: Export[]): boolean {
  return exports.some(({ name, declaration }) => {
    const { target } = declaration;
    const local = target && isDeclaration(target) && !target.anonymous ? target : declaration;
    return local.name !== name;
  });
}
