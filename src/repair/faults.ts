// A compiler error in our output, with the parts of the model that caused it.
import type { Position } from "../model/source.js";
import type { CompilerError } from "../compiler/index.js";
import type { Declaration } from "../model/declarations.js";
import type { PublicExport, Source } from "../model/project.js";
import type { Member, Slot, TypeNode } from "../model/types.js";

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

/** Where the author can correct what the compiler rejects. */
export function whereWritten(at: Position | undefined, isWritten: boolean): "comment" | "declarations" | "code" {
  if (at && /\.[cm]?ts$/.test(at.file)) return "declarations";
  return isWritten ? "comment" : "code";
}
