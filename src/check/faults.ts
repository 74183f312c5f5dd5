// A compiler error in our output, traced back to the part of the model that caused it.
import type { Mark } from "../emit/text.js";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { Slot, TypeNode } from "../model/types.js";

export interface CompilerError extends Range {
  path: string;
  code: number;
  /** The first line of the message, and then its details. */
  messages: string[];
}

export interface Fault extends CompilerError {
  /** The types around the error, innermost first. */
  types: TypeNode[];
  /** The innermost slot among them. */
  slot?: Slot;
  /** The first slot inside the error's range, for an error that spans a parameter. */
  firstWithin?: TypeNode;
  declaration?: Declaration;
  exported?: PublicExport;
}

export function trace(error: CompilerError, marks: Mark[], text: string): Fault {
  const around = marks.filter(({ start, end }) => start <= error.start && error.end <= end).reverse();
  const types = around.flatMap((mark) => ("type" in mark ? [mark.type] : []));
  const lineStart = text.lastIndexOf("\n", error.start) + 1;
  const lineEnd = text.indexOf("\n", error.start);
  // Only names are marked, so a declaration is the one named on the error's line, or else the last one named above it.
  const names = marks.filter((mark) => !("type" in mark));
  const named =
    around.find((mark) => !("type" in mark)) ??
    names.findLast(({ start }) => lineStart <= start && start <= error.start) ??
    names.find(({ start }) => lineStart <= start && start < lineEnd) ??
    (types.length ? names.findLast(({ start }) => start <= error.start) : undefined);
  const within = marks.find((mark) => "type" in mark && error.start <= mark.start && mark.end <= error.end);
  return {
    ...error,
    types,
    slot: types.find((type) => type.kind === "slot"),
    firstWithin: within && "type" in within ? within.type : undefined,
    declaration: named && "declaration" in named ? named.declaration : undefined,
    exported: named && "export" in named ? named.export : undefined,
  };
}

/** The compiler's words for a message of ours: its first line and its last, which is the root cause. */
export function causeOf({ messages }: CompilerError): string {
  const lines = messages.length > 1 ? [messages[0]!, messages.at(-1)!] : messages;
  // It spells other files by absolute path, which is of no use to the author.
  return lines
    .map((line) => line.replace(/import\("[^"]*"(?:, \{.*?\} \})?\)\./g, ""))
    .map((line) => (line.length > 240 ? `${line.slice(0, 237)}...` : line))
    .join(" ");
}
