// For builds that cannot be partial. Most edits are to code that no declaration depends on: the last result then
// stands, and only its places move.
import { posix } from "node:path";
import type { Change } from "../cache/changes.js";
import { moduleIn, type StoredScan, type StoredScans, tryStoring } from "../cache/scans.js";
import { INNER_SUBCLASS } from "../check/mixin-functions.js";
import { lineStartsOf, Locator, type Place } from "../diagnostics/locate.js";
import type { Generated } from "../generate.js";
import { isAlike } from "../model/alike.js";
import type { Module } from "../model/modules.js";
import { readSource } from "../project/load.js";
import { scanFile } from "../scan/index.js";
import { TypeReader } from "../types/index.js";

/** Where an offset of the old text is in the new one. Nothing for one that the edit touched. */
type Shift = (offset: number) => number | undefined;

/** What only inference reads. */
const CODE = new Set(["outline", "specifiers"]);

/** The result after some changes, if all are edits that change no more than places. `fresh` gets the new scans. */
export function afterEdits(
  last: Generated,
  changes: Change[],
  scans: StoredScans,
  fresh: StoredScans,
  cwd: string,
): Generated | undefined {
  return changes.reduce<Generated | undefined>(
    (before, { aspect, path }) =>
      before && aspect === "bytes" ? afterEdit(before, path, scans.get(path)!, fresh, cwd) : undefined,
    last,
  );
}

function afterEdit(
  last: Generated,
  file: string,
  old: StoredScan,
  fresh: StoredScans,
  cwd: string,
): Generated | undefined {
  if (last.inferredFrom.includes(file)) return undefined;
  const { text, module } = readSource(file, (_file, read) => ({
    text: read,
    module: scanFile(file, read, new TypeReader()),
  }));
  const before = moduleIn(old);
  // The offsets of a hand-written file are not its source's.
  if (before.handwritten || [before, module].some(({ problems }) => problems.some((each) => each.severity === "error")))
    return undefined;
  const stored = tryStoring(text, module);
  if (!stored) return undefined;
  fresh.set(file, stored);
  const shift = shiftBetween(old.text, text);
  // A function's body decides whether it is a mixin.
  if ([old.text, text].some((each) => INNER_SUBCLASS.test(each)) || !isShifted(before, module, shift)) return undefined;

  const name = posix.relative(cwd, file);
  const move = mover(old.text, text, shift);
  const moveAll = <T extends Partial<Place>>(items: T[]): T[] | undefined => {
    const moved = items.map((item) => (item.file === name ? move(item) : item));
    return moved.every((item) => item !== undefined) ? moved : undefined;
  };
  const [diagnostics, untyped] = [moveAll(last.diagnostics), moveAll(last.coverage.untyped)];
  return diagnostics && untyped && { ...last, diagnostics, coverage: { ...last.coverage, untyped } };
}

function shiftBetween(before: string, after: string): Shift {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return (offset) =>
    offset < head ? offset : offset >= before.length - tail ? offset + after.length - before.length : undefined;
}

function isShifted(before: Module, after: Module, shift: Shift): boolean {
  return isAlike(before, after, (key, value, other) =>
    key === "offset" ? shift(value as number) === other : CODE.has(key) || undefined,
  );
}

function mover(before: string, after: string, shift: Shift): <T extends Partial<Place>>(item: T) => T | undefined {
  const starts = lineStartsOf(before);
  const locator = new Locator("", () => after);
  return (item) => {
    const offset = shift(starts[item.line! - 1]! + item.column! - 1);
    return offset === undefined ? undefined : { ...item, ...locator.place({ file: "", offset }), file: item.file };
  };
}
