import { changesSince, isOfDependency } from "./cache/changes.js";
import type { StoredScans } from "./cache/scans.js";
import { Store } from "./cache/store.js";
import type { Compiler } from "./check/compiler.js";
import type { Settings } from "./config/resolve.js";
import type { Generated } from "./generate.js";
import { mayChangeScan } from "./jsdoc/index.js";
import { digestOf } from "./project/digest.js";
import { type Observations, observing } from "./project/observations.js";

/** Told when a stage of the build starts. */
export type StageListener = (stage: string) => void;

/** A result, with all that it depends on. */
interface Outcome {
  settings: string | undefined;
  observations: Observations;
  generated: Generated;
}

interface Cached {
  outcome: Outcome;
  scans: StoredScans;
}

/** Generates declarations, once or many times. It reuses what has not changed, from its last build or from the cache. */
export class Builder {
  #compiler?: Compiler;
  #last: Partial<Cached> = {};
  #unsaved?: Store<Cached>;

  /** One that `staysOpen` remembers its last build even where the cache is off. */
  constructor(readonly staysOpen = false) {}

  async generate(settings: Settings, onStage: StageListener = () => {}): Promise<Generated> {
    const store = settings.cache ? new Store<Cached>(settings) : undefined;
    const before = this.#last.outcome ?? store?.read("outcome");
    const changes = before ? changesSince(before.observations) : [];
    const key = keyOf(settings);
    if (key && before?.settings === key && changes.length === 0) return (this.#last.outcome = before).generated;
    if (changes.some(isOfDependency)) await this.#closeCompiler();

    onStage("load");
    // The compiler and the workers start while the stages are loaded.
    const [{ Compiler }, { Scans }] = await Promise.all([import("./check/compiler.js"), import("./cache/scans.js")]);
    const compiler = (this.#compiler ??= new Compiler(settings.cwd));
    const isStored = store !== undefined && settings.write && !settings.check;
    const earlier = this.#last.scans ?? store?.read("scans") ?? new Map();
    const scans = mayChangeScan(settings) ? undefined : new Scans(settings.inputs, earlier, isStored || this.staysOpen);
    compiler.warmUp(settings.outDir);
    const { generate } = await import("./generate.js");
    const observations: Observations = new Map();
    const generated = await observing(observations, () => generate(settings, { compiler, scans, onStage })).finally(
      () => scans?.stopWorkers(),
    );

    const isWhole = !generated.diagnostics.some(({ code }) => code === "compiler-failed");
    this.#last = { outcome: { settings: isWhole ? key : undefined, observations, generated }, scans: scans?.used };
    this.#unsaved = isStored ? store : undefined;
    return generated;
  }

  /** Ends the compiler, and leaves the last build in the cache. */
  async close(): Promise<void> {
    const closed = this.#closeCompiler();
    const { outcome, scans } = this.#last;
    if (scans) this.#unsaved?.write("scans", scans);
    if (outcome) this.#unsaved?.write("outcome", outcome);
    this.#unsaved = undefined;
    await closed;
  }

  async #closeCompiler(): Promise<void> {
    const compiler = this.#compiler;
    this.#compiler = undefined;
    await compiler?.close();
  }
}

/** What only judges or writes a result. */
const AFTERWARDS = new Set<string>([
  "write",
  "check",
  "force",
  "strict",
  "ignore",
  "minCoverage",
  "notices",
  "cache",
  "cacheDir",
] satisfies (keyof Settings)[]);

/** Nothing where the user's code has a say, since that may depend on anything. */
function keyOf(settings: Settings): string | undefined {
  if (settings.filter || settings.plugins.length) return undefined;
  const relevant = Object.entries(settings).filter(([name]) => !AFTERWARDS.has(name));
  return digestOf(JSON.stringify(relevant, (_name, value) => (value instanceof RegExp ? String(value) : value)));
}
