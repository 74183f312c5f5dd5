/**
 * The index of the bracket that closes the one at `open`, or -1. Brackets in quotes do not count, unless the quotes
 * are themselves unbalanced, as an apostrophe in prose leaves them.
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
  for (let index = open; index < text.length; index++) {
    const char = text[index];
    if (quote) {
      if (char === "\\") index++;
      else if (char === quote) quote = "";
      else if (char === "\n" && quote !== "`") return -1;
    } else if (readsQuotes && (char === '"' || char === "'" || char === "`")) quote = char;
    else if (char === opener) depth++;
    else if (char === closer && --depth === 0) return index;
  }
  return -1;
}
