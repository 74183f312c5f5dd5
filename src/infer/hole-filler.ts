// One round of inference: asks the compiler about some holes, and puts its answers into their slots.
import { isBuiltin } from "node:module";
import { problem } from "../diagnostics/catalogue.js";
import { nameParametersApart, promised } from "../link/index.js";
import { anyType, isKeyword } from "../model/build-types.js";
import type { MixinFunction } from "../model/code-index.js";
import { LIMITS } from "../model/limits.js";
import type { Source } from "../model/project.js";
import { isSameType } from "../model/same-type.js";
import type { LibraryType, Slot } from "../model/types.js";
import { replace, someType } from "../model/walk.js";
import { NODE_TYPES } from "../model/well-known.js";
import { type Answer, AnswerReader, decidingAnswers } from "./answers.js";
import { type Copy, makeCopy } from "./copy.js";
import type { HiddenMembers, RemovedKey } from "./hidden-members.js";
import type { HoleQueue } from "./hole-queue.js";
import type { OpenSlot } from "./holes.js";
import { globalsIn, InferredTypes } from "./inferred-types.js";
import type { Questioner } from "./questioner.js";

export class HoleFiller {
  /** Of the sources that the compiler was shown. */
  readonly copies = new Map<Source, Copy>();
  readonly #answerReader = new AnswerReader();
  readonly #inferredTypes: InferredTypes;
  /** The compiler's last answer to each hole for which it knew more than `any`. */
  readonly #answers = new Map<Slot, Answer>();
  readonly #grown = new Set<Slot>();

  /** `mixins` are the mixin functions that each source's copy must annotate. */
  constructor(
    readonly queue: HoleQueue,
    readonly questioner: Questioner,
    readonly mixins: Map<Source, MixinFunction[]>,
    readonly hidden: HiddenMembers,
  ) {
    this.#inferredTypes = new InferredTypes(questioner.drafts, queue, hidden.hiding.private);
  }

  /** Asks about holes, and returns those whose type changed. */
  async fill(holes: OpenSlot[]): Promise<OpenSlot[]> {
    const { queue, questioner } = this;
    const asked = queue.bySource(holes).flatMap(([source, own]) => own.map((open) => ({ open, source })));
    const questions = asked.map(({ open, source }) => ({
      hole: open.hole,
      copy: this.#copyOf(source),
      at: open.slot.at,
    }));
    const answers = await questioner.ask(questions, this.hidden.names);
    const changed = asked
      .map(({ open }) => open)
      .filter((open, index) =>
        this.#fillSlot(open, this.#answerReader.read(decidingAnswers(answers[index]!, open.hole.sources))),
      );

    const globals = changed.flatMap(({ slot }) => globalsIn(slot));
    const copies = [...new Set(questions.map(({ copy }) => copy))];
    await questioner.lookUp([
      ...globals.flatMap(({ name }) => (name.specifier === undefined ? name.path[0]! : [])),
      ...copies.flatMap(({ uncheckedGlobals }) => uncheckedGlobals.map(({ name }) => name)),
    ]);
    for (const type of globals) this.#checkGlobal(type);

    for (const open of holes) {
      const { anyCount = 0, memberNames = [], failure } = this.#answers.get(open.slot) ?? {};
      // An inherited result, or the base that a tag names, only stands in until the compiler knows more than `any`.
      const mayStandIn = open.resultOf !== undefined || open.declaration.naming.subclassName !== undefined;
      const isUnanswered = mayStandIn && !this.#answers.has(open.slot);
      const isVague = isUnanswered || anyCount > 0 || someType(open.slot, (type) => isKeyword(type, "any", "unknown"));
      // A question that the compiler could not answer would fare no better again.
      queue.noteAnswer(open, memberNames, isVague && failure === undefined);
    }
    const users = changed.flatMap((open) => queue.sharing(open));
    for (const { declaration } of users) questioner.drafts.invalidate(declaration);
    return users;
  }

  #copyOf(source: Source): Copy {
    if (!this.copies.has(source)) {
      const holes = this.queue.holesIn(source).map(({ hole }) => hole);
      const mixins = this.mixins.get(source)!;
      this.copies.set(source, makeCopy(source, holes, mixins, this.questioner.drafts, this.queue.types));
    }
    return this.copies.get(source)!;
  }

  /** Returns whether the slot has a new type that other holes may gain from. */
  #fillSlot(open: OpenSlot, answer: Answer): boolean {
    const { slot } = open;
    const previous = this.#answers.get(slot);
    if (answer.text === (previous?.text ?? "any")) return false;
    if (previous && this.#keepsGrowing(slot, previous, answer)) return false;
    this.#answers.set(slot, answer);
    if (answer.isTooLarge && !open.hole.flow)
      slot.problems = [problem("inferred-type-too-large", slot.at, LIMITS.inferredSize)];
    // An earlier round's answer was only the type's first levels.
    if (answer.isTooLarge && previous) slot.type = open.resultOf?.async ? promised(open.fallback) : open.fallback;
    if (answer.failure !== undefined) giveUp(open, answer.failure);
    if (answer.types.length === 0) return false;
    const removed: RemovedKey[] = [];
    const shown = answer.types.map((each) => this.hidden.removedFrom(each, answer.origins, this.copies, removed));
    const type = this.#inferredTypes.read(shown, open);
    this.#keepForOtherFiles(open, answer, removed);
    if (isSameType(type, slot.type)) return false;
    slot.type = type;
    for (const { declaration } of this.queue.sharing(open)) declaration.signatures.forEach(nameParametersApart);
    return !isKeyword(type, "any");
  }

  /** The code of other files may read the private keys, so the drafts keep them. */
  #keepForOtherFiles(open: OpenSlot, { types }: Answer, removed: RemovedKey[]): void {
    const names = removed.map(({ name }) => name);
    open.slot.withPrivateKeys = names.length > 0 ? this.#inferredTypes.read(types, open, names) : undefined;
    for (const { declaration } of names.length > 0 ? this.queue.sharing(open) : [])
      this.hidden.noteInDraft(declaration.home.file, removed);
  }

  /** A type that is built from itself grows with every round, and was best the first time. */
  #keepsGrowing(slot: Slot, previous: Answer, answer: Answer): boolean {
    const wasVague = previous.anyCount > 0 && previous.text !== "any";
    const isAsVague =
      !answer.isTooLarge && answer.anyCount >= previous.anyCount && answer.openCount >= previous.openCount;
    const hasGrown = wasVague && isAsVague && answer.text.length > previous.text.length;
    if (!hasGrown) return false;
    const hadGrown = this.#grown.has(slot);
    this.#grown.add(slot);
    return hadGrown;
  }

  /** A name that is neither the file's nor a global is out of reach, such as the type parameter of another function. */
  #checkGlobal(type: LibraryType): void {
    const { environment, origins } = this.questioner;
    // Two types may share the node, which has then been replaced already.
    if (type.kind !== "library") return;
    const { specifier, path } = type.name;
    if (specifier !== undefined) {
      if (isBuiltin(specifier) && environment.types.includes("node"))
        type.name = { ...type.name, directive: NODE_TYPES };
      return;
    }
    const origin = origins.get(path[0]!);
    if (origin) type.name = { path, directive: origin.directive };
    else replace(type, anyType);
  }
}

/** Reports a hole that has no type yet, and will get none. */
export function giveUp({ slot, hole, resultOf }: OpenSlot, cause: string): void {
  if (!isKeyword(slot, "any") || hole.flow) return;
  if (resultOf?.async) slot.type = promised(slot.type);
  slot.problems = [problem("not-inferred", slot.at, cause)];
}
