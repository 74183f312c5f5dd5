import { posix } from "node:path";
import { Builder } from "./session.js";
import type { Settings } from "./model/settings.js";
import { problem } from "./diagnostics/catalogue.js";
import type { BuildResult, Diagnostic } from "./model/result.js";
import type { Generated, StageListener } from "./pipeline.js";
import { deliver } from "./output/index.js";

export async function buildWith(settings: Settings, onStage?: StageListener): Promise<BuildResult> {
  const builder = new Builder();
  return conclude(await builder.generate(settings, onStage).finally(() => builder.close()), settings, onStage);
}

/** Judges what was generated, and writes it if it is sound. */
export function conclude(generated: Generated, settings: Settings, onStage?: StageListener): BuildResult {
  const { files, sources, coverage, repairs } = generated;
  const diagnostics = judge(generated, settings);
  if (isSound(diagnostics, settings) && (settings.write || settings.check)) {
    onStage?.(settings.check ? "compare" : "write");
    diagnostics.push(...deliver(files, sources, settings));
  }
  return {
    ok: isSound(diagnostics, settings),
    files: files.map(({ path, text }) => ({ path: posix.relative(settings.cwd, path), text })),
    diagnostics,
    coverage,
    repairs,
  };
}

export function isSound(diagnostics: Diagnostic[], { strict }: Settings): boolean {
  return !diagnostics.some(({ severity }) => severity === "error" || (strict && severity === "warning"));
}

/** An error cannot be ignored, since the output would be missing or unsound without a word. */
function unignored(diagnostics: Diagnostic[], { ignore }: Settings): Diagnostic[] {
  return diagnostics.filter(({ code, severity }) => severity === "error" || !ignore.includes(code));
}

function judge({ diagnostics, coverage, files }: Generated, settings: Settings): Diagnostic[] {
  const shown = unignored([...settings.notices, ...diagnostics], settings);
  if (files.length === 0 || coverage.percent >= settings.minCoverage) return shown;
  const { code, severity, message, fix } = problem("low-coverage", undefined, coverage.percent, settings.minCoverage);
  return [...shown, { code, severity, message, fix }];
}
