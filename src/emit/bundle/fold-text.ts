// A hand-written statement as the bundle has it.
import type { Range } from "../../model/source.js";
import type { Target } from "../../model/types.js";
import { type FileSpelling, importableStyle } from "../print/file-spelling.js";
import { stretches } from "../print/handwritten.js";
import { RESERVED } from "../print/lines.js";
import { escaped } from "../../model/quoting.js";
import type { Placement } from "../print/statements.js";
import type { Piece } from "./fold.js";
import type { Use } from "./fold-uses.js";

export function pieceText(spelling: FileSpelling, piece: Piece, { name, isExported, isTop }: Placement): string {
  const { file, module } = piece.source;
  const { text, patches = [] } = module.handwritten!;
  const margin = marginAt(text, piece.start);
  const copy = ({ start, end }: Range): string => text.slice(start, end).replace(RESERVED, escaped);
  // A line at a time, since each loses the margin that it had in its file and gains the bundle's.
  const marked = (range: Range): string => {
    let offset = range.start;
    const lines = text.slice(range.start, range.end).split("\n");
    return lines
      .map((line, index) => {
        const start = offset + (index > 0 && line.startsWith(margin) ? margin.length : 0);
        offset += line.length + 1;
        return start < offset - 1
          ? spelling.text.mark(copy({ start, end: offset - 1 }), { copied: { file, offset: start } })
          : "";
      })
      .join("\n");
  };

  // Repair has the first word, so that a name inside a type that it has replaced is not imported.
  const edits: Use[] = [
    ...patches.filter((each) => each.end > piece.start).map(({ start, end, text: before }) => ({ start, end, before })),
    ...(piece.name ? [{ ...piece.name, before: piece.name.start === piece.name.end ? ` ${name}` : name }] : []),
    ...piece.uses,
  ];
  const body = stretches(piece, edits).map(({ start, end, edit }) => {
    if (!edit) return marked({ start, end });
    const names = edit.target ? namesOf(spelling, edit.target, edit.isInline) : [];
    const spelled = edit.isListed ? spelling.imports.alias(names) : names.join(".");
    // `export { a as a }` reads better as it was written.
    const after = edit.after === ` as ${spelled}` ? "" : (edit.after ?? "");
    const replacement = `${edit.before ?? ""}${spelled}${after}`;
    return spelling.text.mark("", { copied: { file, offset: start } }) + replacement;
  });
  const words = [isExported && "export", isTop && piece.needsDeclare && "declare", piece.keyword].filter(Boolean);
  const comment = piece.comment ? `${copy(piece.comment).replaceAll(`\n${margin}`, "\n")}\n` : "";
  const ending = piece.keyword || !/[;}]/.test(text[piece.end - 1]!) ? ";" : "";
  return spelling.text.hold(`${comment}${[...words, body.join("")].join(" ")}${ending}`);
}

function namesOf(spelling: FileSpelling, target: Target, isInline = false): string[] {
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
