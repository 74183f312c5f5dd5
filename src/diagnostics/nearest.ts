import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bound = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const steps = distance(wanted, candidate.toLowerCase());
    if (steps < bound) [best, bound] = [candidate, steps];
  }
  return best;
}

/** Shorter words that differ by a letter are often two words: `path` and `patch`, `reader` and `render`. */
const SHORTEST = { swapped: 4, added: 6, replaced: 8 };

/** Whether `written` can only be a slip of the hand for `name`, and no name of something else. */
export function isMisspelling(written: string, name: string): boolean {
  const plain = (word: string): string => word.toLowerCase().replace(/[_-]/g, "");
  if (plain(written) === plain(name)) return true;
  let start = 0;
  while (written[start] === name[start]) start++;
  let end = 0;
  while (start + end < Math.min(written.length, name.length) && written.at(-1 - end) === name.at(-1 - end)) end++;
  const [wrong, right] = [written, name].map((word) => word.slice(start, word.length - end)) as [string, string];
  const length = Math.max(written.length, name.length);
  if (!/^\p{Ll}+$/u.test(wrong + right)) return false;
  if (wrong.length === 2 && right === wrong[1]! + wrong[0]!) return length >= SHORTEST.swapped;
  // A letter at either end makes another word: `item` and `items`, `handle` and `handler`.
  if (start === 0 || end === 0 || wrong.length > 1 || right.length > 1) return false;
  return length >= (wrong && right ? SHORTEST.replaced : SHORTEST.added);
}
