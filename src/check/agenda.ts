// Decides which holes to ask about in each round.
import { declarationOf } from "../link/entities.js";
import type { Linked } from "../link/index.js";
import type { Declaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Slot } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import { type OpenSlot, openSlotsOf } from "./holes.js";
import { Mentions } from "./mentions.js";

const MEMBER_NAME = /(?<=[{;] (?:readonly |get )?)[\p{ID_Continue}$]+/gu;

export class Agenda {
  /** The holes whose type still has an `any` in it. */
  readonly vague = new Set<OpenSlot>();
  /** Every hole in the project, by the source whose code decides it. */
  readonly #bySource = new Map<Source, OpenSlot[]>();
  readonly #byDeclaration = new Map<Declaration, OpenSlot[]>();
  /** A mixin's members and an accessor's two halves share their slots. */
  readonly #bySlot = new Map<Slot, OpenSlot[]>();
  readonly #mentions = new Map<Source, Mentions>();
  readonly #members = new Map<OpenSlot, string[]>();
  readonly #asked = new Set<Slot>();
  readonly #explored = { own: new Set<OpenSlot>(), imported: new Set<OpenSlot>() };

  constructor(readonly linked: Linked) {
    const note = (declaration: Declaration): void => {
      for (const open of openSlotsOf(declaration)) {
        append(this.#byDeclaration, declaration, open);
        append(this.#bySource, this.sourceOf(open), open);
        append(this.#bySlot, open.slot, open);
      }
    };
    for (const { module } of linked.project.values())
      for (const root of module.declarations) if (root.kind !== "alias") visitDeclaration(root, note);
  }

  sourceOf({ slot }: OpenSlot): Source {
    return this.linked.project.get(slot.at.file)!;
  }

  holesIn(source: Source): OpenSlot[] {
    return this.#bySource.get(source) ?? [];
  }

  sharing({ slot }: OpenSlot): OpenSlot[] {
    return this.#bySlot.get(slot)!;
  }

  mentionsIn(source: Source): Mentions {
    if (!this.#mentions.has(source)) this.#mentions.set(source, new Mentions(source, this.holesIn(source)));
    return this.#mentions.get(source)!;
  }

  /**
   * The holes of public declarations that were never asked about, the vague ones that mention something that changed,
   * and the unasked ones, private or not, that any of those may wait for.
   */
  next(kept: Iterable<Declaration>, changed: OpenSlot[] = []): OpenSlot[] {
    const fresh = [...kept].flatMap((each) => this.#byDeclaration.get(each) ?? []).filter((open) => this.#take(open));
    const needed = this.#neededBy(this.vague, "imported");
    const asking = [...fresh, ...this.#affectedBy(changed), ...needed];
    // A file costs far more than a hole in it, so what it may need of its own is asked at once.
    return [...asking, ...this.#neededBy([...fresh, ...needed], "own")];
  }

  /** An object's vague members may be other holes, which the code that passes the object on never names. */
  noteAnswer(open: OpenSlot, answer: string, isVague: boolean): void {
    if (!isVague) return void this.vague.delete(open);
    this.vague.add(open);
    const members = answer.match(MEMBER_NAME) ?? [];
    if (members.length > (this.#members.get(open)?.length ?? 0)) this.#explored.imported.delete(open);
    this.#members.set(open, members);
  }

  #take({ slot }: OpenSlot): boolean {
    return !this.#asked.has(slot) && Boolean(this.#asked.add(slot));
  }

  #neededBy(holes: Iterable<OpenSlot>, reach: "own" | "imported"): OpenSlot[] {
    const { project } = this.linked;
    const explored = this.#explored[reach];
    const needed: OpenSlot[] = [];
    const waiting = [...holes];
    for (let open = waiting.pop(); open; open = waiting.pop()) {
      if (explored.has(open)) continue;
      explored.add(open);
      const source = this.sourceOf(open);
      const own = this.mentionsIn(source);
      const imported = (reach === "own" ? [] : [...source.resolutions.values()]).flatMap((each) =>
        each.kind === "file" && project.has(each.file) ? [this.mentionsIn(project.get(each.file)!)] : [],
      );
      for (const word of [...own.wordsOf(open), ...(this.#members.get(open) ?? [])]) {
        for (const other of own.named(word)) {
          if (own.isReadInPlace(other)) waiting.push(other);
          else if (this.#take(other)) for (const list of [needed, waiting]) list.push(other);
        }
        for (const mentions of imported)
          for (const other of mentions.named(word)) if (this.#take(other)) needed.push(other);
      }
    }
    return needed;
  }

  #affectedBy(changed: OpenSlot[]): OpenSlot[] {
    const declarations = new Set(changed.map(({ declaration }) => declaration));
    if (declarations.size === 0) return [];
    const names = new Set([...declarations].map(({ name }) => name));
    // What a class extends is in a variable that no code names.
    for (const { anonymous, name } of declarations)
      if (anonymous && name.endsWith("_base")) names.add(name.slice(0, -5));
    const files = new Set([...declarations].flatMap(({ home }) => (home!.owner ? [] : [home!.file])));
    const { entities } = this.linked.linker.references.names;
    const standsForChange = (alias: Declaration): boolean =>
      entities
        .follow(alias)
        .some((each) =>
          each.kind === "module" ? files.has(each.source.file) : declarations.has(declarationOf(each)!),
        );

    const affected = new Map<Source, Set<OpenSlot>>();
    return [...this.vague].filter((open) => {
      const source = this.sourceOf(open);
      if (!affected.has(source)) {
        const imports = source.module.declarations.filter((each) => each.kind === "alias" && standsForChange(each));
        const requires = [...source.resolutions.values()].some((each) => each.kind === "file" && files.has(each.file));
        const spellings = [...names, ...imports.map(({ name }) => name), ...(requires ? ["require", "import"] : [])];
        affected.set(source, this.mentionsIn(source).affectedBy(spellings));
      }
      return affected.get(source)!.has(open) || this.#members.get(open)!.some((name) => names.has(name));
    });
  }
}
