// Bytes of a source that do not decode matter only where they reach the output. To tell, each becomes a rare letter
// that stands for its line. A letter passes through every stage unchanged, in a name as well as in text.
import { posix } from "node:path";
import { ts } from "ts-morph";
import { problem } from "../diagnostics/catalogue.js";
import { lineStartsOf } from "../diagnostics/locate.js";
import type { Project, Source } from "../model/project.js";
import type { Diagnostic, OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { Problem } from "../model/source.js";
import { walk } from "../syntax/walk.js";
import { parseSource } from "../types/index.js";
import { readBytes, toText } from "./read-text.js";

/** The syllables of the Yi script. */
const TRACERS = { first: 0xa000, count: 1165, pattern: /[\ua000-\ua48c]/g };

export function readSourceText(file: string, encoding: string): Pick<Source, "text" | "hasBadBytes"> {
  const bytes = readBytes(file);
  try {
    return { text: toText(bytes, encoding, true) };
  } catch {
    // Files of one length are rare, so the same line of two files seldom has the same letter.
    const tracerFor = (line: number): string =>
      String.fromCharCode(TRACERS.first + ((bytes.length + line) % TRACERS.count));
    const lines = toText(bytes, encoding).split("\n");
    return { text: lines.map((line, at) => line.replaceAll("\ufffd", tracerFor(at))).join("\n"), hasBadBytes: true };
  }
}

/** For each source, the first place whose bad bytes show in what the build gives, or keep the code from being read. */
export function undecodableProblems(
  project: Project,
  { files, diagnostics }: { files: OutputFile[]; diagnostics: Diagnostic[] },
  { cwd, encoding }: Settings,
): Problem[] {
  const syntaxErrors = diagnostics.filter(({ code }) => code === "syntax-error");
  const sources = [...project.values()];
  if (syntaxErrors.length === 0 && !sources.some(({ hasBadBytes }) => hasBadBytes)) return [];
  const shown = shownTracers(sources, files, diagnostics);
  return sources.flatMap((source) => {
    const { file, text, hasBadBytes } = source;
    const errorLines = syntaxErrors.filter((each) => each.file === posix.relative(cwd, file)).map(({ line }) => line!);
    const offsets = [
      ...errorLines.map((line) => badByteIn(source, line)),
      ...(hasBadBytes ? [badByteInName(source), ...[...shown(source)].map((tracer) => text.indexOf(tracer))] : []),
    ].filter((offset) => offset >= 0);
    return offsets.length ? [problem("undecodable-text", { file, offset: Math.min(...offsets) }, encoding)] : [];
  });
}

/** A letter in a source's own declaration file is that source's, if it has it. Any other may be from any source. */
function shownTracers(sources: Source[], files: OutputFile[], diagnostics: Diagnostic[]): (source: Source) => string[] {
  const tracersIn = (text: string): string[] => [...new Set(text.match(TRACERS.pattern))];
  const byOutput = new Map(sources.map((source) => [source.output, source]));
  const own = new Map<Source | undefined, string[]>();
  const others = new Set(diagnostics.flatMap(({ message }) => tracersIn(message)));
  for (const { path, text } of files) {
    const source = byOutput.get(path);
    own.set(source, tracersIn(text));
    for (const tracer of own.get(source)!) if (!source?.text.includes(tracer)) others.add(tracer);
  }
  return (source) => [...(own.get(source) ?? []), ...others];
}

/** UTF-16 without its mark is valid UTF-8, with a zero beside each letter. */
function badByteIn({ text, hasBadBytes }: Source, line: number): number {
  const starts = lineStartsOf(text);
  const own = text.slice(starts[line - 1], starts[line]);
  const column = hasBadBytes && !own.includes("\0") ? own.search(TRACERS.pattern) : own.indexOf("\0");
  return column < 0 ? -1 : starts[line - 1]! + column;
}

/** Outside comments and strings, a bad byte may be a space or a letter, so what the code does is unknown. */
function badByteInName({ file, text }: Source): number {
  let offset = -1;
  const syntax = parseSource(file, text, /\.[cm]?ts$/.test(file) ? ts.ScriptKind.TS : ts.ScriptKind.JSX);
  walk(syntax, true, (node) => {
    const column = ts.isMemberName(node) ? node.text.search(TRACERS.pattern) : -1;
    if (column >= 0 && offset < 0) offset = node.getStart(syntax) + column;
    return true;
  });
  return offset;
}
