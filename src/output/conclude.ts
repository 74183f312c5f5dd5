import { posix } from "node:path";
import { isSound, shownDiagnostics } from "../diagnostics/judge.js";
import type { Concluded, Generated, StageListener } from "../model/generated.js";
import type { BuildResult, Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { deliver } from "./index.js";

/** Judges what was generated, and writes it if it is sound. */
export function conclude(generated: Generated, settings: Settings, onStage?: StageListener): Concluded {
  const { files, sources, coverage, repairs, examples } = generated;
  const diagnostics = shownDiagnostics(generated, settings);
  let written: number | undefined;
  let isAllInPlace: boolean | undefined;
  if (isSound(diagnostics, settings) && (settings.write || settings.check)) {
    onStage?.(settings.check ? "compare" : "write");
    const delivered = deliver(files, sources, settings);
    diagnostics.push(...delivered.diagnostics);
    ({ written, isAllInPlace } = delivered);
  }
  return {
    ok: isSound(diagnostics, settings),
    files: files.map(({ path, text }) => ({ path: posix.relative(settings.cwd, path), text })),
    diagnostics,
    coverage,
    repairs,
    ...(examples && { examples }),
    written,
    isAllInPlace,
  };
}

/** The result of a build that did not get as far as its sources. */
export function failure(diagnostic: Diagnostic): BuildResult {
  const coverage = { percent: 0, typed: 0, total: 0, untyped: [] };
  return { ok: false, files: [], diagnostics: [diagnostic], coverage, repairs: {} };
}
