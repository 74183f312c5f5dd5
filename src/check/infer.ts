// Fills the holes. One hole may depend on another, so the compiler is asked again while its answers improve.
import { isBuiltin } from "node:module";
import type { Checker } from "typescript/async";
import { problem } from "../diagnostics/catalogue.js";
import type { Layout } from "../emit/text.js";
import type { Linked } from "../link/index.js";
import { promised } from "../link/type-linker.js";
import { anyType, isKeyword } from "../model/build-types.js";
import { type Declaration, rootOf } from "../model/declarations.js";
import { LIMITS } from "../model/limits.js";
import type { Selection, Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { LibraryType, Slot } from "../model/types.js";
import { someType, visitDeclaration } from "../model/walk.js";
import { TypeReader } from "../types/index.js";
import type { Inferred } from "./ask-types.js";
import type { Compiler } from "./compiler.js";
import { type Copy, makeCopy } from "./copy.js";
import { Drafts } from "./drafts.js";
import { extentsOf, type OpenSlot, openSlotsOf } from "./holes.js";
import { globalsIn, InferredTypes } from "./inferred-types.js";
import { globalOrigin } from "./library.js";
import { CompilerFailure } from "./process.js";

/** The longest chain of files whose inferred types depend on each other. */
const MOST_ROUNDS = 40;

const WORD = /[\p{ID_Continue}$]+/gu;

/** Returns what is public once the holes are filled, since an inferred type may name more declarations. */
export async function inferTypes(
  linked: Linked,
  select: () => Selection,
  compiler: Compiler,
  layout: Layout,
): Promise<{ selection: Selection; problems: Problem[] }> {
  const inference = new Inference(linked, compiler, layout);
  let selection = select();
  let asking = inference.newIn(selection.kept);
  try {
    for (let round = 0; asking.length > 0 && round < MOST_ROUNDS; round++) {
      const changed = await inference.ask(asking);
      selection = select();
      asking = [...inference.newIn(selection.kept), ...inference.dependingOn(changed, asking)];
    }
  } catch (error) {
    if (!(error instanceof CompilerFailure)) throw error;
    for (const open of asking) inference.giveUp(open, "the compiler gave no answer");
    return {
      selection,
      problems: [
        problem("compiler-failed", undefined, error.message, "some types that have no comment were not inferred"),
      ],
    };
  }
  for (const open of asking) inference.giveUp(open, `it depends on a chain of more than ${MOST_ROUNDS} others`);
  return { selection, problems: inference.causesOfAny(selection) };
}

class Inference {
  readonly #drafts: Drafts;
  readonly #reader: InferredTypes;
  readonly #types = new TypeReader();
  readonly #copies = new Map<Source, Copy>();
  /** Every hole in the project, by the source whose code decides it. */
  readonly #bySource = new Map<Source, OpenSlot[]>();
  readonly #byDeclaration = new Map<Declaration, OpenSlot[]>();
  /** The compiler's last answer to each hole that was asked. */
  readonly #answers = new Map<Slot, string | undefined>();
  /** The holes whose type still has an `any` in it. */
  readonly #vague = new Set<OpenSlot>();
  readonly #globals = new Map<string, ReturnType<typeof globalOrigin>>();
  readonly #words = new Map<Source, Set<string>>();

  constructor(
    readonly linked: Linked,
    readonly compiler: Compiler,
    layout: Layout,
  ) {
    this.#drafts = new Drafts(linked, layout);
    this.#reader = new InferredTypes(this.#drafts);
    for (const source of linked.project.values()) this.#bySource.set(source, []);
    for (const { module } of linked.project.values()) {
      for (const root of module.declarations)
        if (root.kind !== "alias") visitDeclaration(root, (declaration) => this.#note(declaration));
    }
  }

  #note(declaration: Declaration): void {
    const slots = openSlotsOf(declaration);
    if (slots.length) this.#byDeclaration.set(declaration, slots);
    for (const open of slots) this.#bySource.get(this.#sourceOf(open))!.push(open);
  }

  #sourceOf({ slot }: OpenSlot): Source {
    return this.linked.project.get(slot.at.file)!;
  }

  /** The holes of these declarations that were never asked about. */
  newIn(declarations: Iterable<Declaration>): OpenSlot[] {
    const found: OpenSlot[] = [];
    for (const declaration of declarations) {
      for (const open of this.#byDeclaration.get(declaration) ?? []) {
        if (this.#answers.has(open.slot)) continue;
        this.#answers.set(open.slot, undefined);
        found.push(open);
      }
    }
    return found;
  }

  /** Asks about holes, and returns those whose type changed. */
  async ask(holes: OpenSlot[]): Promise<OpenSlot[]> {
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of holes) groups.set(this.#sourceOf(open), [...(groups.get(this.#sourceOf(open)) ?? []), open]);
    const copies = [...groups.keys()].map((source) => this.#copyOf(source));
    const ambient = [...this.linked.project.values()].filter(
      ({ module }) =>
        module.handwritten &&
        (module.format === "script" || module.declarations.some(({ meaning }) => meaning?.global)),
    );
    const files = this.#drafts.filesFrom([
      ...copies.flatMap(({ uses }) => [...uses]),
      ...ambient.map(({ output }) => output),
    ]);
    for (const { path, text } of copies) files.set(path, text);
    const roots = [...copies.map(({ path }) => path), ...ambient.map(({ output }) => output)];

    const changed: OpenSlot[] = [];
    await this.compiler.run("infer", async (open) => {
      const [program, { askTypes }] = await Promise.all([open(files, roots), import("./ask-types.js")]);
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
        changed.push(...slots.filter((each, at) => this.#fill(each, answers[index]![at]!)));
      await Promise.all(
        changed
          .flatMap(({ slot }) => globalsIn(slot))
          .map((type) => this.#checkGlobal(program.getProject().checker, type)),
      );
    });
    for (const open of holes) {
      if (someType(open.slot, (type) => type.kind === "keyword" && (type.name === "any" || type.name === "unknown")))
        this.#vague.add(open);
      else this.#vague.delete(open);
    }
    const filled = new Set(changed.map(({ slot }) => slot));
    const users = [...this.#byDeclaration.values()].flat().filter(({ slot }) => filled.has(slot));
    for (const { declaration } of users) this.#drafts.invalidate(this.linked.project.get(declaration.home!.file)!);
    return users;
  }

  #copyOf(source: Source): Copy {
    if (!this.#copies.has(source)) {
      const ranges = this.#bySource.get(source)!.flatMap(({ hole }) => (hole.kind === "values" ? hole.ranges : []));
      const distinct = new Map(ranges.map((range) => [`${range.start} ${range.end}`, range]));
      this.#copies.set(source, makeCopy(source, [...distinct.values()], this.#drafts, this.#types));
    }
    return this.#copies.get(source)!;
  }

  #fill(open: OpenSlot, inferred: Inferred): boolean {
    const answer = String(inferred);
    const previous = this.#answers.get(open.slot) ?? "any";
    // A type that is built from itself grows with every round, and was best the first time.
    if (
      answer === previous ||
      (previous !== "any" &&
        answer.length > previous.length &&
        countOfAny(answer) >= countOfAny(previous) &&
        countOfAny(previous) > 0 &&
        this.#hasGrown(open))
    )
      return false;
    this.#answers.set(open.slot, answer);
    if (answer.length > LIMITS.inferredSize) {
      open.slot.problems = [problem("inferred-type-too-large", open.slot.at, LIMITS.inferredSize)];
      return false;
    }
    const type = typeof inferred === "string" ? undefined : this.#reader.read(inferred, open);
    if (type) open.slot.type = type;
    else this.giveUp(open, typeof inferred === "string" ? inferred : "the compiler has no way to write it");
    return type !== undefined && !isKeyword(type, "any");
  }

  readonly #grown = new Set<OpenSlot>();

  #hasGrown(open: OpenSlot): boolean {
    return this.#grown.has(open) || !this.#grown.add(open);
  }

  giveUp({ slot, resultOf }: OpenSlot, cause: string): void {
    if (!isKeyword(slot, "any")) return;
    if (resultOf?.async) slot.type = promised(slot.type);
    slot.problems = [problem("not-inferred", slot.at, cause)];
  }

  /** A name that is neither the file's nor a global is out of reach, such as the type parameter of another function. */
  async #checkGlobal(checker: Checker, type: LibraryType): Promise<void> {
    const { specifier, path } = type.name;
    if (specifier !== undefined) {
      if (isBuiltin(specifier) && this.compiler.types.includes("node")) type.name = { ...type.name, types: "node" };
      return;
    }
    if (!this.#globals.has(path[0]!)) this.#globals.set(path[0]!, globalOrigin(checker, path[0]!));
    const origin = await this.#globals.get(path[0]!);
    if (origin) type.name = { path, types: origin.types };
    else Object.assign(type, anyType(), { args: [] });
  }

  /**
   * The holes worth asking next: the vague ones in files that mention something that changed, and the unasked ones,
   * private or not, that the code of a vague one mentions.
   */
  dependingOn(changed: OpenSlot[], justAsked: OpenSlot[]): OpenSlot[] {
    const names = new Set(changed.map(({ declaration }) => declaration.name));
    const files = new Set(
      changed.filter(({ declaration }) => !declaration.home!.owner).map(({ declaration }) => declaration.home!.file),
    );
    const isAffected = new Map<Source, boolean>();
    const again = [...this.#vague].filter((open) => {
      const source = this.#sourceOf(open);
      if (!isAffected.has(source)) {
        const importsChange = [...source.resolutions.values()].some(
          (each) => each.kind === "file" && files.has(each.file),
        );
        const words = this.#wordsOf(source);
        isAffected.set(source, importsChange || [...names].some((name) => words.has(name)));
      }
      return isAffected.get(source);
    });

    const needed = new Set<Declaration>();
    for (const open of justAsked.filter((each) => this.#vague.has(each))) {
      const source = this.#sourceOf(open);
      const words = new Set(
        extentsOf(open.hole).flatMap(({ start, end }) => source.text.slice(start, end).match(WORD) ?? []),
      );
      const imported = [...source.resolutions.values()].flatMap((each) =>
        each.kind === "file" ? [this.linked.project.get(each.file)!] : [],
      );
      for (const { slot, declaration } of [source, ...imported].flatMap((each) => this.#bySource.get(each)!)) {
        if (!this.#answers.has(slot) && words.has(declaration.name) && !this.#isReadInPlace(declaration, source))
          needed.add(declaration);
      }
    }
    return [...again, ...this.newIn(needed)];
  }

  /** The compiler reads a copy's own variables, functions and classes from the code, not from the draft. */
  #isReadInPlace(declaration: Declaration, source: Source): boolean {
    const root = rootOf(declaration);
    return (
      root.home!.file === source.file &&
      !source.module.outline.classicNames.some((each) => each.declaration === root) &&
      (root.isModern === true || root.kind !== "class")
    );
  }

  #wordsOf(source: Source): Set<string> {
    if (!this.#words.has(source)) this.#words.set(source, new Set(source.text.match(WORD)));
    return this.#words.get(source)!;
  }

  /** Faults in comments that are not public themselves, but that left a public type with an `any` in it. */
  causesOfAny({ kept }: Selection): Problem[] {
    return [...this.#vague]
      .filter(({ declaration }) => kept.has(declaration))
      .flatMap((open) => {
        const source = this.#sourceOf(open);
        const { problems } = this.#copyOf(source);
        if (problems.length === 0) return [];
        const own = extentsOf(open.hole);
        const words = new Set(own.flatMap(({ start, end }) => source.text.slice(start, end).match(WORD) ?? []));
        const used = source.module.declarations
          .filter(({ name }) => words.has(name))
          .flatMap(({ type, signatures }) => [type, ...signatures.map(({ returns }) => returns)]);
        const inside = problems.filter(
          ({ at }) => at?.file === source.file && own.some(({ start, end }) => start <= at.offset && at.offset < end),
        );
        return [...inside, ...used.flatMap((type) => (type?.kind === "slot" ? (type.problems ?? []) : []))];
      });
  }
}

const countOfAny = (text: string): number => text.match(/\bany\b/g)?.length ?? 0;
