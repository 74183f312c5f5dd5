// Most edits are to code that no declaration depends on. The last result then stands, and only its places move.
import { posix } from "node:path";
import { deserialize } from "node:v8";
import { INNER_SUBCLASS } from "../check/mixin-functions.js";
import { lineStartsOf, Locator, type Place } from "../diagnostics/locate.js";
import type { Generated } from "../generate.js";
import type { Module } from "../model/modules.js";
import { readSource } from "../project/load.js";
import { scanFile } from "../scan/index.js";
import { TypeReader } from "../types/index.js";
import { type StoredScans, storedScan } from "./scans.js";

/** Where an offset of the old text is in the new one. Nothing for one that the edit touched. */
type Shift = (offset: number) => number | undefined;

/** What only inference reads. */
const CODE = new Set(["outline", "specifiers"]);

/** The result after `file` was edited, if the edit changes no more than places. `scans` gets the new scan either way. */
export function afterEdit(last: Generated, file: string, scans: StoredScans, cwd: string): Generated | undefined {
  const old = scans.get(file);
  if (!old || last.inferredFrom.includes(file)) return undefined;
  const { text, module } = readSource(file, (_file, read) => ({
    text: read,
    module: scanFile(file, read, new TypeReader()),
  }));
  const before = deserialize(old.bytes) as Module;
  // The offsets of a hand-written file are not its source's.
  if (before.handwritten || [before, module].some(({ problems }) => problems.some((each) => each.severity === "error")))
    return undefined;
  scans.set(file, storedScan(text, module));
  const shift = shiftBetween(old.text, text);
  // A function's body decides whether it is a mixin.
  if ([old.text, text].some((each) => INNER_SUBCLASS.test(each)) || !isShifted(before, module, shift, new Map()))
    return undefined;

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

/** Whether two parts of a model are the same but for their places. `pairs` holds those that are being compared. */
function isShifted(before: unknown, after: unknown, shift: Shift, pairs: Map<object, unknown>): boolean {
  if (typeof before !== "object" || typeof after !== "object" || !before || !after) return Object.is(before, after);
  if (pairs.get(before) === after) return true;
  pairs.set(before, after);
  const entries = Object.entries(before);
  return (
    entries.length === Object.keys(after).length &&
    entries.every(([key, value]) => {
      const other: unknown = Reflect.get(after, key);
      if (key === "hole") return !value === !other;
      return key === "offset"
        ? shift(value as number) === other
        : CODE.has(key) || isShifted(value, other, shift, pairs);
    })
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
