// A hand-written statement as the bundle has it.
import MagicString from "magic-string";
import type { Range } from "../../model/source.js";
import type { ExportTarget } from "../../model/types.js";
import { type FileSpelling, importableStyle } from "../print/file-spelling.js";
import { applyEdit, cutByEdits } from "../print/edits.js";
import { escapeMarkers, isMarker } from "../print/markers.js";
import { escaped } from "../../model/quoting.js";
import type { Placement } from "../print/statements.js";
import type { Piece } from "./pieces.js";
import type { Use } from "./piece-uses.js";

export function pieceText(spelling: FileSpelling, piece: Piece, { name, isExported, isTop }: Placement): string {
  const { text } = piece.source.module.handwritten!;
  const margin = marginAt(text, piece.start);
  const words = [isExported && "export", isTop && piece.needsDeclare && "declare", piece.keyword].filter(Boolean);
  const written = piece.comment && `${text.slice(piece.comment.start, piece.comment.end)}\n`;
  const comment = escapeMarkers(written ?? "").replaceAll(`\n${margin}`, "\n");
  const ending = piece.keyword || !";}".includes(text[piece.end - 1]!) ? ";" : "";
  return spelling.text.verbatim(
    `${comment}${[...words, editedText(spelling, piece, name, margin)].join(" ")}${ending}`,
  );
}

/** Whether a patch has removed the piece's statement, or one around it. */
export function isLeftOut({ source, start, end }: Piece): boolean {
  const { patches = [] } = source.module.handwritten!;
  return patches.some((patch) => patch.start <= start && end <= patch.end);
}

/** The piece's own text with the bundle's names, and a mark on each stretch that is copied. */
function editedText(spelling: FileSpelling, piece: Piece, name: string, margin: string): string {
  const { file, module } = piece.source;
  const { text, patches = [] } = module.handwritten!;
  const edited = new MagicString(text.slice(piece.start, piece.end), { offset: -piece.start });
  // Repair's patches come first, so that a name inside a type that repair has replaced is not imported.
  const uses: Use[] = [
    ...patches.filter((each) => each.end > piece.start).map(({ start, end, text: before }) => ({ start, end, before })),
    ...(piece.name ? [{ ...piece.name, before: piece.name.start === piece.name.end ? ` ${name}` : name }] : []),
    ...(piece.role === "global" && spelling.arrangement.isAmbient ? piece.uses.filter(isSettled) : piece.uses),
  ];
  for (const { edit: use, ...range } of cutByEdits(piece, uses)) {
    if (use) {
      const mark = spelling.text.mark("", { copied: { file, offset: range.start } });
      applyEdit(edited, { ...range, text: mark + replacementOf(spelling, use) });
      continue;
    }
    // A line at a time, since each loses the margin that it had in its file and gains the bundle's.
    for (const { start, end } of linesIn(text, range)) {
      const hasMargin = start > range.start && end - start >= margin.length && text.startsWith(margin, start);
      const from = hasMargin ? start + margin.length : start;
      if (from > start) edited.remove(start, from);
      if (from === end) continue;
      for (let at = from; at < end; at++) if (isMarker(text[at]!)) edited.update(at, at + 1, escaped(text[at]!));
      const [open, close] = spelling.text.markers({ copied: { file, offset: from } });
      edited.appendRight(from, open).appendLeft(end, close);
    }
  }
  return edited.toString();
}

/** A name that its own file does not declare may mean one of the bundle's globals, so it stays as it is written. */
const isSettled = ({ target }: Use): boolean => target?.kind !== "library" || target.name.specifier !== undefined;

function* linesIn(text: string, range: Range): Generator<Range> {
  let { start } = range;
  for (const line of text.slice(range.start, range.end).split("\n")) {
    yield { start, end: start + line.length };
    start += line.length + 1;
  }
}

function replacementOf(spelling: FileSpelling, { target, isInline, isListed, before = "", after = "" }: Use): string {
  const names = target ? namesOf(spelling, target, isInline) : [];
  const spelled = isListed ? spelling.imports.alias(names) : names.join(".");
  // `export { a as a }` reads better as it was written.
  return `${before}${spelled}${after === ` as ${spelled}` ? "" : after}`;
}

function namesOf(spelling: FileSpelling, target: ExportTarget, isInline = false): string[] {
  if (target.kind === "module") return namesOf(spelling, spelling.bundled(target.file)!);
  return target.kind === "declared"
    ? spelling.declared(target)
    : spelling.library(isInline ? target : { ...target, name: { ...target.name, style: importableStyle(target) } });
}

function marginAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset) + 1;
  let end = lineStart;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(lineStart, end);
}
