// The report for people.
import type { Settings } from "../model/settings.js";
import { absolute } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import type { Diagnostic } from "../model/result.js";
import { type Colours, counted, diffLines, printable } from "./terminal.js";

/** How many further places of one cause are listed. */
const MOST_PLACES = 8;
const FRAME_WIDTH = 110;

/** For these codes, the same message means the same cause, wherever it stands. */
const SHARED_CAUSES = new Set([
  "unknown-type",
  "web-name",
  "unknown-member",
  "missing-module",
  "ambiguous-name",
  "not-inferred",
  "misspelt-tag",
]);

const COSTS_A_TYPE = new Set([
  "unknown-type",
  "web-name",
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

/** What a report needs to know of the build. */
export interface Reported
  extends
    Pick<Settings, "cwd">,
    Partial<Pick<Settings, "check" | "write" | "dryRun" | "encoding" | "outDir" | "outFile">> {
  /** The name of a workspace's package. */
  label?: string;
  /** When the build began, by `sinceStart()`. */
  started?: number;
}

export const placeOf = ({ file, line, column }: Partial<Diagnostic>): string => printable(`${file}:${line}:${column}`);

export function diagnosticLines(diagnostics: Diagnostic[], { cwd, encoding }: Reported, colours: Colours): string[] {
  const causes = new Map<unknown, Diagnostic[]>();
  for (const each of diagnostics) {
    const key = causeOf(each);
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

/** Diagnostics with one cause are listed together. */
function causeOf(diagnostic: Diagnostic): unknown {
  const { code, declaration, message } = diagnostic;
  if (declaration) return `${code} ${declaration}`;
  return SHARED_CAUSES.has(code) ? message : diagnostic;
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
  { line = 1, column = 1, message }: Diagnostic,
  paint: (text: string) => string,
  colours: Colours,
): string[] {
  const text = lines[line - 1];
  if (!text) return [];
  const start = column > FRAME_WIDTH - 20 ? column - FRAME_WIDTH / 2 : 0;
  const width = widthOfWord(text.slice(column - 1, start + FRAME_WIDTH), message);
  const gutter = " ".repeat(String(line).length);
  return [
    `  ${colours.dim(`${line} |`)} ${printable(text.slice(start, start + FRAME_WIDTH))}`,
    `  ${colours.dim(`${gutter} |`)} ${" ".repeat(column - 1 - start)}${paint("^".repeat(width))}`,
  ];
}

/** A string, an optional parameter in its brackets, a tag, or a name with its dots. */
const WORD = /^(?:"[^"]*"|'[^']*'|\[[^\]]*\]+|@?[\p{ID_Continue}$]+(?:[.#~][\p{ID_Continue}$]+)*)/u;

/** `text` starts at the diagnostic's place. What the message quotes may be longer than a word. */
function widthOfWord(text: string, message: string): number {
  const quoted = Array.from(message.matchAll(/"([^"]+)"|\{(.+?)\}[ ,.]/g), ([, name, type]) => (name ?? type)!);
  const lengths = quoted.filter((each) => text.startsWith(each)).map(({ length }) => length);
  return Math.max(1, WORD.exec(text)?.[0].length ?? 0, ...lengths);
}

export const watchingLine = (): string => `[${new Date().toTimeString().slice(0, 8)}] Watching for changes.`;
