/**
 * The index of the bracket that closes the one at `open`, or -1. Brackets in quotes and in `//` comments do not count,
 * unless that leaves it unclosed, as an apostrophe in prose does.
 */
export function closingBracket(text: string, open: number): number {
  if (!text.includes(text[open] === "{" ? "}" : "]", open)) return -1;
  const withQuotes = search(text, open, true);
  return withQuotes >= 0 ? withQuotes : search(text, open, false);
}

function search(text: string, open: number, readsQuotes: boolean): number {
  const opener = text[open];
  const closer = opener === "{" ? "}" : "]";
  let depth = 0;
  let quote = "";
  let isPastFirstLine = false;
  for (let index = open; index < text.length; index++) {
    const char = text[index];
    if (quote) {
      if (char === "\\") index++;
      else if (char === quote) quote = "";
      else if (char === "\n" && quote !== "`") return -1;
    } else if (readsQuotes && (char === '"' || char === "'" || char === "`")) quote = char;
    else if (readsQuotes && char === "/" && text[index + 1] === "/" && isPastFirstLine) {
      index = text.indexOf("\n", index);
      if (index < 0) break;
    } else if (char === "\n") isPastFirstLine = true;
    else if (char === opener) depth++;
    else if (char === closer && --depth === 0) return index;
  }
  return -1;
}
