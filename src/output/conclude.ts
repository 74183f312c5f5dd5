import { posix } from "node:path";
import { isSound, shownDiagnostics } from "../diagnostics/judge.js";
import type { Generated, StageListener } from "../model/generated.js";
import type { BuildResult } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { deliver } from "./index.js";

/** Judges what was generated, and writes it if it is sound. */
export function conclude(generated: Generated, settings: Settings, onStage?: StageListener): BuildResult {
  const { files, sources, coverage, repairs } = generated;
  const diagnostics = shownDiagnostics(generated, settings);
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
