import { posix } from "node:path";
import { Builder, type StageListener } from "./builder.js";
import type { BuildOptions } from "./config/options.js";
import { resolveOptions, type Settings } from "./config/resolve.js";
import { problem } from "./diagnostics/catalogue.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import type { Generated } from "./generate.js";
import { deliver } from "./output/index.js";
import type { BuildResult } from "./result.js";

/**
 * Builds declarations. Faults in the sources come back as diagnostics; it rejects with a `UsageError` if the options
 * are wrong. It prints nothing and keeps no state between calls.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(resolveOptions(options));
}

export async function buildWith(settings: Settings, onStage?: StageListener): Promise<BuildResult> {
  const builder = new Builder();
  const { sources, ...generated } = await builder.generate(settings, onStage).finally(() => builder.close());
  const diagnostics = judge({ ...generated, sources }, settings);
  const isSound = (): boolean =>
    !diagnostics.some(({ severity }) => severity === "error" || (settings.strict && severity === "warning"));
  if (isSound() && (settings.write || settings.check)) diagnostics.push(...deliver(generated.files, sources, settings));
  return {
    ...generated,
    ok: isSound(),
    diagnostics,
    files: generated.files.map(({ path, text }) => ({ path: posix.relative(settings.cwd, path), text })),
  };
}

/** An error cannot be ignored, since the output would be missing or unsound without a word. */
function judge({ diagnostics, coverage, files }: Generated, { ignore, minCoverage }: Settings): Diagnostic[] {
  const shown = diagnostics.filter(({ code, severity }) => severity === "error" || !ignore.includes(code));
  if (files.length === 0 || coverage.percent >= minCoverage) return shown;
  const { code, severity, message, fix } = problem("low-coverage", undefined, coverage.percent, minCoverage);
  return [...shown, { code, severity, message, fix }];
}
