import { posix } from "node:path";
import type { CommentEdit } from "../model/generated.js";
import { countUpTo } from "../model/lists.js";
import type { Position, Problem } from "../model/source.js";
import type { Diagnostic } from "../model/result.js";

export interface Location {
  file: string;
  line: number;
  column: number;
}

export function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** Turns offsets into lines and columns. */
export class Locator {
  readonly #lineStarts = new Map<string, number[]>();

  constructor(
    readonly cwd: string,
    readonly textOf: (file: string) => string,
  ) {}

  place({ file, offset }: Position): Location {
    if (!this.#lineStarts.has(file)) this.#lineStarts.set(file, lineStartsOf(this.textOf(file)));
    const starts = this.#lineStarts.get(file)!;
    const line = Math.max(
      1,
      countUpTo(starts, offset, (start) => start),
    );
    return { file: posix.relative(this.cwd, file), line, column: offset - starts[line - 1]! + 1 };
  }

  edits(problems: Problem[]): CommentEdit[] {
    return problems.flatMap(({ code, at, edits }) =>
      at && edits && this.#fits(at.file, edits)
        ? edits.map(({ offset, before, after }) => ({
            ...this.place({ file: at.file, offset }),
            file: at.file,
            code,
            before,
            after,
          }))
        : [],
    );
  }

  /** A tag that a plugin has made, or that wraps, is not in the text as it was read. */
  #fits(file: string, edits: NonNullable<Problem["edits"]>): boolean {
    return edits.every(({ offset, before }) => !before.includes("\n") && this.textOf(file).startsWith(before, offset));
  }

  /** In the order of the sources, each once. */
  diagnostics(problems: Problem[]): Diagnostic[] {
    return distinctInOrder(
      problems.map(({ code, severity, at, message, fix, edits }) => ({
        code,
        severity,
        ...(at && this.place(at)),
        message,
        ...(fix && { fix }),
        ...(at && edits && this.#fits(at.file, edits) && { fixable: true as const }),
      })),
    );
  }
}

function distinctInOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const distinct = new Map(
    diagnostics.map((each) => [`${each.file}:${each.line}:${each.column}:${each.message}`, each]),
  );
  return [...distinct.values()].sort((a, b) => byPlace(a, b) || (a.message < b.message ? -1 : 1));
}

export function byPlace(a: Partial<Location>, b: Partial<Location>): number {
  const [first, second] = [a.file ?? "", b.file ?? ""];
  return first === second
    ? (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
    : first < second
      ? -1
      : 1;
}
