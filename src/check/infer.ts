// Fills the holes. One hole may depend on another, so the compiler is asked again while its answers improve.
import { isBuiltin } from "node:module";
import type { Checker } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import type { Layout } from "../emit/text.js";
import type { Linked } from "../link/index.js";
import { promised } from "../link/type-linker.js";
import { nameParametersApart } from "../link/well-formed.js";
import { anyType, isKeyword } from "../model/build-types.js";
import { LIMITS } from "../model/limits.js";
import { append } from "../model/lists.js";
import type { Selection, Source } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { Problem } from "../model/source.js";
import type { LibraryType, Slot } from "../model/types.js";
import { someType } from "../model/walk.js";
import { TypeReader } from "../types/index.js";
import { Agenda } from "./agenda.js";
import type { Inferred } from "./ask-types.js";
import type { Compiler, VirtualFiles } from "./compiler.js";
import { type Copy, makeCopy } from "./copy.js";
import { Drafts } from "./drafts.js";
import { extentsOf, type OpenSlot } from "./holes.js";
import { globalsIn, InferredTypes } from "./inferred-types.js";
import { globalOrigin } from "./library.js";
import { replace } from "./mend-types.js";
import { generalizeMixins, type MixinFunction } from "./mixin-functions.js";
import { keepMembersOfUnknown } from "./open-objects.js";
import { CompilerFailure } from "./process.js";

/** The longest chain of files whose inferred types depend on each other. */
const MOST_ROUNDS = 40;

export interface Filled {
  /** What is public now, since an inferred type may name more declarations. */
  selection: Selection;
  problems: Problem[];
  /** The sources whose code was read. */
  files: string[];
}

export async function inferTypes(
  linked: Linked,
  select: () => Selection,
  compiler: Compiler,
  layout: Layout,
): Promise<Filled> {
  const inferred = await fillHoles(linked, select, compiler, layout);
  for (const declaration of inferred.selection.kept) keepMembersOfUnknown(declaration);
  return inferred;
}

async function fillHoles(linked: Linked, select: () => Selection, compiler: Compiler, layout: Layout): Promise<Filled> {
  const mixins = new Map([...linked.project.values()].map((source) => [source, generalizeMixins(source)]));
  const agenda = new Agenda(linked);
  const inference = new Inference(agenda, mixins, compiler, layout);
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
    return {
      selection: select(),
      files: inference.files,
      problems: [
        problem("compiler-failed", undefined, error.message, "some types that have no comment were not inferred"),
      ],
    };
  }
  for (const open of asking) inference.giveUp(open, `it depends on a chain of more than ${MOST_ROUNDS} others`);
  if (inference.files.length > 0) selection = select();
  return { selection, files: inference.files, problems: inference.causesOfAny(selection) };
}

const namesHidden = (slot: Slot, { kept }: Selection): boolean =>
  someType(slot, (type) => type.kind === "module" || (type.kind === "declared" && !kept.has(type.declaration)));

class Inference {
  readonly #drafts: Drafts;
  readonly #reader: InferredTypes;
  readonly #types = new TypeReader();
  readonly #copies = new Map<Source, Copy>();
  /** All that the compiler was ever given. It keeps its program for as long as no file is taken back. */
  readonly #files: VirtualFiles = new Map();
  /** The compiler's last answer to each hole that was asked. */
  readonly #answers = new Map<Slot, string>();
  readonly #grown = new Set<Slot>();
  readonly #globals = new Map<string, ReturnType<typeof globalOrigin>>();
  readonly #unknownGlobals = new Set<string>();

  constructor(
    readonly agenda: Agenda,
    readonly mixins: Map<Source, MixinFunction[]>,
    readonly compiler: Compiler,
    layout: Layout,
  ) {
    this.#drafts = new Drafts(agenda.linked, layout);
    this.#reader = new InferredTypes(this.#drafts, agenda);
  }

  get files(): string[] {
    return Array.from(this.#copies.keys(), ({ file }) => file);
  }

  /** Asks about holes, and returns those whose type changed. */
  async ask(holes: OpenSlot[]): Promise<OpenSlot[]> {
    const { agenda } = this;
    const { project } = agenda.linked;
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of holes) append(groups, agenda.sourceOf(open), open);
    const copies = [...groups.keys()].map((source) => this.#copyOf(source));
    const ambient = [...project.values()]
      .filter(
        ({ module }) =>
          module.handwritten &&
          (module.format === "script" || module.declarations.some(({ meaning }) => meaning?.global)),
      )
      .map(({ output }) => output);
    for (const [path, text] of this.#drafts.filesFrom([...copies.flatMap(({ uses }) => [...uses]), ...ambient]))
      this.#files.set(path, text);
    for (const { path, text } of copies) this.#files.set(path, text);
    const roots = [...copies.map(({ path }) => path), ...ambient];

    const changed: OpenSlot[] = [];
    await this.compiler.run("infer", async (open) => {
      const [program, { askTypes }] = await Promise.all([open(this.#files, roots), import("./ask-types.js")]);
      const answers = await Promise.all(
        [...groups].map(([source, slots]) =>
          askTypes(
            program,
            this.#copyOf(source),
            slots.map(({ hole }) => hole),
            source.module.outline.scopes,
          ),
        ),
      );
      for (const [index, slots] of [...groups.values()].entries())
        for (const [at, each] of slots.entries()) if (this.#fill(each, answers[index]![at]!)) changed.push(each);
      const { checker } = program.getProject();
      const trusted = new Set(copies.flatMap((copy) => copy.trusted.map(({ name }) => name)));
      await Promise.all([
        ...changed.flatMap(({ slot }) => globalsIn(slot)).map((type) => this.#checkGlobal(checker, type)),
        ...[...trusted].map(async (name) => (await this.#originOf(checker, name)) ?? this.#unknownGlobals.add(name)),
      ]);
    });
    for (const open of holes) {
      const isVague =
        countOfAny(this.#answers.get(open.slot) ?? "") > 0 ||
        someType(open.slot, (type) => isKeyword(type, "any", "unknown"));
      agenda.noteAnswer(open, this.#answers.get(open.slot) ?? "", isVague);
    }
    const users = changed.flatMap((open) => agenda.sharing(open));
    for (const { declaration } of users) this.#drafts.invalidate(project.get(declaration.home!.file)!);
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

  giveUp({ slot, resultOf }: OpenSlot, cause: string): void {
    if (!isKeyword(slot, "any")) return;
    if (resultOf?.async) slot.type = promised(slot.type);
    slot.problems = [problem("not-inferred", slot.at, cause)];
  }

  #originOf(checker: Checker, name: string): ReturnType<typeof globalOrigin> {
    if (!this.#globals.has(name)) this.#globals.set(name, globalOrigin(checker, name));
    return this.#globals.get(name)!;
  }

  /** A name that is neither the file's nor a global is out of reach, such as the type parameter of another function. */
  async #checkGlobal(checker: Checker, type: LibraryType): Promise<void> {
    const { specifier, path } = type.name;
    if (specifier !== undefined) {
      if (isBuiltin(specifier) && this.compiler.types.includes("node")) type.name = { ...type.name, types: "node" };
      return;
    }
    const origin = await this.#originOf(checker, path[0]!);
    if (origin) type.name = { path, types: origin.types };
    else replace(type, anyType);
  }

  /** Faults in comments that are not public themselves, but that left a public type with an `any` in it. */
  causesOfAny({ kept }: Selection): Problem[] {
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of this.agenda.vague)
      if (kept.has(open.declaration) && someType(open.slot, (type) => isKeyword(type, "any")))
        append(groups, this.agenda.sourceOf(open), open);
    return [...groups].flatMap(([source, holes]) => {
      const copy = this.#copyOf(source);
      const unknown = copy.trusted.filter(({ name }) => this.#unknownGlobals.has(name));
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
    });
  }
}

const countOfAny = (text: string): number => text.match(/\bany\b/g)?.length ?? 0;
