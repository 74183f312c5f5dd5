// Edits a source's bytes, so that its encoding and its line ends stay as they are.

import { ts } from "ts-morph";
import { isUtf8 } from "node:buffer";
import { lineStartsOf } from "../diagnostics/locate.js";
import type { CommentEdit } from "../model/generated.js";
import { toText, utf16Order } from "../project/read-text.js";
import { findDocComments } from "../syntax/comments.js";
import { parseSource } from "../types/index.js";

const LINE_END = /\r\r\n|\r\n?|\n/;

/** Nothing if an edit does not find its text, or finds it outside a comment. */
export function withEdits(file: string, bytes: Buffer, edits: CommentEdit[]): Buffer | undefined {
  const order = utf16Order(bytes);
  const text = toText(bytes);
  const starts = lineStartsOf(text);
  const comments = findDocComments(parseSource(file, text, ts.ScriptKind.JSX));
  // Each character of `raw` is one unit of the file: a byte, or two in UTF-16.
  const units = order === "utf-16be" ? Buffer.from(bytes).swap16() : bytes;
  const raw = units.toString(order ? "utf16le" : "latin1");
  const parts = raw.split(new RegExp(`(${LINE_END.source})`));
  const encoded = (word: string): string => (order || !isUtf8(bytes) ? word : Buffer.from(word).toString("latin1"));

  const distinct = [...new Map(edits.map((edit) => [`${edit.line}:${edit.column}`, edit])).values()];
  for (const { line, column, before, after } of distinct.sort((a, b) => b.line - a.line || b.column - a.column)) {
    const offset = starts[line - 1]! + column - 1;
    const isInComment = comments.some(
      ({ start, end }) => start < offset && offset + before.length <= end - "*/".length,
    );
    if (!isInComment || !text.startsWith(before, offset) || after.includes("*/")) return undefined;
    // The columns of the bytes differ from those of the text, so the word is found by its turn in the line.
    const turn = text.slice(starts[line - 1], offset).split(before).length;
    const pieces = parts[2 * (line - 1)]!.split(encoded(before));
    if (turn >= pieces.length) return undefined;
    parts[2 * (line - 1)] = [pieces.slice(0, turn), pieces.slice(turn)]
      .map((each) => each.join(encoded(before)))
      .join(encoded(after));
  }
  const edited = Buffer.from(parts.join(""), order ? "utf16le" : "latin1");
  return order === "utf-16be" ? edited.swap16() : edited;
}
