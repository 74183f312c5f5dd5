// Completes each file's record after each stage, and makes the ledger of them.
import type { Filled } from "../check/infer.js";
import { declaresGlobals } from "../check/interview.js";
import type { Origins } from "../check/library.js";
import { Fingerprints } from "../check/supervisor.js";
import type { Settings } from "../config/resolve.js";
import type { Linked } from "../link/index.js";
import { MOST_SUGGESTIONS } from "../link/references.js";
import { packagesOf, type Project, type Selection, type Source, wholeSources } from "../model/project.js";
import { FileRecord, type Share, Tie, tie } from "../model/record.js";
import { hasModules } from "../project/load.js";
import { absolute } from "../project/paths.js";
import type { OutputFile } from "../result.js";
import { recordFaces } from "./faces.js";
import { type Ledger, Restart, stubOf } from "./ledger.js";
import { Library } from "./library.js";
import { recordPulls } from "./pulls.js";
import type { Review } from "./review.js";

/** The whole project's result, from this build's records and the last one's. */
export interface Assembled {
  shares: Share[];
  files: OutputFile[];
  inferredFrom: string[];
  /** Absent if the next build must be whole. */
  ledger?: Ledger;
}

export class Recorder {
  readonly library: Library;
  readonly origins: Origins;
  readonly fingerprints: Fingerprints;
  readonly #stubs: Source[];
  readonly #facts: unknown[];
  #first?: Selection;

  /** `project` is as it was scanned. */
  constructor(
    readonly project: Project,
    readonly settings: Settings,
    readonly supervisor?: Review,
  ) {
    const sources = [...project.values()];
    this.library = new Library(project, supervisor?.ledger.library);
    this.origins = new Map(supervisor?.ledger.origins);
    this.fingerprints = new Fingerprints(new Map(supervisor?.ledger.fingerprints));
    this.#stubs = sources.map(stubOf);
    // A package may declare globals.
    this.#facts = [hasModules(project), [...packagesOf(project)].sort()];
    for (const source of sources) if (source.part !== "stub") source.record = new FileRecord();
  }

  noteLinked({ linker: { references } }: Linked): void {
    for (const source of wholeSources(this.project)) {
      recordFaces(references, source);
      recordImports(source);
    }
    const { importsTypes, longest } = references.names.global;
    this.#facts.push(importsTypes, longest);
    if (this.supervisor && this.supervisor.ledger.facts !== JSON.stringify(this.#facts)) throw new Restart(true);
    this.supervisor?.afterLinking(this.library.changedWords());
  }

  noteInferred({ first }: Filled): void {
    this.#first = first;
    this.supervisor?.afterInference();
  }

  finish(linked: Linked, selection: Selection, shares: Map<string | undefined, Share>): Assembled {
    recordPulls(linked, [this.#first!, selection], this.settings);
    for (const source of wholeSources(this.project)) {
      const record = source.record!;
      record.stars =
        selection.files.get(source.file)?.stars.flatMap((star) => (star.kind === "module" ? star.file : [])) ?? [];
      record.share = shares.get(source.file) ?? record.share;
      for (const file of new Set([...record.share.diagnostics, ...record.share.untyped].map((each) => each.file)))
        if (file) tie(source, absolute(this.settings.cwd, file), Tie.Places);
    }
    this.supervisor?.atEnd();

    const project: Project = new Map();
    for (const stub of this.#stubs) {
      const { part, past, record } = this.project.get(stub.file)!;
      project.set(stub.file, { ...stub, past: part ? past : record });
    }
    const sorted = [...project.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
    const records = sorted.map(({ past }) => past!);
    const misspelt = new Set(records.flatMap((record) => [...record.misspelt]));
    const isTangled = misspelt.size >= MOST_SUGGESTIONS || records.some((record) => record.isTangled);
    if (isTangled && this.supervisor) throw new Restart(true);
    const { inputs, formats } = this.settings;
    const ledger = {
      inputs,
      project,
      facts: JSON.stringify(this.#facts),
      library: this.library.memory!,
      origins: this.origins,
      fingerprints: this.fingerprints.digests,
    };
    return {
      shares: [...records.map(({ share }) => share), shares.get(undefined)!],
      files: (formats?.length ? formats : [undefined]).flatMap((_, index) =>
        records.flatMap(({ files }) => files[index] ?? []),
      ),
      inferredFrom: sorted
        .filter(({ past }) => past!.inference.some((each) => each?.answers.size))
        .map(({ file }) => file),
      ledger: isTangled ? undefined : ledger,
    };
  }
}

function recordImports(source: Source): void {
  const { module, resolutions } = source;
  const takenWhole = new Set(module.specifiers.filter(({ isSelective }) => !isSelective).map(({ text }) => text));
  for (const [specifier, resolution] of resolutions) {
    const takesAll = module.format !== "esm" || takenWhole.has(specifier);
    // The text of a hand-written file is adapted to the modules that it imports.
    const kind = (takesAll ? Tie.TakesAll : Tie.Imports) | (module.handwritten ? Tie.Names : 0);
    if (resolution.kind === "file") tie(source, resolution.file, kind);
  }
  source.record!.isScript = module.format === "script";
  const { ambientModules = [], augments = false } = module.handwritten ?? {};
  source.record!.isAmbient = declaresGlobals(source) || ambientModules.length > 0 || augments;
}
