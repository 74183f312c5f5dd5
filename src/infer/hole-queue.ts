// Decides which holes to ask about in each round.
import { declarationOf, type Linked } from "../link/index.js";
import type { Declaration } from "../model/declarations.js";
import { append } from "../model/lists.js";
import type { Source } from "../model/project.js";
import type { Slot } from "../model/types.js";
import { visitDeclaration } from "../model/walk.js";
import type { TypeReader } from "../types/index.js";
import { extentsOf, type OpenSlot, openSlotsOf } from "./holes.js";
import { Mentions } from "./mentions.js";

export class HoleQueue {
  /** The holes whose type still has an `any` in it. */
  readonly vague = new Set<OpenSlot>();
  /** Every hole in the project, by the source whose code decides it. */
  readonly #bySource = new Map<Source, OpenSlot[]>();
  readonly #byDeclaration = new Map<Declaration, OpenSlot[]>();
  /** A mixin's members and an accessor's two halves share their slots. */
  readonly #bySlot = new Map<Slot, OpenSlot[]>();
  readonly #mentions = new Map<Source, Mentions>();
  /** The names of the members in the type of each vague hole. */
  readonly #members = new Map<OpenSlot, string[]>();
  /** For a source, the holes of the files that it imports, by name. */
  readonly #imported = new Map<Source, Map<string, OpenSlot[]>>();
  readonly #asked = new Set<Slot>();
  /** The holes whose needs have been followed. */
  readonly #explored = new Set<OpenSlot>();

  constructor(
    readonly linked: Linked,
    readonly types: TypeReader,
  ) {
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

  /** The holes, grouped by the source whose code decides them. */
  bySource(holes: OpenSlot[]): [Source, OpenSlot[]][] {
    const groups = new Map<Source, OpenSlot[]>();
    for (const open of holes) append(groups, this.sourceOf(open), open);
    return [...groups];
  }

  sharing({ slot }: OpenSlot): OpenSlot[] {
    return this.#bySlot.get(slot)!;
  }

  mentionsIn(source: Source): Mentions {
    if (!this.#mentions.has(source)) this.#mentions.set(source, new Mentions(source, this.holesIn(source), this.types));
    return this.#mentions.get(source)!;
  }

  /**
   * The holes of public declarations that were never asked about, the vague ones that mention something that changed,
   * and the unasked ones, private or not, that any of those may wait for.
   */
  next(kept: Iterable<Declaration>, changed: OpenSlot[] = []): OpenSlot[] {
    const fresh = [...kept].flatMap((each) => this.#byDeclaration.get(each) ?? []).filter((open) => this.#take(open));
    // A round costs far more than a hole, so all that a question may need is asked with it.
    const needed = this.#neededBy([...fresh, ...this.vague]);
    const affected = this.#affectedBy(changed.map(({ declaration }) => declaration));
    return [...fresh, ...affected, ...needed];
  }

  /** An object's vague members may be other holes, which the code that passes the object on never names. */
  noteAnswer(open: OpenSlot, members: string[], isVague: boolean): void {
    if (!isVague) return void this.vague.delete(open);
    this.vague.add(open);
    if (members.length > (this.#members.get(open)?.length ?? 0)) this.#explored.delete(open);
    this.#members.set(open, members);
  }

  #take({ slot }: OpenSlot): boolean {
    return !this.#asked.has(slot) && Boolean(this.#asked.add(slot));
  }

  /** The unasked holes that the code of some holes names, and those that theirs names in turn. */
  #neededBy(waiting: OpenSlot[]): OpenSlot[] {
    const needed: OpenSlot[] = [];
    const need = (open: OpenSlot): void => {
      if (this.#take(open)) for (const list of [needed, waiting]) list.push(open);
    };
    for (let open = waiting.pop(); open; open = waiting.pop()) {
      if (this.#explored.has(open)) continue;
      this.#explored.add(open);
      const source = this.sourceOf(open);
      const own = this.mentionsIn(source);
      for (const name of [...own.namesOf(open), ...(this.#members.get(open) ?? [])]) {
        for (const other of own.named(name)) {
          if (own.isReadInPlace(other)) waiting.push(other);
          else need(other);
        }
        this.#importedBy(source).get(name)?.forEach(need);
      }
      this.#loadedIn(open, source).forEach(need);
    }
    return needed;
  }

  #importedBy(source: Source): Map<string, OpenSlot[]> {
    let holes = this.#imported.get(source);
    if (holes) return holes;
    this.#imported.set(source, (holes = new Map()));
    for (const resolution of source.resolutions.values()) {
      const other = resolution.kind === "file" ? this.linked.project.get(resolution.file) : undefined;
      for (const open of other ? this.holesIn(other) : [])
        if (!this.#asked.has(open.slot))
          append(holes, open.declaration.naming.factoryName ?? open.declaration.name, open);
    }
    // An import may have another name than what it stands for, or come through a file that passes it on.
    for (const alias of source.module.declarations) {
      if (alias.kind === "alias") for (const open of this.#holesBehind(alias)) append(holes, alias.name, open);
    }
    return holes;
  }

  /** The holes of what a hole's code loads under no name: `require("./router")(window)`. */
  #loadedIn({ hole }: OpenSlot, { module, resolutions }: Source): OpenSlot[] {
    if (module.format !== "commonjs") return [];
    const extents = extentsOf(hole);
    return module.specifiers.flatMap(({ start, end, text }) => {
      const found = extents.some((each) => each.start <= start && end <= each.end) ? resolutions.get(text) : undefined;
      const whole = found?.kind === "file" ? this.linked.project.get(found.file)?.module.assigned : undefined;
      return whole ? this.#holesBehind(whole) : [];
    });
  }

  #holesBehind(name: Declaration): OpenSlot[] {
    const { entities } = this.linked.linker.references.names;
    const declarations = entities.follow(name).flatMap((each) => declarationOf(each) ?? []);
    return declarations.flatMap((each) => this.#byDeclaration.get(each) ?? []);
  }

  #affectedBy(changed: Declaration[]): OpenSlot[] {
    if (changed.length === 0) return [];
    const names = new Set(changed.flatMap(namesInCode));
    const files = new Set(changed.flatMap(({ home }) => (home.owner ? [] : home.file)));
    const places = new Set(changed.map(positionKey));
    const { entities } = this.linked.linker.references.names;
    const standsForChange = (alias: Declaration): boolean =>
      entities.follow(alias).some((each) => {
        const found = declarationOf(each);
        if (found) return places.has(positionKey(found));
        return each.kind === "module" && files.has(each.source.file);
      });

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

const positionKey = ({ home, at, name }: Declaration): string => `${home.file} ${at.offset} ${name}`;

/** Code reaches the variable that we made for a class's base through the class, and a factory's result through that. */
const namesInCode = ({ name, naming }: Declaration): string[] =>
  [name, naming.subclassName, naming.factoryName].filter((each) => each !== undefined);
