// Edits a source's bytes, so that its encoding and its line ends stay as they are.

import { ts } from "ts-morph";
import { lineStartsOf } from "../diagnostics/locate.js";
import type { CommentEdit } from "../model/generated.js";
import { encodingOf, toText } from "../project/read-text.js";
import { findDocComments } from "../syntax/comments.js";
import { parseSource } from "../types/index.js";

const LINE_END = /(\r\r\n|\r\n?|\n)/;

/** Nothing if an edit does not find its text, finds it outside a comment, or cannot be written in the file's encoding. */
export function withEdits(file: string, bytes: Buffer, named: string, edits: CommentEdit[]): Buffer | undefined {
  const text = toText(bytes, named);
  const starts = lineStartsOf(text);
  const comments = findDocComments(parseSource(file, text, ts.ScriptKind.JSX));
  const units = unitsOf(encodingOf(bytes, named));
  const parts = units.read(bytes).split(LINE_END);
  let expected = text;

  const distinct = [...new Map(edits.map((edit) => [`${edit.line}:${edit.column}`, edit])).values()];
  for (const { line, column, before, after } of distinct.sort((a, b) => b.line - a.line || b.column - a.column)) {
    const offset = starts[line - 1]! + column - 1;
    const isInComment = comments.some(
      ({ start, end }) => start < offset && offset + before.length <= end - "*/".length,
    );
    if (!isInComment || !expected.startsWith(before, offset) || after.includes("*/")) return undefined;
    expected = expected.slice(0, offset) + after + expected.slice(offset + before.length);
    // The columns of the bytes differ from those of the text, so the word is found by its turn in the line.
    const turn = text.slice(starts[line - 1], offset).split(before).length;
    const pieces = parts[2 * (line - 1)]!.split(units.spell(before));
    parts[2 * (line - 1)] = [pieces.slice(0, turn), pieces.slice(turn)]
      .map((each) => each.join(units.spell(before)))
      .join(units.spell(after));
  }
  const edited = units.write(parts.join(""));
  return toText(edited, named) === expected ? edited : undefined;
}

/** A file as a string with one character for each of its units: a byte, or two in UTF-16. No byte is lost. */
interface Units {
  read(bytes: Buffer): string;
  write(units: string): Buffer;
  spell(word: string): string;
}

function unitsOf(encoding: string): Units {
  const width = encoding.startsWith("utf-16") ? "utf16le" : "latin1";
  const isSwapped = (bytes: Buffer): boolean => encoding === "utf-16be" && bytes.length % 2 === 0;
  const ordered = (bytes: Buffer): Buffer => (isSwapped(bytes) ? Buffer.from(bytes).swap16() : bytes);
  return {
    read: (bytes) => ordered(bytes).toString(width),
    write: (units) => ordered(Buffer.from(units, width)),
    spell: (word) => (encoding === "utf-8" ? Buffer.from(word).toString("latin1") : word),
  };
}
