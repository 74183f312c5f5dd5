// The report for people.
import type { Concluded } from "../model/generated.js";
import type { Settings } from "../model/settings.js";
import { absolute } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import type { BuildResult, Diagnostic } from "../model/result.js";
import { type Colours, counted, diffLines, printable } from "./terminal.js";

/** How many further places of one cause are listed. */
const MOST_PLACES = 8;
const FRAME_WIDTH = 110;

/** For these codes, the same message means the same cause, wherever it stands. */
const SHARED_CAUSES = new Set(["unknown-type", "unknown-member", "missing-module", "ambiguous-name", "not-inferred"]);

const COSTS_A_TYPE = new Set([
  "unknown-type",
  "unknown-member",
  "unknown-members",
  "missing-module",
  "not-inferred",
  "unreadable-type",
  "invalid-type",
  "invalid-base",
]);
/** A report of more diagnostics than this is ordered by their weight, rather than by their place. */
const MANY = 30;

/** What a report needs to know of the build. `label` names the package of a workspace. */
export type Reported = Pick<Settings, "cwd"> &
  Partial<Pick<Settings, "check" | "write" | "dryRun" | "encoding">> & { label?: string };

export const placeOf = ({ file, line, column }: Partial<Diagnostic>): string => printable(`${file}:${line}:${column}`);

export function diagnosticLines(diagnostics: Diagnostic[], { cwd, encoding }: Reported, colours: Colours): string[] {
  const causes = new Map<unknown, Diagnostic[]>();
  for (const each of diagnostics) {
    const key = each.declaration
      ? `${each.code} ${each.declaration}`
      : SHARED_CAUSES.has(each.code)
        ? each.message
        : each;
    if (causes.has(key)) causes.get(key)!.push(each);
    else causes.set(key, [each]);
  }
  const sources = new Map<string, string[]>();
  const groups = [...causes.values()];
  if (diagnostics.length > MANY) groups.sort((a, b) => weightOf(b) - weightOf(a));
  return groups.flatMap(([first, ...others]) => {
    const { file, severity, code, message, fix, diff, fixable } = first!;
    const paint = { error: colours.red, warning: colours.yellow, note: colours.cyan }[severity];
    if (file && !sources.has(file)) sources.set(file, linesOf(absolute(cwd, file), encoding));
    const unlisted = others.length - MOST_PLACES;
    return [
      `${file ? colours.bold(placeOf(first!)) : "doclet-dts"}: ${paint(`${severity} ${code}`)}: ${printable(message)}`,
      ...(diff ? diffLines(diff.split("\n"), colours) : file ? frame(sources.get(file)!, first!, paint, colours) : []),
      ...others.slice(0, MOST_PLACES).map((each) => colours.dim(`  ${placeOf(each)}: also here`)),
      ...(unlisted > 0
        ? [colours.dim(`  and in ${counted(unlisted, "more place")}; --format json lists them all`)]
        : []),
      ...(fix ? [`  ${colours.green("fix:")} ${printable(fix)}${fixable ? " --fix does this." : ""}`] : []),
      "",
    ];
  });
}

/** Errors lead, then the causes that cost the most types. A warning that costs none comes after those. */
function weightOf(group: Diagnostic[]): number {
  const { severity, code } = group[0]!;
  return severity === "error" ? Number.MAX_SAFE_INTEGER : COSTS_A_TYPE.has(code) ? group.length : 0;
}

function linesOf(file: string, encoding?: string): string[] {
  try {
    return readText(file, encoding).split("\n");
  } catch {
    return []; // The diagnostic may be that it cannot be read.
  }
}

/** The line, cut down to the part around the column, and a caret under that. */
function frame(
  lines: string[],
  { line = 1, column = 1 }: Diagnostic,
  paint: (text: string) => string,
  colours: Colours,
): string[] {
  const text = lines[line - 1];
  if (!text) return [];
  const start = column > FRAME_WIDTH - 20 ? column - FRAME_WIDTH / 2 : 0;
  const width = /^[\p{ID_Continue}$]*/u.exec(text.slice(column - 1, start + FRAME_WIDTH))![0].length || 1;
  const gutter = " ".repeat(String(line).length);
  return [
    `  ${colours.dim(`${line} |`)} ${printable(text.slice(start, start + FRAME_WIDTH))}`,
    `  ${colours.dim(`${gutter} |`)} ${" ".repeat(column - 1 - start)}${paint("^".repeat(width))}`,
  ];
}

export function coverageLines({ coverage }: BuildResult): string[] {
  return coverage.untyped.map((slot) => `${placeOf(slot)}: ${slot.cause}: ${printable(slot.name)}`);
}

export function summaryLine(
  { ok, files, diagnostics, coverage, examples, written }: Concluded,
  { check, write, label }: Reported,
): string {
  const tally = (["error", "warning"] as const).flatMap((severity) => {
    const count = diagnostics.filter((each) => each.severity === severity).length;
    return count ? [counted(count, severity)] : [];
  });
  const count = files.filter(({ path }) => !path.endsWith(".map")).length;
  const declarations = counted(count, "declaration file");
  const changed =
    written === 0
      ? `${declarations} already up to date`
      : `Wrote ${written === count ? "" : `${written} of `}${declarations}`;
  const success = check ? `Checked ${declarations}, all up to date` : write ? changed : `Built ${declarations}`;
  const outcome = ok ? success : check ? "The check failed" : "Nothing was written";
  const typed =
    coverage.total > 0 ? [`type coverage ${coverage.percent}% (${coverage.typed} of ${coverage.total})`] : [];
  const tried = examples ? [`${examples.checked} of ${counted(examples.found, "example")} checked`] : [];
  return `${label === undefined ? "" : `${printable(label)}: `}${[outcome, ...typed, ...tried, ...tally].join(", ")}.`;
}

export const watchingLine = (): string => `[${new Date().toTimeString().slice(0, 8)}] Watching for changes.`;
