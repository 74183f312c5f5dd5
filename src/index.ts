import type { BuildOptions } from "./config/options.js";
import type { BuildResult, Watcher } from "./result.js";

export { build } from "./build.js";
export { type BuildOptions, type Config, defineConfig, UsageError } from "./config/options.js";
export type { Diagnostic } from "./diagnostics/diagnostic.js";
export type { BuildResult, Coverage, OutputFile, UntypedSlot, Watcher } from "./result.js";

/**
 * Builds, and builds again whenever a source or the config changes, until the watcher is closed. `onBuild` gets each
 * result. It resolves after the first build, and rejects with a `UsageError` if the options are wrong at the start.
 */
export async function watch(options: BuildOptions = {}, onBuild?: (result: BuildResult) => void): Promise<Watcher> {
  const { startWatching } = await import("./watch/index.js");
  return startWatching(options, { onBuild: (result) => onBuild?.(result) });
}
