import { BRACKETS, CLOSERS, tokensOf } from "./tokens.js";

/** What an unreadable type most likely meant: its brackets balanced, and a stray separator or `or` mended. */
export function likelyMeaning(text: string): string {
  const tokens = tokensOf(text);
  const open: string[] = [];
  let mended = "";
  for (const [index, { text: token, space }] of tokens.entries()) {
    const next = tokens[index + 1];
    if (token === "or" && space && next?.space) {
      mended += `${space.slice(1)}|`;
      next.space = next.space.slice(1);
      continue;
    }
    mended += space;
    if (BRACKETS.has(token)) open.push(BRACKETS.get(token)!);
    else if (CLOSERS.has(token)) {
      if (!open.includes(token)) continue;
      while (open.at(-1) !== token) mended += open.pop();
      open.pop();
    }
    mended += token === "||" || (open.length === 0 && token === ",") ? "|" : token;
  }
  const endsInSeparator = ["|", ";", "."].some((separator) => mended.endsWith(separator));
  return (endsInSeparator ? mended.slice(0, -1) : mended) + open.reverse().join("");
}
