// Compares what a partial build records of its files with what the last build did, and widens it where that differs.
import type { Supervisor } from "../check/supervisor.js";
import { MODULE_NAMES } from "../link/project-names.js";
import { hasWord } from "../model/names.js";
import type { Project, Source } from "../model/project.js";
import { FileRecord, type Filling, namesOfFilling, Tie } from "../model/record.js";
import type { Edit } from "./edits.js";
import { isExportKey, nameOfKey, WHOLE_MODULE } from "./faces.js";
import { type Ledger, Restart } from "./ledger.js";
import { messagesOf } from "./messages.js";
import type { Reach } from "./reach.js";

type Comparison = (file: string, past: FileRecord, now: FileRecord) => void;

export class Review implements Supervisor {
  /** `givenNames` is the text of the `names` option, by which a file may use a name that it does not spell. */
  constructor(
    readonly project: Project,
    readonly ledger: Ledger,
    readonly reach: Reach,
    readonly edits: Map<string, Edit>,
    readonly givenNames: string,
  ) {}

  get isContained(): boolean {
    return this.reach.isContained;
  }

  restartIfDue(): void {
    const restart = this.restartDue();
    if (restart) throw restart;
  }

  rebuild(sources: Source[]): void {
    for (const { file } of sources) this.reach.include(file);
    this.restartIfDue();
  }

  rebuildAll(): never {
    throw new Restart(true);
  }

  doubt(sources: Source[]): void {
    for (const { file } of sources) this.reach.doubt(file);
    if (sources.length) this.restartIfDue();
  }

  afterLinking(libraryWords: string[]): void {
    // A face is worth nothing if a name led to a stub.
    this.restartIfDue();
    // A copy's comments take on trust the library names that nobody has asked about, so its answers may differ now.
    for (const other of libraryWords.length ? this.project.values() : [])
      if (other.past!.inference.length && this.#mentions(other, libraryWords)) this.reach.touch(other.file);
    this.#compare(this.#compareFaces);
  }

  afterInference(): void {
    this.restartIfDue();
    this.#compare(this.#compareInference);
  }

  atEnd(): void {
    this.#compare(this.#compareNames);
  }

  /** Follows the ties that this build has made so far. */
  restartDue(): Restart | undefined {
    const { reach } = this;
    for (const { record, past, part } of this.project.values()) {
      if (record?.isTangled) return new Restart(true);
      for (const [to, kind] of record?.ties ?? []) {
        if (kind & ~(Tie.Imports | Tie.TakesAll | Tie.Places | Tie.Feeds)) reach.loaded.add(to);
        if (!part && kind & Tie.Needs) reach.include(to);
        if (!part && kind & Tie.Changes & ~(past!.ties.get(to) ?? 0)) reach.doubt(to);
      }
    }
    return reach.settle() ? new Restart(false) : undefined;
  }

  /** A file that is gone is one whose record has become empty. */
  #compare(compare: Comparison): void {
    for (const [file, past] of this.reach.records) {
      const source = this.project.get(file);
      if (!source?.part) compare(file, past, source?.record ?? new FileRecord());
    }
    this.restartIfDue();
  }

  readonly #compareFaces: Comparison = (file, past, now) => {
    const { reach } = this;
    const keys = differingKeys(past.faces, now.faces);
    const listed = differingKeys(listingOf(past), listingOf(now));
    if (keys.length + listed.length === 0) return;
    if (keys.some(isExportKey) && reach.readersOf(file, Tie.TakesAll).length) reach.isContained = false;
    const plainly = keys.filter((key) => isExportKey(key) || past.faces.has(key)).map(nameOfKey);
    const listsTypes = typeKeysOf(past) !== typeKeysOf(now);

    for (const other of this.project.values()) {
      if (other.file === file) continue;
      const { ties, sought, misspelt, isScript, share } = other.past!;
      const isTied = ties.has(file) || (isScript && (past.isScript || now.isScript));
      // A new local name is found only by a search of the file itself.
      const words = sought.has(MODULE_NAMES) || ties.get(file)! & Tie.Inside ? keys.map(nameOfKey) : plainly;
      if (listed.some((key) => sought.has(key))) reach.doubt(other.file);
      else if (isTied && (keys.includes(WHOLE_MODULE) || this.#mentions(other, words))) reach.doubt(other.file);
      // The names that it is offered may be others.
      else if (misspelt.size && (listsTypes || this.#mentions(other, listed.map(lastName)))) reach.include(other.file);
      else if (isTied && share.diagnostics.some(({ code }) => code === "unknown-member")) reach.include(other.file);
    }
  };

  readonly #compareInference: Comparison = (file, past, now) => {
    const { reach } = this;
    const [before, after] = [messagesOf(past), messagesOf(now)];
    for (const key of differingKeys(before.awaited, after.awaited))
      reach.touch(before.awaited.get(key) ?? after.awaited.get(key)!);
    const stays = ({ root, heir, name }: Filling): boolean => !this.edits.get(file)?.names.has(root ?? heir ?? name);
    const fillingAt = (key: string): Filling => before.fillings.get(key) ?? after.fillings.get(key)!;
    if (differingKeys(before.answers, after.answers).map(fillingAt).some(stays)) reach.doubt(file);

    const fillings = differingKeys(before.fillings, after.fillings, () => true).map(fillingAt);
    const atTop = fillings.filter(({ root }) => root === undefined);
    const filled = fillings.flatMap(namesOfFilling);
    const idle = oddOnes(past.idleHoles, now.idleHoles);
    for (const other of filled.length + idle.length ? this.project.values() : []) {
      if (!other.part || !other.past!.hasVagueHoles) continue;
      const ties = other.past!.ties.get(file) ?? 0;
      const isImported = atTop.some((filling) => (stays(filling) ? ties : ties & Tie.TakesAll));
      if (isImported || this.#mentions(other, ties ? [...filled, ...idle] : filled)) reach.touch(other.file);
    }
  };

  readonly #compareNames: Comparison = (file, past, now) => {
    const { reach } = this;
    for (const to of differingKeys(past.pulls, now.pulls)) reach.touch(to);
    for (const to of oddOnes(new Set(past.stars), new Set(now.stars))) reach.touch(to);
    if (past.assignsDefault !== now.assignsDefault) for (const reader of reach.readersOf(file)) reach.touch(reader);
    for (const [key, before] of past.roots) {
      const after = now.roots.get(key);
      // Drafts that this build never looked at may have the old name.
      if (before.draft && after?.draft && after.draft !== before.draft) this.rebuildAll();
      const isRenamed = after && before.isPublic && (!after.isPublic || after.imported !== before.imported);
      if (isRenamed) for (const reader of reach.readersOf(file)) reach.touch(reader);
    }
  };

  #mentions({ text, past }: Source, words: string[]): boolean {
    if (words.length === 0) return false;
    // What the compiler said of it may have names that the source does not.
    const answers = past!.inference.flatMap((round) => [...(round?.answers.values() ?? [])]);
    const faults = past!.examined.flatMap((each) => each.faults.flat()).map((error) => error?.messages);
    const texts = [text, [answers, faults].join(), this.givenNames];
    return words.some((word) => texts.some((each) => hasWord(each, word)));
  }
}

function differingKeys<T>(before: Map<string, T>, after: Map<string, T>, isSame = Object.is): string[] {
  const changed = [...before].filter(([key, value]) => !after.has(key) || !isSame(value, after.get(key)));
  return [...changed.map(([key]) => key), ...[...after.keys()].filter((key) => !before.has(key))];
}

const oddOnes = <T>(before: Set<T>, after: Set<T>): T[] =>
  [...before, ...after].filter((each) => before.has(each) !== after.has(each));

function listingOf({ listed }: FileRecord): Map<string, string> {
  const faces = new Map<string, string>();
  for (const { key, face } of listed) faces.set(key, `${faces.get(key) ?? ""}${face};`);
  return faces;
}

const typeKeysOf = ({ listed }: FileRecord): string => listed.flatMap(({ key, isType }) => (isType ? key : [])).join();

const lastName = (key: string): string => /[^:.]*$/.exec(key)![0];
