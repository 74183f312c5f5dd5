import { changesSince, isOfDependency } from "./incremental/changes.js";
import { keysOf, lacksCompiler, type Outcome, outcomeOf } from "./incremental/outcome.js";
import type { StoredScans } from "./incremental/scans.js";
import { Store } from "./incremental/store.js";
import type { NativeCompiler } from "./compiler/index.js";
import type { Settings } from "./model/settings.js";
import type { Generated, StageListener, Workshop } from "./pipeline.js";
import { mayChangeScan } from "./jsdoc/index.js";
import { type Observations, observing } from "./project/observations.js";

interface Cached {
  outcome: Outcome;
  scans: StoredScans;
}

type State = Partial<Cached> & Pick<Cached, "outcome">;

/** Generates declarations, once or many times. It reuses what has not changed, from its last build or from the cache. */
export class Builder {
  /** The sources that the last call built. Absent if it built all. */
  rebuilt?: string[];
  /** What the last call learnt of the disk. */
  observed: Observations = new Map();
  #compiler?: NativeCompiler;
  #last?: State;
  #unsaved?: Store<Cached>;
  /** Whether `#last` is the result of the last call. */
  #isCurrent = false;

  /** One that `staysOpen` remembers its last build even where the cache is off. */
  constructor(readonly staysOpen = false) {}

  /** It takes the caller's word for the sources that are `untouched` since its last call. */
  async generate(settings: Settings, onStage: StageListener = () => {}, untouched?: Set<string>): Promise<Generated> {
    const store = settings.cache ? new Store<Cached>(settings) : undefined;
    const keys = keysOf(settings);
    const before = this.#last?.outcome ?? store?.read("outcome");
    const isTrusting = this.#isCurrent && before?.inputs === keys.inputs;
    const changes = before ? changesSince(before.observations, isTrusting ? untouched : undefined) : [];
    const reusable = keys.settings && before?.settings === keys.settings ? before : undefined;
    this.rebuilt = [];
    this.observed = before?.observations ?? new Map();
    if (reusable?.inputs === keys.inputs && changes.length === 0) return reusable.generated;

    onStage("load");
    if (changes.some(isOfDependency)) await this.#closeCompiler();
    const compiler = await this.#startCompiler(settings);
    const scans = this.#last?.scans ?? (before && store?.read("scans", before.id)) ?? new Map();
    const target = settings.write && !settings.check ? store : undefined;
    const next = await this.#whole(settings, scans, { compiler, onStage }, target !== undefined || this.staysOpen);
    const { generated, observations } = next.outcome;
    this.observed = observations;
    // The next build gets a new one, even after a hang.
    if (lacksCompiler(generated)) await this.#closeCompiler();
    [this.#last, this.#unsaved] = [next, target];
    this.#isCurrent = true;
    return generated;
  }

  /** The paths that have changed since the last call, or that it wrongly took for untouched. */
  missed(): string[] {
    return this.#isCurrent ? changesSince(this.observed).map(({ path }) => path) : [];
  }

  /** For a builder that stays open: does now what the next change would have to wait for. */
  async anticipate(settings: Settings): Promise<void> {
    await this.#startCompiler(settings);
  }

  async #whole(settings: Settings, earlier: StoredScans, workshop: Workshop, isKept: boolean): Promise<State> {
    this.rebuilt = undefined;
    // The workers start while the stages are loaded.
    const { Scans } = await import("./incremental/scans.js");
    const scans = mayChangeScan(settings) ? undefined : new Scans(settings.inputs, earlier, isKept);
    try {
      const { generate } = await import("./pipeline.js");
      const observations: Observations = new Map();
      const { generated } = await observing(observations, () => generate(settings, { ...workshop, scans }));
      return { outcome: outcomeOf(generated, observations, settings), scans: scans?.used };
    } finally {
      scans?.stopWorkers();
    }
  }

  /** Ends the compiler, and leaves the last build in the cache. */
  async close(): Promise<void> {
    const closed = this.#closeCompiler();
    const [store, last] = [this.#unsaved, this.#last];
    this.#unsaved = undefined;
    if (store && last) {
      if (last.scans) store.write("scans", last.scans, last.outcome.id);
      store.write("outcome", last.outcome);
    }
    await closed;
  }

  async #startCompiler({ cwd, outDir }: Settings): Promise<NativeCompiler> {
    this.#compiler ??= (await import("./compiler/index.js")).nativeCompiler(cwd);
    await this.#compiler.warmUp(outDir);
    return this.#compiler;
  }

  async #closeCompiler(): Promise<void> {
    const compiler = this.#compiler;
    this.#compiler = undefined;
    await compiler?.close();
  }
}
