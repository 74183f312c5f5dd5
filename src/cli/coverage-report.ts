// What `--coverage` prints: the totals by cause, the declarations where a comment gains most, and then each place.
import { append } from "../model/lists.js";
import type { Coverage, UntypedSlot } from "../model/result.js";
import { printable } from "./terminal.js";
import { placeOf } from "./text-report.js";

const MOST_GAINS = 10;

const CAUSES: Record<UntypedSlot["cause"], string> = {
  lost: "a type is written, but a warning says why it could not be used",
  "not written": "no comment has a type, and the code shows none",
  "written as any": "the comment says *, any or Object; --format json lists them",
};

export function coverageLines({ untyped, total }: Coverage): string[] {
  if (untyped.length === 0) return [];
  const open = untyped.filter(({ cause }) => cause !== "written as any");
  const gains = gainLines(open);
  return [
    `${untyped.length} of ${total} parameters, results and properties ${untyped.length === 1 ? "is" : "are"} any:`,
    ...totalLines(untyped),
    ...(gains.length > 0 ? ["", "One comment would gain most at:", ...gains] : []),
    ...(open.length > 0 ? [""] : []),
    ...open.map((slot) => `${placeOf(slot)}: ${slot.cause}: ${printable(slot.name)}`),
    "",
  ];
}

function totalLines(untyped: UntypedSlot[]): string[] {
  const width = String(untyped.length).length;
  return Object.entries(CAUSES).flatMap(([cause, meaning]) => {
    const count = untyped.filter((slot) => slot.cause === cause).length;
    return count ? `  ${String(count).padStart(width)} ${cause}: ${meaning}` : [];
  });
}

/** One comment types all the parameters of a function, and its result. */
function gainLines(slots: UntypedSlot[]): string[] {
  const ownerOf = ({ name }: UntypedSlot): string => name.split("(")[0]!;
  const byOwner = new Map<string, UntypedSlot[]>();
  for (const slot of slots) append(byOwner, `${slot.file} ${ownerOf(slot)}`, slot);
  // Overloads repeat a parameter.
  const gains = Array.from(byOwner.values(), (own) => ({
    first: own[0]!,
    gain: new Set(own.map(({ name }) => name)).size,
  }));
  return gains
    .filter(({ gain }) => gain > 1)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, MOST_GAINS)
    .map(({ first, gain }) => `  ${placeOf(first)}: ${printable(ownerOf(first))} (${gain} types)`);
}
