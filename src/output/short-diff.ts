import { createRequire } from "node:module";

const MOST_LINES = 12;
/** Past this many changed lines the comparison gives up, since its time grows with their square. */
const MOST_EDITS = 400;
const WIDTH = 120;

/** The first lines of a unified diff, and the first line of `before` that differs. */
export function shortDiff(before: string, after: string): { line: number; diff: string } {
  // Only a check that fails needs the diff library.
  const { structuredPatch } = createRequire(import.meta.url)("diff") as typeof import("diff");
  const [old, fresh] = [before.split("\n"), after.split("\n")];
  const differing = old.findIndex((line, index) => line !== fresh[index]);
  const first = differing < 0 ? old.length - 1 : differing;
  const patch = structuredPatch("", "", before, after, "", "", { context: 1, maxEditLength: MOST_EDITS });
  const lines = patch
    ? patch.hunks.flatMap((hunk) => [`@@ line ${hunk.oldStart} @@`, ...hunk.lines])
    : [
        `@@ line ${first + 1} @@`,
        ...old.slice(first, first + 5).map((line) => `-${line}`),
        ...fresh.slice(first).map((line) => `+${line}`),
      ];
  const shown = lines.slice(0, MOST_LINES).map((line) => (line.length > WIDTH ? `${line.slice(0, WIDTH)}...` : line));
  return { line: first + 1, diff: [...shown, ...(lines.length > MOST_LINES ? ["..."] : [])].join("\n") };
}
