// Fills the holes. One hole may depend on another, so the compiler is asked again while its answers improve.
import { isBuiltin } from "node:module";
import { problem } from "../diagnostics/catalogue.js";
import { type Linked, nameParametersApart, promised } from "../link/index.js";
import { anyType, isKeyword } from "../model/build-types.js";
import { LIMITS } from "../model/limits.js";
import { append } from "../model/lists.js";
import type { Selection, Source } from "../model/project.js";
import type { Inferred } from "./ask-types.js";
import { isSameType } from "../model/same-type.js";
import type { Problem } from "../model/source.js";
import type { LibraryType, Slot } from "../model/types.js";
import { someType } from "../model/walk.js";
import { TypeReader } from "../types/index.js";
import { Agenda } from "./agenda.js";
import type { Compiler } from "../compiler/index.js";
import { type Copy, makeCopy } from "./copy.js";
import { Drafts } from "./drafts.js";
import { extentsOf, type OpenSlot } from "./holes.js";
import { globalsIn, InferredTypes } from "./inferred-types.js";
import { Interview, type Sheet } from "./interview.js";
import { replace } from "../repair/mend-types.js";
import { generalizeMixins, type MixinFunction } from "./mixin-functions.js";
import { keepMembersOfUnknown } from "./open-objects.js";
import { CompilerFailure } from "../compiler/index.js";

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
  compiler: Compiler,
  types: string[],
): Promise<Filled> {
  const inferred = await fillHoles(linked, select, compiler, types);
  for (const declaration of inferred.selection.kept) keepMembersOfUnknown(declaration);
  return inferred;
}

async function fillHoles(
  linked: Linked,
  select: () => Selection,
  compiler: Compiler,
  types: string[],
): Promise<Filled> {
  const mixins = new Map(Array.from(linked.project.values(), (source) => [source, generalizeMixins(source)]));
  const agenda = new Agenda(linked);
  const drafts = new Drafts(linked);
  const interview = new Interview(drafts, compiler, types);
  const inference = new Inference(agenda, mixins, interview);
  let selection = select();
  let asking = agenda.next(selection.kept);
  try {
    for (let round = 0; asking.length > 0 && round < MOST_ROUNDS; round++) {
      const changed = await inference.ask(asking);
      if (changed.some(({ slot }) => namesHidden(slot, selection))) selection = select();
      asking = agenda.next(selection.kept, changed);
    }
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    for (const open of asking) inference.giveUp(open, "the compiler gave no answer");
    const failure = problem(
      "compiler-failed",
      undefined,
      error.message,
      "some types that have no comment were not inferred",
    );
    return { selection: select(), problems: new Map([[undefined, [failure]]]) };
  }
  for (const open of asking) inference.giveUp(open, `it depends on a chain of more than ${MOST_ROUNDS} others`);
  if (inference.hasAsked) selection = select();
  return { selection, problems: inference.causesOfAny(selection) };
}

const namesHidden = (slot: Slot, { kept }: Selection): boolean =>
  someType(slot, (type) => type.kind === "module" || (type.kind === "declared" && !kept.has(type.declaration)));

class Inference {
  readonly #drafts: Drafts;
  readonly #reader: InferredTypes;
  readonly #types = new TypeReader();
  readonly #copies = new Map<Source, Copy>();
  /** The compiler's last answer to each hole that was asked. */
  readonly #answers = new Map<Slot, string>();
  readonly #grown = new Set<Slot>();

  constructor(
    readonly agenda: Agenda,
    readonly mixins: Map<Source, MixinFunction[]>,
    readonly interview: Interview,
  ) {
    this.#drafts = interview.drafts;
    this.#reader = new InferredTypes(this.#drafts, agenda);
  }

  get hasAsked(): boolean {
    return this.#copies.size > 0;
  }

  /** Asks about holes, and returns those whose type changed. */
  async ask(holes: OpenSlot[]): Promise<OpenSlot[]> {
    const { agenda, interview } = this;
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of holes) append(groups, agenda.sourceOf(open), open);
    const sheets = Array.from(groups, ([source, slots]): Sheet => {
      const { text, uses, questionAbout } = this.#copyOf(source);
      return { source, text, uses, questions: slots.map(({ hole }) => questionAbout(hole)) };
    });
    const answers = await interview.ask(sheets);
    const changed = [...groups.values()].flatMap((slots, index) =>
      slots.filter((open, at) => this.#fill(open, answers[index]![at]!)),
    );
    const globals = changed.flatMap(({ slot }) => globalsIn(slot));
    await interview.lookUp([
      ...globals.flatMap(({ name }) => (name.specifier === undefined ? name.path[0]! : [])),
      ...sheets.flatMap(({ source }) => this.#copyOf(source).trusted.map(({ name }) => name)),
    ]);
    for (const type of globals) this.#checkGlobal(type);

    for (const open of holes) {
      const isVague =
        countOfAny(this.#answers.get(open.slot) ?? "") > 0 ||
        someType(open.slot, (type) => isKeyword(type, "any", "unknown"));
      agenda.noteAnswer(open, this.#answers.get(open.slot) ?? "", isVague);
    }
    const users = changed.flatMap((open) => agenda.sharing(open));
    for (const { declaration } of users) this.#drafts.invalidate(agenda.linked.project.get(declaration.home!.file)!);
    return users;
  }

  #copyOf(source: Source): Copy {
    if (!this.#copies.has(source)) {
      const holes = this.agenda.holesIn(source).map(({ hole }) => hole);
      this.#copies.set(source, makeCopy(source, holes, this.mixins.get(source)!, this.#drafts, this.#types));
    }
    return this.#copies.get(source)!;
  }

  #fill(open: OpenSlot, inferred: Inferred): boolean {
    const { slot } = open;
    const answer = String(inferred);
    const previous = this.#answers.get(slot) ?? "any";
    if (answer === previous || this.#keepsGrowing(slot, previous, answer)) return false;
    this.#answers.set(slot, answer);
    if (answer.length > LIMITS.inferredSize) {
      slot.problems = [problem("inferred-type-too-large", slot.at, LIMITS.inferredSize)];
      return false;
    }
    const type = typeof inferred === "string" ? undefined : this.#reader.read(inferred, open);
    if (!type) this.giveUp(open, typeof inferred === "string" ? inferred : "the compiler has no way to write it");
    if (!type || isSameType(type, slot.type)) return false;
    slot.type = type;
    for (const { declaration } of this.agenda.sharing(open)) declaration.signatures.forEach(nameParametersApart);
    return !isKeyword(type, "any");
  }

  /** A type that is built from itself grows with every round, and was best the first time. */
  #keepsGrowing(slot: Slot, previous: string, answer: string): boolean {
    const [before, after] = [countOfAny(previous), countOfAny(answer)];
    if (previous === "any" || answer.length <= previous.length || after < before || before === 0) return false;
    return this.#grown.has(slot) || !this.#grown.add(slot);
  }

  giveUp(open: OpenSlot, cause: string): void {
    const { slot, resultOf } = open;
    if (!isKeyword(slot, "any")) return;
    if (resultOf?.async) slot.type = promised(slot.type);
    slot.problems = [problem("not-inferred", slot.at, cause)];
  }

  /** A name that is neither the file's nor a global is out of reach, such as the type parameter of another function. */
  #checkGlobal(type: LibraryType): void {
    const { types, origins } = this.interview;
    // Two types may share the node, which has then been replaced already.
    if (type.kind !== "library") return;
    const { specifier, path } = type.name;
    if (specifier !== undefined) {
      if (isBuiltin(specifier) && types.includes("node")) type.name = { ...type.name, types: "node" };
      return;
    }
    const origin = origins.get(path[0]!);
    if (origin) type.name = { path, types: origin.types };
    else replace(type, anyType);
  }

  /** Faults in comments that are not public themselves, but that left a public type with an `any` in it. */
  causesOfAny({ kept }: Selection): Map<Source, Problem[]> {
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of this.agenda.vague)
      if (kept.has(open.declaration) && someType(open.slot, (type) => isKeyword(type, "any")))
        append(groups, this.agenda.sourceOf(open), open);
    return new Map(Array.from(groups, ([source, holes]) => [source, this.#causesIn(source, holes)]));
  }

  #causesIn(source: Source, holes: OpenSlot[]): Problem[] {
    const copy = this.#copyOf(source);
    const unknown = copy.trusted.filter(({ name }) => !this.interview.origins.get(name));
    const problems = [...copy.problems, ...unknown.map(({ name, at }) => problem("unknown-type", at, name))];
    if (problems.length === 0) return [];
    const mentions = this.agenda.mentionsIn(source);
    const words = new Set(holes.flatMap((open) => [...mentions.wordsOf(open)]));
    const extents = holes.flatMap(({ hole }) => extentsOf(hole));
    const inside = problems.filter(
      ({ at }) => at?.file === source.file && extents.some(({ start, end }) => start <= at.offset && at.offset < end),
    );
    const used = source.module.declarations
      .filter(({ name }) => words.has(name))
      .flatMap(({ type, signatures }) => [type, ...signatures.map(({ returns }) => returns)]);
    return [...inside, ...used.flatMap((type) => (type?.kind === "slot" ? (type.problems ?? []) : []))];
  }
}

const countOfAny = (text: string): number => text.match(/\bany\b/g)?.length ?? 0;
