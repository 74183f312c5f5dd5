import { type Change, changesSince, isOfDependency, unchanged } from "./cache/changes.js";
import { keysOf, lacksCompiler, type Outcome, outcomeOf } from "./cache/outcome.js";
import type { StoredScans } from "./cache/scans.js";
import { Store } from "./cache/store.js";
import type { Compiler } from "./check/compiler.js";
import type { Settings } from "./config/resolve.js";
import type { Generated, StageListener, Workshop } from "./generate.js";
import { mayChangeScan, needsExtension } from "./jsdoc/index.js";
import { type Observations, observing } from "./project/observations.js";
import { canBuildInPart, type Ledger } from "./rebuild/ledger.js";

interface Cached {
  outcome: Outcome;
  scans: StoredScans;
  ledger: Ledger;
}

type State = Partial<Cached> & Pick<Cached, "outcome">;

/** Generates declarations, once or many times. It reuses what has not changed, from its last build or from the cache. */
export class Builder {
  /** The sources that the last call built. Absent if it built all. */
  rebuilt?: string[];
  /** What the last call learnt of the disk. */
  observed: Observations = new Map();
  #compiler?: Compiler;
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
    const last = this.#last ?? (before && (await this.#restore(store!, before, settings, reusable !== undefined)));
    const [scans = new Map(), ledger] = [last?.scans, reusable && last?.ledger];
    const target = settings.write && !settings.check ? store : undefined;

    const workshop = { compiler, onStage };
    const fresh: StoredScans = new Map();
    const partial =
      reusable && (await this.#inPart(settings, { outcome: reusable, scans, ledger }, changes, workshop, fresh));
    const next =
      partial ??
      (await this.#whole(settings, new Map([...scans, ...fresh]), workshop, target !== undefined || this.staysOpen));
    const { generated, observations } = next.outcome;
    this.observed = observations;
    // The next build gets a new one, even after a hang.
    if (lacksCompiler(generated)) await this.#closeCompiler();
    // While a source does not parse, the last good build stays the one to start from.
    const isBroken = partial !== undefined && ledger !== undefined && !next.ledger;
    if (!isBroken) [this.#last, this.#unsaved] = [next, target];
    this.#isCurrent = !isBroken;
    return generated;
  }

  /** The paths that have changed since the last call, or that it wrongly took for untouched. */
  missed(): string[] {
    return this.#isCurrent ? changesSince(this.observed).map(({ path }) => path) : [];
  }

  /** For a builder that stays open: does now what the next change would have to wait for. */
  async anticipate(settings: Settings): Promise<void> {
    const store = settings.cache ? new Store<Cached>(settings) : undefined;
    const stored = this.#last ? undefined : store?.read("outcome");
    const compiler = await this.#startCompiler(settings);
    if (stored) this.#last = await this.#restore(store!, stored, settings, true);
    else if (this.#last?.ledger && settings.verify) await prepareToVerify(compiler, this.#last.ledger);
    await import("./rebuild/index.js");
  }

  /** The rest of what the cache has. Meanwhile the compiler reads the last output, if that `isOfUse`. */
  async #restore(store: Store<Cached>, outcome: Outcome, settings: Settings, isOfUse: boolean): Promise<State> {
    const ledger = isOfUse ? store.read("ledger", outcome.id) : undefined;
    if (ledger && settings.verify) await prepareToVerify(this.#compiler!, ledger);
    return { outcome, ledger, scans: store.read("scans", outcome.id) };
  }

  /** Nothing if the changes call for a whole build. `fresh` gets the scans that were made. */
  async #inPart(
    settings: Settings,
    { outcome, scans, ledger }: State & Pick<Cached, "scans">,
    changes: Change[],
    workshop: Workshop,
    fresh: StoredScans,
  ): Promise<State | undefined> {
    if (changes.some((change) => isOfDependency(change) || (change.aspect === "bytes" && !scans.has(change.path))))
      return undefined;
    const observations = unchanged(outcome.observations, changes);
    if (ledger) {
      const { rebuild } = await import("./rebuild/index.js");
      const built = await observing(observations, () => rebuild(settings, { ledger, scans, changes }, workshop, fresh));
      this.rebuilt = built?.rebuilt;
      return built && { ...built, outcome: outcomeOf(built.generated, observations, settings) };
    }
    // Maps hold the place of every name, and the extension reads the comments for itself.
    if (settings.maps || needsExtension(settings) || outcome.inputs !== keysOf(settings).inputs) return undefined;
    const { afterEdits } = await import("./rebuild/unseen-edits.js");
    const generated = observing(observations, () => afterEdits(outcome.generated, changes, scans, fresh, settings.cwd));
    return generated && { outcome: outcomeOf(generated, observations, settings), scans: new Map([...scans, ...fresh]) };
  }

  async #whole(settings: Settings, earlier: StoredScans, workshop: Workshop, isKept: boolean): Promise<State> {
    this.rebuilt = undefined;
    // The workers start while the stages are loaded.
    const { Scans } = await import("./cache/scans.js");
    const scans = mayChangeScan(settings) ? undefined : new Scans(settings.inputs, earlier, isKept);
    try {
      const { generate } = await import("./generate.js");
      await workshop.compiler.warmUp(settings.outDir);
      const observations: Observations = new Map();
      const { generated, ledger } = await observing(observations, () =>
        generate(settings, { ...workshop, scans }, isKept && canBuildInPart(settings)),
      );
      return { outcome: outcomeOf(generated, observations, settings), scans: scans?.used, ledger };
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
      if (last.ledger) store.write("ledger", last.ledger, last.outcome.id);
      store.write("outcome", last.outcome);
    }
    await closed;
  }

  async #startCompiler({ cwd }: Settings): Promise<Compiler> {
    return (this.#compiler ??= new (await import("./check/compiler.js")).Compiler(cwd));
  }

  async #closeCompiler(): Promise<void> {
    const compiler = this.#compiler;
    this.#compiler = undefined;
    await compiler?.close();
  }
}

/** Gives it the files that it had to verify last time, as they were before any repair. */
function prepareToVerify(compiler: Compiler, { project, library }: Ledger): Promise<void> {
  const examined = [...project.values()].flatMap(({ past }) => past!.examined[0] ?? []);
  const files = new Map(examined.map(({ path, versions }) => [path, versions[0]!.text]));
  return compiler.prepare("verify 0", files, library.types);
}
