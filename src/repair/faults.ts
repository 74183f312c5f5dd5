// A compiler error in our output, with the parts of the model that caused it.
import type { CompilerError } from "../compiler/index.js";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport, Source } from "../model/project.js";
import type { Member, Slot, TypeNode } from "../model/types.js";

const LONGEST_QUOTED_LINE = 240;

export interface Fault extends CompilerError {
  /** The types around the error, innermost first. */
  types: TypeNode[];
  /** The innermost slot among them. */
  slot?: Slot;
  /** The text that the compiler points at. */
  word?: string;
  /** For an error at a parameter or a property: its type. */
  annotation?: TypeNode;
  /** For an error at the name of a member of an object type. */
  member?: Member;
  /** The supertype that a class or its member does not fit. */
  supertype?: TypeNode;
  /** For an error in a statement that has no marks: an `export *`, or the module's global name. */
  statement?: { kind: "star"; specifier: string } | { kind: "umd" };
  declaration?: Declaration;
  exported?: PublicExport;
  /** For an error in an import: the types that use what it brings in. */
  users?: Fault[];
}

export interface Traced {
  fault: Fault;
  source: Source;
  /** The fault lies in a hand-written text, and its start is an offset there. */
  isCopied: boolean;
}

/** The compiler's words, to quote in a message of ours: its first line, and its last, which is the root cause. */
export function causeOf({ messages }: CompilerError): string {
  const lines = messages.length > 1 ? [messages[0]!, messages.at(-1)!] : messages;
  // The compiler spells other files by absolute path, which is of no use to the author.
  return lines
    .map((line) => line.replace(/import\("[^"]*"(?:, \{.*?\} \})?\)\./g, ""))
    .map((line) => line.replace(/"(?:\w:)?\/[^"]*\/([^"/]+)"/g, '"$1"'))
    .map((line) => (line.length > LONGEST_QUOTED_LINE ? `${line.slice(0, LONGEST_QUOTED_LINE - 3)}...` : line))
    .join(" ");
}
