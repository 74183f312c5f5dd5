// The last line of a report: what was done, where, and how long it took.
import { posix } from "node:path";
import type { Concluded } from "../model/generated.js";
import type { Diagnostic } from "../model/result.js";
import { counted, printable } from "./terminal.js";
import type { Reported } from "./text-report.js";
import { sinceStart } from "./timings.js";

export function summaryLine(result: Concluded, settings: Reported): string {
  const { coverage, examples } = result;
  const { label, started } = settings;
  const blamed = result.ok ? undefined : blameOf(result.diagnostics);
  const time = started === undefined ? "" : ` in ${durationOf(sinceStart() - started)}`;
  const parts = [
    blamed ? failureOf(result, blamed, settings) : successOf(result, settings, time),
    !blamed && coverage.total > 0 && `type coverage ${coverage.percent}% (${coverage.typed} of ${coverage.total})`,
    examples && `${examples.checked} of ${counted(examples.found, "example")} checked`,
    blamed !== "warning" && tally(result, "warning"),
  ];
  return printable(`${label === undefined ? "" : `${label}: `}${parts.filter(Boolean).join(", ")}.`);
}

type Blamed = "error" | "warning";

const blameOf = (diagnostics: Diagnostic[]): Blamed =>
  diagnostics.some(({ severity }) => severity === "error") ? "error" : "warning";

function tally({ diagnostics }: Concluded, severity: Blamed): string {
  const count = diagnostics.filter((each) => each.severity === severity).length;
  return count ? counted(count, severity) : "";
}

function failureOf(result: Concluded, blamed: Blamed, { check }: Reported): string {
  const cause = `${tally(result, blamed)}${blamed === "warning" ? " under --strict" : ""}`;
  return `${check ? "The check failed" : "Nothing was written"} because of ${cause}`;
}

function successOf({ files, written, isAllInPlace }: Concluded, settings: Reported, time: string): string {
  const paths = files.map(({ path }) => path).filter((path) => !path.endsWith(".map"));
  const declarations = counted(paths.length, "declaration file");
  if (paths.length === 0) return "Nothing was written, since there is no source to declare";
  if (isAllInPlace)
    return `Nothing was written, since hand-written declarations (${paths[0]}) stand in for every source`;
  if (!settings.write && !settings.check) return `Built ${declarations}${time}, and wrote none, as asked`;
  const place = placeOfOutput(paths, settings);
  if (settings.check || written === 0) return `Checked ${declarations} in ${place}${time}, all up to date`;
  if (written !== paths.length) return `Updated ${written} of ${declarations} in ${place}${time}`;
  return `Wrote ${declarations} to ${place}${time}`;
}

function placeOfOutput(paths: string[], { cwd, outDir, outFile }: Reported): string {
  if (outFile && paths.length === 1) return paths[0]!;
  return `${posix.relative(cwd, outFile ? posix.dirname(outFile) : (outDir ?? cwd)) || "."}/`;
}

const durationOf = (milliseconds: number): string =>
  milliseconds < 995 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
