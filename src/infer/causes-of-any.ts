// Faults in comments that are not public themselves, but that left a public type with an `any` in it.
import { problem } from "../diagnostics/catalogue.js";
import { isKeyword } from "../model/build-types.js";
import type { Selection, Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { someType } from "../model/walk.js";
import type { HoleFiller } from "./hole-filler.js";
import { extentsOf, type OpenSlot } from "./holes.js";

export function causesOfAny(filler: HoleFiller, { kept }: Selection): Map<Source, Problem[]> {
  const { queue } = filler;
  const withAny = [...queue.vague].filter(
    ({ declaration, slot, hole }) =>
      kept.has(declaration) && !hole.flow && someType(slot, (type) => isKeyword(type, "any")),
  );
  return new Map(queue.bySource(withAny).map(([source, holes]) => [source, causesIn(filler, source, holes)]));
}

function causesIn({ copies, questioner, queue }: HoleFiller, source: Source, holes: OpenSlot[]): Problem[] {
  const copy = copies.get(source)!;
  const unknown = copy.uncheckedGlobals.filter(({ name }) => !questioner.origins.get(name));
  const problems = [
    ...copy.problems,
    ...unknown.map(({ name, at, ifMissing }) => ifMissing ?? problem("unknown-type", at, name)),
  ];
  if (problems.length === 0) return [];
  const mentions = queue.mentionsIn(source);
  const mentioned = new Set(holes.flatMap((open) => [...mentions.namesOf(open)]));
  const extents = holes.flatMap(({ hole }) => extentsOf(hole));
  const inside = problems.filter(
    ({ at }) => at?.file === source.file && extents.some(({ start, end }) => start <= at.offset && at.offset < end),
  );
  const used = source.module.declarations
    .filter(({ name }) => mentioned.has(name))
    .flatMap(({ type, signatures }) => [type, ...signatures.map(({ returns }) => returns)]);
  return [...inside, ...used.flatMap((type) => (type?.kind === "slot" ? (type.problems ?? []) : []))];
}
