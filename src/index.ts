// The public API. Its declarations must name no internal module, and a config file that imports it should load little.
import type { BuildOptions } from "./model/options.js";
import type { ExplainedDoclet } from "./model/explained-doclet.js";
import type { Concluded } from "./model/generated.js";
import type { BuildResult, Watcher } from "./model/result.js";

export { type BuildOptions, type Config, defineConfig, UsageError } from "./model/options.js";
export type { BuildResult, Coverage, Diagnostic, OutputFile, UntypedSlot, Watcher } from "./model/result.js";
export type { ExplainedDoclet, ExplainedParameter } from "./model/explained-doclet.js";

/**
 * Builds declarations. Faults in the sources come back as diagnostics; it rejects with a `UsageError` if the options
 * are wrong. It prints nothing and keeps no state between calls.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const [config, { buildOnce }] = await Promise.all([import("./config/load.js"), import("./session.js")]);
  const request = await config.loadRequest(options);
  const forMembers = config.optionsForMembers(options, request);
  if (!forMembers) return publicResult(await buildOnce(await config.settingsFor(request)));
  const { buildMembers, merged } = await import("./workspaces/index.js");
  return merged(await buildMembers(forMembers), request.options.cwd);
}

/**
 * Builds, and builds again whenever a source or the config changes, until the watcher is closed. `onBuild` gets each
 * result. It resolves after the first build, and rejects with a `UsageError` if the options are wrong at the start.
 */
export async function watch(options: BuildOptions = {}, onBuild?: (result: BuildResult) => void): Promise<Watcher> {
  // A fault in the caller's listener is no reason to stop watching.
  const tell = (result: BuildResult): void => void (async () => onBuild?.(publicResult(result)))().catch(() => {});
  const config = await import("./config/load.js");
  const request = await config.loadRequest(options);
  const forMembers = config.optionsForMembers(options, request);
  if (!forMembers) return (await import("./watch/index.js")).startWatching(options, request, { onBuild: tell });
  const [{ merged }, { watchMembers }] = await Promise.all([
    import("./workspaces/index.js"),
    import("./workspaces/watch.js"),
  ]);
  return watchMembers(forMembers, { onRound: (all) => tell(merged(all, request.options.cwd)), onFault: tell });
}

function publicResult({ written: _written, isAllInPlace: _isAllInPlace, ...result }: Concluded): BuildResult {
  return result;
}

/** The doclets of the sources, as `jsdoc -X` gives them. It takes the options of `build`, and writes nothing. */
export async function explain(options: BuildOptions = {}): Promise<ExplainedDoclet[]> {
  const [{ loadSettings }, { docletsOf }] = await Promise.all([
    import("./config/load.js"),
    import("./jsdoc/explain/index.js"),
  ]);
  return docletsOf(await loadSettings(options));
}
