// Which diagnostics the user sees, and whether they fail the build.
import type { Generated } from "../model/generated.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { problem } from "./catalogue.js";

export const isError = ({ severity }: Pick<Diagnostic, "severity">): boolean => severity === "error";

export function isSound(diagnostics: Diagnostic[], { strict }: Settings): boolean {
  return !diagnostics.some(({ severity }) => severity === "error" || (strict && severity === "warning"));
}

export function shownDiagnostics({ diagnostics, coverage, files }: Generated, settings: Settings): Diagnostic[] {
  // Under Plug'n'Play, the advice to install a missing package would be wrong.
  const isUnreadable = diagnostics.some(({ code }) => code === "plug-and-play");
  const ignored = isUnreadable ? [...settings.ignore, "missing-module"] : settings.ignore;
  // An error cannot be ignored, since the output would be missing or unsound without a word.
  const shown = [...settings.notices, ...diagnostics].filter(
    ({ code, severity }) => severity === "error" || !ignored.includes(code),
  );
  if (files.length === 0 || coverage.percent >= settings.minCoverage) return shown;
  const { code, severity, message, fix } = problem("low-coverage", undefined, coverage.percent, settings.minCoverage);
  return [...shown, { code, severity, message, fix }];
}
