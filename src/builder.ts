import { randomUUID } from "node:crypto";
import { type Change, changesSince, isOfDependency } from "./cache/changes.js";
import type { StoredScans } from "./cache/scans.js";
import { Store } from "./cache/store.js";
import type { Compiler } from "./check/compiler.js";
import type { Settings } from "./config/resolve.js";
import type { Generated } from "./generate.js";
import { mayChangeScan, needsExtension } from "./jsdoc/index.js";
import { digestOf } from "./project/digest.js";
import { type Observations, observing } from "./project/observations.js";

/** Told when a stage of the build starts. */
export type StageListener = (stage: string) => void;

/** A result, with all that it depends on. */
interface Outcome {
  /** Ties it to its scans, since two builds may write the cache at once. */
  id: string;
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
    const key = keyOf(settings);
    const before = this.#last.outcome ?? store?.read("outcome");
    const changes = before ? changesSince(before.observations) : [];
    const reusable = key && before?.settings === key ? before : undefined;
    if (reusable && changes.length === 0) return (this.#last.outcome = reusable).generated;

    onStage("load");
    if (changes.some(isOfDependency)) await this.#closeCompiler();
    const earlier = this.#last.scans ?? store?.read("scans", before?.id) ?? new Map();
    const target = settings.write && !settings.check ? store : undefined;
    const keepsScans = target !== undefined || this.staysOpen;
    const moved = reusable && (await afterEdits(reusable, changes, earlier, settings));
    this.#last = moved ? { outcome: moved, scans: earlier } : await this.#run(settings, earlier, keepsScans, onStage);
    this.#unsaved = target;
    return this.#last.outcome!.generated;
  }

  async #run(
    settings: Settings,
    earlier: StoredScans,
    keepsScans: boolean,
    onStage: StageListener,
  ): Promise<Partial<Cached>> {
    // The compiler and the workers start while the stages are loaded.
    const [{ Compiler }, { Scans }] = await Promise.all([import("./check/compiler.js"), import("./cache/scans.js")]);
    const compiler = (this.#compiler ??= new Compiler(settings.cwd));
    compiler.warmUp(settings.outDir);
    const scans = mayChangeScan(settings) ? undefined : new Scans(settings.inputs, earlier, keepsScans);
    try {
      const { generate } = await import("./generate.js");
      const observations: Observations = new Map();
      const generated = await observing(observations, () => generate(settings, { compiler, scans, onStage }));
      const isWhole = !generated.diagnostics.some(({ code }) => code === "compiler-failed");
      // The next build gets a new one, even after a hang.
      if (!isWhole) await this.#closeCompiler();
      return {
        outcome: { id: randomUUID(), settings: isWhole ? keyOf(settings) : undefined, observations, generated },
        scans: scans?.used,
      };
    } finally {
      scans?.stopWorkers();
    }
  }

  /** Ends the compiler, and leaves the last build in the cache. */
  async close(): Promise<void> {
    const closed = this.#closeCompiler();
    const { outcome, scans } = this.#last;
    if (scans) this.#unsaved?.write("scans", scans, outcome?.id);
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

/** The outcome after these changes, if all of them are edits that no declaration shows. */
async function afterEdits(
  last: Outcome,
  changes: Change[],
  scans: StoredScans,
  settings: Settings,
): Promise<Outcome | undefined> {
  // Maps hold the place of every name, and the extension reads the comments for itself.
  if (settings.maps || needsExtension(settings)) return undefined;
  if (!changes.every(({ aspect, path }) => aspect === "bytes" && scans.has(path))) return undefined;
  const { afterEdit } = await import("./cache/unseen-edits.js");
  const seen: Observations = new Map();
  let generated: Generated | undefined = last.generated;
  for (const { path } of changes) {
    const before: Generated | undefined = generated;
    generated = before && observing(seen, () => afterEdit(before, path, scans, settings.cwd));
  }
  return generated && { ...last, id: randomUUID(), generated, observations: new Map([...last.observations, ...seen]) };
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
