// Which diagnostics the user sees, and whether they fail the build.
import type { Generated } from "../model/generated.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { problem } from "./catalogue.js";

export function isSound(diagnostics: Diagnostic[], { strict }: Settings): boolean {
  return !diagnostics.some(({ severity }) => severity === "error" || (strict && severity === "warning"));
}

export function shownDiagnostics({ diagnostics, coverage, files }: Generated, settings: Settings): Diagnostic[] {
  // An error cannot be ignored, since the output would be missing or unsound without a word.
  const shown = [...settings.notices, ...diagnostics].filter(
    ({ code, severity }) => severity === "error" || !settings.ignore.includes(code),
  );
  if (files.length === 0 || coverage.percent >= settings.minCoverage) return shown;
  const { code, severity, message, fix } = problem("low-coverage", undefined, coverage.percent, settings.minCoverage);
  return [...shown, { code, severity, message, fix }];
}
