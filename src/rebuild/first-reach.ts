// What a change reaches by itself, before anything is built.
import { isDeepStrictEqual } from "node:util";
import { IMPORTS, MODULE_NAMES } from "../link/project-names.js";
import type { Project, Source } from "../model/project.js";
import { FileRecord, Tie } from "../model/record.js";
import type { Edit } from "./edits.js";
import { Reach } from "./reach.js";

/** Nothing if it may be every file. */
export function firstReach(
  before: Project,
  after: Project,
  edits: Map<string, Edit>,
  hasMaps: boolean,
): Reach | undefined {
  // Of two that are equally good, linking takes the earlier.
  const common = (a: Project, b: Project): string[] => [...a.keys()].filter((file) => b.has(file));
  if (!isDeepStrictEqual(common(before, after), common(after, before))) return undefined;
  const files = new Set([...before.keys(), ...after.keys()]);
  const reach = new Reach(new Map(Array.from(files, (file) => [file, before.get(file)?.past ?? new FileRecord()])));
  const sought = new Set<string>();
  for (const [file, record] of reach.records) {
    const [old, now, edit] = [before.get(file), after.get(file), edits.get(file)];
    const isMoved = !old || !now || !hasSamePlace(old, now);
    const importsOthers = isMoved || !isDeepStrictEqual(old.resolutions, now.resolutions);
    if (!edit && !importsOthers) continue;
    if (record.isAmbient) return undefined;
    for (const each of [file, ...reach.readersOf(file, Tie.Places)]) reach.include(each);
    if (importsOthers) sought.add(IMPORTS);
    if (isMoved) {
      sought.add(MODULE_NAMES);
      for (const each of [file, ...reach.readersOf(file)]) reach.doubt(each);
    } else if (edit?.extent === "shapes" || isRedirected(old, now)) reach.doubt(file);
    // A map has the place of each name that it takes from another file.
    else if (edit?.extent === "comments" || hasMaps) reach.changed.add(file);
    if (edit?.names.size) for (const other of reach.tiesOf(file, Tie.Changes)) reach.doubt(other);
  }
  for (const key of sought) for (const [file, record] of reach.records) if (record.sought.has(key)) reach.doubt(file);
  return reach;
}

function hasSamePlace(old: Source, now: Source): boolean {
  const traits = ["isInput", "isInScope", "output", "isEsm"] as const;
  return traits.every((key) => old[key] === now[key]) && isDeepStrictEqual(old.module.names, now.module.names);
}

/** Whether a specifier that it still has leads elsewhere. */
function isRedirected(old: Source, { resolutions }: Source): boolean {
  return [...old.resolutions].some(
    ([key, each]) => resolutions.has(key) && !isDeepStrictEqual(each, resolutions.get(key)),
  );
}
