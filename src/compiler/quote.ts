const LONGEST_QUOTED_LINE = 240;

/** The compiler's words, to quote in a message of ours: its first line, and its last, which is the root cause. */
export function causeOf({ messages }: { messages: string[] }): string {
  const lines = messages.length > 1 ? [messages[0]!, messages.at(-1)!] : messages;
  // The compiler spells other files by absolute path, which is of no use to the author.
  return lines
    .map((line) => line.replace(/import\("[^"]*"(?:, \{.*?\} \})?\)\./g, ""))
    .map((line) => line.replace(/"(?:\w:)?\/[^"]*\/([^"/]+)"/g, '"$1"'))
    .map((line) => (line.length > LONGEST_QUOTED_LINE ? `${line.slice(0, LONGEST_QUOTED_LINE - 3)}...` : line))
    .join(" ");
}
