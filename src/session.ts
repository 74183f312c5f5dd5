// A build that can be repeated. It runs the whole pipeline each time, and reuses what it can of the last run.
import { setImmediate } from "node:timers/promises";
import type { NativeCompiler } from "./compiler/index.js";
import { isError } from "./diagnostics/judge.js";
import { changesSince } from "./incremental/changes.js";
import { dependencyObservations, observeDependencies } from "./incremental/dependencies.js";
import { makeReady, type ReadyResults } from "./incremental/memo.js";
import { isCompilerCurrent, keysOf, type Outcome, outcomeOf } from "./incremental/outcome.js";
import { ScanWorkers } from "./incremental/scan-workers.js";
import type { MemoizedServices, Reusable } from "./incremental/services.js";
import { Store } from "./incremental/store.js";
import { mayChangeScan } from "./jsdoc/index.js";
import type { Concluded, Generated, StageListener } from "./model/generated.js";
import type { Settings } from "./model/settings.js";
import { conclude } from "./output/conclude.js";
import { type Observations, observing } from "./project/observations.js";

interface LastBuild {
  outcome: Outcome;
  reusable: Reusable;
  readyScans?: ReadyResults;
}

const nothingReusable = (): Reusable => ({ scans: new Map(), replies: new Map(), texts: new Map() });

export async function buildOnce(settings: Settings, onStage?: StageListener): Promise<Concluded> {
  const { fixes, ...generated } = await generateOnce(settings, onStage);
  return { ...conclude(generated, settings, onStage), ...(fixes && { fixes }) };
}

/** All of a build but writing its declarations. Under `fix`, it corrects the sources. */
export async function generateOnce(
  settings: Settings,
  onStage?: StageListener,
  compiler?: NativeCompiler,
): Promise<Generated & Pick<Concluded, "fixes"> & { observed?: Observations }> {
  const session = new Session(settings.fix, compiler);
  try {
    const first = await withPackingNotices(await session.generate(settings, onStage), settings);
    if (!settings.fix) return { ...first, observed: session.observed };
    // After an error, the warnings are no evidence of what the author meant.
    if (first.diagnostics.some(isError)) return { ...first, fixes: [] };
    const { applyFixes } = await import("./fix/index.js");
    onStage?.("fix");
    const { fixes, diagnostics } = applyFixes(first.edits, first.sources, settings);
    await letSignalsThrough();
    const last = fixes.length > 0 && !settings.dryRun ? await session.generate(settings, onStage) : first;
    return { ...last, diagnostics: [...diagnostics, ...last.diagnostics], fixes };
  } finally {
    await session.close();
  }
}

/** The command holds signals back while files are written, until the event loop has turned twice. */
export async function letSignalsThrough(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

async function withPackingNotices(generated: Generated, settings: Settings): Promise<Generated> {
  if (!settings.isPacking) return generated;
  const { packingNotices, whilePacking } = await import("./package/tarball.js");
  const notices = await packingNotices(generated, settings);
  return { ...generated, diagnostics: [...notices, ...whilePacking(generated.diagnostics, settings)] };
}

export class Session {
  /** What the last call learnt of the disk. */
  observed: Observations = new Map();
  #compiler?: NativeCompiler;
  #last?: LastBuild;
  #unsaved?: Store<LastBuild>;

  /** A session that `staysOpen` remembers its last build even where the cache is off. A `shared` compiler is the caller's to close. */
  constructor(
    readonly staysOpen = false,
    readonly shared?: NativeCompiler,
  ) {}

  async generate(settings: Settings, onStage: StageListener = () => {}): Promise<Generated> {
    const store = settings.cache ? new Store<LastBuild>(settings) : undefined;
    const before = this.#last?.outcome ?? store?.read("outcome");
    const changes = before ? changesSince(before.observations) : [];
    const keys = keysOf(settings);
    const hasSameSettings = keys.settings !== undefined && before?.settings === keys.settings;
    if (hasSameSettings && before?.inputs === keys.inputs && changes.length === 0) {
      this.observed = before.observations;
      return before.generated;
    }

    onStage("load", settings.inputs.length);
    const isTrusted = before !== undefined && isCompilerCurrent(before, changes);
    if (!isTrusted) await this.#closeCompiler();
    const compiler = await this.#startCompiler(settings);
    const scanned = new Set(before?.generated.sources);
    const workers = new ScanWorkers(
      mayChangeScan(settings) ? [] : settings.inputs.filter((file) => !scanned.has(file)),
    );
    const { MemoizedServices } = await import("./incremental/services.js");
    const stored = this.#last?.reusable ?? (before && store?.read("reusable", before.id)) ?? nothingReusable();
    const target = settings.write && !settings.check ? store : undefined;
    const memoized = new MemoizedServices(
      isTrusted ? stored : { ...stored, replies: new Map() },
      target !== undefined || this.staysOpen,
      this.#last?.readyScans,
    );

    // A compiler that lives on may use again what it read for an earlier build.
    const observations = isTrusted ? dependencyObservations(before.observations) : new Map();
    const generated = await observing(observations, () => runPipeline(settings, compiler, memoized, workers, onStage));
    this.observed = observations;
    this.#last = { outcome: outcomeOf(generated, observations, settings), reusable: memoized.used };
    this.#unsaved = target;
    return generated;
  }

  /** Does what the next change would otherwise have to wait for. */
  async warmUp(settings: Settings): Promise<void> {
    await this.#startCompiler(settings);
    if (this.#last) this.#last.readyScans ??= makeReady(this.#last.reusable.scans);
  }

  async #startCompiler({ cwd, outDir, inputs }: Settings): Promise<NativeCompiler> {
    this.#compiler ??= this.shared ?? (await import("./compiler/index.js")).nativeCompiler(cwd);
    await this.#compiler.warmUp(outDir, inputs.length);
    return this.#compiler;
  }

  /** Ends the compiler, and leaves the last build in the cache. */
  async close(): Promise<void> {
    const closed = this.#closeCompiler();
    const [store, last] = [this.#unsaved, this.#last];
    this.#unsaved = undefined;
    if (store && last) {
      store.write("reusable", last.reusable, last.outcome.id);
      store.write("outcome", last.outcome);
    }
    await closed;
  }

  async #closeCompiler(): Promise<void> {
    const compiler = this.#compiler;
    this.#compiler = undefined;
    if (compiler !== this.shared) await compiler?.close();
  }
}

async function runPipeline(
  settings: Settings,
  compiler: NativeCompiler,
  memoized: MemoizedServices,
  workers: ScanWorkers,
  onStage: StageListener,
): Promise<Generated> {
  try {
    // The stages are loaded only now, since a result from the cache needs none of them.
    const [{ generate }, { createScanner }, { TsMorphPrinter }] = await Promise.all([
      import("./pipeline.js"),
      import("./scan/index.js"),
      import("./emit/index.js"),
    ]);
    const services = {
      scan: memoized.scan(createScanner(), workers),
      compiler: memoized.compiler(compiler),
      printer: memoized.printer(new TsMorphPrinter()),
    };
    const generated = await generate(settings, services, onStage);
    observeDependencies(memoized.filesRead, [...generated.packages, ...settings.namesFrom], settings.outDir);
    return generated;
  } finally {
    workers.stop();
  }
}
