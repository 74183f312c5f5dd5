// The infer stage fills the holes: the types that nobody wrote. One hole may depend on another, so the compiler is
// asked in rounds while its answers improve.
import type { Compiler } from "../compiler/index.js";
import type { StructurePrinter } from "../emit/index.js";
import type { Linked } from "../link/index.js";
import type { Selection, Source } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import type { Slot } from "../model/types.js";
import { someType } from "../model/walk.js";
import { TypeReader } from "../types/index.js";
import { causesOfAny } from "./causes-of-any.js";
import { Drafts } from "./drafts.js";
import { HiddenMembers, type Hiding } from "./hidden-members.js";
import { giveUp, HoleFiller } from "./hole-filler.js";
import { HoleQueue } from "./hole-queue.js";
import { generalizeMixins } from "./mixin-functions.js";
import { requireNeededArguments } from "./needed-arguments.js";
import { admitListeners } from "./open-emitters.js";
import { keepMembersOfUnknown } from "./open-objects.js";
import { Questioner } from "./questioner.js";
import { nameRepeatedShapes } from "./repeated-shapes.js";
import { settleOverloads } from "./settle-overloads.js";
import { settleWrapped } from "./wrapped.js";

/** The longest chain of files whose inferred types depend on each other. */
const MOST_ROUNDS = 40;

export interface Filled {
  /** What is public now, since an inferred type may name more declarations. */
  selection: Selection;
  /** By the source that they are reported for. */
  problems: Map<Source | undefined, Problem[]>;
}

export async function inferTypes(
  linked: Linked,
  select: () => Selection,
  { compiler, printer }: { compiler: Compiler; printer: StructurePrinter },
  settings: Hiding & Pick<Settings, "ambient">,
): Promise<Filled> {
  // First, since a mixin function gets new holes.
  const mixins = new Map(Array.from(linked.project.values(), (source) => [source, generalizeMixins(source)]));
  const queue = new HoleQueue(linked, new TypeReader());
  const questioner = new Questioner(new Drafts(linked, printer), compiler, linked.libraries.environment);
  const hidden = new HiddenMembers(questioner.drafts, settings);
  const filled = await fillInRounds(new HoleFiller(queue, questioner, mixins, hidden), select);
  const wrapped = [...filled.selection.kept].filter(({ kind, signatures }) => kind === "variable" && signatures.length);
  for (const declaration of wrapped) settleWrapped(declaration);
  for (const declaration of filled.selection.kept) {
    keepMembersOfUnknown(declaration);
    for (const method of admitListeners(declaration, linked.linker.references.names)) filled.selection.kept.add(method);
    settleOverloads(declaration);
    requireNeededArguments(declaration);
  }
  // In an ambient build, a new name would be a global.
  const hasNewNames = !settings.ambient && nameRepeatedShapes(linked.project, filled.selection.kept);
  return wrapped.length || hasNewNames ? { ...filled, selection: select() } : filled;
}

async function fillInRounds(filler: HoleFiller, select: () => Selection): Promise<Filled> {
  let selection = select();
  let holes = filler.queue.next(selection.kept);
  if (holes.length === 0) return { selection, problems: new Map() };
  for (let round = 0; holes.length > 0 && round < MOST_ROUNDS; round++) {
    const changed = await filler.fill(holes);
    if (changed.some(({ slot }) => namesUnselected(slot, selection))) selection = select();
    holes = filler.queue.next(selection.kept, changed);
  }
  for (const open of holes) giveUp(open, `it depends on a chain of more than ${MOST_ROUNDS} others`);
  selection = select();
  return { selection, problems: causesOfAny(filler, selection) };
}

const namesUnselected = (slot: Slot, { kept }: Selection): boolean =>
  someType(slot, (type) => type.kind === "module" || (type.kind === "declared" && !kept.has(type.declaration)));
