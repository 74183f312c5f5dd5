// Mends the model where the compiler rejects the output: a type before its member, a member before its declaration.
import { causeOf } from "../compiler/index.js";
import { posix } from "node:path";
import { problem } from "../diagnostics/catalogue.js";
import { unlistedPackage } from "../diagnostics/unlisted.js";
import { type Linked, referencesBackTo, resolveExportedName } from "../link/index.js";
import { lostType } from "../model/build-types.js";
import { type Declaration, hasWrittenType, rootOf } from "../model/declarations.js";
import type { Repair, Source } from "../model/project.js";
import type { Problem } from "../model/source.js";
import { replace } from "../model/walk.js";
import { BASE_IS_PRIVATE, NAME_CLASH, TYPEDEF_IS_CIRCULAR } from "./codes.js";
import { whereWritten, type Fault, type Traced } from "./faults.js";
import { giveUpOn, giveUpOnExport, giveUpOnFile } from "./last-resort.js";
import { OverrideLoosener } from "./loosen.js";
import { ClassMender } from "./mend-classes.js";
import { HandwrittenMender } from "./mend-handwritten.js";
import { mendType } from "./mend-types.js";
import { rootCauses } from "./root-causes.js";

const STARS_CLASH = 2308;
const STAR_OF_ASSIGNED = 2498;
const CIRCULAR = new Set([TYPEDEF_IS_CIRCULAR, 2502, 2577]);

/** A fault that comes back word for word more often than this is not being mended. */
const MOST_REPEATS = 3;
/** The compiler reports one member of a mismatch at a time, so a class may take many rounds. */
const MOST_CAREFUL_ROUNDS = 30;
/** After the careful rounds, repair gives up on declarations, and from this round on, on files. */
const MOST_ROUNDS = 36;

export interface Round {
  repairs: Repair[];
  /** The sources to emit again. With none, repair is over, and `repairs` has an error for each fault that is left. */
  changed: Source[];
  /** A declaration was given up, which may change how other files spell it. */
  reachesUsers?: boolean;
}

export class Repairer {
  readonly #classes: ClassMender;
  readonly #repeats = new Map<Declaration | Source, Map<string, { count: number; round: number }>>();
  readonly #abandoned = new Set<Source>();
  #round = 0;
  /** The last round that gave up on a declaration. */
  #gaveUpIn = 0;

  constructor(readonly linked: Linked) {
    const { members } = linked.linker.references.names.entities;
    this.#classes = new ClassMender(linked.project, members, new OverrideLoosener(linked.project, members));
  }

  /** Mends what it can of all the faults that one compilation found. */
  round(found: Traced[]): Round {
    this.#round++;
    const faults = rootCauses(found);
    const handwritten = new HandwrittenMender();
    const round: Round = { repairs: [], changed: [] };
    const note = ({ fault, source }: Traced, problems: Problem[] | undefined): boolean => {
      if (!problems) return false;
      round.repairs.push({ source, problems, code: fault.code });
      round.changed.push(source);
      return true;
    };
    const mend = ({ fault, source, isCopied }: Traced): Problem[] | undefined =>
      isCopied ? handwritten.mend(source, fault) : this.#mend(fault, source);
    const left = faults.filter((each) => this.#round >= MOST_ROUNDS || !note(each, mend(each)));
    // A fault that cannot be mended may follow from one that was, so a file is given up only when nothing else moves.
    if (round.changed.length === 0) for (const each of left) note(each, this.#abandon(each, handwritten));
    const isEverywhere = round.repairs.some(({ code }) => code === BASE_IS_PRIVATE);
    if (round.changed.length === 0)
      return { ...round, repairs: left.map((each) => ({ source: each.source, problems: [unmended(each)] })) };
    const changed = isEverywhere
      ? this.linked.project.values()
      : [...round.changed, ...this.#classes.loosener.takeChanged()];
    return { ...round, changed: [...new Set(changed)], reachesUsers: this.#gaveUpIn === this.#round };
  }

  #abandon({ fault, source, isCopied }: Traced, handwritten: HandwrittenMender): Problem[] | undefined {
    if (this.#abandoned.has(source)) return undefined;
    this.#abandoned.add(source);
    this.#gaveUpIn = this.#round;
    return isCopied || source.module.handwritten
      ? handwritten.abandon(source, fault)
      : giveUpOnFile(fault, source, this.linked.surfaces.get(source.file)!);
  }

  /** Returns what to tell the author, or nothing if the fault cannot be mended. */
  #mend(fault: Fault, source: Source): Problem[] | undefined {
    if (fault.users) {
      const mended = fault.users.map((each) => this.#mend(each, source));
      return mended.some(Boolean) ? mended.flatMap((each) => each ?? []) : undefined;
    }
    const { declaration } = fault;
    const surface = this.linked.surfaces.get(source.file)!;
    const isLate = this.#round > MOST_CAREFUL_ROUNDS;
    const mended =
      isLate || this.#timesSeen(fault, source) > MOST_REPEATS ? undefined : this.#mendInPlace(fault, source);
    if (mended) return mended;
    this.#gaveUpIn = this.#round;
    return declaration
      ? giveUpOn(isLate ? rootOf(declaration) : declaration, fault, source, surface)
      : giveUpOnExport(fault, source, surface);
  }

  /** In how many rounds a fault has come up. */
  #timesSeen({ declaration, messages }: Fault, source: Source): number {
    const seen = this.#repeats.get(declaration ?? source) ?? new Map<string, { count: number; round: number }>();
    this.#repeats.set(declaration ?? source, seen);
    const { count = 0, round = 0 } = seen.get(messages.join()) ?? {};
    const times = round === this.#round ? count : count + 1;
    seen.set(messages.join(), { count: times, round: this.#round });
    return times;
  }

  /** Mends a fault with the least loss, if it is of a kind that allows that. */
  #mendInPlace(fault: Fault, source: Source): Problem[] | undefined {
    if (fault.code === STARS_CLASH) return this.#chooseAmongStars(fault, source);
    if (fault.code === STAR_OF_ASSIGNED) return this.#listStar(fault, source);
    const { declaration, slot } = fault;
    const ofClass = this.#classes.mend(fault);
    if (ofClass) return ofClass;
    if (declaration && !slot && CIRCULAR.has(fault.code)) {
      const references = referencesBackTo(declaration);
      for (const each of references) replace(each, lostType);
      const at = declaration.type?.at ?? declaration.at;
      if (references.length) return hasWrittenType(declaration) ? [problem("circular-type", at, declaration.name)] : [];
      // Every typedef of a circle is reported, and one cut opens it for all.
      if (this.#timesSeen(fault, source) === 1 && declaration.kind === "typedef") return [];
    }

    const mended = NAME_CLASH.has(fault.code) && declaration && !slot ? undefined : mendType(fault);
    if (!mended?.outcome) return mended && [];
    const blamed = slot ?? (fault.annotation?.kind === "slot" ? fault.annotation : undefined);
    const at = blamed?.at ?? declaration?.at ?? fault.exported?.at;
    if (blamed?.unlistedPackage) return [unlistedPackage(at, blamed.unlistedPackage)];
    return [
      blamed?.origin === "inferred"
        ? problem("not-inferred", at, `TypeScript cannot declare it (${causeOf(fault)})`)
        : problem("invalid-type", at, causeOf(fault), mended.outcome, whereWritten(at, blamed?.origin === "written")),
    ];
  }

  /** `export *` cannot take a dependency that is `export =`, so its members are exported one by one. */
  #listStar({ statement, facts: { names = [] } }: Fault, source: Source): Problem[] | undefined {
    const surface = this.linked.surfaces.get(source.file)!;
    const specifier = statement?.kind === "star" ? statement.specifier : undefined;
    const others = surface.stars.filter((star) => star.kind !== "library" || star.name.specifier !== specifier);
    if (names.length === 0 || others.length === surface.stars.length) return undefined;
    surface.stars = others;
    this.#exportByName(names, source, specifier);
    return [];
  }

  #exportByName(names: string[], source: Source, specifier?: string): void {
    const { exports } = this.linked.surfaces.get(source.file)!;
    for (const name of names.filter((each) => !exports.some((exported) => exported.name === each))) {
      const found = resolveExportedName(this.linked.linker.references, source, name, specifier);
      exports.push(...found.map((each) => ({ ...each, through: [] })));
    }
  }

  /** Two `export *` bring the same name. An export by name says which is meant. */
  #chooseAmongStars({ facts: { names = [] } }: Fault, source: Source): Problem[] | undefined {
    if (names.length === 0 || source.module.stars.length === 0) return undefined;
    this.#exportByName(names, source);
    return [];
  }
}

function unmended({ fault, source, isCopied }: Traced): Problem {
  const offset = isCopied && source.module.handwritten!.text === source.text ? fault.start : 0;
  const at = fault.slot?.at ?? fault.declaration?.at ?? { file: source.file, offset };
  return problem("invalid-output", at, posix.basename(fault.path), causeOf(fault));
}
