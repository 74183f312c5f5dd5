import sourceParser from "comment-parser/parser/source-parser";
import { countUpTo } from "../model/lists.js";

/** A comment's text without its markers and margins. */
export interface Body {
  text: string;
  /** The offset in the source of an index in `text`. */
  offsetOf(index: number): number;
}

// TypeScript reads a comment that opens with three stars, and projects use that to hide types from JSDoc.
const MARKERS = { start: "/**", nostart: "/**/", delim: "*", end: "*/" };

export function readBody(comment: string, start: number): Body {
  const readLine = sourceParser({ markers: MARKERS });
  let lines: ReturnType<typeof readLine> = null;
  for (const line of comment.split("\n")) lines = readLine(line);
  const hasMargin = !lines || hasColumnOfStars(lines);

  const texts: string[] = [];
  const indexes: number[] = [];
  const offsets: number[] = [];
  let [index, offset] = [0, start];
  for (const { number, source, tokens } of lines ?? []) {
    // Indentation past the margin is kept: examples need it.
    const isMarked = tokens.delimiter !== "" && (hasMargin || number === 0);
    const head = tokens.start + tokens.delimiter + tokens.postDelimiter;
    const indent = isMarked ? tokens.postDelimiter.slice(1) : head;
    // Further stars that touch a marker are decoration: `/***`, a margin of `**`, a rule.
    const stars = isMarked && !tokens.postDelimiter ? (/^\*+(?:\s|$)/.exec(tokens.description)?.[0].length ?? 0) : 0;
    const whole = indent + tokens.description.slice(stars);
    const text = tokens.end ? withoutFinalStars(whole) : whole;
    texts.push(text);
    indexes.push(index);
    offsets.push(offset + head.length - indent.length + stars);
    index += text.length + 1;
    offset += source.length + 1;
  }

  function offsetOf(wanted: number): number {
    const line = Math.max(0, countUpTo(indexes, wanted, (each) => each) - 1);
    return (offsets[line] ?? start) + wanted - (indexes[line] ?? 0);
  }
  return { text: texts.join("\n"), offsetOf };
}

/** In a comment without the column, a star that opens a line is a bullet or emphasis. */
function hasColumnOfStars(lines: { tokens: { delimiter: string; description: string } }[]): boolean {
  const first = lines.find(({ tokens }, index) => index > 0 && (tokens.delimiter || tokens.description));
  return (
    first?.tokens.delimiter !== "" ||
    lines.some(({ tokens }, index) => index > 0 && tokens.delimiter && tokens.description.startsWith("@"))
  );
}

function withoutFinalStars(line: string): string {
  let end = line.length;
  while (line[end - 1] === "*") end--;
  return line.slice(0, end);
}
