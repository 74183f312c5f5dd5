import type { Binding } from "../../code/scopes.js";
import type { Summary } from "../../code/summary.js";
import type { Range } from "../../model/source.js";
import type { Signature } from "../../model/types.js";
import type { ts } from "ts-morph";

/** What the rules need of the file that a function stands in. */
export interface CallContext {
  file: string;
  range(node: ts.Node): Range;
  /** Whether top-level code can name it, and so linking can. */
  isTopLevel(binding: Binding): boolean;
}

/** The function that a rule is asked about. */
export interface Subject {
  summary: Summary;
  /** What the comment and the parameter list give. */
  signature: Signature;
  /** What a checked file's comments say is never loosened. */
  isChecked: boolean;
  context: CallContext;
}
