// Edits to hand-written text.
import type MagicString from "magic-string";
import { ts } from "ts-morph";
import type { Range } from "../../model/source.js";

/** An empty range is an insertion. */
export interface Edit extends Range {
  text: string;
}

/** Edits must be made in the order of the text, and must not overlap. */
export function applyEdit(edited: MagicString, { start, end, text }: Edit): void {
  if (start === end) edited.appendLeft(start, text);
  else edited.update(start, end, text);
}

/** A range, cut into what edits replace and what lies between them. Of two edits that overlap, the later is dropped. */
export function cutByEdits<T extends Range>(range: Range, edits: T[]): (Range & { edit?: T })[] {
  const found: (Range & { edit?: T })[] = [];
  let cursor = range.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < cursor || edit.end > range.end) continue;
    if (edit.start > cursor) found.push({ start: cursor, end: edit.start });
    found.push({ start: edit.start, end: edit.end, edit });
    cursor = edit.end;
  }
  return cursor < range.end ? [...found, { start: cursor, end: range.end }] : found;
}

/** Where the `import("./a.js")` of `import("./a.js").B` ends. */
export function endOfImportCall(node: ts.ImportTypeNode, syntax: ts.SourceFile): number {
  return node.getChildren(syntax).find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken)?.end ?? node.end;
}
