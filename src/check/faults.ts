// A compiler error in our output, traced back to the part of the model that caused it.
import type { Mark } from "../emit/text.js";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport } from "../model/project.js";
import type { Range } from "../model/source.js";
import type { Slot, TypeNode } from "../model/types.js";

export const OVERRIDE_DOES_NOT_FIT = 2416;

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
  /** For an error in an import: the types that use what it brings in. */
  users?: Fault[];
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
  const line = text.slice(lineStart, lineEnd);
  if (around.length === 0 && /^\s*import /.test(line))
    return { ...error, types, users: usersOf(error, line, marks, text) };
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

function usersOf(error: CompilerError, statement: string, marks: Mark[], text: string): Fault[] {
  const blamed = text.slice(error.start, error.end);
  const bindings = statement.match(/[\p{ID_Continue}$]+(?: as [\p{ID_Continue}$]+)?(?=,| \}| =| from )/gu) ?? [];
  const own = bindings.filter((each) => /^["']/.test(blamed) || each.split(" as ").includes(blamed));
  const locals = new Set(own.map((each) => each.split(" as ").at(-1)));
  const isUser = (mark: Mark): boolean =>
    "type" in mark &&
    "args" in mark.type &&
    locals.has(/^(?:typeof )?([\p{ID_Continue}$]+)/u.exec(text.slice(mark.start, mark.end))?.[1]);
  return marks.filter(isUser).map(({ start, end }) => trace({ ...error, start, end }, marks, text));
}

/**
 * A member that does not fit its base makes its whole class unfit, and with it every member that returns the class.
 * Those wait for the next round, in which they are mostly sound.
 */
export function withoutConsequences<T extends { fault: Fault }>(traced: T[]): T[] {
  const ownerOf = ({ fault }: T): string | undefined =>
    fault.code === OVERRIDE_DOES_NOT_FIT ? fault.declaration?.home?.owner?.name : undefined;
  const blamedBy = (each: T): (string | undefined)[] =>
    each.fault.messages
      .slice(1)
      .map((line) => /^Type '([\p{ID_Continue}$]+)(?:<.*>)?' is not assignable/u.exec(line)?.[1])
      .map((name) => (name === "this" ? ownerOf(each) : name));
  const unfit = new Set(traced.flatMap((each) => ownerOf(each) ?? []));
  const isConsequence = (each: T): boolean =>
    ownerOf(each) !== undefined && blamedBy(each).some((name) => name !== undefined && unfit.has(name));
  const hasCause = traced.some((each) => ownerOf(each) !== undefined && !isConsequence(each));
  return hasCause ? traced.filter((each) => !isConsequence(each)) : traced;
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
