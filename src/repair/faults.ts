// A compiler error in our output, traced back to the part of the model that caused it.
import type { Mark } from "../emit/index.js";
import { bare } from "../model/build-types.js";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport, Source } from "../model/project.js";
import type { CompilerError } from "../compiler/index.js";
import type { Range } from "../model/source.js";
import type { Slot, TypeNode } from "../model/types.js";

export const OVERRIDE_DOES_NOT_FIT = 2416;
export const STATICS_DO_NOT_FIT = 2417;
const TYPEDEF_IS_CIRCULAR = 2456;
const FOLLOWS_FROM_CIRCLE = new Set([2313, 2315, 2502, 2577, 4109, 4110]);

export interface Fault extends CompilerError {
  /** The types around the error, innermost first. */
  types: TypeNode[];
  /** The innermost slot among them. */
  slot?: Slot;
  /** The text that the compiler points at. */
  word?: string;
  /** For an error at a parameter or a property: its type. */
  annotation?: TypeNode;
  /** For an error in a statement that has no marks. */
  statement?: "star" | "umd";
  declaration?: Declaration;
  exported?: PublicExport;
  /** For an error in an import: the types that use what it brings in. */
  users?: Fault[];
}

export interface Traced {
  fault: Fault;
  source: Source;
  /** It lies in a hand-written text, and its start is an offset there. */
  isCopied: boolean;
}

export function trace(error: CompilerError, marks: Mark[], text: string): Fault {
  const around = marks.filter(({ start, end }) => start <= error.start && error.end <= end).reverse();
  const printed = around.flatMap((mark) => ("type" in mark ? [mark.type] : []));
  const word = text.slice(error.start, error.end);
  const lineStart = text.lastIndexOf("\n", error.start) + 1;
  const lineEnd = text.indexOf("\n", error.start);
  const line = text.slice(lineStart, lineEnd);
  const statement = around.length === 0 ? importAround(error, text) : undefined;
  if (statement) return { ...error, types: [], word, users: usersOf(error, statement, marks, text) };
  // Only names are marked, so a declaration is the one named on the error's line, or else the last one named above it.
  const names = marks.filter((mark) => !("type" in mark));
  const named =
    around.find((mark) => !("type" in mark)) ??
    names.findLast(({ start }) => lineStart <= start && start <= error.start) ??
    names.find(({ start }) => lineStart <= start && start < lineEnd) ??
    (printed.length || /^\s/.test(line) ? names.findLast(({ start }) => start <= error.start) : undefined);
  const declaration = named && "declaration" in named ? named.declaration : undefined;
  // A typedef that is written as an interface has marks on its members' types, but none on its body.
  const body = declaration?.kind === "typedef" && !around.includes(named!) ? declaration.type : undefined;
  const isInterface =
    body &&
    bare(body).kind === "object" &&
    !printed.includes(body) &&
    /^\s/.test(line) &&
    !/^\s*(export )?(type|interface) /.test(line);
  const types = ofTheModel(isInterface ? [...printed, bare(body), body] : printed);
  const isAnnotation = ({ start, end }: Mark): boolean =>
    start > error.start &&
    (end <= error.end
      ? /^(\.\.\.)?[^\s(){}<]+:\s*$/.test(text.slice(error.start, start))
      : start - error.end < 8 && /^\??:\s*$/.test(text.slice(error.end, start)));
  const annotation = marks.find((mark) => "type" in mark && isAnnotation(mark));
  return {
    ...error,
    types,
    word,
    statement: line.startsWith("export * from") ? "star" : line.startsWith("export as namespace") ? "umd" : undefined,
    slot: types.find((type) => type.kind === "slot"),
    annotation: annotation && "type" in annotation ? annotation.type : undefined,
    declaration,
    exported: named && "export" in named ? named.export : undefined,
  };
}

/** The printer makes nodes of its own around slots, and copies a supertype. Changing those would change nothing. */
function ofTheModel(printed: TypeNode[]): TypeNode[] {
  return printed.slice(0, printed.findLastIndex(({ kind }) => kind === "slot") + 1).map((type, index) => {
    const holder = printed[index + 1];
    return holder?.kind === "slot" && type.kind === bare(holder).kind ? bare(holder) : type;
  });
}

/** The import statement that holds an error, on one line. */
export function importAround({ start }: Range, text: string): string | undefined {
  const first = text.lastIndexOf("\nimport ", start);
  const end = first < 0 ? -1 : text.indexOf(";\n", first);
  return end < start ? undefined : text.slice(first + 1, end).replace(/\s+/g, " ");
}

function usersOf(error: CompilerError, statement: string, marks: Mark[], text: string): Fault[] {
  const blamed = text.slice(error.start, error.end);
  const bindings =
    statement.match(/(?<![\p{ID_Continue}$])[\p{ID_Continue}$]+(?: as [\p{ID_Continue}$]+)?(?=,| \}| =| from )/gu) ??
    [];
  const own = bindings.filter((each) => /^["']/.test(blamed) || each.split(" as ").includes(blamed));
  const locals = new Set(own.map((each) => each.split(" as ").at(-1)));
  const isUser = (mark: Mark): boolean =>
    "type" in mark &&
    "args" in mark.type &&
    locals.has(/^(?:typeof )?([\p{ID_Continue}$]+)/u.exec(text.slice(mark.start, mark.end))?.[1]);
  return marks.filter(isUser).map(({ start, end }) => trace({ ...error, start, end }, marks, text));
}

/** One fault for each place, since mending the first changes what the others point at. */
export function worthMending(traced: Traced[]): Traced[] {
  const seen = new Set<unknown>();
  const hasFaultyMember = new Set(traced.map(({ fault }) => fault.declaration?.home?.owner));
  const holdsAFault = new Set(traced.flatMap(({ fault }) => fault.types.slice(1)));
  const hasCircle = traced.some(({ fault }) => fault.code === TYPEDEF_IS_CIRCULAR);
  const distinct = traced.filter(({ fault }) => {
    // These may well be sound once the others are mended.
    if (holdsAFault.has(fault.types[0]!) || (hasCircle && FOLLOWS_FROM_CIRCLE.has(fault.code))) return false;
    const place = fault.types[0] ?? fault.declaration ?? fault;
    // A member that does not fit is reported again at its class.
    const isEcho = place === fault.declaration && hasFaultyMember.has(place) && fault.code !== STATICS_DO_NOT_FIT;
    return !isEcho && !seen.has(place) && seen.add(place);
  });
  return withoutConsequences(distinct);
}

/**
 * A member that does not fit its base makes its whole class unfit, and with it every member that returns the class.
 * Those wait for the next round, in which they are mostly sound.
 */
function withoutConsequences(traced: Traced[]): Traced[] {
  const ownerOf = ({ fault }: Traced): string | undefined =>
    fault.code === OVERRIDE_DOES_NOT_FIT ? fault.declaration?.home?.owner?.name : undefined;
  const blamedBy = (each: Traced): (string | undefined)[] =>
    each.fault.messages
      .slice(1)
      .map((line) => /^Type '([\p{ID_Continue}$]+)(?:<.*>)?' is not assignable/u.exec(line)?.[1])
      .map((name) => (name === "this" ? ownerOf(each) : name));
  const unfit = new Set(traced.flatMap((each) => ownerOf(each) ?? []));
  const isConsequence = (each: Traced): boolean =>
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
    .map((line) => line.replace(/"(?:\w:)?\/[^"]*\/([^"/]+)"/g, '"$1"'))
    .map((line) => (line.length > 240 ? `${line.slice(0, 237)}...` : line))
    .join(" ");
}
