import sourceParser from "comment-parser/parser/source-parser";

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

  const texts: string[] = [];
  const indexes: number[] = [];
  const offsets: number[] = [];
  let [index, offset] = [0, start];
  for (const { source, tokens } of lines ?? []) {
    // Indentation past the margin is kept: examples need it.
    const indent = tokens.delimiter ? tokens.postDelimiter.slice(1) : tokens.start;
    const text = indent + tokens.description;
    texts.push(text);
    indexes.push(index);
    offsets.push(offset + tokens.start.length + tokens.delimiter.length + tokens.postDelimiter.length - indent.length);
    index += text.length + 1;
    offset += source.length + 1;
  }

  function offsetOf(wanted: number): number {
    let [low, high] = [0, indexes.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (indexes[middle]! <= wanted) low = middle;
      else high = middle - 1;
    }
    return (offsets[low] ?? start) + wanted - (indexes[low] ?? 0);
  }
  return { text: texts.join("\n"), offsetOf };
}
