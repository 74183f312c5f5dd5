// What inference and verification are given by a build that keeps records.
import type { Source } from "../model/project.js";
import type { Version } from "../model/record.js";
import { digestOf } from "../project/digest.js";

/** Only a partial build has one. The methods throw if it has to start again with more files. */
export interface Supervisor {
  /** Whether the files that are left out cannot see what has changed. */
  readonly isContained: boolean;
  /** The files that the ties so far call for must be built. */
  restartIfDue(): void;
  /** These must be built too. */
  rebuild(sources: Source[]): void;
  /** These come out otherwise than their records say. */
  doubt(sources: Source[]): void;
  rebuildAll(): never;
}

type Files = Map<string, Omit<Version, "round">>;

/** Digests of what bears on every file in one of the compiler's programs: the last build's, until this one has its own. */
export class Fingerprints {
  constructor(readonly digests: Map<string, string>) {}

  /** The compiler lists members from several files in the order in which the imports lead it to those files. */
  hasOtherImports(round: number, files: Files): boolean {
    const before = this.digests.get(`imports ${round}`);
    const lines = Array.from(files, ([path, { uses }]) => [path, ...uses].join());
    return this.#note(`imports ${round}`, lines) !== before;
  }

  /** A package that one file loads may declare globals for all. It may have other types for `require`. */
  hasOtherPackages(task: string, round: number, files: Files, isEsm: (path: string) => boolean | undefined): boolean {
    const before = this.digests.get(`${task} ${round}`);
    const loaded = new Set<string>();
    for (const [path, { packages }] of files) for (const each of packages) loaded.add(`${isEsm(path)} ${each}`);
    const now = this.#note(`${task} ${round}`, [...loaded]);
    // A round that the last build did not have stands for one in which nothing changed.
    return now !== (before ?? this.digests.get(`${task} ${round - 1}`) ?? now);
  }

  #note(key: string, lines: string[]): string {
    this.digests.set(key, digestOf(lines.sort().join("\n")));
    return this.digests.get(key)!;
  }
}

export interface Oversight {
  supervisor?: Supervisor;
  fingerprints?: Fingerprints;
}
